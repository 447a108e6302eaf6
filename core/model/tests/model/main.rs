//! The model's answers about small programs.

mod declarations;
mod edge;
mod effects;
mod flow;
mod bindings;
mod support;
mod typing;
