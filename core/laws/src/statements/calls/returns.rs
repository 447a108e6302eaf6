//! Writes a body where its `return` statements cannot stand as they are.

use super::call::Call;
use super::translation::Translation;
use crate::prelude::*;
use crate::statements::branches::if_statement;
use crate::statements::expression::{Expression, negation};
use crate::statements::locals;
use crate::statements::pieces::{copy_with_comments, statements_of};

/// What becomes of a returned value.
pub(super) enum Sink {
    /// The caller returns it too.
    Return,
    /// With the name of a variable for a value that must be computed, and cannot stand as a statement.
    Discard(String),
    Variable(String),
}

/// The body as one expression: that of its only `return`, or a `?:` for each `if` that chooses among several.
pub(super) fn as_expression(translation: &Translation, statements: &[Cursor]) -> Option<Expression> {
    let (first, rest) = statements.split_first()?;
    let (condition, then, otherwise) = match *first.node() {
        Node::Return(value) => return Some(translation.write(first.to(value?))),
        Node::If { condition, then, otherwise: Some(otherwise) } if rest.is_empty() => {
            (condition, then, statements_of(first.to(otherwise)))
        }
        Node::If { condition, then, otherwise: None } => (condition, then, rest.to_vec()),
        _ => return None,
    };
    let (program, result) = (first.program, &translation.call.signature.result);
    let branch = |statements: &[Cursor]| {
        let value = as_expression(translation, statements)?;
        let is_plain = value.ty == *result
            || (program.unboxed(&value.ty).is_none() && !result.is_primitive() && !value.is_function());
        Some(if is_plain { value } else { value.converted(program, result) })
    };
    let (then, mut otherwise) = (branch(&statements_of(first.to(then)))?, branch(&otherwise)?);
    let ty = if then.ty == otherwise.ty || otherwise.ty == Type::Null { then.ty.clone() } else { result.clone() };
    if then.ty != ty && otherwise.ty != ty {
        otherwise = otherwise.converted(program, result);
    }
    let condition = translation.write(first.to(condition)).operand(Precedence::Equivalence);
    let code = code![
        condition,
        " ? ",
        then.operand(Precedence::Equivalence),
        " : ",
        otherwise.operand(Precedence::Conditional)
    ];
    Some(Expression::new(code, Precedence::Conditional, ty))
}

pub(super) fn as_statements(translation: &Translation, sink: &Sink) -> Code {
    let call = translation.call;
    let mut writer = Writer { translation, sink, edits: translation.edits.clone() };
    if matches!(sink, Sink::Return) {
        call.returns_in(call.body).for_each(|it| writer.keep_return(it));
    } else if returns_only_at_ends(call, &call.statements) {
        return writer.write_to_end(&call.statements);
    } else {
        let label = translation.free_label(&call.at.program.method(call.callee).name);
        for statement in call.returns_in(call.body) {
            let is_last = call.statements.last().is_some_and(|last| last.site == statement.site);
            writer.replace_return(
                statement,
                if is_last { Code::default() } else { code!["break ", label.as_str(), ";"] },
            );
        }
        return code![label.as_str(), ": ", Code::copy_statements(call.body, writer.edits).block()];
    }
    Code::copy_statements(call.body, writer.edits)
}

/// Whether, once the rest has moved into an `else` behind each early exit, nothing runs behind a `return`.
fn returns_only_at_ends<'p>(call: &Call<'p>, statements: &[Cursor<'p>]) -> bool {
    let Some(position) = statements.iter().position(|&it| call.returns_in(it).next().is_some()) else { return true };
    let (first, rest) = (statements[position], &statements[position + 1..]);
    let at_ends = |part: Cursor<'p>| returns_only_at_ends(call, &statements_of(part));
    match *first.node() {
        Node::If { then, otherwise: None, .. } if !rest.is_empty() => {
            !first.to(then).can_complete_normally() && at_ends(first.to(then)) && returns_only_at_ends(call, rest)
        }
        Node::Return(_) => true,
        _ => rest.is_empty() && ending_parts(first).is_some_and(|parts| parts.into_iter().all(at_ends)),
    }
}

/// The parts of a statement that it ends with, if every `return` in it lies in one.
fn ending_parts(statement: Cursor) -> Option<Vec<Cursor>> {
    let parts = match statement.node() {
        Node::Block(_) => vec![statement.site.node],
        Node::If { then, otherwise, .. } => [*then].into_iter().chain(*otherwise).collect(),
        Node::Synchronized { body, .. } => vec![*body],
        Node::Try { body, catches, finally, .. } => {
            let returns = |block: Cursor| block.descendants().any(|it| matches!(it.node(), Node::Return(_)));
            if finally.is_some_and(|it| returns(statement.to(it))) {
                return None;
            }
            let handlers = catches.iter().filter_map(|&it| statement.to(it).children().last());
            handlers.map(|it| it.site.node).chain([*body]).collect()
        }
        _ => return None,
    };
    Some(parts.into_iter().map(|part| statement.to(part)).collect())
}

