//! `class C { ... }  P`  =  `P`, where nothing in `P` uses `C`

use jmlaw_model::FileId;
use jmlaw_syntax::{FileKind, Fragment};

use super::{files, new_constructors, permits, supertypes};
use crate::prelude::*;
use crate::select::TypeReader;

pub(super) const ELIMINATE: Law<ClassId> = Law {
    name: "eliminate-class",
    inverse: "introduce-class",
    summary: "Removes a type that nothing uses.",
    keys: &[CLASS],
    find: |program, step| select::class(program, step, "class"),
    provisos: &[proviso("class-is-unused", "No code or contract outside the type names it.", is_unused)],
    edit: remove,
    undo: restore,
};

pub(super) const INTRODUCE: Law<NewClass> = Law {
    name: "introduce-class",
    inverse: "eliminate-class",
    summary: "Adds a type that nothing uses yet: empty but for forwarding constructors, or as `declaration` gives it.",
    keys: &[
        CLASS,
        Key::text("extends").optional(),
        Key::required("abstract", Shape::Flag).optional(),
        Key::required("interface", Shape::Flag).optional(),
        Key::text("visibility").optional(),
        Key::text("type-parameters").optional(),
        Key::required("constructors", Shape::List).optional(),
        Key::text("beside").optional(),
        Key::text("declaration").optional(),
    ],
    find,
    provisos: &[proviso("name-is-free", "There is no type of that name.", |program, new| {
        files::type_name_is_free(program, &new.full_name)
    })],
    edit: write,
    undo: |_, new| vec![Step::new("eliminate-class").with("class", new.full_name.as_str())],
};

pub(super) struct NewClass {
    full_name: String,
    name: Name,
    home: Home,
    code: Code,
    /// Those that `declaration` starts with.
    imports: Vec<String>,
}

enum Home {
    File { like: FileId, package: Name },
    Member(ClassId),
}

fn find(program: &Program, step: &Step) -> Result<NewClass, Rejection> {
    let full_name = select::text(step, "class")?;
    let (prefix, name) = full_name.rsplit_once('.').unwrap_or(("", full_name));
    let name = select::identifier(&Step::new(&step.name).with("class", name), "class")?;
    let outer = program.find_class(prefix).filter(|&class| program.class(class).site.is_some());
    let (home, scope) = match outer {
        Some(outer) => (Home::Member(outer), select::class_node(program, outer)?),
        None => {
            let package = files::package("class", prefix)?;
            let like = neighbour(program, step, package)?;
            (Home::File { like, package }, program.unit(like))
        }
    };
    let (code, imports) = match select::optional_text(step, "declaration") {
        Some(text) => given(text, name)?,
        None => (skeleton(step, name, scope, outer.is_some())?, Vec::new()),
    };
    Ok(NewClass { full_name: full_name.to_owned(), name, home, code, imports })
}

/// The file whose source root, header and layout the new one takes.
fn neighbour(program: &Program, step: &Step, package: Name) -> Result<FileId, Rejection> {
    if step.get("beside").is_some() {
        return Ok(select::class_node(program, select::class(program, step, "beside")?)?.site.file);
    }
    let superclass =
        select::optional_text(step, "extends").and_then(|name| select::class_named(program, "extends", name).ok());
    let nearest = files::nearest_file(program, package)
        .ok_or_else(|| Rejection::bad_key("class", "there is no source to put it beside"))?;
    let own = superclass.and_then(|class| program.class(class).site).map(|site| site.file);
    let roots = &program.world().roots;
    let is_hidden = |&file: &FileId| !roots[program.source(nearest).root].sees.contains(&program.source(file).root);
    Ok(own.filter(is_hidden).unwrap_or(nearest))
}

