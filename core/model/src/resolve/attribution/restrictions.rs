//! Rules that forbid code whose names and types are settled.

use jmlaw_syntax::{ClassKind, Language, Node};

use super::Attribution;
use crate::{Cursor, FieldId, MethodId, ProblemKind, Symbol, Type, Visibility};

impl<'p> Attribution<'p> {
    /// A type variable has no private members.
    pub(super) fn restrict_member_of_variable(&mut self, at: Cursor<'p>, owner: &Type, member: Symbol) {
        let is_private = || self.program.visibility(member) == Visibility::Private && at.language() == Language::Java;
        if matches!(owner, Type::Variable(_)) && is_private() {
            self.report_inaccessible(at, member);
        }
    }

    /// An enum's objects are made before its static fields are set (JLS 8.9.2).
    pub(super) fn restrict_static_field_of_enum(&mut self, at: Cursor<'p>, field: FieldId) {
        let program = self.program;
        if program.class(field.class).kind != ClassKind::Enum || at.language() != Language::Java {
            return;
        }
        let constructs = match at.member().node() {
            Node::Method(method) => method.result.is_none(),
            Node::Declaration(_) | Node::Initializer { .. } => !at.is_in_static_context(),
            _ => false,
        };
        let is_in_enum = || at.enclosing_class().is_some_and(|class| program.is_subclass(class, field.class));
        if constructs && is_in_enum() && !program.is_constant_field(field) {
            let message =
                format!("`{}` is not set while the enum's constants are made", program.show(Symbol::Field(field)));
            self.report(at, ProblemKind::ForwardReference, message);
        }
    }

    /// `I.super` may not pass over another direct supertype that extends `I` or overrides the method (JLS 15.12.3).
    pub(super) fn restrict_super_call(&mut self, at: Cursor<'p>, supertype: &Type, method: MethodId) {
        let program = self.program;
        let Some((class, interface)) = at.enclosing_class().zip(supertype.class()) else { return };
        let is_passed_over = |&other: &_| {
            let overrides = || {
                program
                    .find_methods(other, program.method(method).name)
                    .into_iter()
                    .any(|it| program.overrides(it, method))
            };
            other != interface && (program.is_subclass(other, interface) || overrides())
        };
        if program.class(interface).is_interface()
            && let Some(other) = program.direct_superclasses(class).find(is_passed_over)
        {
            let message = format!(
                "the call through `{}` passes over `{}`",
                self.show(supertype),
                program.show(Symbol::Class(other))
            );
            self.report(at, ProblemKind::BadInheritance, message);
        }
    }

    /// The class made for a lambda or a method reference must be able to name its interface and its parameters' types.
    pub(super) fn restrict_function(&mut self, at: Cursor<'p>, interface: &Type) {
        if matches!(at.node(), Node::Lambda { .. } | Node::MethodReference { .. })
            && let Some((_, function)) = self.program.function_type(interface)
        {
            function
                .parameters
                .iter()
                .chain([interface, &function.result])
                .for_each(|ty| self.require_accessible_owner(at, ty));
        }
    }

    pub(super) fn restrict_alternatives(&mut self, at: Cursor<'p>, caught: &[Type]) {
        for (position, one) in caught.iter().enumerate() {
            let mut others = caught.iter().enumerate().filter(|(other, _)| *other != position);
            if let Some((_, other)) = others.find(|(_, other)| self.program.is_subtype(one, other) == Ok(true)) {
                self.mistyped(
                    at,
                    format!("`{}` is caught together with its supertype `{}`", self.show(one), self.show(other)),
                );
            }
        }
    }

    pub(super) fn restrict_creation(&mut self, at: Cursor<'p>, created: &Type, has_diamond: bool) {
        let program = self.program;
        if created.arguments().iter().any(Type::is_wildcard) {
            self.mistyped(at, format!("an object of `{}` cannot be created", self.show(created)));
        } else if has_diamond
            && created.class().is_some_and(|class| program.class(class).type_parameters.is_empty())
            && program.check_supertypes(created).is_ok()
        {
            self.mistyped(at, format!("`{}` takes no type arguments", self.show(created)));
        }
    }

    /// For `outer.new Inner()` and `outer.super()`.
    pub(super) fn restrict_outer_object(&mut self, at: Cursor<'p>, object: &Type, inner: &Type) {
        let program = self.program;
        let Some(class) = inner.class() else { return };
        if program.instance_outer(class).is_none_or(|outer| program.is_subtype(object, &Type::raw(outer)) == Ok(false))
        {
            self.mistyped(at, format!("`{}` is no inner class of `{}`", self.show(inner), self.show(object)));
        }
    }

    /// In an anonymous class with a diamond, each method that is not private must override one (JLS 15.9.5).
    pub(super) fn restrict_method_of_diamond(&mut self, at: Cursor<'p>) {
        let program = self.program;
        let creation = at.parent().and_then(Cursor::parent).filter(|creation| creation.has_diamond());
        let Some(Symbol::Method(method)) =
            creation.filter(|_| at.language() == Language::Java).and_then(|_| at.declared())
        else {
            return;
        };
        let is_known = || {
            let inferred = creation.and_then(Cursor::created_supertype);
            inferred.is_some_and(|ty| ty.unknown_part().is_none()) && program.check_ancestors(method.class).is_ok()
        };
        if program.method(method).visibility != Visibility::Private
            && is_known()
            && program.overridden(method).is_empty()
        {
            let message =
                format!("`{}` overrides nothing, in a class made with `<>`", program.show(Symbol::Method(method)));
            self.report(at, ProblemKind::OverridesNothing(method), message);
        }
    }
}
