//! What a call found and did, and the formats that it is told in.

mod catalogue;
mod explanation;
mod findings;
mod human;
mod json;
mod junit;
mod page;
mod sarif;

use std::path::{Path, PathBuf};

use jmlaw_prover::Decider;
use rustc_hash::FxHashSet;

pub(crate) use catalogue::catalogue;
pub(crate) use page::Hierarchies;

use crate::derivation::{AppliedLaw, Objection};
use crate::failure::{Failure, Problem};
use crate::gate::Verdict;
use crate::output::ChangedFile;
use crate::plan::PlannedStep;
use crate::steps::AppliedStep;
use crate::{Command, Format, Request, Response};

#[derive(Default)]
pub(crate) struct Report {
    pub warnings: Vec<String>,
    /// After a failure, the steps before the one that failed.
    pub applied: Vec<AppliedStep>,
    /// How many steps are marked `applied`.
    pub skipped: usize,
    pub changed: Vec<ChangedFile>,
    /// What the command was asked for, where that is more than the report.
    pub product: Option<Vec<u8>>,
    /// Only if a page is asked for.
    pub hierarchies: Option<Hierarchies>,
    pub ending: Ending,
    pub verdict: Option<Verdict>,
    pub failure: Option<Failure>,
}

/// What became of the plan's result.
#[derive(Default)]
pub(crate) enum Ending {
    /// No plan was run.
    #[default]
    Nothing,
    /// This first plan was written.
    Started(PathBuf),
    /// This many steps were suggested.
    Suggested(usize),
    Checked,
    /// It was written to this folder.
    Mirrored(PathBuf),
    /// It replaced the sources.
    Rewritten,
    /// The gate was to run only if the plan asks for it, and it does not.
    Ungated,
}

impl Report {
    pub fn of_failure(failure: Failure) -> Report {
        Report { failure: Some(failure), ..Report::default() }
    }

    pub fn respond(mut self, request: &Request) -> Response {
        let mut files: Vec<(&Path, Vec<u8>)> =
            request.reports.iter().map(|file| (file.path.as_path(), self.render(file.format).into())).collect();
        files.extend(request.output_file.as_deref().map(|path| (path, self.output(request))));
        if let Err(failure) = files.iter().try_for_each(|(path, bytes)| save(&request.base.join(path), bytes)) {
            self.failure.get_or_insert(failure);
        }
        let is_all_in_output = matches!(request.format, Format::Json | Format::Sarif) && !request.command.is_listing();
        let message = if is_all_in_output { String::new() } else { human::report(&self, request.colour) };
        Response { exit_code: self.exit_code(), output: self.output(request), message }
    }

    fn exit_code(&self) -> u8 {
        let fails_gate = self.verdict.as_ref().is_some_and(|verdict| !verdict.passes());
        self.failure.as_ref().map_or(u8::from(fails_gate), Failure::exit_code)
    }

    fn output(&self, request: &Request) -> Vec<u8> {
        match (request.format, &self.product) {
            (Format::Human, None) if request.command == Command::Explain => explanation::text(self).into(),
            (Format::Json | Format::Sarif | Format::Junit, _) if !request.command.is_listing() => {
                self.render(request.format).into()
            }
            (_, product) => product.clone().unwrap_or_default(),
        }
    }

    fn render(&self, format: Format) -> String {
        match format {
            Format::Human | Format::Toml => human::report(self, false),
            Format::Json => pretty(&json::report(self)),
            Format::Sarif => pretty(&sarif::report(self)),
            Format::Junit => junit::report(self),
            Format::Html => page::report(self),
        }
    }

    pub fn laws(&self) -> impl Iterator<Item = (&PlannedStep, &AppliedLaw)> {
        self.applied.iter().flat_map(|step| step.laws.iter().map(move |law| (&step.planned, law)))
    }

    fn assumptions(&self) -> impl Iterator<Item = (&PlannedStep, &Objection)> {
        self.laws().flat_map(|(planned, law)| law.assumed.iter().map(move |objection| (planned, objection)))
    }

    /// The laws' notes, and what rests on z3 and so needs it on every machine. Each once for a step of the plan.
    fn notes(&self) -> Vec<(&PlannedStep, String)> {
        let mut seen = FxHashSet::default();
        let notes = self.laws().flat_map(|(planned, law)| {
            let by_z3 = law.provers.iter().filter(|(_, prover)| *prover == Decider::Z3.name());
            let by_z3 = by_z3.map(|(proviso, prover)| format!("`{proviso}` was proved by {prover}"));
            law.notes.iter().cloned().chain(by_z3).map(move |note| (planned, note))
        });
        notes.filter(|(planned, note)| seen.insert((planned.number, note.clone()))).collect()
    }
}

fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let saved = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(path, bytes));
    saved.map_err(|error| Problem::io("write", path, &error).into())
}

pub(crate) fn pretty(value: &serde_json::Value) -> String {
    format!("{value:#}\n")
}

/// What a proviso demands, in the words of the law that has it.
fn statement(catalogue: &[jmlaw_laws::Entry], law: &str, proviso: &str) -> Option<&'static str> {
    let own = catalogue.iter().filter(|entry| entry.name == law).flat_map(|entry| &entry.provisos);
    own.chain(jmlaw_laws::general_provisos::ALL).find(|entry| entry.name == proviso).map(|entry| entry.statement)
}
