//! The prover on Java and JML.

mod bodies;
mod contracts;
mod predicates;
#[path = "../../../model/tests/model/support.rs"]
pub mod support;

use jmlaw_prover::Verdict;

/// `yes`, `no` or `unknown`.
fn answer(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Yes(_) => "yes",
        Verdict::No { .. } => "no",
        Verdict::Unknown(_) => "unknown",
    }
}

/// Each row is an answer, and the text that the question is asked of.
fn check_table(rows: &[(&str, &str)], ask: impl Fn(&str) -> Verdict) {
    let fault = |&(expected, text): &(&str, &str)| {
        let verdict = ask(text);
        (answer(&verdict) != expected).then(|| format!("{text}\n    expected {expected}, but {verdict}"))
    };
    let faults: Vec<String> = rows.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
