//! `m(C x) { ... x ... }`  =  `/*@ requires x instanceof C; @*/ m(B x) { ... (C) x ... }`

use jmlaw_syntax::ClauseKind;

use super::PARAMETER;
use super::family::SIGNATURE_IS_FREE;
use super::parameter_lists::{ARE_WRITTEN, Parameter};
use super::typed_slot::{TypedSlot, VALUES_FIT};
use crate::prelude::*;

pub(super) const LAW: Law<Change> = Law {
    name: "change-parameter-type",
    inverse: "change-parameter-type",
    summary: "Widens or narrows a parameter's type in the whole override family. Casts and a `requires` clause keep the old one.",
    keys: &[CLASS, METHOD, PARAMETER, TO],
    find,
    provisos: &[
        proviso("lists-are-written", ARE_WRITTEN, |program, it| it.parameter.lists_are_written(program)),
        proviso("signature-is-free", SIGNATURE_IS_FREE, |program, it| {
            it.parameter.signature_is_free(program, |types| it.retype(types))
        }),
        proviso("values-fit", VALUES_FIT, |program, it| it.slot.values_fit(program)),
    ],
    edit,
    undo,
};

pub(super) struct Change {
    parameter: Parameter,
    slot: TypedSlot,
}

impl Change {
    fn retype(&self, types: &mut [Type]) {
        types.get_mut(self.parameter.position).into_iter().for_each(|ty| *ty = self.slot.new.clone());
    }
}

fn find(program: &Program, step: &Step) -> Result<Change, Rejection> {
    let parameter = Parameter::find(program, step)?;
    let (method, position) = (parameter.family.method, parameter.position);
    let old = parameter.types(program)[position].clone();
    let lists = parameter.lists(program)?;
    let differs = |&member: &MethodId| {
        program.method(member).site.is_some() && program.signature(member).parameters.get(position) != Some(&old)
    };
    let obstacles = [
        (parameter.is_variadic(program, position), "takes the parameter as varargs"),
        (parameter.family.members.iter().any(differs), "has an override family in which the parameter's type varies"),
        (lists.iter().any(|list| matches!(list.owner.node(), Node::Lambda { .. })), "is implemented by a lambda"),
    ];
    super::unless(program, Symbol::Method(method), &obstacles, ())?;
    let own =
        parameter.variable(program, method).map_or_else(|| select::declaration(program, Symbol::Method(method)), Ok)?;
    let mut slot = TypedSlot::new(step, Symbol::Local(own.site), old, own)?;
    for variable in parameter.family.members.iter().filter_map(|&member| parameter.variable(program, member)) {
        slot.add_variable(program, Symbol::Local(variable.site))?;
    }
    slot.values
        .extend(lists.iter().filter(|list| list.is_call()).filter_map(|call| Some(call.items.get(position)?.site)));
    Ok(Change { parameter, slot })
}

fn edit(program: &Program, Change { parameter, slot }: &Change) -> Result<Edits, Failure> {
    let mut edits = slot.cast_reads(program);
    for list in parameter.lists(program)? {
        match (list.owner.node(), list.items.get(parameter.position)) {
            (Node::MemberLink { .. }, Some(ty)) => edits.replace(ty.place(), program.erasure(&slot.new)),
            _ => list
                .owner
                .parameter_variables()
                .nth(parameter.position)
                .into_iter()
                .for_each(|it| slot.rewrite(it, &mut edits)),
        }
    }
    for &member in parameter.family.members.iter().filter(|_| program.uses_jml()) {
        let Some(variable) = parameter.variable(program, member).map(|it| Symbol::Local(it.site)) else { continue };
        let Some(method) = program.specifying_declaration(Symbol::Method(member)) else { continue };
        match slot.is_widening(program) {
            true => require_old_type(&mut edits, method, member, variable, slot),
            false => drop_type_tests(&mut edits, program, member, variable, slot),
        }
    }
    Ok(edits)
}

/// Every case begins by asking for what the type used to say. An override without a specification inherits that.
fn require_old_type(edits: &mut Edits, method: Cursor, member: MethodId, variable: Symbol, slot: &TypedSlot) {
    let program = method.program;
    let (name, old) = (program.name(variable), program.erasure(&slot.old.boxed()));
    let test = match (&slot.old, slot.new.is_primitive()) {
        (Type::Primitive(primitive), true) => code![format!("{name} == ({}) {name}", primitive.keyword())],
        _ if old == program.erasure(&slot.new) => return,
        _ if slot.old.is_primitive() || program.is_non_null(variable) => code![format!("{name} instanceof "), old],
        _ => code![format!("{name} == null || {name} instanceof "), old],
    };
    let clause = code!["requires ", test, ";"];
    let cases = program.written_cases(member);
    if cases.is_empty() && program.overridden(member).is_empty() {
        edits.insert_above(method, Code::jml(clause.clone()));
    }
    for case in cases {
        match case.children().next() {
            Some(first) => edits.prefix(first, code![clause.clone(), "\n"]),
            None => edits.suffix(case, code![" ", clause.clone()]),
        }
    }
}

/// Removes the `requires` clauses that the new type makes true, unless a case would be left empty that must stay.
fn drop_type_tests(edits: &mut Edits, program: &Program, member: MethodId, variable: Symbol, slot: &TypedSlot) {
    let name = program.name(variable);
    let is_test = |clause: &Cursor| {
        let Some(predicate) = clause.predicate().filter(|_| clause.clause_kind() == Some(ClauseKind::Requires)) else {
            return false;
        };
        let is_subject = |it: Cursor| it.symbol() == Some(variable);
        let is_type_test = |it: Cursor| {
            matches!(it.node(), Node::InstanceOf { operand, test }
            if is_subject(it.to(*operand)) && it.to(*test).ty() == program.erasure(&slot.new.boxed()))
        };
        let text = layout::one_line(predicate);
        is_type_test(predicate) && (slot.new.is_primitive() || program.is_non_null(variable))
            || text == format!("{name} == ({}) {name}", program.show_type(&slot.new))
            || matches!(predicate.node(), Node::Binary { right, left, op: jmlaw_syntax::BinaryOp::Or }
                if layout::one_line(predicate.to(*left)) == format!("{name} == null")
                    && is_type_test(predicate.to(*right)))
    };
    let cases = program.written_cases(member);
    for case in &cases {
        let is_default =
            cases.len() == 1 && matches!(case.node(), Node::SpecCase(it) if it.also.is_none() && it.behavior.is_none());
        if let Some(test) = case.children().find(is_test).filter(|_| is_default || case.children().count() > 1) {
            edits.take_within(test.extent());
            edits.remove(test.extent());
        }
    }
}

fn undo(program: &Program, change: &Change) -> Vec<Step> {
    let step = change.parameter.step_after("change-parameter-type", program, |types| change.retype(types));
    vec![
        step.with("parameter", change.parameter.name(program)).with("to", select::type_text(program, &change.slot.old)),
    ]
}
