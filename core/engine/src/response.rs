//! The engine's entry points. Whatever happens inside, they return a response.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Serialize, Serializer};

use crate::failure::{Failure, Problem};
use crate::report::Report;
use crate::{Request, commands};

/// Only the pages that are used take memory. An overflow would end the process, which may be a build's JVM.
const STACK_SIZE: usize = 512 << 20;
const MOST_THREADS: usize = 16;

/// What a call comes to.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Response {
    /// The command line's exit code.
    pub exit_code: u8,
    /// What the command was asked for. A patch is in its files' own encoding, which JSON cannot carry.
    #[serde(serialize_with = "as_text")]
    pub output: Vec<u8>,
    /// The report, or why there is no result.
    pub message: String,
}

fn as_text<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&String::from_utf8_lossy(bytes))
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

/// Does all its work on threads of its own, which have large stacks and end before it returns.
pub fn run(request: &Request) -> Response {
    run_with_progress(request, &|_| {})
}

/// Like [`run`]. The observer is called from the engine's threads.
pub fn run_with_progress(request: &Request, observer: &(dyn Fn(Progress<'_>) + Sync)) -> Response {
    on_own_threads(|| commands::execute(request, observer))
        .unwrap_or_else(|failure| Report::of_failure(failure).respond(request))
}

fn on_own_threads<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Failure> {
    let threads = std::thread::available_parallelism().map_or(1, |count| count.get().min(MOST_THREADS));
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_SIZE)
        .thread_name(|index| format!("jmlaw-{index}"))
        .build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(|| catching_panics(work)))
        .map_err(|error| Problem::new(format!("cannot start a thread: {error}")).broken())?
}

pub(crate) fn catching_panics<T>(work: impl FnOnce() -> T) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| own_fault(panic_text(&*payload)).broken())
}

pub(crate) fn own_fault(what: &str) -> Problem {
    Problem::new(format!("jmlaw broke: {what}")).help("this is a fault of jmlaw's own; please report it with the plan")
}

fn panic_text(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_any_thread_is_exit_3() {
        let failure = on_own_threads(|| rayon::join(|| (), || panic!("out of {}", "range"))).unwrap_err();
        let response = Report::of_failure(failure).respond(&Request::default());
        assert_eq!(response.exit_code, 3);
        assert!(response.message.contains("jmlaw broke: out of range"), "{}", response.message);
    }
}
