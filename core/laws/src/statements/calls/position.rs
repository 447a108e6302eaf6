//! Where a call stands, and so what can take its place.

use super::call::Call;
use crate::prelude::*;
use crate::statements::order::Route;
use crate::statements::pieces::is_statement;
use crate::statements::roles::{is_switch_value, is_value, statement_around};

pub(super) enum Position<'p> {
    /// The whole of this expression statement.
    Statement(Cursor<'p>),
    /// The value of this `return`.
    Returned(Cursor<'p>),
    /// The body of a lambda.
    LambdaBody,
    /// A part of its host that can be evaluated before it, once these operands have been.
    Within { host: Cursor<'p>, operands: Vec<Cursor<'p>> },
    /// No statement can be put before it, for this reason.
    Expression(String),
}

impl<'p> Position<'p> {
    pub fn of(call: &Call<'p>) -> Position<'p> {
        let whole = call.at.with_parentheses();
        let Some(host) = host_of(whole) else {
            return Position::Expression("no statement can stand before this call".to_owned());
        };
        match *host.node() {
            _ if host.site == whole.site => Position::LambdaBody,
            Node::ExpressionStatement(value) if value == whole.site.node && !is_switch_value(host) => {
                Position::Statement(host)
            }
            Node::Return(Some(value)) if value == whole.site.node => Position::Returned(host),
            _ => {
                let route = Route::to(whole, &[host]);
                if route.is_conditional || call.signature.result == Type::Void {
                    return Position::Expression("the call is not sure to run once, first in its statement".to_owned());
                }
                let operands = route.overtaken(whole.effects());
                match operands.iter().find(|&&operand| !can_be_saved(operand)) {
                    Some(&it) => Position::Expression(format!("it must run after `{}`", layout::one_line(it))),
                    None => Position::Within { host, operands },
                }
            }
        }
    }
}

/// What statements can be put before: a statement, or what stands behind the arrow of a lambda or a case.
pub(super) fn host_of(call: Cursor) -> Option<Cursor> {
    let is_behind_arrow = |it: &Cursor| {
        matches!(it.node(), Node::ExpressionStatement(_)) && is_switch_value(*it)
            || it.parent().is_some_and(|it| matches!(it.node(), Node::Lambda { .. }))
    };
    let mut around = call.ancestors().take_while(|it| !matches!(it.node(), Node::Class(_)));
    let nearest = around.find(|it| is_statement(*it) || is_behind_arrow(it))?;
    if is_behind_arrow(&nearest) && call.language() == Language::Java { Some(nearest) } else { statement_around(call) }
}

/// The type of a variable that can stand for the operand, and has done its unboxing.
pub(super) fn saved_type(operand: Cursor) -> Type {
    let primitive = operand.program.unboxed(&operand.ty()).filter(|_| operand.is_unboxed());
    primitive.map_or(operand.ty(), Type::Primitive)
}

/// The guard objects where the saved type changes what an operator or a call means.
fn can_be_saved(operand: Cursor) -> bool {
    let ty = saved_type(operand);
    is_value(operand)
        && !matches!(operand.node(), Node::Variable { .. } | Node::ArrayInit(_))
        && ty != Type::Null
        && ty.unknown_part().is_none()
        && operand.program.denotable(&ty).is_some()
}
