//! Classes, their members, their names and their relations.

mod hierarchy;
mod problems;
mod programs;
mod scopes;
