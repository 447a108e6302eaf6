//! `T a = e;`  =  `final T a = e;`, where nothing else assigns `a`, and it cannot be seen whether `a` is a constant.

use jmlaw_syntax::{BinaryOp, VariableKind};

use super::{field_group, swap_modifier, unless};
use crate::prelude::*;
use crate::statements::compares_strings;

const CONSTANT_IS_UNSEEN: Proviso<FieldId> = proviso(
    "being-constant-is-unseen",
    "If `final` makes it a constant, nothing reads it early, relies on the read to initialise its class, or needs a constant.",
    being_constant_is_unseen,
);

pub(super) const FINAL: Law<FieldId> = Law {
    name: "make-field-final",
    inverse: "make-field-non-final",
    summary: "Makes a field final that is assigned just once, when its object or class is initialised.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, false),
    provisos: &[CONSTANT_IS_UNSEEN],
    edit: |program, &field| Ok(swap_modifier(program, Symbol::Field(field), None, Some("final"))),
    undo: |program, &field| field_group::undo("make-field-non-final", program, &[field]),
};

pub(super) const NON_FINAL: Law<FieldId> = Law {
    name: "make-field-non-final",
    inverse: "make-field-final",
    summary: "Drops `final` from a field.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, true),
    provisos: &[CONSTANT_IS_UNSEEN],
    edit: |program, &field| Ok(swap_modifier(program, Symbol::Field(field), Some("final"), None)),
    undo: |program, &field| field_group::undo("make-field-final", program, &[field]),
};

fn find(program: &Program, step: &Step, needs_final: bool) -> Result<FieldId, Rejection> {
    let field = select::field(program, step, "field")?;
    let flags = program.field(field).flags;
    let is_always_final = flags.contains(Flags::ENUM_CONSTANT)
        || program.components(field.class).contains(&field)
        || program.class(field.class).is_interface();
    let has_value = select::declaration(program, Symbol::Field(field))?.children().next().is_some();
    let obstacles = [
        (!needs_final && flags.contains(Flags::FINAL), "is already final"),
        (needs_final && !flags.contains(Flags::FINAL), "is not final"),
        (needs_final && is_always_final, "is final by the rules of Java"),
        (flags.contains(Flags::VOLATILE), "is volatile"),
        (
            !needs_final && flags.intersects(Flags::MODEL | Flags::GHOST) && !has_value,
            "is JML's, and has no initialiser",
        ),
    ];
    unless(program, Symbol::Field(field), &obstacles, field)
}

fn being_constant_is_unseen(program: &Program, &field: &FieldId) -> Result<(), Failure> {
    let variable = select::declaration(program, Symbol::Field(field))?;
    if variable.has_constant_value() { constant_is_unseen(variable) } else { Ok(()) }
}

/// For a `Variable` that becomes a constant or stops being one, and for those that are computed from it.
pub(super) fn constant_is_unseen(variable: Cursor) -> Result<(), Failure> {
    let program = variable.program;
    let mut changing: Vec<Symbol> = variable.declared().into_iter().collect();
    let mut next = 0;
    while let Some(&symbol) = changing.get(next) {
        next += 1;
        let name = program.show(symbol);
        let seen =
            |place, how: &str| Failure::at(place, format!("it can be seen whether `{name}` is a constant: {how}"));
        let mut uses = uses(program, symbol)?;
        uses.retain(|usage| usage.language() == Language::Java && usage.enclosing_class().is_some());
        if let Symbol::Field(field) = symbol {
            read_is_unseen(program, field, &uses).map_err(|(place, how)| seen(place, &how))?;
        }
        for expression in uses.into_iter().map(|usage| constant_around(usage, &changing)).collect::<Vec<_>>() {
            let Some(holder) = expression.parent() else { continue };
            if let Some(how) = needs_constant(expression, holder) {
                return Err(seen(expression.place(), how));
            }
            let derived = holder.declared().filter(|_| is_final_variable(holder));
            changing.extend(derived.filter(|derived| !changing.contains(derived)));
        }
    }
    Ok(())
}

/// A constant has its value from the start, and a use of it reads nothing.
fn read_is_unseen(program: &Program, field: FieldId, uses: &[Cursor]) -> Result<(), (Place, String)> {
    let Some(first) = uses.first() else { return Ok(()) };
    let flags = program.field(field).flags;
    if let Some(finding) = program.early_use(field) {
        return Err((
            program.at(finding.site).name_place(),
            format!("before its initialiser runs, this {}", finding.phrase),
        ));
    }
    if flags.contains(Flags::TRANSIENT) && program.is_serialized(field.class) {
        return Err((first.place(), "a transient field has its default value in a deserialized object".to_owned()));
    }
    let is_outside = |usage: &&Cursor| !usage.enclosing_class().is_some_and(|it| program.is_subclass(it, field.class));
    let Some(outside) = uses.iter().find(is_outside).filter(|_| flags.contains(Flags::STATIC)) else { return Ok(()) };
    program.observable_initialisation(field.class).map_or(Ok(()), |reason| {
        Err((outside.place(), format!("reading a constant initialises no class, and {reason}")))
    })
}

/// The largest expression around the use that is constant if the changing variables are.
fn constant_around<'p>(usage: Cursor<'p>, changing: &[Symbol]) -> Cursor<'p> {
    let may_be_constant = |it: Cursor| {
        it.descendants().all(|part| match part.symbol() {
            Some(variable @ (Symbol::Field(_) | Symbol::Local(_))) => {
                changing.contains(&variable) || part.constant().is_some()
            }
            symbol => !matches!(symbol, Some(Symbol::Method(_) | Symbol::ArrayMember)),
        })
    };
    usage
        .ancestors()
        .skip(1)
        .take_while(|&outer| outer.is_foldable_operator() && may_be_constant(outer))
        .last()
        .unwrap_or(usage)
}

fn needs_constant(expression: Cursor, holder: Cursor) -> Option<&'static str> {
    let program = expression.program;
    let is_join = |it: Cursor| matches!(it.node(), Node::Binary { op: BinaryOp::Add, .. }) && it.ty() == Type::string();
    let is_narrowed =
        || expression.expected_type().is_some_and(|to| program.is_assignable(&expression.ty(), &to) == Ok(false));
    match holder.node() {
        Node::Case { labels, .. } if labels.contains(&expression.site.node) => Some("a case label must be one"),
        _ if holder.ancestors().any(|it| matches!(it.node(), Node::Annotation { .. })) => {
            Some("an annotation's value must be one")
        }
        Node::Method(_) => Some("an annotation's default must be one"),
        Node::Cast { .. } => None,
        _ if is_narrowed() => Some("only a constant is narrowed without a cast"),
        _ if expression.descendants().any(is_join)
            && program.unit(holder.site.file).descendants().any(compares_strings) =>
        {
            Some("equal constant strings are one object, and this file compares strings with `==`")
        }
        _ => None,
    }
}

fn is_final_variable(variable: Cursor) -> bool {
    match (variable.node(), variable.declared(), variable.parent().map(Cursor::node)) {
        (Node::Variable { .. }, Some(Symbol::Field(field)), _) => {
            variable.program.field(field).flags.contains(Flags::FINAL)
        }
        (_, _, Some(Node::Declaration(local))) => local.kind == VariableKind::Local && local.modifiers.has("final"),
        _ => false,
    }
}
