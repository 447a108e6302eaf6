//! Lines and columns as javac counts them: a line ends at LF, CR or CRLF, and a column is a UTF-16 unit.

use std::ops::Range;

use crate::derivation::Excerpt;
use crate::paths;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    /// From 1.
    pub line: usize,
    /// From 1.
    pub column: usize,
}

pub(crate) struct Lines<'t> {
    text: &'t str,
    starts: Vec<usize>,
}

impl<'t> Lines<'t> {
    pub fn of(text: &'t str) -> Lines<'t> {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(ends_line);
        Lines { text, starts: std::iter::once(0).chain(ends.map(|end| end + 1)).collect() }
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset);
        Position { line, column: 1 + self.text[self.starts[line - 1]..offset].encode_utf16().count() }
    }

    /// Without its line end. A line past the last one is the last one.
    pub fn range(&self, line: usize) -> Range<usize> {
        let start = self.starts[line.clamp(1, self.starts.len()) - 1];
        start..self.text[start..].find(['\r', '\n']).map_or(self.text.len(), |length| start + length)
    }
}

/// Where an excerpt starts and ends.
pub(crate) fn ends_of(excerpt: &Excerpt) -> [Position; 2] {
    let lines = Lines::of(&excerpt.text);
    [excerpt.span.start, excerpt.span.end].map(|offset| lines.position(offset as usize))
}

/// `FILE:LINE`
pub(crate) fn line_of(excerpt: &Excerpt) -> String {
    format!("{}:{}", paths::with_slashes(&excerpt.path), ends_of(excerpt)[0].line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_and_an_emoji_twice() {
        let text = "a\r\nb\rc\n\t👍x";
        let lines = Lines::of(text);
        assert_eq!(lines.position(text.find('x').unwrap()), Position { line: 4, column: 4 });
        assert_eq!([1, 2, 3].map(|line| &text[lines.range(line)]), ["a", "b", "c"]);
    }
}
