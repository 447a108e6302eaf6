//! Keys that spell types.

use jmlaw_model::{Cursor, Program, Symbol, Type};
use jmlaw_syntax::{Fragment, Name, Node, NodeId, Tree};

use super::{classes, values};
use crate::framework::{Rejection, Step};

/// The type that a key spells, read at `scope`. A class that is not in scope there may be named as in `class`.
pub(crate) fn ty(step: &Step, key: &'static str, scope: Cursor) -> Result<Type, Rejection> {
    let tree = values::fragment(step, key, Fragment::Type)?;
    TypeReader { scope, key, variables: &[] }.read(&tree, tree.root())
}

pub(crate) struct TypeReader<'r> {
    pub scope: Cursor<'r>,
    pub key: &'static str,
    /// The type parameters of a class that is yet to be written. Each reads as a [`Type::Jml`], which is spelt as it
    /// is.
    pub variables: &'r [Name],
}

impl TypeReader<'_> {
    pub fn read(&self, tree: &Tree, id: NodeId) -> Result<Type, Rejection> {
        Ok(match tree.node(id) {
            Node::PrimitiveType(primitive) => Type::Primitive(*primitive),
            Node::VoidType => Type::Void,
            Node::JmlType(ident) => Type::Jml(ident.name),
            Node::AnnotatedType { ty, .. } => self.read(tree, *ty)?,
            Node::ArrayType { element } => Type::array(self.read(tree, *element)?),
            Node::Wildcard { bound, is_super } => Type::Wildcard {
                bound: bound.map(|bound| self.read(tree, bound)).transpose()?.map(Into::into),
                is_super: *is_super,
            },
            Node::GenericType { base, arguments } => {
                let class = self.read(tree, *base)?.class().ok_or_else(|| self.malformed())?;
                let arguments: Vec<Type> =
                    arguments.iter().map(|&argument| self.read(tree, argument)).collect::<Result<_, _>>()?;
                let info = self.scope.program.class(class);
                if arguments.len() != info.type_parameters.len() {
                    return Err(Rejection::bad_key(
                        self.key,
                        format!("`{}` takes {} type arguments", info.name, info.type_parameters.len()),
                    ));
                }
                Type::generic(class, arguments)
            }
            _ => self.named(&dotted(tree, id).ok_or_else(|| self.malformed())?)?,
        })
    }

    fn named(&self, name: &str) -> Result<Type, Rejection> {
        let program = self.scope.program;
        if self.variables.contains(&Name::from(name)) {
            return Ok(Type::Jml(name.into()));
        }
        let in_scope = jmlaw_syntax::parse_fragment(name, Fragment::Type).map(|tree| self.scope.resolve_type(&tree));
        match (in_scope, program.find_class(name)) {
            (Ok(ty), _) if ty.unknown_part().is_none() => Ok(ty),
            (_, Some(class)) => Ok(Type::raw(class)),
            _ => classes::class_named(program, self.key, name).map(Type::raw),
        }
    }

    fn malformed(&self) -> Rejection {
        Rejection::bad_key(self.key, "this is no type that a declaration can have")
    }
}

fn dotted(tree: &Tree, id: NodeId) -> Option<String> {
    match tree.node(id) {
        Node::Name(ident) => Some(ident.name.to_string()),
        Node::Select { target, name } => Some(format!("{}.{}", dotted(tree, *target)?, name.name)),
        Node::GenericType { base, .. } => dotted(tree, *base),
        _ => None,
    }
}

/// As a plan spells the type, wherever it is read.
pub(crate) fn type_text(program: &Program, ty: &Type) -> String {
    let list =
        |types: &[Type], separator| types.iter().map(|ty| type_text(program, ty)).collect::<Vec<_>>().join(separator);
    match ty {
        Type::Class(class) => {
            let name = program
                .qualified_name(class.class)
                .unwrap_or_else(|| program.name(Symbol::Class(class.class)).to_string());
            if class.arguments.is_empty() { name } else { format!("{name}<{}>", list(&class.arguments, ", ")) }
        }
        Type::Array(element) => format!("{}[]", type_text(program, element)),
        Type::Wildcard { bound: Some(bound), is_super } => {
            format!("? {} {}", if *is_super { "super" } else { "extends" }, type_text(program, bound))
        }
        Type::Intersection(parts) => list(parts, " & "),
        _ => program.show_type(ty),
    }
}
