//! The report as SARIF 2.1, for code scanning.

use serde_json::{Value, json};

use super::Report;
use crate::derivation::{Excerpt, Objection};
use crate::failure::{Failure, Refusal};
use crate::gate::Finding;
use crate::paths;
use crate::plan::{self, PlannedStep};
use crate::position::ends_of;

pub(super) fn report(report: &Report) -> Value {
    let mut results = Vec::new();
    for (planned, objection) in report.assumptions() {
        let text = format!("Step {} assumes this proviso: {}", planned.number, objection.why);
        results.push(objection_result("warning", &text, planned, objection));
    }
    results.extend(report.notes().iter().map(|(planned, note)| result("note", "note", note, Some(&planned.place))));
    results.extend(report.verdict.iter().flat_map(|verdict| &verdict.findings).map(finding_result));
    let mut notifications: Vec<Value> =
        report.warnings.iter().map(|text| json!({ "level": "warning", "message": { "text": text } })).collect();
    match &report.failure {
        Some(Failure::Refused(refusal)) => results.extend(refusal.objections.iter().map(|it| refused(refusal, it))),
        Some(Failure::Irreversible(problem) | Failure::Unusable(problem) | Failure::Broken(problem)) => {
            let text = [Some(&problem.message), problem.help.as_ref()].into_iter().flatten().cloned();
            let text = text.collect::<Vec<_>>().join("; ");
            results.extend(problem.excerpt.iter().map(|place| result("unusable-input", "error", &text, Some(place))));
            notifications.push(json!({ "level": "error", "message": { "text": text } }));
        }
        None => {}
    }

    let mut rules: Vec<&str> = results.iter().filter_map(|result| result["ruleId"].as_str()).collect();
    rules.sort_unstable();
    rules.dedup();
    let rules: Vec<Value> = rules.into_iter().map(|id| json!({ "id": id })).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "jmlaw", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{
                "executionSuccessful": report.exit_code() < 2,
                "exitCode": report.exit_code(),
                "toolExecutionNotifications": notifications,
            }],
            "columnKind": "utf16CodeUnits",
            "results": results,
        }],
    })
}

fn refused(refusal: &Refusal, objection: &Objection) -> Value {
    let mut text = format!("Step {} is refused at {}: {}", refusal.planned.number, refusal.law.name, objection.why);
    if objection.is_assumable {
        text += &format!("\nIf you vouch for it, add to the step: assume = [\"{}\"]", objection.proviso);
    }
    let steps = if refusal.preparation.is_empty() { &objection.prepare } else { &refusal.preparation };
    if !steps.is_empty() {
        text += &format!("\nTo prepare it:\n{}", plan::plan_text(steps));
    }
    objection_result("error", &text, &refusal.planned, objection)
}

/// It stands at the code if the user's file holds that, and else at the plan.
fn objection_result(level: &str, text: &str, planned: &PlannedStep, objection: &Objection) -> Value {
    let code = objection.excerpt.as_ref().filter(|excerpt| !excerpt.is_rewritten);
    let mut result = result(objection.proviso, level, text, code.or(Some(&planned.place)));
    result["relatedLocations"] = json!([location(&planned.place)]);
    result
}

fn finding_result(finding: &Finding) -> Value {
    let step = finding.step.as_ref().map(|planned| &planned.place);
    let cause = finding.step.as_ref().map(|planned| format!(" (step {} moved or rewrote this code)", planned.number));
    let text = finding.headline() + &cause.unwrap_or_default();
    let place = finding.place.as_ref().filter(|place| !place.is_rewritten).or(step);
    let mut result = result(&finding.kind, if finding.fails { "error" } else { "note" }, &text, place);
    result["baselineState"] = if finding.fails { "new" } else { "unchanged" }.into();
    result["relatedLocations"] =
        finding.subject.iter().filter(|it| !it.is_rewritten).chain(step).map(location).collect();
    result
}

fn result(rule: &str, level: &str, text: &str, place: Option<&Excerpt>) -> Value {
    let locations: Vec<Value> = place.into_iter().map(location).collect();
    json!({ "ruleId": rule, "level": level, "message": { "text": text }, "locations": locations })
}

fn location(excerpt: &Excerpt) -> Value {
    let [start, end] = ends_of(excerpt);
    let region =
        json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column });
    json!({ "physicalLocation": { "artifactLocation": { "uri": uri(&excerpt.path) }, "region": region } })
}

fn uri(path: &std::path::Path) -> String {
    let escape = |byte: u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let escaped: String = paths::with_slashes(path).bytes().map(escape).collect();
    if path.is_absolute() { format!("file:///{}", escaped.trim_start_matches('/')) } else { escaped }
}
