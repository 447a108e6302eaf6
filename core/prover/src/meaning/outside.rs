//! What the evaluator must know of code that it does not run.

use jmlaw_model::effects::{Effect, Location};
use jmlaw_model::{ClassId, Cursor, FieldId, Flags, MethodId, Program};
use jmlaw_syntax::Node;

/// Whether code outside the build may extend this very class.
pub(super) fn is_open(program: &Program, class: ClassId) -> bool {
    program.open_to_extension(class).is_some()
}

/// Whether the node is a use of a static member in code, which may start an initialiser that has an effect.
pub(super) fn may_initialise(node: Cursor) -> bool {
    let program = node.program;
    let is_use = super::is_code(node) && matches!(node.node(), Node::Name(_) | Node::Select { .. } | Node::Call { .. });
    let member = is_use.then(|| node.symbol()).flatten().filter(|&it| program.flags(it).contains(Flags::STATIC));
    let Some(class) = member.and_then(|it| it.declaring_class()) else { return false };
    let has_begun = node.enclosing_class().is_some_and(|own| program.initialised_with(own).contains(&class));
    !has_begun && node.constant().is_none() && program.observable_initialisation(class).is_some()
}

/// Whether the making of an enum's constants reads this one, which is null until it has been made.
pub(super) fn is_read_too_early(program: &Program, constant: FieldId) -> bool {
    let mut constants = program.fields(constant.class);
    constants.retain(|&it| it.index <= constant.index);
    let is_read = |effect| matches!(effect, Effect::Read(at) if at.field() == Some(constant));
    constants
        .into_iter()
        .filter_map(|it| program.field(it).site)
        .any(|it| program.at(it).traced_access(is_read).is_some())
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
