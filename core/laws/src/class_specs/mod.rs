//! Laws about invariants and the other clauses of a class.

mod conjunct;
pub(crate) mod crossing;
mod eliminate_invariant;
mod guard_clause;
mod inline_model_field;
mod introduce_model_field;
mod invariant_visibility;
mod merge_guarded_invariants;
mod move_clause;
mod move_represents;
pub(crate) mod predicates;
mod rewrite_invariant;
mod split_invariant;
pub(crate) mod trial;

pub(crate) use conjunct::{CONSTRAINT, Conjunct, INITIALLY, INVARIANT, KINDS, conjuncts_beside, text_after};
pub(crate) use eliminate_invariant::reintroduction;
pub(crate) use guard_clause::is_about_an_object;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &move_clause::INVARIANT_UP,
    &move_clause::INVARIANT_DOWN,
    &guard_clause::GUARD_INVARIANT,
    &guard_clause::UNGUARD_INVARIANT,
    &split_invariant::SPLIT,
    &split_invariant::JOIN,
    &merge_guarded_invariants::MERGE,
    &merge_guarded_invariants::SPLIT,
    &rewrite_invariant::LAW,
    &eliminate_invariant::ELIMINATE,
    &eliminate_invariant::INTRODUCE,
    &invariant_visibility::LAW,
    &guard_clause::GUARD_CONSTRAINT,
    &guard_clause::UNGUARD_CONSTRAINT,
    &move_clause::CONSTRAINT_UP,
    &move_clause::CONSTRAINT_DOWN,
    &guard_clause::GUARD_INITIALLY,
    &guard_clause::UNGUARD_INITIALLY,
    &move_clause::INITIALLY_UP,
    &move_clause::INITIALLY_DOWN,
    &move_represents::UP,
    &move_represents::DOWN,
    &inline_model_field::LAW,
    &introduce_model_field::LAW,
];

pub(crate) const NO_JML: &str = "the program has no JML, and no step gives it any";
pub(crate) const STAYS_DEFINED: &str = "No predicate comes to stand before one that makes it defined.";

/// The `Class` node whose JML counts.
fn specified_class(program: &Program, class: ClassId) -> Result<Cursor<'_>, Failure> {
    program.specifying_declaration(Symbol::Class(class)).map_or_else(|| select::class_node(program, class), Ok)
}

/// Every object of the class passes the test, which is put to the exact class. `lack` follows the name of one that
/// fails.
fn every_object(
    program: &Program,
    class: ClassId,
    passes: impl Fn(ClassId) -> bool,
    lack: &str,
) -> Result<(), Failure> {
    program.class_and_subclasses(class).into_iter().filter(|&it| !passes(it)).try_for_each(|it| {
        let (symbol, info) = (Symbol::Class(it), program.class(it));
        let name =
            if info.name.is_empty() { "an anonymous class".to_owned() } else { format!("`{}`", program.show(symbol)) };
        let why = if !info.flags.contains(Flags::ABSTRACT) && !info.is_interface() {
            format!("an object of {name} {lack}")
        } else if program.open_to_extension(it).is_some() {
            format!("code outside the build may extend {name}, and an object of such a class {lack}")
        } else if info.is_interface() && program.functional_method(it).is_some() {
            format!("a lambda that implements {name} {lack}")
        } else {
            return Ok(());
        };
        Err(Failure::about(program, symbol, why))
    })
}
