//! The rules that JML adds to Java's.

mod clauses;
mod expressions;
mod placement;
mod specs;
