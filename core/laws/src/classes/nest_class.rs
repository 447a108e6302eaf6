//! `class O { static class C { } }`  =  `class O { }  class C { }`

use super::{files, introspection, purity};
use crate::prelude::*;

pub(super) const UNNEST: Law<Nesting> = Law {
    name: "unnest-class",
    inverse: "nest-class",
    summary: "Makes a static nested type a top-level one, in a file of its own.",
    keys: &[CLASS],
    find: find_nested,
    provisos: &[
        proviso("class-is-static", "The type needs no enclosing object.", is_static),
        proviso("name-is-free", "The package has no type of that name.", |program, n| {
            files::type_name_is_free(program, &top_level_name(program, n))
        }),
    ],
    edit: unnest,
    undo: |program, n| {
        let back = Step::new("nest-class")
            .with("class", top_level_name(program, n))
            .with("to", select::spelling(program, n.outer));
        let narrow = Step::change_visibility(program, Symbol::Class(n.class), program.class(n.class).visibility);
        [back]
            .into_iter()
            .chain(narrow.filter(|_| top_level_visibility(program, n.class) != program.class(n.class).visibility))
            .collect()
    },
};

pub(super) const NEST: Law<Nesting> = Law {
    name: "nest-class",
    inverse: "unnest-class",
    summary: "Makes a top-level type a static member of another.",
    keys: &[CLASS, TO],
    find: find_top_level,
    provisos: &[
        proviso("name-is-free", "The other type has no member type of that name.", |program, n| {
            files::type_name_is_free(program, &nested_name(program, n))
        }),
        proviso(introspection::PACKAGE, introspection::PACKAGE_STATEMENT, |program, n: &Nesting| {
            let stays = program.class(n.class).package == program.class(n.outer).package;
            if stays { Ok(()) } else { introspection::package_is_not_asked_for(program, n.class) }
        })
        .assumable(),
    ],
    edit: nest,
    undo: way_out,
};

pub(super) struct Nesting {
    class: ClassId,
    outer: ClassId,
}

fn find_nested(program: &Program, step: &Step) -> Result<Nesting, Rejection> {
    let class = select::class(program, step, "class")?;
    Ok(Nesting { class, outer: files::outer_class(program, class)? })
}

fn find_top_level(program: &Program, step: &Step) -> Result<Nesting, Rejection> {
    let (class, outer) = (select::class(program, step, "class")?, select::class(program, step, "to")?);
    let name = program.show(Symbol::Class(class));
    if program.class(class).outer.is_some() {
        return Err(Failure::about(program, Symbol::Class(class), format!("`{name}` is nested already")).into());
    }
    // javac reads a class that inherits from its own member as cyclic.
    if program.class_and_outer_classes(outer).into_iter().any(|around| program.is_subclass(around, class)) {
        return Err(Failure::about(
            program,
            Symbol::Class(outer),
            format!("`{name}` cannot be a member of itself, or of its own subclass"),
        )
        .into());
    }
    Ok(Nesting { class, outer })
}

fn top_level_name(program: &Program, n: &Nesting) -> String {
    files::qualified(&program.class(n.class).package, &program.class(n.class).name)
}

fn nested_name(program: &Program, n: &Nesting) -> String {
    format!("{}.{}", select::spelling(program, n.outer), program.class(n.class).name)
}

/// The type passes through the package of its outer class, under another name if its own is taken there.
fn way_out(program: &Program, n: &Nesting) -> Vec<Step> {
    let (info, package) = (program.class(n.class), program.class(n.outer).package);
    let on = |law, scope: &str, name: &str| Step::new(law).with("class", files::qualified(scope, name));
    let outer = select::spelling(program, n.outer);
    if package == info.package {
        return vec![on("unnest-class", &outer, &info.name)];
    }
    let leave = |name| [on("unnest-class", &outer, name), on("move-class", &package, name).with("to", &*info.package)];
    let stop = files::qualified(&package, &info.name);
    if program.find_class(&stop).is_none() && program.files_in_package(Name::from(&stop)).is_empty() {
        return leave(&info.name).into();
    }
    let passing = crate::fields::unused_names(program, info.name).next().unwrap_or_default();
    let [away, back] = [
        on("rename-class", &outer, &info.name).with("to", passing.as_str()),
        on("rename-class", &info.package, &passing).with("to", info.name.as_str()),
    ];
    [away].into_iter().chain(leave(&passing)).chain([back]).collect()
}

