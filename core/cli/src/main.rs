//! The `jmlaw` command. It turns arguments into a request, and prints the engine's response.

mod arguments;
mod progress;

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::Arguments;
use progress::ProgressLine;

/// Faster than the system's for the many small nodes and types, and it keeps freed pages for the next file.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if let Some(shell) = arguments.shell_to_complete() {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Arguments::command(), "jmlaw", &mut script);
        return finish(&script, "", 0);
    }
    let request = arguments.into_request(wants_colour());
    let progress = ProgressLine::new();
    let response = jmlaw_engine::run_with_progress(&request, &|state| progress.show(state));
    progress.clear();
    finish(&response.output, &response.message, response.exit_code)
}

fn wants_colour() -> bool {
    let variable = |name: &str| std::env::var_os(name).unwrap_or_default();
    io::stderr().is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

fn finish(output: &[u8], message: &str, exit_code: u8) -> ExitCode {
    let printed = io::stdout().write_all(output).and_then(|()| io::stdout().flush());
    _ = io::stderr().write_all(message.as_bytes());
    match printed {
        // A reader such as `head` may stop early; a patch cut short by a full disk must not pass for whole.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(exit_code),
    }
}
