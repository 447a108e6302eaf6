//! A predicate's meaning: where it can be evaluated, and what it is there.

use crate::logic::Term;

/// A claim holds where it is defined and true. Its connectives read from left to right, as JML's do.
#[derive(Clone)]
#[must_use]
pub struct Claim {
    pub(crate) value: Term,
    /// Evaluating it throws nothing.
    pub(crate) defined: Term,
    /// Its `\old` expressions throw nothing. They are evaluated on entry, whatever guards them.
    pub(crate) defined_on_entry: Term,
}

impl Claim {
    pub(crate) fn total(value: Term) -> Claim {
        Claim { value, defined: Term::truth(true), defined_on_entry: Term::truth(true) }
    }

    pub(crate) fn holds(&self) -> Term {
        self.defined.and(&self.value)
    }

    pub fn all(claims: impl IntoIterator<Item = Claim>) -> Claim {
        claims.into_iter().fold(Claim::total(Term::truth(true)), |all, claim| all.and(&claim))
    }

    /// One of them holds; one that is not defined does not spoil the others.
    pub fn any(claims: impl IntoIterator<Item = Claim>) -> Claim {
        Claim::total(Term::any(claims.into_iter().map(|claim| claim.holds())))
    }

    pub fn and(&self, next: &Claim) -> Claim {
        Claim {
            value: self.value.and(&next.value),
            defined: self.defined.and(&self.value.implies(&next.defined)),
            defined_on_entry: self.defined_on_entry.and(&next.defined_on_entry),
        }
    }

    pub fn negated(&self) -> Claim {
        Claim { value: self.value.not(), ..self.clone() }
    }

    /// Wherever this one holds, the other does.
    pub fn implies(&self, other: &Claim) -> Claim {
        Claim::total(self.holds().implies(&other.holds()))
    }

    /// That it can be evaluated, whatever it then is.
    pub fn is_defined(&self) -> Claim {
        Claim::total(self.defined.clone())
    }

    /// That its `\old` expressions can be evaluated on entry.
    pub fn is_defined_on_entry(&self) -> Claim {
        Claim::total(self.defined_on_entry.clone())
    }
}
