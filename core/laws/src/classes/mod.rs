//! Laws that add, remove, move and reparent classes.

mod change_superclass;
mod eliminate_class;
mod files;
pub(crate) mod forwarding;
mod interface_use;
mod introspection;
mod move_class;
mod move_interface;
mod move_member_class;
mod nest_class;
mod new_constructors;
mod permits;
mod purity;
mod reparenting;
mod supertypes;
mod type_tests;
mod use_superclass;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &eliminate_class::ELIMINATE,
    &eliminate_class::INTRODUCE,
    &change_superclass::LAW,
    &move_class::LAW,
    &nest_class::UNNEST,
    &nest_class::NEST,
    &move_member_class::UP,
    &move_member_class::DOWN,
    &interface_use::INTRODUCE,
    &interface_use::ELIMINATE,
    &move_interface::UP,
    &move_interface::DOWN,
    &use_superclass::SUPERCLASS,
    &use_superclass::SUBCLASS,
];
