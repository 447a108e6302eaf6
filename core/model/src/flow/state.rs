//! What is known, at one point of a body, about the variables that were declared without a value.

use std::collections::BTreeSet;

use crate::Symbol;

/// The default is the state where control never arrives: there every claim holds.
#[derive(Clone, Default)]
pub(super) struct State {
    /// Not definitely assigned.
    pub may_lack_value: BTreeSet<Symbol>,
    /// Not definitely unassigned.
    pub may_have_value: BTreeSet<Symbol>,
}

impl State {
    /// Control may also arrive from `other`.
    pub fn join(&mut self, other: State) {
        self.may_lack_value.extend(other.may_lack_value);
        self.may_have_value.extend(other.may_have_value);
    }

    pub fn joined(mut self, other: State) -> State {
        self.join(other);
        self
    }

    pub fn declare(&mut self, variable: Symbol) {
        self.may_lack_value.insert(variable);
        self.may_have_value.remove(&variable);
    }

    /// Control goes on through a `finally` block, which ends in the given state.
    pub fn pass_through(&mut self, finally: &State) {
        self.may_lack_value.retain(|variable| finally.may_lack_value.contains(variable));
        self.may_have_value.extend(&finally.may_have_value);
    }
}
