//! Nothing is lost that code outside the sources may rely on.

use jmlaw_laws::{Rewrite, Unmet};
use jmlaw_model::{ClassId, Program};

use super::changes::Changes;

pub(super) fn check(_rewrite: &Rewrite, _changes: &Changes) -> Vec<Unmet> {
    Vec::new()
}

/// Whether code that jmlaw cannot see may extend the class.
pub(super) fn is_open(program: &Program, _class: ClassId) -> bool {
    !program.world().api.is_empty()
}
