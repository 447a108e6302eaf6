//! Classes and their members, from source and from class files alike.
#![expect(unused_variables)]

use jmlaw_syntax::{ClassKind, Name};

use crate::{ClassId, FieldId, MethodId, Program, Site, Symbol, Type, TypeVariable, Unknown};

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

#[derive(Debug)]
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

#[derive(Debug)]
pub struct FieldInfo {
    pub name: Name,
    pub visibility: Visibility,
    pub flags: Flags,
    /// The `Variable` node.
    pub site: Option<Site>,
}

#[derive(Debug)]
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

impl Program {
    /// A class that cannot be found has no members and an unknown superclass.
    pub fn class(&self, class: ClassId) -> &ClassInfo {
        todo!()
    }
    pub fn field(&self, field: FieldId) -> &FieldInfo {
        todo!()
    }
    pub fn method(&self, method: MethodId) -> &MethodInfo {
        todo!()
    }
    /// The fields that the class itself declares.
    pub fn fields(&self, class: ClassId) -> Vec<FieldId> {
        todo!()
    }
    /// The methods and constructors that the class itself declares.
    pub fn methods(&self, class: ClassId) -> Vec<MethodId> {
        todo!()
    }
    pub fn field_type(&self, field: FieldId) -> &Type {
        todo!()
    }
    pub fn signature(&self, method: MethodId) -> &Signature {
        todo!()
    }
    pub fn bounds(&self, variable: TypeVariable) -> Vec<Type> {
        todo!()
    }
    pub fn supertypes(&self, class: ClassId) -> Supertypes {
        todo!()
    }
    /// The declaring node in a `.java` file or, for what only it declares, a `.jml` file.
    pub fn site(&self, symbol: Symbol) -> Option<Site> {
        todo!()
    }
    /// The node that repeats the declaration in a `.jml` file.
    pub fn twin(&self, symbol: Symbol) -> Option<Site> {
        todo!()
    }
    /// The simple name; for a constructor, its class's.
    pub fn name(&self, symbol: Symbol) -> Name {
        todo!()
    }
    /// `a.b.Outer.Inner`; absent for a local or anonymous class and its members.
    pub fn qualified_name(&self, class: ClassId) -> Option<String> {
        todo!()
    }
    /// For messages: `Inner`, `Inner.field`, `Inner.method(int, String)`.
    pub fn show(&self, symbol: Symbol) -> String {
        todo!()
    }
    /// `a.b.Outer#field` or `a.b.Outer#method(int,java.lang.String[])`.
    pub fn member_key(&self, symbol: Symbol) -> Option<String> {
        todo!()
    }
    /// By its qualified name, in the sources or a library.
    pub fn find_class(&self, qualified_name: &str) -> Option<ClassId> {
        todo!()
    }
    /// All the classes of a file, local and anonymous ones too, outer ones first.
    pub fn classes_in(&self, file: crate::FileId) -> Vec<ClassId> {
        todo!()
    }

    pub fn superclass(&self, class: ClassId) -> Option<ClassId> {
        todo!()
    }
    /// The class and all its known supertypes: the superclasses first, nearest first.
    pub fn ancestors(&self, class: ClassId) -> Vec<ClassId> {
        todo!()
    }
    /// Whether every supertype of the class is known.
    pub fn check_ancestors(&self, class: ClassId) -> Result<(), Unknown> {
        todo!()
    }
    /// Reflexive, and through interfaces too.
    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        todo!()
    }
    /// Those in the sources, local and anonymous ones too.
    pub fn direct_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        todo!()
    }
    /// The class and all below it in the sources, parents first.
    pub fn class_and_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        todo!()
    }

    /// The field that `class` declares or inherits under the name.
    pub fn find_field(&self, class: ClassId, name: Name) -> Option<FieldId> {
        todo!()
    }
    /// The methods that `class` declares or inherits under the name.
    pub fn find_methods(&self, class: ClassId, name: Name) -> Vec<MethodId> {
        todo!()
    }
    /// Whether `method`'s signature is a subsignature of `other`'s, both seen as members of `class`.
    pub fn is_subsignature(&self, method: MethodId, other: MethodId, class: ClassId) -> bool {
        todo!()
    }
    /// The methods of its class's supertypes that the method overrides or implements, nearest first.
    pub fn overridden(&self, method: MethodId) -> Vec<MethodId> {
        todo!()
    }
    /// The methods in the sources that override it, also by being inherited into a class that implements it.
    pub fn overriders(&self, method: MethodId) -> Vec<MethodId> {
        todo!()
    }
    /// The method and all that overriding connects it with, in either direction.
    pub fn override_family(&self, method: MethodId) -> Vec<MethodId> {
        todo!()
    }
    /// The method that a call of `method` runs on an object of exactly `class`; it may be abstract.
    pub fn dispatch(&self, class: ClassId, method: MethodId) -> MethodId {
        todo!()
    }
    /// The one abstract method of a functional interface.
    pub fn functional_method(&self, interface: ClassId) -> Option<MethodId> {
        todo!()
    }
    /// Java's access rules, for code in `from` that uses a class, or a member through a value of class `through`.
    pub fn is_accessible(&self, symbol: Symbol, from: ClassId, through: Option<ClassId>) -> bool {
        todo!()
    }
    /// The same, were the symbol to have another visibility.
    pub fn is_accessible_as(
        &self,
        symbol: Symbol,
        visibility: Visibility,
        from: ClassId,
        through: Option<ClassId>,
    ) -> bool {
        todo!()
    }
}
