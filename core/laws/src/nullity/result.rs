//! `T m()`  =  `/*@ ensures \result != null; @*/ /*@ nullable @*/ T m()`

use jmlaw_model::contracts::{Behavior, FlatCase, Nullity};
use jmlaw_prover::{Claim, Prover, Verdict};
use jmlaw_syntax::ClauseKind;

use super::promise;
use crate::prelude::*;

pub(super) const NULLABLE: Law<MethodId> = Law {
    name: "make-result-nullable",
    inverse: "make-result-non-null",
    summary: "Marks a method's result `nullable`, and has every case ensure that it is not null.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, Nullity::Nullable),
    provisos: &[proved(
        "own-cases-cover-the-promise",
        "Wherever an inherited case allows a null result, a case of the method's own applies too.",
        covers_inherited_cases,
    )
    .assumable()],
    edit: make_nullable,
    undo: |program, &method| vec![Step::on_method("make-result-non-null", program, method)],
};

pub(super) const NON_NULL: Law<MethodId> = Law {
    name: "make-result-non-null",
    inverse: "make-result-nullable",
    summary: "Makes a method's result non-null, in place of the `ensures` clauses that say so.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, Nullity::NonNull),
    provisos: &[proved(
        "every-case-excludes-null",
        "The contracts of the method and of its overriders imply that the result is not null.",
        excludes_null,
    )
    .assumable()],
    edit: make_non_null,
    undo: |program, &method| vec![Step::on_method("make-result-nullable", program, method)],
};

fn find(program: &Program, step: &Step, to: Nullity) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    select::declaration(program, Symbol::Method(method))?;
    promise::can_become(program, Symbol::Method(method), to)?;
    Ok(method)
}

fn predicate(program: &Program, method: MethodId) -> String {
    promise::predicate("\\result", &program.signature(method).result)
}

/// The inherited cases under which only this method's modifier forbids a null result.
fn lenient_cases(program: &Program, method: MethodId) -> Vec<FlatCase<'_>> {
    let mut cases = program.all_cases(method);
    cases.retain(|case| case.behavior != Behavior::Exceptional && !program.is_non_null(Symbol::Method(case.method)));
    cases
}

/// A method without cases gets one that always applies, so it must be callable everywhere already.
fn covers_inherited_cases(program: &Program, &method: &MethodId) -> Result<&'static str, Failure> {
    let mut prover = Prover::for_method(program, method);
    let (lenient, own) = (lenient_cases(program, method), program.own_cases(method));
    let claim = match (lenient.is_empty(), own.is_empty()) {
        (true, _) => Claim::all([]),
        (false, true) => prover.precondition(&program.all_cases(method)),
        (false, false) => prover.precondition(&lenient).implies(&prover.precondition(&own)),
    };
    let text = format!(
        "the cases of `{}` can promise a result wherever the inherited ones apply",
        program.show(Symbol::Method(method))
    );
    shown(prover.prove(&claim), select::specifying_declaration(program, Symbol::Method(method))?.name_place(), &text)
}

fn excludes_null(program: &Program, &method: &MethodId) -> Result<&'static str, Failure> {
    let adds_cases =
        |&other: &MethodId| !program.is_non_null(Symbol::Method(other)) && !program.own_cases(other).is_empty();
    let methods = std::iter::once(method).chain(program.overriders(method).into_iter().filter(adds_cases));
    let verdict = Verdict::all(methods.map(|method| {
        let (mut prover, cases) = (Prover::for_method(program, method), program.all_cases(method));
        let [strict, exceptional] = [
            cases.iter().filter(|case| program.is_non_null(Symbol::Method(case.method))).cloned().collect::<Vec<_>>(),
            cases.iter().filter(|case| case.behavior == Behavior::Exceptional).cloned().collect(),
        ];
        let settled =
            Claim::any([prover.precondition(&strict), prover.precondition(&exceptional), prover.result_is_non_null()]);
        let claim = prover.precondition(&cases).and(&prover.postcondition(&cases)).implies(&settled);
        prover.prove(&claim)
    }));
    let text =
        format!("every case of `{}` ensures `{}`", program.show(Symbol::Method(method)), predicate(program, method));
    shown(verdict, select::specifying_declaration(program, Symbol::Method(method))?.name_place(), &text)
}

fn make_nullable(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let node = select::specifying_declaration(program, Symbol::Method(method))?;
    let (mut edits, cases) = (Edits::default(), promise::outer_cases(node));
    let clause = format!("ensures {};", predicate(program, method));
    if cases.is_empty() && program.overridden(method).is_empty() {
        promise::add_spec(&mut edits, node, &clause);
    } else if cases.is_empty() && !lenient_cases(program, method).is_empty() {
        promise::add_spec(&mut edits, node, &format!("also {clause}"));
    }
    for case in cases {
        if case.behavior() != Behavior::Exceptional {
            ensure_result(&mut edits, case, &clause)?;
        }
    }
    edits.extend(promise::set_modifier(program, Symbol::Method(method), Nullity::Nullable)?);
    Ok(edits)
}

/// The clause comes before the other `ensures` clauses, which may rely on it.
fn ensure_result(edits: &mut Edits, case: Cursor, clause: &str) -> Result<(), Failure> {
    let is_group = |clause: &Cursor| matches!(clause.node(), Node::SpecGroup { .. });
    match case.children().find(|clause| is_group(clause) || clause.clause_kind() == Some(ClauseKind::Ensures)) {
        Some(group) if is_group(&group) => group.children().try_for_each(|inner| ensure_result(edits, inner, clause)),
        first => promise::add_clause(edits, case, first, clause),
    }
}

fn make_non_null(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let mut edits = promise::set_modifier(program, Symbol::Method(method), Nullity::NonNull)?;
    let is_result = |node: Cursor| matches!(node.node(), Node::Builtin { keyword, .. } if keyword.name == "\\result");
    promise::remove_from_cases(
        &mut edits,
        select::specifying_declaration(program, Symbol::Method(method))?,
        ClauseKind::Ensures,
        &is_result,
    );
    Ok(edits)
}
