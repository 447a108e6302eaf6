//! Marks steps `applied = true` by editing ranges, so that the rest of the plan stays as it was typed.

use jmlaw_syntax::Span;

use super::table::Table;
use super::written::WrittenStep;

/// Where a step's mark goes.
#[derive(Clone, Copy, Debug)]
pub(super) enum MarkPlace {
    /// In place of this value.
    Value(Span),
    /// After the last key and value of the table that starts at `table`.
    After { table: usize, last: Span },
}

impl MarkPlace {
    pub fn in_step(table: &Table<'_>) -> MarkPlace {
        match table.get("applied") {
            Some(mark) => MarkPlace::Value(mark.span()),
            None => {
                let last = table.items.last().map_or(table.span, |item| item.key_span.cover(item.span()));
                MarkPlace::After { table: table.span.range().start, last }
            }
        }
    }

    fn edit(self, text: &str) -> (Span, String) {
        match self {
            MarkPlace::Value(span) => (span, "true".to_owned()),
            MarkPlace::After { table, last } if text[table..].starts_with('{') => {
                (Span::empty(last.end), ", applied = true".to_owned())
            }
            MarkPlace::After { last, .. } => {
                let last = last.range();
                // The indentation, and the `step.` of a dotted key.
                let prefix = &text[text[..last.start].rfind('\n').map_or(0, |end| end + 1)..last.start];
                let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
                let end = text[last.end..].find(['\r', '\n']).map_or(text.len(), |length| last.end + length);
                (Span::from(end..end), format!("{line_end}{prefix}applied = true"))
            }
        }
    }
}

pub(super) fn mark_applied(text: &str, steps: &[WrittenStep]) -> String {
    let mut marked = text.to_owned();
    for step in steps.iter().rev().filter(|step| !step.is_applied) {
        let (span, replacement) = step.mark_place.edit(text);
        marked.replace_range(span.range(), &replacement);
    }
    marked
}
