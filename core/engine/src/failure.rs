//! Why a call gives no result.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use jmlaw_laws::Step;

use crate::derivation::{Excerpt, Objection};
use crate::plan::{Call, PlannedStep};

#[derive(Debug)]
pub(crate) enum Failure {
    Refused(Box<Refusal>),
    /// The plan applies, but no plan was found that undoes it.
    Irreversible(Box<Problem>),
    /// The call, the plan or a source cannot be used.
    Unusable(Box<Problem>),
    /// A tool is missing or broke, or jmlaw itself did.
    Broken(Box<Problem>),
}

impl Failure {
    pub fn exit_code(&self) -> u8 {
        match self {
            Failure::Refused(_) | Failure::Irreversible(_) => 1,
            Failure::Unusable(_) => 2,
            Failure::Broken(_) => 3,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Refusal {
    pub planned: PlannedStep,
    /// The step itself or, for a rule, the part of it that was refused.
    pub law: Step,
    pub objections: Vec<Objection>,
    /// Steps after which the refused one was seen to apply; empty if none were found.
    pub preparation: Vec<Step>,
}

impl Refusal {
    /// The steps that the objections name, each once.
    pub fn advice(&self) -> Vec<&Step> {
        let mut steps = Vec::new();
        for step in self.objections.iter().flat_map(|objection| &objection.prepare) {
            if !steps.contains(&step) {
                steps.push(step);
            }
        }
        steps
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    pub message: String,
    pub excerpt: Option<Excerpt>,
    /// The calls of the user's rules that led here, the outermost first.
    pub calls: Vec<Call>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Problem {
    pub fn new(message: impl Into<String>) -> Problem {
        Problem { message: message.into(), ..Problem::default() }
    }

    /// `action` completes "cannot ...".
    pub fn io(action: &str, path: &Path, error: &dyn std::fmt::Display) -> Problem {
        Problem::new(format!("cannot {action} `{}`: {error}", path.display()))
    }

    /// A word that is none of the known ones. `what` says what it was meant to be.
    pub fn unknown<'a>(what: &str, word: &str, known: impl IntoIterator<Item = &'a str>) -> Problem {
        const MOST_TO_LIST: usize = 12;
        let known: Vec<&str> = known.into_iter().collect();
        let help = match jmlaw_laws::nearest(word, known.iter().copied()) {
            Some(nearest) => Some(format!("did you mean `{nearest}`?")),
            None if (1..=MOST_TO_LIST).contains(&known.len()) => Some(format!("use one of `{}`", known.join("`, `"))),
            None => None,
        };
        Problem { help, ..Problem::new(format!("`{word}` is no {what}")) }
    }

    pub fn at(self, excerpt: Excerpt) -> Problem {
        Problem { excerpt: Some(excerpt), ..self }
    }

    pub fn within(self, calls: &[Call]) -> Problem {
        Problem { calls: calls.to_vec(), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Problem {
        Problem { help: Some(help.into()), ..self }
    }

    pub fn broken(self) -> Failure {
        Failure::Broken(Box::new(self))
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        Failure::Unusable(Box::new(problem))
    }
}

pub(crate) fn catching_panics<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| own_fault(panic_text(&*payload)).broken())
}

pub(crate) fn own_fault(what: &str) -> Problem {
    Problem::new(format!("jmlaw broke: {what}")).help("this is a fault of jmlaw's own; please report it with the plan")
}

fn panic_text(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}
