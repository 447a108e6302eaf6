//! The report as JSON. `docs/command-line.md` describes its fields.

use jmlaw_laws::Step;
use serde_json::{Map, Value, json};

use super::Report;
use crate::derivation::{AppliedLaw, Excerpt, Objection};
use crate::failure::{Failure, Problem, Refusal};
use crate::gate::{Checked, Finding, Status, Verdict};
use crate::output::ChangedFile;
use crate::paths;
use crate::plan::{Call, PlannedStep};
use crate::position::ends_of;
use crate::steps::AppliedStep;

pub(super) fn report(report: &Report) -> Value {
    let exit_code = report.exit_code();
    let mut result = json!({
        "outcome": (["done", "refused", "unusable", "broken"][usize::from(exit_code)]),
        "exitCode": exit_code,
        "steps": list(&report.applied, applied_step),
        "skipped": report.skipped,
        "changes": list(&report.changed, change),
        "warnings": report.warnings,
    });
    match &report.failure {
        Some(Failure::Refused(it)) => result["refusal"] = refusal(it),
        Some(Failure::Irreversible(it) | Failure::Unusable(it) | Failure::Broken(it)) => result["error"] = problem(it),
        None => {}
    }
    if let Some(it) = &report.verdict {
        result["gate"] = verdict(it);
    }
    if let Some(product) = &report.product {
        result["output"] = String::from_utf8_lossy(product).into();
    }
    result
}

fn list<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

fn step(step: &Step) -> Value {
    let value = |value: &jmlaw_laws::Value| match value {
        jmlaw_laws::Value::Text(text) => json!(text),
        jmlaw_laws::Value::Position(position) => json!(position),
        jmlaw_laws::Value::Flag(flag) => json!(flag),
        jmlaw_laws::Value::List(list) => json!(list),
    };
    let keys: Map<String, Value> = step.keys.iter().map(|(key, it)| (key.clone(), value(it))).collect();
    json!({ "name": step.name, "keys": keys, "assume": step.assume })
}

fn planned_step(planned: &PlannedStep) -> Value {
    let mut result = step(&planned.step);
    result["kind"] = if planned.is_law { "law" } else { "rule" }.into();
    result["number"] = planned.number.into();
    result["place"] = place(&planned.place);
    result["calls"] = list(&planned.calls, call);
    result
}

fn applied_step(applied: &AppliedStep) -> Value {
    let mut result = planned_step(&applied.planned);
    result["laws"] = list(&applied.laws, applied_law);
    result
}

fn applied_law(law: &AppliedLaw) -> Value {
    let mut result = step(&law.step);
    result["held"] = json!(law.held);
    result["provers"] = law.provers.iter().copied().collect();
    result["assumed"] = list(&law.assumed, objection);
    result["notes"] = json!(law.notes);
    result
}

fn refusal(refusal: &Refusal) -> Value {
    json!({
        "step": planned_step(&refusal.planned),
        "law": step(&refusal.law),
        "objections": list(&refusal.objections, objection),
        "preparation": list(&refusal.preparation, step),
    })
}

fn objection(objection: &Objection) -> Value {
    json!({
        "proviso": objection.proviso,
        "why": objection.why,
        "place": objection.excerpt.as_ref().map(place),
        "assumable": objection.is_assumable,
        "prepare": list(&objection.prepare, step),
    })
}

fn problem(problem: &Problem) -> Value {
    json!({
        "message": problem.message,
        "help": problem.help,
        "place": problem.excerpt.as_ref().map(place),
        "calls": list(&problem.calls, call),
    })
}

fn verdict(verdict: &Verdict) -> Value {
    json!({
        "mode": verdict.mode.name(),
        "failOn": verdict.fail_on.name(),
        "passed": verdict.passes(),
        "findings": list(&verdict.findings, finding),
        "checked": list(&verdict.checked, checked),
        "cachedFiles": verdict.cached_files,
    })
}

fn finding(finding: &Finding) -> Value {
    json!({
        "kind": finding.kind,
        "message": finding.message,
        "member": finding.member,
        "fails": finding.fails,
        "place": finding.place.as_ref().map(place),
        "clause": finding.subject.as_ref().map(place),
        "step": finding.step.as_ref().map(planned_step),
    })
}

fn checked(checked: &Checked) -> Value {
    let status = match checked.status {
        Status::Passed => "passed",
        Status::Failed => "failed",
        Status::TimedOut => "timed-out",
        Status::Skipped(_) => "skipped",
    };
    json!({ "name": checked.name, "status": status })
}

fn call(call: &Call) -> Value {
    json!({ "rule": call.rule, "place": place(&call.place) })
}

fn change(file: &ChangedFile) -> Value {
    json!({ "before": file.before.as_deref().map(paths::with_slashes), "after": file.after.as_deref().map(paths::with_slashes) })
}

fn place(excerpt: &Excerpt) -> Value {
    let [start, end] = ends_of(excerpt);
    json!({
        "file": paths::with_slashes(&excerpt.path),
        "line": start.line,
        "column": start.column,
        "endLine": end.line,
        "endColumn": end.column,
        "rewritten": excerpt.is_rewritten,
    })
}
