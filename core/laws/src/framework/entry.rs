//! What the catalogue says of a law or rule: enough to check a plan, and to list and document it.

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: &'static str,
    /// A law's other direction; absent for a rule.
    pub inverse: Option<&'static str>,
    /// One sentence.
    pub summary: &'static str,
    pub keys: &'static [Key],
    pub provisos: Vec<ProvisoEntry>,
}

impl Entry {
    pub fn is_law(&self) -> bool {
        self.inverse.is_some()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ProvisoEntry {
    pub name: &'static str,
    /// What must hold, in one sentence.
    pub statement: &'static str,
    pub is_assumable: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub name: &'static str,
    pub shape: Shape,
    pub is_required: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Text,
    Position,
    TextOrPosition,
    Flag,
    /// A single text stands for a list of one.
    List,
}

impl Key {
    pub const fn required(name: &'static str, shape: Shape) -> Key {
        Key { name, shape, is_required: true }
    }

    pub const fn text(name: &'static str) -> Key {
        Key::required(name, Shape::Text)
    }

    pub const fn optional(self) -> Key {
        Key { is_required: false, ..self }
    }
}
