//! Writes a body in the terms of a call: its object, its arguments, and names that are free there.

use super::call::{Call, Object};
use super::inputs::{Input, Inputs};
use super::returns::{self, Sink};
use crate::prelude::*;
use crate::statements::branches::{is_spelt_after, is_variable_named};
use crate::statements::expression::Expression;
use crate::statements::locals::{self, name_of};
use crate::statements::order::{Route, may_fail_to_unbox, statement_around};
use crate::statements::pieces::is_statement;
use crate::statements::qualify_name::{is_found_on, object_of};
use crate::statements::retyping::Retyping;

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
            return Err(Failure::at(call.at.name_place(), format!("{why}, and no statement can be put before this call without changing what runs first")));
        }
    };
    edits.replace_statement(replaced, statements);
    Ok((edits, replaced))
}

impl<'p> Position<'p> {
    fn of(call: &Call<'p>) -> Position<'p> {
        let whole = call.at.with_parentheses();
        if whole.language() == Language::Java && whole.parent().is_some_and(|it| matches!(it.node(), Node::Lambda { .. })) {
            return Position::LambdaBody;
        }
        let Some(statement) = statement_around(whole) else { return Position::Expression };
        match *statement.node() {
            Node::ExpressionStatement(value) if value == whole.site.node => Position::Statement(statement),
            Node::Return(Some(value)) if value == whole.site.node => Position::Returned(statement),
            _ => {
                let route = Route::to(whole, &[statement]);
                let can_go_first = !route.is_conditional && call.signature.result != Type::Void && route.conflict(&whole.effects()).is_none();
                if can_go_first { Position::Within(statement) } else { Position::Expression }
            }
        }
    }
}

pub(super) struct Translation<'c, 'p> {
    pub call: &'c Call<'p>,
    inputs: Inputs<'p>,
    /// For each input, the variable that holds it, if one does.
    variables: Vec<Option<String>>,
    /// The names of the variables that the caller gains.
    taken: Vec<String>,
    /// What stands for the nodes that are replaced whole.
    replacements: Vec<(Site, Expression)>,
    /// All changes of the body.
    pub edits: Edits,
}

impl<'c, 'p> Translation<'c, 'p> {
    fn new(call: &'c Call<'p>, inputs: Inputs<'p>) -> Result<Self, Failure> {
        let (taken, variables, replacements) = (Vec::new(), Vec::new(), Vec::new());
        let mut translation = Translation { call, inputs, variables, taken, replacements, edits: Edits::default() };
        for index in 0..translation.inputs.all.len() {
            let input = &translation.inputs.all[index];
            let name = input.needs_variable.as_ref().map(|_| translation.name_for(input));
            translation.taken.extend(name.clone());
            translation.variables.push(name);
        }
        translation.rename_locals()?;
        for index in 0..translation.inputs.all.len() {
            translation.put_input(index);
        }
        if let Object::Enclosing(class) = call.object {
            call.uses_of_this().into_iter().for_each(|usage| translation.put_enclosing_object(usage, class));
        }
        Ok(translation)
    }

    fn name_for(&self, input: &Input) -> String {
        let program = self.call.at.program;
        let Some(parameter) = input.parameter else {
            let class = program.class(self.call.callee.class).name;
            let mut letters = class.chars();
            let lowered: String = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
            return self.fresh_name(if jmlaw_syntax::is_identifier(&lowered) { &lowered } else { "object" });
        };
        self.free_name(parameter)
    }

    /// The variable's own name, unless the caller uses that.
    fn free_name(&self, variable: Cursor) -> String {
        let name = name_of(variable);
        if self.is_used_by_caller(name) { self.fresh_name(&name) } else { name.to_string() }
    }

