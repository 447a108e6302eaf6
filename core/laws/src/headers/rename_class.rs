//! `class C { C() { } }  ... C ...`  =  `class D { D() { } }  ... D ...`

use crate::prelude::*;

pub(super) const LAW: Law<Rename> = Law {
    name: "rename-class",
    inverse: "rename-class",
    summary: "Renames a class with its constructors and its file, in code, contracts and Javadoc.",
    keys: &[CLASS, TO],
    find,
    provisos: &[proviso("name-is-free", "No class beside it, around it or inside it has the new name.", name_is_free)],
    edit,
    undo,
};

/// Names that only a type cannot have.
const RESERVED: [&str; 5] = ["permits", "record", "sealed", "var", "yield"];

pub(super) struct Rename {
    class: ClassId,
    to: Name,
}

fn find(program: &Program, step: &Step) -> Result<Rename, Rejection> {
    let class = select::class(program, step, "class")?;
    let info = program.class(class);
    // The class's own package or outer class may be written before the new name.
    let prefix = program.qualified_name(class).and_then(|name| Some(name.strip_suffix(info.name.as_str())?.to_owned()));
    let written = select::text(step, "to")?;
    let simple = prefix.and_then(|prefix| written.strip_prefix(&prefix)).unwrap_or(written);
    let to = select::identifier(&Step::new(&step.name).with("to", simple), "to")?;
    if matches!(info.kind, ClassKind::Anonymous | ClassKind::Implicit) {
        return Err(super::unfit(program, Symbol::Class(class), "has no name of its own"));
    }
    if info.name == to {
        return Err(Rejection::bad_key("to", format!("the class is already called `{to}`")));
    }
    if RESERVED.contains(&to.as_str()) {
        return Err(Rejection::bad_key("to", format!("`{to}` cannot be the name of a type in Java")));
    }
    Ok(Rename { class, to })
}

fn name_is_free(program: &Program, &Rename { class, to }: &Rename) -> Result<(), Failure> {
    let (info, file) = (program.class(class), select::class_node(program, class)?.site.file);
    let encloses = |outer, inner| program.class_and_outer_classes(inner).any(|it| it == outer);
    let is_related = |&other: &ClassId| {
        let is_beside = program.class(other).outer == info.outer
            && !(program.class(other).flags | info.flags).contains(Flags::LOCAL);
        program.class(other).name == to && (is_beside || encloses(other, class) || encloses(class, other))
    };
    let in_package = || info.outer.is_none().then(|| program.class_in_package(file, info.package, to))?;
    let Some(rival) = program.classes_in(file).into_iter().find(is_related).or_else(in_package) else { return Ok(()) };
    let shown = if program.class(rival).site.is_some() { rival } else { class };
    Err(Failure::about(program, Symbol::Class(shown), format!("`{}` has that name", select::spelling(program, rival))))
}

fn edit(program: &Program, &Rename { class, to }: &Rename) -> Result<Edits, Failure> {
    let (symbol, old) = (Symbol::Class(class), program.class(class).name);
    let constructors = crate::hierarchy::constructors(program, class).into_iter();
    let declared = constructors.map(Symbol::Method).chain([symbol]).flat_map(|it| select::declarations(program, it));
    let mut nodes: Vec<Cursor> = declared.chain(uses(program, symbol)?).collect();
    let files =
        program.files_mentioning(&[old]).into_iter().filter(|&it| program.source(it).text.contains(&format!("#{old}")));
    let names_constructor = |link: &Cursor| {
        matches!(link.node(), Node::MemberLink { member: Some(member), .. } if member.name == old)
            && matches!(link.symbol(), Some(Symbol::Method(it)) if it.class == class && program.method(it).name != old)
    };
    nodes.extend(files.flat_map(|file| program.unit(file).descendants()).filter(names_constructor));
    nodes.retain(|node| node.ident().is_some_and(|ident| ident.name == old));
    nodes.sort_by_key(|node| node.name_place());
    nodes.dedup_by_key(|node| node.name_place());

    let mut edits = Edits::default();
    nodes.into_iter().for_each(|node| edits.rename(node, &to));
    for declaration in
        select::declarations(program, symbol).into_iter().filter(|_| program.class(class).outer.is_none())
    {
        let path = &program.source(declaration.site.file).path;
        if path.file_stem().is_some_and(|stem| *stem == *old) {
            edits.move_file(
                declaration.site.file,
                path.with_file_name(to.as_str()).with_extension(path.extension().unwrap_or_default()),
            );
        }
    }
    Ok(edits)
}

fn undo(program: &Program, &Rename { class, to }: &Rename) -> Vec<Step> {
    let (old, spelling) = (program.class(class).name, select::spelling(program, class));
    let renamed = spelling.strip_suffix(old.as_str()).map_or(spelling.clone(), |prefix| format!("{prefix}{to}"));
    vec![Step::new("rename-class").with("class", renamed).with("to", old.as_str())]
}
