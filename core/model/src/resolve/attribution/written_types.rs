//! Types as they are written: their names, and whether their arguments are within bounds.

use jmlaw_syntax::{Language, Node, NodeId};

use super::Attribution;
use crate::scopes::{NameError, NameRole};
use crate::{Cursor, Flags, ProblemKind, Substitution, Symbol, Type, TypeVariable, Unknown};

pub(in crate::resolve) fn may_be_type(node: &Node) -> bool {
    matches!(
        node,
        Node::Name(_)
            | Node::Select { .. }
            | Node::PrimitiveType(_)
            | Node::VoidType
            | Node::JmlType(_)
            | Node::GenericType { .. }
            | Node::ArrayType { .. }
            | Node::Wildcard { .. }
            | Node::UnionType(_)
            | Node::IntersectionType(_)
            | Node::AnnotatedType { .. }
    )
}

impl<'p> Attribution<'p> {
    pub(super) fn written_type(&mut self, at: Cursor<'p>) -> Type {
        match at.node() {
            Node::PrimitiveType(primitive) => Type::Primitive(*primitive),
            Node::UnionType(alternatives) => {
                let alternatives = self.written_types(at, alternatives);
                self.restrict_alternatives(at, &alternatives);
                self.typed(at, self.program.least_upper_bound(&alternatives))
            }
            _ => {
                self.type_parts(at);
                at.denoted_type()
            }
        }
    }

    pub(super) fn written_types(&mut self, at: Cursor<'p>, nodes: &[NodeId]) -> Vec<Type> {
        nodes.iter().map(|&node| self.written_type(at.to(node))).collect()
    }

    fn type_parts(&mut self, at: Cursor<'p>) {
        match at.node() {
            Node::Name(_) | Node::Select { .. } => drop(self.type_name(at, NameRole::Type)),
            Node::AnnotatedType { modifiers, ty } => {
                self.modifiers(at, modifiers);
                self.type_parts(at.to(*ty));
            }
            Node::GenericType { base, arguments } => {
                std::iter::once(base).chain(arguments).for_each(|&part| self.type_parts(at.to(part)));
                if !arguments.is_empty() {
                    self.check_type_arguments(at, &at.denoted_type());
                }
            }
            _ => at.children().for_each(|part| self.type_parts(part)),
        }
    }

    fn check_type_arguments(&mut self, at: Cursor<'p>, ty: &Type) {
        let program = self.program;
        let Type::Class(own) = ty else { return };
        let class = || program.show(Symbol::Class(own.class));
        let wanted = program.class(own.class).type_parameters.len();
        if own.arguments.len() != wanted {
            if program.check_ancestors(own.class).is_ok() {
                self.mistyped(at, format!("`{}` takes {wanted} type arguments", class()));
            }
            return;
        }
        let view = own.substitution();
        for (variable, argument) in program.class_variables(own.class).zip(&own.arguments) {
            if !self.is_within_bounds(variable, argument, &view) {
                let name = program.name(Symbol::TypeVariable(variable));
                let bounds = program.show_types(&program.bounds(variable), " & ");
                let argument = match argument {
                    Type::Variable(own) => {
                        format!("the `{}` of `{}`", self.show(argument), program.show(own.owner().0))
                    }
                    _ => format!("`{}`", self.show(argument)),
                };
                self.mistyped(
                    at,
                    format!("`{}` needs `{name} extends {bounds}`, which {argument} does not meet", class()),
                );
            }
        }
    }

    fn is_within_bounds(&self, variable: TypeVariable, argument: &Type, view: &Substitution) -> bool {
        let program = self.program;
        let bounds = program.bounds(variable).into_iter().filter(|bound| !bound.is_object());
        !argument.is_primitive()
            && bounds.map(|bound| bound.substitute(view)).all(|bound| match argument {
                Type::Wildcard { bound: Some(upper), is_super: false } => {
                    program.is_castable(&program.erasure(upper), &program.erasure(&bound)) != Ok(false)
                }
                Type::Wildcard { .. } => true,
                _ => bound.is_wildcard() || program.is_subtype(argument, &bound) != Ok(false),
            })
    }

    /// Binds a name, and each of its qualifiers, as a type or a package.
    pub(super) fn type_name(&mut self, at: Cursor<'p>, role: NameRole) -> Result<Symbol, Unknown> {
        let mut qualifier = None;
        if let Node::Select { target, .. } = at.node() {
            let (target, outer_role) =
                (at.to(*target), if role == NameRole::Package { role } else { NameRole::PackageOrType });
            match target.node() {
                Node::Name(_) | Node::Select { .. } => qualifier = Some(self.type_name(target, outer_role)),
                _ => self.type_parts(target),
            }
        }
        let symbol = match qualifier {
            Some(Err(reason)) => Err(reason),
            _ => self.last_type_name(at, role),
        };
        if let Err(reason) = &symbol {
            self.give_up(at, reason.clone());
            self.answers.unresolved_types.push(at.site.node);
        }
        symbol
    }

    /// Binds a name whose qualifier is bound already.
    pub(super) fn last_type_name(&mut self, at: Cursor<'p>, role: NameRole) -> Result<Symbol, Unknown> {
        let symbol = at.type_name(role).map_err(|error| self.report_name(at, error))?;
        self.bind(at, symbol);
        match symbol {
            Symbol::Class(class) if !at.may_use(symbol, None) => self.report_inaccessible(at, Symbol::Class(class)),
            Symbol::TypeVariable(variable) if !is_in_reach(at, variable) => self.report_no_instance(at, symbol),
            _ => {}
        }
        Ok(symbol)
    }

    /// A simple name that a missing library may explain is no problem, nor is a type that OpenJML brings with it.
    fn report_name(&mut self, at: Cursor<'p>, error: NameError) -> Unknown {
        let is_explained = match at.node() {
            Node::Name(name) => at.lookup_type(name.name).is_err(),
            _ => at.language() == Language::Jml && at.text().starts_with("org.jmlspecs."),
        };
        if error.kind == ProblemKind::Ambiguous || !is_explained {
            self.report(at, error.kind, error.reason.0.to_string());
        }
        error.reason
    }

    pub(super) fn require_subtype(&mut self, at: Cursor<'p>, ty: &Type, binary_name: &str) {
        let wanted = Type::named(binary_name);
        if self.program.is_subtype(ty, &wanted) == Ok(false) {
            self.mistyped(at, format!("`{}` is no `{}`", self.show(ty), self.show(&wanted)));
        }
    }
}

/// Whether no static declaration stands between a use of a class's type variable and that class.
fn is_in_reach(at: Cursor, variable: TypeVariable) -> bool {
    let TypeVariable::OfClass(owner, _) = variable else { return true };
    let is_static_class = |class| class != owner && at.program.class(class).flags.contains(Flags::STATIC);
    at.language() == Language::Javadoc
        || at.scopes().find(|scope| scope.class == Some(owner)).is_none_or(|scope| !scope.is_static)
            && !at.enclosing_class().is_some_and(is_static_class)
}
