//! What the laws about local variables share.

use jmlaw_model::contracts::Nullity;
use jmlaw_syntax::{Declaration, VariableKind};

use super::expression::{Expression, writable_type};
use crate::framework::Value;
use crate::prelude::*;

pub(super) const LOCAL: Key = Key::text("local");

/// The `Variable` that `local` names; among several of that name, the one that `occurrence` picks.
pub(super) fn find_local<'p>(program: &'p Program, step: &Step) -> Result<Cursor<'p>, Rejection> {
    let (holder, name) = (select::holder(program, step)?, select::identifier(step, "local")?);
    let root = select::declaration(program, holder)?;
    let found = locals_named(root, name);
    let (count, holder) = (found.len(), program.show(holder));
    match (step.get("occurrence"), found.as_slice()) {
        (_, []) => {
            let names = locals_in(root).filter_map(Cursor::ident).map(|ident| ident.name.as_str());
            let hint = select::suggestion(&name, names);
            Err(Rejection::bad_key("local", format!("`{holder}` has no local variable `{name}`{hint}")))
        }
        (None, [only]) => Ok(*only),
        (Some(&Value::Position(position)), _) if (1..=count).contains(&position) => Ok(found[position - 1]),
        _ => Err(Rejection::bad_key(
            "local",
            format!("`{holder}` declares `{name}` {count} times: give `occurrence`, from 1 to {count}"),
        )),
    }
}

fn locals_in(root: Cursor) -> impl Iterator<Item = Cursor> {
    let is_local = move |variable: &Cursor| {
        let is_own_parameter = variable.ancestors().nth(2).is_some_and(|it| it.site == root.site);
        matches!(variable.declared(), Some(Symbol::Local(_))) && !is_own_parameter
    };
    root.descendants().filter(is_local)
}

fn locals_named(root: Cursor<'_>, name: Name) -> Vec<Cursor<'_>> {
    let mut found: Vec<Cursor> = locals_in(root).filter(|&it| name_of(it) == name).collect();
    found.sort_by_key(|variable| variable.span().start);
    found
}

/// The step of a law that names the variable, once that is called `name`.
pub(super) fn step_on_local(law: &str, variable: Cursor, name: Name) -> Option<Step> {
    let (program, mut step) = (variable.program, Step::on_code(law, variable)?);
    step.keys.retain(|(key, _)| key != "code" && key != "occurrence");
    let mut others = locals_named(select::declaration(program, select::holder(program, &step).ok()?).ok()?, name);
    others.retain(|other| other.site != variable.site);
    let position = others.partition_point(|other| other.span().start < variable.span().start);
    let step = step.with("local", name.as_str());
    Some(if others.is_empty() { step } else { step.with("occurrence", position + 1) })
}

pub(super) fn name_of(variable: Cursor) -> Name {
    variable.ident().map(|ident| ident.name).unwrap_or_default()
}

/// The `Declaration` of a variable that a statement of its own, or a loop or a `try`, declares.
pub(super) fn plain_declaration(variable: Cursor<'_>) -> Result<(Cursor<'_>, &Declaration), Failure> {
    let declaration = variable.parent().unwrap_or(variable);
    match declaration.node() {
        Node::Declaration(parts) if parts.kind == VariableKind::Local => Ok((declaration, parts)),
        _ => Err(Failure::at(
            variable.name_place(),
            format!("`{}` is bound by a pattern, a parameter list or a quantifier", name_of(variable)),
        )),
    }
}

/// The head of a new variable's declaration at `place`: `T name`. Under JML it says so if it may be null.
pub(super) fn declare(place: Cursor, ty: &Type, name: &str, may_be_null: bool) -> Code {
    let program = place.program;
    let is_marked =
        may_be_null && !ty.is_primitive() && program.uses_jml() && place.default_nullity() == Nullity::NonNull;
    let mark = if is_marked { code![Code::jml_block(code!["nullable"]), " "] } else { Code::default() };
    code![mark, writable_type(program, ty), " ", name]
}

pub(super) fn define(place: Cursor, ty: &Type, name: &str, may_be_null: bool, value: Expression) -> Code {
    code![declare(place, ty, name, may_be_null), " = ", value.code, ";"]
}

/// Whether neither its form nor a contract keeps the expression from being null.
pub(super) fn may_be_null(value: Cursor) -> bool {
    !value.is_never_null() && !value.without_parentheses().symbol().is_some_and(|it| value.program.is_non_null(it))
}
