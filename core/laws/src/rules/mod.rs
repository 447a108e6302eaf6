//! The built-in rules. A rule makes no edit of its own: it only applies laws.

mod collapse_hierarchy;
mod destinations;
mod empty_class;
mod encapsulate_field;
mod extract_interface;
mod extract_superclass;
mod finish;
mod inline_method;
mod move_invariant;
mod new_supertype;
mod normal_form;
mod pull_up_constructor_body;
mod pull_up_field;
mod pull_up_method;
mod push_down_field;
mod push_down_method;
mod replace_conditional;
mod shared_members;
pub(crate) mod tidy;

use crate::prelude::*;

pub(crate) const RULES: &[Rule] = &[
    move_invariant::PULL_UP,
    move_invariant::PUSH_DOWN,
    pull_up_field::RULE,
    push_down_field::RULE,
    encapsulate_field::RULE,
    pull_up_method::RULE,
    push_down_method::RULE,
    replace_conditional::RULE,
    normal_form::RULE,
    extract_superclass::RULE,
    extract_interface::RULE,
    collapse_hierarchy::RULE,
    pull_up_constructor_body::RULE,
    inline_method::RULE,
];
