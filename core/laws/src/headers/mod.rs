//! Laws that change the header of a declaration: its name, visibility, modifiers, types and parameters.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
