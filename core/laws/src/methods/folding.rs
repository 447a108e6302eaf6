//! What is left of a body once it is known whether its object belongs to a class.

use jmlaw_syntax::{BinaryOp, Literal, NodeId, UnaryOp};

use super::cases::TypeTest;
use crate::prelude::*;

/// The objects of `host` that are, or are not, objects of its subclass `class`.
#[derive(Clone, Copy)]
pub(super) struct Objects {
    pub host: ClassId,
    pub class: ClassId,
    pub belong: bool,
}

fn is_own_object(expression: Cursor, host: ClassId) -> bool {
    matches!(expression.without_parentheses().node(), Node::This { qualifier: None })
        && expression.enclosing_class() == Some(host)
}

/// The class that a type or pattern, behind `this instanceof` or in a case of `switch (this)`, asks for.
pub(super) fn tested_class(test: Cursor, host: ClassId) -> Option<ClassId> {
    let parent = test.parent()?;
    let subject = match (parent.node(), parent.parent().map(Cursor::node)) {
        (Node::InstanceOf { operand, test: own }, _) if *own == test.site.node => operand,
        (Node::Case { labels, is_arrow: true, .. }, Some(Node::Switch { selector, .. }))
            if labels[..] == [test.site.node] =>
        {
            selector
        }
        _ => return None,
    };
    if !is_own_object(test.to(*subject), host) {
        return None;
    }
    let Node::Declaration(pattern) = test.node() else { return test.ty().class() };
    let variable = Some(Symbol::Local(test.to(*pattern.variables.first()?).site));
    let member = test.ancestors().find(|it| matches!(it.node(), Node::Method(_)))?;
    let mut usages = member.descendants().filter(|it| matches!(it.node(), Node::Name(_)) && it.symbol() == variable);
    usages
        .all(|it| !it.is_written() && it.enclosing_class() == Some(host))
        .then(|| test.to(pattern.ty?).ty().class())?
}

/// The cast that lets an operand stand for the `?:` or `switch` whose value it gives.
fn conversion(whole: Cursor, operand: Cursor) -> Option<Type> {
    let (ty, own) = (whole.ty(), operand.ty());
    let passes_on =
        |outer: &Cursor| matches!(outer.node(), Node::Parenthesized(_) | Node::Conditional { .. }) && outer.ty() == ty;
    let outermost = whole.ancestors().take_while(passes_on).last().unwrap_or(whole);
    let is_returned = outermost.parent().is_some_and(|it| matches!(it.node(), Node::Return(_)))
        && outermost.expected_type().as_ref() == Some(&ty);
    (ty != own && (ty.is_primitive() || own.is_primitive()) && !is_returned).then_some(ty)
}

impl Objects {
    fn pass(self, test: Cursor) -> Option<bool> {
        let (program, tested) = (test.program, tested_class(test, self.host)?);
        if self.belong {
            return TypeTest::is(tested).value_in(program, self.class);
        }
        if program.is_subclass(tested, self.class) {
            Some(false)
        } else {
            program.is_subclass(self.host, tested).then_some(true)
        }
    }

