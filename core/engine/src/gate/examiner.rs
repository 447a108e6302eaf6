//! What the three modes share: starting OpenJML in parallel, through the cache, and telling a verdict from a breakdown.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use jmlaw_model::FileId;

use super::cache::{self, Cache, Digest};
use super::openjml::{Compilation, NOT_PROVED_EXIT, OpenJml, Outcome, Run, Severity, Transcript};
use super::side::Side;
use crate::Progress;
use crate::failure::{Failure, Problem};
use crate::plan::VerifySettings;
use crate::response::Observer;

pub(super) struct Examiner<'a> {
    pub openjml: OpenJml,
    pub settings: &'a VerifySettings,
    pub observer: Observer<'a>,
    pub cache: Cache,
    pub classpath: Vec<PathBuf>,
    pub specs_path: Vec<PathBuf>,
    /// How many processes run at once.
    pub parallelism: usize,
    /// Of OpenJML, the libraries and their specifications.
    pub surroundings: OnceLock<Digest>,
}

/// One start of OpenJML whose output can be kept.
pub(super) struct Job {
    /// For progress and messages.
    pub title: String,
    pub options: Vec<String>,
    pub files: BTreeSet<FileId>,
    /// Each source that the output depends on, with the digest of the part of it that counts.
    pub inputs: Vec<(FileId, Digest)>,
}

pub(super) struct Answer {
    pub run: Run,
    pub transcript: Transcript,
    pub is_cached: bool,
}

impl Examiner<'_> {
    pub fn compilation<'s>(&self, side: &'s Side<'_>, options: &[String], files: &BTreeSet<FileId>) -> Compilation<'s> {
        Compilation {
            folder: side.folder(),
            options: options.to_vec(),
            classpath: self.classpath.clone(),
            specs_path: [side.specs_path(files), self.specs_path.clone()].concat(),
            files: side.arguments(files),
        }
    }

    /// The answers are in the order of the jobs. After a breakdown no further job is started.
    pub fn run_all(&self, side: &Side<'_>, jobs: &[Job]) -> Result<Vec<Answer>, Failure> {
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let answers: Vec<OnceLock<Result<Answer, Failure>>> = jobs.iter().map(|_| OnceLock::new()).collect();
        let work = || {
            while let Some((job, answer)) = jobs.iter().zip(&answers).nth(next.fetch_add(1, Ordering::Relaxed)) {
                (self.observer)(Progress { done: done.load(Ordering::Relaxed), total: jobs.len(), task: &job.title });
                if answer.get_or_init(|| self.run(side, job)).is_err() {
                    next.store(jobs.len(), Ordering::Relaxed);
                }
                done.fetch_add(1, Ordering::Relaxed);
            }
        };
        std::thread::scope(|scope| {
            (0..self.parallelism.clamp(1, jobs.len().max(1))).for_each(|_| _ = scope.spawn(work))
        });
        answers.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    fn run(&self, side: &Side<'_>, job: &Job) -> Result<Answer, Failure> {
        let key = self.key(side, job);
        if let Some(run) = self.cache.get(key, side) {
            return Ok(Answer { transcript: Transcript::read(&run.output), run, is_cached: true });
        }
        let answer = self.compile(side, &self.compilation(side, &job.options, &job.files), &job.title)?;
        // An error may lie in a file that is no input.
        if matches!(answer.run.exit_code, Some(0 | NOT_PROVED_EXIT)) {
            self.cache.put(key, side, &answer.run, &answer.transcript);
        }
        Ok(answer)
    }

    /// Fails unless the output is a verdict on the sources, or the deadline has cut a proof short.
    pub fn compile(&self, side: &Side<'_>, compilation: &Compilation<'_>, title: &str) -> Result<Answer, Failure> {
        let run = self.openjml.compile(compilation)?;
        let transcript = Transcript::read(&run.output);
        match breakdown(side, &run, &transcript) {
            Some((what, help)) => Err(broke(&format!("{what} while {title}"), &run).help(help).broken()),
            None => Ok(Answer { run, transcript, is_cached: false }),
        }
    }

    fn key(&self, side: &Side<'_>, job: &Job) -> Digest {
        let surroundings = self.surroundings.get_or_init(|| {
            cache::digest_files(self.openjml.installation.parts().iter().chain(&self.classpath).chain(&self.specs_path))
        });
        let input = |(file, digest): &(FileId, Digest)| cache::digest_all([side.path(*file).as_bytes(), digest]);
        let inputs: BTreeSet<Digest> = job.inputs.iter().map(input).collect();
        let version = cache::digest(env!("CARGO_PKG_VERSION").as_bytes());
        let arguments = cache::digest_all(self.openjml.arguments(&job.options));
        cache::digest_all([version, *surroundings, arguments, cache::digest_all(inputs)])
    }
}

pub(super) fn broke(what: &str, run: &Run) -> Problem {
    Problem::new(format!("OpenJML {what}. Its last words:\n{}", run.last_words()))
}

/// What went wrong with OpenJML itself, and what to do.
fn breakdown(side: &Side<'_>, run: &Run, transcript: &Transcript) -> Option<(&'static str, &'static str)> {
    const UPDATE: &str = "try a current release of OpenJML, or leave the class out with `exclude` under `[verify]`";
    let says = |words: &str| run.output.contains(words);
    let errors = || transcript.all_messages().filter(|message| message.severity == Severity::Error);
    let blames_source =
        errors().any(|error| error.place.as_ref().is_some_and(|at| side.file_named(&at.file).is_some()));
    let has_failed_proof =
        transcript.proofs.iter().any(|proof| !matches!(proof.outcome, Outcome::Proved | Outcome::Skipped(_)));
    let is_understood =
        transcript.total_methods.is_some() || !transcript.messages.is_empty() || !transcript.proofs.is_empty();
    let is_explained = match run.exit_code {
        Some(0) => errors().next().is_none() && (is_understood || run.own_lines().next().is_none()),
        Some(1) => blames_source || says("-Werror specified"),
        Some(NOT_PROVED_EXIT) => has_failed_proof,
        Some(_) => false,
        None => true,
    };
    if says("Failed to start process") || says("The executable for prover") {
        Some(("cannot start its solver", "a release has z3 in its folder `Solvers-*`; see that it runs on this system"))
    } else if transcript.has_crashed || transcript.proofs.iter().any(|proof| proof.outcome == Outcome::Broken) {
        Some(("crashed", UPDATE))
    } else if run.exit_code.is_none() && transcript.proofs.is_empty() {
        Some(("gave no answer by the deadline", "raise `deadline` under `[verify]`"))
    } else if run.exit_code == Some(2) {
        Some(("rejected its arguments", "check `arguments` under `[verify]`"))
    } else {
        (!is_explained).then_some(("ended without a verdict", UPDATE))
    }
}
