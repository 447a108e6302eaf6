//! `m(S x, T y)  ... m(a, b)`  =  `m(T y, S x)  ... m(b, a)`, where `a` and `b` commute.

use super::PARAMETER;
use super::family::SIGNATURE_IS_FREE;
use super::parameter_lists::{ARE_WRITTEN, Parameter};
use crate::prelude::*;

pub(super) const LAW: Law<Move> = Law {
    name: "move-parameter",
    inverse: "move-parameter",
    summary: "Gives a parameter another position, in the whole override family and in every call.",
    keys: &[CLASS, METHOD, PARAMETER, Key::required("position", Shape::Position)],
    find,
    provisos: &[
        proviso("lists-are-written", ARE_WRITTEN, |program, it| it.parameter.lists_are_written(program)),
        proviso("signature-is-free", SIGNATURE_IS_FREE, |program, it| {
            it.parameter.signature_is_free(program, |types| it.reorder(types))
        }),
        proviso(
            "arguments-commute",
            "In every call, the argument commutes with those that it passes.",
            arguments_commute,
        ),
    ],
    edit,
    undo,
};

pub(super) struct Move {
    parameter: Parameter,
    /// From 0.
    to: usize,
}

impl Move {
    fn reorder<T>(&self, items: &mut Vec<T>) {
        if items.len() > self.to.max(self.parameter.position) {
            let item = items.remove(self.parameter.position);
            items.insert(self.to, item);
        }
    }
}

fn find(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let parameter = Parameter::find(program, step)?;
    let (from, count) = (parameter.position, parameter.types(program).len());
    let to = select::position(step, "position").filter(|it| (1..=count).contains(it));
    let to = to.ok_or_else(|| Rejection::bad_key("position", format!("the position must be from 1 to {count}")))? - 1;
    if to == from {
        return Err(Rejection::bad_key("position", "the parameter already stands there"));
    }
    let obstacles = [(parameter.is_variadic(program, to.max(from)), "has varargs, which must stay last")];
    super::unless(program, Symbol::Method(parameter.family.method), &obstacles, Move { parameter, to })
}

fn arguments_commute(program: &Program, Move { parameter, to }: &Move) -> Result<(), Failure> {
    let from = parameter.position;
    for call in parameter.calls(program)?.into_iter().filter(|call| call.owner.language() == Language::Java) {
        let Some(passed) = call.items.get(from.min(*to)..=from.max(*to)) else { continue };
        let moved = call.items[from];
        for &other in passed.iter().filter(|other| other.site != moved.site) {
            if let Some((own, theirs)) = moved.effects_as_operand().conflict(&other.effects_as_operand()) {
                let [first, second] = [moved, other].map(layout::one_line);
                let why = format!(
                    "`{first}` {}, and would change places with `{second}`, which {}",
                    own.phrase, theirs.phrase
                );
                return Err(Failure::at(moved.place(), why));
            }
        }
    }
    Ok(())
}

fn edit(program: &Program, step: &Move) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for list in step.parameter.lists(program)? {
        let mut order: Vec<usize> = (0..list.items.len()).collect();
        step.reorder(&mut order);
        let moves = order.into_iter().enumerate().filter(|(to, from)| to != from);
        let copy = |(to, from): (usize, usize)| {
            let source = list.extent(from)?;
            Some((list.extent(to)?, Code::copy_span(list.items[from], source.span, edits.take_within(source))))
        };
        for (place, copy) in moves.filter_map(copy).collect::<Vec<_>>() {
            edits.replace(place, copy);
        }
    }
    Ok(edits)
}

fn undo(program: &Program, step: &Move) -> Vec<Step> {
    let back = step.parameter.step_after("move-parameter", program, |types| step.reorder(types));
    vec![back.with("parameter", step.parameter.name(program)).with("position", step.parameter.position + 1)]
}
