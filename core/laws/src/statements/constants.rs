//! Whether an expression is a constant can be seen: equal constant strings are one object, and reading a constant field
//! initialises no class.

use jmlaw_syntax::{BinaryOp, Literal};

use super::identity::is_equality;
use super::pieces::{EditOne, Picked, counterpart, trial};
use crate::prelude::*;

pub(super) const CONSTANTS_STAY: &str =
    "No final field, and no string that is compared by identity, becomes a constant or stops being one.";

impl<Rest> Picked<Rest> {
    pub(super) fn keeps_constants(&self, program: &Program, edit_one: EditOne<Rest>) -> Result<(), Failure> {
        self.each(program).try_for_each(|code| constants_stay(code, || self.edit(program, edit_one)))
    }
}

/// `edits` are only asked for where they could matter; that they cannot be made is left to another proviso.
pub(super) fn constants_stay(at: Cursor, edits: impl FnOnce() -> Result<Edits, Failure>) -> Result<(), Failure> {
    let program = at.program;
    let is_member = |node: &Cursor| matches!(node.declared(), Some(Symbol::Field(_) | Symbol::Method(_)));
    let Some(member) = at.ancestors().find(|node| is_member(node) || matches!(node.node(), Node::Initializer { .. }))
    else {
        return Ok(());
    };
    let final_field = match member.declared() {
        Some(Symbol::Field(field)) => program.field(field).flags.contains(Flags::FINAL),
        _ => false,
    };
    // In the rest of the file, only what shows without resolving it.
    let is_string = |it: Cursor| matches!(it.node(), Node::Literal(Literal::String(_)));
    let elsewhere =
        || program.unit(at.site.file).descendants().find(|&it| is_equality(it) && it.children().any(is_string));
    let comparison = member.descendants().find(|&node| compares_strings(node)).or_else(elsewhere);
    if !final_field && comparison.is_none() {
        return Ok(());
    }
    let Ok(after) = edits().and_then(|edits| trial(program, &edits)) else { return Ok(()) };
    let Some(edited) = counterpart(&after, member) else { return Ok(()) };
    let is_constant =
        |it: Cursor| matches!(it.declared(), Some(Symbol::Field(field)) if it.program.is_constant_field(field));
    if is_constant(member) != is_constant(edited) {
        let name = member.ident().map(|ident| ident.name).unwrap_or_default();
        let change = if is_constant(edited) { "become" } else { "no longer be" };
        return Err(Failure::at(
            member.name_place(),
            format!("`{name}` would {change} a constant, whose uses javac replaces by its value"),
        ));
    }
    match comparison.filter(|_| constant_joins(member) != constant_joins(edited)) {
        Some(comparison) => Err(Failure::at(
            comparison.place(),
            "this compares strings by identity, and the step would change which of them are constants",
        )),
        None => Ok(()),
    }
}

pub(crate) fn compares_strings(node: Cursor) -> bool {
    let may_be_string = |operand: Cursor| {
        let ty = node.program.erasure(&operand.ty());
        ty != Type::Null && node.program.is_subtype(&Type::string(), &ty) == Ok(true)
    };
    is_equality(node) && node.children().all(may_be_string)
}

fn constant_joins(member: Cursor) -> usize {
    let is_join =
        |node: &Cursor| matches!(node.node(), Node::Binary { op: BinaryOp::Add, .. }) && node.ty() == Type::string();
    member.descendants().filter(is_join).filter(|join| join.constant().is_some()).count()
}
