//! `class C { T m() { S } }`  =  `class C { }`, where nothing calls `m`

use super::declared::{self, DECLARATION, Declared};
use super::facts::{self, name, sole_import};
use super::inheritance;
use super::transfer;
use crate::fields::is_imported;
use crate::prelude::*;

pub(super) const ELIMINATE: Law<MethodId> = Law {
    name: "eliminate-method",
    inverse: "introduce-method",
    summary: "Removes a method that nothing calls. Methods that override it keep its contract.",
    keys: &[CLASS, METHOD],
    find: facts::written_method,
    provisos: &[proviso("never-called", "No code or contract outside the method names it.", is_never_called)],
    edit: |program, &method| withdraw(program, method),
    undo: restore,
};

pub(super) const INTRODUCE: Law<Declared> = Law {
    name: "introduce-method",
    inverse: "eliminate-method",
    summary: "Adds a method that nothing calls.",
    keys: &[CLASS, DECLARATION],
    find: Declared::read,
    provisos: &[proviso(
        "contracts-are-kept",
        "The methods that come to override it owe nothing new.",
        overriders_owe_nothing_new,
    )
    .assumable()],
    edit: introduce,
    undo: |program, it| it.step(ELIMINATE.name, program),
};

pub(super) fn is_never_called(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let mut found = uses(program, Symbol::Method(method))?.into_iter().filter(|&it| !facts::is_inside(it, method));
    found.find(|&usage| usage.language() != Language::Javadoc && !is_imported(&usage)).map_or(Ok(()), |usage| {
        let failure = Failure::at(usage.name_place(), format!("`{}` is used here", name(program, method)));
        Err(transfer::inlining_super(failure, usage))
    })
}

/// Removes the method, and leaves its contract and its Javadoc links to those that override it.
pub(super) fn withdraw(program: &Program, method: MethodId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let heirs: Vec<ClassId> = program.overriders(method).into_iter().map(|heir| heir.class).collect();
    inheritance::bequeath(program, method, &[], &mut edits)?;
    transfer::relink(program, method, &heirs, &mut edits)?;
    let is_gone =
        heirs.iter().all(|&class| program.qualified_name(class).is_none()) && program.overridden(method).is_empty();
    for usage in uses(program, Symbol::Method(method))?.into_iter().filter(|&it| !facts::is_inside(it, method)) {
        if let Some(import) = sole_import(usage) {
            edits.remove(import.place());
        } else if is_gone && usage.language() == Language::Javadoc {
            unlink(usage, &mut edits);
        }
    }
    transfer::remove(program, method, &mut edits);
    Ok(edits)
}

/// Makes a Javadoc reference plain text, which javadoc does not try to resolve.
fn unlink(link: Cursor, edits: &mut Edits) {
    let before = link.program.text(link.place_of(Span::new(0, link.span().start))).trim_end();
    if let Some(rest) = before.strip_suffix("linkplain").or_else(|| before.strip_suffix("link")) {
        edits.replace(link.place_of(Span::from(rest.len()..before.len())), "code");
    } else if before.ends_with("@see") {
        edits.replace(link.place(), format!("\"{}\"", link.text()));
    }
}

pub(super) fn restore(program: &Program, &method: &MethodId) -> Vec<Step> {
    [declared::redeclaring(INTRODUCE.name, program, method), inheritance::reclaiming(program, method, &[])].concat()
}

fn overriders_owe_nothing_new(program: &Program, it: &Declared) -> Result<(), Failure> {
    if !program.uses_jml() {
        return Ok(());
    }
    it.examine(program, |trial, method| {
        let after = &trial.after;
        after.overriders(method).into_iter().try_for_each(|heir| {
            let Some(former) = declared::former(trial, heir) else { return Ok(()) };
            let mut owed: Vec<_> = after.all_cases(heir).into_iter().filter(|case| case.method != method).collect();
            // A method that starts to override has no default case of its own, but its overriders owed that before.
            if owed.is_empty() || program.all_cases(former).iter().any(|case| case.written.is_none()) {
                owed.extend(inheritance::flattened(None, heir));
            }
            inheritance::nullity_agrees(after, method, heir)?;
            if after.is_pure(heir) == program.is_pure(former)
                && inheritance::implies(after, heir, &owed, &after.own_cases(method))
            {
                return Ok(());
            }
            let why = format!("`{}` would override the new method, and owe its contract", name(after, heir));
            Err(Failure::about(after, Symbol::Method(heir), why))
        })
    })
}

fn introduce(program: &Program, it: &Declared) -> Result<Edits, Failure> {
    let mut edits = it.insertion(program)?;
    if program.uses_jml() {
        let (heirs, has_default) = it.examine(program, |trial, method| {
            let heirs = trial.after.overriders(method).into_iter().filter_map(|heir| declared::former(trial, heir));
            Ok((heirs.collect::<Vec<_>>(), matches!(inheritance::own_cases(&trial.after, method)[..], [None])))
        })?;
        heirs.into_iter().try_for_each(|heir| inheritance::start_overriding(program, heir, has_default, &mut edits))?;
    }
    Ok(edits)
}
