//! Laws that add, remove and move methods.

mod adaptation;
mod cases;
mod declare_in_supertype;
mod declared;
mod eliminate_method;
mod erasure;
mod facts;
mod folding;
mod forwarding;
mod guarded_cases;
mod hoist_type_test;
mod inheritance;
mod make_abstract;
mod make_static;
mod move_original;
mod move_redefined;
mod move_static;
mod redefinition;
mod statics;
mod transfer;

pub(crate) use cases::{TypeTest, set_also};
pub(crate) use facts::{counterpart, super_of, super_uses, written_method};
pub(crate) use hoist_type_test::tested_classes;
pub(crate) use inheritance::rivals;
pub(crate) use move_original::{extends_inherited_body, outside_uses};
pub(crate) use transfer::step_in;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &move_redefined::UP,
    &move_redefined::DOWN,
    &move_original::UP,
    &move_original::DOWN,
    &redefinition::ELIMINATE,
    &redefinition::INTRODUCE,
    &eliminate_method::ELIMINATE,
    &eliminate_method::INTRODUCE,
    &make_abstract::ABSTRACT,
    &make_abstract::CONCRETE,
    &declare_in_supertype::DECLARE,
    &declare_in_supertype::UNDECLARE,
    &make_static::STATIC,
    &make_static::INSTANCE,
    &move_static::LAW,
    &hoist_type_test::HOIST,
    &hoist_type_test::SINK,
];
