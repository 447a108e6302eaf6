//! What the gate reports: its findings, at the user's own lines.

use jmlaw_model::Place;

use super::observation::{Checked, Fault, Subject};
use super::outline;
use super::regression::Namer;
use crate::derivation::Excerpt;
use crate::plan::{FailOn, Mode, PlannedStep};

pub(crate) struct Verdict {
    pub mode: Mode,
    pub fail_on: FailOn,
    pub findings: Vec<Finding>,
    pub checked: Vec<Checked>,
    /// How many files' verdicts came from the cache.
    pub cached_files: usize,
}

impl Verdict {
    pub fn failures(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.fails)
    }

    pub fn passes(&self) -> bool {
        self.failures().next().is_none()
    }
}

pub(crate) struct Finding {
    /// Such as `Postcondition`.
    pub kind: String,
    pub message: String,
    /// The name of the [`Checked`] that it belongs to.
    pub within: String,
    /// The method, field or class, as the result calls it.
    pub member: Option<String>,
    pub place: Option<Excerpt>,
    /// The clause or declaration that it is about, if that is in the sources.
    pub subject: Option<Excerpt>,
    /// The last step that wrote or moved the code or the clause.
    pub step: Option<PlannedStep>,
    /// Otherwise it was there before, and only regressions fail the gate.
    pub fails: bool,
}

impl Finding {
    pub(super) fn of(fault: Fault, fails: bool, namer: &Namer<'_>, steps: &[PlannedStep]) -> Finding {
        let member_at =
            |place: Place| outline::member_around(outline::node_at(namer.program, place.file, place.span.start));
        let member = fault.proved.map(|site| namer.program.at(site)).or_else(|| member_at(fault.place?));
        let (subject, message) = match fault.subject {
            Some(Subject::Source(place)) => (Some(place), fault.message),
            Some(Subject::Library(line)) => (None, format!("{} (specified in {line})", fault.message)),
            None => (None, fault.message),
        };
        let touched_by = |place: Place| namer.history?.0.last_touched_by(place);
        let step = fault.place.into_iter().chain(subject).filter_map(touched_by).max();

        // Code that a step wrote has no line of the user's. The member around it may have one.
        let shown = |place: Place, fallbacks: Vec<Place>| {
            let original = namer.history.map_or(namer.program, |(_, original)| original);
            match std::iter::once(place).chain(fallbacks).find_map(|place| namer.origin(place)) {
                Some(origin) => word_at(Excerpt::of(original, origin)),
                None => Excerpt { is_rewritten: true, ..word_at(Excerpt::of(namer.program, place)) },
            }
        };
        Finding {
            kind: fault.kind,
            message,
            within: fault.within,
            member: member.map(outline::key),
            place: fault.place.map(|place| shown(place, member.map(|it| namer.anchors(it)).unwrap_or_default())),
            subject: subject.map(|place| shown(place, Vec::new())),
            step: step.and_then(|position| steps.get(position)).cloned(),
            fails,
        }
    }

    /// The member and the message, on one line.
    pub fn headline(&self) -> String {
        self.member.as_ref().map_or_else(|| self.message.clone(), |member| format!("in `{member}`: {}", self.message))
    }
}

/// OpenJML gives only a caret; the word that begins there is easier to see.
fn word_at(mut excerpt: Excerpt) -> Excerpt {
    let rest = &excerpt.text[excerpt.span.range().start..];
    let length = rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len());
    excerpt.span.end = excerpt.span.end.max(excerpt.span.start + length as u32);
    excerpt
}
