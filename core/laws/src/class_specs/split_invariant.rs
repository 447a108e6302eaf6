//! `invariant A && B;`  =  `invariant A; invariant B;`

use jmlaw_prover::Prover;

use super::conjunct::{Conjunct, INVARIANT, conjuncts_beside};
use super::predicates::{Formula, are_alike, conjunction_text, replacing};
use crate::prelude::*;

pub(super) const SPLIT: Law<Conjunct> = Law {
    name: "split-invariant",
    inverse: "join-invariants",
    summary: "Gives each conjunct of an invariant a clause of its own or, if one conjunct is named, that one.",
    keys: &[CLASS, INVARIANT],
    find: Conjunct::find,
    provisos: &[proviso("is-a-conjunction", "The clause's predicate is a conjunction.", is_a_conjunction)],
    edit: split,
    undo: undo_split,
};

pub(super) const JOIN: Law<Join> = Law {
    name: "join-invariants",
    inverse: "split-invariant",
    summary: "Adds one invariant of a class to another, as its last conjunct.",
    keys: &[CLASS, INVARIANT, Key::required("with", Shape::TextOrPosition)],
    find: find_join,
    provisos: &[
        proviso("clauses-are-alike", "Both have the same visibility, modifiers and keys.", clauses_are_alike),
        proved("stays-defined", super::STAYS_DEFINED, stays_defined).assumable(),
    ],
    edit: join,
    undo: undo_join,
};

/// The conjuncts of each new clause.
fn groups<'p>(program: &'p Program, target: &Conjunct) -> Vec<Vec<Cursor<'p>>> {
    let conjuncts = program.at(target.clause).predicate().map_or(Vec::new(), Cursor::conjuncts);
    let (named, is_whole) = (program.at(target.part).span(), target.is_whole(program));
    let belong_together = |a: &Cursor, b: &Cursor| !is_whole && named.contains(a.span()) == named.contains(b.span());
    conjuncts.chunk_by(belong_together).map(<[_]>::to_vec).collect()
}

fn is_a_conjunction(program: &Program, target: &Conjunct) -> Result<(), Failure> {
    let why = "the predicate has no `&&` at its top";
    if groups(program, target).len() > 1 { Ok(()) } else { Err(Failure::at(program.at(target.part).place(), why)) }
}

fn split(program: &Program, target: &Conjunct) -> Result<Edits, Failure> {
    let formulas = groups(program, target).into_iter().map(|group| Formula::all(group.into_iter().map(Formula::copy)));
    let mut edits = Edits::default();
    edits.spread_clause(program.at(target.clause), formulas.collect());
    Ok(edits)
}

fn undo_split(program: &Program, target: &Conjunct) -> Vec<Step> {
    joins(program, target, &groups(program, target))
}

/// The steps that make one clause of those with these conjuncts.
fn joins(program: &Program, target: &Conjunct, clauses: &[Vec<Cursor>]) -> Vec<Step> {
    let join = |next: usize| {
        let so_far = conjunction_text(&clauses[..next].concat());
        target.step_on("join-invariants", program, so_far).with("with", conjunction_text(&clauses[next]))
    };
    (1..clauses.len()).map(join).collect()
}

pub(super) struct Join {
    kept: Conjunct,
    added: Conjunct,
}

fn find_join(program: &Program, step: &Step) -> Result<Join, Rejection> {
    let (kept, added) = (Conjunct::find(program, step)?, Conjunct::find_by(program, step, "invariant", "with")?);
    if kept.clause == added.clause {
        return Err(Rejection::bad_key("with", "both keys name the same clause"));
    }
    Ok(Join { kept, added })
}

fn clauses_are_alike(program: &Program, join: &Join) -> Result<(), Failure> {
    let (kept, added) = (program.at(join.kept.clause), program.at(join.added.clause));
    if are_alike(kept, added) {
        return Ok(());
    }
    let visibility = kept.contract_visibility().filter(|&it| Some(it) != added.contract_visibility());
    let step = visibility.map(|it| {
        join.added.whole(program).step("change-invariant-visibility", program).with("to", select::visibility_word(it))
    });
    let why = "the two invariants differ in their visibility, their modifiers or the keys of their comments";
    Err(Failure { prepare: Vec::from_iter(step), ..Failure::at(added.place(), why) })
}

fn stays_defined(program: &Program, join: &Join) -> Result<&'static str, Failure> {
    let (kept, added) = (program.at(join.kept.clause), program.at(join.added.part));
    let old = conjuncts_beside(program, join.kept.class, kept);
    let joined = [kept.predicate().map_or(Vec::new(), Cursor::conjuncts), added.conjuncts()].concat();
    let new = if are_alike(kept, program.at(join.added.clause)) {
        replacing(&replacing(&old, added, &[]), kept, &joined)
    } else {
        old.clone()
    };
    let verdict = Prover::for_class(program, join.kept.class).can_replace(&old, &new);
    shown(verdict, added.place(), "the invariants can be evaluated in their new order")
}

fn join(program: &Program, join: &Join) -> Result<Edits, Failure> {
    let mut edits = join.added.changed(program, None);
    if let Some(kept) = program.at(join.kept.clause).predicate() {
        edits.replace_predicate(kept, Formula::all([kept, program.at(join.added.part)].map(Formula::copy)).code());
    }
    Ok(edits)
}

fn undo_join(program: &Program, Join { kept, added }: &Join) -> Vec<Step> {
    let halves = [kept.whole(program), *added].map(|it| program.at(it.part).conjuncts());
    let split = kept.step_on("split-invariant", program, conjunction_text(&halves.concat()));
    let rejoin = |half: Vec<Cursor>| joins(program, kept, &half.into_iter().map(|it| vec![it]).collect::<Vec<_>>());
    [split].into_iter().chain(halves.into_iter().flat_map(rejoin)).collect()
}
