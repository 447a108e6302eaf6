//! Splits a file into one stream of tokens, Java's and JML's in source order, and lists its comments.

mod comments;
mod extents;

use std::ops::Range;

pub(crate) use comments::jml_keys;
pub(crate) use extents::{comment_length, quoted_length};

use crate::names::{is_reserved, leading_word};
use crate::source::Source;
use crate::tree::Surroundings;
use crate::{Comment, Parsed, Span, SyntaxError};

/// About what code with few comments has.
const BYTES_PER_TOKEN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A name, or a keyword that is not reserved.
    Word,
    Reserved,
    /// A JML word with its backslash.
    Backslashed,
    Literal,
    Symbol,
    Informal,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: TokenKind,
    /// With its escapes decoded.
    pub text: &'a str,
    pub span: Span,
    pub is_jml: bool,
}

/// How to read what stands outside comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Java,
    JavaWithJmlExpressions,
    Jml,
}

#[derive(Default)]
pub(crate) struct Lexed<'a> {
    /// The last is of kind `End`.
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Comment>,
    /// For each comment, its range in the decoded text.
    pub comment_ranges: Vec<Range<usize>>,
    /// For each comment, what stands around it.
    pub surroundings: Vec<Surroundings>,
    /// The decoded range of each `allow E;` or the like. Their comments count as plain, since they may stand anywhere.
    pub line_annotations: Vec<Range<usize>>,
}

pub(crate) fn lex<'a>(source: &'a Source<'a>, dialect: Dialect) -> Parsed<Lexed<'a>> {
    let mut lexer = Lexer { source, text: &source.text, dialect, lexed: Lexed::default(), open_jml_braces: 0 };
    let end = source.text.len();
    lexer.lexed.tokens.reserve(end / BYTES_PER_TOKEN);
    let mut at = 0;
    while let Some(start) = lexer.skip_blanks(at, end) {
        at = match comment_length(&lexer.text.as_bytes()[start..]) {
            Some(length) => lexer.comment(start..start + length)?,
            None => lexer.token(start..end, dialect == Dialect::Jml)?,
        };
    }
    lexer.push(TokenKind::End, end..end, false);
    Ok(lexer.lexed)
}

struct Lexer<'a> {
    source: &'a Source<'a>,
    text: &'a str,
    dialect: Dialect,
    lexed: Lexed<'a>,
    open_jml_braces: usize,
}

impl Lexer<'_> {
    fn skip_blanks(&self, from: usize, end: usize) -> Option<usize> {
        self.text.as_bytes()[from..end].iter().position(|byte| !byte.is_ascii_whitespace()).map(|at| from + at)
    }

    /// Reads the token at the start of the range, and returns its end.
    fn token(&mut self, within: Range<usize>, is_jml: bool) -> Parsed<usize> {
        let start = within.start;
        let rest = &self.text[within];
        let (kind, length) = measure(rest, is_jml || self.dialect != Dialect::Java).map_err(|message| {
            let first = rest.chars().next().map_or(0, char::len_utf8);
            SyntaxError::new(self.source.span(start..start + first), message)
        })?;
        match &rest[..length] {
            "{" if is_jml => self.open_jml_braces += 1,
            "}" if is_jml => self.open_jml_braces = self.open_jml_braces.saturating_sub(1),
            _ => {}
        }
        self.push(kind, start..start + length, is_jml);
        Ok(start + length)
    }

    fn push(&mut self, kind: TokenKind, range: Range<usize>, is_jml: bool) {
        self.lexed.tokens.push(Token { kind, text: &self.text[range.clone()], span: self.source.span(range), is_jml });
    }
}

/// The kind and length of the token that the text starts with.
fn measure(text: &str, allows_jml: bool) -> Result<(TokenKind, usize), String> {
    let word = leading_word(text);
    Ok(match text.as_bytes() {
        [b'a'..=b'z', ..] if is_reserved(word) => (
            if matches!(word, "true" | "false" | "null") { TokenKind::Literal } else { TokenKind::Reserved },
            word.len(),
        ),
        _ if !word.is_empty() => (TokenKind::Word, word.len()),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (TokenKind::Literal, extents::number_length(text.as_bytes())),
        [b'"' | b'\'', ..] => (TokenKind::Literal, quoted_length(text.as_bytes()).ok_or("this literal is not closed")?),
        [b'\\', b'a'..=b'z' | b'A'..=b'Z', ..] if allows_jml => {
            (TokenKind::Backslashed, 1 + leading_word(&text[1..]).len())
        }
        [b'(', b'*', ..] if allows_jml => {
            (TokenKind::Informal, text[2..].find("*)").ok_or("this informal description has no `*)`")? + 4)
        }
        bytes => match extents::symbol_length(bytes, allows_jml) {
            Some(length) => (TokenKind::Symbol, length),
            None => {
                let character = text.chars().next().unwrap_or_default();
                return Err(format!("the character {character:?} (U+{:04X}) cannot stand here", u32::from(character)));
            }
        },
    })
}
