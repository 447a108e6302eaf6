//! What javac or OpenJML would reject.

use crate::{MethodId, Site, Symbol};

/// Something that javac or OpenJML would reject.
#[derive(Clone, Debug)]
pub struct Problem {
    pub site: Site,
    pub kind: ProblemKind,
    /// What is wrong, in the present tense.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProblemKind {
    Unresolved,
    Ambiguous,
    /// The use still binds to the symbol.
    Inaccessible(Symbol),
    /// An instance member, `this` or a class's type variable where there is no object for it.
    NoInstance,
    IncompatibleTypes,
    Duplicate,
    Unimplemented,
    /// The method is less visible than one that it overrides.
    WeakerAccess {
        method: MethodId,
        overridden: MethodId,
    },
    BadOverride,
    /// `@Override` on a method that overrides nothing.
    OverridesNothing(MethodId),
    BadInheritance,
    BadModifier,
    Unassigned,
    FinalAssigned,
    ForwardReference,
    UnhandledException,
    Unreachable,
    /// A rule of JML.
    Contract,
}
