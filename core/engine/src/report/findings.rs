//! The gate's part of the report for people.

use annotate_snippets::{Group, Level};

use super::human::{Printout, snippet, titled};
use crate::gate::{Finding, Status, Verdict};
use crate::grammar::counted;
use crate::plan::{FailOn, Mode};
use crate::position::line_of;

impl Printout {
    pub fn add_verdict(&mut self, verdict: &Verdict) {
        let mut remarks = Vec::new();
        for checked in &verdict.checked {
            if let Status::Skipped(reason) = &checked.status {
                remarks.push(titled(Level::WARNING, format!("OpenJML skipped `{}`: {reason}", checked.name), None));
            }
        }
        for old in verdict.findings.iter().filter(|finding| !finding.fails) {
            remarks.push(titled(Level::NOTE.with_name("as before"), located(old), None));
        }
        self.add_lines(remarks);
        verdict.failures().for_each(|finding| self.add_finding(finding));
        self.parts.push(summary(verdict));
    }

    fn add_finding(&mut self, finding: &Finding) {
        let title = Level::ERROR.primary_title(finding.headline()).id(finding.kind.clone());
        let mut groups = vec![Group::with_title(title).elements(finding.place.iter().map(snippet))];
        groups.extend(finding.subject.iter().map(|at| titled(Level::NOTE, "specified here".to_owned(), Some(at))));
        if let Some(planned) = &finding.step {
            let title = format!("step {} moved or rewrote this code", planned.number);
            groups.push(titled(Level::NOTE, title, Some(&planned.place)));
        }
        self.add(&groups);
    }
}

/// The finding on one line, behind its file and line.
pub(super) fn located(finding: &Finding) -> String {
    finding.place.as_ref().map_or_else(|| finding.headline(), |at| format!("{}: {}", line_of(at), finding.headline()))
}

fn summary(verdict: &Verdict) -> String {
    let count = |wanted: fn(&Status) -> bool| verdict.checked.iter().filter(|it| wanted(&it.status)).count();
    let mut work = match verdict.mode {
        Mode::Check => format!("Type-checked {}.", counted(verdict.checked.len(), "file")),
        Mode::Rac => format!("Ran {} with runtime checks.", counted(verdict.checked.len(), "program")),
        Mode::Esc => format!(
            "Of {}: {} proved, {} not proved, {} timed out, {} skipped.",
            counted(verdict.checked.len(), "method"),
            count(|status| *status == Status::Passed),
            count(|status| *status == Status::Failed),
            count(|status| *status == Status::TimedOut),
            count(|status| matches!(status, Status::Skipped(_))),
        ),
    };
    if verdict.cached_files > 0 {
        work += &format!(" The verdict on {} came from the cache.", counted(verdict.cached_files, "file"));
    }
    let failures = verdict.failures().count();
    let noun = if verdict.fail_on == FailOn::Regression { "new finding" } else { "finding" };
    let old = match verdict.findings.len() - failures {
        0 => String::new(),
        old => format!(", and {old} as before"),
    };
    format!("{work}\nThe gate {}: {}{old}.", if failures == 0 { "passed" } else { "failed" }, counted(failures, noun))
}
