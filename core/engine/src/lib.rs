//! Runs plans: reads the plan and the sources, applies the steps under the guard, reports and writes.

mod bindings;
mod commands;
pub mod derivation;
mod failure;
mod gate;
mod grammar;
pub mod invert;
mod limits;
mod output;
mod paths;
mod plan;
mod position;
mod preparation;
mod project;
mod report;
mod request;
mod response;
mod run;
mod steps;
mod suggest;
mod z3;

pub use request::{Command, Format, PlanText, ReportFile, Request, SourceRoot, TestRun, VerifyOptions};
pub use response::{Progress, Response};
pub use run::{run, run_with_progress};
