//! The report as one self-contained web page. The page's script draws it from the JSON report and the additions here.

mod hierarchy;

use jmlaw_laws::{Entry, general_provisos};
use serde_json::{Value, json};
use similar::TextDiff;

pub(crate) use hierarchy::Hierarchies;

use super::{Report, human, statement};
use crate::derivation::{AppliedLaw, FileText};
use crate::paths;

pub(super) fn report(report: &Report) -> String {
    let catalogue = jmlaw_laws::catalogue();
    let general = general_provisos::ALL.iter().map(|proviso| (proviso.name, proviso.statement));
    let data = json!({
        "report": super::json::report(report),
        "message": human::report(report, false),
        "hierarchies": report.hierarchies,
        "details": report.laws().map(|(_, law)| details(law, &catalogue)).collect::<Value>(),
        "generalProvisos": general.collect::<Value>(),
    });
    // With no `<` in it, no source text can end the element that holds it.
    let data = data.to_string().replace('<', "\\u003c");
    include_str!("page.html")
        .replace("/* style */", include_str!("page.css"))
        .replace("/* script */", include_str!("page.js"))
        .replace("/* data */", &data)
}

/// What the JSON report leaves out of a law.
fn details(law: &AppliedLaw, catalogue: &[Entry]) -> Value {
    let statements = law.held.iter().map(|&proviso| (proviso, statement(catalogue, &law.step.name, proviso)));
    json!({
        "statements": statements.collect::<Value>(),
        "files": law.changes.iter().map(diff).collect::<Value>(),
    })
}

fn diff([before, after]: &[Option<FileText>; 2]) -> Value {
    let [old, new] = [before, after].map(|file| file.as_ref().map_or("", |file| &file.text));
    let [before, after] = [before, after].map(|file| file.as_ref().map(|file| paths::with_slashes(&file.path)));
    let hunks = TextDiff::from_lines(old, new).unified_diff().missing_newline_hint(false).to_string();
    json!({ "before": before, "after": after, "hunks": hunks })
}
