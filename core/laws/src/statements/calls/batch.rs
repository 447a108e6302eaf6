//! The calls that one step inlines. Each is worked out once, with the variables in view that the earlier ones declare.

use super::call::Call;
use super::position::host_of;
use super::rewrite::{self, Inlining};
use crate::prelude::*;
use crate::statements::pieces::{holds_statements, place_of};

/// By file, and in a file in the order of evaluation.
#[derive(Default)]
pub(in crate::statements) struct Batch(pub(super) Vec<Entry>);

pub(super) struct Entry {
    pub call: Site,
    pub inlining: Result<Inlining, Failure>,
}

impl Batch {
    pub(super) fn of(calls: Vec<Cursor>) -> Result<Batch, Failure> {
        Batch::collect(calls, |_, _, _| true)
    }

    /// Leaves out each call that must wait until an earlier one is gone.
    pub(super) fn side_by_side(calls: Vec<Cursor>) -> Result<Batch, Failure> {
        Batch::collect(calls, |earlier, call, inlining| {
            let place = |inlining: &Inlining| place_of(&inlining.piece(call.program)).span;
            let needed = match inlining {
                Ok(inlining) => place(inlining),
                Err(_) => host_of(call).unwrap_or(call).span(),
            };
            let occupied = |it: &Entry| it.inlining.as_ref().map_or(call.program.at(it.call).span(), place);
            !earlier.iter().any(|entry| occupied(entry).overlaps(needed))
        })
    }

    fn collect(
        mut calls: Vec<Cursor>,
        is_taken: fn(&[Entry], Cursor, &Result<Inlining, Failure>) -> bool,
    ) -> Result<Batch, Failure> {
        calls.sort_by_key(|call| (call.site.file, call.span().end));
        let mut batch = Batch::default();
        for in_file in calls.chunk_by(|one, other| one.site.file == other.site.file) {
            let mut entries: Vec<Entry> = Vec::new();
            for &call in in_file {
                let inlining = rewrite::inline(&Call::of(call)?, variables_in_scope(&entries, call));
                if is_taken(&entries, call, &inlining) {
                    entries.push(Entry { call: call.site, inlining });
                }
            }
            batch.0.extend(entries);
        }
        Ok(batch)
    }

    pub(super) fn check(&self, program: &Program, check: fn(&Call) -> Result<(), Failure>) -> Result<(), Failure> {
        self.0.iter().try_for_each(|entry| check(&Call::of(program.at(entry.call))?))
    }

    pub(super) fn by_file(&self) -> impl Iterator<Item = &[Entry]> {
        self.0.chunk_by(|one, other| one.call.file == other.call.file)
    }
}

pub(super) fn edits_of(entries: &[Entry]) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for entry in entries {
        edits.extend(entry.inlining.as_ref().map_err(Failure::clone)?.edits.clone());
    }
    Ok(edits)
}

/// The names that the earlier calls of its file bring into the call's scope.
fn variables_in_scope(earlier: &[Entry], call: Cursor) -> Vec<String> {
    let reaches_call = |inlining: &&Inlining| {
        let replaced = call.program.at(inlining.replaced);
        let is_scope = |it: &Cursor| holds_statements(*it) && !matches!(it.node(), Node::Case { .. });
        replaced.ancestors().find(is_scope).is_some_and(|block| block.span().contains(call.span()))
    };
    let inlinings = earlier.iter().filter_map(|entry| entry.inlining.as_ref().ok());
    inlinings.filter(|it| !it.variables.is_empty()).filter(reaches_call).flat_map(|it| it.variables.clone()).collect()
}
