//! The types that type nodes denote.

use std::sync::Arc;

use jmlaw_syntax::{Node, NodeId, Tree, VariableKind};

use super::NameRole;
use crate::{ClassId, ClassType, Cursor, Symbol, Type, Unknown};

pub(crate) fn array_of(element: Type, dimensions: u8) -> Type {
    (0..dimensions).fold(element, |ty, _| Type::Array(Arc::new(ty)))
}

impl Cursor<'_> {
    /// What the type that a fragment spells would mean here.
    pub fn resolve_type(self, fragment: &Tree) -> Type {
        self.denote(fragment, fragment.root())
    }

    /// The type that a type node, or a `Name` or `Select` read as a type, denotes. A diamond gives the raw type, a
    /// union and `var` an unknown one. Not for the type in `outer.new Inner()`.
    pub(crate) fn denoted_type(self) -> Type {
        self.denote(self.tree, self.site.node)
    }

    /// A named type without any type arguments, which are not even looked at. A type variable stays itself.
    pub(crate) fn denoted_erasure(self) -> Type {
        let head = self.type_head();
        match head.node() {
            Node::Name(_) | Node::Select { .. } => head.named_type(self.tree, head.site.node),
            _ => head.denoted_type(),
        }
    }

    /// The type written for a `Variable` (with its brackets and `...`), or for an enum constant its enum. Absent for
    /// `var`, a union and where none is written.
    pub(crate) fn written_type(self) -> Option<Type> {
        let Node::Variable { dimensions, .. } = *self.node() else { return None };
        let Node::Declaration(declaration) = self.parent()?.node() else { return None };
        if declaration.kind == VariableKind::EnumConstant {
            return self.enclosing_class().map(Type::raw);
        }
        let ty = self.to(declaration.ty?);
        let is_written = !matches!(ty.type_head().node(), Node::InferredType | Node::UnionType(_));
        is_written.then(|| array_of(array_of(ty.denoted_type(), dimensions), declaration.is_varargs.into()))
    }

    /// Whether the node is a `New` with `<>`.
    pub(crate) fn has_diamond(self) -> bool {
        let Node::New { ty: Some(ty), .. } = *self.node() else { return false };
        self.to(ty)
            .descendants()
            .any(|part| matches!(part.node(), Node::GenericType { arguments, .. } if arguments.is_empty()))
    }

    /// What a type of this or another tree denotes here.
    fn denote(self, tree: &Tree, node: NodeId) -> Type {
        let part = |&node: &NodeId| self.denote(tree, node);
        match tree.node(node) {
            Node::PrimitiveType(primitive) => Type::Primitive(*primitive),
            Node::VoidType => Type::Void,
            Node::JmlType(ident) => Type::Jml(ident.name),
            Node::AnnotatedType { ty, .. } => part(ty),
            Node::ArrayType { element } => array_of(part(element), 1),
            Node::Wildcard { bound, is_super } => {
                Type::Wildcard { bound: bound.as_ref().map(|bound| Arc::new(part(bound))), is_super: *is_super }
            }
            Node::IntersectionType(parts) => Type::Intersection(parts.iter().map(part).collect()),
            Node::GenericType { base, arguments } => self.class_type(tree, *base, arguments.iter().map(part).collect()),
            Node::Name(_) | Node::Select { .. } => self.class_type(tree, node, Vec::new()),
            _ => Type::Unknown(Unknown("no single type is written".into())),
        }
    }

    fn named_type(self, tree: &Tree, name: NodeId) -> Type {
        match self.meaning_of(tree, name, NameRole::Type) {
            Ok(Symbol::Class(class)) => Type::raw(class),
            Ok(Symbol::TypeVariable(variable)) => Type::Variable(variable),
            Ok(other) => Type::Unknown(crate::declarations::missing_type(&self.program.name(other))),
            Err(error) => Type::Unknown(error.reason),
        }
    }

    fn class_type(self, tree: &Tree, name: NodeId, arguments: Vec<Type>) -> Type {
        let named = self.named_type(tree, name);
        let Some(class) = named.class() else { return named };
        // Only a nested class has an outer type; for any other source class its file need not be read.
        let may_be_nested = class.0.contains('$');
        if let Some(reason) = self.program.damage(class) {
            return Type::Unknown(reason);
        }
        if arguments.is_empty() && (!may_be_nested || !self.program.class(class).type_parameters.is_empty()) {
            return named;
        }
        let outer = if may_be_nested { self.outer_type(tree, name, class) } else { None };
        Type::Class(Arc::new(ClassType { class, arguments, outer }))
    }

    /// The enclosing type of an inner class, written or implied, where it has type arguments.
    fn outer_type(self, tree: &Tree, name: NodeId, class: ClassId) -> Option<Type> {
        let program = self.program;
        let owner = program.instance_outer(class).filter(|&owner| program.takes_type_arguments(owner))?;
        let outer = match *tree.node(name) {
            Node::AnnotatedType { ty, .. } => return self.outer_type(tree, ty, class),
            Node::Select { target, .. } => self.denote(tree, target),
            _ => program.this_type(self.class_bodies().find(|&around| program.is_subclass(around, owner))?),
        };
        program.as_super(&outer, owner).filter(Type::is_parameterized)
    }
}
