//! Facts about a file that are found without parsing it. A file that is malformed gives a best guess.

use crate::lexer::{self, Dialect, comment_length, jml_keys, quoted_length};
use crate::names::{intern, leading_word, starts_name};
use crate::source::{Source, decode_escapes, may_escape_ascii};
use crate::{Language, Name, Stretch, scan_stretches};

/// The package of a file, read from its head without parsing it. Empty for the default package.
pub fn scan_package(text: &str) -> Name {
    let mut outline = Outline::new(text);
    let package = package_of(&mut outline);
    // Decoding reads the whole file, so it waits until the head shows an escape.
    let head = &text[..text.len() - outline.rest.len()];
    if head.contains('\\') { package_of(&mut Outline::new(&decode_escapes(text))) } else { package }
}

fn package_of(outline: &mut Outline) -> Name {
    let opening = outline.find(|&piece| matches!(piece, "package" | "import" | "class" | "interface" | "{" | "\\"));
    if opening != Some("package") {
        return Name::default();
    }
    let is_part = |piece: &&str| *piece == "." || piece.starts_with(starts_name);
    intern(&outline.take_while(is_part).collect::<String>())
}

/// The names of a file's top-level types, found without parsing it. A compact source file has none.
pub fn scan_top_level_types(text: &str) -> Vec<Name> {
    let decoded = decode_escapes(text);
    let mut outline = Outline::new(&decoded);
    let types = types_among(&mut outline);
    if outline.passed_model_declaration { types_with_models(text).unwrap_or(types) } else { types }
}

/// The name of a file's public top-level type, found without reading past it.
pub fn scan_public_type(text: &str) -> Option<Name> {
    let mut header = Outline::new(text).skip_while(|&piece| piece != "public").take_while(|&piece| piece != "{");
    header.find(|&piece| matches!(piece, "class" | "interface" | "enum" | "record"))?;
    header.next().map(intern)
}

fn types_with_models(text: &str) -> Option<Vec<Name>> {
    let source = Source::new(text);
    let tokens = lexer::lex(&source, Dialect::Java).ok()?.tokens;
    let uncommented = tokens.iter().map(|token| token.text).collect::<Vec<_>>().join(" ");
    Some(types_among(&mut Outline::new(&uncommented)))
}

fn types_among(outline: &mut Outline) -> Vec<Name> {
    let mut types = Vec::new();
    let mut in_header = false;
    let mut previous = "";
    for piece in outline {
        match (previous, piece) {
            ("class" | "interface" | "enum" | "record", name) if !in_header && name.starts_with(starts_name) => {
                types.push(intern(name));
                in_header = true;
            }
            // Only a method has a body straight behind its parameters, outside a record's header.
            ("(", "{" | "throws") if !in_header => return Vec::new(),
            (_, "{") => in_header = false,
            _ => {}
        }
        previous = piece;
    }
    types
}

/// Whether the file holds a JML comment, found without parsing it.
pub fn scan_for_jml(text: &str) -> bool {
    let decoded = if may_escape_ascii(text) { decode_escapes(text) } else { text.into() };
    let holds_jml = |lexed: lexer::Lexed| lexed.comments.iter().any(|comment| comment.language == Some(Language::Jml));
    scan_stretches(&decoded).any(|(stretch, _)| stretch == Stretch::Unsure)
        && lexer::lex(&Source::new(text), Dialect::Java).map_or(true, holds_jml)
}

/// The words and symbols outside all braces and parentheses. A bracketed stretch is just its opening bracket.
struct Outline<'a> {
    rest: &'a str,
    /// The bracket that was returned last, whose inside is skipped only if more is asked for.
    open: Option<(u8, u8)>,
    passed_model_declaration: bool,
}

impl<'a> Outline<'a> {
    fn new(text: &'a str) -> Outline<'a> {
        Outline { rest: text, open: None, passed_model_declaration: false }
    }

    fn skip_bracketed(&mut self, (open, close): (u8, u8)) {
        let bytes = self.rest.as_bytes();
        let (mut at, mut depth) = (0, 1);
        while at < bytes.len() && depth > 0 {
            at += match bytes[at] {
                b'/' => comment_length(&bytes[at..]).unwrap_or(1),
                b'"' | b'\'' => quoted_length(&bytes[at..]).unwrap_or(1),
                byte => {
                    depth += i32::from(byte == open) - i32::from(byte == close);
                    1
                }
            };
        }
        self.rest = &self.rest[at..];
    }
}

impl<'a> Iterator for Outline<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        if let Some(brackets) = self.open.take() {
            self.skip_bracketed(brackets);
        }
        self.rest = self.rest.trim_ascii_start();
        while let Some(length) = comment_length(self.rest.as_bytes()) {
            let (comment, rest) = self.rest.split_at(length);
            self.passed_model_declaration |= jml_keys(comment).is_some() && comment.contains("model");
            self.rest = rest.trim_ascii_start();
        }
        let first = self.rest.chars().next()?;
        self.open = [(b'{', b'}'), (b'(', b')')].into_iter().find(|pair| char::from(pair.0) == first);
        let length = match first {
            '"' | '\'' => quoted_length(self.rest.as_bytes()).unwrap_or(1),
            _ => leading_word(self.rest).len().max(first.len_utf8()),
        };
        let (piece, rest) = self.rest.split_at(length);
        self.rest = rest;
        Some(piece)
    }
}
