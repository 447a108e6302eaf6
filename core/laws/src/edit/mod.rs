//! How a law changes text: [`Code`] is what it writes, [`Edits`] is where, and a [`Rewrite`] is the result, which
//! knows where each of its pieces came from.

mod code;
mod edits;
mod imports;
pub(crate) mod layout;
mod members;
mod modifiers;
mod provenance;
mod removal;
mod respell;
mod rewrite;
mod statements;
mod writer;

pub(crate) use code::{Code, code};
pub(crate) use edits::Edits;
pub use edits::Intent;
pub(crate) use members::Slot;
pub(crate) use modifiers::{primitive_brackets, visibility_word};
pub(crate) use provenance::Provenance;
pub use rewrite::Rewrite;
