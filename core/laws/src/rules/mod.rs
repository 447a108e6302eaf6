//! The built-in rules. A rule makes no edit of its own: it only applies laws.

pub(crate) mod tidy;

use crate::prelude::*;

pub(crate) const RULES: &[Rule] = &[];
