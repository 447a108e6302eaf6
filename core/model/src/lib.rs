//! What names mean. Every answer is a declaration or "unknown, because ...". This crate does no I/O.

mod checks;
mod class_file;
pub mod contracts;
mod cursor;
mod declarations;
pub mod edge;
pub mod effects;
mod flow;
mod hierarchy;
mod ids;
mod memo;
mod program;
mod resolve;
mod scopes;
mod types;

pub use cursor::*;
pub use declarations::*;
pub use ids::*;
pub use program::*;
pub use types::*;
