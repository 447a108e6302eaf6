//! The laws that put a body in the place of a call.

use super::batch::{Batch, Entry, edits_of};
use super::call::is_super_call;
use super::limits;
use crate::prelude::*;
use crate::statements::constants::{CONSTANTS_STAY, constants_stay};
use crate::statements::pieces::{KEYS, step_on, text_of, undo_each};

const CLASS_IS_INITIALISED: Proviso<Batch> = proviso(
    "class-is-initialised",
    "Where the call may be the first use of its class, the body initialises that as early, or nothing can tell.",
    |program, batch| batch.check(program, limits::class_is_initialised),
);

const BODY_CAN_MOVE: Proviso<Batch> = proviso(
    "body-can-move",
    "The body uses nothing that has a meaning only in its own method, object or erased form.",
    |program, batch| batch.check(program, limits::body_can_move),
);

const ORDER_IS_KEPT: Proviso<Batch> = proviso(
    "order-is-kept",
    "The object, the arguments and the body can be written at the call so that all runs as often and in the same order.",
    |_, batch| batch.0.iter().find_map(|entry| entry.inlining.as_ref().err().cloned()).map_or(Ok(()), Err),
);

const CONSTANTS: Proviso<Batch> = proviso("constants-stay", CONSTANTS_STAY, |program, batch| {
    let member = |entry: &Entry| program.at(entry.call).member().site;
    let mut members = batch.0.chunk_by(|one, other| member(one) == member(other));
    members.try_for_each(|entries| constants_stay(program.at(entries[0].call), || edits_of(entries)))
});

pub(in crate::statements) const INLINE: Law<Batch> = Law {
    name: "inline-call",
    inverse: "introduce-call",
    summary: "Puts the body of a method in the place of a call of it. With `callee` for `code`, it takes every call of that method of `class`, but those that must wait for another in their statement.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), CODE.optional(), OCCURRENCE, Key::text("callee").optional()],
    find: |program, step| match (step.get("code"), step.get("callee")) {
        (Some(_), None) => find(program, step, "a call of a method", |_| true),
        (None, Some(_)) => find_all(program, step),
        _ => Err(Rejection::bad_key("class", "give either `code` or `callee`")),
    },
    provisos: &[
        proviso("body-is-known", "No object that the call can reach runs another body.", |program, batch| {
            batch.check(program, limits::body_is_known)
        }),
        CLASS_IS_INITIALISED,
        BODY_CAN_MOVE,
        ORDER_IS_KEPT,
        CONSTANTS,
    ],
    edit: |_, batch| edits_of(&batch.0),
    undo: |program, batch| undo(program, batch, "introduce-call"),
};

pub(in crate::statements) const INLINE_SUPER: Law<Batch> = Law {
    name: "inline-super-call",
    inverse: "introduce-super-call",
    summary: "Puts the body of the superclass's method in the place of `super.m(...)`.",
    keys: KEYS,
    find: |program, step| find(program, step, "a call through `super`", is_super_call),
    provisos: &[BODY_CAN_MOVE, ORDER_IS_KEPT, CONSTANTS],
    undo: |program, batch| undo(program, batch, "introduce-super-call"),
    ..INLINE
};

/// `code` is the call, or a statement that does no more than make it or return its value.
fn find(program: &Program, step: &Step, kind: &str, test: fn(Cursor) -> bool) -> Result<Batch, Rejection> {
    let mut calls = Vec::new();
    for node in select::code(program, step)?.into_iter().map(|site| program.at(site)) {
        let call = match *node.node() {
            Node::ExpressionStatement(value) | Node::Return(Some(value)) => node.to(value).without_parentheses(),
            _ => node,
        };
        if !matches!(call.node(), Node::Call { .. }) || !test(call) {
            return Err(Failure::at(node.place(), format!("this is not {kind}")).into());
        }
        calls.push(call);
    }
    Ok(Batch::of(calls)?)
}

fn find_all(program: &Program, step: &Step) -> Result<Batch, Rejection> {
    let callee = Symbol::Method(select::method(program, step, "callee")?);
    let mut calls = uses(program, callee)?;
    calls.retain(|usage| {
        matches!(usage.node(), Node::Call { .. }) && usage.ancestors().all(|outer| outer.declared() != Some(callee))
    });
    if calls.is_empty() {
        return Err(Failure::about(program, callee, format!("no other code calls `{}`", program.show(callee))).into());
    }
    Ok(Batch::side_by_side(calls)?)
}

fn undo(program: &Program, batch: &Batch, law: &str) -> Vec<Step> {
    let Some(Symbol::Method(callee)) = batch.0.first().and_then(|entry| program.at(entry.call).symbol()) else {
        return Vec::new();
    };
    let name = format!("{}#{}", select::spelling(program, callee.class), select::method_spelling(program, callee));
    let restoring = |old: &[Cursor], new: &[Cursor]| {
        let mut step = step_on(law, new)?.with("to", text_of(old));
        // The program made this very call, whether or not the prover can show that it may.
        step.assume.extend(program.uses_jml().then(|| "call-is-allowed".to_owned()));
        Some(if law == "introduce-call" { step.with("callee", name.as_str()) } else { step })
    };
    let in_file = |entries: &[Entry]| {
        let inlinings = entries.iter().filter_map(|entry| entry.inlining.as_ref().ok());
        undo_each(program, inlinings.map(|it| (it.piece(program), it.edits.clone())).collect(), restoring)
    };
    batch.by_file().flat_map(in_file).collect()
}
