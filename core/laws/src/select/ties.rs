//! The clauses that name a field, and the fields that a step on its visibility must list with it.

use jmlaw_model::{Cursor, FieldId, Flags, Program, Symbol};
use jmlaw_syntax::ClauseKind;

use crate::framework::{Failure, uses};

/// The clauses that name the field, in classes and in methods' specifications.
pub(crate) fn clauses_naming(program: &Program, field: FieldId) -> Result<Vec<Cursor<'_>>, Failure> {
    let uses = if program.uses_jml() { uses(program, Symbol::Field(field))? } else { Vec::new() };
    let mut clauses: Vec<Cursor> =
        uses.into_iter().filter_map(|it| it.ancestors().find(|it| it.clause().is_some())).collect();
    clauses.dedup_by_key(|clause| clause.site);
    Ok(clauses)
}

pub(crate) fn is_class_promise(clause: Cursor) -> bool {
    matches!(clause.clause_kind(), Some(ClauseKind::Invariant | ClauseKind::Constraint))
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
