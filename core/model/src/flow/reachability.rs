//! Which statements can be reached and can complete (JLS 14.22).

use jmlaw_syntax::{Node, NodeId};

use super::Problems;
use crate::{Cursor, ProblemKind, Symbol, Type};

impl Cursor<'_> {
    /// Whether control can pass from the end of this statement to the next, by javac's rules.
    pub fn can_complete_normally(self) -> bool {
        let completes = |node: &NodeId| self.to(*node).can_complete_normally();
        let may_be_false = |condition: &NodeId| self.to(*condition).boolean_constant() != Some(true);
        match self.node() {
            Node::Return(_) | Node::Throw(_) | Node::Break(_) | Node::Continue(_) | Node::Yield(_) => false,
            Node::Block(body) | Node::Case { body, .. } => {
                self.statements(body).last().is_none_or(Cursor::can_complete_normally)
            }
            Node::If { then, otherwise: Some(otherwise), .. } => completes(then) || completes(otherwise),
            Node::While { condition, .. } => may_be_false(condition) || self.is_target_of_break(),
            Node::For { condition, .. } => condition.as_ref().is_some_and(may_be_false) || self.is_target_of_break(),
            Node::DoWhile { body, condition, .. } => {
                let is_continued = || self.is_reached_by(|jump| matches!(jump, Node::Continue(_)));
                may_be_false(condition) && (completes(body) || is_continued()) || self.is_target_of_break()
            }
            Node::Labeled { body, .. } => completes(body) || self.is_target_of_break(),
            Node::Synchronized { body, .. } | Node::Catch { body, .. } | Node::Specified { statement: body, .. } => {
                completes(body)
            }
            Node::Try { body, catches, finally, .. } => {
                (completes(body) || catches.iter().any(completes)) && finally.as_ref().is_none_or(completes)
            }
            Node::Switch { cases, is_expression: false, .. } => {
                let is_arrow = |case: &&NodeId| matches!(self.to(**case).node(), Node::Case { is_arrow: true, .. });
                !self.always_takes_a_case()
                    || cases.last().is_none_or(completes)
                    || cases.iter().filter(is_arrow).any(completes)
                    || self.is_target_of_break()
            }
            _ => true,
        }
    }

    fn statements(self, nodes: &[NodeId]) -> impl Iterator<Item = Self> {
        nodes.iter().map(move |&node| self.to(node)).filter(move |it| it.language() == self.language())
    }

    pub(crate) fn is_target_of_break(self) -> bool {
        self.is_reached_by(|jump| matches!(jump, Node::Break(_)))
    }

    /// A jump does not arrive if a `finally` on its way cannot complete.
    fn is_reached_by(self, is_jump: impl Fn(&Node) -> bool) -> bool {
        let is_stopped_at = |outer: Cursor| {
            matches!(outer.node(), Node::Try { finally: Some(finally), .. }
            if !outer.to(*finally).can_complete_normally())
        };
        let is_in_finally = |jump: Cursor, outer: Cursor| {
            matches!(outer.node(), Node::Try { finally: Some(finally), .. }
            if outer.to(*finally).span().contains(jump.span()))
        };
        self.descendants().filter(|it| is_jump(it.node())).any(|jump| {
            let mut way = jump.ancestors().take_while(|outer| outer.site != self.site);
            jump.jump_target().is_some_and(|target| target.site == self.site)
                && !way.any(|outer| !is_in_finally(jump, outer) && is_stopped_at(outer))
        })
    }
}

pub(super) fn check(at: Cursor, problems: &mut Problems) {
    let mut report = |node: Cursor, message: &str| problems.report(node, ProblemKind::Unreachable, message.to_owned());
    let is_void = |ty: &Type| matches!(ty, Type::Void | Type::Unknown(_));
    match at.node() {
        Node::Block(body) | Node::Case { body, .. } => {
            let mut pairs = at.statements(body).zip(at.statements(body).skip(1));
            if let Some((_, next)) = pairs.find(|(statement, _)| !statement.can_complete_normally()) {
                report(next, "this statement cannot be reached");
            }
        }
        Node::While { condition, body, .. } | Node::For { condition: Some(condition), body, .. }
            if at.to(*condition).boolean_constant() == Some(false) =>
        {
            report(at.to(*body), "this statement cannot be reached");
        }
        Node::Method(method) => {
            if let (Some(body), Some(Symbol::Method(id))) = (method.body, at.declared())
                && !at.is_constructor()
                && at.program.signature(id).result != Type::Void
                && at.to(body).can_complete_normally()
            {
                report(at, "this method can end without returning a value");
            }
        }
        Node::Lambda { body, .. }
            if matches!(at.to(*body).node(), Node::Block(_))
                && at.invocation().is_some_and(|it| !is_void(&it.signature.result))
                && at.to(*body).can_complete_normally() =>
        {
            report(at, "this lambda can end without returning a value");
        }
        Node::Initializer { body: Some(body), .. } if !at.to(*body).can_complete_normally() => {
            report(at, "an initialiser must be able to complete normally");
        }
        Node::Switch { cases, is_expression: true, .. } => {
            for case in cases.iter().map(|&case| at.to(case)) {
                let must_yield = match case.node() {
                    Node::Case { is_arrow: true, body, .. } => {
                        body.iter().any(|&it| matches!(at.to(it).node(), Node::Block(_)))
                    }
                    _ => cases.last() == Some(&case.site.node),
                };
                if must_yield && case.can_complete_normally() {
                    report(case, "this case can end without yielding a value");
                }
            }
        }
        Node::Return(_) | Node::Break(_) | Node::Continue(_) | Node::Yield(_) if is_stray(at) => {
            report(at, "this statement has nothing to jump to");
        }
        _ => {}
    }
}

/// No jump leaves a lambda, a class or a switch expression.
fn is_stray(jump: Cursor) -> bool {
    let is_barrier = |it: Cursor| {
        matches!(it.node(), Node::Lambda { .. } | Node::Class(_) | Node::Switch { is_expression: true, .. })
    };
    jump.jump_target().is_none_or(|target| jump.ancestors().take_while(|it| it.site != target.site).any(is_barrier))
}
