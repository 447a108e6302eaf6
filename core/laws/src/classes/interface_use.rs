//! `class C { }`  =  `class C implements I { }`, where nothing asks whether a `C` is an `I`

use super::reparenting::{NO_INITIALISATION, NO_TYPE_TEST, Reparenting, SAME_CONTRACTS};
use super::{files, introspection, supertypes};
use crate::prelude::*;

pub(super) const INTERFACE: Key = Key::text("interface");
pub(super) const PROVISOS: &[Proviso<Reparenting>] = &[NO_TYPE_TEST, NOT_ASKED_FOR, NO_INITIALISATION, SAME_CONTRACTS];

const NOT_ASKED_FOR: Proviso<Reparenting> = proviso(
    "interfaces-are-not-asked-for",
    "No `getInterfaces()` or `getGenericInterfaces()` is called on a class whose list changes.",
    |program, change: &Reparenting| {
        change.edited.iter().try_for_each(|&class| introspection::interfaces_are_not_asked_for(program, class))
    },
)
.assumable();

pub(super) const INTRODUCE: Law<Reparenting> = Law {
    name: "introduce-interface-use",
    inverse: "eliminate-interface-use",
    summary: "Adds an interface to those that a type implements or extends.",
    keys: &[CLASS, INTERFACE],
    find: find_new,
    provisos: PROVISOS,
    edit: |_, change| Ok(change.edits.clone()),
    undo: |_, change| change.undo.clone(),
};

pub(super) const ELIMINATE: Law<Reparenting> = Law {
    name: "eliminate-interface-use",
    inverse: "introduce-interface-use",
    summary: "Takes an interface from those that a type implements or extends.",
    find: find_listed,
    ..INTRODUCE
};

fn find_new(program: &Program, step: &Step) -> Result<Reparenting, Rejection> {
    let class = select::class(program, step, "class")?;
    let (node, name) = (select::class_node(program, class)?, program.show(Symbol::Class(class)));
    let ty = select::ty(step, "interface", node)?;
    let Some(interface) = ty.class().filter(|&it| program.class(it).kind == ClassKind::Interface) else {
        return Err(Rejection::bad_key("interface", format!("`{}` is no interface", program.show_type(&ty))));
    };
    let mut direct = supertypes::direct_supertypes(program, class);
    if direct.contains(&interface) {
        return Err(Rejection::bad_key("interface", format!("`{name}` lists it already")));
    }
    if matches!(program.class(class).kind, ClassKind::Anonymous | ClassKind::Annotation | ClassKind::Implicit) {
        return Err(Failure::at(node.name_place(), format!("`{name}` cannot list interfaces")).into());
    }
    let mut edits = Edits::default();
    for node in files::declarations(program, class) {
        supertypes::add_interfaces(node, vec![ty.clone()], &mut edits);
    }
    direct.push(interface);
    Ok(Reparenting::new(
        program,
        edits,
        class,
        &[(class, direct)],
        vec![step_on("eliminate-interface-use", program, class, &ty)],
    )?)
}

fn find_listed(program: &Program, step: &Step) -> Result<Reparenting, Rejection> {
    let class = select::class(program, step, "class")?;
    let (interface, ty) = supertypes::listed_interface(program, step, class)?;
    let mut edits = Edits::default();
    let direct = withdraw(program, class, interface, &mut edits);
    Ok(Reparenting::new(
        program,
        edits,
        class,
        &[direct],
        vec![step_on("introduce-interface-use", program, class, &ty)],
    )?)
}

/// Takes the interface from the class's header, and gives the direct supertypes that are left.
pub(super) fn withdraw(
    program: &Program,
    class: ClassId,
    interface: ClassId,
    edits: &mut Edits,
) -> (ClassId, Vec<ClassId>) {
    for node in files::declarations(program, class) {
        supertypes::remove_interfaces(node, &[interface], edits);
    }
    (class, supertypes::direct_supertypes(program, class).into_iter().filter(|&other| other != interface).collect())
}

pub(super) fn step_on(law: &str, program: &Program, class: ClassId, interface: &Type) -> Step {
    Step::on_class(law, program, class).with("interface", select::type_text(program, interface))
}
