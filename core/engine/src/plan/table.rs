//! TOML values with their places, read leniently where the meaning is clear.

use jmlaw_laws::Value;
use jmlaw_syntax::Span;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Document;
use crate::derivation::Excerpt;
use crate::failure::{Failure, Problem};

/// The catalogue's spelling of a word of the format: `Move_Field` and `moveField` are `move-field`.
pub(crate) fn canonical(word: &str) -> String {
    let mut result = String::new();
    let mut follows_lowercase = false;
    for letter in word.trim().chars() {
        if letter.is_whitespace() || matches!(letter, '_' | '-' | '\u{2010}'..='\u{2014}') {
            result.push('-');
        } else {
            if letter.is_uppercase() && follows_lowercase {
                result.push('-');
            }
            result.extend(letter.to_lowercase());
        }
        follows_lowercase = letter.is_lowercase();
    }
    result
}

pub(super) struct Table<'d> {
    document: &'d Document,
    pub span: Span,
    /// In the order of the text.
    pub items: Vec<Item<'d>>,
}

/// A key and its value.
#[derive(Clone, Copy)]
pub(super) struct Item<'d> {
    document: &'d Document,
    pub spelling: &'d str,
    pub key_span: Span,
    value: &'d Spanned<DeValue<'d>>,
}

impl<'d> Table<'d> {
    pub fn new(document: &'d Document, table: &'d DeTable<'d>, span: Span) -> Result<Table<'d>, Failure> {
        let item = |(key, value): (&'d Spanned<toml::de::DeString<'d>>, _)| Item {
            document,
            spelling: key.get_ref().as_ref(),
            key_span: key.span().into(),
            value,
        };
        let mut items: Vec<Item<'d>> = table.iter().map(item).collect();
        items.sort_by_key(|item| item.key_span);
        let mut seen = rustc_hash::FxHashSet::default();
        match items.iter().find(|item| !seen.insert(item.key())) {
            Some(twin) => Err(Problem::new(format!("`{}` is given twice", twin.key())).at(twin.key_place()).into()),
            None => Ok(Table { document, span, items }),
        }
    }

    pub fn get(&self, key: &str) -> Option<Item<'d>> {
        self.items.iter().copied().find(|item| item.key() == key)
    }

    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(message).at(self.document.excerpt(self.span))
    }

    pub fn allow_only(&self, owner: &str, keys: &[&str]) -> Result<(), Failure> {
        let Some(stray) = self.items.iter().find(|item| !keys.contains(&item.key().as_str())) else { return Ok(()) };
        let problem = Problem::unknown(&format!("key of {owner}"), stray.spelling, keys.iter().copied());
        Err(problem.at(stray.key_place()).into())
    }
}

impl<'d> Item<'d> {
    pub fn key(self) -> String {
        canonical(self.spelling)
    }

    pub fn span(self) -> Span {
        self.value.span().into()
    }

    pub fn place(self) -> Excerpt {
        self.document.excerpt(self.span())
    }

    pub fn key_place(self) -> Excerpt {
        self.document.excerpt(self.key_span)
    }

    pub fn problem(self, message: impl Into<String>) -> Problem {
        Problem::new(message).at(self.place())
    }

    fn expected(self, what: &str) -> Failure {
        self.problem(format!("`{}` must be {what}", self.spelling)).into()
    }

    pub fn text(self) -> Result<String, Failure> {
        let text = self.value.get_ref().as_str().ok_or_else(|| self.expected("text in quotes"))?;
        Ok(text.trim().replace("\r\n", "\n"))
    }

    /// A whole number from 1.
    pub fn number(self) -> Result<usize, Failure> {
        let number = match self.value.get_ref() {
            DeValue::Integer(integer) => usize::from_str_radix(integer.as_str(), integer.radix()).ok(),
            DeValue::String(text) => text.trim().parse().ok(),
            _ => None,
        };
        number.filter(|&number| number > 0).ok_or_else(|| self.expected("a whole number from 1"))
    }

    pub fn flag(self) -> Result<bool, Failure> {
        let flag = match self.value.get_ref() {
            DeValue::String(text) => canonical(text).parse().ok(),
            other => other.as_bool(),
        };
        flag.ok_or_else(|| self.expected("`true` or `false`"))
    }

    /// One of some words; `true` and `false` count without quotes too.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T, Failure> {
        let word = self.value()?.to_string();
        let chosen = choices.iter().find(|(name, _)| *name == canonical(&word));
        chosen.map(|(_, choice)| *choice).ok_or_else(|| {
            let what = format!("value of `{}`", self.spelling);
            Problem::unknown(&what, &word, choices.iter().map(|(name, _)| *name)).at(self.place()).into()
        })
    }

    /// An array's elements; any other value stands for an array of one.
    pub fn elements(self) -> Vec<Item<'d>> {
        match self.value.get_ref() {
            DeValue::Array(array) => array.iter().map(|value| Item { value, ..self }).collect(),
            _ => vec![self],
        }
    }

    pub fn texts(self) -> Result<Vec<String>, Failure> {
        self.elements().into_iter().map(Item::text).collect()
    }

    pub fn table(self) -> Result<Table<'d>, Failure> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        Table::new(self.document, table, self.span())
    }

    /// The value of a step's key, before its shape is known.
    pub fn value(self) -> Result<Value, Failure> {
        match self.value.get_ref() {
            DeValue::Boolean(flag) => Ok(Value::Flag(*flag)),
            DeValue::Array(_) => self.texts().map(Value::List),
            // A number may be meant as a Java literal, so its spelling is kept.
            DeValue::Integer(_) | DeValue::Float(_) => Ok(self.document.text[self.span().range()].into()),
            _ => self.text().map(Value::Text),
        }
    }
}
