//! The files, packages and imports of classes that come and go.

use std::path::{Path, PathBuf};

use jmlaw_model::FileId;

use crate::prelude::*;

/// The package that a key names; empty for the default package.
pub(super) fn package(key: &'static str, text: &str) -> Result<Name, Rejection> {
    if text.is_empty() || text.split('.').all(jmlaw_syntax::is_identifier) {
        Ok(Name::from(text))
    } else {
        Err(Rejection::bad_key(key, format!("`{text}` cannot be the name of a package")))
    }
}

pub(super) fn qualified(package: &str, name: &str) -> String {
    if package.is_empty() { name.to_owned() } else { format!("{package}.{name}") }
}

/// Where a class of `package` belongs in the source root of `like`, with the same extension.
pub(super) fn path(program: &Program, like: FileId, package: Name, name: &str) -> PathBuf {
    let source = program.source(like);
    let neighbours = std::iter::once(like).chain(program.files_in_package(package).iter().copied());
    let mut neighbours =
        neighbours.filter(|&file| program.package(file) == package && program.source(file).root == source.root);
    let folder =
        neighbours.next().and_then(|file| program.source(file).path.parent()).map(Path::to_path_buf).unwrap_or_else(
            || {
                let (own, own_package) = (source.path.parent().unwrap_or(Path::new("")), program.package(like));
                let depth = own_package.split('.').filter(|part| !part.is_empty()).count();
                let base =
                    own.ancestors().nth(depth).filter(|_| own.ends_with(own_package.split('.').collect::<PathBuf>()));
                base.unwrap_or(Path::new("")).join(package.split('.').collect::<PathBuf>())
            },
        );
    folder.join(format!("{name}.{}", source.path.extension().unwrap_or_default().display()))
}

/// The editable Java file whose package is most like this one; of equals, the one in the first root.
pub(super) fn nearest_file(program: &Program, package: Name) -> Option<FileId> {
    let is_editable = |&file: &FileId| {
        let source = program.source(file);
        !program.world().roots[source.root].is_generated && source.kind() == jmlaw_syntax::FileKind::Java
    };
    let distance = |&file: &FileId| {
        let other = program.package(file);
        let shared = other.split('.').zip(package.split('.')).take_while(|(one, two)| one == two).count();
        (
            other != package,
            std::cmp::Reverse(shared),
            program.source(file).root,
            program.source(file).path.to_string_lossy().ends_with("-info.java"),
        )
    };
    program.files().into_iter().filter(is_editable).min_by_key(distance)
}

/// The class that has this one as a member.
pub(super) fn outer_class(program: &Program, class: ClassId) -> Result<ClassId, Failure> {
    let outer = program.class(class).outer.filter(|_| program.qualified_name(class).is_some());
    let why = || format!("`{}` is no member of another class", program.show(Symbol::Class(class)));
    outer.ok_or_else(|| Failure::about(program, Symbol::Class(class), why()))
}

pub(super) fn type_name_is_free(program: &Program, name: &str) -> Result<(), Failure> {
    let taken = |rival| Failure::about(program, Symbol::Class(rival), format!("there is a type `{name}` already"));
    program.find_class(name).map_or(Ok(()), |rival| Err(taken(rival)))
}

pub(super) fn is_alone_in_file(class: Cursor) -> bool {
    let is_top_level = |unit: &Cursor| matches!(unit.node(), Node::Unit { types, .. } if types.len() == 1);
    class.parent().as_ref().is_some_and(is_top_level)
}

/// The class's node, and the one in its `.jml` file.
pub(super) fn declarations(program: &Program, class: ClassId) -> Vec<Cursor<'_>> {
    select::declarations(program, Symbol::Class(class))
}

/// Removes a class with its comments, and with its file if it is alone there.
pub(super) fn remove(class: Cursor, edits: &mut Edits) {
    if is_alone_in_file(class) {
        edits.delete_file(class.site.file);
    } else {
        edits.remove(class.extent());
    }
}

/// The import that names exactly this node.
pub(super) fn import_of(name: Cursor<'_>) -> Option<Cursor<'_>> {
    name.parent().filter(
        |parent| matches!(parent.node(), Node::Import(import) if import.kind == jmlaw_syntax::ImportKind::Single),
    )
}

/// The import that the node is any part of.
pub(super) fn import_around(usage: Cursor<'_>) -> Option<Cursor<'_>> {
    usage.ancestors().find(|outer| matches!(outer.node(), Node::Import(_)))
}

pub(super) fn is_inside(node: Cursor, outer: Cursor) -> bool {
    node.ancestors().any(|ancestor| ancestor.site == outer.site)
}

/// Whether the use of a type begins an expression, where its simple name would mean a variable.
fn would_be_obscured(usage: Cursor, name: Name) -> bool {
    let is_type = |node: &Cursor| matches!((node.node(), node.symbol()), (Node::Select { .. }, Some(Symbol::Class(_))));
    let ty = usage.ancestors().take_while(is_type).last().unwrap_or(usage);
    let begins_expression = ty.parent().is_some_and(|user| match *user.node() {
        Node::Select { target, .. } | Node::Call { target: Some(target), .. } => target == ty.site.node,
        Node::MethodReference { target, name, .. } => target == ty.site.node && name.name != "new",
        _ => false,
    });
    begins_expression && matches!(usage.lookup_variable(name), Ok(Some(_)))
}

/// Makes every use of a class find it as a top-level class of `package`.
pub(super) fn point_uses_at(
    class: ClassId,
    package: Name,
    program: &Program,
    edits: &mut Edits,
) -> Result<(), Failure> {
    let (name, own) = (program.class(class).name, declarations(program, class));
    let all = uses(program, Symbol::Class(class))?;
    for &usage in all.iter().filter(|usage| usage.ident().is_some_and(|ident| ident.name == name)) {
        let file = usage.site.file;
        let travels =
            own.iter().any(|&node| is_inside(usage, node) || (node.site.file == file && is_alone_in_file(node)));
        let is_near = travels || program.package(file) == package;
        let is_imported = all.iter().any(|&other| other.site.file == file && import_of(other).is_some());
        let in_import = import_around(usage).is_some();
        match (usage.node(), import_of(usage)) {
            (_, Some(import)) if is_near => edits.remove(import.place()),
            (Node::Select { target, .. }, _) => {
                let is_nested = matches!(usage.to(*target).symbol(), Some(Symbol::Class(_)));
                let is_free =
                    usage.lookup_type(name).is_ok_and(|found| found.is_none_or(|it| it == Symbol::Class(class)))
                        && !would_be_obscured(usage, name);
                let is_short = package.is_empty() || (is_nested && is_free && !in_import);
                let prefix = if is_short { String::new() } else { format!("{package}.") };
                edits.replace(usage.place_of(Span::new(usage.span().start, usage.name_place().span.start)), prefix);
                if is_short && !is_near && !is_imported && !package.is_empty() {
                    edits.import(file, qualified(&package, &name));
                }
            }
            (Node::Name(_), _) if in_import && !package.is_empty() => edits.prefix(usage, format!("{package}.")),
            (Node::Name(_), _) if !is_near && !is_imported && !package.is_empty() => {
                edits.import(file, qualified(&package, &name))
            }
            _ => {}
        }
    }
    Ok(())
}
