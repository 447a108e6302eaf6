//! Laws about a method's specification cases and their clauses.

mod case;
mod clause;
mod eliminate_spec_case;
mod flatten_spec_cases;
mod guard_spec_case;
mod join_spec_cases;
mod move_spec_case;
mod rewrite_clause;
mod spec_weight;
mod split_clause;
mod split_spec_case;

pub(crate) use case::has_default_case;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &split_clause::SPLIT,
    &split_clause::JOIN,
    &rewrite_clause::LAW,
    &join_spec_cases::LAW,
    &split_spec_case::LAW,
    &eliminate_spec_case::ELIMINATE,
    &eliminate_spec_case::INTRODUCE,
    &guard_spec_case::GUARD,
    &guard_spec_case::UNGUARD,
    &move_spec_case::UP,
    &move_spec_case::DOWN,
    &flatten_spec_cases::FLATTEN,
    &flatten_spec_cases::NEST,
    &spec_weight::HEAVYWEIGHT,
    &spec_weight::LIGHTWEIGHT,
];
