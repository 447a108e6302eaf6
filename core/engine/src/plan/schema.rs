//! The JSON schema of a plan, from the catalogue. Editors use it for completion.

use jmlaw_laws::{Entry, Shape};
use serde_json::{Map, Value, json};

use super::VERSION;
use super::checking::{assumable, provisos_met};

pub(crate) fn schema(catalogue: &[Entry]) -> Value {
    let names = |is_law: bool| -> Vec<&str> {
        catalogue.iter().filter(|entry| entry.is_law() == is_law).map(|entry| entry.name).collect()
    };
    json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A jmlaw plan",
        "type": "object",
        "additionalProperties": false,
        "properties": {
            "version": { "const": VERSION },
            "project": project(),
            "step": { "type": "array", "items": { "$ref": "#/definitions/step" } },
            "rule": { "type": "object", "additionalProperties": rule() },
            "verify": verify(),
        },
        "definitions": {
            "list": { "type": ["array", "string"], "items": { "type": "string" } },
            "step": {
                "type": "object",
                "oneOf": [{ "required": ["law"] }, { "required": ["rule"] }],
                "properties": {
                    "law": { "enum": names(true) },
                    "rule": { "anyOf": [{ "enum": names(false) }, { "type": "string" }] },
                    "applied": { "type": "boolean", "description": "Later runs skip the step." },
                },
                "allOf": catalogue.iter().map(|entry| step(catalogue, entry)).collect::<Value>(),
            },
        },
    })
}

fn step(catalogue: &[Entry], entry: &Entry) -> Value {
    let kind = if entry.is_law() { "law" } else { "rule" };
    let mut properties: Map<String, Value> = entry.keys.iter().map(|key| (key.name.into(), shape(key.shape))).collect();
    properties.insert(kind.into(), json!({ "description": entry.summary }));
    properties.insert("assume".into(), json!({ "items": { "enum": assumable(&provisos_met(catalogue, entry)) } }));
    properties.insert("applied".into(), json!({}));
    let required: Vec<&str> = entry.keys.iter().filter(|key| key.is_required).map(|key| key.name).collect();
    json!({
        "if": { "required": [kind], "properties": { kind: { "const": entry.name } } },
        "then": { "required": required, "additionalProperties": false, "properties": properties },
    })
}

fn shape(shape: Shape) -> Value {
    match shape {
        Shape::Text => json!({ "type": "string" }),
        Shape::Position => json!({ "type": "integer", "minimum": 1 }),
        Shape::TextOrPosition => json!({ "type": ["string", "integer"], "minimum": 1 }),
        Shape::Flag => json!({ "type": "boolean" }),
        Shape::List => json!({ "$ref": "#/definitions/list" }),
    }
}

fn table(properties: &[(&str, Value, &str)]) -> Value {
    let property = |(name, schema, description): &(&str, Value, &str)| {
        (name.to_string(), json!({ "description": description, "allOf": [schema] }))
    };
    json!({ "type": "object", "additionalProperties": false, "properties": properties.iter().map(property).collect::<Map<_, _>>() })
}

fn project() -> Value {
    table(&[
        ("sources", shape(Shape::List), "The source roots, relative to the plan."),
        ("resources", shape(Shape::List), "More folders to search for names that reflection may use."),
        ("classpath", shape(Shape::List), "The libraries' jars and folders."),
        ("encoding", shape(Shape::Text), "The sources' encoding."),
        ("release", shape(Shape::Position), "The Java release whose library the sources use."),
        ("api", shape(Shape::List), "The types that code outside the build uses: `a.b.C` or `a.b.*`."),
        ("jml", json!({ "enum": ["auto", "on", "off", true, false] }), "Whether JML's defaults hold."),
    ])
}

fn rule() -> Value {
    table(&[
        ("params", shape(Shape::List), "The names that `{name}` stands for in the steps."),
        ("steps", json!({ "type": "array", "items": { "type": "object" } }), "Laws and rules, in order."),
    ])
}

fn verify() -> Value {
    table(&[
        ("mode", json!({ "enum": ["check", "esc", "rac"] }), "Type-check, prove, or run with checks."),
        ("fail-on", json!({ "enum": ["regression", "any"] }), "Which findings fail the gate."),
        ("main", shape(Shape::Text), "The class that the mode `rac` runs."),
        ("timeout", shape(Shape::Position), "Seconds for one query to the solver."),
        ("deadline", shape(Shape::Position), "Seconds for one process."),
        ("classes", shape(Shape::List), "The top-level classes to check: `a.b.C` or `a.b.*`."),
        ("exclude", shape(Shape::List), "The top-level classes to leave out."),
        ("specs-path", shape(Shape::List), "Folders of `.jml` files for libraries."),
        ("arguments", shape(Shape::List), "More options for OpenJML."),
    ])
}
