//! Laws that trade JML's non-null defaults for explicit clauses.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
