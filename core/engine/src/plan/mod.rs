//! Reads `refactoring.toml` into settings and a flat list of steps, each with its place in the file.

mod checking;
mod expansion;
mod marks;
mod printing;
mod schema;
mod settings;
mod table;
#[cfg(test)]
mod tests;
mod written;

use std::path::PathBuf;
use std::sync::Arc;

use jmlaw_laws::{Entry, Step};
use jmlaw_syntax::Span;
use toml::de::DeTable;

pub(crate) use printing::{inline_step, plan_text};
pub(crate) use schema::schema;
pub(crate) use settings::{FailOn, Mode, ProjectSettings, VerifySettings};
pub(crate) use table::canonical;

use crate::derivation::Excerpt;
use crate::failure::{Failure, Problem};
use table::{Item, Table};

/// What `jmlaw init` writes.
pub(crate) const FIRST_PLAN: &str = include_str!("first.toml");
/// The only version of the format so far.
const VERSION: usize = 1;

#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub project: ProjectSettings,
    pub verify: Option<VerifySettings>,
    /// The steps to run, with the user's rules expanded.
    pub steps: Vec<PlannedStep>,
    /// How many of the plan's steps are marked `applied`.
    pub skipped: usize,
    /// The plan's text with every step marked `applied`.
    pub marked_text: String,
    /// Its `[project]` table alone, to begin the plans that are made from it.
    pub preamble: String,
}

/// A law or a built-in rule, checked against the catalogue.
#[derive(Clone, Debug)]
pub(crate) struct PlannedStep {
    pub step: Step,
    pub is_law: bool,
    /// The position, from 1, of the plan's `[[step]]` that this is or comes from.
    pub number: usize,
    /// Where its name stands.
    pub place: Excerpt,
    /// The outermost first.
    pub calls: Vec<Call>,
    value_spans: Vec<(String, Span)>,
}

impl PlannedStep {
    /// Where the key's value was written, or else the step.
    pub fn place_of(&self, key: &str) -> Excerpt {
        let found = self.value_spans.iter().find(|(name, _)| name == key);
        Excerpt { span: found.map_or(self.place.span, |(_, span)| *span), ..self.place.clone() }
    }
}

/// A use of one of the user's rules.
#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub rule: String,
    pub place: Excerpt,
}

/// A plan's text, and what messages call it.
pub(crate) struct Document {
    pub name: PathBuf,
    pub text: Arc<str>,
}

impl Document {
    fn excerpt(&self, span: Span) -> Excerpt {
        Excerpt { path: self.name.clone(), text: self.text.clone(), span, is_rewritten: false }
    }

    fn parse(&self) -> Result<DeTable<'_>, Failure> {
        DeTable::parse(&self.text).map(|table| table.into_inner()).map_err(|error| {
            let span = Span::from(error.span().unwrap_or_default());
            let mut problem = Problem::new(format!("the plan is not valid TOML: {}", error.message()));
            if error.message().contains("escape") || error.message().contains("unicode") {
                problem = problem.help("write a path with `/`, and other text with a backslash in 'single quotes'");
            } else if self.text[span.range().start..].starts_with(['“', '”', '‘', '’']) {
                problem = problem.help("use straight quotes");
            } else if self.text[span.range()].contains('\u{a0}') {
                problem = problem.help("put a plain space in place of the no-break space");
            }
            problem.at(self.excerpt(span)).into()
        })
    }
}

impl Plan {
    pub fn read(document: &Document, catalogue: &[Entry]) -> Result<Plan, Failure> {
        let parsed = document.parse()?;
        let top = Table::new(document, &parsed, Span::default())?;
        // A newer format may have keys that this version lacks, so its number is the better message.
        top.get("version").map(check_version).transpose()?;
        top.allow_only("a plan", &["version", "project", "step", "rule", "verify"])?;

        let written = top.get("step").map(written::read_steps).transpose()?.unwrap_or_default();
        let rules = top.get("rule").map(written::read_rules).transpose()?.unwrap_or_default();
        Ok(Plan {
            project: top.get("project").map(ProjectSettings::read).transpose()?.unwrap_or_default(),
            verify: top.get("verify").map(VerifySettings::read).transpose()?,
            steps: expansion::expand(document, catalogue, &rules, &written)?,
            skipped: written.iter().filter(|step| step.is_applied).count(),
            marked_text: marks::mark_applied(&document.text, &written),
            preamble: printing::project_table(&document.text),
        })
    }
}

fn check_version(item: Item<'_>) -> Result<(), Failure> {
    match item.number()? {
        VERSION => Ok(()),
        newer => {
            let message = format!("the plan has version {newer}, but this jmlaw reads only version {VERSION}");
            Err(item.problem(message).help("use a newer jmlaw").into())
        }
    }
}
