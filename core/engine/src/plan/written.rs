//! Steps and rules as the plan spells them, before they are expanded and checked.

use jmlaw_laws::Value;
use jmlaw_syntax::Span;

use super::marks::MarkPlace;
use super::table::{Item, Table, canonical};
use crate::failure::Failure;

const RESERVED_KEYS: [&str; 4] = ["law", "rule", "assume", "applied"];

#[derive(Clone, Debug)]
pub(super) struct WrittenStep {
    /// Whether its name stands behind `law`, not `rule`.
    pub is_law: bool,
    pub name: String,
    pub name_span: Span,
    pub arguments: Vec<Argument>,
    pub assume: Vec<(String, Span)>,
    pub is_applied: bool,
    pub mark_place: MarkPlace,
}

#[derive(Clone, Debug)]
pub(super) struct Argument {
    pub key: String,
    pub key_span: Span,
    pub value: Value,
    pub span: Span,
}

/// A `[rule.NAME]` table.
#[derive(Debug)]
pub(super) struct UserRule {
    pub name: String,
    pub name_span: Span,
    /// As they stand between braces.
    pub parameters: Vec<String>,
    pub steps: Vec<WrittenStep>,
}

pub(super) fn read_steps(item: Item<'_>) -> Result<Vec<WrittenStep>, Failure> {
    item.elements().into_iter().map(|step| read_step(&step.table()?)).collect()
}

fn read_step(table: &Table<'_>) -> Result<WrittenStep, Failure> {
    let name = match (table.get("law"), table.get("rule")) {
        (Some(name), None) | (None, Some(name)) => name,
        (Some(_), Some(rule)) => {
            let problem = rule.problem("a step has a `law` or a `rule`, not both");
            return Err(problem.help("begin each step with a line `[[step]]`").into());
        }
        (None, None) => {
            let problem = table.problem("the step has no `law` and no `rule`");
            return Err(problem.help("`jmlaw laws` lists both kinds").into());
        }
    };
    let argument = |item: &Item<'_>| {
        Ok::<_, Failure>(Argument { key: item.key(), key_span: item.key_span, value: item.value()?, span: item.span() })
    };
    let arguments = table.items.iter().filter(|item| !RESERVED_KEYS.contains(&item.key().as_str()));
    let assume = table.get("assume").into_iter().flat_map(Item::elements);
    Ok(WrittenStep {
        is_law: name.key() == "law",
        name: name.text()?,
        name_span: name.span(),
        arguments: arguments.map(argument).collect::<Result<_, _>>()?,
        assume: assume.map(|item| Ok((item.text()?, item.span()))).collect::<Result<_, Failure>>()?,
        is_applied: table.get("applied").map_or(Ok(false), Item::flag)?,
        mark_place: MarkPlace::in_step(table),
    })
}

pub(super) fn read_rules(item: Item<'_>) -> Result<Vec<UserRule>, Failure> {
    let misplaced = |_| item.problem("`rule` stands outside a step").help("put a line `[[step]]` above it");
    item.table().map_err(misplaced)?.items.into_iter().map(read_rule).collect()
}

fn read_rule(item: Item<'_>) -> Result<UserRule, Failure> {
    let table = item.table()?;
    table.allow_only("a rule", &["params", "steps"])?;
    let steps = table.get("steps").ok_or_else(|| table.problem(format!("`{}` has no `steps`", item.spelling)))?;
    for step in steps.elements() {
        if let Some(mark) = step.table()?.get("applied") {
            return Err(mark.problem("only a `[[step]]` can be marked `applied`, not a part of a rule").into());
        }
    }
    let mut parameters: Vec<String> = Vec::new();
    for parameter in table.get("params").into_iter().flat_map(Item::elements) {
        let name = parameter.text()?;
        let key = canonical(&name);
        if key.is_empty() || RESERVED_KEYS.contains(&key.as_str()) || key.contains(['{', '}']) {
            return Err(parameter.problem(format!("`{name}` cannot be the name of a parameter")).into());
        }
        if parameters.iter().any(|other| canonical(other) == key) {
            return Err(parameter.problem(format!("the parameter `{name}` is given twice")).into());
        }
        parameters.push(name);
    }
    Ok(UserRule { name: item.key(), name_span: item.key_span, parameters, steps: read_steps(steps)? })
}
