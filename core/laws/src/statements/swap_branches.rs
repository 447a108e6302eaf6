//! `if (c) S else T`  =  `if (!c) T else S`

use super::branches::{Branches, find_branches};
use super::expression::{Expression, negation};
use super::pieces::{KEYS, Picked, in_place, statements_of, step_on};
use crate::prelude::*;

pub(super) const LAW: Law<Picked> = Law {
    name: "swap-branches",
    inverse: "swap-branches",
    summary: "Negates the condition of an `if` or a `?:`, and swaps its branches.",
    keys: KEYS,
    find: find_branches,
    provisos: &[],
    edit: |program, picked| picked.edit(program, swap),
    undo: |program, picked| picked.undo(program, swap, in_place, |_, new| step_on("swap-branches", new)),
};

fn swap(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let Branches { whole, condition, then, otherwise } = Branches::of(piece[0])?;
    let is_expression = matches!(whole.node(), Node::Conditional { .. });
    let opposite = negation(condition, &Expression::copy);
    let is_loose = |it: Cursor| it.tree.precedence(it.without_parentheses().site.node) <= Precedence::Conditional;
    let is_bared = matches!(condition.without_parentheses().node(), Node::Unary { operand, .. }
        if is_loose(condition.to(*operand)));
    edits.replace(condition.place(), opposite.parenthesized_if(is_expression && is_bared));

    let is_block = |branch: Cursor| matches!(branch.node(), Node::Block(_));
    // Without braces, an inner `if` could take the `else` for its own.
    let is_simple =
        |branch: Cursor| !is_block(branch) && branch.descendants().all(|it| !matches!(it.node(), Node::If { .. }));
    match otherwise {
        Some(otherwise) if is_expression => {
            edits.replace(then.place(), Code::operand(otherwise, Precedence::Equivalence));
            edits.replace(otherwise.place(), Code::operand(then, Precedence::Conditional));
        }
        Some(otherwise)
            if !statements_of(then).is_empty()
                && ([then, otherwise].into_iter().all(is_block) || [then, otherwise].into_iter().all(is_simple)) =>
        {
            edits.replace(then.place(), otherwise);
            edits.replace(otherwise.place(), then);
        }
        _ => {
            let braced = |branch: Cursor| Code::copy_statements(branch, Edits::default());
            let rest = if braced(then).is_empty() && !is_followed_by_else(whole) {
                Code::default()
            } else {
                code![" else ", braced(then).block()]
            };
            let place = whole.place_of(Span::new(condition.span().end, whole.span().end));
            edits.replace(place, code![") ", otherwise.map(braced).unwrap_or_default().block(), rest]);
        }
    }
    Ok(())
}

fn is_followed_by_else(statement: Cursor) -> bool {
    statement.ancestors().any(|it| {
        matches!(it.node(), Node::If { then, otherwise: Some(_), .. }
        if it.to(*then).span().end == statement.span().end)
    })
}
