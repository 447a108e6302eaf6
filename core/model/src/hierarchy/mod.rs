//! Inheritance: supertypes and subclasses, inherited members, overriding, and access.

mod access;
mod enclosing;
mod inherited;
mod overriding;
mod parents;
mod subclasses;
mod subsignatures;
mod supertypes;

use std::sync::OnceLock;

use jmlaw_syntax::Name;

pub(crate) use parents::{provisional_answers, without_recursion};
pub(crate) use subsignatures::same_type;

use crate::memo::Memo;
use crate::{ClassId, MethodId, Supertypes, Type, TypeVariable};

/// What has been worked out about one class's place in the hierarchy.
#[derive(Default)]
pub(crate) struct Relations {
    pub bounds: Memo<TypeVariable, Vec<Type>>,
    written_parents: OnceLock<parents::Parents>,
    parents: OnceLock<parents::Parents>,
    supertypes: OnceLock<Supertypes>,
    ancestors: OnceLock<Vec<ClassId>>,
    subclasses: OnceLock<Vec<ClassId>>,
    methods: Memo<Name, Vec<MethodId>>,
    overridden: Memo<MethodId, Vec<MethodId>>,
    functional_method: OnceLock<Option<MethodId>>,
}
