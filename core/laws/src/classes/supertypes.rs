//! Reads and edits the supertypes in a class's header.

use crate::prelude::*;

pub(super) fn direct_supertypes(program: &Program, class: ClassId) -> Vec<ClassId> {
    let supertypes = program.supertypes(class);
    supertypes.superclass.iter().chain(&supertypes.interfaces).filter_map(Type::class).collect()
}

/// Where the text before `implements`, or before `extends`, ends.
pub(super) fn end_of(class: Cursor, parts: impl Iterator<Item = jmlaw_syntax::NodeId>) -> u32 {
    let Node::Class(header) = class.node() else { return class.span().end };
    let text = &*class.program.source(class.site.file).text;
    let closing = |last: Option<&jmlaw_syntax::NodeId>, from: u32, bracket: char| {
        let from = last.map_or(from, |&id| class.to(id).span().end);
        text[from as usize..].find(bracket).map_or(from, |length| from + length as u32 + 1)
    };
    let mut end = header.name.span.end;
    if !header.type_parameters.is_empty() {
        end = closing(header.type_parameters.last(), end, '>');
    }
    if header.kind == ClassKind::Record {
        end = closing(header.components.last(), end, ')');
    }
    parts.map(|id| class.to(id).span().end).fold(end, u32::max)
}

pub(super) fn set_superclass(class: Cursor, superclass: &Type, edits: &mut Edits) {
    let Node::Class(header) = class.node() else { return };
    let start = end_of(class, std::iter::empty());
    match (header.superclass.map(|id| class.to(id)), *superclass == Type::object()) {
        (Some(old), false) => edits.replace(old.place(), superclass.clone()),
        (Some(old), true) => edits.replace(class.place_of(Span::new(start, old.span().end)), ""),
        (None, _) => edits.insert(class.site.file, start, code![" extends ", superclass.clone()]),
    }
}

pub(super) fn add_interfaces(class: Cursor, interfaces: Vec<Type>, edits: &mut Edits) {
    let Node::Class(header) = class.node() else { return };
    let keyword = match (header.interfaces.is_empty(), header.kind) {
        _ if interfaces.is_empty() => return,
        (false, _) => ", ",
        (true, ClassKind::Interface) => " extends ",
        (true, _) => " implements ",
    };
    let end = end_of(class, header.superclass.iter().chain(&header.interfaces).copied());
    edits.insert(class.site.file, end, code![keyword, Code::join(interfaces, ", ")]);
}

pub(super) fn remove_interfaces(class: Cursor, interfaces: &[ClassId], edits: &mut Edits) {
    let Node::Class(header) = class.node() else { return };
    let listed: Vec<Cursor> = header.interfaces.iter().map(|&id| class.to(id)).collect();
    let is_removed = |entry: Cursor| entry.ty().class().is_some_and(|interface| interfaces.contains(&interface));
    match listed.last() {
        Some(last) if listed.iter().all(|&entry| is_removed(entry)) => {
            edits.replace(class.place_of(Span::new(end_of(class, header.superclass.into_iter()), last.span().end)), "");
        }
        _ => edits.remove_from_list(&listed, is_removed),
    }
}

/// The interface that the key `interface` names among those that the class lists, with its type arguments.
pub(super) fn listed_interface(program: &Program, step: &Step, class: ClassId) -> Result<(ClassId, Type), Rejection> {
    let named = select::ty(step, "interface", select::class_node(program, class)?)?;
    let listed = program.supertypes(class).interfaces.into_iter().find(|ty| ty.class() == named.class());
    let absent = || format!("`{}` does not list `{}`", program.show(Symbol::Class(class)), program.show_type(&named));
    named.class().zip(listed).ok_or_else(|| Rejection::bad_key("interface", absent()))
}
