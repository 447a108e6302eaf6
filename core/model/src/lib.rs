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
mod problem;
mod program;
mod resolve;
mod scopes;
mod types;

pub use cursor::*;
pub use declarations::*;
pub use ids::*;
pub use problem::*;
pub use program::*;
pub use resolve::{Invocation, MemberUse, Receiver, UnknownUse};
pub use types::*;
