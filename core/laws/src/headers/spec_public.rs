//! `private T a;  private invariant P(a);`  =  `private spec_public T a;  public invariant P(a);`

use super::field_contracts::{self, CAN_FOLLOW};
use super::field_group::{self, WITH};
use crate::prelude::*;

pub(super) const PUBLIC: Law<Change> = Law {
    name: "make-field-spec-public",
    inverse: "make-field-spec-private",
    summary: "Lets every contract see a field, and makes its invariants public. `with` lists fields that share them.",
    keys: &[CLASS, FIELD, WITH],
    find: |program, step| find(program, step, true),
    provisos: &[
        CONTRACTS_CAN_FOLLOW,
        proviso("program-has-jml", super::HAS_JML, |program, it: &Change| {
            super::has_jml(program, Symbol::Field(it.fields[0]))
        })
        .assumable(),
    ],
    edit,
    undo: hide_again,
};

pub(super) const PRIVATE: Law<Change> = Law {
    name: "make-field-spec-private",
    inverse: "make-field-spec-public",
    summary: "Gives a field, and its invariants, the visibility in contracts that it has in Java.",
    keys: &[CLASS, FIELD, WITH],
    find: |program, step| find(program, step, false),
    provisos: &[CONTRACTS_CAN_FOLLOW],
    edit,
    undo: |program, change| field_group::undo("make-field-spec-public", program, &change.fields),
};

const CONTRACTS_CAN_FOLLOW: Proviso<Change> =
    proviso("contracts-can-follow", CAN_FOLLOW, |program, it| field_contracts::can_follow(program, &it.fields, it.to));

pub(super) struct Change {
    fields: Vec<FieldId>,
    adds_modifier: bool,
    /// What contracts will see.
    to: Visibility,
}

fn written_modifier(program: &Program, field: Symbol) -> Option<Place> {
    ["spec_public", "spec_protected"].into_iter().find_map(|word| program.jml_modifier(field, word))
}

fn find(program: &Program, step: &Step, adds_modifier: bool) -> Result<Change, Rejection> {
    let fields = field_group::find(program, step)?;
    let to = if adds_modifier { Visibility::Public } else { program.field(fields[0]).visibility };
    for &field in &fields {
        let (symbol, info) = (Symbol::Field(field), program.field(field));
        let obstacles = [
            (!adds_modifier && written_modifier(program, symbol).is_none(), "is not `spec_public`"),
            (!adds_modifier && info.visibility != to, "would have another visibility than the other fields"),
            (adds_modifier && program.jml_modifier(symbol, "spec_public").is_some(), "is already `spec_public`"),
            (info.flags.intersects(Flags::MODEL | Flags::GHOST), "exists only in contracts"),
            (info.flags.contains(Flags::ENUM_CONSTANT), "is an enum constant"),
        ];
        super::unless(program, symbol, &obstacles, ())?;
    }
    Ok(Change { fields, adds_modifier, to })
}

fn edit(program: &Program, change: &Change) -> Result<Edits, Failure> {
    let variables = change.fields.iter().map(|&field| select::specifying_declaration(program, Symbol::Field(field)));
    let mut edits = field_contracts::follow(program, &change.fields, change.to)?;
    for declaration in field_group::once_each(&variables.collect::<Result<Vec<_>, _>>()?)? {
        let field = declaration.declared().or_else(|| declaration.children().find_map(Cursor::declared));
        let mut own = Edits::default();
        match field.and_then(|field| written_modifier(program, field)) {
            Some(place) if !change.adds_modifier => own.remove(place),
            Some(place) if program.text(place).starts_with('@') => {
                own.replace(place, Code::jml_block(code!["spec_public"]))
            }
            Some(place) => own.replace(place, "spec_public"),
            None => own.add_jml_modifier(declaration, "spec_public"),
        }
        edits.edit_own_declaration(declaration, own);
    }
    Ok(edits)
}

/// Only fields with one visibility in Java can go back in one step.
fn hide_again(program: &Program, change: &Change) -> Vec<Step> {
    let visibility = |field: &FieldId| program.field(*field).visibility;
    let mut fields = change.fields.clone();
    fields.sort_by_key(visibility);
    let groups = fields.chunk_by(|one, other| visibility(one) == visibility(other));
    groups.flat_map(|group| field_group::undo("make-field-spec-private", program, group)).collect()
}
