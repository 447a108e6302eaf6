//! The report for people: each finding with the lines that it is about.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use jmlaw_laws::Step;

use super::{Ending, Report, statement};
use crate::derivation::{Excerpt, Objection};
use crate::failure::{Failure, Problem, Refusal};
use crate::grammar::counted;
use crate::paths;
use crate::plan::{self, Call, PlannedStep};
use crate::position::Lines;

/// Of a longer piece of code only the first line is shown.
const MOST_LINES: usize = 4;
/// A proviso that fails in more places is shown for the first of them.
const MOST_PLACES: usize = 5;

pub(super) fn report(report: &Report, colour: bool) -> String {
    let mut printout =
        Printout { renderer: if colour { Renderer::styled() } else { Renderer::plain() }, parts: Vec::new() };
    for warning in &report.warnings {
        printout.add(&[Group::with_title(Level::WARNING.primary_title(warning))]);
    }
    for (planned, objection) in report.assumptions() {
        let title = format!("step {} assumes `{}`: {}", planned.number, objection.proviso, objection.why);
        printout.add(&[titled(Level::WARNING, title, objection.excerpt.as_ref())]);
    }
    let note =
        |(planned, note): (&PlannedStep, String)| titled(Level::NOTE, format!("step {}: {note}", planned.number), None);
    printout.add_lines(report.notes().into_iter().map(note).collect());
    match &report.failure {
        Some(Failure::Refused(refusal)) => printout.add_refusal(refusal),
        Some(Failure::Irreversible(problem) | Failure::Unusable(problem) | Failure::Broken(problem)) => {
            printout.add_problem(problem)
        }
        None => printout.parts.extend(summary(report).filter(|_| report.verdict.is_none())),
    }
    report.verdict.iter().for_each(|verdict| printout.add_verdict(verdict));
    printout.parts.iter().map(|part| format!("{}\n", part.trim_end())).collect::<Vec<_>>().join("\n")
}

pub(super) struct Printout {
    renderer: Renderer,
    pub parts: Vec<String>,
}

