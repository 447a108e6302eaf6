//! Tells code from comments and literals, far faster than the lexer does.

use memchr::memchr3;

use crate::lexer::{comment_length, jml_keys, quoted_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stretch {
    Code,
    /// A comment that may be JML, or one that is never closed.
    Unsure,
    Comment,
    /// A character, a string or a text block.
    Quoted,
}

/// The stretches of a text whose escapes are decoded, each with its end.
pub fn scan_stretches(text: &str) -> impl Iterator<Item = (Stretch, usize)> {
    std::iter::successors(Some((Stretch::Code, 0)), |&(_, start)| {
        let (kind, length) = first_stretch(Some(&text[start..]).filter(|rest| !rest.is_empty())?);
        Some((kind, start + length))
    })
}

fn first_stretch(text: &str) -> (Stretch, usize) {
    let bytes = text.as_bytes();
    if let Some(length) = comment_length(bytes) {
        let comment = &text[..length];
        let is_open = comment.starts_with("/*") && !comment.ends_with("*/");
        return (if is_open || jml_keys(comment).is_some() { Stretch::Unsure } else { Stretch::Comment }, length);
    }
    match matches!(bytes[0], b'"' | b'\'').then(|| quoted_length(bytes)).flatten() {
        Some(length) => (Stretch::Quoted, length),
        None => (Stretch::Code, memchr3(b'/', b'"', b'\'', &bytes[1..]).map_or(bytes.len(), |length| length + 1)),
    }
}
