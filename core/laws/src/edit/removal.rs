//! Works out the layout that goes with removed text, and puts a set of changes in order.

use jmlaw_model::{FileId, Program};
use jmlaw_syntax::{Language, Span, Tree};

use super::code::Code;
use super::edits::Change;
use super::layout::{self, BLANKS};

/// The changes as replacements in source order that do not overlap. None reaches outside `bounds`.
pub(super) fn settle(
    program: &Program,
    file: FileId,
    changes: &[Change],
    bounds: Span,
) -> Result<Vec<(Span, Code)>, String> {
    let (text, tree) = (&*program.source(file).text, program.tree(file));
    let asked = changes.iter().filter(|change| change.code.is_none()).map(|change| change.place.span);
    let asked = merge(asked.collect(), |_| false);
    let replaced: Vec<Span> =
        changes.iter().filter(|change| change.code.is_some()).map(|change| change.place.span).collect();

    let (whole, mut gone) = split_at_comments(text, tree, &asked, &replaced);
    let whole = merge(whole, |gap| text[gap.range()].trim().is_empty());
    let clip = |span: Span| Span::new(span.start.max(bounds.start), span.end.min(bounds.end));
    gone.extend(whole.into_iter().map(|span| with_layout(text, clip(span), bounds)));
    let gone = merge(gone.into_iter().map(clip).filter(|span| span.start < span.end).collect(), |_| false);

    let mut settled: Vec<(Span, Code)> = Vec::new();
    for change in changes {
        let (span, Some(code)) = (change.place.span, &change.code) else { continue };
        let inside = |outer: &&Span| outer.start < span.end && span.start < outer.end && outer.contains(span);
        match gone.iter().find(inside) {
            None => settled.push((span, code.clone())),
            Some(_) if asked.iter().any(|outer| inside(&outer)) => {}
            Some(outer) => settled.push((Span::empty(outer.start), code.clone())),
        }
    }
    settled.extend(gone.into_iter().map(|span| (span, Code::default())));
    settled.sort_by_key(|(span, _)| *span);
    match settled.windows(2).find(|pair| pair[0].0.end > pair[1].0.start) {
        Some(pair) => Err(format!("two edits overlap at `{}`", &text[pair[1].0.range()])),
        None => Ok(settled),
    }
}

fn merge(mut spans: Vec<Span>, is_bridged: impl Fn(Span) -> bool) -> Vec<Span> {
    spans.sort();
    spans.dedup_by(|next, previous| {
        let joins = next.start <= previous.end || is_bridged(Span::new(previous.end, next.start));
        if joins {
            *previous = previous.cover(*next);
        }
        joins
    });
    spans
}

/// The spans that go as Java text does, and those that are cut out of JML comments which stay.
fn split_at_comments(text: &str, tree: &Tree, asked: &[Span], replaced: &[Span]) -> (Vec<Span>, Vec<Span>) {
    let is_asked = |token: Span| asked.iter().any(|span| span.contains(token));
    let (mut whole, mut cuts) = (asked.to_vec(), Vec::new());
    let comments = tree.comments().iter().filter(|comment| comment.language == Some(Language::Jml));
    for comment in comments.filter(|comment| asked.iter().any(|span| span.overlaps(comment.span))) {
        let tokens = layout::jml_tokens_in(tree, comment.span);
        let gains_text = !is_asked(comment.span)
            && replaced.iter().any(|span| comment.span.start < span.start && span.end < comment.span.end + 1);
        if tokens.iter().all(|&token| is_asked(token)) && !gains_text {
            whole.push(comment.span);
            continue;
        }
        let outside = |span: &Span| {
            [
                Span::new(span.start, span.end.min(comment.span.start)),
                Span::new(span.start.max(comment.span.end), span.end),
            ]
        };
        whole = whole.iter().flat_map(outside).filter(|span| span.start < span.end).collect();
        let last_kept = tokens.iter().rposition(|&token| !is_asked(token));
        cuts.extend(tokens.iter().enumerate().filter(|&(_, &token)| is_asked(token)).map(|(index, &token)| {
            match (last_kept, tokens.get(index + 1)) {
                (Some(kept), _) if kept < index => {
                    // A remark goes with its line.
                    let has_own_line = layout::line_end(text, tokens[kept].end as usize) < token.start as usize;
                    let end = if has_own_line { layout::remark_behind(text, token.end).end } else { token.end };
                    Span::new(layout::remark_behind(text, tokens[index - 1].end).end, end)
                }
                (_, Some(next)) => Span::new(token.start, next.start),
                (_, None) => token,
            }
        }));
    }
    (whole, cuts)
}

fn with_layout(text: &str, span: Span, bounds: Span) -> Span {
    let (start, end) = (span.start as usize, span.end as usize);
    let after_blanks = text.len() - text[end..].trim_start_matches(BLANKS).len();
    let before_blanks = text[..start].trim_end_matches(BLANKS).len();
    let next_text = text.len() - text[end..].trim_start().len();
    if !layout::ends_line(text, end) {
        return Span::from(if text[end..].starts_with([';', ',', ')']) {
            before_blanks..end
        } else {
            start..after_blanks
        });
    }
    if span.start <= bounds.start {
        return Span::from(start..next_text);
    }
    if !layout::starts_line(text, start) {
        return Span::from(before_blanks..after_blanks);
    }
    let Some(above) = layout::previous_line_end(text, start) else { return Span::from(0..next_text) };
    let last_text = layout::line_end(text, text[..start].trim_end().len());
    let below = layout::previous_line_end(text, next_text).unwrap_or(after_blanks).max(after_blanks);
    let (is_blank_above, is_blank_below) = (last_text < above, below > after_blanks);
    let closes = text[next_text..].starts_with('}') || next_text >= bounds.end as usize;
    // Of the blank lines above and below, one set stays, and none is left just inside a brace.
    if is_blank_above && (is_blank_below || closes) {
        Span::from(last_text..after_blanks)
    } else if is_blank_below && !closes && text[..start].trim_end().ends_with('{') {
        Span::from(above..below)
    } else {
        Span::from(above..after_blanks)
    }
}
