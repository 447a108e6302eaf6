//! Runs plans: reads the plan and the sources, applies the steps under the guard, reports and writes.

pub mod derivation;
mod request;

pub use request::{Command, PlanText, Request, SourceRoot};

/// What a call comes to.
#[derive(Clone, Debug, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Response {
    /// The command line's exit code.
    pub exit_code: u8,
    /// What the command was asked for: for `diff`, the patch.
    pub output: String,
    /// The report, or why there is no result.
    pub message: String,
}

/// Does all its work on threads of its own, which have large stacks and end before it returns.
pub fn run(_request: &Request) -> Response {
    todo!()
}
