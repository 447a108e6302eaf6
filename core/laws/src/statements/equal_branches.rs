//! `if (c) S else S`  =  `S`

use super::branches::{self, Branches, CONDITION, find_branches};
use super::constants::CONSTANTS_STAY;
use super::pieces::{KEYS, Picked, in_place, statements_of, step_on};
use super::proofs::is_idle;
use crate::equality::Equality;
use crate::prelude::*;

const IS_IDLE: &str = "Evaluating the condition changes nothing and cannot throw.";

pub(super) const MERGE: Law<Picked> = Law {
    name: "merge-equal-branches",
    inverse: "introduce-branches",
    summary: "Replaces an `if` or a `?:` whose branches are equal by one of them.",
    keys: KEYS,
    find: find_branches,
    provisos: &[
        proviso(
            "branches-are-equal",
            "The branches are the same code, with names that mean the same.",
            |program, picked| picked.each(program).try_for_each(|it| are_equal(Branches::of(it)?)),
        ),
        proviso("condition-is-idle", IS_IDLE, |program, picked| {
            picked.each(program).try_for_each(|it| is_idle(Branches::of(it)?.condition))
        }),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, merge)),
    ],
    edit: |program, picked| picked.edit(program, merge),
    undo: |program, picked| {
        picked.undo(program, merge, in_place, |old, new| branches::restoring_step("introduce-branches", old[0], new))
    },
};

pub(super) const INTRODUCE: Law<Picked<String>> = Law {
    name: "introduce-branches",
    inverse: "merge-equal-branches",
    summary: "Puts statements, or an expression, in both branches of a new test.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), CODE, OCCURRENCE, CONDITION],
    find: |program, step| Ok(Picked::runs(program, step)?.with(branches::condition_text(step)?)),
    provisos: &[
        proviso("condition-is-idle", IS_IDLE, new_condition_is_idle),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, introduce)),
    ],
    edit: |program, picked| picked.edit(program, introduce),
    undo: |program, picked| {
        picked.undo(program, introduce, in_place, |_, new| {
            step_on("merge-equal-branches", &[branches::written_test(new)?.whole])
        })
    },
};

fn are_equal(test: Branches) -> Result<(), Failure> {
    let (ours, theirs) = (statements_of(test.then), test.otherwise.map(statements_of).unwrap_or_default());
    let Some(class) = test.whole.enclosing_class().filter(|_| ours.len() == theirs.len()) else {
        return Err(Failure::at(
            test.condition.place(),
            "the branches of this test have different numbers of statements",
        ));
    };
    let mut equality = Equality::between(test.whole.program, class, class);
    ours.into_iter().zip(theirs).try_for_each(|(one, other)| equality.code(one, other))
}

fn new_condition_is_idle(program: &Program, picked: &Picked<String>) -> Result<(), Failure> {
    picked.pieces(program).iter().try_for_each(|piece| {
        let mut edits = Edits::default();
        introduce(piece, &picked.rest, &mut edits)?;
        branches::check_written(piece, &edits, |test| is_idle(test.condition))
    })
}

fn merge(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let test = Branches::of(piece[0])?;
    test.keep(Some(test.then), edits);
    Ok(())
}

fn introduce(piece: &[Cursor], condition: &impl AsRef<str>, edits: &mut Edits) -> Result<(), Failure> {
    branches::branch(piece, condition.as_ref(), branches::content(piece), Some(branches::content(piece)), edits);
    Ok(())
}
