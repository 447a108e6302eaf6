//! What a caller gets back: progress on the way, and a response at the end.

/// What a call comes to.
#[derive(Clone, Debug)]
pub struct Response {
    /// The command line's exit code.
    pub exit_code: u8,
    /// What the command was asked for. A patch is in its files' own encoding.
    pub output: Vec<u8>,
    /// The report, or why there is no result.
    pub message: String,
}

/// How far a long piece of work has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    pub done: usize,
    pub total: usize,
    /// What is being worked on now.
    pub task: &'a str,
}

pub(crate) type Observer<'a> = &'a (dyn Fn(Progress<'_>) + Sync);
