//! Reads code without what is mere wording in it.

use jmlaw_syntax::{BinaryOp, Literal, UnaryOp};

use crate::hierarchy::needs_no_object;
use crate::prelude::*;
use crate::statements::{is_signature_polymorphic, value_is_dropped};

/// Modifiers that the place of a declaration may imply. What they say is compared instead.
const IMPLIED: [&str; 6] = ["public", "static", "final", "abstract", "nullable", "non_null"];

/// The node inside its parentheses, idle braces, idle casts and `new T[]`.
pub(super) fn bare(node: Cursor<'_>) -> Cursor<'_> {
    let holder = node.with_parentheses().parent();
    let inner = match node.node() {
        Node::Parenthesized(inner) => Some(*inner),
        Node::Block(statements) if holder.is_some_and(takes_lone_statement) => match statements[..] {
            [only] if !matches!(node.to(only).node(), Node::Declaration(_) | Node::Class(_)) => Some(only),
            _ => None,
        },
        Node::NewArray { init, .. } if node.expected_type() == Some(node.ty()) => *init,
        Node::Cast { operand, .. } if holder.is_some_and(only_passes_on) && is_idle_cast(node, node.to(*operand)) => {
            Some(*operand)
        }
        _ => None,
    };
    inner.map_or(node, |inner| bare(node.to(inner)))
}

fn takes_lone_statement(node: Cursor) -> bool {
    use Node::{DoWhile, For, ForEach, If, While};
    matches!(node.node(), If { .. } | While { .. } | DoWhile { .. } | For { .. } | ForEach { .. })
}

/// Whether the types of the node's operands matter only through what it binds to, and through its own type.
fn only_passes_on(node: Cursor) -> bool {
    match node.node() {
        Node::Call { .. } => !is_signature_polymorphic(node),
        Node::New { .. } | Node::ConstructorCall { .. } | Node::Select { .. } => true,
        Node::Return(_) | Node::Variable { .. } | Node::Assign { op: None, .. } => true,
        _ => false,
    }
}

fn is_idle_cast(cast: Cursor, operand: Cursor) -> bool {
    let (from, to) = (operand.ty(), cast.ty());
    match (from.is_primitive(), to.is_primitive()) {
        (true, true) => cast.language() == Language::Java && cast.expected_type() == Some(to),
        (false, false) => {
            !matches!(operand.without_parentheses().node(), Node::Lambda { .. } | Node::MethodReference { .. })
                && cast.program.is_subtype(&from, &to) == Ok(true)
        }
        _ => false,
    }
}

/// The node without the modifiers that may be implied, and without the name `value` of an annotation's element.
pub(super) fn form(node: Cursor) -> Node {
    let mut form = node.node().clone();
    let is_member = node.parent().is_some_and(|it| matches!(it.node(), Node::Class(_)));
    let words = match &mut form {
        Node::Method(method) => &mut method.modifiers.words,
        Node::Declaration(declaration) => &mut declaration.modifiers.words,
        Node::Element { name, .. } => {
            name.take_if(|it| it.name == "value");
            return form;
        }
        _ => return form,
    };
    words.retain(|it| !(IMPLIED.contains(&it.word.name.as_str()) && (is_member || it.is_jml)));
    form
}

/// `x op= value`, however it is written.
pub(super) struct Update<'p> {
    pub target: Cursor<'p>,
    pub op: BinaryOp,
    /// Absent for 1.
    pub value: Option<Cursor<'p>>,
}

pub(super) fn update<'p>(node: Cursor<'p>) -> Option<Update<'p>> {
    let by = |target, op, value: Option<Cursor<'p>>| {
        let is_one = |it: &Cursor| matches!(it.without_parentheses().node(), Node::Literal(Literal::Int(1)));
        Some(Update { target: node.to(target), op, value: value.filter(|it| !is_one(it)) })
    };
    match *node.node() {
        _ if node.language() != Language::Java => None,
        Node::Assign { op: Some(op), target, value } => by(target, op, Some(node.to(value))),
        Node::Assign { op: None, target, value } => match *bare(node.to(value)).node() {
            Node::Binary { op, left, right } if is_one_variable(node.to(target), node.to(left)) => {
                by(target, op, Some(node.to(right)))
            }
            _ => None,
        },
        Node::Unary { op: UnaryOp::PreIncrement, operand } => by(operand, BinaryOp::Add, None),
        Node::Unary { op: UnaryOp::PreDecrement, operand } => by(operand, BinaryOp::Subtract, None),
        Node::Unary { op: UnaryOp::PostIncrement, operand } if value_is_dropped(node) => {
            by(operand, BinaryOp::Add, None)
        }
        Node::Unary { op: UnaryOp::PostDecrement, operand } if value_is_dropped(node) => {
            by(operand, BinaryOp::Subtract, None)
        }
        _ => None,
    }
}

/// Whether both are the same path to a variable, which can be followed twice as well as once.
fn is_one_variable(one: Cursor, other: Cursor) -> bool {
    use Node::{Cast, Index, Name, Parenthesized, Select, Super, This};
    let is_path = |part: Cursor| match part.node() {
        Name(_) | Select { .. } | This { .. } | Super { .. } | Index { .. } | Parenthesized(_) | Cast { .. } => true,
        other => matches!(other, Node::Literal(_)),
    };
    one.descendants().all(is_path) && one.tree.same_syntax(one.site.node, other.tree, other.site.node)
}

/// What a name is looked for in.
pub(super) enum Object<'p> {
    /// A variable, a type or a static member needs none.
    None,
    /// The `this` of this class.
    Own(ClassId),
    Written(Cursor<'p>),
}

/// For a name or a call: its object, and its type arguments and arguments.
pub(super) fn reference(node: Cursor<'_>) -> Option<(Object<'_>, Vec<Cursor<'_>>)> {
    let (target, operands) = match node.node() {
        Node::Name(_) => (None, Vec::new()),
        Node::Select { target, .. } => (Some(*target), Vec::new()),
        Node::Call { target, type_arguments, arguments, .. } => (*target, [&type_arguments[..], arguments].concat()),
        _ => return None,
    };
    let is_static = node.symbol().is_none_or(|it| needs_no_object(node.program, it));
    let own = |class| if is_static { Object::None } else { Object::Own(class) };
    let object = match (target.map(|it| bare(node.to(it))), node.receiver()) {
        (None, Some(Receiver::Enclosing(class))) => own(class),
        (None, _) => Object::None,
        (Some(target), _) => match (target.node(), target.symbol(), node.node()) {
            (Node::This { .. }, Some(Symbol::Class(class)), _)
            | (Node::Super { .. }, Some(Symbol::Class(class)), Node::Select { .. }) => own(class),
            (Node::Name(_) | Node::Select { .. }, Some(Symbol::Class(_) | Symbol::Package(_)), _) => Object::None,
            _ => Object::Written(target),
        },
    };
    Some((object, operands.into_iter().map(|it| node.to(it)).collect()))
}
