//! Bytes, text and trees: encodings, Java, JML. This crate knows no bindings and does no I/O.
#![expect(unused_variables)]

mod span;
mod tree;

pub use span::Span;
pub use tree::*;

/// An interned identifier.
pub type Name = ustr::Ustr;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Java,
    /// A `.jml` file: methods and constructors need no bodies.
    Specification,
}

pub fn parse(text: &str, kind: FileKind) -> Result<Tree, SyntaxError> {
    todo!()
}

/// What a piece of text in a plan is. JML's expressions are allowed in all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fragment {
    Type,
    Expression,
    Statement,
    /// A member of a class, with its comments and JML.
    Member,
    /// One clause with its keyword, outside a comment; the semicolon is optional.
    Clause,
    /// One specification case, outside a comment or in one.
    SpecCase,
}

/// The root of the tree is the fragment, and spans are offsets in `text`.
pub fn parse_fragment(text: &str, fragment: Fragment) -> Result<Tree, SyntaxError> {
    todo!()
}

/// The package of a file, read from its head without parsing it. Empty for the default package.
pub fn scan_package(text: &str) -> Name {
    todo!()
}

/// The names of a file's top-level types, found without parsing it.
pub fn scan_top_level_types(text: &str) -> Vec<Name> {
    todo!()
}

/// Whether the file holds a JML comment, found without parsing it.
pub fn scan_for_jml(text: &str) -> bool {
    todo!()
}

/// The text with its Unicode escapes decoded.
pub fn decode_escapes(text: &str) -> std::borrow::Cow<'_, str> {
    todo!()
}

/// Whether Java takes the text as a name: not a keyword or a literal.
pub fn is_identifier(text: &str) -> bool {
    todo!()
}