impl Printout {
    pub fn add(&mut self, groups: &[Group<'_>]) {
        self.parts.push(self.renderer.render(groups));
    }

    /// With no empty line between them.
    pub fn add_lines(&mut self, groups: Vec<Group<'_>>) {
        let lines: Vec<String> = groups.into_iter().map(|group| self.renderer.render(&[group])).collect();
        self.parts.extend(Some(lines.join("\n")).filter(|part| !part.is_empty()));
    }

    fn add_problem(&mut self, problem: &Problem) {
        let help = problem.help.clone().map(|help| Level::HELP.message(help));
        let mut groups = vec![titled(Level::ERROR, problem.message.clone(), problem.excerpt.as_ref()).elements(help)];
        groups.extend(call_chain(&problem.calls));
        self.add(&groups);
    }

    fn add_refusal(&mut self, refusal: &Refusal) {
        let Refusal { planned, law, objections, .. } = refusal;
        let title = format!("step {} is refused: {}", planned.number, plan::inline_step(&planned.step));
        let part = (law.name != planned.step.name).then(|| format!("it stops at {}", plan::inline_step(law)));
        let head = titled(Level::ERROR, title, Some(&planned.place)).elements(part.map(|it| Level::NOTE.message(it)));
        self.add(&[head].into_iter().chain(call_chain(&planned.calls)).collect::<Vec<_>>());

        let mut provisos: Vec<&str> = Vec::new();
        for objection in objections {
            if !provisos.contains(&objection.proviso) {
                provisos.push(objection.proviso);
                self.add_proviso(
                    law,
                    &objections.iter().filter(|it| it.proviso == objection.proviso).collect::<Vec<_>>(),
                );
            }
        }
        self.add_preparation(refusal);
        self.parts.push("The plan was refused, and nothing was written.".to_owned());
    }

    /// The objections are all to one proviso.
    fn add_proviso(&mut self, law: &Step, objections: &[&Objection]) {
        let Some((last, others)) = objections[..objections.len().min(MOST_PLACES)].split_last() else { return };
        let group = |objection: &Objection| {
            let title = Level::ERROR.primary_title(objection.why.clone()).id(objection.proviso);
            Group::with_title(title).elements(objection.excerpt.iter().map(snippet))
        };
        others.iter().for_each(|objection| self.add(&[group(objection)]));

        let mut footer = Vec::new();
        if objections.len() > MOST_PLACES {
            let rest = counted(objections.len() - MOST_PLACES, "more place");
            footer.push(Level::NOTE.message(format!("it fails in {rest}; `--format json` lists them all")));
        }
        let demand = statement(&jmlaw_laws::catalogue(), &law.name, last.proviso);
        footer.extend(demand.map(|demand| Level::NOTE.with_name("proviso").message(demand)));
        footer.push(if objections.iter().all(|objection| objection.is_assumable) {
            Level::HELP.message(format!("if you vouch for it, add to the step: assume = [\"{}\"]", last.proviso))
        } else {
            Level::NOTE.message("it cannot be assumed")
        });
        self.add(&[group(last).elements(footer)]);
    }

    /// The steps stand at the margin, so that they can be pasted as they are.
    fn add_preparation(&mut self, refusal: &Refusal) {
        let (steps, title) = if refusal.preparation.is_empty() {
            (refusal.advice(), "this may prepare the step, but is not enough by itself")
        } else {
            (refusal.preparation.iter().collect(), "the step applies if you put this before it")
        };
        if !steps.is_empty() {
            self.add(&[titled(Level::HELP, format!("{title}:"), None)]);
            self.parts.push(plan::plan_text(steps));
        }
    }
}

pub(super) fn titled(level: Level<'static>, title: String, excerpt: Option<&Excerpt>) -> Group<'static> {
    Group::with_title(level.primary_title(title)).elements(excerpt.map(snippet))
}

/// The innermost call first, like a stack trace.
fn call_chain(calls: &[Call]) -> impl Iterator<Item = Group<'static>> {
    let group =
        |call: &Call| titled(Level::NOTE, format!("in the rule `{}`, called here", call.rule), Some(&call.place));
    calls.iter().rev().take(MOST_PLACES).map(group)
}

pub(super) fn snippet(excerpt: &Excerpt) -> Snippet<'static, Annotation<'static>> {
    let lines = Lines::of(&excerpt.text);
    let [start, end] = [excerpt.span.start, excerpt.span.end].map(|at| excerpt.text.floor_char_boundary(at as usize));
    let [first, last] = [start, end].map(|offset| lines.position(offset).line);
    let shown = lines.range(first).start..lines.range(if last - first < MOST_LINES { last } else { first }).end;
    // The renderer knows no lone CR. The replacement has the same length, so the offsets hold.
    let source = excerpt.text[shown.clone()].split("\r\n").map(|part| part.replace('\r', "\n"));
    let [start, end] = [start, end].map(|offset| offset.min(shown.end) - shown.start);
    let label = excerpt.is_rewritten.then_some("as an earlier step left it");
    Snippet::source(source.collect::<Vec<_>>().join("\r\n"))
        .line_start(first)
        .path(paths::with_slashes(&excerpt.path))
        .annotation(AnnotationKind::Primary.span(start..end).label(label))
}

fn summary(report: &Report) -> Option<String> {
    let mut numbers: Vec<usize> = report.applied.iter().map(|step| step.planned.number).collect();
    numbers.dedup();
    let steps = format!("{} ({})", counted(numbers.len(), "step"), counted(report.laws().count(), "law"));
    let files = counted(report.changed.len(), "file");
    let mut summary = match &report.ending {
        Ending::Nothing => return None,
        Ending::Started(plan) => format!("Wrote {}. Add a step to it, and run `jmlaw check`.", plan.display()),
        Ending::Suggested(0) => "There is no step to suggest.".to_owned(),
        Ending::Suggested(count) => {
            format!("Found {}, and checked that they apply in this order.", counted(*count, "step"))
        }
        Ending::Ungated => "The plan has no `[verify]` table, so the gate did not run.".to_owned(),
        Ending::Checked | Ending::Rewritten if numbers.is_empty() => "The plan has no step to apply.".to_owned(),
        Ending::Checked => format!("Checked {steps}: the plan applies, and changes {files}."),
        Ending::Mirrored(folder) => {
            format!("Applied {steps}, which changed {files}. The result is in {}.", folder.display())
        }
        Ending::Rewritten => format!("Applied {steps}, and changed {files} in place."),
    };
    if report.skipped > 0 {
        summary += &format!(" Skipped {} marked `applied`.", counted(report.skipped, "step"));
    }
    Some(summary)
}
