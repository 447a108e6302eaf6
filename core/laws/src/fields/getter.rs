//! `x.a`  =  `x.getA()`, where `T getA() { return a; }`

use jmlaw_prover::{Decider, Prover};

use super::accessor::{Accessor, NOT_OVERRIDDEN, OUTSIDE, is_not_overridden};
use super::facts;
use crate::prelude::*;

const KEYS: &[Key] = &[CLASS, FIELD, Key::text("getter"), OUTSIDE];

pub(super) const THROUGH: Law<Accessor> = Law {
    name: "read-through-getter",
    inverse: "read-directly",
    summary: "Turns every read of a field in code into a call of its getter.",
    keys: KEYS,
    find: |program, step| Accessor::find(program, step, "getter"),
    provisos: &[
        RETURNS_FIELD,
        NOT_OVERRIDDEN,
        proviso(
            "no-constant-is-needed",
            "No read of a constant is part of a constant, or spares a class its initialisation.",
            needs_no_constant,
        ),
        proved(
            "calls-are-allowed",
            "The getter's precondition and its class's invariants hold at each new call.",
            calls_are_allowed,
        )
        .assumable(),
    ],
    edit: call_getter,
    undo: |program, getter| getter.step("read-directly", program),
};

pub(super) const DIRECTLY: Law<Accessor> = Law {
    name: "read-directly",
    inverse: "read-through-getter",
    summary: "Turns every call of a getter in code into a read of its field.",
    keys: KEYS,
    find: |program, step| Accessor::find(program, step, "getter"),
    provisos: &[
        RETURNS_FIELD,
        NOT_OVERRIDDEN,
        proviso(
            "no-constant-arises",
            "No call that would become a constant makes a constant string, or initialises a class.",
            makes_no_constant,
        ),
    ],
    edit: read_field,
    undo: |program, getter| Step::restoring_calls(getter.step("read-through-getter", program)),
};

const RETURNS_FIELD: Proviso<Accessor> =
    proviso("getter-returns-the-field", "The getter does nothing but return the field.", returns_field);

/// The methods whose call can stand for a read of the field anywhere. Under JML a call would owe the invariants.
pub(crate) fn plain_getters(program: &Program, field: FieldId) -> Vec<MethodId> {
    let is_derived = |method: MethodId| {
        let info = program.method(method);
        info.site.is_none()
            && info.name == program.field(field).name
            && program.components(field.class).contains(&field)
    };
    let is_written = |getter: Accessor| {
        !program.uses_jml() && returns_field(program, &getter).is_ok() && is_not_overridden(program, &getter).is_ok()
    };
    program
        .methods(field.class)
        .into_iter()
        .filter(|&it| is_derived(it) || is_written(Accessor::getter(field, it)))
        .collect()
}

fn returns_field(program: &Program, getter: &Accessor) -> Result<(), Failure> {
    let signature = program.signature(getter.method);
    let returns_it = getter.statement(program).is_some_and(|statement| match *statement.node() {
        Node::Return(Some(value)) => facts::is_own_field(statement.to(value).without_parentheses(), getter.field),
        _ => false,
    });
    let fits = returns_it && signature.parameters.is_empty() && signature.result == *program.field_type(getter.field);
    if fits { Ok(()) } else { Err(getter.misfit(program, "return")) }
}

/// `a += 1` and `a++` are left to the setter's law.
fn reads<'p>(program: &'p Program, getter: &Accessor) -> Result<Vec<Cursor<'p>>, Failure> {
    let mut uses = getter.uses_in_code(program, Symbol::Field(getter.field))?;
    uses.retain(|usage| !usage.is_written());
    Ok(uses)
}

/// A call whose result is dropped has no read that could stand for it.
fn calls<'p>(program: &'p Program, getter: &Accessor) -> Result<Vec<Cursor<'p>>, Failure> {
    let mut uses = getter.uses_in_code(program, Symbol::Method(getter.method))?;
    uses.retain(|&usage| matches!(usage.node(), Node::Call { .. }) && !crate::statements::value_is_dropped(usage));
    Ok(uses)
}

/// Why it matters whether the node, a read or a call, is a constant. What would not compile is left to the guard.
fn constant_matters(node: Cursor, field: FieldId) -> Option<String> {
    if facts::is_part_of_constant(node) {
        return Some("it is part of another here".to_owned());
    }
    let wakes_class = facts::is_static(node.program, field) && !facts::is_awake(node, field.class);
    let effect = node.program.observable_initialisation(field.class).filter(|_| wakes_class)?;
    Some(format!("only a call initialises its class: {effect}"))
}

fn keeps_constants(program: &Program, field: FieldId, nodes: Vec<Cursor>) -> Result<(), Failure> {
    let mut nodes = nodes.into_iter().filter(|_| program.is_constant_field(field));
    let Some((node, why)) = nodes.find_map(|node| Some((node, constant_matters(node, field)?))) else { return Ok(()) };
    Err(Failure::at(node.name_place(), format!("`{}` is a constant, and {why}", program.show(Symbol::Field(field)))))
}

fn needs_no_constant(program: &Program, getter: &Accessor) -> Result<(), Failure> {
    keeps_constants(program, getter.field, reads(program, getter)?)
}

fn makes_no_constant(program: &Program, getter: &Accessor) -> Result<(), Failure> {
    keeps_constants(program, getter.field, calls(program, getter)?)
}

fn calls_are_allowed(program: &Program, getter: &Accessor) -> Result<&'static str, Failure> {
    let mut decider = Decider::BuiltIn.name();
    let promises_more =
        program.is_non_null(Symbol::Method(getter.method)) && !program.is_non_null(Symbol::Field(getter.field));
    for read in reads(program, getter)?.into_iter().filter(|_| program.uses_jml()) {
        let before = || Prover::before(read);
        getter.invariants_hold(read, before())?;
        if promises_more {
            getter.prove_at(read, before(), "the result is not null", |prover, _| prover.is_non_null(read))?;
        }
        decider = getter.prove_at(read, before(), "the precondition holds", |prover, receiver| {
            prover.call_is_allowed(getter.method, receiver, &[])
        })?;
    }
    Ok(decider)
}

fn call_getter(program: &Program, getter: &Accessor) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for read in reads(program, getter)? {
        edits.replace(read.name_place(), code![getter.name_at(read), "()"]);
    }
    Ok(edits)
}

fn read_field(program: &Program, getter: &Accessor) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for call in calls(program, getter)? {
        edits.replace(
            call.place_of(Span::new(call.name_place().span.start, call.span().end)),
            facts::name_at(call, getter.field),
        );
    }
    Ok(edits)
}
