//! `abstract class B { model T f; }  class C extends B { represents f = E; }`
//! =  `abstract class B { model T f; represents f = E; }  class C extends B { }`

use super::crossing::{Crossing, Moved, names_are_accessible, no_model_field, no_super, this_is_cast};
use super::predicates::same_arithmetic;
use super::{every_object, specified_class};
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-represents-to-superclass",
    inverse: "move-represents-to-subclass",
    summary: "Moves the definition of a model field to the superclass.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, true),
    provisos: &[IS_FREE, KEEPS_DEFINITIONS, no_super(), no_model_field(), this_is_cast(), names_are_accessible()],
    edit,
    undo,
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-represents-to-subclass",
    inverse: "move-represents-to-superclass",
    summary: "Moves the definition of a model field to a direct subclass.",
    keys: &[CLASS, FIELD, TO],
    find: |program, step| find(program, step, false),
    provisos: &[IS_FREE, KEEPS_DEFINITIONS, no_super(), names_are_accessible()],
    edit,
    undo,
};

const IS_FREE: Proviso<Move> =
    proviso("destination-has-no-definition", "The class that it moves to does not define the field.", is_free);
const KEEPS_DEFINITIONS: Proviso<Move> = proviso(
    "objects-keep-their-definition",
    "Every object of the superclass keeps the definition that it has.",
    keeps_definitions,
)
.assumable();

/// The model field whose definition moves.
type Move = Moved<FieldId>;

fn find(program: &Program, step: &Step, is_up: bool) -> Result<Move, Rejection> {
    let (class, name) = (select::class(program, step, "class")?, select::text(step, "field")?);
    let field = program.find_field(class, name.into()).map_or_else(|| select::field(program, step, "field"), Ok)?;
    let absent = || {
        Rejection::bad_key(
            "field",
            format!("`{}` has no `represents` clause for `{name}`", select::spelling(program, class)),
        )
    };
    let text = program.own_represents(class, field).ok_or_else(absent)?.site;
    let (subclass, superclass) = match is_up {
        true => (class, select::source_superclass(program, class)?),
        false => (select::direct_subclass(program, step, "to", class)?, class),
    };
    if program.field(field).flags.contains(Flags::STATIC) {
        return Err(Failure::about(
            program,
            Symbol::Field(field),
            "a static model field is defined where it is declared",
        )
        .into());
    }
    Ok(Move { what: field, crossing: Crossing { text, subclass, superclass, is_up } })
}

fn is_free(program: &Program, Move { what: field, crossing }: &Move) -> Result<(), Failure> {
    let [class, name] = [Symbol::Class(crossing.destination()), Symbol::Field(*field)].map(|it| program.show(it));
    let rival = program.own_represents(crossing.destination(), *field);
    rival.map_or(Ok(()), |rival| Err(Failure::at(rival.place(), format!("`{class}` already defines `{name}`"))))
}

fn keeps_definitions(program: &Program, Move { what: field, crossing }: &Move) -> Result<(), Failure> {
    let is_below = |owner: ClassId| owner != crossing.superclass && program.is_subclass(owner, crossing.superclass);
    let has_own = |class| program.represents(class, *field).and_then(Cursor::enclosing_class).is_some_and(is_below);
    let lack = format!(
        "would {} this definition of `{}`",
        if crossing.is_up { "gain" } else { "lose" },
        program.show(Symbol::Field(*field))
    );
    every_object(
        program,
        crossing.superclass,
        |class| program.is_subclass(class, crossing.subclass) || has_own(class),
        &lack,
    )
}

fn edit(program: &Program, Move { crossing, .. }: &Move) -> Result<Edits, Failure> {
    let (clause, mut edits) = (program.at(crossing.text), Edits::default());
    let class = specified_class(program, crossing.destination())?;
    same_arithmetic(clause, class)?;
    edits.remove(clause.extent());
    let copy = crossing.translated(program, Code::copy_whole(clause, Edits::default()));
    edits.insert_member(class, Slot::Clause, copy);
    Ok(edits)
}

fn undo(program: &Program, Move { what: field, crossing }: &Move) -> Vec<Step> {
    let back =
        |law| Step::on_class(law, program, crossing.destination()).with("field", program.field(*field).name.as_str());
    vec![if crossing.is_up {
        back("move-represents-to-subclass").with("to", select::spelling(program, crossing.subclass))
    } else {
        back("move-represents-to-superclass")
    }]
}
