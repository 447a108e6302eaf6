//! The manual's examples are run.

use std::fs;

use crate::workspace::{PLAN, Workspace, in_repository};

/// Each fenced block, with its language.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(in_repository(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    fenced.map(|(language, body)| (language.to_owned(), body.to_owned())).collect()
}

/// Whether the lines are the expected ones, where `...` stands for any number of lines.
fn fits(expected: &[&str], lines: &[&str]) -> bool {
    match expected.split_first() {
        None => lines.is_empty(),
        Some((&"...", rest)) => (0..=lines.len()).any(|skipped| fits(rest, &lines[skipped..])),
        Some((first, rest)) => lines.first().is_some_and(|line| line.trim_end() == *first) && fits(rest, &lines[1..]),
    }
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    let workspace = Workspace::new(&[]);
    for file in fs::read_dir(in_repository("fixtures/worked-example/src/main/java/data")).unwrap().map(Result::unwrap) {
        workspace.write(&format!("src/main/java/data/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
    for (language, body) in blocks("docs/tutorial.md") {
        if language == "toml" {
            workspace.write(PLAN, body);
            continue;
        }
        for session in body.split("$ jmlaw ").skip(1) {
            let (command, expected) = session.split_once('\n').unwrap();
            let (command, file) = command.split_once(" > ").unwrap_or((command, "output"));
            let answer = workspace.run(command);
            workspace.write(file, answer.output());
            let printed = answer.output() + &answer.message();
            let [expected, lines] = [expected, &printed].map(|text| text.lines().collect::<Vec<_>>());
            assert!(fits(&expected, &lines), "`jmlaw {command}` printed:\n{printed}");
        }
    }
    workspace.run("apply --in-place --plan undo.toml").exits(0);
    assert!(!workspace.path("src/main/java/data/IntegerData.java").exists());
}

#[test]
fn the_plans_on_the_other_pages_apply() {
    for page in ["docs/plan.md", "docs/gate.md"] {
        for (_, plan) in blocks(page).into_iter().filter(|(language, _)| language == "toml") {
            let field = if plan.contains("qty") { "qty" } else { "quantity" };
            let source = format!("package shop; class Item {{}} class Order extends Item {{ private int {field}; }}");
            Workspace::new(&[("src/shop/Order.java", &source), (PLAN, &plan)]).run("check").exits(0);
        }
    }
}
