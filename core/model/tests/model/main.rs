//! The model's answers about small programs.

mod bindings;
mod contracts;
mod declarations;
mod edge;
mod effects;
mod flow;
mod support;
mod typing;
