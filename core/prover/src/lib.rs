//! Decides the provisos that are logic. The answer is yes, no with a counterexample, or unknown; never a guess.
//!
//! A [`Prover`] stands at one moment of a program. It turns expressions into [`Claim`]s, takes some for granted and
//! decides others. The expressions may come from several versions of the program, such as one before an edit and one
//! after it: fields and methods are told apart by their names, and parameters by their positions.

mod claim;
mod construction;
mod contract;
mod logic;
mod meaning;
mod place;
mod prover;
mod verdict;

pub use claim::Claim;
pub use construction::{Moments, holds_during_construction};
pub use prover::Prover;
pub use verdict::{Decider, Verdict};
