//! Where an expression needs parentheses.

use super::{BinaryOp, Node, NodeId, Precedence, Tree, UnaryOp};

impl Tree {
    /// How tightly an expression binds.
    pub fn precedence(&self, id: NodeId) -> Precedence {
        match self.node(id) {
            Node::Assign { .. } | Node::Lambda { .. } | Node::Quantified { .. } => Precedence::Assignment,
            Node::Conditional { .. } => Precedence::Conditional,
            Node::Binary { op, .. } => op.precedence(),
            Node::InstanceOf { .. } | Node::Chain { .. } => Precedence::Relation,
            Node::Unary { op: UnaryOp::PostIncrement | UnaryOp::PostDecrement, .. } | Node::NewArray { .. } => {
                Precedence::Postfix
            }
            Node::Unary { .. } | Node::Cast { .. } | Node::Switch { .. } => Precedence::Prefix,
            _ => Precedence::Primary,
        }
    }

    /// The least precedence that an expression in this node's place may have without parentheses. Where only some
    /// expressions of a level may stand, the answer is the next level.
    pub fn required_precedence(&self, id: NodeId) -> Precedence {
        let Some(parent) = self.parent(id) else { return Precedence::Assignment };
        match self.node(parent) {
            Node::Binary { op, left, .. } => operand_precedence(*op, *left == id),
            Node::Chain { .. } => Precedence::Shift,
            Node::InstanceOf { .. } => Precedence::Relation,
            Node::Conditional { condition, .. } if *condition == id => Precedence::Equivalence,
            Node::Conditional { otherwise, .. } if *otherwise == id => Precedence::Conditional,
            Node::Case { .. } | Node::Range { .. } | Node::Element { .. } => Precedence::Conditional,
            Node::Unary { op: UnaryOp::Not | UnaryOp::Complement, .. } => Precedence::Prefix,
            Node::Cast { ty, .. } if matches!(self.node(*ty), Node::PrimitiveType(_)) => Precedence::Prefix,
            // `-` before `-x` would read as `--x`, and `(T) -x` as a subtraction.
            Node::Unary { .. } | Node::Cast { .. } => Precedence::Postfix,
            Node::Assign { target: head, .. }
            | Node::Select { target: head, .. }
            | Node::AllFields { target: head }
            | Node::MethodReference { target: head, .. }
            | Node::Index { array: head, .. }
            | Node::Call { target: Some(head), .. }
            | Node::New { outer: Some(head), .. }
            | Node::ConstructorCall { outer: Some(head), .. }
                if *head == id =>
            {
                Precedence::Primary
            }
            _ => Precedence::Assignment,
        }
    }
}

fn operand_precedence(op: BinaryOp, is_left: bool) -> Precedence {
    match op.precedence() {
        // `==>` and `<==` do not mix, and two comparisons would form a chain.
        level @ (Precedence::Implication | Precedence::Relation) => level.tighter(),
        level if is_left => level,
        level => level.tighter(),
    }
}

impl Precedence {
    pub(crate) fn tighter(self) -> Precedence {
        use Precedence::*;
        match self {
            Assignment => Conditional,
            Conditional => Equivalence,
            Equivalence => Implication,
            Implication => Or,
            Or => And,
            And => BitOr,
            BitOr => BitXor,
            BitXor => BitAnd,
            BitAnd => Equality,
            Equality => Relation,
            Relation => Shift,
            Shift => Additive,
            Additive => Multiplicative,
            Multiplicative => Prefix,
            Prefix => Postfix,
            Postfix | Primary => Primary,
        }
    }
}
