//! `S also T`  =  `S`, where the case S, with the inherited ones, implies the case T.

use jmlaw_model::contracts::FlatCase;
use jmlaw_prover::{Claim, Prover, Verdict};
use jmlaw_syntax::{Fragment, Tree};

use super::case::{CASE, Case, POSITION, has_default_case, new_position, specified_method};
use crate::class_specs::trial::Trial;
use crate::prelude::*;

const IMPLIED: &str = "The method's other cases, inherited ones too, imply it.";

pub(super) const ELIMINATE: Law<Case> = Law {
    name: "eliminate-spec-case",
    inverse: "introduce-spec-case",
    summary: "Removes a specification case that the others imply.",
    keys: &[CLASS, METHOD, CASE],
    find: Case::find,
    provisos: &[proved("case-is-implied", IMPLIED, old_is_implied).assumable()],
    edit: eliminate,
    undo: undo_elimination,
};

pub(super) const INTRODUCE: Law<Introduction> = Law {
    name: "introduce-spec-case",
    inverse: "eliminate-spec-case",
    summary: "Adds a specification case that the others imply, at `position` or behind them.",
    keys: &[CLASS, METHOD, Key::text("declaration"), POSITION],
    find,
    provisos: &[proved("case-is-implied", IMPLIED, new_is_implied).assumable()],
    edit: |_, introduction| Ok(introduction.edits.clone()),
    undo: undo_introduction,
};

fn prover_for(program: &Program, method: MethodId) -> Prover<'_> {
    let mut prover = Prover::for_method(program, method);
    prover.assume_invariants_if(|invariant| invariant.keys().is_empty());
    prover
}

/// Without its last case, a method that overrides nothing has the default one.
fn leaves_default(program: &Program, case: &Case) -> bool {
    program.written_cases(case.method).len() == 1 && program.overridden(case.method).is_empty()
}

fn old_is_implied(program: &Program, case: &Case) -> Result<&'static str, Failure> {
    let is_own = |flat: &FlatCase| flat.written.is_some_and(|written| written.site == case.site);
    let (own, mut others): (Vec<_>, Vec<_>) = program.all_cases(case.method).into_iter().partition(is_own);
    let (mut prover, place) = (prover_for(program, case.method), program.at(case.site).place());
    if leaves_default(program, case) {
        let default = [FlatCase::default_of(case.method)];
        let verdict = Verdict::all([prover.refines(&default, &own), prover.refines(&own, &default)]);
        return shown(verdict, place, "this case says just what the default case does, which would take its place");
    }
    // A caller that sees this case may not see a narrower one beside it, nor an override inherit a `code` case.
    let node = program.at(case.site);
    let reaches_as_far = |other: Cursor| {
        other.contract_visibility() >= node.contract_visibility() && (node.is_code_case() || !other.is_code_case())
    };
    others.retain(|other| other.method != case.method || other.written.is_none_or(reaches_as_far));
    shown(prover.refines(&others, &own), place, "the other cases imply this one")
}

fn eliminate(program: &Program, case: &Case) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    edits.remove_case(program, case);
    Ok(edits)
}

fn undo_elimination(program: &Program, case: &Case) -> Vec<Step> {
    let drop_default = leaves_default(program, case).then(|| case.step("eliminate-spec-case", program));
    [case.reintroduction(program)].into_iter().chain(drop_default).collect()
}

pub(super) struct Introduction {
    method: MethodId,
    /// In the result, from 1.
    position: usize,
    case: Trial,
    edits: Edits,
}

fn find(program: &Program, step: &Step) -> Result<Introduction, Rejection> {
    let (method, tree) = (specified_method(program, step)?, select::fragment(step, "declaration", Fragment::SpecCase)?);
    if !program.uses_jml() {
        return Err(Failure::about(program, Symbol::Method(method), crate::class_specs::NO_JML).into());
    }
    let position = new_position(program, step, method)?;
    let mut edits = Edits::default();
    edits.insert_case(program, method, position, code![bare_text(select::text(step, "declaration")?, &tree)])?;
    let position = position + usize::from(has_default_case(program, method));
    let case = Trial::at(program, &edits, "declaration", |rewrite| {
        rewrite.after.written_cases(method).get(position - 1).map(|it| it.site)
    })?;
    Ok(Introduction { method, position, case, edits })
}

/// The case without comment marks or a leading `also`, and with one line for each clause.
fn bare_text(text: &str, tree: &Tree) -> String {
    let (case, mut bare) = (tree.span(tree.root()), String::new());
    let starts: Vec<_> = tree.children(tree.root()).into_iter().map(|part| tree.span(part).start).collect();
    let margin = if starts.first() == Some(&case.start) { "\n" } else { "\n\t" };
    let mut end = case.start;
    for token in tree.jml_tokens().iter().filter(|&&token| case.contains(token)) {
        bare += if token.start == end {
            ""
        } else if starts.contains(&token.start) {
            margin
        } else {
            " "
        };
        bare += &text[token.range()];
        end = token.end;
    }
    if bare.ends_with([';', '}']) { bare } else { bare + ";" }
}

fn new_is_implied(program: &Program, it: &Introduction) -> Result<&'static str, Failure> {
    let (mut given, wanted) = (program.all_cases(it.method), it.case.node().flat_cases(it.method));
    // An override inherits the new case, but no `code` case.
    given.retain(|case| it.case.node().is_code_case() || !case.written.is_some_and(Cursor::is_code_case));
    let mut prover = prover_for(program, it.method);
    let is_defined = Claim::all(wanted.iter().map(|case| prover.case_precondition(case).is_defined()));
    let is_defined = prover.precondition(&given).implies(&is_defined);
    let symbol = Symbol::Method(it.method);
    let claim = format!(
        "the cases of `{}` imply the new one, and its precondition is defined wherever theirs holds",
        program.show(symbol)
    );
    shown(
        Verdict::all([prover.refines(&given, &wanted), prover.prove(&is_defined)]),
        select::declaration(program, symbol)?.name_place(),
        &claim,
    )
}

fn undo_introduction(program: &Program, it: &Introduction) -> Vec<Step> {
    let eliminate = |position: usize| Step::on_method("eliminate-spec-case", program, it.method).with("case", position);
    [eliminate(it.position)].into_iter().chain(has_default_case(program, it.method).then(|| eliminate(1))).collect()
}
