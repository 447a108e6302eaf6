//! Runs a process under a deadline. Whatever it starts ends with it: OpenJML's launcher starts a JVM, and that a
//! solver.

use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::failure::{Failure, Problem};

const MOST_OUTPUT: u64 = 256 << 20;
const POLL_INTERVAL: Duration = Duration::from_millis(20);

#[derive(Clone, Deserialize, Serialize)]
pub(in crate::gate) struct Run {
    /// Standard output and standard error, as they came.
    pub output: String,
    /// Absent if the deadline ended it; -1 if a signal did.
    pub exit_code: Option<i32>,
}

impl Run {
    /// The lines of the output, without empty ones and the remarks that any JVM or javac may make.
    pub fn own_lines(&self) -> impl Iterator<Item = &str> {
        const REMARKS: [&str; 5] = ["Picked up ", "Note: ", "NOTE: ", "WARNING: ", "OpenJDK "];
        let is_remark = |line: &str| REMARKS.iter().any(|it| line.starts_with(it)) || line.contains("setlocale");
        self.output.lines().filter(move |line| !line.trim().is_empty() && !is_remark(line))
    }

    /// The end of the output, for a message.
    pub fn last_words(&self) -> String {
        const MOST_LINES: usize = 12;
        let lines: Vec<&str> = self.own_lines().filter(|line| !line.starts_with("\tat ")).collect();
        lines[lines.len().saturating_sub(MOST_LINES)..].join("\n")
    }
}

pub(super) fn run(mut command: Command, deadline: Duration) -> Result<Run, Failure> {
    capture(&mut command, deadline)
        .map_err(|error| Problem::io("run", Path::new(command.get_program()), &error).broken())
}

fn capture(command: &mut Command, deadline: Duration) -> io::Result<Run> {
    // A file, unlike a pipe, never fills, and needs no thread to read it.
    let mut log = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    let start = Instant::now();
    let mut family = Family::start(command)?;
    let exit_code = loop {
        match family.first.try_wait()? {
            Some(status) => break Some(status.code().unwrap_or(-1)),
            None if start.elapsed() > deadline => break None,
            None if log.metadata()?.len() > MOST_OUTPUT => {
                return Err(io::Error::other(format!("it printed more than {} MiB", MOST_OUTPUT >> 20)));
            }
            None => std::thread::sleep(POLL_INTERVAL),
        }
    };
    drop(family);
    let mut bytes = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut bytes)?;
    Ok(Run { output: String::from_utf8_lossy(&bytes).into_owned(), exit_code })
}

/// A process and its descendants, which end when this is dropped.
struct Family {
    first: Child,
    /// Leads the process group, and kills it when its input closes. That also happens when jmlaw itself is killed.
    #[cfg(unix)]
    warden: Child,
}

impl Family {
    #[cfg(unix)]
    fn start(command: &mut Command) -> io::Result<Family> {
        use std::os::unix::process::CommandExt;
        let mut warden = Command::new("/bin/sh");
        warden.args(["-c", "read -r line; kill -s KILL 0"]).process_group(0);
        let mut warden = warden.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        match command.process_group(warden.id().cast_signed()).spawn() {
            Ok(first) => Ok(Family { first, warden }),
            Err(error) => warden.wait().and(Err(error)),
        }
    }

    #[cfg(not(unix))]
    fn start(command: &mut Command) -> io::Result<Family> {
        command.spawn().map(|first| Family { first })
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        // Waiting closes the warden's input.
        #[cfg(unix)]
        let _ = self.warden.wait();
        #[cfg(not(unix))]
        let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &self.first.id().to_string()]).output();
        _ = self.first.kill();
        _ = self.first.wait();
    }
}