    /// The value of a condition that has no effect.
    fn value(self, condition: Cursor) -> Option<bool> {
        let condition = condition.without_parentheses();
        match condition.node() {
            Node::InstanceOf { test, .. } => self.pass(condition.to(*test)),
            Node::Unary { op: UnaryOp::Not, operand } => Some(!self.value(condition.to(*operand))?),
            Node::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let (decisive, left, right) = (*op == BinaryOp::Or, condition.to(*left), condition.to(*right));
                match self.value(left) {
                    Some(value) if value == decisive => Some(decisive),
                    Some(_) => self.value(right),
                    None => self
                        .value(right)
                        .filter(|&value| value == decisive && left.effects_as_operand().observable().is_none()),
                }
            }
            _ => None,
        }
    }

    /// The statements of a block, in braces, without the tests that these objects decide.
    pub fn block(self, block: Cursor) -> Code {
        Code::copy_statements(block, self.inside(block)).block()
    }

    fn inside(self, node: Cursor) -> Edits {
        let (mut edits, mut is_reached) = (Edits::default(), true);
        for child in node.children() {
            if is_reached {
                self.fold(child, &mut edits);
            } else {
                edits.remove(child.extent());
            }
            is_reached &= !self.ends_sequence(child);
        }
        edits
    }

    fn copy(self, node: Cursor) -> Code {
        let mut edits = Edits::default();
        self.fold(node, &mut edits);
        Code::copy_with(node, edits)
    }

    /// Whether the node is a statement of a block or a case, behind which nothing is reached there.
    fn ends_sequence(self, node: Cursor) -> bool {
        let is_in_sequence = match node.parent().map(Cursor::node) {
            Some(Node::Case { body, .. }) => body.contains(&node.site.node),
            parent => matches!(parent, Some(Node::Block(_))),
        };
        is_in_sequence && !self.completes(node)
    }

    /// Whether a `break` that these objects reach leaves the statement.
    fn is_left(self, statement: Cursor) -> bool {
        let is_dropped = |node: Cursor| {
            let parent = node.parent().unwrap_or(node);
            match *parent.node() {
                Node::If { condition, then, .. } => self.value(node.to(condition)) == Some(then != node.site.node),
                _ => parent.children().take_while(|it| it.site != node.site).any(|it| self.ends_sequence(it)),
            }
        };
        let mut breaks = statement.descendants().filter(|it| {
            matches!(it.node(), Node::Break(_)) && it.jump_target().is_some_and(|target| target.site == statement.site)
        });
        breaks.any(|jump| !jump.ancestors().take_while(|it| it.site != statement.site).any(is_dropped))
    }

    /// Of a `switch` statement that stays.
    fn runs_to_its_end(self, switch: Cursor) -> bool {
        let cases = Vec::from_iter(switch.children().skip(1));
        let ends = |case: &Cursor| !case.children().any(|it| self.ends_sequence(it));
        let is_arrow = |case: &&Cursor| matches!(case.node(), Node::Case { is_arrow: true, .. });
        !cases.iter().any(|it| matches!(it.node(), Node::Case { is_default: true, .. }))
            || cases.iter().filter(is_arrow).chain(cases.last()).any(ends)
            || self.is_left(switch)
    }

    fn completes(self, statement: Cursor) -> bool {
        let part = |&id: &NodeId| self.completes(statement.to(id));
        let is_endless = |condition| statement.to(condition).constant() == Some(Literal::Boolean(true));
        match statement.node() {
            _ if statement.language() != Language::Java => true,
            Node::Synchronized { body, .. } => part(body),
            Node::Try { body, catches, finally, .. } => {
                let mut handlers = catches.iter().filter_map(|&it| statement.to(it).children().last());
                (part(body) || handlers.any(|it| self.completes(it))) && finally.as_ref().is_none_or(part)
            }
            Node::While { condition, .. } | Node::For { condition: Some(condition), .. } if !is_endless(*condition) => {
                true
            }
            Node::While { .. } | Node::For { .. } => statement.can_complete_normally() && self.is_left(statement),
            Node::Block(_) => statement.children().all(|child| self.completes(child)),
            Node::If { condition, then, otherwise } => {
                let [then, otherwise] =
                    [Some(then), otherwise.as_ref()].map(|it| it.is_none_or(|&it| self.completes(statement.to(it))));
                self.value(statement.to(*condition))
                    .map_or(then || otherwise, |value| if value { then } else { otherwise })
            }
            Node::Switch { .. } => self.sole_arm(statement).map_or_else(
                || statement.can_complete_normally() && self.runs_to_its_end(statement),
                |arm| self.completes(arm),
            ),
            _ => statement.can_complete_normally(),
        }
    }

    fn fold(self, node: Cursor, edits: &mut Edits) {
        let takes_value = |user: Cursor| {
            matches!(
                user.node(),
                Node::Return(_)
                    | Node::Variable { .. }
                    | Node::Assign { op: None, .. }
                    | Node::Call { .. }
                    | Node::New { .. }
            )
        };
        if let Some(value) = node.parent().filter(|&it| takes_value(it)).and_then(|_| self.value(node)) {
            return edits.replace(node.place(), value.to_string());
        }
        if let Some(taken) = self.taken_statement(node) {
            return self.replace_statement(node, taken, edits);
        }
        if let Some(taken) = self.taken_operand(node) {
            let code = match conversion(node, taken) {
                Some(ty) => code![
                    "(",
                    ty,
                    ") ",
                    self.copy(taken).parenthesized_if(self.precedence(taken) < Precedence::Postfix)
                ],
                None => self.copy(taken),
            };
            return edits.replace_expression(node, code, self.precedence(node));
        }
        match node.node() {
            Node::Name(_) => {
                if let Some(ty) = self.bound_type(node) {
                    edits.replace_expression(node, code!["(", ty, ") this"], Precedence::Prefix);
                }
            }
            Node::Return(Some(value)) if self.returns_arm(node, node.to(*value), edits) => {}
            Node::Switch { selector, .. } if is_own_object(node.to(*selector), self.host) => {
                self.drop_cases(node, edits)
            }
            _ => edits.extend(self.inside(node)),
        }
    }

    fn precedence(self, node: Cursor) -> Precedence {
        match self.taken_operand(node) {
            Some(taken) if conversion(node, taken).is_some() => Precedence::Prefix,
            Some(taken) => self.precedence(taken),
            None => node.tree.precedence(node.site.node),
        }
    }

    /// The type of the pattern that gives a variable the value `this`.
    fn bound_type(self, name: Cursor) -> Option<Type> {
        let Symbol::Local(site) = name.symbol()? else { return None };
        self.pass(name.program.at(site).parent()?)?.then(|| name.ty())
    }

    /// For an `if` or a `switch` that is decided: the branch that runs, if there is one.
    fn taken_statement(self, node: Cursor<'_>) -> Option<Option<Cursor<'_>>> {
        match node.node() {
            Node::If { condition, then, otherwise } => {
                let taken =
                    if self.value(node.to(*condition))? { Some(*then) } else { *otherwise }.map(|it| node.to(it));
                Some(taken.and_then(|taken| self.taken_statement(taken).unwrap_or(Some(taken))))
            }
            Node::Switch { is_expression: false, .. } => self.sole_arm(node).map(Some),
            _ => None,
        }
    }

    fn replace_statement(self, old: Cursor, taken: Option<Cursor>, edits: &mut Edits) {
        let parent = old.parent().unwrap_or(old);
        let declares =
            |block: Cursor| block.children().any(|it| matches!(it.node(), Node::Declaration(_) | Node::Class(_)));
        let is_last = || parent.children().last().is_some_and(|it| it.site == old.site) || !self.completes(old);
        match (taken, parent.node()) {
            (Some(block), Node::Block(_))
                if matches!(block.node(), Node::Block(_)) && (!declares(block) || is_last()) =>
            {
                edits.replace_statement(old, vec![Code::copy_statements(block, self.inside(block))]);
            }
            (Some(taken), _) => edits.replace(old.place(), self.copy(taken)),
            (None, Node::If { then, otherwise, .. }) if *otherwise == Some(old.site.node) => {
                edits.replace(old.place_of(Span::new(old.to(*then).span().end, old.span().end)), "");
            }
            (None, _) => edits.replace_statement(old, Vec::new()),
        }
    }

    /// The operand that gives a `?:`, `switch`, `&&` or `||` its value, where at most a cast converts it.
    fn taken_operand(self, node: Cursor<'_>) -> Option<Cursor<'_>> {
        let taken = match node.node() {
            Node::Conditional { condition, then, otherwise } => {
                node.to(if self.value(node.to(*condition))? { *then } else { *otherwise })
            }
            Node::Switch { is_expression: true, .. } => match self.chosen_arm(node)?.node() {
                Node::ExpressionStatement(value) => node.to(*value),
                _ => return None,
            },
            Node::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let is_neutral = |operand| self.value(node.to(operand)) == Some(*op == BinaryOp::And);
                node.to(if is_neutral(*left) { *right } else { is_neutral(*right).then_some(*left)? })
            }
            _ => return None,
        };
        let (whole, part) = (node.ty(), taken.ty());
        (whole.is_primitive() || !part.is_primitive() || whole == part.boxed()).then(|| taken.without_parentheses())
    }

    /// Whether each case of `switch (this)` is taken, if it is reached.
    fn cases(self, switch: Cursor<'_>) -> Vec<(Cursor<'_>, Option<bool>)> {
        let verdict = |case: Cursor| match case.node() {
            Node::Case { is_default: true, is_arrow: true, .. } => Some(true),
            Node::Case { labels, guard, .. } => {
                self.pass(case.to(*labels.first()?)).filter(|&passes| !passes || guard.is_none())
            }
            _ => None,
        };
        switch.children().skip(1).map(|case| (case, verdict(case))).collect()
    }

    fn chosen_arm(self, switch: Cursor<'_>) -> Option<Cursor<'_>> {
        let Node::Switch { selector, .. } = switch.node() else { return None };
        let (case, verdict) = self.cases(switch).into_iter().find(|(_, verdict)| *verdict != Some(false))?;
        (is_own_object(switch.to(*selector), self.host) && verdict?).then(|| case.children().last())?
    }

    /// The chosen arm, if it can stand for the whole `switch`: no `break` in it leaves that.
    fn sole_arm(self, switch: Cursor<'_>) -> Option<Cursor<'_>> {
        let leaves = |jump: Cursor| jump.jump_target().is_some_and(|target| target.site == switch.site);
        self.chosen_arm(switch).filter(|arm| !arm.descendants().any(leaves))
    }

    /// Makes `return switch` the arm that it takes, where that is a block or throws.
    fn returns_arm(self, statement: Cursor, switch: Cursor, edits: &mut Edits) -> bool {
        let Some(arm) = self.chosen_arm(switch).filter(|arm| !matches!(arm.node(), Node::ExpressionStatement(_)))
        else {
            return false;
        };
        let mut inner = self.inside(arm);
        for jump in arm.descendants().filter(|it| it.jump_target().is_some_and(|target| target.site == switch.site)) {
            let start = jump.span().start;
            inner.replace(jump.place_of(Span::new(start, start + "yield".len() as u32)), "return");
        }
        edits.replace_statement(statement, vec![Code::copy_statements(arm, inner)]);
        true
    }

    fn drop_cases(self, switch: Cursor, edits: &mut Edits) {
        let (cases, mut is_reached) = (self.cases(switch), true);
        let is_covered = cases.iter().any(|(_, verdict)| *verdict == Some(true));
        let last_dropped = cases.iter().rposition(|(_, verdict)| *verdict == Some(false));
        for &(case, verdict) in &cases {
            if is_reached && verdict != Some(false) {
                edits.extend(self.inside(case));
                // With the cases behind it gone, it must cover the rest.
                if let (true, Some(true), Node::Case { labels, is_default: false, .. }) =
                    (self.belong, verdict, case.node())
                {
                    let label = case.place_of(Span::new(case.span().start, case.to(labels[0]).span().end));
                    edits.take_within(label);
                    edits.replace(label, "default");
                }
            } else {
                edits.remove(case.extent())
            }
            is_reached &= verdict != Some(true);
        }
        // The cases of a sealed class covered it only together.
        if let (false, false, Some(_), Some(&(last, _))) = (self.belong, is_covered, last_dropped, cases.last()) {
            edits.insert_after(last, code!["default -> throw new AssertionError();"]);
        }
    }
}
