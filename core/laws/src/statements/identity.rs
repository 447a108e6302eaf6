//! Boxes and joined strings: objects that come without a `new`, and that `==` tells apart all the same.

use jmlaw_syntax::{BinaryOp, Literal, Primitive};

use super::roles::is_switch_value;
use crate::prelude::*;

/// How many calls inside each other are followed.
const CALL_LIMIT: usize = 4;

/// The expressions whose value the expression may hand on as an object, through casts, `?:` and `switch`.
pub(super) fn results(value: Cursor<'_>) -> Vec<Cursor<'_>> {
    let value = value.without_parentheses();
    let is_own = |part: &Cursor| match part.node() {
        Node::Yield(_) => part.jump_target().is_some_and(|it| it.site == value.site),
        Node::ExpressionStatement(_) => {
            is_switch_value(*part) && part.ancestors().nth(2).is_some_and(|it| it.site == value.site)
        }
        _ => false,
    };
    match value.node() {
        _ if value.ty().is_primitive() => vec![value],
        Node::Cast { operand, .. } => results(value.to(*operand)),
        Node::Conditional { .. } => value.children().skip(1).flat_map(results).collect(),
        Node::Switch { .. } => {
            value.descendants().filter(is_own).flat_map(Cursor::children).flat_map(results).collect()
        }
        _ => vec![value],
    }
}

/// Whether the value may come from a generic call, which takes its type arguments from where the value goes.
pub(crate) fn may_be_inferred(value: Cursor) -> bool {
    results(value).into_iter().any(|result| match result.symbol() {
        Some(Symbol::Method(method)) => !value.program.method(method).type_parameters.is_empty(),
        _ => result.ty().unknown_part().is_some(),
    })
}

/// Whether each evaluation may give another box, where the value is taken for the type.
pub(super) fn is_boxed_anew(value: Cursor, ty: &Type) -> bool {
    let is_cached = |it: Cursor| match it.constant() {
        Some(Literal::Int(number) | Literal::Long(number)) => (-128..128).contains(&number),
        _ => matches!(it.ty(), Type::Primitive(Primitive::Boolean | Primitive::Byte)),
    };
    !ty.is_primitive() && results(value).into_iter().any(|it| it.ty().is_primitive() && !is_cached(it))
}

/// Whether each evaluation may give another string or box, and the code compares such objects by identity.
pub(super) fn can_tell_apart(value: Cursor, code: &[Cursor]) -> bool {
    let may_be_value = |operand: Cursor| {
        let (program, ty) = (operand.program, operand.program.erasure(&operand.ty()));
        let is_box = !ty.is_primitive() && program.unboxed(&ty).is_some();
        is_box || ty != Type::Null && program.is_subtype(&Type::string(), &ty) == Ok(true)
    };
    let compares = |node: Cursor| is_equality(node) && node.children().all(may_be_value);
    code.iter().flat_map(|it| it.descendants()).any(compares) && may_be_new(value, CALL_LIMIT)
}

pub(super) fn is_equality(node: Cursor) -> bool {
    matches!(node.node(), Node::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, .. })
}

fn may_be_new(value: Cursor, depth: usize) -> bool {
    let program = value.program;
    let returns_new = |method: MethodId| {
        let nodes = program.method(method).site.into_iter().flat_map(|site| program.at(site).descendants());
        let mut returned = nodes.filter(|it| matches!(it.node(), Node::Return(_))).flat_map(Cursor::children);
        returned.any(|it| is_boxed_anew(it, &program.signature(method).result) || may_be_new(it, depth - 1))
    };
    results(value).into_iter().any(|result| match (result.node(), result.symbol()) {
        _ if result.ty().is_primitive() => false,
        (Node::Binary { .. }, _) => result.constant().is_none(),
        (Node::Call { .. }, Some(Symbol::Method(method))) => {
            depth == 0 || returns_new(method) || program.overriders(method).into_iter().any(returns_new)
        }
        // A callee may return what it has joined into a variable of its own.
        (Node::Name(_), Some(Symbol::Local(variable))) => {
            depth < CALL_LIMIT && program.at(variable).parameter_position().is_none()
        }
        _ => false,
    })
}
