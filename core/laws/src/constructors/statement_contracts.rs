//! Whether a constructor still meets its contract when a statement moves into it, or out of it.

use jmlaw_model::effects::{Effect, Location};
use jmlaw_prover::{Moments, Verdict, holds_during_construction};
use jmlaw_syntax::ClauseKind;

use super::established;
use super::move_statement::{Move, move_down, move_up, renaming};
use crate::prelude::*;

/// What the statement establishes, in the called constructor's terms.
pub(super) fn postconditions(program: &Program, m: &Move) -> Vec<String> {
    let names = renaming(program, m, None);
    let name = |variable: Site| {
        let above =
            if m.goes_down() { program.at(variable) } else { names.iter().find(|(own, _)| own.site == variable)?.1 };
        above.parameter_position().and(above.ident()).map(|ident| ident.name)
    };
    established::postconditions(program.at(m.statement), m.shared, &name)
}

pub(super) fn contracts_hold(program: &Program, m: &Move) -> Result<(), Failure> {
    let (effects, class, name) =
        (program.at(m.statement).effects(), m.shared.class, program.show(Symbol::Method(m.shared)));
    let is_touched = |clause: &Cursor| {
        let reads = |node: Cursor| match node.symbol() {
            Some(Symbol::Field(field)) => {
                effects.writes(field).is_some() || program.field(field).flags.contains(Flags::MODEL)
            }
            Some(Symbol::Method(method)) => program.method_effects(method).conflict(&effects).is_some(),
            _ => false,
        };
        effects.change().is_some() && clause.descendants().any(reads)
    };
    let own =
        if m.goes_down() { established::promised(program, m.shared, &postconditions(program, m)) } else { Vec::new() };
    let clauses = program
        .written_cases(m.shared)
        .into_iter()
        .flat_map(Cursor::descendants)
        .filter(|it| own.iter().all(|own| own.site != it.site));
    let leaves_object = || {
        effects
            .find(|effect| matches!(effect, Effect::Write(Location::Field(_) | Location::Content) | Effect::Anything))
            .is_some()
    };
    let is_broken = |clause: &Cursor| match clause.clause_kind() {
        Some(ClauseKind::Ensures | ClauseKind::Signals) => is_touched(clause),
        Some(ClauseKind::Assignable) => !m.goes_down() && leaves_object(),
        _ => false,
    };
    if let Some(clause) = clauses.into_iter().find(is_broken) {
        return Err(Failure::at(
            clause.place(),
            format!("the statement changes what this clause of `{name}` speaks of"),
        ));
    }
    if !m.goes_down() && program.is_pure(m.shared) && leaves_object() {
        return Err(Failure::about(
            program,
            Symbol::Method(m.shared),
            format!("`{name}` is pure, and the statement is not"),
        ));
    }
    let unset = |field: &FieldId| {
        m.goes_down()
            && program.is_non_null(Symbol::Field(*field))
            && effects.find(|it| it == Effect::Write(Location::OwnField(*field))).is_some()
    };
    if let Some(field) = program.fields(class).into_iter().find(unset) {
        let why =
            format!("`{}` is non-null, and `{name}` would no longer assign it", program.show(Symbol::Field(field)));
        return Err(Failure::about(program, Symbol::Field(field), why).prepare_with(Step::on_field(
            "make-field-nullable",
            program,
            field,
        )));
    }
    let kinds = [ClauseKind::Invariant, ClauseKind::Initially];
    let owed: Vec<Cursor> =
        kinds.into_iter().flat_map(|kind| program.all_clauses(class, kind)).filter(is_touched).collect();
    owed.into_iter().try_for_each(|clause| still_established(program, m, clause))
}

fn still_established(program: &Program, m: &Move, clause: Cursor) -> Result<(), Failure> {
    let Ok(edits) = (if m.goes_down() { move_down(program, m) } else { move_up(program, m) }) else {
        return Ok(());
    };
    let trial = edits.apply(program).map_err(|why| Failure::at(clause.place(), why))?;
    let (after, class) = (&trial.after, m.shared.class);
    let same = clause.clause_kind().into_iter().flat_map(|kind| after.all_clauses(class, kind));
    let predicates = same
        .filter(|&it| trial.former(it).is_some_and(|former| former.site == clause.site))
        .filter_map(Cursor::predicate);
    let subclasses = after.direct_subclasses(class);
    let verdicts = predicates.flat_map(|predicate| {
        subclasses.iter().map(move |&below| holds_during_construction(after, predicate, class, below, Moments::Returns))
    });
    let claim = format!("this clause holds when `{}` returns", program.show(Symbol::Method(m.shared)));
    shown(Verdict::all(verdicts), clause.place(), &claim).map(drop)
}
