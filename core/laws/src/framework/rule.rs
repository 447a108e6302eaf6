//! A refactoring that only composes laws.

use super::{Entry, Halt, Key, Run, Step};

pub(crate) struct Rule {
    pub name: &'static str,
    /// One sentence.
    pub summary: &'static str,
    pub keys: &'static [Key],
    /// Where it fails, the steps that it took are dropped.
    pub expand: fn(&mut Run, &Step) -> Result<(), Halt>,
}

impl Rule {
    pub fn entry(&self) -> Entry {
        Entry { name: self.name, inverse: None, summary: self.summary, keys: self.keys, provisos: Vec::new() }
    }
}
