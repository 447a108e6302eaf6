//! Laws that trade a `non_null` for a clause, or one default for the other.

mod class_default;
mod field;
mod parameter;
mod promise;
mod result;

pub(crate) use promise::marked_type;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &class_default::NULLABLE,
    &class_default::NON_NULL,
    &field::NULLABLE,
    &field::NON_NULL,
    &parameter::NULLABLE,
    &parameter::NON_NULL,
    &result::NULLABLE,
    &result::NON_NULL,
];
