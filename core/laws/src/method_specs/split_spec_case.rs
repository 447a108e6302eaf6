//! `requires p; ensures q;`  =  `requires p; requires c; ensures q; also requires p; requires !c; ensures q;`

use jmlaw_prover::Prover;

use super::case::{CASE, Case, is_requires, parts, with_remark};
use crate::class_specs::trial::{self, Trial};
use crate::prelude::*;

pub(super) const LAW: Law<Split> = Law {
    name: "split-spec-case",
    inverse: "join-spec-cases",
    summary: "Replaces a specification case by two: one where a condition holds, and one where it does not.",
    keys: &[CLASS, METHOD, CASE, Key::text("condition")],
    find,
    provisos: &[proved(
        "condition-is-defined",
        "The condition can be evaluated under the case's precondition.",
        is_defined,
    )
    .assumable()],
    edit,
    undo: |program, split| split.case.restoration(program, 2),
};

pub(super) struct Split {
    case: Case,
    /// The condition, and its negation.
    sides: [Code; 2],
    condition: Trial,
}

fn find(program: &Program, step: &Step) -> Result<Split, Rejection> {
    let (case, formula) = (Case::find(program, step)?, trial::formula(step, "condition")?);
    let sides = [formula.clone().code(), code!["!", formula.operand(Precedence::Prefix)]];
    let condition = Trial::of_predicate(program, &requiring(program.at(case.site), &sides[0]), "condition")?;
    Ok(Split { case, sides, condition })
}

/// Adds a precondition behind the case's own.
fn requiring(case: Cursor, condition: &Code) -> Edits {
    let (clause, parts, mut edits) = (code!["requires ", condition.clone(), ";"], parts(case), Edits::default());
    match (parts.iter().copied().rfind(is_requires), parts.first()) {
        (Some(last), _) => edits.suffix(last, code!["\n", clause]),
        (None, Some(&first)) => edits.prefix(first, code![clause, "\n"]),
        (None, None) => edits.suffix(case, code![" ", clause]),
    }
    edits
}

fn is_defined(program: &Program, split: &Split) -> Result<&'static str, Failure> {
    let (node, mut prover) = (program.at(split.case.site), Prover::for_method(program, split.case.method));
    prover.assume_invariants();
    let requires = parts(node).into_iter().filter(is_requires);
    let goal = prover
        .claim_all(requires.filter_map(Cursor::predicate))
        .implies(&prover.claim(split.condition.node()).is_defined());
    let claim = format!("`{}` can be evaluated wherever the case applies", layout::one_line(split.condition.node()));
    shown(prover.prove(&goal), node.place(), &claim)
}

fn edit(program: &Program, split: &Split) -> Result<Edits, Failure> {
    let (node, mut edits) = (program.at(split.case.site), Edits::default());
    let cases = split.sides.iter().map(|side| with_remark(Code::copy_with(node, requiring(node, side)), [node]));
    edits.replace_case(node, Code::join(cases, "\nalso\n"));
    Ok(edits)
}
