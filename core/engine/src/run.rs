//! The engine's entry points. Whatever happens inside, they return a response.

use crate::failure::{Failure, Problem, catching_panics};
use crate::report::Report;
use crate::{Progress, Request, Response, commands};

/// Only the pages that are used take memory. An overflow would end the process, which may be a build's JVM.
const STACK_SIZE: usize = 512 << 20;
const MOST_THREADS: usize = 16;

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
