//! Laws that add, remove, move and reparent classes.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
