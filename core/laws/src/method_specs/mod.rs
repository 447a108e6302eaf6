//! Laws about the specification cases of a method.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
