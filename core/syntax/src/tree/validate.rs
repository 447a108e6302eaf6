//! The rules of Java's grammar that are simpler to check on the finished tree.

use super::{Language, Literal, Node, NodeId, Tree, UnaryOp};
use crate::{Parsed, SyntaxError};

impl Tree {
    pub(super) fn validate(&self) -> Parsed<()> {
        let mut java = self.preorder.iter().filter(|&&id| self.language(id) == Language::Java);
        let fault = java.find_map(|&id| Some(SyntaxError::new(self.span(id), self.fault(id)?)));
        fault.map_or(Ok(()), Err)
    }

    fn fault(&self, id: NodeId) -> Option<&'static str> {
        let parent = self.parent(id).map(|parent| self.node(parent));
        let is_negated = matches!(parent, Some(Node::Unary { op: UnaryOp::Minus, .. }));
        let too_large = |value: i128, most: i128| value > most + i128::from(is_negated);
        match self.node(id) {
            Node::ExpressionStatement(expression) if !self.has_effect(*expression) && !self.is_value_of_case(id) => {
                Some("this expression is not a statement")
            }
            node if parent.is_some_and(|parent| is_loop_step(parent, id))
                && !matches!(node, Node::Declaration(_))
                && !self.has_effect(id) =>
            {
                Some("this expression is not a statement")
            }
            Node::Assign { target: operand, .. } if !self.is_variable(*operand) => {
                Some("only a variable, a field or an array element can be assigned")
            }
            Node::Literal(Literal::Int(value)) if too_large(*value, i32::MAX.into()) => {
                Some("this number is too large for an `int`")
            }
            Node::Literal(Literal::Long(value)) if too_large(*value, i64::MAX.into()) => {
                Some("this number is too large for a `long`")
            }
            Node::Try { resources, .. } if !resources.iter().all(|&resource| self.is_resource(resource)) => {
                Some("a resource must be a declaration or a variable")
            }
            Node::Declaration(_) | Node::Class(_) if parent.is_some_and(|parent| is_lone_body(parent, id)) => {
                Some("a declaration cannot stand here without braces around it")
            }
            _ => None,
        }
    }

    fn has_effect(&self, expression: NodeId) -> bool {
        match self.node(expression) {
            Node::Unary { op, .. } => op.assigns(),
            Node::Assign { .. } | Node::Call { .. } | Node::ConstructorCall { .. } | Node::New { .. } => true,
            _ => false,
        }
    }

    fn is_value_of_case(&self, statement: NodeId) -> bool {
        let case = self.parent(statement).filter(|&case| matches!(self.node(case), Node::Case { is_arrow: true, .. }));
        let switch = case.and_then(|case| self.parent(case));
        switch.is_some_and(|switch| matches!(self.node(switch), Node::Switch { is_expression: true, .. }))
    }

    fn is_resource(&self, id: NodeId) -> bool {
        matches!(self.node(id), Node::Declaration(_) | Node::Name(_) | Node::Select { .. } | Node::This { .. })
    }

    fn is_variable(&self, expression: NodeId) -> bool {
        matches!(self.inside_parentheses(expression), Node::Name(_) | Node::Select { .. } | Node::Index { .. })
    }
}

fn is_loop_step(parent: &Node, id: NodeId) -> bool {
    matches!(parent, Node::For { init, update, .. } if init.contains(&id) || update.contains(&id))
}

fn is_lone_body(parent: &Node, id: NodeId) -> bool {
    match parent {
        Node::If { .. } | Node::Labeled { .. } => true,
        Node::While { body, .. } | Node::DoWhile { body, .. } | Node::For { body, .. } | Node::ForEach { body, .. } => {
            *body == id
        }
        _ => false,
    }
}
