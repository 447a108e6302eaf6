//! Turns the program that the steps leave into a patch, a second tree, or the user's own files.

mod change;
mod disk;
mod in_place;
mod journal;
mod lock;
mod mirror;
mod patch;

pub(crate) use change::{Change, ChangedFile};
pub(crate) use in_place::{recover, write_in_place};
pub(crate) use journal::has_journal;
pub(crate) use lock::Lock;
pub(crate) use mirror::mirror;
pub(crate) use patch::patch;
