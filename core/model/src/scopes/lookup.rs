//! Finds the type or package that a simple or qualified name means.

use jmlaw_syntax::{Class, Language, Name, Node, NodeId};

use super::{NameError, NameRole};
use crate::declarations::missing_type;
use crate::{ClassId, Cursor, Flags, Symbol, Unknown};

impl<'p> Cursor<'p> {
    /// What a simple name would mean as a type here: a class or a type variable. At a `Class` node, the scope is that
    /// of a member of the class.
    pub fn lookup_type(self, name: Name) -> Result<Option<Symbol>, Unknown> {
        self.find_type(name, self.language()).map_err(|error| error.reason)
    }

    /// What a `Name` or `Select` means in that role: a package, a class or a type variable, accessible or not. Works
    /// for each prefix of a name too, and in imports and package declarations.
    pub(crate) fn type_name(self, role: NameRole) -> Result<Symbol, NameError> {
        self.meaning_of(self.tree, self.site.node, role)
    }

    /// What a name of this or another tree means here.
    pub(super) fn meaning_of(
        self,
        tree: &jmlaw_syntax::Tree,
        node: NodeId,
        role: NameRole,
    ) -> Result<Symbol, NameError> {
        let (qualifier, name) = match *tree.node(node) {
            Node::Name(ident) => (None, ident.name),
            Node::Select { target, name } => {
                let role = if role == NameRole::Package { role } else { NameRole::PackageOrType };
                (Some(self.meaning_of(tree, target, role)?), name.name)
            }
            Node::GenericType { base: inner, .. } | Node::AnnotatedType { ty: inner, .. } => {
                return self.meaning_of(tree, inner, role);
            }
            _ => return Err(NameError::unresolved(Unknown("a type's name is expected".into()))),
        };
        let found = match qualifier {
            _ if role == NameRole::Package => None,
            None if self.is_in_import() => None,
            None => {
                self.find_type(name, if std::ptr::eq(tree, self.tree) { self.language() } else { Language::Jml })?
            }
            Some(Symbol::Package(package)) => self.class_through_package(package, name).map(Symbol::Class),
            Some(Symbol::Class(outer)) => Some(Symbol::Class(self.program.member_class(outer, name)?)),
            Some(_) => return Err(NameError::unresolved(missing_type(&name))),
        };
        found.map(Ok).unwrap_or_else(|| {
            let path =
                if let Some(Symbol::Package(package)) = qualifier { format!("{package}.{name}").into() } else { name };
            if role == NameRole::Type {
                Err(NameError::unresolved(missing_type(&path)))
            } else {
                Ok(Symbol::Package(path))
            }
        })
    }

    /// An import's name starts with a package, whatever types are in scope.
    fn is_in_import(self) -> bool {
        let holder = self.ancestors().find(|at| !matches!(at.node(), Node::Name(_) | Node::Select { .. }));
        holder.is_some_and(|holder| matches!(holder.node(), Node::Import(_)))
    }

    /// A supertype that cannot be found is taken to have no member class of the name, as in javac.
    fn find_type(self, name: Name, language: Language) -> Result<Option<Symbol>, NameError> {
        let mut inner = self;
        for scope in self.surroundings() {
            let found = match scope.node() {
                Node::Method(_) => scope.type_variable(name),
                Node::Class(class) if is_in_header(class, inner) => scope.type_variable(name),
                Node::Class(_) => scope.type_in_class_body(name, language)?,
                Node::Block(_) | Node::Case { .. } => scope.local_class(name, inner, language),
                _ => None,
            };
            if found.is_some() {
                return Ok(found);
            }
            inner = scope;
        }
        Ok(self.type_in_file(name, language)?.map(Symbol::Class))
    }

    fn type_variable(self, name: Name) -> Option<Symbol> {
        let mut parameters = self.type_parameter_nodes().iter().map(|&parameter| self.to(parameter));
        parameters.find(|parameter| parameter.ident().is_some_and(|ident| ident.name == name))?.declared()
    }

    /// A member class that the class declares comes before its type variables, and those before an inherited one.
    fn type_in_class_body(self, name: Name, language: Language) -> Result<Option<Symbol>, NameError> {
        let (program, Some(class)) = (self.program, self.declared_class()) else { return Ok(None) };
        let is_visible = |member: &ClassId| self.sees_class(*member, language);
        let own = program.declared_member_class(class, name).filter(is_visible).map(Symbol::Class);
        if let Some(found) = own.or_else(|| self.type_variable(name)) {
            return Ok(Some(found));
        }
        let mut inherited = program.nearest_member_classes(class, name).members;
        inherited.retain(is_visible);
        Ok(program.only_class(&inherited)?.map(Symbol::Class))
    }

    fn local_class(self, name: Name, statement: Cursor, language: Language) -> Option<Symbol> {
        let local = self.to(self.program.outline(self.site.file).class_directly_in(self.site.node, name)?);
        let class = local.declared_class().filter(|&class| self.sees_class(class, language))?;
        (local.span().start <= statement.span().start).then_some(Symbol::Class(class))
    }

    /// Model classes exist for JML alone.
    pub(super) fn sees_class(self, class: ClassId, language: Language) -> bool {
        language == Language::Jml
            || self.program.looks_public(class)
            || !self.program.class(class).flags.contains(Flags::MODEL)
    }

    /// The classes whose bodies hold the node, innermost first. A `Class` node counts as inside itself.
    pub(crate) fn class_bodies(self) -> impl Iterator<Item = ClassId> {
        let inners = std::iter::once(self).chain(self.surroundings());
        self.surroundings().zip(inners).filter_map(|(scope, inner)| match scope.node() {
            Node::Class(class) if !is_in_header(class, inner) => scope.declared_class(),
            _ => None,
        })
    }

    /// A type without its annotations and type arguments.
    pub fn type_head(self) -> Cursor<'p> {
        match *self.node() {
            Node::GenericType { base: inner, .. } | Node::AnnotatedType { ty: inner, .. } => self.to(inner).type_head(),
            _ => self,
        }
    }
}

/// Whether a child of a class is one of the parts that do not see its members.
fn is_in_header(class: &Class, child: Cursor) -> bool {
    let lists = [&class.type_parameters, &class.interfaces, &class.permits, &class.modifiers.annotations];
    class.superclass == Some(child.site.node) || lists.iter().any(|list| list.contains(&child.site.node))
}
