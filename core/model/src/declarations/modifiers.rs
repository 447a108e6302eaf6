//! The visibility and flags of a source declaration: those written, and those that the language implies.

use jmlaw_syntax::{Class, ClassKind, Declaration, Language, Method, Modifiers, Node, NodeId, VariableKind};

use crate::{ClassInfo, Cursor, Flags, Visibility};

/// `owner` is the class that it is a member of.
pub(super) fn of_class(at: Cursor, class: &Class, owner: Option<&ClassInfo>) -> (Visibility, Flags) {
    let (visibility, mut flags) = written(at, &class.modifiers, owner);
    let is_nested = at.parent().is_some_and(|holder| !matches!(holder.node(), Node::Unit { .. }));
    let needs_no_outer = !matches!(class.kind, ClassKind::Class | ClassKind::Anonymous);
    if (is_nested && needs_no_outer) || owner.is_some_and(ClassInfo::is_interface) {
        flags |= Flags::STATIC;
    }
    flags |= match class.kind {
        ClassKind::Interface | ClassKind::Annotation => Flags::ABSTRACT,
        ClassKind::Enum if class.members.iter().any(|&member| at.to(member).is_constant_with_body()) => Flags::SEALED,
        ClassKind::Enum | ClassKind::Record | ClassKind::Implicit => Flags::FINAL,
        ClassKind::Class | ClassKind::Anonymous => Flags::empty(),
    };
    (visibility, flags)
}

impl Cursor<'_> {
    /// Whether a member of an enum is a constant with a class body.
    pub(crate) fn is_constant_with_body(self) -> bool {
        let Node::Declaration(declaration) = self.node() else { return false };
        let has_body = |&variable: &NodeId| match self.tree.node(variable) {
            Node::Variable { init: Some(init), .. } => matches!(self.tree.node(*init), Node::New { body: Some(_), .. }),
            _ => false,
        };
        declaration.kind == VariableKind::EnumConstant && declaration.variables.iter().any(has_body)
    }
}

pub(super) fn of_field(at: Cursor, declaration: &Declaration, owner: &ClassInfo) -> (Visibility, Flags) {
    let (visibility, flags) = written(at, &declaration.modifiers, Some(owner));
    let is_jml = flags.intersects(Flags::MODEL | Flags::GHOST);
    match declaration.kind {
        VariableKind::EnumConstant => (Visibility::Public, flags | Flags::STATIC | Flags::FINAL | Flags::ENUM_CONSTANT),
        VariableKind::Component => (Visibility::Private, flags | Flags::FINAL),
        _ if !owner.is_interface() || (is_jml && declaration.modifiers.has("instance")) => (visibility, flags),
        _ if is_jml => (visibility, flags | Flags::STATIC),
        _ => (visibility, flags | Flags::STATIC | Flags::FINAL),
    }
}

pub(super) fn of_method(at: Cursor, method: &Method, owner: &ClassInfo) -> (Visibility, Flags) {
    let (visibility, mut flags) = written(at, &method.modifiers, Some(owner));
    flags.set(Flags::CONSTRUCTOR, method.result.is_none());
    if owner.is_interface() && visibility != Visibility::Private && !flags.intersects(Flags::STATIC | Flags::DEFAULT) {
        flags |= Flags::ABSTRACT;
    }
    let is_enum_constructor = method.result.is_none() && owner.kind == ClassKind::Enum;
    (if is_enum_constructor { Visibility::Private } else { visibility }, flags)
}

fn written(at: Cursor, modifiers: &Modifiers, owner: Option<&ClassInfo>) -> (Visibility, Flags) {
    let is_in_interface = owner.is_some_and(ClassInfo::is_interface);
    let mut visibility = if is_in_interface { Visibility::Public } else { Visibility::Package };
    let mut flags = Flags::empty();
    let is_jml = at.language() == Language::Jml;
    // A Java keyword in a JML comment before a Java declaration means nothing to javac.
    for modifier in modifiers.words.iter().filter(|modifier| is_jml || !modifier.is_jml) {
        match modifier.word.name.as_str() {
            "public" => visibility = Visibility::Public,
            "protected" => visibility = Visibility::Protected,
            "private" => visibility = Visibility::Private,
            "static" => flags |= Flags::STATIC,
            "final" => flags |= Flags::FINAL,
            "abstract" => flags |= Flags::ABSTRACT,
            "default" => flags |= Flags::DEFAULT,
            "synchronized" => flags |= Flags::SYNCHRONIZED,
            "native" => flags |= Flags::NATIVE,
            "transient" => flags |= Flags::TRANSIENT,
            "volatile" => flags |= Flags::VOLATILE,
            "sealed" => flags |= Flags::SEALED,
            "ghost" => flags |= Flags::GHOST,
            _ => {}
        }
    }
    flags.set(Flags::MODEL, is_jml && !flags.contains(Flags::GHOST));
    (visibility, flags)
}
