//! Laws that add, remove and move methods.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
