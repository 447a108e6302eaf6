//! Bounds on input, set well above real code. `docs/plan.md` states them.

/// The bytes of a plan or a source file.
pub(crate) const FILE_SIZE: u64 = 16 << 20;
/// The steps and calls that a plan's own rules expand to.
pub(crate) const STEPS: usize = 10_000;
/// How deep the user's rules call one another.
pub(crate) const CALL_DEPTH: usize = 64;
/// The bytes of one value, with a rule's parameters put in.
pub(crate) const VALUE_SIZE: usize = 1 << 16;
