//! Names for the variables that a law declares.

use super::pieces::{following_statements, is_statement};
use super::roles::is_value;
use crate::prelude::*;

/// Whether a variable of this name, declared at or before the statement that holds the node, would meet a namesake.
pub(super) fn is_in_use(at: Cursor, name: Name) -> bool {
    let mut around = at.ancestors().take_while(|it| !matches!(it.node(), Node::Class(_)));
    let statement = around.find(|&it| is_statement(it)).unwrap_or(at);
    matches!(at.lookup_variable(name), Ok(Some(Symbol::Local(_))))
        || statement.descendants().any(|it| is_variable_named(it, name))
        || is_spelt_after(statement, name)
}

/// The stem, or the stem with the least number that makes it free.
pub(super) fn numbered(stem: &str, is_taken: impl Fn(Name) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{stem}{number}"));
    std::iter::once(stem.to_owned()).chain(numbered).find(|it| !is_taken(Name::from(it))).unwrap_or_default()
}

/// `cart` for a `Cart`.
pub(super) fn stem_for_type(program: &Program, ty: &Type) -> String {
    let name = program.erasure(ty).class().and_then(|class| lowered(&program.class(class).name));
    name.unwrap_or_else(|| "value".to_owned())
}

/// `total` for `cart.getTotal()` and `cart.total`; otherwise after the value's type.
pub(super) fn stem_for_value(value: Cursor) -> String {
    let value = value.without_parentheses();
    let own = match value.node() {
        Node::Unary { op, operand } if op.assigns() => return stem_for_value(value.to(*operand)),
        Node::Call { name, .. } => property_of(name.name.as_str()),
        Node::Name(name) | Node::Select { name, .. } => Some(name.name.as_str()),
        _ => None,
    };
    own.and_then(lowered).unwrap_or_else(|| stem_for_type(value.program, &value.ty()))
}

/// `empty` for the result of `isEmpty`.
pub(super) fn stem_for_result(method: Name) -> String {
    property_of(&method).and_then(lowered).unwrap_or_else(|| "result".to_owned())
}

fn property_of(method: &str) -> Option<&str> {
    ["get", "is"].iter().find_map(|it| method.strip_prefix(it)).filter(|rest| rest.starts_with(char::is_uppercase))
}

/// `isoChronology` for `ISOChronology`. Nothing where that is no identifier.
fn lowered(name: &str) -> Option<String> {
    let capitals = name.chars().take_while(|letter| !letter.is_lowercase()).count();
    let count = if capitals > 1 && capitals < name.chars().count() { capitals - 1 } else { capitals };
    let head = name.chars().take(count).flat_map(char::to_lowercase);
    Some(head.chain(name.chars().skip(count)).collect::<String>()).filter(|it| jmlaw_syntax::is_identifier(it))
}

/// The step that computes the value in a new variable.
pub(crate) fn naming_step(value: Cursor) -> Option<Step> {
    let name = numbered(&stem_for_value(value), |name| is_in_use(value, name));
    Some(Step::on_code("introduce-local", value).filter(|_| is_value(value))?.with("local", name))
}

/// Whether a variable declared at the statement would have the name in its scope, as a use or a declaration.
pub(super) fn is_spelt_after(statement: Cursor, name: Name) -> bool {
    let case = statement.parent().filter(|it| matches!(it.node(), Node::Case { is_arrow: false, .. }));
    let later_cases = case.into_iter().flat_map(|case| {
        case.parent().into_iter().flat_map(Cursor::children).filter(move |it| it.span().start > case.span().start)
    });
    let mut later = following_statements(statement).into_iter().chain(later_cases).flat_map(Cursor::descendants);
    later.any(|node| is_variable_named(node, name))
}

pub(super) fn is_variable_named(node: Cursor, name: Name) -> bool {
    matches!(node.node(), Node::Name(_) | Node::Variable { .. } | Node::Class(_))
        && node.ident().is_some_and(|it| it.name == name)
}
