//! Carries the state of the variables through statements and expressions (JLS 16).

use std::mem::{replace, take};

use jmlaw_syntax::{BinaryOp, Node, NodeId, UnaryOp};

use super::state::State;
use super::variables::Variables;
use crate::{Cursor, Symbol};

/// A jump whose target has not been reached yet.
pub(super) struct Jump {
    target: NodeId,
    is_continue: bool,
    /// After a `yield` of a boolean, when it is true and when it is false. Otherwise both are the same.
    states: [State; 2],
}

/// Which part of a loop runs first in each round.
#[derive(Clone, Copy)]
enum Test {
    Before(Option<NodeId>),
    After(NodeId),
    HasNext,
}

impl<'p> Variables<'p, '_> {
    pub fn visit(&mut self, at: Cursor<'p>) {
        match at.node() {
            Node::Class(_) => self.visit_class(at),
            Node::Lambda { body, .. } => self.visit_apart(at.to(*body)),
            Node::Variable { .. } => self.visit_variable(at),
            Node::Name(_) | Node::Select { .. } => {
                self.visit_children(at);
                self.read(at);
            }
            Node::Assign { target, value, .. } => {
                self.visit(at.to(*target));
                self.visit(at.to(*value));
                self.assign(at.to(*target).without_parentheses());
            }
            Node::Unary { op, operand } if op.assigns() => {
                self.visit(at.to(*operand));
                self.assign(at.to(*operand).without_parentheses());
            }
            Node::Binary { op: BinaryOp::And | BinaryOp::Or, .. } | Node::Conditional { .. } | Node::Switch { .. } => {
                let [when_true, when_false] = self.test(at);
                self.state = when_true.joined(when_false);
            }
            Node::If { condition, then, otherwise } => {
                let [when_true, when_false] = self.test(at.to(*condition));
                self.state = when_true;
                self.visit(at.to(*then));
                let after_then = replace(&mut self.state, when_false);
                otherwise.iter().for_each(|&it| self.visit(at.to(it)));
                self.state.join(after_then);
            }
            Node::While { condition, body, .. } => self.visit_loop(at, Test::Before(Some(*condition)), *body, &[]),
            Node::DoWhile { body, condition, .. } => self.visit_loop(at, Test::After(*condition), *body, &[]),
            Node::For { init, condition, update, body, .. } => {
                init.iter().for_each(|&it| self.visit(at.to(it)));
                self.visit_loop(at, Test::Before(*condition), *body, update);
            }
            Node::ForEach { source, body, .. } => {
                self.visit(at.to(*source));
                self.visit_loop(at, Test::HasNext, *body, &[]);
            }
            Node::Labeled { body, .. } => {
                self.visit(at.to(*body));
                self.arrive(at, false);
            }
            Node::Yield(value) => {
                let states = self.test(at.to(*value));
                self.jump(at.jump_target(), false, states);
            }
            Node::Break(_) | Node::Continue(_) | Node::Return(_) | Node::Throw(_) => {
                self.visit_children(at);
                let states = self.both_ways();
                self.jump(at.jump_target(), matches!(at.node(), Node::Continue(_)), states);
            }
            Node::Assert { condition, message } => {
                let skipped = self.state.clone();
                let [when_true, when_false] = self.test(at.to(*condition));
                self.state = when_false;
                message.iter().for_each(|&it| self.visit(at.to(it)));
                self.state = skipped.joined(when_true);
            }
            Node::Try { resources, body, catches, finally } => self.visit_try(at, resources, *body, catches, *finally),
            _ => self.visit_children(at),
        }
    }

    fn visit_children(&mut self, at: Cursor<'p>) {
        at.java_children().for_each(|child| self.visit(child));
    }

    /// Code that runs at another time, if at all.
    pub fn visit_apart(&mut self, body: Cursor<'p>) {
        let (state, jumps) = (self.state.clone(), self.jumps.len());
        self.visit(body);
        self.state = state;
        self.jumps.truncate(jumps);
    }

    /// Visits an expression, and gives the states when it is true and when it is false.
    fn test(&mut self, at: Cursor<'p>) -> [State; 2] {
        match at.node() {
            Node::Parenthesized(inner) => self.test(at.to(*inner)),
            Node::Unary { op: UnaryOp::Not, operand } => {
                let [when_true, when_false] = self.test(at.to(*operand));
                [when_false, when_true]
            }
            Node::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let decided = usize::from(*op == BinaryOp::And);
                let mut first = self.test(at.to(*left));
                self.state = take(&mut first[1 - decided]);
                let mut second = self.test(at.to(*right));
                second[decided].join(take(&mut first[decided]));
                second
            }
            Node::Conditional { condition, then, otherwise } => {
                let [when_true, when_false] = self.test(at.to(*condition));
                self.state = when_true;
                let first = self.test(at.to(*then));
                self.state = when_false;
                join_each(first, self.test(at.to(*otherwise)))
            }
            Node::Switch { selector, cases, is_expression } => self.visit_switch(at, *selector, cases, *is_expression),
            _ => {
                self.visit(at);
                let mut states = self.both_ways();
                if let Some(value) = at.boolean_constant() {
                    states[usize::from(value)] = State::default();
                }
                states
            }
        }
    }

    fn both_ways(&mut self) -> [State; 2] {
        [self.state.clone(), take(&mut self.state)]
    }

    fn jump(&mut self, target: Option<Cursor>, is_continue: bool, states: [State; 2]) {
        self.jumps.extend(target.map(|target| Jump { target: target.site.node, is_continue, states }));
    }

    fn take_jumps(&mut self, target: Cursor, is_continue: bool) -> [State; 2] {
        let arrived =
            self.jumps.extract_if(.., |jump| jump.target == target.site.node && jump.is_continue == is_continue);
        arrived.map(|jump| jump.states).fold(Default::default(), join_each)
    }

    /// Joins the jumps to `target` into the state.
    pub fn arrive(&mut self, target: Cursor, is_continue: bool) {
        let [state, _] = self.take_jumps(target, is_continue);
        self.state.join(state);
    }

    fn visit_loop(&mut self, at: Cursor<'p>, test: Test, body: NodeId, update: &[NodeId]) {
        let mut entry = self.state.clone();
        let mut exit = self.visit_round(at, test, body, update);
        // A second round shows which assignments of the first it repeats.
        let known = entry.may_have_value.len();
        let lives_on =
            |it: &&Symbol| !matches!(it, Symbol::Local(site) if at.to(body).span().contains(at.to(site.node).span()));
        entry.may_have_value.extend(self.state.may_have_value.iter().filter(lives_on));
        if entry.may_have_value.len() > known {
            self.state = entry;
            exit = self.visit_round(at, test, body, update);
        }
        self.state = exit;
        self.arrive(at, false);
    }

    /// Leaves the state in which the next round begins, and gives that in which the loop's test fails.
    fn visit_round(&mut self, at: Cursor<'p>, test: Test, body: NodeId, update: &[NodeId]) -> State {
        let mut exit = State::default();
        match test {
            Test::Before(Some(condition)) => [self.state, exit] = self.test(at.to(condition)),
            Test::HasNext => exit = self.state.clone(),
            Test::Before(None) | Test::After(_) => {}
        }
        self.visit(at.to(body));
        self.arrive(at, true);
        update.iter().for_each(|&it| self.visit(at.to(it)));
        if let Test::After(condition) = test {
            [self.state, exit] = self.test(at.to(condition));
        }
        exit
    }

    fn visit_switch(&mut self, at: Cursor<'p>, selector: NodeId, cases: &[NodeId], is_expression: bool) -> [State; 2] {
        self.visit(at.to(selector));
        let mut selected = take(&mut self.state);
        for case in cases.iter().map(|&case| at.to(case)) {
            let Node::Case { guard, is_arrow, body, .. } = case.node() else { continue };
            let fallen = replace(&mut self.state, selected.clone());
            if let Some(guard) = guard {
                [self.state, _] = self.test(at.to(*guard));
            }
            self.state.join(fallen);
            for statement in case.java_children().filter(|it| body.contains(&it.site.node)) {
                match statement.node() {
                    Node::ExpressionStatement(value) if is_expression && *is_arrow => {
                        let states = self.test(at.to(*value));
                        self.jump(Some(at), false, states);
                    }
                    // A later case is in the variable's scope, but skips its initialiser.
                    Node::Declaration(declaration) => {
                        self.visit(statement);
                        declaration.variables.iter().for_each(|&it| selected.declare(Symbol::Local(at.to(it).site)));
                    }
                    _ => self.visit(statement),
                }
            }
            if *is_arrow {
                let states = self.both_ways();
                self.jump(Some(at), false, states);
            }
        }
        if !at.always_takes_a_case() {
            self.state.join(selected);
        }
        join_each(self.both_ways(), self.take_jumps(at, false))
    }

    fn visit_try(
        &mut self,
        at: Cursor<'p>,
        resources: &[NodeId],
        body: NodeId,
        catches: &[NodeId],
        finally: Option<NodeId>,
    ) {
        let (mut interrupted, first_assignment, first_jump) =
            (self.state.clone(), self.assigned.len(), self.jumps.len());
        resources.iter().chain([&body]).for_each(|&it| self.visit(at.to(it)));
        interrupted.may_have_value.extend(&self.assigned[first_assignment..]);
        for &catch in catches {
            let completed = replace(&mut self.state, interrupted.clone());
            self.visit(at.to(catch));
            self.state.join(completed);
        }
        let Some(finally) = finally.map(|it| at.to(it)) else { return };
        interrupted.may_have_value.extend(&self.assigned[first_assignment..]);
        let mut completed = replace(&mut self.state, interrupted);
        let mut passing = self.jumps.split_off(first_jump.min(self.jumps.len()));
        self.visit(finally);
        if finally.can_complete_normally() {
            passing.iter_mut().flat_map(|jump| &mut jump.states).for_each(|state| state.pass_through(&self.state));
            self.jumps.extend(passing);
            completed.pass_through(&self.state);
            self.state = completed;
        }
    }
}

fn join_each([first_true, first_false]: [State; 2], [second_true, second_false]: [State; 2]) -> [State; 2] {
    [first_true.joined(second_true), first_false.joined(second_false)]
}
