//! Lines, indentation and comments as a file has them.

use jmlaw_model::{Cursor, FileId, Place, Program};
use jmlaw_syntax::{Comment, Language, Node, Span, Tree};

pub(super) const LINE_ENDS: [char; 2] = ['\n', '\r'];
pub(super) const BLANKS: [char; 3] = [' ', '\t', '\x0c'];

pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(LINE_ENDS).map_or(0, |end| end + 1)
}

/// Where the line's text ends.
pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find(LINE_ENDS).map_or(text.len(), |length| offset + length)
}

/// Where the text of the line before ends.
pub(super) fn previous_line_end(text: &str, offset: usize) -> Option<usize> {
    let start = line_start(text, offset);
    start.checked_sub(if text[..start].ends_with("\r\n") { 2 } else { 1 })
}

pub(super) fn next_line_start(text: &str, offset: usize) -> Option<usize> {
    let end = line_end(text, offset);
    (end < text.len()).then(|| end + if text[end..].starts_with("\r\n") { 2 } else { 1 })
}

pub(crate) fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.len() - line.trim_start_matches(BLANKS).len()]
}

pub(crate) fn starts_line(text: &str, offset: usize) -> bool {
    text[line_start(text, offset)..offset].trim().is_empty()
}

pub(crate) fn ends_line(text: &str, offset: usize) -> bool {
    text[offset..line_end(text, offset)].trim().is_empty()
}

/// The plain `//` comment that follows JML at the offset, with the blanks before it; empty if there is none.
pub(crate) fn remark_behind(text: &str, offset: u32) -> Span {
    let line = offset as usize..line_end(text, offset as usize);
    let rest = text[line.clone()].trim_start();
    if rest.starts_with("// ") && !rest.contains("*/") { Span::from(line) } else { Span::empty(offset) }
}

/// The line end in use around an offset.
pub(super) fn line_break(text: &str, offset: usize) -> &'static str {
    let end = Some(line_end(text, offset)).filter(|&end| end < text.len()).or(previous_line_end(text, offset));
    match end.map(|end| &text[end..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// One level of the file's indentation, if it shows one.
pub(super) fn indentation_unit(program: &Program, file: FileId) -> Option<&str> {
    let text = &*program.source(file).text;
    program.unit(file).children().filter(|node| matches!(node.node(), Node::Class(_))).find_map(|class| {
        let Node::Class(declaration) = class.node() else { return None };
        let outer = indentation(text, class.span().start as usize);
        let starts = declaration.members.iter().map(|&member| class.to(member).extent().span.start as usize);
        let mut units = starts.filter(|&at| starts_line(text, at)).map(|at| indentation(text, at).strip_prefix(outer));
        units.find_map(|unit| unit.filter(|unit| !unit.is_empty()))
    })
}

/// The JML comment that has begun, and not ended, at an offset. A line comment lasts to its line's end.
pub(crate) fn jml_comment_at(tree: &Tree, offset: u32) -> Option<&Comment> {
    let comments = tree.comments();
    let earlier = &comments[..comments.partition_point(|comment| comment.span.start < offset)];
    let holds = |comment: &&Comment| offset < comment.span.end || (offset == comment.span.end && !comment.is_block);
    earlier.iter().rev().take(4).filter(|comment| comment.language == Some(Language::Jml)).find(holds)
}

pub(super) fn jml_tokens_in(tree: &Tree, span: Span) -> &[Span] {
    let tokens = tree.jml_tokens();
    let from = tokens.partition_point(|token| token.end <= span.start);
    &tokens[from..tokens.partition_point(|token| token.start < span.end).max(from)]
}

/// The span, grown to hold whole the JML comments in which it starts or ends.
pub(crate) fn with_whole_comments(tree: &Tree, span: Span) -> Span {
    let comments = [span.start, span.end].map(|offset| jml_comment_at(tree, offset));
    comments.into_iter().flatten().fold(span, |span, comment| span.cover(comment.span))
}

/// A declaration's span with the JML modifiers before it, but without its Javadoc or specification.
pub(crate) fn with_modifiers(node: Cursor) -> Span {
    let words = node.node().modifiers().into_iter().flat_map(|modifiers| &modifiers.words);
    let span = words.fold(node.span(), |span, modifier| span.cover(modifier.word.span));
    if node.language() == Language::Java { with_whole_comments(node.tree, span) } else { span }
}

/// Where a `Variable`'s name ends, or the brackets behind that.
pub(crate) fn declarator_end(variable: Cursor) -> u32 {
    let Node::Variable { name, dimensions, .. } = *variable.node() else { return variable.span().end };
    brackets_end(variable, name.span.end, dimensions)
}

/// Where the pairs of brackets end that follow an offset in the node.
pub(crate) fn brackets_end(node: Cursor, from: u32, pairs: u8) -> u32 {
    let rest = node.program.text(node.place_of(Span::new(from, node.span().end)));
    let is_code = |&end: &u32| !node.tree.comments().iter().any(|it| it.span.overlaps(Span::new(end - 1, end)));
    let ends = rest.match_indices(']').map(|(at, _)| from + at as u32 + 1);
    ends.filter(is_code).take(pairs.into()).last().unwrap_or(from)
}

pub(crate) fn inside_braces(span: Span) -> Span {
    Span::new(span.start + 1, span.end - 1)
}

/// The span without the white space at its ends.
pub(crate) fn trimmed(program: &Program, place: Place) -> Span {
    let text = program.text(place);
    let start = place.span.start + (text.len() - text.trim_start().len()) as u32;
    Span::new(start, start + text.trim().len() as u32)
}

/// The text without the indentation that its lines share, and with `\n` between them.
pub(crate) fn dedent(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let text = text.trim_start_matches('\n').trim_end();
    let depth = |line: &str| line.len() - line.trim_start_matches(BLANKS).len();
    let shared = text.lines().filter(|line| !line.trim().is_empty()).map(depth).min().unwrap_or(0);
    let lines: Vec<&str> = text.lines().map(|line| &line[shared.min(depth(line))..]).collect();
    lines.join("\n").trim_start().to_owned()
}

/// The text of a member with its comments, as a plan's `declaration` would give it.
pub(crate) fn text_for_plan(node: Cursor) -> String {
    let (text, extent) = (&*node.program.source(node.site.file).text, node.extent().span);
    let own = if node.language() == Language::Jml && with_whole_comments(node.tree, extent) != extent {
        format!("//@ {}", one_line(node))
    } else {
        text[extent.range()].to_owned()
    };
    dedent(&format!("{}{own}", indentation(text, extent.start as usize)))
}

/// The text of an expression, statement or clause as a plan would give it; JML on one line, without its comment marks.
pub(crate) fn one_line(node: Cursor) -> String {
    if node.language() != Language::Jml {
        return node.text().to_owned();
    }
    let mut line = String::new();
    let mut previous_end = node.span().start;
    for &token in jml_tokens_in(node.tree, node.span()) {
        if token.start > previous_end {
            line.push(' ');
        }
        line.push_str(node.program.text(node.place_of(token)));
        previous_end = token.end;
    }
    line
}
