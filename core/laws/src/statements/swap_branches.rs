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
    let has_comment_before = |otherwise: Cursor| {
        let is_between = |it: Span| !then.span().contains(it) && it.end <= otherwise.span().start;
        comments_from(condition.span().end, whole).any(is_between)
    };
    match otherwise {
        Some(otherwise) if is_expression => {
            edits.replace(then.place(), Code::operand(otherwise, Precedence::Equivalence));
            edits.replace(otherwise.place(), Code::operand(then, Precedence::Conditional));
        }
        Some(otherwise)
            if !statements_of(then).is_empty()
                && ([then, otherwise].into_iter().all(is_block)
                    || [then, otherwise].into_iter().all(is_simple) && !has_comment_before(otherwise)) =>
        {
            edits.replace(then.place(), otherwise);
            edits.replace(otherwise.place(), then);
        }
        _ => {
            let first = with_comments_from(condition.span().end, then);
            let second = otherwise.map(|it| with_comments_from(copied_span(then).end, it)).unwrap_or_default();
            let is_needless = first.is_empty() && !is_followed_by_else(whole);
            let rest = if is_needless { Code::default() } else { code![" else ", first.block()] };
            let end = copied_span(otherwise.unwrap_or(then)).end;
            edits.replace(whole.place_of(Span::new(condition.span().end, end)), code![") ", second.block(), rest]);
        }
    }
    Ok(())
}

fn comments_from(start: u32, node: Cursor) -> impl Iterator<Item = Span> {
    node.tree.comments().iter().map(|it| it.span).filter(move |it| start <= it.start)
}

/// A block, or a statement with its JML and the remark that ends its line.
fn copied_span(branch: Cursor) -> Span {
    if matches!(branch.node(), Node::Block(_)) {
        return branch.span();
    }
    let (text, own) = (&branch.program.source(branch.site.file).text, branch.extent().span);
    let is_remark = |it: &Span| {
        text[own.end as usize..it.start as usize].chars().all(|it| it == ' ' || it == '\t')
            && layout::ends_line(text, it.end as usize)
            && layout::jml_comment_at(branch.tree, it.start + 1).is_none()
    };
    // Behind an `if` of one line, it speaks of the whole.
    let has_lines = branch.parent().is_some_and(|it| it.text().contains(['\n', '\r']));
    comments_from(own.end, branch).next().filter(|it| has_lines && is_remark(it)).map_or(own, |it| own.cover(it))
}

/// The statements of a branch, behind the comments that stand between the offset and it.
fn with_comments_from(start: u32, branch: Cursor) -> Code {
    let (span, copy) = (copied_span(branch), |span| Code::copy_span(branch, span, Edits::default()));
    let is_block = matches!(branch.node(), Node::Block(_));
    let statements = if is_block { Code::copy_statements(branch, Edits::default()) } else { copy(span) };
    let parts = comments_from(start, branch).take_while(|it| it.end <= span.start).map(copy).chain([statements]);
    Code::join(parts.filter(|part| !part.is_empty()), "\n")
}

fn is_followed_by_else(statement: Cursor) -> bool {
    statement.ancestors().any(|it| {
        matches!(it.node(), Node::If { then, otherwise: Some(_), .. }
        if it.to(*then).span().end == statement.span().end)
    })
}
