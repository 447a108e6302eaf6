//! Tells JML from Javadoc and from plain comments, and reads the tokens inside it.

use std::ops::Range;

use super::{Lexer, Token, TokenKind, comment_length};
use crate::names::leading_word;
use crate::source::count_line_ends;
use crate::tree::{Gap, Surroundings};
use crate::{Comment, Language, Parsed, Span, SyntaxError, keywords};

/// The length of the `+KEY-KEY` between a comment's opening and its `@`; `None` if it does not open as JML does.
pub(crate) fn jml_keys(comment: &str) -> Option<usize> {
    let inner = comment.get(2..)?;
    let mut rest = inner;
    while let Some(key) = rest.strip_prefix(['+', '-']) {
        rest = key.strip_prefix(Some(leading_word(key)).filter(|word| !word.is_empty())?)?;
    }
    rest.starts_with('@').then_some(inner.len() - rest.len())
}

impl Lexer<'_> {
    /// Records the comment, and returns its end.
    pub(super) fn comment(&mut self, range: Range<usize>) -> Parsed<usize> {
        let text = &self.text[range.clone()];
        let is_block = text.starts_with("/*");
        if is_block && !text[2..].ends_with("*/") {
            return Err(SyntaxError::new(self.source.span(range.start..range.start + 2), "this comment is not closed"));
        }
        let span = self.source.span(range.clone());
        let inner_end = range.end - if is_block { 2 } else { 0 };
        let mut comment = Comment { span, language: None, is_block, keys: Span::empty(span.start) };
        if let Some(keys) = jml_keys(text) {
            let keys = range.start + 2..range.start + 2 + keys;
            if self.jml(keys.end..inner_end)? {
                comment.language = Some(Language::Jml);
                comment.keys = self.source.span(keys);
            }
        } else if (text.starts_with("/**") && text != "/**/") || (text.starts_with("///") && !text.starts_with("////"))
        {
            comment.language = Some(Language::Javadoc);
        }
        self.lexed.comments.push(comment);
        self.lexed.surroundings.push(self.surroundings(&range));
        self.lexed.comment_ranges.push(range.clone());
        Ok(range.end)
    }

    fn surroundings(&self, comment: &Range<usize>) -> Surroundings {
        let bytes = self.text.as_bytes();
        let gap = |range: Range<usize>| {
            let at_edge = range.start == 0 || range.end == bytes.len();
            let line_ends = count_line_ends(&bytes[range.clone()]).max(at_edge.into());
            Gap { span: self.source.span(range), line_ends: line_ends as u32 }
        };
        let text = self.text[comment.clone()].trim_end();
        Surroundings {
            is_ruler: text.len() > "/** */".len() && !text.contains(char::is_alphanumeric) && !text.contains('\n'),
            before: gap(bytes[..comment.start].trim_ascii_end().len()..comment.start),
            after: gap(comment.end..bytes.len() - bytes[comment.end..].trim_ascii_start().len()),
        }
    }

    /// Reads what lies between a comment's first `@` and its close, if that is JML.
    fn jml(&mut self, inner: Range<usize>) -> Parsed<bool> {
        let text = self.text[inner.clone()].trim_end_matches('@');
        let end = inner.start + text.len();
        let content = text.trim_start_matches('@');
        if self.is_line_annotation(content) {
            self.lexed.line_annotations.push(end - content.trim_start().len()..end);
            return Ok(false);
        }
        if self.is_prose(content) || self.is_sentence(content) {
            return Ok(false);
        }
        let known = self.lexed.tokens.len();
        let mut at = end - content.len();
        let end = at + self.without_stray_semicolon(content).len();
        while let Some(start) = self.skip_blanks(at, end) {
            let rest = &self.text[start..end];
            at = if rest.starts_with('@') && self.text[at..start].contains(['\n', '\r']) {
                end - rest.trim_start_matches('@').len()
            } else if let Some(length) = comment_length(rest.as_bytes()) {
                start + nested_comment_length(rest, length)
            } else {
                self.token(start..end, true)?
            };
        }
        Ok(self.lexed.tokens.len() > known)
    }

    /// The last token, if it is JML that more must follow.
    fn unfinished_jml(&self) -> Option<&Token<'_>> {
        let may_be_last = |text| matches!(text, ";" | "}" | "|}") || keywords::is_jml_modifier(text);
        self.lexed.tokens.last().filter(|last| last.is_jml && !may_be_last(last.text))
    }

    /// Older JML, some of it in the JDK, closes a line of modifiers as if it were a clause: `//@ pure;`.
    fn without_stray_semicolon<'t>(&self, content: &'t str) -> &'t str {
        let are_modifiers =
            |words: &&str| !words.trim().is_empty() && words.split_whitespace().all(keywords::is_jml_modifier);
        let modifiers = content.trim_end().strip_suffix(';').filter(are_modifiers);
        modifiers.filter(|_| self.unfinished_jml().is_none()).unwrap_or(content)
    }

    fn is_line_annotation(&self, content: &str) -> bool {
        let is_list = |text: &str| text.chars().all(|c| c.is_alphanumeric() || " \t.,_$".contains(c));
        keywords::is_line_annotation(leading_word(content.trim_start()))
            && is_list(content.trim_end().trim_end_matches(';'))
            && self.unfinished_jml().is_none()
    }

    /// Whether the text is several plain words that neither start JML nor go on with it, as in `//@@@ Note: see above`.
    fn is_sentence(&self, content: &str) -> bool {
        let follows_jml = self.lexed.tokens.last().is_some_and(|last| last.is_jml && last.text != ";");
        let words = || content.split_whitespace();
        let is_plain = |word: &str| word.chars().all(|c| c.is_alphanumeric() || ".,:'/-".contains(c));
        words().count() > 3
            && words().all(is_plain)
            && !keywords::starts_jml(leading_word(content.trim_start()))
            && !follows_jml
            && self.open_jml_braces == 0
    }

    /// Whether the text behind the `@` is a commented-out annotation or a tag for some tool, as in `//@Override`.
    fn is_prose(&self, content: &str) -> bool {
        if content.trim_start().starts_with("formatter:") {
            return true;
        }
        if content.starts_with(char::is_whitespace) || self.open_jml_braces > 0 {
            return false;
        }
        let unfinished = self.unfinished_jml();
        let word = leading_word(content);
        if word.is_empty() {
            return unfinished.is_none() && !content.starts_with("{|") && !content.starts_with("|}");
        }
        let is_operand =
            unfinished.is_some_and(|last| last.kind == TokenKind::Symbol || keywords::clause(last.text).is_some());
        let is_misspelt_clause = word.starts_with(char::is_lowercase)
            && content[word.len()..].starts_with(' ')
            && content.trim_end().ends_with(';');
        !(keywords::starts_jml(word) || is_operand || is_misspelt_clause)
    }
}

/// A JML comment inside another only repeats the opening, and its text is live. Any other is skipped whole.
fn nested_comment_length(text: &str, whole: usize) -> usize {
    match jml_keys(text) {
        Some(keys) if text.starts_with("//") => text.len() - text[2 + keys..].trim_start_matches('@').len(),
        _ => whole,
    }
}
