//! The prover's answers.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decider {
    BuiltIn,
    Z3,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    Yes(Decider),
    /// The counterexample is a phrase that can follow "when", and is empty if no value matters.
    No {
        by: Decider,
        counterexample: String,
    },
    /// With a phrase that can follow "because".
    Unknown(String),
}

impl Verdict {
    pub fn is_yes(&self) -> bool {
        matches!(self, Verdict::Yes(_))
    }

    /// Yes if all are; otherwise the first that is not.
    pub fn all(verdicts: impl IntoIterator<Item = Verdict>) -> Verdict {
        let mut decider = Decider::BuiltIn;
        for verdict in verdicts {
            let Verdict::Yes(by) = verdict else { return verdict };
            decider = decider.max(by);
        }
        Verdict::Yes(decider)
    }
}

impl Decider {
    pub fn name(self) -> &'static str {
        match self {
            Decider::BuiltIn => "the built-in prover",
            Decider::Z3 => "z3",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Verdict::Yes(by) => write!(f, "proved by {}", by.name()),
            Verdict::No { by, counterexample } if counterexample.is_empty() => write!(f, "disproved by {}", by.name()),
            Verdict::No { by, counterexample } => write!(f, "{} finds that it fails when {counterexample}", by.name()),
            Verdict::Unknown(reason) => write!(f, "the prover cannot tell, because {reason}"),
        }
    }
}
