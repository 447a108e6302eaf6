//! The page of `explain --html`, as a browser shows it.

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use crate::workspace::{Answer, PLAN, RENAME, Workspace};

const PAGE: &str = "report.html";
const MARKUP: &str = "</script><script>document.title = 'ran'</script><img src=x> <!--<script>";

/// The text that the page shows once `script` has run in it, with the page's title first and each run of spaces as one.
fn shown(workspace: &Workspace, address: &str, script: &str) -> String {
    let probe = format!(
        "<script>const press = (key) => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {{ key, \
         bubbles: true }})); {script}; document.body.textContent = document.title + ' ' + document.body.innerText</script>"
    );
    workspace.write("probed.html", workspace.read(PAGE) + &probe);
    let mut chromium = Command::new("chromium");
    chromium.args(["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]);
    chromium.args(["--disable-quic", "--disable-component-update", "--disable-sync", "--dump-dom"]);
    // Chromium's sandbox does not start for root.
    chromium.args((workspace.path(PAGE).metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
    chromium.arg(format!("--user-data-dir={}", workspace.path("profile").display()));
    chromium.arg(format!("file://{}{address}", workspace.path("probed.html").display()));
    let document = Answer::of(&mut chromium).exits(0).output();
    let body = document.split_once("<body>").unwrap().1.replace("&lt;", "<").replace("&gt;", ">");
    body.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_shows(text: &str, phrases: &[&str]) {
    phrases.iter().for_each(|phrase| assert!(text.contains(phrase), "`{phrase}` is not in:\n{text}"));
}

fn with_markup_in_a_comment() -> Workspace {
    let workspace = Workspace::of_jars();
    workspace.edit("src/Jar.java", "int n;", &format!("int n; // {MARKUP}"));
    workspace.run("explain --html report.html").exits(0);
    workspace
}

#[test]
fn markup_in_a_source_is_escaped() {
    let page = with_markup_in_a_comment().read(PAGE);
    assert!(page.contains(&MARKUP.replace('<', "\\u003c")));
    assert_eq!(page.matches("</script>").count(), 2);
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_shows_markup_in_a_source_as_text() {
    let text = shown(&with_markup_in_a_comment(), "", "");
    assert!(text.starts_with("jmlaw report "), "{text}");
    assert_shows(&text, &[&format!("+ int count; // {MARKUP}"), "- return jar.n;", "holds"]);
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_shows_what_moved() {
    let plan = "[[step]]\nrule = 'extract-superclass'\nclasses = ['Jar', 'Tin']\nname = 'Pot'";
    let classes = [("src/Jar.java", "class Jar { int size; int lid; }"), ("src/Tin.java", "class Tin { int size; }")];
    let workspace = Workspace::new(&[classes[0], classes[1], (PLAN, plan)]);
    workspace.run("explain --html report.html").exits(0);
    let phrases = ["Before Jar size→ Pot lid Tin size→ Pot", "After Potnew size← 2 classes", "1. extract-superclass"];
    assert_shows(&shown(&workspace, "", ""), &phrases);
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_steps_through_a_long_plan_by_keyboard() {
    let rename = |n| RENAME.replace("\"n\"", &format!("'n{n}'")).replace("\"count\"", &format!("'n{}'", n + 1));
    let plan: String = (0..500).map(rename).collect();
    let workspace = Workspace::new(&[("src/Jar.java", "class Jar {\n    int n0;\n}\n"), (PLAN, &plan)]);
    workspace.run("explain --html report.html").exits(0);

    let text = shown(&workspace, "#law-250", "['j', 'ArrowRight', 'ArrowDown', 'k'].forEach(press)");
    assert_shows(&text, &["law 252 of 500", "+ int n252;"]);
    assert_shows(&shown(&workspace, "", "['j', 'End', 'j'].forEach(press)"), &["law 500 of 500"]);
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_shows_a_refusal_and_the_steps_before_it() {
    let workspace = Workspace::of_jars();
    workspace.edit("src/Jar.java", "int n;", "int n, size;");
    workspace.write(PLAN, RENAME.to_owned() + &RENAME.replace("\"n\"", "\"size\""));
    workspace.run("explain --html report.html").exits(1);
    assert_shows(
        &shown(&workspace, "", ""),
        &["refused", "Why the plan does not apply", "src/Jar.java:2", "law 1 of 1"],
    );
}
