//! Other words for the same code: the law that changes them, and the steps that bring a program's words back.

mod comparison;
mod plain;
mod restoration;
mod reword_member;

pub use restoration::Restoration;
pub(crate) use reword_member::checked_step as rewording_step;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[&reword_member::LAW];

/// The `Method`, or the `Declaration` that holds a field and those beside it.
fn whole_member(program: &Program, symbol: Symbol) -> Result<Cursor<'_>, Failure> {
    let node = select::declaration(program, symbol)?;
    Ok(node.parent().filter(|_| matches!(symbol, Symbol::Field(_))).unwrap_or(node))
}
