//! Chooses what takes the place of a call: an expression, or statements in or before the one that holds it.

use super::call::{Call, Object};
use super::inputs::Inputs;
use super::position::{Position, saved_type};
use super::returns::{self, Sink};
use super::translation::Translation;
use crate::prelude::*;
use crate::statements::expression::Expression;
use crate::statements::locals::{self, name_of};
use crate::statements::naming::{self, is_variable_named};
use crate::statements::null_checks::null_check;
use crate::statements::pieces::{copy_with_comments, following_statements, holds_statements, is_statement};
use crate::statements::qualify_name::object_of;
use crate::statements::roles::{is_switch_value, value_is_dropped};

/// What takes the place of one call.
pub(super) struct Inlining {
    pub edits: Edits,
    /// The node that the edits replace; where they leave no statement behind, the block around that.
    pub replaced: Site,
    /// The statements behind that which a body that always throws leaves unreachable. They go too.
    pub dead: Vec<Site>,
    /// The names that the code behind it comes to have in scope.
    pub variables: Vec<String>,
}

impl Inlining {
    fn of(edits: Edits, replaced: Cursor, variables: Vec<String>) -> Inlining {
        Inlining { edits, replaced: replaced.site, dead: Vec::new(), variables }
    }

    /// All that the edits replace.
    pub fn piece<'p>(&self, program: &'p Program) -> Vec<Cursor<'p>> {
        [self.replaced].iter().chain(&self.dead).map(|&site| program.at(site)).collect()
    }
}

/// `taken` are the names of variables that the caller is about to gain.
pub(super) fn inline(call: &Call, taken: Vec<String>) -> Result<Inlining, Failure> {
    let (position, mut edits) = (Position::of(call), Edits::default());
    let is_one_return = matches!(call.statements.as_slice(), [only] if matches!(only.node(), Node::Return(_)));
    let has_room = !matches!(position, Position::Expression(_));
    let mut translation = Translation::new(call, Inputs::of(call, has_room && !is_one_return)?, taken)?;
    call.body.descendants().filter(|&node| chooses_among_equals(node)).for_each(|node| edits.rebind(node));
    let obstacle = translation.obstacle_to_expression();
    let prefers_expression = match position {
        Position::Statement(_) => false,
        Position::Returned(_) => is_one_return,
        Position::Within { .. } => call.returns_in(call.body).count() <= 2,
        Position::LambdaBody | Position::Expression(_) => true,
    };
    if let Some(value) = translation.as_expression().filter(|_| prefers_expression && obstacle.is_none()) {
        translation.put_result(value, &mut edits);
        return Ok(Inlining::of(edits, call.at, translation.new_variables()));
    }
    let (replaced, statements) = match position {
        Position::Statement(statement) => (statement, translation.discarded()),
        Position::Returned(statement) => (statement, translation.statements(&Sink::Return)),
        Position::Within { host, operands } => {
            // The operator would have unboxed the saved operand just the same.
            let unboxed = operands.iter().filter(|it| it.is_unboxed()).filter_map(|it| it.with_parentheses().parent());
            unboxed.filter(|it| matches!(it.node(), Node::Binary { .. })).for_each(|operator| edits.rebind(operator));
            (host, translation.hoisted(host, &operands))
        }
        Position::LambdaBody if returns_value(call.at.with_parentheses()) => {
            (call.at, translation.statements(&Sink::Return))
        }
        Position::LambdaBody => (call.at, translation.discarded()),
        Position::Expression(reason) => {
            let why = obstacle.unwrap_or_else(|| format!("the body of `{}` is more than one expression", call.name()));
            return Err(Failure::at(call.at.name_place(), format!("{why}, and {reason}")));
        }
    };
    if !is_statement(replaced) {
        let statements = statements.into_iter().filter(|statement| !statement.is_empty());
        edits.replace(replaced.with_parentheses().place(), Code::join(statements, "\n").block());
        return Ok(Inlining::of(edits, replaced, Vec::new()));
    }
    let vanishes = statements.iter().all(Code::is_empty);
    edits.replace_statement(replaced, statements);
    let block = replaced.parent().filter(|&parent| vanishes && holds_statements(parent));
    let always_throws = call.returns_in(call.body).next().is_none() && !call.body.can_complete_normally();
    let dead = if always_throws { following_statements(replaced) } else { Vec::new() };
    dead.iter().for_each(|statement| edits.remove(statement.extent()));
    let dead = dead.into_iter().map(|statement| statement.site).collect();
    Ok(Inlining { dead, ..Inlining::of(edits, block.unwrap_or(replaced), translation.new_variables()) })
}

