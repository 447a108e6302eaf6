//! `jmlaw laws`: the catalogue, or one entry of it.

use jmlaw_laws::{Entry, Key, Shape};
use serde_json::{Value, json};

use super::pretty;
use crate::Format;
use crate::failure::{Failure, Problem};
use crate::plan::canonical;

pub(crate) fn catalogue(name: Option<&str>, format: Format) -> Result<String, Failure> {
    let catalogue = jmlaw_laws::catalogue();
    let find = |name: String| {
        let unknown = || Problem::unknown("law or rule", &name, catalogue.iter().map(|entry| entry.name));
        catalogue.iter().find(|entry| entry.name == name).ok_or_else(|| Failure::from(unknown()))
    };
    Ok(match (name.map(canonical).map(find).transpose()?, format) {
        (Some(entry), Format::Json) => pretty(&json!([as_json(entry)])),
        (None, Format::Json) => pretty(&catalogue.iter().map(as_json).collect()),
        (Some(entry), _) => details(entry),
        (None, _) => listing(&catalogue),
    })
}

fn kind(entry: &Entry) -> &'static str {
    if entry.is_law() { "law" } else { "rule" }
}

fn shape_name(shape: Shape) -> &'static str {
    match shape {
        Shape::Text => "text",
        Shape::Position => "position",
        Shape::TextOrPosition => "text or position",
        Shape::Flag => "true or false",
        Shape::List => "list",
    }
}

fn listing(catalogue: &[Entry]) -> String {
    let width = catalogue.iter().map(|entry| entry.name.len()).max().unwrap_or(0);
    let section = |is_law: bool| -> String {
        let entries = catalogue.iter().filter(|entry| entry.is_law() == is_law);
        entries.map(|entry| format!("  {:width$}  {}\n", entry.name, entry.summary)).collect()
    };
    let (laws, rules) = (section(true), section(false));
    format!("Laws:\n{laws}\nRules:\n{rules}\n`jmlaw laws NAME` shows the keys and provisos of one.\n")
}

fn details(entry: &Entry) -> String {
    let mut text = format!("{} ({})\n\n{}\n", entry.name, kind(entry), entry.summary);
    text.extend(entry.inverse.map(|inverse| format!("\nInverse: {inverse}\n")));
    text += &format!("\n[[step]]\n{} = \"{}\"\n", kind(entry), entry.name);
    text.extend(entry.keys.iter().map(template_line));
    if !entry.provisos.is_empty() {
        text += "\nProvisos:\n";
    }
    for proviso in &entry.provisos {
        let mark = if proviso.is_assumable { " (can be assumed)" } else { "" };
        text += &format!("  {}{mark}\n      {}\n", proviso.name, proviso.statement);
    }
    text
}

fn template_line(key: &Key) -> String {
    let value = match key.shape {
        Shape::Text => "\"...\"",
        Shape::TextOrPosition => "\"...\"  # or a position",
        Shape::Position => "1",
        Shape::Flag => "true",
        Shape::List => "[\"...\"]",
    };
    format!("{} = {value}{}\n", key.name, if key.is_required { "" } else { "  # optional" })
}

fn as_json(entry: &Entry) -> Value {
    let keys = entry
        .keys
        .iter()
        .map(|key| json!({ "name": key.name, "shape": shape_name(key.shape), "required": key.is_required }));
    let provisos = entry
        .provisos
        .iter()
        .map(|it| json!({ "name": it.name, "statement": it.statement, "assumable": it.is_assumable }));
    json!({
        "name": entry.name,
        "kind": kind(entry),
        "inverse": entry.inverse,
        "summary": entry.summary,
        "keys": keys.collect::<Value>(),
        "provisos": provisos.collect::<Value>(),
    })
}