fn given(text: &str, name: Name) -> Result<(Code, Vec<String>), Rejection> {
    let bad = |message: String| Rejection::bad_key("declaration", message);
    let tree = jmlaw_syntax::parse(text, FileKind::Java)
        .map_err(|error| bad(format!("the text does not parse: {}", error.message)))?;
    match tree.node(tree.root()) {
        Node::Unit { package: None, imports, types, .. }
            if types.len() == 1 && tree.node(types[0]).ident().is_some_and(|it| it.name == name) =>
        {
            let imported = |&import: &_| {
                text[tree.span(import).range()].trim_start_matches("import").trim_end_matches(';').trim().to_owned()
            };
            let start = imports.last().map_or(0, |&import| tree.span(import).end as usize);
            Ok((Code::typed(&text[start..]), imports.iter().map(imported).collect()))
        }
        _ => Err(bad(format!("the text must declare the one type `{name}`, after any imports"))),
    }
}

fn skeleton(step: &Step, name: Name, scope: Cursor, is_member: bool) -> Result<Code, Rejection> {
    let (is_interface, is_abstract) =
        (select::flag(step, "interface") == Some(true), select::flag(step, "abstract") == Some(true));
    let visibility =
        step.get("visibility").map_or(Ok(Visibility::Public), |_| select::visibility(step, "visibility"))?;
    let (variables, parameters) = type_parameters(step, scope)?;
    let read = |_| {
        let tree = select::fragment(step, "extends", Fragment::Type)?;
        TypeReader { scope, key: "extends", variables: &variables }.read(&tree, tree.root())
    };
    let supertype = step.get("extends").map(read).transpose()?.filter(|ty| *ty != Type::object());
    let inner = supertype.as_ref().and_then(Type::class).filter(|&it| {
        scope.program.class(it).outer.is_some() && !scope.program.class(it).flags.contains(Flags::STATIC)
    });
    if let Some(inner) = inner.map(Symbol::Class).filter(|_| !is_member) {
        let why = format!(
            "`{}` is an inner class, so a class below it must be named as a member of the class around it",
            scope.program.show(inner)
        );
        return Err(Failure::about(scope.program, inner, why).into());
    }
    let is_below_sealed =
        supertype.as_ref().and_then(Type::class).is_some_and(|it| permits::is_sealed(scope.program, it));
    let words = [
        (visibility != Visibility::Package, select::visibility_word(visibility)),
        (is_abstract && !is_interface, "abstract"),
        (is_member && !is_interface && inner.is_none(), "static"),
        (is_below_sealed, "non-sealed"),
        (true, if is_interface { "interface" } else { "class" }),
    ];
    let words = Code::join(words.into_iter().filter(|(is_written, _)| *is_written).map(|(_, word)| word), " ");
    let heir = new_constructors::Heir { name, is_abstract, visibility };
    let constructors = match supertype.as_ref().filter(|_| !is_interface) {
        Some(supertype) => {
            new_constructors::constructors(scope.program, supertype, &heir, select::list(step, "constructors"))?
        }
        None => Vec::new(),
    };
    let extends = supertype.map_or(Code::default(), |supertype| code![" extends ", supertype]);
    Ok(code![words, " ", name.as_str(), parameters, extends, " ", Code::join(constructors, "\n\n").block()])
}

/// The names that `type-parameters` declares, and its text between angle brackets.
fn type_parameters(step: &Step, scope: Cursor) -> Result<(Vec<Name>, Code), Rejection> {
    const KEY: &str = "type-parameters";
    let Some(text) = select::optional_text(step, KEY) else { return Ok((Vec::new(), Code::default())) };
    let list = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text);
    let tree =
        select::fragment(&Step::new(&step.name).with(KEY, format!("class C<{list}> {{ }}")), KEY, Fragment::Member)?;
    let Node::Class(class) = tree.node(tree.root()) else {
        return Err(Rejection::bad_key(KEY, "these are no type parameters"));
    };
    let variables: Vec<Name> =
        class.type_parameters.iter().filter_map(|&id| tree.node(id).ident()).map(|ident| ident.name).collect();
    let reader = TypeReader { scope, key: KEY, variables: &variables };
    let mut parameters = Vec::new();
    for &id in &class.type_parameters {
        let Node::TypeParameter { name, bounds, .. } = tree.node(id) else { continue };
        let bounds: Vec<Type> = bounds.iter().map(|&bound| reader.read(&tree, bound)).collect::<Result<_, _>>()?;
        parameters.push(code![
            name.name.as_str(),
            if bounds.is_empty() { "" } else { " extends " },
            Code::join(bounds, " & ")
        ]);
    }
    Ok((variables, code!["<", Code::join(parameters, ", "), ">"]))
}

