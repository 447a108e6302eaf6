//! What laws and rules are made of, and how they run.

mod entry;
mod failure;
mod history;
mod law;
mod proof;
mod rule;
mod run;
mod step;

pub use entry::{Entry, Key, ProvisoEntry, Shape};
pub use failure::{Failure, Spot, Unmet};
pub(crate) use failure::{Rejection, uses};
pub use history::Applied;
pub(crate) use law::{AnyLaw, Law, Proviso, proved, proviso};
pub(crate) use proof::shown;
pub(crate) use rule::Rule;
pub use run::{Cause, Guard, Halt, Run};
pub use step::{Step, Value};
