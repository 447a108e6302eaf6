//! The catalogue: one file a law, one file a rule. This crate does no I/O.

mod entry;
mod step;

pub use entry::{Entry, Key, ProvisoEntry, Shape};
pub use step::{Step, Value};

/// Every law and built-in rule.
pub fn catalogue() -> Vec<Entry> {
    Vec::new()
}

/// The candidate that the word is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| strsim::normalized_damerau_levenshtein(&word, &candidate.to_lowercase());
    let scored = candidates.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored.filter(|(score, _)| *score >= 0.4).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}
