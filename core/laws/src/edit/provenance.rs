//! Where each piece of a rewritten file came from.

use jmlaw_model::{FileId, Place, Site, Symbol};
use jmlaw_syntax::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// The same bytes.
    Copy(Place),
    /// A new spelling of the name of this node.
    Alias(Place, Site),
    /// New text that must bind to this symbol.
    Reference(Symbol),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub span: Span,
    pub origin: Origin,
    /// Whether it lies between the edits of its file.
    pub is_in_place: bool,
}

/// The segments of each changed file, in order. Text between them is new.
#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance(pub(super) FxHashMap<FileId, Vec<Segment>>);

impl Provenance {
    pub fn has_changed(&self, file: FileId) -> bool {
        self.0.contains_key(&file)
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.0.keys().copied()
    }

    pub(super) fn segment_at(&self, file: FileId, offset: u32) -> Option<Segment> {
        let segments = self.0.get(&file)?;
        let next = segments.get(segments.partition_point(|segment| segment.span.end <= offset))?;
        (next.span.start <= offset).then_some(*next)
    }

    /// Where a place stood before; nothing if it starts in new text.
    pub fn origin(&self, place: Place) -> Option<Place> {
        if !self.has_changed(place.file) {
            return Some(place);
        }
        let part = |offset: u32| {
            let segment = self.segment_at(place.file, offset)?;
            match segment.origin {
                Origin::Copy(from) => {
                    let shift =
                        |at: u32| from.span.start + at.clamp(segment.span.start, segment.span.end) - segment.span.start;
                    Some(Place { span: Span::new(shift(place.span.start), shift(place.span.end)), ..from })
                }
                Origin::Alias(from, _) => Some(from),
                Origin::Reference(_) => None,
            }
        };
        let first = part(place.span.start)?;
        let last = part(place.span.end.saturating_sub(1).max(place.span.start));
        let last = last.filter(|last| last.file == first.file && last.span.end >= first.span.end);
        Some(Place { span: last.map_or(first.span, |last| first.span.cover(last.span)), ..first })
    }

    /// Whether the place has no edit inside it, and was not moved.
    pub fn is_untouched(&self, place: Place) -> bool {
        let is_kept = |segment: Segment| segment.is_in_place && segment.span.contains(place.span);
        !self.has_changed(place.file) || self.segment_at(place.file, place.span.start).is_some_and(is_kept)
    }
}
