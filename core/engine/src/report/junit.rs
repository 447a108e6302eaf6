//! The gate's verdict as JUnit XML, which CI servers show: a test case for each method, file or run.

use super::Report;
use super::findings::located;
use crate::failure::Failure;
use crate::gate::{Status, Verdict};

struct Case {
    name: String,
    /// The element that says why it did not pass, and its text.
    result: Option<(&'static str, String)>,
}

pub(super) fn report(report: &Report) -> String {
    let mut cases = report.verdict.as_ref().map(cases).unwrap_or_default();
    if let Some(failure) = &report.failure {
        let element = if matches!(failure, Failure::Refused(_)) { "failure" } else { "error" };
        cases.push(Case { name: "verify".to_owned(), result: Some((element, super::human::report(report, false))) });
    }
    let count =
        |element: &str| cases.iter().filter(|case| case.result.as_ref().is_some_and(|it| it.0 == element)).count();
    let [failures, errors, skipped] = ["failure", "error", "skipped"].map(count);
    let counts = format!(r#"tests="{}" failures="{failures}" errors="{errors}" skipped="{skipped}""#, cases.len());
    let body: String = cases.iter().map(element).collect();
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"jmlaw\" {counts}>\n{body}</testsuite>\n")
}

fn cases(verdict: &Verdict) -> Vec<Case> {
    let mut named: Vec<(&String, &Status)> = verdict.checked.iter().map(|it| (&it.name, &it.status)).collect();
    for finding in &verdict.findings {
        if named.iter().all(|(name, _)| **name != finding.within) {
            named.push((&finding.within, &Status::Failed));
        }
    }
    let case = |(name, status): (&String, &Status)| {
        let texts = |fails: bool| -> Vec<String> {
            verdict.findings.iter().filter(|it| it.within == *name && it.fails == fails).map(located).collect()
        };
        let result = match (&texts(true)[..], &texts(false)[..], status) {
            (new @ [_, ..], _, _) => Some(("failure", new.join("\n"))),
            (_, old @ [_, ..], _) => Some(("skipped", format!("failed before, too: {}", old.join("\n")))),
            (_, _, Status::Skipped(reason)) => Some(("skipped", reason.clone())),
            _ => None,
        };
        Case { name: name.clone(), result }
    };
    named.into_iter().map(case).collect()
}

fn element(case: &Case) -> String {
    let head = format!("  <testcase classname=\"jmlaw\" name=\"{}\"", escaped(&case.name));
    let Some((element, text)) = &case.result else { return format!("{head}/>\n") };
    let message = escaped(text.lines().next().unwrap_or_default());
    format!("{head}>\n    <{element} message=\"{message}\">{}</{element}>\n  </testcase>\n", escaped(text))
}

fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '<' | '>' | '&' | '"' => format!("&#{};", u32::from(letter)),
        '\n' | '\t' => letter.to_string(),
        // XML has no way to write these.
        ..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.to_string(),
        _ => letter.to_string(),
    };
    text.chars().map(escape).collect()
}
