//! Reads what a class file declares.
#![expect(unused_variables, dead_code)]

use jmlaw_syntax::{Literal, Name};

use crate::{ClassId, ClassInfo, Signature, Supertypes, Type, TypeVariable};

/// The lists run parallel to those of `info`. Synthetic members and parameters are left out.
pub(crate) struct LibraryClass {
    pub info: ClassInfo,
    pub supertypes: Supertypes,
    pub bounds: Vec<Vec<Type>>,
    pub permitted: Vec<ClassId>,
    pub components: Vec<Name>,
    pub field_types: Vec<Type>,
    pub field_constants: Vec<Option<Literal>>,
    pub signatures: Vec<Signature>,
    pub method_bounds: Vec<Vec<Vec<Type>>>,
}

/// `variable_of` finds a type variable by its name in an enclosing class, or further out.
pub(crate) fn read_class(
    bytes: &[u8],
    variable_of: &dyn Fn(ClassId, Name) -> Option<TypeVariable>,
) -> Result<LibraryClass, String> {
    todo!()
}

pub(crate) struct LibraryModule {
    /// The packages exported to all, with dots.
    pub exports: Vec<Name>,
    pub requires_transitive: Vec<Name>,
}

pub(crate) fn read_module(bytes: &[u8]) -> Result<LibraryModule, String> {
    todo!()
}
