//! Lists the fields and methods of a source class: those written, then those that the language declares.

use jmlaw_syntax::{Class, ClassKind, Method, Name, Node, NodeId};

use super::modifiers;
use crate::{ClassInfo, Cursor, FieldInfo, Flags, MethodInfo, Visibility};

const CONSTRUCTOR: &str = "<init>";

pub(super) fn read(at: Cursor, class: &Class, info: &mut ClassInfo) {
    for member in class.components.iter().chain(&class.members).map(|&member| at.to(member)) {
        match member.node() {
            Node::Declaration(declaration) => {
                let (visibility, flags) = modifiers::of_field(member, declaration, info);
                for variable in declaration.variables.iter().map(|&variable| at.to(variable)) {
                    let site = Some(variable.site);
                    info.fields.extend(variable.ident().map(|it| FieldInfo { name: it.name, visibility, flags, site }));
                }
            }
            Node::Method(method) => {
                let (visibility, flags) = modifiers::of_method(member, method, info);
                let parameters = if method.parameter_list.is_some() { &method.parameters } else { &class.components };
                info.methods.push(MethodInfo {
                    name: if method.result.is_some() { method.name.name } else { CONSTRUCTOR.into() },
                    visibility,
                    flags: flags | varargs_flag(at, parameters),
                    site: Some(member.site),
                    type_parameters: names(at, &method.type_parameters),
                });
            }
            _ => {}
        }
    }
    match class.kind {
        ClassKind::Class | ClassKind::Implicit => add_default_constructor(info, info.visibility),
        ClassKind::Enum => add_enum_members(info),
        ClassKind::Record => add_record_members(at, class, info),
        ClassKind::Interface | ClassKind::Annotation | ClassKind::Anonymous => {}
    }
}

pub(super) fn names(at: Cursor, nodes: &[NodeId]) -> Vec<Name> {
    nodes.iter().filter_map(|&node| at.to(node).ident()).map(|ident| ident.name).collect()
}

fn varargs_flag(at: Cursor, parameters: &[NodeId]) -> Flags {
    match parameters.last().map(|&last| at.tree.node(last)) {
        Some(Node::Declaration(last)) if last.is_varargs => Flags::VARARGS,
        _ => Flags::empty(),
    }
}

fn implicit(name: &str, visibility: Visibility, flags: Flags) -> MethodInfo {
    MethodInfo {
        name: name.into(),
        visibility,
        flags: flags | Flags::IMPLICIT,
        site: None,
        type_parameters: Vec::new(),
    }
}

fn add_default_constructor(info: &mut ClassInfo, visibility: Visibility) {
    if !info.methods.iter().any(|method| method.name == CONSTRUCTOR && !method.flags.contains(Flags::MODEL)) {
        info.methods.push(implicit(CONSTRUCTOR, visibility, Flags::CONSTRUCTOR));
    }
}

fn add_enum_members(info: &mut ClassInfo) {
    if info.methods.iter().any(|method| method.flags.contains(Flags::ABSTRACT)) {
        info.flags |= Flags::ABSTRACT;
    }
    add_default_constructor(info, Visibility::Private);
    info.methods.extend(["values", "valueOf"].map(|name| implicit(name, Visibility::Public, Flags::STATIC)));
}

fn add_record_members(at: Cursor, record: &Class, info: &mut ClassInfo) {
    let methods = record.members.iter().filter_map(|&member| match at.tree.node(member) {
        Node::Method(method) => Some(&**method),
        _ => None,
    });
    let (constructors, methods): (Vec<&Method>, Vec<&Method>) = methods.partition(|method| method.result.is_none());
    let spellings = |parameters: &[NodeId]| Vec::from_iter(parameters.iter().map(|&it| spelled_type(at.to(it))));

    let components = spellings(&record.components);
    if !constructors.iter().any(|it| it.parameter_list.is_none() || spellings(&it.parameters) == components) {
        let flags = Flags::CONSTRUCTOR | varargs_flag(at, &record.components);
        info.methods.push(implicit(CONSTRUCTOR, info.visibility, flags));
    }
    let accessors = info.fields[..record.components.len()].iter().map(|it| (it.name.as_str(), vec![], Flags::empty()));
    let object = Some(("Object", 0));
    let from_object = [("toString", vec![]), ("hashCode", vec![]), ("equals", vec![object])];
    for (name, parameters, flags) in accessors.chain(from_object.map(|(name, it)| (name, it, Flags::FINAL))) {
        if !methods.iter().any(|method| method.name.name == name && spellings(&method.parameters) == parameters) {
            info.methods.push(implicit(name, Visibility::Public, flags));
        }
    }
}

/// The last name of a parameter's type, and its dimensions. Outlines are read before any name can be resolved.
fn spelled_type(parameter: Cursor) -> Option<(&'static str, usize)> {
    let (element, dimensions) = parameter.parameter_element_type()?;
    match element.node() {
        Node::PrimitiveType(primitive) => Some((primitive.keyword(), dimensions)),
        _ => Some((element.ident()?.name.as_str(), dimensions)),
    }
}
