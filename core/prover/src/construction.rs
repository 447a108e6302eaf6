//! What holds of an object while a superclass's constructors build it.

use jmlaw_model::{ClassId, Cursor, Flags, Program};

use crate::meaning::Event;
use crate::{Prover, Verdict};

/// When a predicate of a class is checked during construction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moments {
    /// When one of its constructors returns, as `initially` is.
    Returns,
    /// Also when a constructor calls one of its methods on the new object, as an invariant is.
    ReturnsAndCalls,
}

/// Whether the predicate holds whenever a constructor of `class` returns with a new object of `subclass` (or of the
/// class itself), whose own fields still have their default values then. Helpers are exempt.
pub fn holds_during_construction(
    program: &Program,
    predicate: Cursor,
    class: ClassId,
    subclass: ClassId,
    moments: Moments,
) -> Verdict {
    let is_constructor = |&method: &_| program.method(method).flags.contains(Flags::CONSTRUCTOR);
    Verdict::all(program.methods(subclass).into_iter().filter(is_constructor).map(|constructor| {
        let mut prover = Prover::new(program, &[subclass], Some(constructor));
        prover.evaluator.unfolds_calls = true;
        let precondition = prover.precondition(&program.all_cases(constructor));
        prover.assume(&precondition);
        let events = prover.evaluator.construct_new(constructor);
        let is_checked = |event: &Event| {
            let counts = moments == Moments::ReturnsAndCalls || is_constructor(&event.method);
            counts && event.method.class == class && !program.is_helper(event.method)
        };
        Verdict::all(events.into_iter().filter(is_checked).map(|event| {
            let claim = prover.evaluator.claim_at(event, predicate);
            prover.prove(&claim)
        }))
    }))
}
