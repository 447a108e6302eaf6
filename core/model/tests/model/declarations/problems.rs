//! Declaration problems, against `problems.txt` and against javac.
//!
//! Each line of that file is a verdict (`Fine`, or a kind of problem) and a program, which gets a package of its own.

use std::process::Command;

use jmlaw_model::{FileId, Program, Source};

use crate::support::{java_home, world};

struct Case {
    verdict: &'static str,
    code: &'static str,
    source: Source,
}

const CASES: &str = include_str!("problems.txt");

fn cases(text: &'static str) -> Vec<Case> {
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let case = |(number, line): (usize, &'static str)| {
        let (verdict, code) = line.split_once(": ").unwrap();
        let text = format!("package case{number}; import java.util.*; {code}");
        Case {
            verdict,
            code,
            source: Source { root: 0, path: format!("case{number}/T.java").into(), text: text.into() },
        }
    };
    lines.enumerate().map(case).collect()
}

#[test]
fn each_case_gets_its_verdict() {
    let cases = cases(CASES);
    let program = Program::new(world(), cases.iter().map(|case| case.source.clone()).collect());
    let mut wrong = Vec::new();
    for (file, case) in (0..).zip(&cases) {
        let problems = program.declaration_problems(FileId(file));
        let is_expected = problems.iter().any(|it| format!("{:?}", it.kind).starts_with(case.verdict));
        if !(is_expected || (case.verdict == "Fine" && problems.is_empty())) {
            wrong.push(format!("{}: {}\n    {problems:?}", case.verdict, case.code));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert_eq!(program.syntax_errors(), []);
}

#[test]
fn javac_rejects_the_same_cases() {
    // A cycle spoils javac's view of `Object` for the rest of its run.
    CASES.split("# Cycles").map(cases).for_each(|cases| compare_with_javac(&cases));
}

fn compare_with_javac(cases: &[Case]) {
    let folder = tempfile::tempdir().unwrap();
    for source in cases.iter().map(|case| &case.source) {
        let path = folder.path().join(&source.path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, &*source.text).unwrap();
    }
    let output = Command::new(java_home().join("bin/javac"))
        .current_dir(folder.path())
        .args(["-J-Duser.language=en", "-proc:none", "-Xmaxerrs", "9999", "-XDshould-stop.ifError=FLOW"])
        .args(cases.iter().map(|case| &case.source.path))
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr).replace('\\', "/");
    let is_rejected = |case: &Case| errors.contains(&format!("{}:1: error", case.source.path.display()));
    let wrong = cases.iter().filter(|case| is_rejected(case) == (case.verdict == "Fine"));
    let wrong: Vec<String> = wrong.map(|case| format!("{}: {}", case.verdict, case.code)).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