struct Writer<'w, 'p> {
    translation: &'w Translation<'w, 'p>,
    sink: &'w Sink,
    edits: Edits,
}

impl<'p> Writer<'_, 'p> {
    fn write_to_end(mut self, statements: &[Cursor<'p>]) -> Code {
        let call = self.translation.call;
        self.end_with(statements);
        match statements {
            [kept @ .., last]
                if call.returns_in(call.body).map(|it| it.site).eq([last.site]) && self.ending(*last).is_empty() =>
            {
                copy_with_comments(kept, self.edits)
            }
            _ => Code::copy_statements(call.body, self.edits),
        }
    }

    /// Rewrites statements behind which the body ends.
    fn end_with(&mut self, statements: &[Cursor<'p>]) {
        let call = self.translation.call;
        let Some(position) = statements.iter().position(|&it| call.returns_in(it).next().is_some()) else { return };
        let (first, rest) = (statements[position], &statements[position + 1..]);
        match *first.node() {
            Node::If { condition, then, .. } if !rest.is_empty() => {
                self.turn_exit_into_else(first, first.to(condition), first.to(then), rest)
            }
            Node::Return(_) => self.replace_return(first, Code::default()),
            _ => ending_parts(first).into_iter().flatten().for_each(|part| self.end_with(&statements_of(part))),
        }
    }

    fn turn_exit_into_else(&mut self, exit: Cursor<'p>, condition: Cursor<'p>, then: Cursor<'p>, rest: &[Cursor<'p>]) {
        let translation = self.translation;
        let whole = exit.place_of(exit.span().cover(rest[rest.len() - 1].extent().span));
        let written = |statements: &[Cursor<'p>]| {
            let mut inner = Writer { translation, sink: self.sink, edits: translation.edits.clone() };
            inner.end_with(statements);
            match statements {
                [only] if matches!(only.node(), Node::Return(_)) => inner.ending(*only),
                _ => copy_with_comments(statements, inner.edits),
            }
        };
        let (taken, skipped) = (written(&statements_of(then)), written(rest));
        let is_chain = matches!(rest[0].node(), Node::If { .. })
            && rest[0].extent() == rest[0].place()
            && (rest.len() == 1 || translation.call.returns_in(rest[0]).next().is_some());
        let test = match (taken.is_empty(), skipped.is_empty()) {
            (true, _) => if_statement(negation(condition, &|part| translation.write(part)), skipped, None),
            (false, true) => if_statement(translation.write(condition).code, taken, None),
            (false, false) => {
                let otherwise = if is_chain { skipped } else { skipped.block() };
                if_statement(translation.write(condition).code, taken, Some(otherwise))
            }
        };
        self.edits.take_within(whole);
        self.edits.replace(whole, test);
    }

    fn replace_return(&mut self, statement: Cursor<'p>, jump: Code) {
        self.edits.take_within(statement.place());
        self.edits.replace_statement(statement, vec![self.ending(statement), jump]);
    }

    /// The statement that does with the value of a `return` what the caller did.
    fn ending(&self, statement: Cursor<'p>) -> Code {
        let (translation, Some(value)) = (self.translation, statement.children().next()) else {
            return Code::default();
        };
        let (call, written) = (translation.call, translation.write(value));
        match self.sink {
            Sink::Variable(name) => code![name.as_str(), " = ", written.code, ";"],
            Sink::Return => code!["return ", written.code, ";"],
            _ if !translation.acts(value) => Code::default(),
            _ if written.can_be_statement(&call.signature.result) => code![written.code, ";"],
            Sink::Discard(name) => {
                let definition = locals::define(call.at, &call.signature.result, name, true, written);
                // The cases of a switch share one scope.
                let is_in_case = matches!(statement.parent().map(Cursor::node), Some(Node::Case { .. }));
                if is_in_case { definition.block() } else { definition }
            }
        }
    }

    fn keep_return(&mut self, statement: Cursor<'p>) {
        let (call, Some(value)) = (self.translation.call, statement.children().next()) else { return };
        let written = self.translation.write(value).fitted(call.at, &call.signature.result, &Vec::new());
        self.edits.take_within(value.place());
        self.edits.replace(value.place(), written.code);
    }
}