fn write(program: &Program, new: &NewClass) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    match new.home {
        Home::File { like, package } => {
            let imports: String = new.imports.iter().map(|import| format!("import {import};\n")).collect();
            let gap = if imports.is_empty() { "" } else { "\n" };
            edits.create_file(
                like,
                files::path(program, like, package, &new.name),
                package,
                code![imports, gap, new.code.clone()],
            );
        }
        Home::Member(outer) => {
            let outer = select::class_node(program, outer)?;
            new.imports.iter().for_each(|import| edits.import(outer.site.file, import.clone()));
            edits.insert_member(outer, Slot::Last, new.code.clone());
        }
    }
    admit(program, new, &mut edits);
    Ok(edits)
}

/// Adds the class to the `permits` of its sealed supertypes, which only the program with the class can name.
fn admit(program: &Program, new: &NewClass, edits: &mut Edits) {
    let Ok(trial) = edits.apply(program) else { return };
    let Some(class) = trial.after.find_class(&new.full_name) else { return };
    let file = trial.after.class(class).site.map(|site| site.file);
    for parent in supertypes::direct_supertypes(&trial.after, class) {
        if permits::is_sealed(&trial.after, parent) {
            let name = new.full_name.strip_prefix(&format!("{}.", program.class(parent).package));
            permits::admit(program, parent, code![name.unwrap_or(&new.full_name)], file, edits);
        }
    }
}

fn outside_uses(program: &Program, class: ClassId) -> Result<Vec<Cursor<'_>>, Failure> {
    let own = files::declarations(program, class);
    let is_own = |usage: &Cursor| {
        own.iter().any(|&node| {
            files::is_inside(*usage, node) || (node.site.file == usage.site.file && files::is_alone_in_file(node))
        })
    };
    Ok(uses(program, Symbol::Class(class))?.into_iter().filter(|usage| !is_own(usage)).collect())
}

fn is_unused(program: &Program, class: &ClassId) -> Result<(), Failure> {
    let symbol = Symbol::Class(*class);
    if program.class(*class).name.is_empty() {
        return Err(Failure::about(program, symbol, "an anonymous class is used where it stands"));
    }
    let in_code = |&usage: &Cursor| {
        usage.language() != Language::Javadoc && files::import_around(usage).is_none() && !permits::is_entry(usage)
    };
    let usage = outside_uses(program, *class)?.into_iter().find(in_code);
    usage.map_or(Ok(()), |usage| {
        Err(Failure::at(usage.name_place(), format!("`{}` is used here", program.show(symbol))))
    })
}

fn remove(program: &Program, class: &ClassId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    outside_uses(program, *class)?
        .into_iter()
        .filter_map(files::import_around)
        .for_each(|import| edits.remove(import.place()));
    for parent in supertypes::direct_supertypes(program, *class) {
        permits::dismiss(program, parent, *class, &mut edits)?;
    }
    files::declarations(program, *class).into_iter().for_each(|node| files::remove(node, &mut edits));
    Ok(edits)
}

fn restore(program: &Program, class: &ClassId) -> Vec<Step> {
    let Ok(node) = select::class_node(program, *class) else { return Vec::new() };
    let imports = program
        .unit(node.site.file)
        .children()
        .filter(|child| matches!(child.node(), Node::Import(_)) && child.language() == Language::Java);
    let imports: String = imports.map(|import| format!("{}\n", import.text())).collect();
    vec![
        Step::on_class("introduce-class", program, *class)
            .with("declaration", format!("{imports}{}", layout::text_for_plan(node))),
    ]
}
