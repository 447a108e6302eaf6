//! Laws about statements and expressions.

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[];
