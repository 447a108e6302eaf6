//! `class C { T a; ... a ... }`  =  `class C { T b; ... b ... }`

use jmlaw_syntax::VariableKind;

use super::facts;
use crate::prelude::*;

pub(super) const LAW: Law<Rename> = Law {
    name: "rename-field",
    inverse: "rename-field",
    summary: "Renames a field, an enum constant or a record component, in code, contracts and Javadoc.",
    keys: &[CLASS, FIELD, TO],
    find,
    provisos: &[proviso("name-is-free", "The class declares no field with the new name.", |program, rename| {
        facts::name_is_free(program, rename.field.class, rename.to)
    })],
    edit,
    undo,
};

pub(super) struct Rename {
    field: FieldId,
    to: Name,
}

fn find(program: &Program, step: &Step) -> Result<Rename, Rejection> {
    let (field, to) = (select::field(program, step, "field")?, select::identifier(step, "to")?);
    if program.field(field).name == to {
        return Err(Rejection::bad_key("to", format!("the field is already called `{to}`")));
    }
    Ok(Rename { field, to })
}

fn edit(program: &Program, rename: &Rename) -> Result<Edits, Failure> {
    let mut nodes = Vec::new();
    for symbol in namesakes(program, rename.field) {
        nodes.extend(select::declarations(program, symbol));
        nodes.extend(uses(program, symbol)?);
    }
    nodes.sort_by_key(|node| node.site);
    nodes.dedup_by_key(|node| node.site);

    let mut edits = Edits::default();
    let old = program.field(rename.field).name;
    for node in nodes.into_iter().filter(|node| node.ident().is_some_and(|ident| ident.name == old)) {
        if shares_import(node) {
            let owner = node.children().next().map(layout::one_line).unwrap_or_default();
            edits.import(node.site.file, format!("static {owner}.{}", rename.to));
        } else if let Some(qualifier) = needed_qualifier(node, rename) {
            edits.replace(node.name_place(), code![qualifier, ".", Code::alias(node, &rename.to)]);
        } else {
            edits.rename(node, &rename.to);
        }
    }
    Ok(edits)
}

/// A record's component is one with its accessor and with the parameter of the canonical constructor.
fn namesakes(program: &Program, field: FieldId) -> Vec<Symbol> {
    let mut symbols = vec![Symbol::Field(field)];
    let Some(variable) = program.field(field).site.map(|site| program.at(site)) else { return symbols };
    if !variable
        .parent()
        .is_some_and(|it| matches!(it.node(), Node::Declaration(it) if it.kind == VariableKind::Component))
    {
        return symbols;
    }
    symbols.push(Symbol::Local(variable.site));
    let components =
        program.fields(field.class).into_iter().filter(|&it| !program.field(it).flags.contains(Flags::STATIC));
    let types: Vec<Type> = components.map(|it| program.erasure(program.field_type(it))).collect();
    for method in program.methods(field.class) {
        let (info, parameters) = (program.method(method), &program.signature(method).parameters);
        if info.name == program.field(field).name && parameters.is_empty() {
            symbols.push(Symbol::Method(method));
        } else if info.flags.contains(Flags::CONSTRUCTOR)
            && parameters.iter().map(|ty| program.erasure(ty)).eq(types.clone())
        {
            let variables = info.site.into_iter().flat_map(|site| program.at(site).parameter_variables());
            symbols.extend(
                variables
                    .filter(|it| it.ident().map(|it| it.name) == variable.ident().map(|it| it.name))
                    .map(|it| Symbol::Local(it.site)),
            );
        }
    }
    symbols
}

/// Whether the node is a static import that also brings in a method of the same name.
fn shares_import(node: Cursor) -> bool {
    facts::is_imported(&node) && (!node.implicit_uses().is_empty() || !matches!(node.symbol(), Some(Symbol::Field(_))))
}

/// What must stand before a simple name where the new name already means another variable.
fn needed_qualifier(node: Cursor, rename: &Rename) -> Option<Code> {
    let program = node.program;
    if node.symbol() != Some(Symbol::Field(rename.field)) || !matches!(node.node(), Node::Name(_)) {
        return None;
    }
    let rival = node.lookup_variable(rename.to).ok()??;
    let is_static = program.field(rename.field).flags.contains(Flags::STATIC);
    match (node.receiver()?, rival) {
        (Receiver::Enclosing(class), Symbol::Field(rival))
            if class == rename.field.class && !is_nearer(node, class, rival) =>
        {
            None
        }
        (Receiver::Enclosing(_) | Receiver::Imported, _) if is_static => Some(code![Type::raw(rename.field.class)]),
        (Receiver::Enclosing(class), _) if node.enclosing_class() == Some(class) => Some(code!["this"]),
        (Receiver::Enclosing(class), _) if !program.class(class).name.is_empty() => {
            Some(code![Type::raw(class), ".this"])
        }
        _ => None,
    }
}

/// Whether a class between the node and `outer` has the field.
fn is_nearer(node: Cursor, outer: ClassId, field: FieldId) -> bool {
    let program = node.program;
    let around = std::iter::successors(node.enclosing_class(), |&class| program.class(class).outer);
    around.take_while(|&class| class != outer).any(|class| program.is_subclass(class, field.class))
}

fn undo(program: &Program, rename: &Rename) -> Vec<Step> {
    let back = Step::on_class("rename-field", program, rename.field.class).with("field", rename.to.as_str());
    vec![back.with("to", program.field(rename.field).name.as_str())]
}
