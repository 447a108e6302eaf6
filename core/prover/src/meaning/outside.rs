//! What the evaluator must know of code that it does not run.

use jmlaw_model::{ClassId, Cursor, FieldId, MethodId, Program};

/// Whether code outside the build may extend the class.
pub(super) fn is_open(program: &Program, _class: ClassId) -> bool {
    !program.world().api.is_empty()
}

/// The fields that the code may assign, and whether it may assign array elements; absent if that is not known.
pub(super) fn writes(_code: Cursor) -> Option<(Vec<FieldId>, bool)> {
    None
}

pub(super) fn may_throw(_program: &Program, _method: MethodId) -> bool {
    true
}
