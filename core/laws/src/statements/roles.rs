//! The part that a node plays in the code around it.

use super::pieces::is_statement;
use crate::prelude::*;

/// Whether nothing uses the expression's value.
pub(crate) fn value_is_dropped(expression: Cursor) -> bool {
    expression.parent().is_some_and(|parent| match parent.node() {
        Node::ExpressionStatement(_) => !is_switch_value(parent),
        Node::For { condition, .. } => *condition != Some(expression.site.node),
        Node::Lambda { .. } => parent.invocation().is_some_and(|function| function.signature.result == Type::Void),
        _ => false,
    })
}

/// Whether the node is an expression whose value is used.
pub(super) fn is_value(node: Cursor) -> bool {
    let is_name_of_no_value =
        matches!(node.symbol(), Some(Symbol::Class(_) | Symbol::Package(_) | Symbol::TypeVariable(_)))
            && matches!(node.node(), Node::Name(_) | Node::Select { .. });
    !is_statement(node)
        && !is_name_of_no_value
        && !node.is_written()
        && !value_is_dropped(node)
        && node.ty() != Type::Void
}

/// The expression behind the arrow of a case in a switch expression.
pub(super) fn is_switch_value(statement: Cursor) -> bool {
    let case = statement.parent().filter(|it| matches!(it.node(), Node::Case { is_arrow: true, .. }));
    case.and_then(Cursor::parent).is_some_and(|it| matches!(it.node(), Node::Switch { is_expression: true, .. }))
}

/// The statement that holds an expression, if code put before it runs just before it each time.
pub(super) fn statement_around(expression: Cursor) -> Option<Cursor> {
    let mut around = expression.ancestors().take_while(|it| !matches!(it.node(), Node::Lambda { .. } | Node::Class(_)));
    let statement = around.find(|&it| is_statement(it))?;
    let is_rigid = match statement.node() {
        Node::ExpressionStatement(inner) => {
            statement.to(*inner).expected_type().is_some()
                || is_switch_value(statement)
                || matches!(statement.tree.node(*inner), Node::ConstructorCall { .. })
        }
        Node::While { spec, .. } | Node::DoWhile { spec, .. } | Node::For { spec, .. } | Node::ForEach { spec, .. } => {
            !spec.is_empty()
        }
        _ => false,
    };
    let is_labeled = statement.parent().is_some_and(|it| matches!(it.node(), Node::Labeled { .. }));
    (!is_rigid && !is_labeled && statement.language() == Language::Java).then_some(statement)
}

/// Whether what stands before `.` or `::` is a type.
pub(crate) fn is_type(target: Cursor) -> bool {
    match target.node() {
        Node::Name(_) | Node::Select { .. } => {
            matches!(target.symbol(), Some(Symbol::Class(_) | Symbol::TypeVariable(_)))
        }
        node => matches!(node, Node::GenericType { .. } | Node::ArrayType { .. } | Node::AnnotatedType { .. }),
    }
}
