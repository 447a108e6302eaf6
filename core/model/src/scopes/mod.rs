//! What the names of types and packages mean, anywhere in a file.

mod denotation;
mod imports;
mod lookup;

pub(crate) use denotation::array_of;
pub(crate) use imports::FileScope;

use crate::{ClassId, ProblemKind, Program, Unknown};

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

impl NameError {
    pub(crate) fn unresolved(reason: Unknown) -> NameError {
        NameError { kind: ProblemKind::Unresolved, reason }
    }
}

impl Program {
    /// The one class among those that a name could mean.
    pub(crate) fn only_class(&self, candidates: &[ClassId]) -> Result<Option<ClassId>, NameError> {
        let Some(&first) = candidates.first() else { return Ok(None) };
        let Some(&second) = candidates.iter().find(|&&other| other != first) else { return Ok(Some(first)) };
        let name = self.class(first).name;
        let [first, second] = [first, second].map(|class| self.qualified_name(class).unwrap_or(name.to_string()));
        let reason = Unknown(format!("`{name}` is ambiguous between `{first}` and `{second}`").into());
        Err(NameError { kind: ProblemKind::Ambiguous, reason })
    }
}
