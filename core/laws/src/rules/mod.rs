//! The built-in rules. A rule makes no edit of its own: it only applies laws.

mod encapsulate_field;
mod pull_up_field;
mod normal_form;
mod move_invariant;
mod pull_up_method;
mod push_down_field;
mod push_down_method;
mod replace_conditional;
pub(crate) mod tidy;

use crate::prelude::*;

pub(crate) const RULES: &[Rule] = &[move_invariant::PULL_UP, move_invariant::PUSH_DOWN, 
    pull_up_field::RULE,
    push_down_field::RULE,
    encapsulate_field::RULE,
    pull_up_method::RULE,
    push_down_method::RULE,
    replace_conditional::RULE, normal_form::RULE,
];
