//! Whether a statement can complete normally (JLS 14.22), from its text alone: scopes and the shapes of lambdas depend
//! on it, so it cannot depend on what names mean.

use jmlaw_syntax::{Literal, Node, NodeId};

use crate::Cursor;

impl<'p> Cursor<'p> {
    pub(super) fn may_fall_through(self) -> bool {
        let falls = |node: &NodeId| self.to(*node).may_fall_through();
        let is_true = |condition: &NodeId| {
            matches!(self.to(*condition).without_parentheses().node(), Node::Literal(Literal::Boolean(true)))
        };
        match self.node() {
            Node::Return(_) | Node::Throw(_) | Node::Break(_) | Node::Continue(_) | Node::Yield(_) => false,
            Node::Block(statements) => statements.iter().all(falls),
            Node::If { then, otherwise: Some(otherwise), .. } => falls(then) || falls(otherwise),
            Node::While { condition, .. } => !is_true(condition) || self.is_left_by_break(),
            Node::For { condition, .. } => !condition.iter().all(is_true) || self.is_left_by_break(),
            Node::DoWhile { body, condition, .. } => {
                let continues = self.own_statements().iter().any(|it| matches!(it.node(), Node::Continue(_)));
                !is_true(condition) && (falls(body) || continues) || self.is_left_by_break()
            }
            Node::Labeled { body, .. } => falls(body) || self.is_left_by_break(),
            Node::Synchronized { body, .. } | Node::Catch { body, .. } => falls(body),
            Node::Specified { statement, .. } => falls(statement),
            Node::Try { body, catches, finally, .. } => {
                (falls(body) || catches.iter().any(falls)) && finally.iter().all(falls)
            }
            Node::Switch { cases, .. } => {
                !cases.iter().any(|case| self.to(*case).makes_switch_exhaustive())
                    || cases.last().is_none_or(falls)
                    || cases.iter().any(|it| matches!(self.tree.node(*it), Node::Case { is_arrow: true, .. }) && falls(it))
                    || self.is_left_by_break()
            }
            Node::Case { body, .. } => body.iter().all(falls),
            _ => true,
        }
    }

    fn makes_switch_exhaustive(self) -> bool {
        let Node::Case { labels, is_default, .. } = self.node() else { return false };
        let is_pattern = |label: &NodeId| {
            let node = self.tree.node(*label);
            matches!(node, Node::Declaration(_) | Node::RecordPattern { .. } | Node::Literal(Literal::Null))
        };
        *is_default || labels.iter().any(is_pattern)
    }

    /// Whether a `break` inside the statement ends just it.
    pub(super) fn is_left_by_break(self) -> bool {
        self.own_statements().into_iter().any(|statement| {
            let Node::Break(wanted) = statement.node() else { return false };
            let target = statement.ancestors().find(|outer| match (outer.node(), wanted) {
                (Node::Labeled { label, .. }, Some(wanted)) => label.name == wanted.name,
                (Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } | Node::ForEach { .. }, None) => true,
                (Node::Switch { .. }, None) => true,
                _ => false,
            });
            target.is_some_and(|target| target.site == self.site)
        })
    }

    /// The node and all below it that runs with it: nothing inside a lambda or a class.
    pub(super) fn own_statements(self) -> Vec<Cursor<'p>> {
        let mut found = Vec::new();
        let mut open = vec![self];
        while let Some(node) = open.pop() {
            if !matches!(node.node(), Node::Lambda { .. } | Node::Class(_)) {
                found.push(node);
                open.extend(node.children());
            }
        }
        found
    }
}