/// Of the body of a lambda.
fn returns_value(body: Cursor) -> bool {
    body.parent().and_then(Cursor::invocation).is_some_and(|function| function.signature.result != Type::Void)
}

/// Whether the node is a `?:` on a type variable that unboxes under no type argument, as it has but one type.
fn chooses_among_equals(node: Cursor) -> bool {
    matches!(node.node(), Node::Conditional { .. })
        && node.children().skip(1).all(|it| matches!(it.ty(), Type::Variable(_)) && it.ty() == node.ty())
}

impl Translation<'_, '_> {
    fn obstacle_to_expression(&self) -> Option<String> {
        let name = self.call.name();
        let variable = self.inputs.all.iter().find_map(|input| input.needs_variable.clone());
        let lock = self.call.flags().contains(Flags::SYNCHRONIZED).then(|| format!("`{name}` is synchronized"));
        let null_check = self
            .inputs
            .needs_null_check
            .then(|| format!("the call throws if its object is null, and the body of `{name}` would not"));
        let is_no_statement = |value: Expression| !value.can_be_statement(&self.call.signature.result);
        let dropped = (value_is_dropped(self.call.at) && self.as_expression().is_some_and(is_no_statement))
            .then(|| format!("what `{name}` returns cannot stand as a statement"));
        lock.or(null_check).or(variable).or(dropped)
    }

    fn as_expression(&self) -> Option<Expression> {
        match self.call.statements.as_slice() {
            [only] if matches!(only.node(), Node::ExpressionStatement(_)) => {
                only.children().next().map(|it| self.write(it))
            }
            statements => returns::as_expression(self, statements),
        }
    }

    /// Empty code stays empty.
    fn in_callers_terms(&self, code: Code) -> Code {
        if code.is_empty() { code } else { code.substituting(self.call.view.clone()) }
    }

    fn put_result(&self, value: Expression, edits: &mut Edits) {
        let (at, result) = (self.call.at, &self.call.signature.result);
        let value =
            if *result == Type::Void || value_is_dropped(at) { value } else { value.fitted(at, result, &Vec::new()) };
        value.replace(at, edits);
    }

    /// What happens between the start of the call and the start of the body.
    fn prologue(&self) -> Vec<Code> {
        let (at, mut statements) = (self.call.at, Vec::new());
        for (input, name) in self.inputs.all.iter().zip(&self.variables) {
            match name {
                Some(_)
                    if input.uses.is_empty()
                        && input.parameter.is_some()
                        && input.value().can_be_statement(&input.ty) =>
                {
                    statements.push(code![input.value().code, ";"]);
                }
                Some(name) => statements.push(locals::define(
                    at,
                    &self.variable_type(input),
                    name,
                    input.may_be_null(),
                    input.value(),
                )),
                None => {}
            }
        }
        if self.inputs.needs_null_check {
            statements.push(null_check(self.held(0).code));
        }
        statements
    }

    fn statements(&self, sink: &Sink) -> Vec<Code> {
        let (call, mut statements) = (self.call, self.prologue());
        let body = self.in_callers_terms(returns::as_statements(self, sink));
        let monitor = || match call.object {
            Object::None => code![Type::raw(call.callee.class), ".class"],
            Object::Enclosing(class) => object_of(call.at, class).code,
            Object::Value(_) => self.held(0).code,
        };
        statements.push(if call.flags().contains(Flags::SYNCHRONIZED) {
            code!["synchronized (", monitor(), ") ", body.block()]
        } else {
            body
        });
        statements
    }

    fn discarded(&mut self) -> Vec<Code> {
        let sink = Sink::Discard(self.declare("ignored"));
        self.statements(&sink)
    }

