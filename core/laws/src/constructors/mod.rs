//! Laws about constructors.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
