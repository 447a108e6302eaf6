//! Chooses what takes the place of a call: an expression, or statements in or before the one that holds it.

use super::call::{Call, Object};
use super::inputs::Inputs;
use super::returns::{self, Sink};
use super::translation::Translation;
use crate::prelude::*;
use crate::statements::branches::is_variable_named;
use crate::statements::expression::Expression;
use crate::statements::locals::{self, name_of};
use crate::statements::order::{Route, statement_around};
use crate::statements::pieces::copy_with_comments;
use crate::statements::qualify_name::object_of;

/// Where the call stands, and so what can take its place.
#[derive(Clone, Copy)]
enum Position<'p> {
    /// The whole of this expression statement.
    Statement(Cursor<'p>),
    /// The value of this `return`.
    Returned(Cursor<'p>),
    /// The body of a lambda.
    LambdaBody,
    /// A part of this statement that can be evaluated before all of it.
    Within(Cursor<'p>),
    Expression,
}

/// The edits that put the body in the place of the call, and the node that they replace.
pub(super) fn inline<'p>(call: &Call<'p>) -> Result<(Edits, Cursor<'p>), Failure> {
    let (position, mut edits) = (Position::of(call), Edits::default());
    let is_one_return = matches!(call.statements.as_slice(), [only] if matches!(only.node(), Node::Return(_)));
    let has_room = !matches!(position, Position::Expression);
    let translation = Translation::new(call, Inputs::of(call, has_room && !is_one_return)?)?;
    let obstacle = translation.obstacle_to_expression();
    let prefers_expression = match position {
        Position::Statement(_) => false,
        Position::Returned(_) => is_one_return,
        Position::Within(_) => call.returns_in(call.body).count() <= 2,
        Position::LambdaBody | Position::Expression => true,
    };
    if let Some(value) = translation.as_expression().filter(|_| prefers_expression && obstacle.is_none()) {
        translation.put_result(value, &mut edits);
        return Ok((edits, call.at));
    }
    let (replaced, statements) = match position {
        Position::Statement(statement) => (statement, translation.statements(&Sink::Discard)),
        Position::Returned(statement) => (statement, translation.statements(&Sink::Return)),
        Position::Within(statement) => (statement, translation.hoisted(statement)),
        Position::LambdaBody => {
            let returns_value = call.at.expected_type().is_some_and(|ty| ty != Type::Void);
            let mut statements = translation.statements(if returns_value { &Sink::Return } else { &Sink::Discard });
            statements.retain(|statement| !statement.is_empty());
            edits.replace(call.at.with_parentheses().place(), Code::join(statements, "\n").block());
            return Ok((edits, call.at));
        }
        Position::Expression => {
            let why = obstacle.unwrap_or_else(|| format!("the body of `{}` is more than one expression", call.name()));
            return Err(Failure::at(
                call.at.name_place(),
                format!("{why}, and no statement can be put before this call without changing what runs first"),
            ));
        }
    };
    edits.replace_statement(replaced, statements);
    Ok((edits, replaced))
}

impl<'p> Position<'p> {
    fn of(call: &Call<'p>) -> Position<'p> {
        let whole = call.at.with_parentheses();
        if whole.language() == Language::Java
            && whole.parent().is_some_and(|it| matches!(it.node(), Node::Lambda { .. }))
        {
            return Position::LambdaBody;
        }
        let Some(statement) = statement_around(whole) else { return Position::Expression };
        match *statement.node() {
            Node::ExpressionStatement(value) if value == whole.site.node => Position::Statement(statement),
            Node::Return(Some(value)) if value == whole.site.node => Position::Returned(statement),
            _ => {
                let route = Route::to(whole, &[statement]);
                let can_go_first = !route.is_conditional
                    && call.signature.result != Type::Void
                    && route.conflict(&whole.effects()).is_none();
                if can_go_first { Position::Within(statement) } else { Position::Expression }
            }
        }
    }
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
        lock.or(null_check).or(variable)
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
        let value = if *result == Type::Void { value } else { value.fitted(at, result, &Vec::new()) };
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
                        && input.value().can_be_statement()
                        && input.value().ty == input.ty =>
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
            statements.push(code![
                Type::raw(ClassId("java/util/Objects".into())),
                ".requireNonNull(",
                self.held(0).code,
                ");"
            ]);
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

    /// The body, and then the statement with the body's result in the place of the call.
    fn hoisted(&self, statement: Cursor) -> Vec<Code> {
        let (call, mut inner) = (self.call, Edits::default());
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
                let (name, ty) = (self.fresh_name("result"), &call.signature.result);
                Expression::new(code![name.as_str()], Precedence::Primary, ty.clone()).replace(call.at, &mut inner);
                let may_be_null = !call.at.program.is_non_null(Symbol::Method(call.callee));
                let declaration = code![locals::declare(call.at, ty, &name, may_be_null), ";"];
                [vec![declaration], self.statements(&Sink::Variable(name))].concat()
            }
        };
        statements.push(Code::copy_with(statement, inner));
        statements
    }

    /// The statements before the first `return`, and the rest as an expression, if it is a short one.
    fn ending_value(&self) -> Option<(Code, Expression)> {
        let call = self.call;
        let is_short = call.returns_in(call.body).count() <= 2 && !call.flags().contains(Flags::SYNCHRONIZED);
        let first_return = call.statements.iter().position(|&it| call.returns_in(it).next().is_some());
        let (earlier, ending) = call.statements.split_at(first_return.filter(|_| is_short)?);
        let earlier = copy_with_comments(earlier, self.edits.clone());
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
