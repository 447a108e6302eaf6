//! What the names of types and packages mean, anywhere in a file.
#![expect(unused_variables, dead_code)]

use jmlaw_syntax::{Name, Tree};

use crate::{ClassId, Cursor, FieldId, FileId, MethodId, ProblemKind, Program, Symbol, Type, Unknown};

/// What its position makes of a name (JLS 6.5.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameRole {
    Package,
    Type,
    /// A type if there is one, else a package. Also what is left of an ambiguous name that is no variable.
    PackageOrType,
}

/// Why a name means nothing.
#[derive(Clone, Debug)]
pub(crate) struct NameError {
    /// `Unresolved` or `Ambiguous`.
    pub kind: ProblemKind,
    pub reason: Unknown,
}

impl Cursor<'_> {
    /// What a `Class`, `Method`, `Variable` or `TypeParameter` declares. In a `.jml` file, the declaration it repeats.
    pub fn declared(self) -> Option<Symbol> {
        todo!()
    }
    /// The class whose body or header holds the node; for a `Class`, the one around it.
    pub fn enclosing_class(self) -> Option<ClassId> {
        todo!()
    }
    /// What a simple name would mean as a type here: a class or a type variable. At a `Class` node, the scope is that
    /// of a member of the class.
    pub fn lookup_type(self, name: Name) -> Result<Option<Symbol>, Unknown> {
        todo!()
    }
    /// What the type that a fragment spells would mean here.
    pub fn resolve_type(self, fragment: &Tree) -> Type {
        todo!()
    }
    /// The type that a type node, or a `Name` or `Select` read as a type, denotes. A diamond gives the raw type, a
    /// union and `var` an unknown one. Not for the type in `outer.new Inner()`.
    pub(crate) fn denoted_type(self) -> Type {
        todo!()
    }
    /// The type written for a `Variable` (with its brackets and `...`), or for an enum constant its enum. Absent for
    /// `var`, a union and where none is written.
    pub(crate) fn written_type(self) -> Option<Type> {
        todo!()
    }
    /// What a `Name` or `Select` means in that role: a package, a class or a type variable, accessible or not. Works
    /// for each prefix of a name too, and in imports and package declarations.
    pub(crate) fn type_name(self, role: NameRole) -> Result<Symbol, NameError> {
        todo!()
    }
    /// Whether code here may use the class, or the member through a value of class `through`. Works outside classes.
    pub fn can_access(self, symbol: Symbol, through: Option<ClassId>) -> bool {
        todo!()
    }
    /// The accessible static fields of that name that the file imports: those imported singly, else those imported on
    /// demand. More than one is an ambiguity. An error if an import that could supply the name is unknown.
    pub(crate) fn imported_fields(self, name: Name) -> Result<Vec<FieldId>, Unknown> {
        todo!()
    }
    /// The same for methods. As in javac, those imported on demand are a second group, tried when none of the first
    /// applies: `[single, on_demand]`.
    pub(crate) fn imported_methods(self, name: Name) -> Result<[Vec<MethodId>; 2], Unknown> {
        todo!()
    }
}

impl Program {
    /// The member class that `class` declares or inherits under the name, accessible or not.
    pub(crate) fn find_member_class(&self, class: ClassId, name: Name) -> Result<Option<ClassId>, NameError> {
        todo!()
    }
    /// The top-level class that code in `from` finds in a package (with dots).
    pub fn class_in_package(&self, from: FileId, package: Name, name: Name) -> Option<ClassId> {
        todo!()
    }
    /// The resolver's cache for the file, empty in each new version of the program.
    pub(crate) fn file_answers(&self, file: FileId) -> &crate::resolve::FileAnswers {
        todo!()
    }
    /// The value that a library's class file records for a constant field.
    pub(crate) fn library_constant(&self, field: FieldId) -> Option<jmlaw_syntax::Literal> {
        todo!()
    }
    /// A record's components, in order.
    pub fn components(&self, record: ClassId) -> Vec<FieldId> {
        todo!()
    }
    /// The direct subclasses that a sealed class permits, named or implied.
    pub fn permitted_subclasses(&self, class: ClassId) -> Vec<ClassId> {
        todo!()
    }
    /// Every field that `class` declares or inherits under the name: more than one is an ambiguity. As in javac, if
    /// there is none, then one that a supertype declares but does not hand down, and so is inaccessible.
    pub fn field_candidates(&self, class: ClassId, name: Name) -> Vec<FieldId> {
        todo!()
    }
}
