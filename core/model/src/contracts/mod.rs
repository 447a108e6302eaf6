//! What the JML of a program promises. Where a class has a `.jml` file, every answer comes from that file.

mod cases;
mod clauses;
mod data_groups;
mod modifiers;
mod nullity;
mod problems;
mod purity;

pub use cases::{Behavior, FlatCase};
pub use nullity::Nullity;
