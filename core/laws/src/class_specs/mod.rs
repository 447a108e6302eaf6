//! Laws about invariants and the other clauses of a class.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
