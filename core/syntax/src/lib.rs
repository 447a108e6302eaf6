//! Bytes, text and trees: encodings, Java, JML. This crate knows no bindings and does no I/O.

pub mod encoding;
mod javadoc;
mod keywords;
mod lexer;
mod literal;
mod names;
mod parser;
mod scan;
mod scan_headers;
mod source;
mod span;
mod stretches;
mod tree;

pub use names::is_identifier;
pub use scan::{scan_for_jml, scan_package, scan_public_type, scan_top_level_types};
pub use scan_headers::{TypeHeaders, scan_type_headers};
pub use source::{decode_escapes, may_escape_ascii};
pub use span::Span;
pub use stretches::{Stretch, scan_stretches};
pub use tree::*;

use lexer::Dialect;
use parser::Parser;
use source::Source;

/// An interned identifier.
pub type Name = ustr::Ustr;

/// How deep a tree may be. Parsing recurses, so code near this depth needs a stack of some hundred megabytes.
pub const MAX_NESTING: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
}

type Parsed<T = NodeId> = Result<T, SyntaxError>;

impl SyntaxError {
    fn new(span: Span, message: impl Into<String>) -> SyntaxError {
        SyntaxError { span, message: message.into() }
    }

    fn too_deep(span: Span) -> SyntaxError {
        let message = format!("the code is nested more than {MAX_NESTING} levels deep, which is the limit");
        SyntaxError::new(Span::empty(span.start), message)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Java,
    /// A `.jml` file: methods and constructors need no bodies.
    Specification,
}

pub fn parse(text: &str, kind: FileKind) -> Result<Tree, SyntaxError> {
    let source = Source::new(text);
    Parser::new(&source, Dialect::Java)?.file(kind)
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
    let dialect = match fragment {
        Fragment::Clause | Fragment::SpecCase => Dialect::Jml,
        _ => Dialect::JavaWithJmlExpressions,
    };
    let source = Source::new(text);
    Parser::new(&source, dialect)?.fragment(fragment)
}
