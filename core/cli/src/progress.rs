//! Shows on standard error how far long work has come.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use jmlaw_engine::Progress;

/// Fits the narrowest usual terminal, since a line that wraps cannot be overwritten.
const WIDTH: usize = 79;
const ERASE_LINE: &str = "\r\x1b[K";

/// On a terminal, one line that is overwritten. In a log, a new line now and then.
pub struct ProgressLine {
    is_terminal: bool,
    /// Short work shows nothing.
    quiet_until: Mutex<Instant>,
}

impl ProgressLine {
    pub fn new() -> ProgressLine {
        let is_terminal = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        ProgressLine { is_terminal, quiet_until: Mutex::new(Instant::now() + pause(is_terminal)) }
    }

    pub fn show(&self, progress: Progress<'_>) {
        let Ok(mut quiet_until) = self.quiet_until.lock() else { return };
        if Instant::now() < *quiet_until {
            return;
        }
        let line = format!("[{}/{}] {}", progress.done, progress.total, progress.task);
        if self.is_terminal {
            _ = write!(io::stderr(), "{ERASE_LINE}{line:.WIDTH$}");
        } else {
            _ = writeln!(io::stderr(), "{line}");
            *quiet_until = Instant::now() + pause(false);
        }
    }

    pub fn clear(&self) {
        if self.is_terminal {
            _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }
}

fn pause(is_terminal: bool) -> Duration {
    Duration::from_millis(if is_terminal { 300 } else { 20_000 })
}
