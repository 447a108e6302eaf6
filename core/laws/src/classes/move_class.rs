//! `package p; class C { }`  =  `package q; class C { }`, with every `p.C` a `q.C`

use jmlaw_syntax::ImportKind;

use super::{files, introspection};
use crate::prelude::*;

pub(super) const LAW: Law<Move> = Law {
    name: "move-class",
    inverse: "move-class",
    summary: "Moves a top-level type to another package; its file, imports and qualified names follow.",
    keys: &[CLASS, TO],
    find,
    provisos: &[
        proviso("name-is-free", "The package has no type of that name.", name_is_free),
        proviso(
            "modules-offer-the-same",
            "A module exports and opens both packages alike, and neither is left empty.",
            modules_offer_the_same,
        ),
        proviso(introspection::PACKAGE, introspection::PACKAGE_STATEMENT, |program, m: &Move| {
            introspection::package_is_not_asked_for(program, m.class)
        })
        .assumable(),
    ],
    edit,
    undo: |program, m| {
        let info = program.class(m.class);
        vec![
            Step::new("move-class")
                .with("class", files::qualified(&m.to, &info.name))
                .with("to", info.package.as_str()),
        ]
    },
};

pub(super) struct Move {
    class: ClassId,
    to: Name,
}

fn find(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let (class, to) = (select::class(program, step, "class")?, files::package("to", select::text(step, "to")?)?);
    let name = program.show(Symbol::Class(class));
    if program.class(class).outer.is_some() {
        let failure = Failure::about(program, Symbol::Class(class), format!("`{name}` is nested in another class"));
        return Err(failure.prepare_with(Step::on_class("unnest-class", program, class)).into());
    }
    if program.class(class).package == to {
        return Err(Rejection::bad_key("to", format!("`{name}` is in that package already")));
    }
    Ok(Move { class, to })
}

fn name_is_free(program: &Program, m: &Move) -> Result<(), Failure> {
    files::type_name_is_free(program, &files::qualified(&m.to, &program.class(m.class).name))
}

fn empties_package(program: &Program, class: ClassId) -> bool {
    let own = files::declarations(program, class);
    let is_own = |file| own.iter().any(|&node| node.site.file == file && files::is_alone_in_file(node));
    program
        .files_in_package(program.class(class).package)
        .iter()
        .all(|&file| is_own(file) || program.source(file).path.ends_with("package-info.java"))
}

fn modules_offer_the_same(program: &Program, m: &Move) -> Result<(), Failure> {
    let (from, root) =
        (program.class(m.class).package, program.source(select::class_node(program, m.class)?.site.file).root);
    let is_module =
        |&file: &_| program.source(file).root == root && program.source(file).path.ends_with("module-info.java");
    for module in program.files().into_iter().filter(is_module) {
        let offers = |package: Name| -> Vec<(Name, Cursor)> {
            let directive = |node| match Cursor::node(node) {
                Node::Directive { keyword, target: Some(target), .. }
                    if node.to(*target).text() == package.as_str() =>
                {
                    Some((keyword.name, node))
                }
                _ => None,
            };
            program.unit(module).descendants().filter_map(directive).collect()
        };
        let kept = offers(m.to);
        let is_lost = |(keyword, _): &(Name, Cursor)| {
            empties_package(program, m.class) || kept.iter().all(|(other, _)| other != keyword)
        };
        if let Some((keyword, directive)) = offers(from).into_iter().find(is_lost) {
            return Err(Failure::at(
                directive.place(),
                format!(
                    "the module {keyword} `{from}`, and the move would take `{}` out of that",
                    program.show(Symbol::Class(m.class))
                ),
            ));
        }
    }
    Ok(())
}

fn edit(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    files::point_uses_at(m.class, m.to, program, &mut edits)?;
    for node in files::declarations(program, m.class) {
        let (file, path) = (node.site.file, files::path(program, node.site.file, m.to, &program.class(m.class).name));
        if files::is_alone_in_file(node) {
            edits.move_file(file, path);
            change_package(program.unit(file), m, &mut edits);
        } else {
            let inside = edits.take_within(node.extent());
            edits.remove(node.extent());
            edits.create_file(file, path, m.to, Code::copy_whole(node, inside));
        }
    }
    if empties_package(program, m.class) {
        drop_imports_on_demand(program, program.class(m.class).package, &mut edits);
    }
    Ok(edits)
}

/// The old neighbours need imports now, and the new ones no longer do.
fn change_package(unit: Cursor, m: &Move, edits: &mut Edits) {
    let (program, file) = (unit.program, unit.site.file);
    let declaration = unit.children().find(|node| matches!(node.node(), Node::Package { .. }));
    match declaration.map(|node| (node, node.node())) {
        Some((node, _)) if m.to.is_empty() => edits.remove(node.place()),
        Some((_, Node::Package { name, .. })) => edits.replace(unit.to(*name).place(), m.to.as_str()),
        _ => edits.insert(
            file,
            unit.children().next().map_or(0, |first| first.extent().span.start),
            format!("package {};\n\n", m.to),
        ),
    }
    for node in unit.descendants() {
        let Some(Symbol::Class(other)) =
            node.ident().and_then(|_| node.symbol()).filter(|it| *it != Symbol::Class(m.class))
        else {
            continue;
        };
        let info = program.class(other);
        match (node.node(), files::import_of(node)) {
            _ if info.outer.is_some() => {}
            (_, Some(import)) if info.package == m.to => edits.remove(import.place()),
            (Node::Name(_), _) if info.package == program.package(file) && !info.package.is_empty() => {
                edits.import(file, files::qualified(&info.package, &info.name));
            }
            _ => {}
        }
    }
}

/// javac rejects an import of a package that has no class.
fn drop_imports_on_demand(program: &Program, package: Name, edits: &mut Edits) {
    let last = Name::from(package.rsplit('.').next().unwrap_or_default());
    for import in program.files_mentioning(&[last]).into_iter().flat_map(|file| program.unit(file).children()) {
        if matches!(import.node(), Node::Import(parts)
            if parts.kind == ImportKind::OnDemand && import.to(parts.name).symbol() == Some(Symbol::Package(package)))
        {
            edits.remove(import.place());
        }
    }
}
