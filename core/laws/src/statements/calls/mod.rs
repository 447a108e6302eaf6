//! `m(e)`  =  the body of `m`, with `e` for its parameter

mod batch;
mod call;
mod guess;
mod inline;
mod inputs;
mod introduce;
mod limits;
mod position;
mod returns;
mod rewrite;
mod translation;

pub(super) use inline::{INLINE, INLINE_SUPER};
pub(super) use introduce::{INTRODUCE, INTRODUCE_SUPER};
