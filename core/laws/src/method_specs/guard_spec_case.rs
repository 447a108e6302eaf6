//! In a method of C: `requires P; ensures Q;`  =  `requires this instanceof C && P; ensures Q;`

use super::case::{CASE, Case, is_requires, parts};
use crate::class_specs::predicates::{Formula, has_a_name, tested_class};
use crate::prelude::*;

pub(super) const GUARD: Law<Case> = Law {
    name: "guard-spec-case",
    inverse: "unguard-spec-case",
    summary: "Makes `this instanceof C` the first precondition of a case in `C`.",
    keys: &[CLASS, METHOD, CASE],
    find: Case::find_alone,
    provisos: &[proviso(
        "this-can-be-tested",
        "The method is an instance method, and its class has a name.",
        this_can_be_tested,
    )],
    edit: guard,
    undo: |program, case| vec![case.step("unguard-spec-case", program)],
};

pub(super) const UNGUARD: Law<Case> = Law {
    name: "unguard-spec-case",
    inverse: "guard-spec-case",
    summary: "Takes the precondition `this instanceof C` from a case in `C`.",
    keys: &[CLASS, METHOD, CASE],
    find: Case::find_alone,
    provisos: &[proviso(
        "guard-names-the-class",
        "The case's first precondition tests for the class that states it.",
        names_the_class,
    )],
    edit: unguard,
    undo: |program, case| vec![case.step("guard-spec-case", program)],
};

/// The type test that a case's precondition begins with, and its class.
pub(super) fn guard_of(case: Cursor<'_>) -> Option<(Cursor<'_>, ClassId)> {
    let test = *parts(case).into_iter().next().filter(can_hold_guard)?.predicate()?.conjuncts().first()?;
    Some((test, tested_class(test)?))
}

fn can_hold_guard(part: &Cursor) -> bool {
    is_requires(part) && !part.is_remark()
}

fn this_can_be_tested(program: &Program, case: &Case) -> Result<(), Failure> {
    let symbol = Symbol::Method(case.method);
    if program.method(case.method).flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR) {
        return Err(Failure::about(
            program,
            symbol,
            format!("the precondition of `{}` has no `this`", program.show(symbol)),
        ));
    }
    has_a_name(program, case.method.class)
}

fn names_the_class(program: &Program, case: &Case) -> Result<(), Failure> {
    let node = program.at(case.site);
    if guard_of(node).is_some_and(|(_, class)| class == case.method.class) {
        return Ok(());
    }
    let name = program.name(Symbol::Class(case.method.class));
    Err(Failure::at(node.place(), format!("the case does not begin with `requires this instanceof {name}`")))
}

fn guard(program: &Program, case: &Case) -> Result<Edits, Failure> {
    let (node, test, mut edits) = (program.at(case.site), Formula::type_test(case.method.class), Edits::default());
    match parts(node).first().map(|&first| (first, first.predicate().filter(|_| can_hold_guard(&first)))) {
        Some((_, Some(predicate))) => {
            edits.replace_predicate(predicate, Formula::all([test, Formula::copy(predicate)]).code())
        }
        Some((first, None)) => edits.prefix(first, code!["requires ", test.code(), ";\n"]),
        None => edits.suffix(node, code![" requires ", test.code(), ";"]),
    }
    Ok(edits)
}

fn unguard(program: &Program, case: &Case) -> Result<Edits, Failure> {
    let (node, mut edits) = (program.at(case.site), Edits::default());
    if let (Some((test, _)), [first, rest @ ..]) = (guard_of(node), &parts(node)[..]) {
        let is_all = rest.is_empty() && first.predicate().is_some_and(|it| it.conjuncts().len() == 1);
        edits.change_conjuncts(*first, &[(test.site, is_all.then(|| Formula::all([])))]);
    }
    Ok(edits)
}
