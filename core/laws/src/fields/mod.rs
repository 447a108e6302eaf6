//! Laws that add, remove, move and merge fields.

mod accessor;
mod declarations;
mod eliminate_field;
mod facts;
mod getter;
pub(crate) mod initialiser;
mod merge_fields;
mod move_field;
mod move_static_field;
mod move_static_state;
mod rename_field;
mod setter;

pub(crate) use accessor::is_outside;
pub(crate) use facts::{
    about, assigned_value, can_leave_its_class, declaration_of, initial_value, is_imported, is_own_field, is_static,
    object_class, ordinary_field, outside_uses, unused_names, variable,
};
pub(crate) use getter::plain_getters;
pub(crate) use merge_fields::are_alike;

pub(crate) use declarations::undo_split;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &move_field::UP,
    &move_field::DOWN,
    &merge_fields::MERGE,
    &merge_fields::SPLIT,
    &eliminate_field::ELIMINATE,
    &eliminate_field::INTRODUCE,
    &rename_field::LAW,
    &initialiser::TO_CONSTRUCTORS,
    &initialiser::TO_DECLARATION,
    &declarations::SPLIT,
    &declarations::JOIN,
    &move_static_field::LAW,
    &move_static_state::UP,
    &move_static_state::DOWN,
    &getter::THROUGH,
    &getter::DIRECTLY,
    &setter::THROUGH,
    &setter::DIRECTLY,
];