    /// A name that neither the caller nor the body uses.
    pub fn fresh_name(&self, stem: &str) -> String {
        let is_free = |name: &String| {
            let name = Name::from(name);
            !self.is_used_by_caller(name) && !self.call.method.descendants().any(|it| is_variable_named(it, name))
        };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        std::iter::once(stem.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    fn is_used_by_caller(&self, name: Name) -> bool {
        let at = self.call.at;
        let statement = at.ancestors().take_while(|it| !matches!(it.node(), Node::Class(_))).find(|&it| is_statement(it)).unwrap_or(at);
        self.taken.iter().any(|it| *it == *name)
            || matches!(at.lookup_variable(name), Ok(Some(Symbol::Local(_))))
            || statement.descendants().any(|it| is_variable_named(it, name))
            || is_spelt_after(statement, name)
    }

    fn rename_locals(&mut self) -> Result<(), Failure> {
        let call = self.call;
        for variable in call.body.descendants().filter(|it| matches!(it.declared(), Some(Symbol::Local(_)))) {
            let name = self.free_name(variable);
            if name != *name_of(variable) && name_of(variable) != "_" {
                for node in uses(variable.program, Symbol::Local(variable.site))?.into_iter().chain([variable]) {
                    self.edits.rename(node, &name);
                }
                self.taken.push(name);
            }
        }
        Ok(())
    }

    fn held(&self, index: usize) -> Expression {
        let input = &self.inputs.all[index];
        let variable = |name: &String| Expression::new(code![name.as_str()], Precedence::Primary, self.variable_type(input));
        self.variables[index].as_ref().map_or_else(|| input.value(), variable)
    }

    /// The object keeps its own type, through which the caller may use its protected members.
    fn variable_type(&self, input: &Input) -> Type {
        let own = input.value().ty;
        let is_writable = own.class().is_some() && self.call.at.program.denotable(&own).as_ref() == Some(&own);
        if input.parameter.is_none() && is_writable { own } else { input.ty.clone() }
    }

    fn put_input(&mut self, index: usize) {
        let (value, input) = (self.held(index), &self.inputs.all[index]);
        let (ty, is_object) = (input.ty.clone(), input.parameter.is_none());
        for usage in input.uses.clone() {
            if is_object && !matches!(usage.node(), Node::This { .. }) {
                self.put_receiver(usage, value.clone());
            } else {
                self.put(usage, value.clone(), &ty);
            }
        }
    }

    fn put(&mut self, usage: Cursor, value: Expression, ty: &Type) {
        let value = if usage.is_written() { value } else { value.fitted(usage, ty, &self.call.view) };
        self.replacements.push((usage.site, value.clone()));
        value.replace(usage, &mut self.edits);
    }

    /// Writes the object before the simple name of one of its members.
    fn put_receiver(&mut self, usage: Cursor, object: Expression) {
        let object = if self.needs_cast(usage, &object.ty) { object.converted(usage.program, &self.call.this_type()) } else { object };
        self.edits.qualify(usage, object.operand(Precedence::Primary));
    }

    fn needs_cast(&self, usage: Cursor, object: &Type) -> bool {
        let old = self.call.this_type();
        object.class() != old.class() && Retyping { old: &old, new: object, view: &self.call.view }.changes_member(usage)
    }

    fn put_enclosing_object(&mut self, usage: Cursor, class: ClassId) {
        let at = self.call.at;
        let is_in_inner_class = usage.enclosing_class() != Some(self.call.callee.class);
        let mut object = object_of(at, class);
        if is_in_inner_class {
            object.code = code![Type::raw(class), ".this"];
        }
        let is_shadowed = || self.taken.iter().any(|it| *it == *name_of(usage)) && matches!(usage.node(), Node::Name(_));
        match usage.node() {
            Node::This { .. } if class == self.call.callee.class && at.enclosing_class() == Some(class) => {}
            Node::This { .. } => self.put(usage, object, &self.call.this_type()),
            Node::Name(_) | Node::Call { .. } if !is_found_on(usage, at, class) || is_shadowed() || self.needs_cast(usage, &object.ty) => {
                self.put_receiver(usage, object);
            }
            _ => {}
        }
    }

    /// An expression of the body, as it reads at the call.
    pub fn write(&self, node: Cursor) -> Expression {
        let node = node.without_parentheses();
        if let Some((_, replacement)) = self.replacements.iter().find(|it| it.0 == node.site) {
            return replacement.clone();
        }
        Expression::copy_with(node, self.edits.clone()).substituting(&self.call.view)
    }

    /// Whether evaluating an expression of the body does something, with the arguments that now stand in it.
    pub fn acts(&self, value: Cursor) -> bool {
        let holds = |input: &Input| input.uses.iter().any(|usage| value.span().contains(usage.span()));
        let may_find_null = |input: &Input| input.parameter.is_none() && !self.inputs.needs_null_check && input.may_be_unset();
        value.effects().observable().is_some() || may_fail_to_unbox(value, &self.call.signature.result) || self.inputs.all.iter().any(|it| holds(it) && (it.acts() || may_find_null(it)))
    }

    fn obstacle_to_expression(&self) -> Option<String> {
        let name = self.call.name();
        let variable = self.inputs.all.iter().find_map(|input| input.needs_variable.clone());
        let lock = self.call.flags().contains(Flags::SYNCHRONIZED).then(|| format!("`{name}` is synchronized"));
        let null_check = self.inputs.needs_null_check.then(|| format!("the call throws if its object is null, and the body of `{name}` would not"));
        lock.or(null_check).or(variable)
    }

    fn as_expression(&self) -> Option<Expression> {
        match self.call.statements.as_slice() {
            [only] if matches!(only.node(), Node::ExpressionStatement(_)) => only.children().next().map(|it| self.write(it)),
            statements => returns::as_expression(self, statements),
        }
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
                Some(_) if input.uses.is_empty() && input.parameter.is_some() && input.value().can_be_statement() && input.value().ty == input.ty => {
                    statements.push(code![input.value().code, ";"]);
                }
                Some(name) => statements.push(locals::define(at, &self.variable_type(input), name, input.may_be_null(), input.value())),
                None => {}
            }
        }
        if self.inputs.needs_null_check {
            statements.push(code![Type::raw(ClassId("java/util/Objects".into())), ".requireNonNull(", self.held(0).code, ");"]);
        }
        statements
    }

