//! Which subclasses a member belongs in, when it is pushed down.

use crate::prelude::*;

/// The class that needs a member of `owner` for this use, which goes `through` a class. A static member that is named
/// by its owner is needed by the subclass that the use stands in.
pub(super) fn user(usage: Cursor, through: ClassId, owner: ClassId, is_static: bool) -> ClassId {
    let program = usage.program;
    let mut around = usage.enclosing_class().into_iter().flat_map(|class| program.class_and_outer_classes(class));
    around.find(|&class| is_static && through == owner && program.is_subclass(class, owner)).unwrap_or(through)
}

/// Where no subclass needs the member: those that have a name, and in which a static one is as easy to reach as it is
/// now; or all if there are none.
pub(super) fn best(program: &Program, member: Symbol, subclasses: Vec<ClassId>) -> Vec<ClassId> {
    let reach = |class| program.class_and_outer_classes(class).map(|it| program.class(it).visibility).min();
    let is_static = program.flags(member).contains(Flags::STATIC);
    let keeps_reach = |class: &ClassId| {
        let now = program.superclass(*class).and_then(reach).min(Some(program.visibility(member)));
        program.qualified_name(*class).is_some() && (!is_static || reach(*class) >= now)
    };
    let fit: Vec<ClassId> = subclasses.iter().copied().filter(keeps_reach).collect();
    if fit.is_empty() { subclasses } else { fit }
}
