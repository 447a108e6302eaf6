//! What OpenJML found on one side, at places of that side's program.

use jmlaw_model::{Place, Site};

use super::openjml::{Message, Severity};
use super::side::Side;

/// The kind of a fault that says only that a method was not proved.
pub(super) const TIMEOUT: &str = "Timeout";
pub(super) const NO_ANSWER: &str = "the solver gave no answer within `timeout` under `[verify]`";

#[derive(Default)]
pub(super) struct Observations {
    pub faults: Vec<Fault>,
    pub checked: Vec<Checked>,
    /// How many files' verdicts came from the cache.
    pub cached_files: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    /// Such as `Postcondition`.
    pub kind: String,
    pub message: String,
    pub place: Option<Place>,
    /// The method being proved, or its class if it is implicit; absent in the other modes.
    pub proved: Option<Site>,
    pub subject: Option<Subject>,
    /// Whether it kept something from being checked. Then it fails the gate even if it was there before.
    pub hides_more: bool,
    /// The name of the [`Checked`] that it belongs to.
    pub within: String,
}

/// The clause or declaration that a fault is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    Source(Place),
    /// A library's specification, as `FILE:LINE`.
    Library(String),
}

/// A method that was to be proved, a file that was type-checked, or a program that was run.
#[derive(Clone, Debug)]
pub(crate) struct Checked {
    pub name: String,
    pub status: Status,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Passed,
    Failed,
    TimedOut,
    /// With OpenJML's reason.
    Skipped(String),
}

impl Observations {
    pub fn add_fault(&mut self, fault: Fault) {
        if !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
    }

    /// Its status follows from the faults added so far.
    pub fn add_checked(&mut self, name: String) {
        let status = if self.faults.iter().any(|fault| fault.within == name) { Status::Failed } else { Status::Passed };
        self.checked.push(Checked { name, status });
    }

    pub fn is_incomplete(&self) -> bool {
        self.faults.iter().any(|fault| fault.hides_more)
    }
}

impl Fault {
    pub fn new(kind: &str, message: impl Into<String>, within: &str) -> Fault {
        let (kind, message, within) = (kind.to_owned(), message.into(), within.to_owned());
        Fault { kind, message, place: None, proved: None, subject: None, hides_more: false, within }
    }

    pub fn of(side: &Side<'_>, message: &Message, within: &str) -> Fault {
        let (kind, text) = describe(message);
        let text = std::iter::once(text).chain(message.details.iter().cloned()).collect::<Vec<_>>().join("; ");
        let library = |line: &super::openjml::SourceLine| {
            Subject::Library(format!("{}:{}", line.file.rsplit('/').next().unwrap_or_default(), line.line))
        };
        let place = message.place.as_ref().and_then(|line| side.place(line));
        let subject = message.associated.as_ref().or(message.place.as_ref().filter(|_| place.is_none()));
        Fault {
            place,
            subject: subject.map(|line| side.place(line).map_or_else(|| library(line), Subject::Source)),
            ..Fault::new(&kind, text, within)
        }
    }
}

/// The kind, which holds no name of the program's, and the words for the user.
fn describe(message: &Message) -> (String, String) {
    if let Some((kind, detail)) = message.assertion() {
        let detail = detail.map(|detail| format!(": {detail}")).unwrap_or_default();
        return (kind.to_owned(), format!("OpenJML cannot prove the assertion `{kind}`{detail}"));
    }
    let says = |words: &str| message.text.contains(words);
    let kind = match message.severity {
        _ if says("Validity is unknown") => return (TIMEOUT.to_owned(), NO_ANSWER.to_owned()),
        _ if says("appear to be contradictory") || says("no feasible path") => "Infeasible",
        Severity::Error => "Error",
        Severity::Warning => "Warning",
        Severity::Verify => {
            let words = message.text.strip_prefix("JML ").unwrap_or(&message.text);
            let first = words.split(|letter: char| !letter.is_alphabetic() && letter != '-').next().unwrap_or_default();
            return (format!("Violated-{first}"), message.text.clone());
        }
    };
    (kind.to_owned(), message.text.clone())
}