    fn statements(&self, sink: &Sink) -> Vec<Code> {
        let (call, mut statements) = (self.call, self.prologue());
        let body = returns::as_statements(self, sink);
        let body = if body.is_empty() { body } else { body.substituting(call.view.clone()) };
        let monitor = || match call.object {
            Object::None => code![Type::raw(call.callee.class), ".class"],
            Object::Enclosing(class) => object_of(call.at, class).code,
            Object::Value(_) => self.held(0).code,
        };
        statements.push(if call.flags().contains(Flags::SYNCHRONIZED) { code!["synchronized (", monitor(), ") ", body.block()] } else { body });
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
        let span = earlier.iter().map(|it| it.extent().span).reduce(Span::cover);
        let earlier = span.map(|span| Code::copy_span(call.body, span, self.edits.clone()).substituting(call.view.clone()));
        Some((earlier.unwrap_or_default(), returns::as_expression(self, ending)?))
    }
}

/// The `a` of `T a = call;`, if each `return` of the body can assign to it.
fn variable_set_by<'p>(statement: Cursor<'p>, call: &Call) -> Option<Cursor<'p>> {
    let Node::Declaration(declaration) = statement.node() else { return None };
    let [variable] = *declaration.variables.as_slice() else { return None };
    let variable = statement.to(variable);
    let is_plain = matches!(*variable.node(), Node::Variable { dimensions: 0, init, .. } if init == Some(call.at.site.node))
        && declaration.ty.is_some_and(|ty| !matches!(statement.tree.node(ty), Node::InferredType))
        && variable.ty() == call.signature.result;
    // Behind a `try`, javac would count it as assigned twice; and it must not hide a field that the body uses.
    let is_in_the_way = |it: Cursor| matches!(it.node(), Node::Try { .. }) || is_variable_named(it, name_of(variable));
    (is_plain && !call.body.descendants().any(is_in_the_way)).then_some(variable)
}
