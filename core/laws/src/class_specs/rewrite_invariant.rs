//! `invariant P;`  =  `invariant Q;`, where the two are equivalent given the class's other invariants.

use jmlaw_prover::Prover;

use super::conjunct::{Conjunct, INVARIANT, conjuncts_beside};
use super::predicates::{Formula, replacing};
use super::trial::{self, Trial};
use crate::prelude::*;

pub(super) const LAW: Law<Rewrite> = Law {
    name: "rewrite-invariant",
    inverse: "rewrite-invariant",
    summary: "Replaces an invariant by one that is equivalent, given the class's other invariants.",
    keys: &[CLASS, INVARIANT, TO],
    find,
    provisos: &[proved(
        "predicates-are-equivalent",
        "The new predicate is equivalent to the old, and defined wherever that was.",
        are_equivalent,
    )
    .assumable()],
    edit: |program, rewrite| Ok(rewrite.old.changed(program, Some(rewrite.formula.clone()))),
    undo,
};

pub(super) struct Rewrite {
    old: Conjunct,
    formula: Formula,
    new: Trial,
}

fn find(program: &Program, step: &Step) -> Result<Rewrite, Rejection> {
    let (old, formula) = (Conjunct::find(program, step)?, trial::formula(step, "to")?);
    let mut edits = Edits::default();
    edits.replace(program.at(old.part).place(), code!["(", formula.clone().code(), ")"]);
    Ok(Rewrite { old, formula, new: Trial::of_predicate(program, &edits, "to")? })
}

fn are_equivalent(program: &Program, Rewrite { old, new, .. }: &Rewrite) -> Result<&'static str, Failure> {
    let (part, before) = (program.at(old.part), conjuncts_beside(program, old.class, program.at(old.clause)));
    let verdict = Prover::for_class(program, old.class).can_replace(&before, &replacing(&before, part, &[new.node()]));
    let text = layout::one_line(new.node().without_parentheses());
    shown(verdict, part.place(), &format!("`{text}` is equivalent to the invariant, and defined wherever that is"))
}

fn undo(program: &Program, Rewrite { old, formula, .. }: &Rewrite) -> Vec<Step> {
    old.restoration(program, &old.changed(program, Some(formula.clone())))
}
