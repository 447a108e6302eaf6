//! What a static method takes from the class that declares it: a monitor, and a moment of initialisation.

use super::facts::name;
use crate::hierarchy;
use crate::prelude::*;

/// A static method locks no class.
pub(super) fn locks_no_class(program: &Program, method: MethodId) -> Result<(), Failure> {
    if !program.method(method).flags.contains(Flags::STATIC | Flags::SYNCHRONIZED) {
        return Ok(());
    }
    let why =
        format!("`{}` is `static synchronized`, and would take the monitor of another class", name(program, method));
    Err(Failure::about(program, Symbol::Method(method), why))
}

/// The method, if it is static, may move between `subclass` and its superclass.
pub(super) fn can_leave_class(program: &Program, method: MethodId, subclass: ClassId) -> Result<(), Failure> {
    if !program.method(method).flags.contains(Flags::STATIC) {
        return Ok(());
    }
    locks_no_class(program, method)?;
    hierarchy::wakes_the_same_classes(program, Symbol::Method(method), subclass)
}
