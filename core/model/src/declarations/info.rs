//! What is known of a class and its members without resolving a name.

use jmlaw_syntax::{ClassKind, Name};

use crate::{ClassId, Site, Type};

bitflags::bitflags! {
    /// Written and implied modifiers.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Flags: u32 {
        const STATIC = 1;
        const FINAL = 1 << 1;
        const ABSTRACT = 1 << 2;
        const DEFAULT = 1 << 3;
        const SYNCHRONIZED = 1 << 4;
        const NATIVE = 1 << 5;
        const TRANSIENT = 1 << 6;
        const VOLATILE = 1 << 7;
        const SEALED = 1 << 8;
        const VARARGS = 1 << 9;
        const CONSTRUCTOR = 1 << 10;
        const ENUM_CONSTANT = 1 << 11;
        /// Declared by the language: a default constructor, `values()`, a record's accessor.
        const IMPLICIT = 1 << 12;
        const MODEL = 1 << 13;
        const GHOST = 1 << 14;
        /// A class declared in a body or an initialiser.
        const LOCAL = 1 << 15;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Visibility {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Clone, Debug)]
pub struct ClassInfo {
    /// The simple name; empty for an anonymous class.
    pub name: Name,
    /// With dots.
    pub package: Name,
    pub kind: ClassKind,
    pub visibility: Visibility,
    pub flags: Flags,
    pub outer: Option<ClassId>,
    /// The `Class` node; absent for a library class.
    pub site: Option<Site>,
    pub type_parameters: Vec<Name>,
    pub fields: Vec<FieldInfo>,
    pub methods: Vec<MethodInfo>,
    pub member_classes: Vec<(Name, ClassId)>,
}

impl ClassInfo {
    /// Annotation types are interfaces too.
    pub fn is_interface(&self) -> bool {
        matches!(self.kind, ClassKind::Interface | ClassKind::Annotation)
    }
}

#[derive(Clone, Debug)]
pub struct FieldInfo {
    pub name: Name,
    pub visibility: Visibility,
    pub flags: Flags,
    /// The `Variable` node.
    pub site: Option<Site>,
}

#[derive(Clone, Debug)]
pub struct MethodInfo {
    /// A constructor's is `<init>`.
    pub name: Name,
    pub visibility: Visibility,
    pub flags: Flags,
    /// The `Method` node; absent for a library method and an implicit one.
    pub site: Option<Site>,
    pub type_parameters: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// Varargs are an array.
    pub parameters: Vec<Type>,
    pub result: Type,
    pub throws: Vec<Type>,
}

/// A class's direct supertypes, implied ones included. One that cannot be found is `Type::Unknown`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Supertypes {
    /// Absent for `Object` and for interfaces.
    pub superclass: Option<Type>,
    pub interfaces: Vec<Type>,
}
