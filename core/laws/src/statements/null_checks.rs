//! Whether the code that has run before an expression shows that it is not null.

use jmlaw_syntax::{BinaryOp, Literal, UnaryOp, VariableKind};

use super::order::{Route, is_never_reassigned};
use super::pieces::holds_statements;
use crate::prelude::*;

/// By its form, or because it names a fixed variable that has been tested or dereferenced on every way here.
pub(super) fn is_known_object(value: Cursor) -> bool {
    let value = value.without_parentheses();
    value.is_never_null() || FixedVariable::named_by(value).is_some_and(|it| it.is_checked_before(value))
}

/// The statement that throws where a call on the object would.
pub(super) fn null_check(object: Code) -> Code {
    code![Type::raw(objects()), ".requireNonNull(", object, ");"]
}

/// Whether the node names an instance field or method.
pub(super) fn is_instance_member(usage: Cursor) -> bool {
    let flags = match usage.symbol() {
        Some(Symbol::Field(field)) => usage.program.field(field).flags,
        Some(Symbol::Method(method)) => usage.program.method(method).flags,
        _ => return false,
    };
    !flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR)
}

fn objects() -> ClassId {
    ClassId("java/util/Objects".into())
}

/// A local that is assigned once, or a final field under its simple name.
#[derive(Clone, Copy)]
struct FixedVariable(Symbol);

impl FixedVariable {
    fn named_by(name: Cursor) -> Option<FixedVariable> {
        let (program, symbol) = (name.program, name.symbol().filter(|_| matches!(name.node(), Node::Name(_)))?);
        let is_fixed = match symbol {
            Symbol::Local(variable) => is_never_reassigned(program, variable),
            Symbol::Field(field) => program.field(field).flags.contains(Flags::FINAL),
            _ => false,
        };
        is_fixed.then_some(FixedVariable(symbol))
    }

    fn is(self, node: Cursor) -> bool {
        let node = node.without_parentheses();
        matches!(node.node(), Node::Name(_)) && node.symbol() == Some(self.0)
    }

    fn is_checked_before(self, usage: Cursor) -> bool {
        let way = usage.ancestors().zip(usage.ancestors().skip(1));
        let mut way = way.take_while(|(_, parent)| !matches!(parent.node(), Node::Class(_)));
        self.is_bound_to_an_object(usage.program) || way.any(|(child, parent)| self.is_checked_for(child, parent))
    }

    fn is_bound_to_an_object(self, program: &Program) -> bool {
        let Symbol::Local(variable) = self.0 else { return false };
        program.at(variable).parent().is_some_and(|declaration| {
            matches!(declaration.node(), Node::Declaration(it) if it.kind == VariableKind::Caught)
                || declaration.parent().is_some_and(|test| matches!(test.node(), Node::InstanceOf { .. }))
        })
    }

    /// By the parts of `parent` that run before `child`.
    fn is_checked_for(self, child: Cursor, parent: Cursor) -> bool {
        let id = child.site.node;
        match *parent.node() {
            Node::If { condition, then, .. } | Node::Conditional { condition, then, .. } if condition != id => {
                self.follows_from(parent.to(condition), then == id)
            }
            Node::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, .. } if left != id => {
                self.follows_from(parent.to(left), op == BinaryOp::And)
            }
            _ if holds_statements(parent) => {
                parent.children().take_while(|it| it.site != child.site).any(|it| self.is_checked_by(it))
            }
            _ => false,
        }
    }

    /// Whether the statement completes only if the variable holds an object.
    fn is_checked_by(self, statement: Cursor) -> bool {
        match *statement.node() {
            _ if statement.language() != Language::Java => false,
            Node::If { condition, then, .. } => {
                let condition = statement.to(condition);
                self.is_dereferenced_in(condition)
                    || self.follows_from(condition, false) && !statement.to(then).can_complete_normally()
            }
            Node::ExpressionStatement(_) | Node::Declaration(_) => self.is_dereferenced_in(statement),
            _ => false,
        }
    }

    /// Whether the condition has this outcome only if the variable holds an object.
    fn follows_from(self, condition: Cursor, outcome: bool) -> bool {
        let condition = condition.without_parentheses();
        let is_null = |it: Cursor| matches!(it.node(), Node::Literal(Literal::Null));
        let is_tested = match *condition.node() {
            Node::Unary { op: UnaryOp::Not, operand } => self.follows_from(condition.to(operand), !outcome),
            Node::InstanceOf { operand, .. } => outcome && self.is(condition.to(operand)),
            Node::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), .. } => {
                outcome == (op == BinaryOp::And) && condition.children().any(|it| self.follows_from(it, outcome))
            }
            Node::Binary { op: op @ (BinaryOp::Equal | BinaryOp::NotEqual), .. } => {
                outcome == (op == BinaryOp::NotEqual)
                    && condition.children().any(is_null)
                    && condition.children().any(|it| self.is(it))
            }
            _ => false,
        };
        is_tested || self.is_dereferenced_in(condition)
    }

    fn is_dereferenced_in(self, code: Cursor) -> bool {
        let needs_object = |name: Cursor, user: Cursor| match user.symbol() {
            Some(Symbol::Method(method)) if method.class == objects() => {
                user.program.method(method).name == "requireNonNull"
                    && user.invocation_arguments().first().is_some_and(|it| it.site == name.site)
            }
            _ => user.receiver() == Some(Receiver::Written(name.site)) && is_instance_member(user),
        };
        code.descendants().filter(|&node| self.is(node)).any(|name| {
            name.parent().is_some_and(|user| needs_object(name, user)) && !Route::to(name, &[code]).is_conditional
        })
    }
}
