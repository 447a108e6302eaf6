//! An invariant or constraint is exactly as visible as the non-final fields that it names, so it follows them.

use crate::prelude::*;
use crate::select::{clauses_naming, is_class_promise};

pub(super) const CAN_FOLLOW: &str =
    "Its invariants can take its new visibility, and every other clause that names it can still see it.";

fn must_follow(clause: Cursor, field: FieldId, to: Visibility) -> bool {
    let is_final = clause.program.field(field).flags.contains(Flags::FINAL);
    is_class_promise(clause)
        && clause.contract_visibility().is_some_and(|now| if is_final { now > to } else { now != to })
}

/// `to` is the visibility that the fields will have for contracts.
pub(super) fn can_follow(program: &Program, fields: &[FieldId], to: Visibility) -> Result<(), Failure> {
    fields.iter().try_for_each(|&field| clauses_can_follow(program, field, fields, to))
}

fn clauses_can_follow(program: &Program, field: FieldId, together: &[FieldId], to: Visibility) -> Result<(), Failure> {
    let (name, word) = (program.show(Symbol::Field(field)), select::visibility_word(to));
    if to == program.spec_visibility(Symbol::Field(field)) {
        return Ok(());
    }
    for clause in clauses_naming(program, field)? {
        let holds_back = |other: &Symbol| match *other {
            Symbol::Field(other) if together.contains(&other) => false,
            Symbol::Field(other) if !program.field(other).flags.contains(Flags::FINAL) => {
                program.spec_visibility(Symbol::Field(other)) != to
            }
            Symbol::Field(_) | Symbol::Method(_) => program.spec_visibility(*other) < to,
            _ => false,
        };
        let mut widen = None;
        let why = if must_follow(clause, field, to) {
            let named = clause.predicate().into_iter().flat_map(Cursor::descendants);
            let Some(other) = named.filter_map(Cursor::symbol).find(holds_back) else { continue };
            let is_tied = matches!(other, Symbol::Field(_)) && !program.flags(other).contains(Flags::FINAL);
            if !is_tied && to > program.visibility(Symbol::Field(field)) {
                widen = match other {
                    Symbol::Field(other) if to == Visibility::Public => {
                        Some(Step::on_field("make-field-spec-public", program, other))
                    }
                    // A contract is no reason to offer a method to all code.
                    _ if to == Visibility::Public => None,
                    _ => Step::change_visibility(program, other, to),
                };
            }
            let theirs = select::visibility_word(program.spec_visibility(other));
            format!(
                "this clause must take {word} visibility with `{name}`, but also names the {theirs} `{}`",
                program.show(other)
            )
        } else if clause.contract_visibility().is_some_and(|own| own > to) && clause.represented_field() != Some(field)
        {
            format!("this clause could not see `{name}` with {word} visibility")
        } else {
            continue;
        };
        let failure = Failure::at(clause.place(), why);
        let can_stay_public = to < program.visibility(Symbol::Field(field));
        let remedy = super::field_group::step("make-field-spec-public", program, together).filter(|_| can_stay_public);
        return Err(remedy.or(widen).into_iter().fold(failure, Failure::prepare_with));
    }
    Ok(())
}

pub(super) fn follow(program: &Program, fields: &[FieldId], to: Visibility) -> Result<Edits, Failure> {
    let mut following = Vec::new();
    for &field in fields.iter().filter(|&&field| to != program.spec_visibility(Symbol::Field(field))) {
        following.extend(clauses_naming(program, field)?.into_iter().filter(|&clause| must_follow(clause, field, to)));
    }
    following.sort_by_key(|clause| clause.site);
    following.dedup_by_key(|clause| clause.site);
    let mut edits = Edits::default();
    following.into_iter().for_each(|clause| edits.set_visibility(clause, to));
    Ok(edits)
}
