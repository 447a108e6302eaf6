//! The classes and members of a file, by its syntax alone: the gate must not depend on what jmlaw can resolve.

use jmlaw_model::{Cursor, FileId, Program};
use jmlaw_syntax::{Method, Node};

/// Stands for the name of an anonymous class.
const ANONYMOUS: &str = "{}";

/// The qualified names of the file's top-level classes.
pub(super) fn top_level_names(program: &Program, file: FileId) -> Vec<String> {
    let names = jmlaw_syntax::scan_top_level_types(&program.source(file).text);
    names.iter().map(|name| qualified(program.package(file).as_str(), name)).collect()
}

fn qualified(outer: &str, name: &str) -> String {
    if outer.is_empty() { name.to_owned() } else { format!("{outer}.{name}") }
}

/// Whether `name` is `outer`, or lies within it.
pub(super) fn is_within(name: &str, outer: &str) -> bool {
    name.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The innermost node at an offset. The JML before a method belongs to the method.
pub(super) fn node_at(program: &Program, file: FileId, offset: u32) -> Cursor<'_> {
    let holds = |node: &Cursor<'_>| node.span().start <= offset && offset < node.span().end;
    program.unit(file).descendants().filter(holds).min_by_key(|node| node.span().len()).unwrap_or(program.unit(file))
}

/// The method, field or class that holds the node.
pub(super) fn member_around(node: Cursor<'_>) -> Option<Cursor<'_>> {
    node.ancestors().find(|outer| match outer.node() {
        Node::Method(_) | Node::Class(_) => true,
        Node::Declaration(_) => outer.parent().is_some_and(|parent| matches!(parent.node(), Node::Class(_))),
        _ => false,
    })
}

/// The JML clause that holds the node.
pub(super) fn clause_around(node: Cursor<'_>) -> Option<Cursor<'_>> {
    node.ancestors().find(|outer| matches!(outer.node(), Node::Clause(_)))
}

/// A clause's keyword and arguments without their layout, to compare.
pub(super) fn clause_key(clause: Cursor<'_>) -> String {
    let Node::Clause(parts) = clause.node() else { return String::new() };
    let arguments = parts.arguments.iter().flat_map(|&argument| clause.to(argument).text().chars());
    format!("{:?} {}", parts.kind, arguments.filter(|c| !c.is_whitespace() && *c != '@').collect::<String>())
}

/// Such as `a.b.Outer.Inner`, `a.b.C.field` or `a.b.C.method(int,String[])`.
pub(super) fn key(member: Cursor<'_>) -> String {
    let own = match member.node() {
        Node::Class(class) if class.name.name.is_empty() => ANONYMOUS.to_owned(),
        Node::Class(class) => class.name.name.to_string(),
        Node::Method(method) => format!("{}({})", method.name.name, parameter_types(member, method).join(",")),
        Node::Declaration(field) => field.variables.first().map(|&first| name_of(member.to(first))).unwrap_or_default(),
        _ => String::new(),
    };
    let package = || member.program.package(member.site.file).to_string();
    qualified(&class_around(member).map_or_else(package, key), &own)
}

fn name_of(node: Cursor<'_>) -> String {
    node.ident().map(|ident| ident.name.to_string()).unwrap_or_default()
}

fn class_around(member: Cursor<'_>) -> Option<Cursor<'_>> {
    member.ancestors().skip(1).find(|outer| matches!(outer.node(), Node::Class(_)))
}

fn parameter_types(at: Cursor<'_>, method: &Method) -> Vec<String> {
    let type_of = |parameter: Cursor<'_>| {
        let Node::Declaration(declaration) = parameter.node() else { return None };
        let dimensions = declaration.variables.iter().map(|&variable| match parameter.to(variable).node() {
            Node::Variable { dimensions, .. } => usize::from(*dimensions),
            _ => 0,
        });
        let brackets = "[]".repeat(dimensions.sum::<usize>() + usize::from(declaration.is_varargs));
        Some(simple_type(parameter.to(declaration.ty?)) + &brackets)
    };
    method.parameters.iter().map(|&parameter| type_of(at.to(parameter)).unwrap_or_default()).collect()
}

fn simple_type(ty: Cursor<'_>) -> String {
    match ty.node() {
        Node::GenericType { base: inner, .. } | Node::AnnotatedType { ty: inner, .. } => simple_type(ty.to(*inner)),
        Node::ArrayType { element } => simple_type(ty.to(*element)) + "[]",
        Node::Name(name) | Node::Select { name, .. } => name.name.to_string(),
        _ => ty.text().to_owned(),
    }
}

/// The methods and constructors with a body: each must have an outcome.
pub(super) fn provable_methods(program: &Program, file: FileId) -> Vec<Cursor<'_>> {
    let has_body = |node: &Cursor<'_>| matches!(node.node(), Node::Method(method) if method.body.is_some());
    program.unit(file).descendants().filter(has_body).collect()
}

pub(super) fn classes(program: &Program, file: FileId) -> impl Iterator<Item = Cursor<'_>> {
    program.unit(file).descendants().filter(|node| matches!(node.node(), Node::Class(_)))
}

