//! `requires P;`  =  `requires Q;`, where the two are equivalent within their case; and so for `ensures` and `signals`.

use super::clause::{CLAUSE, Clause, step_on_clause};
use crate::class_specs::predicates::replacing;
use crate::class_specs::trial::{self, Trial};
use crate::prelude::*;

pub(super) const LAW: Law<Rewrite> = Law {
    name: "rewrite-clause",
    inverse: "rewrite-clause",
    summary: "Replaces the predicate of a `requires`, `ensures` or `signals` clause by one that is equivalent within its case.",
    keys: &[CLASS, METHOD, CLAUSE, OCCURRENCE, TO],
    find,
    provisos: &[proved(
        "predicates-are-equivalent",
        "The new predicate is equivalent to the old, and defined wherever that was.",
        are_equivalent,
    )
    .assumable()],
    edit: |_, rewrite| Ok(rewrite.edits.clone()),
    undo,
};

pub(super) struct Rewrite {
    old: Clause,
    new: Trial,
    edits: Edits,
}

fn find(program: &Program, step: &Step) -> Result<Rewrite, Rejection> {
    let (old, mut edits) = (Clause::find(program, step)?, Edits::default());
    edits.replace_predicate(program.at(old.predicate), trial::formula(step, "to")?.code());
    Ok(Rewrite { old, new: Trial::of_predicate(program, &edits, "to")?, edits })
}

fn are_equivalent(program: &Program, Rewrite { old, new, .. }: &Rewrite) -> Result<&'static str, Failure> {
    let predicate = program.at(old.predicate);
    let verdict = old.can_change(program, |conjuncts| replacing(conjuncts, predicate, &[new.node()]));
    let claim =
        format!("`{}` is equivalent to the predicate, and defined wherever that is", layout::one_line(new.node()));
    shown(verdict, predicate.place(), &claim)
}

fn undo(program: &Program, Rewrite { old, new, .. }: &Rewrite) -> Vec<Step> {
    let back = step_on_clause("rewrite-clause", new.node().program, old.method, old.index(program));
    Vec::from_iter(back.map(|(step, _)| step.with("to", layout::one_line(program.at(old.predicate)))))
}
