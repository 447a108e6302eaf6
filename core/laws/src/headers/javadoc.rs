//! The tags of a method's Javadoc that speak of its header.

use crate::prelude::*;

/// The references in the declaration's Javadoc.
pub(crate) fn references(declaration: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> {
    declaration.children().filter(|child| child.language() == Language::Javadoc)
}

/// Removes the block tag whose subject is `reference`, with its description, if it is one of `tags`.
pub(crate) fn remove_tag(edits: &mut Edits, reference: Cursor, tags: &[&str]) {
    let text = &*reference.program.source(reference.site.file).text;
    let before = text[..reference.span().start as usize].trim_end();
    let Some(start) = tags.iter().find_map(|tag| before.strip_suffix(tag)).map(str::len) else { return };
    if reference.tree.comments().iter().any(|it| !it.is_block && it.span.contains(reference.span())) {
        return edits.remove(reference.place_of(markdown_tag(text, start)));
    }
    let close = text[start..].find("*/").map_or(text.len(), |offset| start + offset);
    let is_margin = |c: char| c.is_whitespace() || c == '*';
    let starts_line = |offset: usize| text[layout::line_start(text, offset)..offset].chars().all(is_margin);
    let next_tag =
        text[start + 1..close].match_indices('@').map(|(offset, _)| start + 1 + offset).find(|&it| starts_line(it));
    let span = match next_tag {
        Some(next) => start..next,
        None if starts_line(start) => {
            text[..start].trim_end_matches(is_margin).len().max(opening_end(text, start))
                ..text[..close].trim_end().len()
        }
        None => start..close,
    };
    edits.replace(reference.place_of(span.into()), "");
}

/// The `///` lines of the tag at `start`, up to the next tag.
fn markdown_tag(text: &str, start: usize) -> Span {
    let mut end = layout::line_end(text, start);
    while let Some(rest) = text[end..].trim_start().strip_prefix("///")
        && !rest.trim_start_matches([' ', '\t']).starts_with('@')
    {
        end = layout::line_end(text, text.len() - rest.len());
    }
    Span::from(text[..start].trim_end().strip_suffix("///").map_or(start, str::len)..end)
}

fn opening_end(text: &str, inside: usize) -> usize {
    text[..inside].rfind("/**").map_or(0, |opening| opening + 3)
}
