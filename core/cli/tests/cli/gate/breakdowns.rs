//! The gate never passes on what it did not see. These answers are written by hand, after OpenJML's forms.

use std::process::Command;

use super::Gated;
use crate::workspace::{Answer, PLAN, Workspace};

const SOURCE: &str = "class A {\n    //@ ensures \\result == 1;\n    int one() { return 1; }\n}\n";
const START: &str = "Starting proof of A.one() with prover z3-5.1.0";
const PROVED: &str = "Completed proof of A.one() with prover z3-5.1.0 - no warnings";
const FAILED: &str = "Completed proof of A.one() with prover z3-5.1.0 - with warnings";
const TIMED_OUT: &str = "Completed proof of A.one() with prover z3-5.1.0 - TIMEOUT";
const SUMMARY: &str = "Summary:\n TOTAL METHODS: 1";

fn proving(output: &[&str], exit_code: i32) -> Gated {
    let gated = Gated::replaying(&format!("$ --check\n$ exit 0\n$ --esc\n{}\n$ exit {exit_code}\n", output.join("\n")));
    gated.workspace.write("src/A.java", SOURCE);
    gated
}

#[test]
fn a_complete_answer_passes() {
    proving(&[START, PROVED, SUMMARY], 0).verify("").exits(0).says("1 proved");
}

#[test]
fn an_answer_that_is_no_verdict_is_exit_3() {
    let answers: [(&[&str], i32, &str); 9] = [
        (&[], 0, "no result for `A.one()`"),
        (&["Skipping proof of A.one() (excluded by -method)", SUMMARY], 0, "no result for `A.one()`"),
        (&[START, PROVED], 0, "cannot read"),
        (&[START, SUMMARY], 0, "cannot read"),
        (&[START, PROVED, SUMMARY], 6, "without a verdict"),
        (&["Exception in thread \"main\" java.lang.OutOfMemoryError"], 1, "OutOfMemoryError"),
        (&["Internal JML bug - please report."], 4, "crashed"),
        (&[START, "Proof ABORTED of A.one() with prover z3-5.1.0 - exception", SUMMARY], 0, "crashed"),
        (&[START, "error: Error occurred while attempting proof: (error \"Failed to start process z3\")"], 1, "solver"),
    ];
    for (output, exit_code, words) in answers {
        proving(output, exit_code).verify("").exits(3).says(words);
    }
}

#[test]
fn a_type_check_that_talks_of_something_else_is_exit_3() {
    let gated = Gated::replaying("$ --check\nUsage: openjml <options> <source files>\n$ exit 0\n");
    gated.workspace.write("src/A.java", SOURCE);
    gated.workspace.write(PLAN, "verify.mode = 'check'");
    gated.verify("").exits(3).says("Usage: openjml");
}

#[test]
fn only_the_sources_classes_are_run_with_checks() {
    let script = r#"#!/bin/sh
[ "$1" = --rac ] && mkdir -p "$3/org" && cd "$3" && exec touch A.class 'A$1.class' org/Library.class
for argument; do case $argument in *classes-0*) cd "${argument%%:*}" || exit 1 ;; esac; done
[ -f A.class ] && [ -f 'A$1.class' ] && [ ! -f org/Library.class ]
"#;
    let gated = Gated::with_launcher(script);
    gated.workspace.write("src/A.java", SOURCE);
    gated.workspace.write(PLAN, "verify = { mode = 'rac', main = 'A' }");
    gated.verify("").exits(0);
}

#[test]
fn a_program_that_dies_fails_even_if_it_died_before() {
    let gated = Gated::replaying("$ --rac\n$ exit 0\n$ -ea\njava.lang.ClassFormatError\n$ exit 1\n");
    gated.workspace.write("src/A.java", SOURCE);
    gated.workspace.write(PLAN, "verify = { mode = 'rac', main = 'A', fail-on = 'regression' }");
    gated.verify("").exits(1).says("ClassFormatError");
}

#[test]
fn a_failed_proof_counts_whatever_the_exit_code() {
    proving(&[START, FAILED, SUMMARY], 0).verify("").exits(1).says("error[NotProved]");
}

#[test]
fn a_time_out_fails_until_a_longer_limit_proves_the_method() {
    let gated = proving(&[START, TIMED_OUT, SUMMARY, "$ exit 6", "$ --esc", START, PROVED, SUMMARY], 0);
    gated.verify("").exits(1).says("1 timed out");
    gated.workspace.write(PLAN, "verify.timeout = 600");
    gated.verify("").exits(0);
}

#[test]
fn a_time_out_is_as_old_as_a_failed_proof_only_in_a_method_that_nobody_edited() {
    for (old, new, exit_code) in [("class A {", "final class A {", 0), ("return 1", "return 2", 1)] {
        let before = ["$ --check", "$ exit 0", "$ --esc", START, FAILED, SUMMARY];
        let gated = proving(&[&[START, TIMED_OUT, SUMMARY, "$ exit 6"], &before[..]].concat(), 6);
        gated.workspace.commit_sources();
        gated.workspace.edit("src/A.java", old, new);
        gated.verify("--against HEAD").exits(exit_code);
    }
}

#[test]
fn without_the_tool_the_message_says_what_to_install() {
    let workspace = Workspace::new(&[("src/A.java", SOURCE)]);
    let answer = Answer::of(workspace.command("verify --junit gate.xml").env("OPENJML_HOME", "nowhere"));
    answer.exits(3).says("github.com/OpenJML/OpenJML/releases");
    assert!(workspace.read("gate.xml").contains("errors=\"1\""));
}

#[test]
fn settings_that_would_hide_a_result_are_rejected() {
    let gated = proving(&[START, PROVED, SUMMARY], 0);
    gated.workspace.write(PLAN, "verify.arguments = ['--code-math=java', '--verify-exit=0']");
    gated.verify("").exits(2).says("refactoring.toml:1:41");
    gated.workspace.write(PLAN, "");
    gated
        .workspace
        .write("tool/openjml.properties", "# solver\nopenjml.prover.z3=z3\norg.jmlspecs.openjml.option.keys=X\n");
    gated.verify("").exits(3).says("option.keys");
}

#[test]
fn the_environment_does_not_reach_the_tool() {
    let gated = Gated::with_launcher("#!/bin/sh\nenv >\"$(dirname \"$0\")/seen\"\n");
    gated.workspace.write("src/A.java", SOURCE);
    gated.workspace.write(PLAN, "verify.mode = 'check'");
    Answer::of(gated.workspace.command("verify --openjml tool").env("NOJML", "1").env("OPENJML_keys", "X")).exits(0);
    let seen = gated.workspace.read("tool/seen");
    assert!(seen.contains("-Duser.home=.") && !seen.contains("NOJML") && !seen.contains("OPENJML_"), "{seen}");
}

#[test]
fn the_deadline_ends_every_process_and_fails_even_if_nothing_changed() {
    let script = format!(
        "#!/bin/sh\n[ \"$1\" = --check ] && exit 0\necho '{START}'\nsleep 600 &\necho $! >\"$(dirname \"$0\")/solver\"\nwait\n"
    );
    let gated = Gated::with_launcher(&script);
    gated.workspace.write("src/A.java", SOURCE);
    gated.workspace.write(PLAN, "[verify]\nfail-on = 'regression'\ndeadline = 3\n");
    gated.verify("").exits(1).says("error[Timeout]: in `A.one()`");
    let state = Answer::of(Command::new("ps").args(["-o", "stat=", "-p", gated.workspace.read("tool/solver").trim()]));
    assert!(!state.output().contains('S'), "the solver still runs");
}
