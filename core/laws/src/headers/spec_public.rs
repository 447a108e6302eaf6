//! `private T a;  private invariant P(a);`  =  `private spec_public T a;  public invariant P(a);`

use super::field_contracts::{self, CAN_FOLLOW};
use crate::prelude::*;

pub(crate) const PUBLIC: Law<FieldId> = Law {
    name: "make-field-spec-public",
    inverse: "make-field-spec-private",
    summary: "Lets every contract see a field, and makes its invariants public.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, false),
    provisos: &[proviso("contracts-can-follow", CAN_FOLLOW, |program, &field| {
        field_contracts::can_follow(program, &[field], Visibility::Public)
    })],
    edit: make_public,
    undo: |program, &field| vec![Step::on_field("make-field-spec-private", program, field)],
};

pub(crate) const PRIVATE: Law<FieldId> = Law {
    name: "make-field-spec-private",
    inverse: "make-field-spec-public",
    summary: "Gives a field, and its invariants, the visibility in contracts that it has in Java.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, true),
    provisos: &[proviso("contracts-can-follow", CAN_FOLLOW, |program, &field| {
        field_contracts::can_follow(program, &[field], program.field(field).visibility)
    })],
    edit: make_private,
    undo: |program, &field| vec![Step::on_field("make-field-spec-public", program, field)],
};

fn written_modifier(program: &Program, field: FieldId) -> Option<Place> {
    ["spec_public", "spec_protected"].into_iter().find_map(|word| program.jml_modifier(Symbol::Field(field), word))
}

fn find(program: &Program, step: &Step, needs_modifier: bool) -> Result<FieldId, Rejection> {
    let field = select::field(program, step, "field")?;
    let symbol = Symbol::Field(field);
    let why = match needs_modifier {
        _ if !program.uses_jml() => super::NO_JML,
        true if written_modifier(program, field).is_none() => "is not `spec_public`",
        false if program.jml_modifier(symbol, "spec_public").is_some() => "is already `spec_public`",
        false if program.field(field).flags.intersects(Flags::MODEL | Flags::GHOST) => "exists only in contracts",
        _ => return Ok(field),
    };
    Err(super::unfit(program, symbol, why))
}

fn make_public(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let variable = super::specifying_declaration(program, Symbol::Field(field))?;
    let mut own = Edits::default();
    match written_modifier(program, field) {
        Some(place) => {
            own.replace(place, if program.text(place).starts_with('@') { "/*@ spec_public @*/" } else { "spec_public" })
        }
        None => own.add_jml_modifier(variable, "spec_public"),
    }
    let mut edits = field_contracts::follow(program, &[field], Visibility::Public)?;
    edits.edit_own_declaration(variable, own);
    Ok(edits)
}

fn make_private(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let mut own = Edits::default();
    written_modifier(program, field).into_iter().for_each(|place| own.remove(place));
    let mut edits = field_contracts::follow(program, &[field], program.field(field).visibility)?;
    edits.edit_own_declaration(super::specifying_declaration(program, Symbol::Field(field))?, own);
    Ok(edits)
}
