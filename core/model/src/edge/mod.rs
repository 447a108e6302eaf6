//! The edge of the world: what code that jmlaw cannot see may rely on.
//!
//! Each question is about one declaration as it stands. To learn whether a new name would be relied on, ask it of the
//! program after the step.

mod annotations;
mod api;
mod foreign;
mod lombok;
mod lookups;
mod own_names;
mod platform;
mod printed_names;
mod proxies;
mod reflection;
mod serial_form;
mod string_flow;

use jmlaw_syntax::{ClassKind, Literal, Name, Span};

use crate::{ClassId, Cursor, FieldId, Flags, Mention, Place, Program, Symbol};

/// Evidence that unseen code relies on a declaration.
#[derive(Clone, Debug)]
pub struct Reliance {
    pub evidence: Evidence,
    /// A whole clause: "`Cart.total()` is offered by `Cart`, which is listed in `api`".
    pub phrase: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    Source(Place),
    /// In one of [`crate::World::foreign_files`], by its position.
    Foreign {
        file: usize,
        span: Span,
    },
}

impl Reliance {
    fn at(node: Cursor, phrase: String) -> Reliance {
        Reliance { evidence: Evidence::Source(node.name_place()), phrase }
    }
}

impl Program {
    /// "`symbol` ...", at its declaration or, if that is implicit, at its class's. Absent for a library's symbol.
    fn reliance_on(&self, symbol: Symbol, predicate: &str) -> Option<Reliance> {
        let site = self.site(symbol).or_else(|| self.class(own_class(symbol)?).site)?;
        Some(Reliance::at(self.at(site), format!("`{}` {predicate}", self.show(symbol))))
    }

    /// The fields with the class anywhere in their type.
    fn fields_holding(&self, class: ClassId) -> impl Iterator<Item = FieldId> {
        let files = self.files_with(Mention::InCode, &[self.class(class).name]).into_iter();
        let fields = files.flat_map(|file| self.classes_in(file)).flat_map(|holder| self.fields(holder));
        fields.filter(move |&field| self.field_type(field).any(&mut |part| part.class() == Some(class)))
    }

    /// The enum that the symbol is, or is a constant of.
    fn enum_of(&self, symbol: Symbol) -> Option<ClassId> {
        match symbol {
            Symbol::Class(class) if self.class(class).kind == ClassKind::Enum => Some(class),
            Symbol::Field(field) if self.field(field).flags.contains(Flags::ENUM_CONSTANT) => Some(field.class),
            _ => None,
        }
    }

    fn descends_from(&self, class: ClassId, binary_name: &str) -> bool {
        self.is_subclass(class, ClassId(Name::from(binary_name)))
    }
}

/// A member's class, or a class itself.
fn own_class(symbol: Symbol) -> Option<ClassId> {
    if let Symbol::Class(class) = symbol { Some(class) } else { symbol.declaring_class() }
}

fn string_constant(expression: Cursor) -> Option<Box<str>> {
    if let Literal::String(text) = expression.constant()? { Some(text) } else { None }
}

/// The offset at which `word` first stands whole in `text`. A `$` ends a word, as it does in a binary name.
fn find_word(text: &str, word: &str) -> Option<usize> {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let mut offsets = text.match_indices(word).map(|(offset, _)| offset);
    offsets.find(|&offset| !text[..offset].ends_with(is_part) && !text[offset + word.len()..].starts_with(is_part))
}

/// The bean property of a getter or setter: `size` for `getSize`.
fn property_name(method_name: &str) -> Option<String> {
    let rest = ["get", "set", "is"].into_iter().find_map(|prefix| method_name.strip_prefix(prefix))?;
    let mut letters = rest.chars();
    let first = letters.next().filter(|first| first.is_uppercase())?;
    let is_acronym = letters.as_str().starts_with(char::is_uppercase);
    Some(if is_acronym { rest.to_owned() } else { first.to_lowercase().chain(letters).collect() })
}
