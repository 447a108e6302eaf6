//! The members of one file that a step could affect.

use jmlaw_laws::Rewrite;
use jmlaw_model::{Cursor, FileId, Program, Symbol};
use jmlaw_syntax::{ImportKind, Language, Name, Node, NodeId, Span};
use rustc_hash::FxHashSet;

use super::reach::Reach;

/// A member of a named class, that class's header, or what stands before the classes of a file.
pub(super) struct Part<'p> {
    pub root: Cursor<'p>,
    pub nodes: Vec<Cursor<'p>>,
}

/// The parts of a file of the new program that must be checked.
pub(super) fn affected<'p>(rewrite: &'p Rewrite, reach: &Reach, file: FileId) -> Vec<Part<'p>> {
    let unit = rewrite.after.unit(file);
    let is_edited = rewrite.has_changed(file);
    let imports = if is_edited { changed_imports(rewrite, file) } else { Vec::new() };
    let is_whole = reach.takes_whole(file) || imports.contains(&None);
    let has = |name: Name| if is_edited { reach.names.contains(&name) } else { reach.far_names.contains_key(&name) };

    let may_change = |&&(name, node): &&(Name, NodeId)| {
        let node = unit.to(node);
        (has(name) || imports.contains(&Some(name)))
            && node.language() != Language::Javadoc
            && (imports.contains(&Some(name)) || rewrite.former(node).is_none_or(|former| reach.may_rebind(former)))
    };
    let names = if is_whole { &[] } else { unit.tree.names() };
    let named: FxHashSet<NodeId> = names.iter().filter(may_change).map(|&(_, node)| node).collect();
    let (closes, iterates) = (has("close".into()), has("iterator".into()));
    let has_unnamed =
        is_edited || reach.changes_constructors || closes || iterates || reach.class_files.contains(&file);
    if !is_whole && !has_unnamed && named.is_empty() {
        return Vec::new();
    }

    let is_affected = |node: &Cursor| {
        named.contains(&node.site.node)
            || match node.node() {
                Node::ConstructorCall { .. } | Node::New { ty: None, .. } => reach.changes_constructors,
                Node::Method(method) => method.result.is_none() && reach.changes_constructors,
                Node::Class(_) => {
                    matches!(node.declared(), Some(Symbol::Class(class)) if reach.classes.binary_search(&class).is_ok())
                }
                Node::Try { resources, .. } => closes && !resources.is_empty(),
                Node::ForEach { .. } => iterates,
                _ => false,
            }
    };
    let mut parts = Vec::new();
    unit.children().for_each(|child| split(child, &mut parts));
    parts.retain(|part| {
        let own = || match part.root.node() {
            Node::Class(class) => part.root.place_of(Span::new(part.root.span().start, class.body.start + 1)),
            _ => part.root.extent(),
        };
        is_whole || (is_edited && !rewrite.is_untouched(own())) || part.nodes.iter().any(is_affected)
    });
    parts
}

fn split<'p>(root: Cursor<'p>, parts: &mut Vec<Part<'p>>) {
    let Node::Class(class) = root.node() else { return parts.push(Part { root, nodes: root.descendants().collect() }) };
    let members: FxHashSet<&NodeId> = class.members.iter().collect();
    let header = root.children().filter(|child| !members.contains(&child.site.node));
    parts.push(Part { root, nodes: std::iter::once(root).chain(header.flat_map(Cursor::descendants)).collect() });
    class.members.iter().for_each(|&member| split(root.to(member), parts));
}

/// The names that a file imports only before or only after the step; `None` for an import on demand.
fn changed_imports(rewrite: &Rewrite, file: FileId) -> Vec<Option<Name>> {
    let imports = |program: &'_ Program| -> Vec<(String, Option<Name>)> {
        let nodes = program.has_file(file).then(|| program.unit(file).children()).into_iter().flatten();
        let describe = |node: Cursor| {
            let Node::Import(import) = node.node() else { return None };
            let name =
                node.to(import.name).ident().filter(|_| matches!(import.kind, ImportKind::Single | ImportKind::Static));
            Some((node.text().to_owned(), name.map(|ident| ident.name)))
        };
        nodes.filter_map(describe).collect()
    };
    let (old, new) = (imports(rewrite.before), imports(&rewrite.after));
    old.iter()
        .chain(&new)
        .filter(|import| !old.contains(import) || !new.contains(import))
        .map(|(_, name)| *name)
        .collect()
}
