//! Keys whose values need no program.

use jmlaw_model::Visibility;
use jmlaw_syntax::{Fragment, Name, Tree};

use crate::edit::visibility_word;
use crate::framework::{Rejection, Step, Value};

pub(crate) fn optional_text<'s>(step: &'s Step, key: &str) -> Option<&'s str> {
    if let Value::Text(text) = step.get(key)? { Some(text) } else { None }
}

pub(crate) fn text<'s>(step: &'s Step, key: &'static str) -> Result<&'s str, Rejection> {
    optional_text(step, key).ok_or_else(|| Rejection::bad_key(key, format!("`{}` needs the key `{key}`", step.name)))
}

pub(crate) fn flag(step: &Step, key: &str) -> Option<bool> {
    if let Value::Flag(flag) = step.get(key)? { Some(*flag) } else { None }
}

/// From 1.
pub(crate) fn position(step: &Step, key: &str) -> Option<usize> {
    if let Value::Position(position) = step.get(key)? { Some(*position) } else { None }
}

pub(crate) fn list(step: &Step, key: &str) -> Option<Vec<String>> {
    match step.get(key)? {
        Value::List(list) => Some(list.clone()),
        Value::Text(text) => Some(vec![text.clone()]),
        Value::Position(_) | Value::Flag(_) => None,
    }
}

pub(crate) fn identifier(step: &Step, key: &'static str) -> Result<Name, Rejection> {
    let name = text(step, key)?;
    if jmlaw_syntax::is_identifier(name) && name != "_" {
        Ok(Name::from(&jmlaw_syntax::decode_escapes(name)))
    } else {
        Err(Rejection::bad_key(key, format!("`{name}` cannot be a name in Java")))
    }
}

const VISIBILITIES: [Visibility; 4] =
    [Visibility::Private, Visibility::Package, Visibility::Protected, Visibility::Public];

pub(crate) fn visibility(step: &Step, key: &'static str) -> Result<Visibility, Rejection> {
    let word = text(step, key)?;
    let found = VISIBILITIES.into_iter().find(|&it| visibility_word(it).eq_ignore_ascii_case(word));
    let message = || format!("`{word}` is no visibility: write `private`, `package`, `protected` or `public`");
    found.ok_or_else(|| Rejection::bad_key(key, message()))
}

/// The key's text, parsed. Spans are offsets in that text.
pub(crate) fn fragment(step: &Step, key: &'static str, kind: Fragment) -> Result<Tree, Rejection> {
    let text = text(step, key)?;
    jmlaw_syntax::parse_fragment(text, kind).map_err(|error| {
        let rest: String = text.get(error.span.start as usize..).unwrap_or_default().chars().take(24).collect();
        let place = if rest.trim().is_empty() { "at its end".to_owned() } else { format!("at `{}`", rest.trim()) };
        Rejection::bad_key(key, format!("the text does not parse {place}: {}", error.message))
    })
}
