//! A step as a plan states it: a law or rule, and its keys.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// The name of a law or a built-in rule.
    pub name: String,
    pub keys: Vec<(String, Value)>,
    /// The provisos that the user vouches for.
    pub assume: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Text(String),
    /// From 1.
    Position(usize),
    Flag(bool),
    List(Vec<String>),
}

impl Step {
    pub fn new(name: &str) -> Step {
        Step { name: name.to_owned(), keys: Vec::new(), assume: Vec::new() }
    }

    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Step {
        self.keys.retain(|(existing, _)| existing != key);
        self.keys.push((key.to_owned(), value.into()));
        self
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.keys.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub(super) fn assumes(&self, unmet: &super::Unmet) -> bool {
        unmet.is_assumable && self.assume.iter().any(|name| name == unmet.proviso)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::Text(text)
    }
}

impl From<usize> for Value {
    fn from(position: usize) -> Value {
        Value::Position(position)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Value {
        Value::Flag(flag)
    }
}

impl From<Vec<String>> for Value {
    fn from(list: Vec<String>) -> Value {
        Value::List(list)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Text(text) => f.write_str(text),
            Value::Position(position) => position.fmt(f),
            Value::Flag(flag) => flag.fmt(f),
            Value::List(list) => f.write_str(&list.join(", ")),
        }
    }
}