    /// The operands that run before the call, the body, and the statement with their results in their places.
    fn hoisted(&mut self, statement: Cursor, operands: &[Cursor]) -> Vec<Code> {
        let (mut statements, mut inner) = (Vec::new(), Edits::default());
        for &operand in operands {
            let (name, ty) = (self.declare(&naming::stem_for_value(operand)), saved_type(operand));
            statements.push(locals::define(
                statement,
                &ty,
                &name,
                locals::may_be_null(operand),
                Expression::copy(operand),
            ));
            Expression::new(code![name], Precedence::Primary, ty).replace(operand.without_parentheses(), &mut inner);
        }
        [statements, self.before_statement(statement, inner)].concat()
    }

    fn before_statement(&mut self, statement: Cursor, mut inner: Edits) -> Vec<Code> {
        let call = self.call;
        let mut statements = match (self.ending_value(), variable_set_by(statement, call)) {
            (Some((earlier, value)), _) => {
                self.put_result(value, &mut inner);
                [self.prologue(), vec![earlier]].concat()
            }
            (None, Some(variable)) => {
                inner.replace(statement.place_of(Span::new(variable.name_place().span.end, variable.span().end)), "");
                let sink = Sink::Variable(name_of(variable).to_string());
                return [vec![Code::copy_with(statement, inner)], self.statements(&sink)].concat();
            }
            (None, None) => {
                let (name, ty) = (self.declare(&naming::stem_for_result(name_of(call.at))), &call.signature.result);
                Expression::new(code![name.as_str()], Precedence::Primary, ty.clone()).replace(call.at, &mut inner);
                let may_be_null = !call.at.program.is_non_null(Symbol::Method(call.callee));
                let declaration = code![locals::declare(call.at, ty, &name, may_be_null), ";"];
                [vec![declaration], self.statements(&Sink::Variable(name))].concat()
            }
        };
        let rest = Code::copy_with(statement, inner);
        statements.push(match is_statement(statement) {
            true if is_switch_value(statement) => code!["yield ", rest],
            true => rest,
            false => code![if returns_value(statement) { "return " } else { "" }, rest, ";"],
        });
        statements
    }

    /// The statements and comments before the first `return`, and the rest as an expression, if it is a short one.
    fn ending_value(&self) -> Option<(Code, Expression)> {
        let call = self.call;
        let is_short = call.returns_in(call.body).count() <= 2 && !call.flags().contains(Flags::SYNCHRONIZED);
        let first_return = call.statements.iter().position(|&it| call.returns_in(it).next().is_some());
        let (earlier, ending) = call.statements.split_at(first_return.filter(|_| is_short)?);
        let above = Span::new(ending[0].extent().span.start, ending[0].span().start);
        let remarks = Some(layout::trimmed(call.at.program, call.body.place_of(above))).filter(|it| !it.is_empty());
        let remarks = remarks.map(|span| Code::copy_span(call.body, span, Edits::default()));
        let parts = [copy_with_comments(earlier, self.edits.clone())].into_iter().chain(remarks);
        let earlier = Code::join(parts.filter(|part| !part.is_empty()), "\n");
        Some((self.in_callers_terms(earlier), returns::as_expression(self, ending)?))
    }
}

/// The `a` of `T a = call;`, if each `return` of the body can assign to it.
fn variable_set_by<'p>(statement: Cursor<'p>, call: &Call) -> Option<Cursor<'p>> {
    let Node::Declaration(declaration) = statement.node() else { return None };
    let [variable] = *declaration.variables.as_slice() else { return None };
    let variable = statement.to(variable);
    let is_plain = matches!(*variable.node(), Node::Variable { dimensions: 0, init, .. }
        if init == Some(call.at.site.node))
        && declaration.ty.is_some_and(|ty| !matches!(statement.tree.node(ty), Node::InferredType))
        && variable.ty() == call.signature.result;
    // Behind a `try`, javac would count it as assigned twice; and it must not hide a field that the body uses.
    let is_in_the_way = |it: Cursor| matches!(it.node(), Node::Try { .. }) || is_variable_named(it, name_of(variable));
    (is_plain && !call.body.descendants().any(is_in_the_way)).then_some(variable)
}
