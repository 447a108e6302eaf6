//! The law reference and the plan's schema are made from the catalogue. To write them anew:
//!
//!     JMLAW_BLESS=1 cargo test -p jmlaw --test cli generated

use std::fs;

use jmlaw_laws::{Entry, ProvisoEntry, general_provisos};
use similar::TextDiff;
use walkdir::WalkDir;

use crate::workspace::{Workspace, in_repository, is_blessing};

const INTRODUCTION: &str = "\
<!-- Made from the catalogue by `JMLAW_BLESS=1 cargo test -p jmlaw --test cli generated`. -->
# Laws and rules

A law makes one change, and is refused where it would need more. A rule takes the preparing steps itself.
[The plan](plan.md) explains the keys. `jmlaw laws NAME` prints an entry of this page.
";

fn assert_current(path: &str, expected: &str) {
    if is_blessing() {
        fs::write(in_repository(path), expected).unwrap();
    }
    let is_current = fs::read_to_string(in_repository(path)).unwrap() == expected;
    assert!(is_current, "{path} is stale; run `JMLAW_BLESS=1 cargo test -p jmlaw --test cli generated`");
}

#[test]
fn the_schema_is_current() {
    assert_current("docs/refactoring.schema.json", &Workspace::new(&[]).run("schema").exits(0).output());
}

#[test]
fn the_law_reference_is_current() {
    let catalogue = jmlaw_laws::catalogue();
    let fixtures = fixtures();
    let mut page = INTRODUCTION.to_owned();
    for (kind, is_law) in [("rule", false), ("law", true)] {
        page += &format!("\n| {kind} | does |\n| --- | --- |\n");
        let entries = catalogue.iter().filter(|entry| entry.is_law() == is_law);
        page.extend(entries.map(|entry| format!("| [`{0}`](#{0}) | {1} |\n", entry.name, cell(entry.summary))));
    }
    page += &format!("\n## Provisos of every law\n\n{}", proviso_table(general_provisos::ALL));
    page.extend(catalogue.iter().map(|entry| section(entry, &fixtures)));
    assert_current("docs/laws.md", &page);
}

fn cell(text: &str) -> String {
    text.replace('|', "\\|")
}

fn proviso_table(provisos: &[ProvisoEntry]) -> String {
    let row = |proviso: &ProvisoEntry| {
        let assumable = if proviso.is_assumable { "yes" } else { "no" };
        format!("| `{}` | {} | {assumable} |\n", proviso.name, cell(proviso.statement))
    };
    format!(
        "| proviso | what must hold | can be assumed |\n| --- | --- | --- |\n{}",
        provisos.iter().map(row).collect::<String>()
    )
}

fn section(entry: &Entry, fixtures: &[String]) -> String {
    let keys =
        entry.keys.iter().map(|key| format!("`{}`{}", key.name, if key.is_required { "" } else { " (optional)" }));
    let mut text =
        format!("\n## {}\n\n{}\n\nKeys: {}.", entry.name, entry.summary, keys.collect::<Vec<_>>().join(", "));
    text.extend(entry.inverse.map(|inverse| format!(" Inverse: [`{inverse}`](#{inverse}).")));
    text += "\n";
    if !entry.provisos.is_empty() {
        text += &format!("\n{}", proviso_table(&entry.provisos));
    }
    text.extend(fixtures.iter().find_map(|fixture| example(entry, fixture)));
    text
}

/// The text of each fixture, which other tests have run.
fn fixtures() -> Vec<String> {
    let files =
        ["fixtures/laws", "fixtures/rules"].map(|folder| WalkDir::new(in_repository(folder)).sort_by_file_name());
    let texts = files.into_iter().flatten().flatten().filter_map(|file| fs::read_to_string(file.path()).ok());
    texts.flat_map(|text| text.split("##### ").map(str::to_owned).collect::<Vec<_>>()).collect()
}

/// The fixture's plan and what it changes, if it applies the entry and nothing else.
fn example(entry: &Entry, fixture: &str) -> Option<String> {
    let sections: Vec<(&str, &str)> =
        fixture.split("\n=== ").skip(1).map(|it| it.split_once('\n').unwrap_or((it, ""))).collect();
    let body = |heading: &str| {
        sections.iter().find(|(own, _)| *own == heading).map(|(_, body)| format!("{}\n", body.trim_end()))
    };
    let plan = body("plan")?;
    let steps = plan.matches("law = ").count() + plan.matches("rule = ").count();
    let change = |(heading, _): &(&str, &str)| {
        let path = heading.strip_prefix("after ").or(heading.strip_prefix("deleted "))?;
        let [before, after] = ["before", "after"].map(|side| body(&format!("{side} {path}")).unwrap_or_default());
        let patch = TextDiff::from_lines(&before, &after).unified_diff().context_radius(2).to_string();
        let lines = patch.lines().skip(1).map(|line| if line.starts_with("@@") { " ..." } else { line.trim_end() });
        Some(format!("# {path}\n{}\n", lines.collect::<Vec<_>>().join("\n")))
    };
    let changes: String = sections.iter().filter_map(change).collect();
    let fits = steps == 1 && plan.contains(&format!("\"{}\"", entry.name)) && !changes.is_empty();
    fits.then(|| format!("\n```toml\n{plan}```\n\n```diff\n{changes}```\n"))
}
