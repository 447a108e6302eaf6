//! Laws about statements and expressions.

mod branches;
mod calls;
mod cast;
mod cast_this;
mod constants;
mod decided_test;
mod equal_branches;
mod expression;
mod identity;
mod inline_local;
mod local_type;
mod locals;
mod method_reference;
mod naming;
mod null_checks;
mod order;
mod pieces;
mod proofs;
mod qualify_name;
mod rename_local;
mod retyping;
mod roles;
mod split_assignment;
mod super_and_this;
mod swap_branches;
mod type_arguments;

pub(crate) use cast_this::{cast_this_step, uses_that_need_cast};
pub(crate) use constants::compares_strings;
pub(crate) use expression::writable_type;
pub(crate) use identity::may_be_inferred;
pub(crate) use method_reference::lambda_step;
pub(crate) use naming::naming_step;
pub(crate) use qualify_name::missing_import;
pub(crate) use retyping::{Retyping, is_signature_polymorphic};
pub(crate) use roles::{is_type, value_is_dropped};

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &super_and_this::TO_THIS,
    &super_and_this::TO_SUPER,
    &cast_this::CAST,
    &cast_this::UNCAST,
    &cast::INTRODUCE,
    &cast::ELIMINATE,
    &qualify_name::QUALIFY,
    &qualify_name::UNQUALIFY,
    &equal_branches::MERGE,
    &equal_branches::INTRODUCE,
    &swap_branches::LAW,
    &decided_test::ELIMINATE,
    &decided_test::INTRODUCE,
    &calls::INLINE_SUPER,
    &calls::INTRODUCE_SUPER,
    &calls::INLINE,
    &calls::INTRODUCE,
    &method_reference::ELIMINATE,
    &method_reference::INTRODUCE,
    &split_assignment::SPLIT,
    &split_assignment::JOIN,
    &inline_local::INLINE,
    &inline_local::INTRODUCE,
    &rename_local::LAW,
    &local_type::LAW,
];
