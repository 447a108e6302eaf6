//! How long the token or comment at the start of some text is.

use memchr::{memchr_iter, memchr2};

/// Without the line end. A block comment that is never closed runs to the end of the text.
pub(crate) fn comment_length(text: &[u8]) -> Option<usize> {
    let length = match text {
        [b'/', b'/', ..] => memchr2(b'\n', b'\r', text),
        [b'/', b'*', ..] => memchr_iter(b'/', text).find(|&at| at > 2 && text[at - 1] == b'*').map(|at| at + 1),
        _ => return None,
    };
    Some(length.unwrap_or(text.len()))
}

/// Of a character, a string or a text block; `None` if it is not closed.
pub(crate) fn quoted_length(text: &[u8]) -> Option<usize> {
    let is_block = text.starts_with(b"\"\"\"");
    let quote = &text[..if is_block { 3 } else { 1 }];
    let mut at = quote.len();
    loop {
        match *text.get(at)? {
            b'\\' if is_block || !matches!(text.get(at + 1), Some(b'\n' | b'\r')) => at += 2,
            b'\n' | b'\r' if !is_block => return None,
            b'"' | b'\'' if text[at..].starts_with(quote) => return Some(at + quote.len()),
            _ => at += 1,
        }
    }
}

pub(super) fn number_length(text: &[u8]) -> usize {
    let exponent = if matches!(text, [b'0', b'x' | b'X', ..]) { b'p' } else { b'e' };
    let belongs = |at: usize| match text[at] {
        // JML's range `1..2` holds no fraction.
        b'.' => text.get(at + 1) != Some(&b'.'),
        b'+' | b'-' => text[at - 1].eq_ignore_ascii_case(&exponent),
        byte => byte.is_ascii_alphanumeric() || byte == b'_',
    };
    (1..text.len()).find(|&at| !belongs(at)).unwrap_or(text.len())
}

pub(super) fn symbol_length(text: &[u8], allows_jml: bool) -> Option<usize> {
    const JML: [&str; 13] = ["<=!=>", "<==>", "<<<=", "<==", "==>", "<<<", "<:=", "<#=", "<:", "<#", "..", "{|", "|}"];
    let java = match text {
        [b'>', b'>', b'>', b'=', ..] => 4,
        [b'>', b'>', b'>' | b'=', ..] | [b'<', b'<', b'=', ..] | [b'.', b'.', b'.', ..] => 3,
        [b'-', b'>', ..] => 2,
        [first @ (b'+' | b'-' | b'&' | b'|' | b'<' | b'>' | b':'), second, ..] if first == second => 2,
        [first, b'=', ..] if b"=!<>+-*/%&|^".contains(first) => 2,
        [first, ..] if b"(){}[];,.@=<>!~?:+-*/&|^%".contains(first) => 1,
        _ => return None,
    };
    let jml = if allows_jml { JML.iter().find(|symbol| text.starts_with(symbol.as_bytes())) } else { None };
    Some(jml.map_or(java, |symbol| symbol.len().max(java)))
}
