//! Forms that the recordings of the command line's tests do not hold: those of other releases, and odd ones.

use super::*;

#[test]
fn a_source_line_is_never_taken_for_a_message() {
    let output = "C:\\my src\\A.java:3: error: cannot find symbol\n\
                  \tlog(\"B.java:1: verify: x\"); y();\n        ^\n  symbol: y\n1 error\n";
    let [message] = &Transcript::read(output).messages[..] else { panic!("one message") };
    let place = message.place.as_ref().unwrap();
    assert_eq!((place.file.as_str(), place.line, place.caret.unwrap()), ("C:/my src/A.java", 3, 8));
    assert_eq!((message.severity, &message.details[..]), (Severity::Error, &["symbol: y".to_owned()][..]));
}

#[test]
fn later_releases_leave_out_times_positions_and_source_lines() {
    let output = "\
Starting proof of p.A.m(int) with prover z3-5.1.0\r
A.java:6: verify: The prover cannot establish an assertion (NullFormal) in method m: x in f(Object)\r
A.java:4: verify: Associated declaration\r
A.java:2: verify: Precondition conjunct is false: x > 0\r
Completed proof of p.A.m(int) with prover z3-5.1.0 - with warnings\r
";
    let transcript = Transcript::read(output);
    let [Proof { signature, outcome: Outcome::NotProved, messages }] = &transcript.proofs[..] else {
        panic!("one proof")
    };
    assert_eq!((signature.as_str(), messages.len()), ("p.A.m(int)", 1));
    assert_eq!(messages[0].assertion(), Some(("NullFormal", Some("x in f(Object)"))));
    assert_eq!((messages[0].associated.as_ref().unwrap().line, messages[0].details.len()), (4, 1));
}

#[test]
fn older_releases_call_a_failed_assertion_a_warning() {
    let output = "\
A.java:8: warning: The prover cannot establish an assertion (Postcondition: A.java:7: ) in method bad
A.java:7: warning: Associated declaration: A.java:8:
";
    let [message] = &Transcript::read(output).messages[..] else { panic!("one message") };
    assert_eq!(message.assertion(), Some(("Postcondition", None)));
    assert_eq!(message.associated.as_ref().unwrap().line, 7);
}

#[test]
fn a_result_of_an_unknown_name_is_no_proof() {
    let results = ["no warnings [1.2 secs]", "UNKNOWN [3 secs]", "TIMEOUT", "INFEASIBLE", "ERROR", "PROBABLY FINE"];
    let outcomes = results.map(|result| Outcome::read(&format!("A.m() with prover z3_4_3 - {result}")));
    use Outcome::{Broken, Infeasible, Proved, TimedOut};
    assert_eq!(outcomes, [Proved, TimedOut, TimedOut, Infeasible, Broken, Broken]);
}
