//! Laws that add, remove, move and merge fields.

mod rename_field;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[&rename_field::LAW];
