//! `T m() { }  ... m() ...`  =  `T n() { }  ... n() ...`, for the whole override family.

use super::family::{self, Family};
use crate::prelude::*;

pub(super) const LAW: Law<Rename> = Law {
    name: "rename-method",
    inverse: "rename-method",
    summary: "Renames a method with all that override it or that it overrides, in code, contracts and Javadoc.",
    keys: &[CLASS, METHOD, TO],
    find,
    provisos: &[
        proviso("family-is-in-the-sources", family::IS_OURS, |program, rename| rename.family.is_ours(program)),
        proviso("signature-is-free", family::SIGNATURE_IS_FREE, signature_is_free),
    ],
    edit,
    undo,
};

pub(super) struct Rename {
    family: Family,
    to: Name,
}

fn find(program: &Program, step: &Step) -> Result<Rename, Rejection> {
    let method = select::method(program, step, "method")?;
    if family::accessed_component(program, method).is_some() {
        return Err(super::unfit(program, Symbol::Method(method), "is a record's accessor: `rename-field` renames it"));
    }
    let (family, to) = (Family::find(program, step)?, select::identifier(step, "to")?);
    let info = program.method(family.method);
    if info.flags.contains(Flags::CONSTRUCTOR) {
        return Err(super::unfit(
            program,
            Symbol::Method(family.method),
            "is a constructor: `rename-class` renames it",
        ));
    }
    if info.name == to {
        return Err(Rejection::bad_key("to", format!("the method is already called `{to}`")));
    }
    if to == "yield" {
        return Err(Rejection::bad_key("to", "a method called `yield` could not be called by its simple name"));
    }
    Ok(Rename { family, to })
}

fn signature_is_free(program: &Program, Rename { family, to }: &Rename) -> Result<(), Failure> {
    for &method in family.members.iter().filter(|&&it| program.method(it).site.is_some()) {
        if let Some(rival) = family::rival(program, family, method, *to, &program.signature(method).parameters) {
            return Err(family::clash(program, method, rival));
        }
    }
    Ok(())
}

fn edit(program: &Program, Rename { family, to }: &Rename) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    family.declarations(program).into_iter().for_each(|declaration| edits.rename(declaration, to));
    let uses = family.uses_by_name(program)?;
    for &node in &uses {
        match node.node() {
            _ if node.parent().is_some_and(|it| matches!(it.node(), Node::Import(_))) => {
                let is_needed =
                    uses.iter().any(|it| it.site.file == node.site.file && it.receiver() == Some(Receiver::Imported));
                edit_import(&mut edits, node, family, to, is_needed);
            }
            Node::Element { name: None, .. } => edits.prefix(node, format!("{to} = ")),
            _ if family.has(node.symbol()) && node.ident().is_some() => edits.rename(node, to),
            _ => {}
        }
    }
    Ok(edits)
}

/// One static import brings in every member of its name.
fn edit_import(edits: &mut Edits, name: Cursor, family: &Family, to: &str, is_needed: bool) {
    let members = name.implicit_uses().into_iter().map(|it| it.ok().map(Symbol::Method));
    let is_shared = members.chain([name.symbol()]).any(|member| !family.has(member));
    let new_name = format!("{}.{to}", name.children().next().map(layout::one_line).unwrap_or_default());
    let imports = name.program.unit(name.site.file).children().filter(|it| matches!(it.node(), Node::Import(_)));
    let is_present = imports.flat_map(Cursor::children).any(|other| layout::one_line(other) == new_name);
    match (is_shared, is_present) {
        (false, false) => edits.rename(name, to),
        (false, true) => name.parent().into_iter().for_each(|import| edits.remove(import.place())),
        (true, false) if is_needed => edits.import(name.site.file, format!("static {new_name}")),
        (true, _) => {}
    }
}

fn undo(program: &Program, Rename { family, to }: &Rename) -> Vec<Step> {
    let old = program.method(family.method).name;
    let renamed = select::method_spelling(program, family.method).replacen(old.as_str(), to, 1);
    vec![Step::on_class("rename-method", program, family.method.class).with("method", renamed).with("to", old.as_str())]
}
