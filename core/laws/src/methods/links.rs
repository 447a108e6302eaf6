//! Javadoc links to a method that leaves its class.

use super::transfer;
use crate::prelude::*;

/// Points the links that would no longer find the method at the first of the classes that get it.
pub(super) fn follow(program: &Program, method: MethodId, classes: &[ClassId], edits: &mut Edits) -> Result<(), Failure> {
    let own = transfer::declaration(program, method)?;
    let named = classes.iter().find(|&&class| program.qualified_name(class).is_some());
    let Some(&first) = named.filter(|_| program.overridden(method).is_empty()) else { return Ok(()) };
    for link in uses(program, Symbol::Method(method))? {
        let Node::MemberLink { ty, .. } = link.node() else { continue };
        let through = ty.map_or_else(|| link.ancestors().find_map(Cursor::declared_class), |ty| link.to(ty).ty().class());
        let still_finds = through.is_some_and(|through| classes.iter().any(|&class| program.is_subclass(through, class)));
        if link.language() == Language::Javadoc && !still_finds && link.ancestors().all(|outer| outer.site != own.site) {
            let start = link.span().start;
            edits.replace(link.place_of(Span::new(start, ty.map_or(start, |ty| link.to(ty).span().end))), Type::raw(first));
        }
    }
    Ok(())
}
