//! The files in `typing/` mark each line that javac rejects with `// error`. The resolver must reject the same lines,
//! and resolve all the others.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use jmlaw_model::{Cursor, Program, Source};
use jmlaw_syntax::Node;

use crate::support::{java_home, world};

const SUPPORT: &str = "other/Guarded.java";

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/model/typing")
}

fn read(name: &str) -> String {
    std::fs::read_to_string(folder().join(name)).unwrap()
}

fn marked_lines(text: &str) -> BTreeSet<usize> {
    (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("// error")).map(|(number, _)| number).collect()
}

#[track_caller]
fn assert_same_lines(who: &str, text: &str, rejected: &[(usize, String)]) {
    let marked = marked_lines(text);
    let extra = rejected.iter().filter(|(line, _)| !marked.contains(line)).map(|(line, why)| format!("{line}: {why}"));
    let missed = marked.iter().filter(|&&line| rejected.iter().all(|(other, _)| *other != line));
    let missed = missed.map(|line| format!("{line}: accepts {}", text.lines().nth(line - 1).unwrap().trim()));
    let faults: Vec<_> = extra.chain(missed).collect();
    assert!(faults.is_empty(), "{who}:\n{}", faults.join("\n"));
}

fn check_resolver(name: &str) {
    let source = |name: &str| Source { root: 0, path: name.into(), text: read(name).into() };
    let program = Program::new(world(), vec![source(name), source(SUPPORT)]);
    let (file, text) = (program.files()[0], read(name));
    let line = |offset: u32| text[..offset as usize].matches('\n').count() + 1;
    let problems = program.typing_problems(file).iter();
    let mut rejected: Vec<_> =
        problems.map(|it| (line(program.at(it.site).span().start), it.message.clone())).collect();
    assert!(program.syntax_errors().is_empty(), "{:?}", program.syntax_errors());
    assert_same_lines("the resolver", &text, &rejected);
    for found in program.member_uses(file) {
        rejected.extend(found.target.err().map(|reason| (line(found.place.span.start), reason.0.to_string())));
    }
    let is_name = |at: &Cursor| {
        matches!(at.node(), Node::Name(_) | Node::Select { .. } | Node::Call { .. } | Node::Lambda { .. })
    };
    let is_in_module_import = |at: &Cursor| at.member().text().starts_with("import module");
    let skipped =
        program.unit(file).descendants().filter(|at| is_name(at) && at.binding().is_none() && !is_in_module_import(at));
    assert_eq!(skipped.map(Cursor::text).collect::<Vec<_>>(), [""; 0]);
    assert_same_lines("the bindings", &text, &rejected);
}

fn check_javac(name: &str) {
    let out = tempfile::tempdir().unwrap();
    let mut javac = Command::new(java_home().join("bin/javac"));
    javac.args(["-XDrawDiagnostics", "-Xmaxerrs", "1000", "-XDshould-stop.ifError=ATTR", "-proc:none", "-d"]);
    let output = javac.arg(out.path()).args([name, SUPPORT]).current_dir(folder()).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    let errors = errors.lines().filter(|error| error.starts_with(name) && error.contains("compiler.err."));
    let rejected = errors.map(|error| (error.split(':').nth(1).unwrap().parse().unwrap(), error.to_owned()));
    assert_same_lines("javac", &read(name), &rejected.collect::<Vec<_>>());
}

fn check(name: &str) {
    check_javac(name);
    check_resolver(name);
}

#[test]
fn overloads_are_chosen_as_by_javac() {
    check("Overloads.java");
}

#[test]
fn types_are_inferred_as_by_javac() {
    check("Inference.java");
}

#[test]
fn names_have_the_scopes_that_javac_gives_them() {
    check("Scopes.java");
}

#[test]
fn conversions_are_allowed_as_by_javac() {
    check("Conversions.java");
}

#[test]
fn access_is_granted_as_by_javac() {
    check("Access.java");
}

#[test]
fn switches_are_exhaustive_as_for_javac() {
    check("Late.java");
}

/// The JDK that runs the tests may be too old to compile this file.
#[test]
fn patterns_and_constructor_prologues_are_typed() {
    check_resolver("Java25.java");
}
