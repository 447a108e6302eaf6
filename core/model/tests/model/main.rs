//! The model's answers about small programs.

mod declarations;
mod support;
