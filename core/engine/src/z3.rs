//! Runs the z3 on the `PATH`, for what the built-in prover leaves open.

use std::io::{Seek, Write};
use std::process::{Command, Stdio};

use jmlaw_model::SmtSolver;

/// z3 ends itself after so many seconds.
const TIME_LIMIT: u32 = 10;

pub(crate) struct Z3;

impl SmtSolver for Z3 {
    fn run(&self, script: &str) -> Option<String> {
        // A file, since z3 may answer before it has read all, and then both pipes could fill.
        let mut input = tempfile::tempfile().ok()?;
        input.write_all(script.as_bytes()).and_then(|()| input.rewind()).ok()?;
        let mut command = Command::new("z3");
        command.args(["-smt2", "-in", &format!("-T:{TIME_LIMIT}")]).stdin(input).stderr(Stdio::null());
        Some(String::from_utf8_lossy(&command.output().ok()?.stdout).into_owned())
    }
}
