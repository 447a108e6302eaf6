//! An invariant or constraint is exactly as visible as the non-final fields that it names, so it follows them.

use jmlaw_syntax::ClauseKind;

use crate::prelude::*;

pub(super) const CAN_FOLLOW: &str =
    "Its invariants can take its new visibility, and every other clause that names it can still see it.";

/// The clauses that name the field, in classes and in methods' specifications.
fn clauses_naming(program: &Program, field: FieldId) -> Result<Vec<Cursor<'_>>, Failure> {
    let uses = if program.uses_jml() { uses(program, Symbol::Field(field))? } else { Vec::new() };
    let mut clauses: Vec<Cursor> =
        uses.into_iter().filter_map(|it| it.ancestors().find(|it| it.clause().is_some())).collect();
    clauses.dedup_by_key(|clause| clause.site);
    Ok(clauses)
}

fn is_class_promise(clause: Cursor) -> bool {
    matches!(clause.clause_kind(), Some(ClauseKind::Invariant | ClauseKind::Constraint))
}

fn must_follow(clause: Cursor, field: FieldId, to: Visibility) -> bool {
    let is_final = clause.program.field(field).flags.contains(Flags::FINAL);
    is_class_promise(clause)
        && clause.contract_visibility().is_some_and(|now| if is_final { now > to } else { now != to })
}

/// The other fields of its class that share invariants or constraints with the field, so must stay as visible as it.
pub(crate) fn tied_fields(program: &Program, field: FieldId) -> Vec<FieldId> {
    let is_tied = |other: &FieldId| {
        other.class == field.class
            && !program.field(*other).flags.contains(Flags::FINAL)
            && program.spec_visibility(Symbol::Field(*other)) == program.field(field).visibility
    };
    let mut tied: Vec<FieldId> = Some(field).filter(is_tied).into_iter().collect();
    let mut next = 0;
    while let Some(&reached) = tied.get(next) {
        let clauses =
            clauses_naming(program, reached).unwrap_or_default().into_iter().filter(|&it| is_class_promise(it));
        for symbol in clauses.flat_map(Cursor::descendants).filter_map(Cursor::symbol) {
            if let Symbol::Field(other) = symbol
                && is_tied(&other)
                && !tied.contains(&other)
            {
                tied.push(other);
            }
        }
        next += 1;
    }
    tied.into_iter().skip(1).collect()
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
        let why = if must_follow(clause, field, to) {
            let Some(other) = clause.descendants().filter_map(Cursor::symbol).find(holds_back) else { continue };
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
        return Err(remedy.into_iter().fold(failure, Failure::prepare_with));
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
