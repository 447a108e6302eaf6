//! `class B { }  class C extends B implements I { }`  =  `class B implements I { }  class C extends B { }`

use super::interface_use::{INTERFACE, PROVISOS, step_on, withdraw};
use super::reparenting::Reparenting;
use super::{files, supertypes};
use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Reparenting> = Law {
    name: "move-interface-to-superclass",
    inverse: "move-interface-to-subclass",
    summary: "Moves an `implements` entry to the direct superclass.",
    keys: &[CLASS, INTERFACE],
    find: find_up,
    provisos: PROVISOS,
    edit: |_, change| Ok(change.edits.clone()),
    undo: |_, change| change.undo.clone(),
};

pub(super) const DOWN: Law<Reparenting> = Law {
    name: "move-interface-to-subclass",
    inverse: "move-interface-to-superclass",
    summary: "Moves an `implements` entry to one direct subclass.",
    keys: &[CLASS, INTERFACE, TO],
    find: find_down,
    ..UP
};

fn find_up(program: &Program, step: &Step) -> Result<Reparenting, Rejection> {
    let class = select::class(program, step, "class")?;
    let superclass = select::source_superclass(program, class)?;
    let (interface, ty) = supertypes::listed_interface(program, step, class)?;
    let node = select::class_node(program, class)?;
    for entry in node.children().filter(|entry| entry.span().end <= body_start(node) && entry.ty() == ty) {
        hierarchy::type_variables_can_rise(entry, class, superclass)?;
    }
    let ty = ty.substitute(&hierarchy::substitution_up(program, class, superclass));
    let undo =
        step_on("move-interface-to-subclass", program, superclass, &ty).with("to", select::spelling(program, class));
    hand_over(program, (class, superclass), (interface, ty), undo)
}

fn body_start(class: Cursor) -> u32 {
    if let Node::Class(header) = class.node() { header.body.start } else { 0 }
}

fn find_down(program: &Program, step: &Step) -> Result<Reparenting, Rejection> {
    let class = select::class(program, step, "class")?;
    let subclass = select::direct_subclass(program, step, "to", class)?;
    let (interface, ty) = supertypes::listed_interface(program, step, class)?;
    let ty = ty.substitute(&hierarchy::substitution_down(program, class, subclass));
    let undo = step_on("move-interface-to-superclass", program, subclass, &ty);
    hand_over(program, (class, subclass), (interface, ty), undo)
}

fn hand_over(
    program: &Program,
    (from, to): (ClassId, ClassId),
    (interface, ty): (ClassId, Type),
    undo: Step,
) -> Result<Reparenting, Rejection> {
    let mut gained = supertypes::direct_supertypes(program, to);
    if gained.contains(&interface) {
        let why =
            format!("`{}` lists `{}` too", program.show(Symbol::Class(to)), program.show(Symbol::Class(interface)));
        return Err(Failure::about(program, Symbol::Class(to), why)
            .prepare_with(step_on("eliminate-interface-use", program, to, &ty))
            .into());
    }
    gained.push(interface);
    let mut edits = Edits::default();
    let left = withdraw(program, from, interface, &mut edits);
    for node in files::declarations(program, to) {
        supertypes::add_interfaces(node, vec![ty.clone()], &mut edits);
    }
    let top = if program.is_subclass(from, to) { to } else { from };
    Ok(Reparenting::new(program, edits, top, &[left, (to, gained)], vec![undo])?)
}
