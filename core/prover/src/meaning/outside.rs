//! What the evaluator must know of code that it does not run.

use jmlaw_model::effects::{Effect, Location};
use jmlaw_model::{ClassId, Cursor, FieldId, Flags, MethodId, Program};

/// Whether code outside the build may extend this very class.
pub(super) fn is_open(program: &Program, class: ClassId) -> bool {
    program.open_to_extension(class).is_some()
}

/// The fields that the code may assign; absent if it may change anything else, or another thread may show its work.
pub(super) fn written_fields(code: Cursor) -> Option<Vec<FieldId>> {
    let mut fields = Vec::new();
    for finding in code.effects().findings() {
        match finding.effect {
            Effect::Write(Location::OwnField(field) | Location::Field(field)) => fields.push(field),
            Effect::Write(Location::Content) | Effect::Lock | Effect::Initialise(_) | Effect::Anything => return None,
            _ => {}
        }
    }
    Some(fields)
}

/// Whether a call of the method, which is in the sources, may throw on an object that is not null.
pub(super) fn may_throw(program: &Program, method: MethodId) -> bool {
    let bodies = std::iter::once(method).chain(program.overriders(method));
    let mut written = bodies.filter(|&it| !program.method(it).flags.contains(Flags::ABSTRACT));
    written.any(|body| program.method_effects(body).may_throw().is_some())
}
