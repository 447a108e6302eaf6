//! Keeps `permits` and `non-sealed` in step with the classes that come to, or leave, a sealed type.

use jmlaw_model::FileId;

use super::{files, supertypes};
use crate::prelude::*;

pub(super) fn is_sealed(program: &Program, class: ClassId) -> bool {
    program.class(class).flags.contains(Flags::SEALED)
}

fn listed(parent: Cursor<'_>) -> Vec<Cursor<'_>> {
    let Node::Class(header) = parent.node() else { return Vec::new() };
    header.permits.iter().map(|&id| parent.to(id)).collect()
}

pub(super) fn is_entry(usage: Cursor) -> bool {
    usage.parent().is_some_and(|parent| listed(parent).iter().any(|entry| entry.site == usage.site))
}

/// Lets a class that stands in `file`, or in a new one, extend `parent`.
pub(super) fn admit(program: &Program, parent: ClassId, class: Code, file: Option<FileId>, edits: &mut Edits) {
    let Some(own) = program.class(parent).site.filter(|_| is_sealed(program, parent)) else { return };
    for node in files::declarations(program, parent) {
        let Node::Class(header) = node.node() else { continue };
        match listed(node).last() {
            Some(last) => edits.insert(node.site.file, last.span().end, code![", ", class.clone()]),
            // Without the clause, the subclasses in its own file are permitted.
            None if file == Some(own.file) => {}
            None => {
                let others = program.permitted_subclasses(parent).into_iter().map(|it| code![Type::raw(it)]);
                let end = supertypes::end_of(node, header.superclass.iter().chain(&header.interfaces).copied());
                edits.insert(node.site.file, end, code![" permits ", Code::join(others.chain([class.clone()]), ", ")]);
            }
        }
    }
}

/// Takes the class off the list of `parent`.
pub(super) fn dismiss(program: &Program, parent: ClassId, class: ClassId, edits: &mut Edits) -> Result<(), Failure> {
    if !is_sealed(program, parent) {
        return Ok(());
    }
    if program.permitted_subclasses(parent) == [class] {
        let [own, above] = [class, parent].map(|it| program.show(Symbol::Class(it)));
        let why = format!("`{own}` is the only subclass of the sealed `{above}`, which must have one");
        return Err(Failure::about(program, Symbol::Class(class), why));
    }
    for node in files::declarations(program, parent) {
        edits.remove_from_list(&listed(node), |entry| entry.symbol() == Some(Symbol::Class(class)));
    }
    Ok(())
}

/// A class that is neither final nor sealed is `non-sealed` exactly if one of its direct supertypes is sealed.
pub(super) fn set_openness(program: &Program, class: ClassId, direct: &[ClassId], edits: &mut Edits) {
    let is_needed = direct.iter().any(|&it| is_sealed(program, it))
        && !program.class(class).flags.intersects(Flags::FINAL | Flags::SEALED);
    for node in files::declarations(program, class) {
        if !is_needed {
            edits.remove_modifier(node, "non-sealed");
        } else if node.node().modifiers().is_some_and(|it| !it.has("non-sealed")) {
            edits.add_modifier(node, "non-sealed");
        }
    }
}
