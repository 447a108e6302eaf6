//! Formulas over integers, and the search for values that make one true. Nothing here knows Java.

mod encoding;
mod linear;
mod omega;
mod relevance;
mod search;
mod smt;
mod term;
#[cfg(test)]
mod tests;

pub(crate) use relevance::with_relevant;
pub(crate) use search::{Search, UNMODELLED, search};
pub(crate) use smt::ask;
pub(crate) use term::{Function, Range, Shape, Sort, Term};
