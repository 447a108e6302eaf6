//! Prints steps as a plan spells them.

use jmlaw_laws::{Step, Value};

/// `[[step]]` tables, to paste into a plan.
pub(crate) fn plan_text<'s>(steps: impl IntoIterator<Item = &'s Step>) -> String {
    let catalogue = jmlaw_laws::catalogue();
    let table = |step: &Step| {
        let is_rule = catalogue.iter().any(|entry| entry.name == step.name && !entry.is_law());
        let mut lines = vec![format!("{} = {}", if is_rule { "rule" } else { "law" }, quoted(&step.name))];
        lines.extend(pairs(step));
        if !step.assume.is_empty() {
            lines.push(format!("assume = {}", list(&step.assume)));
        }
        format!("[[step]]\n{}\n", lines.join("\n"))
    };
    steps.into_iter().map(table).collect::<Vec<_>>().join("\n")
}

/// Empty if the plan has none.
pub(super) fn project_table(plan: &str) -> String {
    let mut table: toml::Table = plan.parse().unwrap_or_default();
    table.retain(|key, value| super::canonical(key) == "project" && value.as_table().is_some_and(|it| !it.is_empty()));
    if table.is_empty() { String::new() } else { format!("{table}\n") }
}

/// The step on one line, for a report.
pub(crate) fn inline_step(step: &Step) -> String {
    format!("{} {{ {} }}", step.name, pairs(step).collect::<Vec<_>>().join(", "))
}

fn pairs(step: &Step) -> impl Iterator<Item = String> {
    step.keys.iter().map(|(key, value)| match value {
        Value::Text(text) => format!("{key} = {}", quoted(text)),
        Value::List(elements) => format!("{key} = {}", list(elements)),
        Value::Position(_) | Value::Flag(_) => format!("{key} = {value}"),
    })
}

fn list(elements: &[String]) -> String {
    format!("[{}]", elements.iter().map(|element| quoted(element)).collect::<Vec<_>>().join(", "))
}

/// Always one line, so that indenting the plan cannot change a value.
fn quoted(text: &str) -> String {
    use toml_writer::ToTomlValue;
    let string = toml_writer::TomlStringBuilder::new(text);
    string.as_basic_pretty().or_else(|| string.as_literal()).unwrap_or_else(|| string.as_basic()).to_toml_value()
}