/// The names by which OpenJML knows the classes of a file that begin a name: the top-level and the local ones.
pub(super) fn leading_names(program: &Program, file: FileId) -> Vec<String> {
    let is_local = |class: &Cursor<'_>| {
        let is_member = |parent: Cursor<'_>| matches!(parent.node(), Node::Class(_) | Node::Unit { .. });
        !class.parent().is_some_and(is_member)
    };
    let local = classes(program, file).filter(is_local).map(name_of).filter(|name| !name.is_empty());
    top_level_names(program, file).into_iter().chain(local).collect()
}

/// A method as OpenJML prints it, such as `p.C.<U>m(java.util.List<U>,int...)`.
pub(super) struct Signature {
    class: String,
    name: String,
    parameters: Vec<String>,
}

impl Signature {
    pub fn read(text: &str) -> Signature {
        let mut depth = 0_usize;
        let is_outside_arguments = |letter: &char| {
            depth += usize::from(*letter == '<');
            let is_outside = depth == 0;
            depth = depth.saturating_sub(usize::from(*letter == '>'));
            is_outside
        };
        let erased = text.chars().filter(is_outside_arguments).collect::<String>().replace("...", "[]");
        let (head, list) = erased.trim_end_matches(')').split_once('(').unwrap_or((&erased, ""));
        let (class, name) = head.rsplit_once('.').unwrap_or(("", head));
        let simple = |ty: &str| ty.rsplit(['.', ' ']).next().unwrap_or(ty).to_owned();
        let parameters = list.split(',').filter(|ty| !ty.is_empty()).map(simple).collect();
        Signature { class: class.to_owned(), name: name.to_owned(), parameters }
    }

    /// How well it fits a method, or a class as its implicit constructor; nothing if it cannot be meant.
    pub fn fit(&self, member: Cursor<'_>) -> Option<usize> {
        let (class, parameters) = match member.node() {
            Node::Method(method) => (class_around(member)?, Some(method).filter(|it| it.parameter_list.is_some())),
            _ => (member, None),
        };
        let parameters = parameters.map(|method| parameter_types(member, method));
        let simple_class = self.class.rsplit('.').next().unwrap_or_default();
        let is_anonymous = simple_class.bytes().all(|byte| byte.is_ascii_digit());
        let is_class = if is_anonymous { name_of(class).is_empty() } else { name_of(class) == simple_class };
        let has_arity = parameters.as_ref().is_none_or(|written| written.len() == self.parameters.len());
        let has_types = parameters.is_some_and(|written| written == self.parameters);
        let score = 2 * usize::from(key(class) == self.class) + usize::from(has_types);
        (is_class && has_arity && name_of(member) == self.name).then_some(score)
    }
}
