//! Executes statements, and watches for one place on the way.

use jmlaw_model::{Cursor, Site, Symbol, Type};
use jmlaw_syntax::{ClauseKind, Node, NodeId};

use super::{Evaluator, is_code, is_shallow, type_of};
use crate::logic::Term;

/// A moment at a statement or expression.
#[derive(Clone, Copy)]
pub(crate) enum Watch {
    Before(Site),
    After(Site),
}

/// A longer block is forgotten as a whole, so that the stack suffices.
const STATEMENT_LIMIT: usize = 300;

impl Evaluator<'_> {
    /// Runs a member of a class, and stays in the state at the watched moment.
    pub fn run_until(&mut self, member: Cursor, watch: Watch) {
        self.watch = Some(watch);
        match member.declared() {
            Some(Symbol::Method(method)) if self.is_constructor(method) => drop(self.construct_new(method)),
            Some(Symbol::Method(_)) => drop(self.run_body(member)),
            _ => {}
        }
        if self.watched.is_none() {
            // An initialiser, or a place that no execution passes through: nothing is known there.
            self.state.reach = Term::truth(true);
            self.state.heap = self.heaps.arbitrary();
            self.execute_unmodelled(member);
        }
        self.state = self.watched.take().unwrap_or_else(|| self.state.clone());
        self.watch = None;
    }

    /// Runs a `Method` on the frame's arguments, and gives its result.
    pub(super) fn run_body(&mut self, declaration: Cursor) -> Term {
        self.bind_parameters(declaration);
        if let Node::Method(method) = declaration.node()
            && let Some(body) = method.body
        {
            self.execute(declaration.to(body));
        }
        self.leave()
    }

    pub(super) fn bind_parameters(&mut self, declaration: Cursor) {
        for (parameter, argument) in declaration.parameter_variables().zip(self.frame.arguments.clone()) {
            self.bind(parameter, argument);
        }
    }

    /// Joins the states at the `return` statements with the one at the end of the body.
    pub(super) fn leave(&mut self) -> Term {
        let mut result = None;
        for (state, value) in std::mem::take(&mut self.frame.exits) {
            let condition = state.reach.clone();
            result = Some(result.map_or(value.clone(), |other| condition.choose(&value, &other)));
            self.join(&condition, state);
        }
        result.unwrap_or_else(Term::null)
    }

    pub(super) fn holds_watch(&self, node: Cursor) -> bool {
        let Some(Watch::Before(site) | Watch::After(site)) = self.watch else { return false };
        self.call_depth == 0
            && self.watched.is_none()
            && site.file == node.site.file
            && node.to(site.node).ancestors().any(|outer| outer.site == node.site)
    }

    /// Records the state at the watched moment. If that lies in the node and is not met, any effect of the node may
    /// have happened by then.
    pub(super) fn watching<T>(&mut self, node: Cursor, run: impl FnOnce(&mut Self) -> T) -> T {
        if !self.holds_watch(node) {
            return run(self);
        }
        let before = self.state.clone();
        if matches!(self.watch, Some(Watch::Before(site)) if site == node.site) {
            self.watched = Some(before.clone());
        }
        let answer = run(self);
        if matches!(self.watch, Some(Watch::After(site)) if site == node.site) {
            self.watched = Some(self.state.clone());
        } else if self.watched.is_none() {
            let after = std::mem::replace(&mut self.state, before);
            self.forget_effects(node);
            self.watched = Some(std::mem::replace(&mut self.state, after));
        }
        answer
    }

    pub(super) fn execute(&mut self, statement: Cursor) {
        if self.watched.is_none() {
            self.watching(statement, |evaluator| evaluator.execute_modelled(statement));
        }
    }

    pub(super) fn execute_all(&mut self, at: Cursor, statements: &[NodeId]) {
        statements.iter().for_each(|&statement| self.execute(at.to(statement)));
    }

    fn execute_modelled(&mut self, at: Cursor) {
        match at.node() {
            Node::Block(statements) if statements.len() <= STATEMENT_LIMIT => self.execute_all(at, statements),
            Node::Clause(clause) if clause.kind == ClauseKind::Set => self.forget_effects(at),
            Node::Empty | Node::Clause(_) | Node::Class(_) => {}
            Node::Specified { jml, statement } => self.execute_all(at, &[&jml[..], &[*statement]].concat()),
            Node::ExpressionStatement(expression) => drop(self.value(at.to(*expression))),
            Node::Declaration(declaration) if is_code(at) => {
                for variable in declaration.variables.iter().map(|&variable| at.to(variable)) {
                    let value = self.initial_value(variable).unwrap_or_else(|| self.any_value(&type_of(variable)));
                    self.bind(variable, value);
                }
            }
            Node::If { condition, then, otherwise } if is_shallow(at) => {
                let condition = self.condition(at.to(*condition));
                let run = |statement: Option<NodeId>| {
                    move |evaluator: &mut Self| {
                        evaluator.execute_all(at, statement.as_slice());
                        Term::null()
                    }
                };
                self.branch(&condition, run(Some(*then)), run(*otherwise));
            }
            Node::Return(value) => {
                let value = value.map_or(Term::null(), |value| self.value_as(at.to(value), &result_type(at)));
                self.frame.exits.push((self.state.clone(), value));
                self.require(&Term::truth(false));
            }
            Node::Throw(_) | Node::Yield(_) | Node::Break(_) | Node::Continue(_) => {
                at.children().for_each(|operand| drop(self.value(operand)));
                self.require(&Term::truth(false));
            }
            Node::While { condition, body, .. } => self.execute_loop(at, Some(*condition), *body),
            Node::For { init, condition, body, .. } => {
                self.execute_all(at, init);
                self.execute_loop(at, *condition, *body);
            }
            Node::Try { resources, body, .. } if resources.is_empty() && self.holds_watch(at.to(*body)) => {
                self.execute(at.to(*body));
            }
            _ => self.execute_unmodelled(at),
        }
    }

    pub(super) fn initial_value(&mut self, variable: Cursor) -> Option<Term> {
        let Node::Variable { init, .. } = variable.node() else { return None };
        Some(self.value_as(variable.to((*init)?), &type_of(variable)))
    }

    /// All that the loop assigns is forgotten; its condition holds in the body, and fails behind it.
    fn execute_loop(&mut self, at: Cursor, condition: Option<NodeId>, body: NodeId) {
        self.skip(at);
        let any_round = self.state.clone();
        let goes_on = condition.map_or(Term::truth(true), |condition| self.condition(at.to(condition)));
        if self.holds_watch(at.to(body)) {
            self.require(&goes_on);
            self.execute(at.to(body));
        } else if at.descendants().any(|inner| matches!(inner.node(), Node::Break(_))) {
            self.state = any_round;
        } else {
            self.require(&goes_on.not());
        }
    }
}

/// What a `return` statement converts its value to.
pub(super) fn result_type(statement: Cursor) -> Type {
    let owner = statement.ancestors().find(|outer| matches!(outer.node(), Node::Method(_) | Node::Lambda { .. }));
    match owner.and_then(Cursor::declared) {
        Some(Symbol::Method(method)) => statement.program.erasure(&statement.program.signature(method).result),
        _ => Type::object(),
    }
}
