//! The text as Java reads it, and the way back to offsets in the text as it was saved.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr_iter, memmem};

use crate::Span;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Text with its Unicode escapes decoded, and without the marks that editors leave at a file's start and end.
pub(crate) struct Source<'a> {
    pub text: Cow<'a, str>,
    /// Offsets just behind each escape: in `text`, and in the original.
    anchors: Vec<(usize, usize)>,
}

impl<'a> Source<'a> {
    pub fn new(original: &'a str) -> Source<'a> {
        let body = original.strip_prefix(BYTE_ORDER_MARK).unwrap_or(original);
        let skipped = original.len() - body.len();
        let mut anchors = vec![(0, skipped)];
        let trimmed = body.trim_ascii_end().strip_suffix('\u{1a}').unwrap_or(body);
        let text = decode(trimmed, |decoded, written| anchors.push((decoded, written + skipped)));
        Source { text, anchors }
    }

    /// Where a range of `text` lies in the original.
    pub fn span(&self, range: Range<usize>) -> Span {
        (self.original_offset(range.start)..self.original_offset(range.end)).into()
    }

    fn original_offset(&self, offset: usize) -> usize {
        let (decoded, original) = match self.anchors[..] {
            [only] => only,
            _ => self.anchors[self.anchors.partition_point(|anchor| anchor.0 <= offset) - 1],
        };
        original + (offset - decoded)
    }
}

/// The text with its Unicode escapes decoded. Half a surrogate pair, which is no character, stays an escape.
pub fn decode_escapes(text: &str) -> Cow<'_, str> {
    decode(text, |_, _| ())
}

/// Whether decoding could change more than the characters outside ASCII.
pub fn may_escape_ascii(text: &str) -> bool {
    let is_ascii = |start| escaped_unit(&text[start..]).is_some_and(|(unit, _)| unit < 0x80);
    [b"\\u0", b"\\uu"].into_iter().any(|opening| memmem::find_iter(text.as_bytes(), opening).any(is_ascii))
}

fn decode(text: &str, mut after_escape: impl FnMut(usize, usize)) -> Cow<'_, str> {
    let mut decoded = String::new();
    let mut copied = 0;
    for start in memmem::find_iter(text.as_bytes(), b"\\u") {
        if start < copied || is_quoted_backslash(&text.as_bytes()[copied..start]) {
            continue;
        }
        let Some((character, length)) = escaped_character(&text[start..]) else { continue };
        decoded.push_str(&text[copied..start]);
        decoded.push(character);
        copied = start + length;
        after_escape(decoded.len(), copied);
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(decoded + &text[copied..]) }
}

fn is_quoted_backslash(before: &[u8]) -> bool {
    before.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

fn escaped_character(text: &str) -> Option<(char, usize)> {
    let (first, length) = escaped_unit(text)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, length));
    }
    let (second, more) = escaped_unit(&text[length..])?;
    Some((char::decode_utf16([first, second]).next()?.ok()?, length + more))
}

/// The UTF-16 unit that the text starts with as an escape, and the escape's length.
pub(crate) fn escaped_unit(text: &str) -> Option<(u16, usize)> {
    let rest = text.strip_prefix("\\u")?.trim_start_matches('u');
    let digits = rest.get(..4).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some((u16::from_str_radix(digits, 16).ok()?, text.len() - rest.len() + 4))
}

/// How many line ends the text holds; LF, CR and CRLF each count once.
pub(crate) fn count_line_ends(text: &[u8]) -> usize {
    let lone_returns = memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n'));
    memchr_iter(b'\n', text).count() + lone_returns.count()
}
