//! Code that asks a `Class` where it stands.

use jmlaw_syntax::Literal;

use super::files;
use crate::prelude::*;

pub(super) fn superclass_is_not_asked_for(program: &Program, class: ClassId) -> Result<(), Failure> {
    is_not_asked_for(program, class, "the superclass", &["getSuperclass", "getGenericSuperclass"])
}

pub(super) fn interfaces_are_not_asked_for(program: &Program, class: ClassId) -> Result<(), Failure> {
    is_not_asked_for(program, class, "the interfaces", &["getInterfaces", "getGenericInterfaces"])
}

pub(super) fn annotations_are_not_asked_for(program: &Program, class: ClassId) -> Result<(), Failure> {
    let methods = [
        "isAnnotationPresent",
        "getAnnotation",
        "getAnnotations",
        "getAnnotationsByType",
        "getDeclaredAnnotation",
        "getDeclaredAnnotations",
        "getDeclaredAnnotationsByType",
    ];
    is_not_asked_for(program, class, "the annotations", &methods)
}

pub(super) const PACKAGE: &str = "package-is-not-asked-for";
pub(super) const PACKAGE_STATEMENT: &str =
    "No code asks a type that changes its package for that package, or for a resource relative to it.";

/// The classes inside it count too.
pub(super) fn package_is_not_asked_for(program: &Program, class: ClassId) -> Result<(), Failure> {
    let nodes = files::declarations(program, class).into_iter().flat_map(Cursor::descendants);
    nodes.filter_map(Cursor::declared_class).try_for_each(|class| {
        is_not_asked_for(program, class, "the package", &["getPackage", "getPackageName"])?;
        is_not_asked_for(program, class, "a resource in the package", &["getResource", "getResourceAsStream"])
    })
}

/// None of the methods is called on a `Class` that may be this one.
fn is_not_asked_for(program: &Program, class: ClassId, what: &str, methods: &[&str]) -> Result<(), Failure> {
    let words: Vec<Name> = methods.iter().map(|&it| Name::from(it)).collect();
    let may_be_it = |value: Cursor| match value.node() {
        Node::ClassLiteral { ty } => value.to(*ty).ty().class() == Some(class),
        Node::Call { name, .. } if name.name == "getClass" => {
            value.receiver_class().is_some_and(|it| program.class(it).site.is_some() && program.is_subclass(class, it))
        }
        _ => false,
    };
    let asks = |call: &Cursor| {
        matches!(call.node(), Node::Call { target: Some(target), name, arguments, .. }
            if words.contains(&name.name)
                && may_be_it(call.to(*target).without_parentheses())
                && !arguments.first().is_some_and(|&path| is_absolute(call.to(path))))
    };
    let mut nodes = program.files_mentioning(&words).into_iter().flat_map(|file| program.unit(file).descendants());
    nodes.find(asks).map_or(Ok(()), |call| {
        let why = format!("this may ask for {what} of `{}`", program.show(Symbol::Class(class)));
        Err(Failure::at(call.name_place(), why))
    })
}

/// Whether the name of a resource is seen to begin with `/`.
fn is_absolute(path: Cursor) -> bool {
    let path = path.without_parentheses();
    match path.node() {
        Node::Binary { left, .. } => is_absolute(path.to(*left)),
        node => matches!(node, Node::Literal(Literal::String(_))) && path.text().starts_with("\"/"),
    }
}
