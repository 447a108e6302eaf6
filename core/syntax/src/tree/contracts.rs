//! The parts of JML specifications.

use super::{Ident, Modifiers, Nodes};
use crate::{Name, Span};

/// A clause's span runs from its first modifier to its semicolon.
#[derive(Clone, Debug)]
pub struct Clause {
    pub kind: ClauseKind,
    pub modifiers: Modifiers,
    /// As written: it may be a synonym, or end in `_redundantly`.
    pub keyword: Ident,
    /// What follows the keyword. A predicate comes first, except where [`ClauseKind`] says otherwise.
    pub arguments: Nodes,
    /// What it says beside its arguments: the `!` of `for !m`, or the words behind `behaviors`.
    pub marks: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClauseKind {
    Invariant,
    Constraint,
    Initially,
    Axiom,
    /// The model field, then its value.
    Represents,
    /// The model field, then a predicate.
    RepresentsSuchThat,
    /// Data groups.
    In,
    /// A location, then data groups.
    Maps,
    Requires,
    Ensures,
    /// A `Declaration`, then the predicate if there is one.
    Signals,
    /// Types.
    SignalsOnly,
    /// Locations.
    Assignable,
    /// Locations.
    Accessible,
    /// `old` and `forall`: a `Declaration`, in scope for the rest of the case.
    Binding,
    Assert,
    Assume,
    /// A statement.
    Set,
    LoopInvariant,
    Decreases,
    /// Any other. Its arguments are expressions, `MemberLink`s, statements or a `Spec`.
    Other,
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub cases: Nodes,
    /// The cases under `implies_that` and `for_example`.
    pub redundant: Nodes,
}

/// A case's span leaves out its `also`.
#[derive(Clone, Debug)]
pub struct SpecCase {
    /// The `also` before it.
    pub also: Option<Span>,
    pub modifiers: Modifiers,
    /// `normal_behavior` and the like; absent in a lightweight case.
    pub behavior: Option<Ident>,
    /// `Clause`s and `SpecGroup`s.
    pub clauses: Nodes,
}
