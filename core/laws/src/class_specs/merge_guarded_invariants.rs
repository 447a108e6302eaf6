//! `abstract class B { invariant this instanceof C ==> P; invariant this instanceof D ==> P; }`
//! =  `abstract class B { invariant P; }`, where every B is a C or a D.

use jmlaw_prover::{Claim, Prover};
use jmlaw_syntax::Fragment;

use super::conjunct::{Conjunct, INVARIANT, conjuncts_beside};
use super::every_object;
use super::guard_clause::is_about_an_object;
use super::predicates::{Change, Formula, guarded, has_a_name, is_same_text, replacing};
use crate::framework::Value;
use crate::prelude::*;

const COVER: &str = "Every object of the class passes one of the guards.";

pub(super) const MERGE: Law<Merge> = Law {
    name: "merge-guarded-invariants",
    inverse: "split-invariant-by-type",
    summary: "Replaces the invariants `this instanceof C ==> P`, whose guards cover all objects, by `P`.",
    keys: &[CLASS, INVARIANT],
    find: find_merge,
    provisos: &[
        proviso("guards-cover-all-objects", COVER, guards_cover).assumable(),
        proved("stays-defined", super::STAYS_DEFINED, stays_defined).assumable(),
    ],
    edit: merge,
    undo: undo_merge,
};

pub(super) const SPLIT: Law<Conjunct> = Law {
    name: "split-invariant-by-type",
    inverse: "merge-guarded-invariants",
    summary: "Replaces an invariant `P` by `this instanceof C ==> P` for each direct subclass `C`.",
    keys: &[CLASS, INVARIANT],
    find: Conjunct::find,
    provisos: &[
        proviso(
            "this-can-be-tested",
            "The clause is not static, and the class has direct subclasses, all with names.",
            can_be_tested,
        ),
        proviso("guards-cover-all-objects", COVER, subclasses_cover).assumable(),
    ],
    edit: split,
    undo: undo_split,
};

/// The guarded conjuncts with one predicate, in source order; there is at least one.
pub(super) struct Merge(Vec<Conjunct>);

/// The key is `P`, or names one of the guarded conjuncts.
fn find_merge(program: &Program, step: &Step) -> Result<Merge, Rejection> {
    let mut all = Conjunct::all(program, select::class(program, step, "class")?, "invariant");
    let body = |it: &Conjunct| guarded(program.at(it.part)).map(|guard| guard.body);
    let pattern = match step.get("invariant") {
        Some(Value::Text(_)) => Some(select::fragment(step, "invariant", Fragment::Expression)?),
        _ => None,
    };
    let says_pattern =
        |body: Cursor| pattern.as_ref().is_some_and(|it| body.tree.same_syntax(body.site.node, it, it.root()));
    let first = all
        .iter()
        .copied()
        .find(|it| body(it).is_some_and(says_pattern))
        .map_or_else(|| Conjunct::find(program, step), Ok)?;
    let unguarded =
        || Failure::at(program.at(first.part).place(), "no invariant says this under a guard `this instanceof C ==>`");
    let model = body(&first).ok_or_else(unguarded)?;
    all.retain(|it| body(it).is_some_and(|body| body.keys() == model.keys() && is_same_text(body, model)));
    all.retain(|it| program.at(it.clause).is_remark() == program.at(first.clause).is_remark());
    Ok(Merge(all))
}

fn covers(program: &Program, class: ClassId, guards: &[ClassId]) -> Result<(), Failure> {
    every_object(
        program,
        class,
        |it| guards.iter().any(|&guard| program.is_subclass(it, guard)),
        "passes none of the guards",
    )
}

fn guards_cover(program: &Program, Merge(conjuncts): &Merge) -> Result<(), Failure> {
    let guards: Vec<_> = conjuncts.iter().filter_map(|it| Some(guarded(program.at(it.part))?.class)).collect();
    covers(program, conjuncts[0].class, &guards)
}

fn stays_defined(program: &Program, Merge(conjuncts): &Merge) -> Result<&'static str, Failure> {
    let (first, parts) = (conjuncts[0], conjuncts.iter().map(|it| program.at(it.part)));
    let mut prover = Prover::for_class(program, first.class);
    let guards: Vec<_> = parts.clone().filter_map(guarded).collect();
    let passes_one = Claim::any(guards.iter().map(|guard| prover.claim(guard.test)));
    prover.assume(&passes_one);
    let old = conjuncts_beside(program, first.class, program.at(first.clause));
    let others_gone = parts.skip(1).fold(old.clone(), |list, part| replacing(&list, part, &[]));
    let new = replacing(&others_gone, program.at(first.part), &[guards[0].body]);
    shown(
        prover.stay_defined(&old, &new),
        program.at(first.part).place(),
        "the predicate can be evaluated here for every object",
    )
}

fn merge(program: &Program, Merge(conjuncts): &Merge) -> Result<Edits, Failure> {
    let body = guarded(program.at(conjuncts[0].part)).map(|guard| Formula::copy(guard.body));
    let changes: Vec<Change> =
        conjuncts.iter().map(|it| (it.part, body.clone().filter(|_| it.part == conjuncts[0].part))).collect();
    let mut edits = Edits::default();
    for in_one_clause in conjuncts.chunk_by(|a, b| a.clause == b.clause) {
        edits.change_conjuncts(program.at(in_one_clause[0].clause), &changes);
    }
    Ok(edits)
}

fn undo_merge(program: &Program, Merge(conjuncts): &Merge) -> Vec<Step> {
    let first = conjuncts[0];
    let Some(guard) = guarded(program.at(first.part)) else { return Vec::new() };
    let law = if guard.class == first.class { "guard-invariant" } else { "split-invariant-by-type" };
    vec![first.step_on(law, program, layout::one_line(guard.body))]
}

fn can_be_tested(program: &Program, target: &Conjunct) -> Result<(), Failure> {
    is_about_an_object(program, target)?;
    let (subclasses, symbol) = (program.direct_subclasses(target.class), Symbol::Class(target.class));
    if subclasses.is_empty() {
        return Err(Failure::about(program, symbol, format!("`{}` has no subclass", program.show(symbol))));
    }
    subclasses.into_iter().try_for_each(|subclass| has_a_name(program, subclass))
}

fn subclasses_cover(program: &Program, target: &Conjunct) -> Result<(), Failure> {
    covers(program, target.class, &program.direct_subclasses(target.class))
}

fn split(program: &Program, target: &Conjunct) -> Result<Edits, Failure> {
    let guard = |subclass| Formula::type_test(subclass).implies(Formula::copy(program.at(target.part)));
    let formulas: Vec<_> = program.direct_subclasses(target.class).into_iter().map(guard).collect();
    if formulas.len() == 1 || !target.is_whole(program) {
        return Ok(target.changed(program, Some(Formula::all(formulas))));
    }
    let mut edits = Edits::default();
    edits.spread_clause(program.at(target.clause), formulas);
    Ok(edits)
}

fn undo_split(program: &Program, target: &Conjunct) -> Vec<Step> {
    vec![target.step("merge-guarded-invariants", program)]
}
