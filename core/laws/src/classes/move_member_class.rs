//! `class B { }  class C extends B { class N { } }`  =  `class B { class N { } }  class C extends B { }`

use super::{files, purity};
use crate::fields::is_imported;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-member-class-to-superclass",
    inverse: "move-member-class-to-subclass",
    summary: "Moves a member type, static or inner, to the superclass of the class around it.",
    keys: &[CLASS],
    find: |program, step| {
        let (class, from) = member(program, step)?;
        Ok(Move { class, from, to: select::source_superclass(program, from)? })
    },
    provisos: &[
        proviso("name-is-free", "The other class has no member type of that name.", name_is_free),
        proviso(
            "type-variables-correspond",
            "Each type variable of the class around it is one of the other class, with the same erasure.",
            variables_correspond,
        ),
    ],
    edit,
    undo: |program, m| vec![m.step(DOWN.name, program).with("to", select::spelling(program, m.from))],
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-member-class-to-subclass",
    inverse: "move-member-class-to-superclass",
    summary: "Moves a member type, static or inner, to a direct subclass of the class around it.",
    keys: &[CLASS, TO],
    find: |program, step| {
        let (class, from) = member(program, step)?;
        Ok(Move { class, from, to: select::direct_subclass(program, step, "to", from)? })
    },
    undo: |program, m| vec![m.step(UP.name, program)],
    ..UP
};

pub(super) struct Move {
    class: ClassId,
    from: ClassId,
    to: ClassId,
}

impl Move {
    fn new_name(&self, program: &Program) -> String {
        format!("{}.{}", select::spelling(program, self.to), program.class(self.class).name)
    }

    /// A step on the type where it has arrived.
    fn step(&self, law: &str, program: &Program) -> Step {
        Step::new(law).with("class", self.new_name(program))
    }

    fn substitution(&self, program: &Program) -> jmlaw_model::Substitution {
        hierarchy::substitution_between(program, self.from, self.to)
    }
}

/// The type that `class` names, and the class around it.
fn member(program: &Program, step: &Step) -> Result<(ClassId, ClassId), Rejection> {
    let class = select::class(program, step, "class")?;
    Ok((class, files::outer_class(program, class)?))
}

fn name_is_free(program: &Program, m: &Move) -> Result<(), Failure> {
    files::type_name_is_free(program, &m.new_name(program))
}

fn variables_correspond(program: &Program, m: &Move) -> Result<(), Failure> {
    let substitution = m.substitution(program);
    let is_lost = |node: &Cursor| match node.symbol() {
        Some(Symbol::TypeVariable(variable)) if variable.owner().0 == Symbol::Class(m.from) => {
            let (old, new) = (Type::Variable(variable), Type::Variable(variable).substitute(&substitution));
            new == old || !matches!(new, Type::Variable(_)) || program.erasure(&new) != program.erasure(&old)
        }
        _ => false,
    };
    select::class_node(program, m.class)?.descendants().find(is_lost).map_or(Ok(()), |node| {
        let why = format!("`{}` has no type variable that stands for this one", program.show(Symbol::Class(m.to)));
        Err(Failure::at(node.place(), why))
    })
}

fn edit(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (own, hosts) = (files::declarations(program, m.class), files::declarations(program, m.to));
    if own.len() != hosts.len() {
        let why = "only one of the two classes has its JML in a `.jml` file";
        return Err(Failure::about(program, Symbol::Class(m.to), why));
    }
    let mut edits = Edits::default();
    follow(program, m, &mut edits)?;
    for (node, host) in own.into_iter().zip(hosts) {
        let mut inside = edits.take_within(node.extent());
        for name in node.descendants().filter_map(|it| hierarchy::qualifier_of_object(it, m.from)) {
            inside.replace(name.place(), Type::raw(m.to));
        }
        purity::keep(node, m.class, Some(m.to), &mut inside)?;
        edits.remove(node.extent());
        edits.insert_member(host, Slot::Last, Code::copy_whole(node, inside).substituting(m.substitution(program)));
    }
    Ok(edits)
}

/// Mends the qualifiers and imports that would no longer find the type. An import must name the class that declares it.
fn follow(program: &Program, m: &Move, edits: &mut Edits) -> Result<(), Failure> {
    let mentions = uses(program, Symbol::Class(m.class))?;
    for &usage in &mentions {
        let Node::Select { target, .. } = *usage.node() else { continue };
        let qualifier = usage.to(target);
        if files::import_around(usage).is_some() {
            edits.replace(qualifier.place(), select::spelling(program, m.to));
        } else if qualifier.ty().class().is_some_and(|through| !program.is_subclass(through, m.to)) {
            let is_generic = !program.class(m.to).type_parameters.is_empty();
            edits.replace(if is_generic { qualifier.type_head() } else { qualifier }.place(), Type::raw(m.to));
        }
    }
    let is_on_demand = |usage: &Cursor| is_imported(usage) && files::import_of(*usage).is_none();
    for import in uses(program, Symbol::Class(m.from))?.into_iter().filter(is_on_demand) {
        let in_file = || mentions.iter().filter(|it| it.site.file == import.site.file);
        if in_file().any(|it| matches!(it.node(), Node::Name(_)))
            && !in_file().any(|&it| files::import_of(it).is_some())
        {
            edits.import(import.site.file, m.new_name(program));
        }
    }
    Ok(())
}