fn is_static(program: &Program, n: &Nesting) -> Result<(), Failure> {
    let why = || {
        format!(
            "`{}` is an inner class, whose objects each have an enclosing one",
            program.show(Symbol::Class(n.class))
        )
    };
    if program.class(n.class).flags.contains(Flags::STATIC) {
        Ok(())
    } else {
        Err(Failure::about(program, Symbol::Class(n.class), why()))
    }
}

fn top_level_visibility(program: &Program, class: ClassId) -> Visibility {
    if program.class(class).visibility >= Visibility::Protected { Visibility::Public } else { Visibility::Package }
}

fn unnest(program: &Program, n: &Nesting) -> Result<Edits, Failure> {
    let (info, mut edits) = (program.class(n.class), Edits::default());
    files::point_uses_at(n.class, info.package, program, &mut edits)?;
    for node in files::declarations(program, n.class) {
        let (file, mut inside) = (node.site.file, edits.take_within(node.extent()));
        inside.remove_modifier(node, "static");
        if !node.node().modifiers().is_some_and(|modifiers| modifiers.has("public")) {
            inside.set_visibility(node, top_level_visibility(program, n.class));
        }
        purity::keep(node, n.class, None, &mut inside)?;
        edits.remove(node.extent());
        edits.create_file(
            file,
            files::path(program, file, info.package, &info.name),
            info.package,
            Code::copy_whole(node, inside),
        );
    }
    Ok(edits)
}

fn nest(program: &Program, n: &Nesting) -> Result<Edits, Failure> {
    let (own, outers, mut edits) =
        (files::declarations(program, n.class), files::declarations(program, n.outer), Edits::default());
    if own.len() != outers.len() {
        return Err(Failure::about(
            program,
            Symbol::Class(n.class),
            "only one of the two types has its JML in a `.jml` file",
        ));
    }
    let all = uses(program, Symbol::Class(n.class))?;
    let is_leaving = |usage: Cursor| {
        own.iter().any(|&node| {
            node.site.file == usage.site.file && files::is_alone_in_file(node) && !files::is_inside(usage, node)
        })
    };
    for &usage in all.iter().filter(|&&usage| usage.ident().is_some() && !is_leaving(usage)) {
        let is_imported =
            all.iter().any(|&other| other.site.file == usage.site.file && files::import_of(other).is_some());
        let is_in_body = |outer: &Cursor| {
            matches!(outer.node(), Node::Class(class)
            if usage.site.file == outer.site.file && class.body.contains(usage.span()))
        };
        let is_in_scope =
            is_imported || outers.iter().any(is_in_body) || own.iter().any(|&node| files::is_inside(usage, node));
        let qualifier = usage.place_of(Span::new(usage.span().start, usage.name_place().span.start));
        let in_import = files::import_around(usage).is_some();
        match files::import_of(usage) {
            Some(import) if outers.iter().any(|outer| outer.site.file == usage.site.file) => {
                edits.remove(import.place())
            }
            _ if in_import => edits.replace(qualifier, format!("{}.", select::spelling(program, n.outer))),
            _ if !qualifier.span.is_empty() || !is_in_scope => edits.replace(qualifier, code![Type::raw(n.outer), "."]),
            _ => {}
        }
    }
    for (node, outer) in own.into_iter().zip(outers) {
        let mut inside = edits.take_within(node.extent());
        if program.class(n.class).kind == ClassKind::Class && !program.class(n.outer).is_interface() {
            inside.add_modifier(node, "static");
        }
        purity::keep(node, n.class, Some(n.outer), &mut inside)?;
        files::remove(node, &mut edits);
        edits.insert_member(outer, Slot::Last, Code::copy_whole(node, inside));
    }
    Ok(edits)
}
