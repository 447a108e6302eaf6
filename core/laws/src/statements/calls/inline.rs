//! The laws that put a body in the place of a call.

use super::call::{Call, is_super_call};
use super::{limits, rewrite};
use crate::prelude::*;
use crate::statements::branches::KEYS;
use crate::statements::constants::{CONSTANTS_STAY, constants_stay};
use crate::statements::pieces::{Picked, Piece, step_on, successors, text_of, trial};

const CLASS_IS_INITIALISED: Proviso<Picked> = proviso(
    "class-is-initialised",
    "Where the call may be the first use of its class, the body initialises that as early, or nothing can tell.",
    |program, picked| each_call(program, picked, limits::class_is_initialised),
);

const BODY_CAN_MOVE: Proviso<Picked> = proviso(
    "body-can-move",
    "The body uses nothing that has a meaning only in its own method, object or erased form.",
    |program, picked| each_call(program, picked, limits::body_can_move),
);

const ORDER_IS_KEPT: Proviso<Picked> = proviso(
    "order-is-kept",
    "The object, the arguments and the body can be written at the call so that all runs as often and in the same order.",
    |program, picked| each_call(program, picked, |call| rewrite::inline(call).map(drop)),
);

pub(in crate::statements) const INLINE: Law<Picked> = Law {
    name: "inline-call",
    inverse: "introduce-call",
    summary: "Puts the body of a method in the place of a call of it.",
    keys: KEYS,
    find: |program, step| find(program, step, "a call of a method", |_| true),
    provisos: &[
        proviso("body-is-known", "No object that the call can reach runs another body.", |program, picked| {
            each_call(program, picked, limits::body_is_known)
        }),
        CLASS_IS_INITIALISED,
        BODY_CAN_MOVE,
        ORDER_IS_KEPT,
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| {
            picked.each(program).try_for_each(|call| constants_stay(call, || picked.edit(program, inline)))
        }),
    ],
    edit: |program, picked| picked.edit(program, inline),
    undo: |program, picked| undo(program, picked, "introduce-call"),
};

pub(in crate::statements) const INLINE_SUPER: Law<Picked> = Law {
    name: "inline-super-call",
    inverse: "introduce-super-call",
    summary: "Puts the body of the superclass's method in the place of `super.m(...)`.",
    find: |program, step| find(program, step, "a call through `super`", is_super_call),
    provisos: &[
        BODY_CAN_MOVE,
        ORDER_IS_KEPT,
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| {
            picked.each(program).try_for_each(|call| constants_stay(call, || picked.edit(program, inline)))
        }),
    ],
    undo: |program, picked| undo(program, picked, "introduce-super-call"),
    ..INLINE
};

/// `code` is the call, or a statement that does no more than make it or return its value.
fn find(program: &Program, step: &Step, kind: &str, test: fn(Cursor) -> bool) -> Result<Picked, Rejection> {
    let mut calls = Vec::new();
    for node in select::code(program, step)?.into_iter().map(|site| program.at(site)) {
        let call = match *node.node() {
            Node::ExpressionStatement(value) | Node::Return(Some(value)) => node.to(value).without_parentheses(),
            _ => node,
        };
        if !matches!(call.node(), Node::Call { .. }) || !test(call) {
            return Err(Failure::at(node.place(), format!("this is not {kind}")).into());
        }
        calls.push(Call::of(call)?.at.site);
    }
    Ok(Picked::of(calls))
}

fn each_call(program: &Program, picked: &Picked, check: fn(&Call) -> Result<(), Failure>) -> Result<(), Failure> {
    picked.each(program).try_for_each(|call| check(&Call::of(call)?))
}

fn inline(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    edits.extend(rewrite::inline(&Call::of(piece[0])?)?.0);
    Ok(())
}

/// What inlining the call replaces; where it leaves no statement behind, the block around that.
fn replaced(piece: Piece) -> Piece {
    let program = piece[0].program;
    let Ok((edits, node)) = Call::of(piece[0]).and_then(|call| rewrite::inline(&call)) else { return piece };
    let vanishes = node.site != piece[0].site
        && trial(program, &edits)
            .is_ok_and(|after| successors(program, &after, &[node]).is_some_and(|it| it.is_empty()));
    vec![node.parent().filter(|_| vanishes).unwrap_or(node)]
}

fn undo(program: &Program, picked: &Picked, law: &str) -> Vec<Step> {
    let callee = picked.each(program).find_map(Cursor::symbol);
    picked.undo(program, inline, replaced, |old, new| {
        let Some(Symbol::Method(callee)) = callee else { return None };
        let mut step = step_on(law, new)?.with("to", text_of(old));
        // The program made this very call, whether or not the prover can show that it may.
        step.assume.extend(program.uses_jml().then(|| "call-is-allowed".to_owned()));
        let name = format!("{}#{}", select::spelling(program, callee.class), select::method_spelling(program, callee));
        Some(if law == "introduce-call" { step.with("callee", name) } else { step })
    })
}
