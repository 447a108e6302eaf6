//! Laws that add, remove, move and merge fields.

mod move_field;
mod rename_field;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[&move_field::UP, &move_field::DOWN, &rename_field::LAW];
