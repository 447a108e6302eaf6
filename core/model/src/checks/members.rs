//! The form of single methods, constructors, fields and initialisers.

use jmlaw_syntax::{ClassKind, Language, Method, Node, VariableKind};

use super::Checker;
use crate::{ClassId, Cursor, FieldId, Flags, MethodId, ProblemKind, Program, Symbol, Type};

impl Checker<'_> {
    pub(super) fn check_method(&mut self, at: Cursor, node: &Method, method: MethodId) {
        let program = self.program;
        let (info, owner) = (program.method(method), program.class(method.class));
        let is_constructor = info.flags.contains(Flags::CONSTRUCTOR);
        let needs_body = !info.flags.intersects(Flags::ABSTRACT | Flags::NATIVE);
        let is_plain = node.parameters.is_empty() && node.type_parameters.is_empty() && node.throws.is_empty();
        let fault = match node.body {
            _ if is_constructor && node.name.name != owner.name => Some("is named unlike its class, or lacks a result"),
            _ if is_constructor && owner.is_interface() => Some("is a constructor in an interface"),
            _ if at.language() == Language::Jml => None,
            None if needs_body => Some("needs a body"),
            Some(_) if !needs_body => Some("is abstract or native, and so cannot have a body"),
            _ if owner.kind == ClassKind::Annotation && !is_plain => Some("is an element, and so takes no parameters"),
            _ if owner.kind != ClassKind::Annotation && node.default.is_some() => Some("cannot have a default value"),
            _ => None,
        };
        if let Some(fault) = fault {
            self.report(at.site, ProblemKind::BadModifier, format!("`{}` {fault}", self.method_name(method)));
        }
        for thrown in &program.signature(method).throws {
            if program.is_subtype(thrown, &Type::named("java/lang/Throwable")) == Ok(false) {
                let message = format!("`{}` cannot be thrown", program.show_type(thrown));
                self.report(at.site, ProblemKind::IncompatibleTypes, message);
            }
        }
    }

    pub(super) fn check_field(&mut self, at: Cursor, field: FieldId) {
        let program = self.program;
        let (flags, owner) = (program.field(field).flags, program.class(field.class));
        let is_component = || at.variable_kind() == Some(VariableKind::Component);
        let (kind, fault) = match at.node() {
            _ if *program.field_type(field) == Type::Void => (ProblemKind::IncompatibleTypes, "cannot be `void`"),
            _ if at.language() == Language::Jml => return,
            Node::Variable { init: None, .. } if owner.is_interface() => {
                (ProblemKind::Unassigned, "is in an interface, and so needs an initialiser")
            }
            _ if owner.kind == ClassKind::Record && !flags.contains(Flags::STATIC) && !is_component() => {
                (ProblemKind::BadModifier, "is in a record, and so must be static")
            }
            _ => return,
        };
        self.report(at.site, kind, format!("`{}` {fault}", program.show(Symbol::Field(field))));
    }

    pub(super) fn check_initializer(&mut self, at: Cursor) {
        let Some(owner) = at.enclosing_class().filter(|_| at.language() == Language::Java) else { return };
        let is_static = at.node().modifiers().is_some_and(|modifiers| modifiers.has("static"));
        let info = self.program.class(owner);
        if info.is_interface() || (info.kind == ClassKind::Record && !is_static) {
            let message = format!("`{}` cannot have this initialiser block", self.class_name(owner));
            self.report(at.site, ProblemKind::BadModifier, message);
        }
    }

    /// No constructor may come round to itself through `this(...)`, and an enum's may not call `super(...)`.
    pub(super) fn check_constructor_calls(&mut self, class: ClassId) {
        let program = self.program;
        let constructors = program.methods_named(class, "<init>".into());
        for &constructor in constructors {
            let Some((call, is_super)) = constructor_call(program, constructor) else { continue };
            let chain = std::iter::successors(Some(constructor), |&caller| delegate(program, caller));
            let fault = if is_super {
                (program.class(class).kind == ClassKind::Enum).then_some("is an enum's, and so cannot call `super`")
            } else {
                chain.skip(1).take(constructors.len()).any(|it| it == constructor).then_some("ends up calling itself")
            };
            if let Some(fault) = fault {
                let message = format!("the constructor `{}` {fault}", self.method_name(constructor));
                self.report(call.site, ProblemKind::BadInheritance, message);
            }
        }
    }
}

/// A constructor's explicit `this(...)` or `super(...)`, and whether it is the second.
pub(super) fn constructor_call(program: &Program, constructor: MethodId) -> Option<(Cursor<'_>, bool)> {
    let call = program.method_node(constructor)?.0.explicit_constructor_call()?;
    Some((call, matches!(call.node(), Node::ConstructorCall { is_super: true, .. })))
}

fn delegate(program: &Program, constructor: MethodId) -> Option<MethodId> {
    let (call, _) = constructor_call(program, constructor).filter(|(_, is_super)| !is_super)?;
    if let Some(Symbol::Method(callee)) = call.symbol() { Some(callee) } else { None }
}
