//! Checks one written step against its entry in the catalogue.

use jmlaw_laws::{Entry, Key, Shape, Step, Value, general_provisos};
use jmlaw_syntax::Span;

use super::table::canonical;
use super::written::{Argument, WrittenStep};
use crate::failure::Problem;

/// A problem, and where in the plan it is.
pub(super) type Flaw = (Box<Problem>, Span);

pub(super) fn flaw<T>(problem: Problem, span: Span) -> Result<T, Flaw> {
    Err((Box::new(problem), span))
}

pub(super) fn find_entry<'c>(
    catalogue: &'c [Entry],
    user_rules: &[&str],
    written: &WrittenStep,
) -> Result<&'c Entry, Flaw> {
    let name = canonical(&written.name);
    let (kind, other_kind) = if written.is_law { ("law", "rule") } else { ("rule", "law") };
    let problem = match catalogue.iter().find(|entry| entry.name == name) {
        Some(entry) if entry.is_law() == written.is_law => return Ok(entry),
        None if !user_rules.contains(&name.as_str()) => {
            let names = catalogue.iter().map(|entry| entry.name).chain(user_rules.iter().copied());
            let problem = Problem::unknown(kind, &name, names);
            if problem.help.is_some() { problem } else { problem.help("`jmlaw laws` lists the laws and rules") }
        }
        _ => Problem::new(format!("`{name}` is a {other_kind}, not a {kind}"))
            .help(format!("write `{other_kind} = \"{name}\"`")),
    };
    flaw(problem, written.name_span)
}

/// `keys` are the names that the step takes, each with whether it is required.
pub(super) fn check_keys(written: &WrittenStep, keys: &[(&str, bool)]) -> Result<(), Flaw> {
    let name = canonical(&written.name);
    if let Some(stray) = written.arguments.iter().find(|argument| keys.iter().all(|(key, _)| *key != argument.key)) {
        let known = keys.iter().map(|(key, _)| *key).chain(["assume"]);
        return flaw(Problem::unknown(&format!("key of `{name}`"), &stray.key, known), stray.key_span);
    }
    let is_given = |key: &str| written.arguments.iter().any(|argument| argument.key == key);
    let missing: Vec<&str> = keys.iter().filter(|(key, needed)| *needed && !is_given(key)).map(|key| key.0).collect();
    if missing.is_empty() {
        return Ok(());
    }
    flaw(Problem::new(format!("`{name}` needs a value for `{}`", missing.join("` and `"))), written.name_span)
}

pub(super) fn check_keys_of_entry(written: &WrittenStep, entry: &Entry) -> Result<(), Flaw> {
    check_keys(written, &entry.keys.iter().map(|key| (key.name, key.is_required)).collect::<Vec<_>>())
}

/// The step with each value in the shape that the entry asks for.
pub(super) fn shaped_step(written: &WrittenStep, entry: &Entry) -> Result<Step, Flaw> {
    let mut step = Step::new(entry.name);
    for argument in &written.arguments {
        if let Some(key) = entry.keys.iter().find(|key| key.name == argument.key) {
            step = step.with(key.name, shaped_value(entry, key, argument)?);
        }
    }
    Ok(step)
}

fn shaped_value(entry: &Entry, key: &Key, argument: &Argument) -> Result<Value, Flaw> {
    let is_list = matches!(argument.value, Value::List(_));
    let text = argument.value.to_string().trim().to_owned();
    let position = text.parse::<i64>().ok();
    let expected = match (key.shape, position) {
        (Shape::List, _) if is_list => return Ok(argument.value.clone()),
        (Shape::List, _) => return Ok(Value::List(vec![text])),
        _ if is_list => "one value, not a list",
        (Shape::Flag, _) => match text.to_lowercase().parse() {
            Ok(flag) => return Ok(Value::Flag(flag)),
            Err(_) => "`true` or `false`",
        },
        (Shape::Position | Shape::TextOrPosition, Some(position @ 1..)) => {
            return Ok(Value::Position(position as usize));
        }
        (Shape::Position, _) | (Shape::TextOrPosition, Some(_)) => "a position, counted from 1",
        (Shape::Text | Shape::TextOrPosition, _) => {
            let is_keyword = key.name == "occurrence" || key.name == "to" && entry.name.ends_with("-visibility");
            return Ok(Value::Text(if is_keyword { canonical(&text) } else { text }));
        }
    };
    flaw(Problem::new(format!("`{}` must be {expected}", key.name)), argument.span)
}

/// The provisos that a step may meet, each with whether it can be assumed. A rule may meet those of any law.
pub(super) fn provisos_met(catalogue: &[Entry], entry: &Entry) -> Vec<(&'static str, bool)> {
    let entries = if entry.is_law() { std::slice::from_ref(entry) } else { catalogue };
    let provisos = entries.iter().flat_map(|entry| &entry.provisos).chain(general_provisos::ALL);
    provisos.map(|proviso| (proviso.name, proviso.is_assumable)).collect()
}

/// The names of those that can be assumed, in order and each once.
pub(super) fn assumable(provisos: &[(&'static str, bool)]) -> Vec<&'static str> {
    let mut names: Vec<&str> =
        provisos.iter().filter(|(_, is_assumable)| *is_assumable).map(|(name, _)| *name).collect();
    names.sort_unstable();
    names.dedup();
    names
}

pub(super) fn check_assumed(written: &WrittenStep, provisos: &[(&'static str, bool)]) -> Result<Vec<String>, Flaw> {
    let open = assumable(provisos);
    let check = |(spelling, span): &(String, Span)| {
        let name = canonical(spelling);
        if open.contains(&name.as_str()) {
            Ok(name)
        } else if provisos.contains(&(name.as_str(), false)) {
            let help = "only a proviso about contracts, reflection, other languages or the serial form can be";
            flaw(Problem::new(format!("`{name}` cannot be assumed")).help(help), *span)
        } else {
            let what = format!("proviso that `{}` lets you assume", canonical(&written.name));
            flaw(Problem::unknown(&what, &name, open.iter().copied()), *span)
        }
    };
    written.assume.iter().map(check).collect()
}
