//! A program under refactoring: applies a law under the guard, and lets rules compose laws.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use jmlaw_model::{FileId, Place, Program};

use super::history::History;
use super::{AnyLaw, Applied, Failure, Rejection, Step, Unmet};
use crate::edit::Rewrite;

/// What every law's result must pass.
pub type Guard = fn(&Rewrite) -> Vec<Unmet>;

/// How deep preparing steps may need steps of their own, and how often a step is tried again after some.
const PREPARATION_DEPTH: usize = 5;
const PREPARATION_ROUNDS: usize = 64;

/// A copy is cheap, and is how a rule keeps a state to go back to.
#[derive(Clone)]
pub struct Run {
    program: Arc<Program>,
    history: History,
    guard: Guard,
    keeps_undo: bool,
    /// What the rules that are being expanded assume.
    assume: Vec<String>,
}

/// Why a step was not applied.
#[derive(Clone)]
pub struct Halt {
    /// The state that the places of the cause belong to.
    pub run: Run,
    /// The law or rule that stopped.
    pub step: Box<Step>,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Refused(Vec<Unmet>),
    BadKey {
        key: &'static str,
        message: String,
    },
    /// A fault of jmlaw's own.
    Internal(String),
}

impl Halt {
    /// Lays a bad value of a law's key to the key of the rule that it came from.
    pub(crate) fn blaming(mut self, own: &str, source: &'static str) -> Halt {
        if let Cause::BadKey { key, .. } = &mut self.cause
            && *key == own
        {
            *key = source;
        }
        self
    }

    /// Where the refusal speaks of a detour that only the rule takes, makes it speak of the rule's own step.
    pub(crate) fn reworded(mut self, rule: &Step, detour: &str, meant: &str) -> Halt {
        if let Cause::Refused(unmet) = &mut self.cause {
            for failure in unmet.iter_mut().map(|it| &mut it.failure).filter(|it| it.why.contains(detour)) {
                (failure.why, failure.prepare) = (failure.why.replace(detour, meant), Vec::new());
                *self.step = rule.clone();
            }
        }
        self
    }

    /// The refusal by this one proviso, if that is among the unmet ones.
    pub(crate) fn about(self, proviso: &str) -> Option<Halt> {
        let unmet = self.unmet().iter().find(|unmet| unmet.proviso == proviso)?.clone();
        Some(Halt { cause: Cause::Refused(vec![unmet]), ..self })
    }

    /// The unmet provisos, if it is a refusal.
    pub fn unmet(&self) -> &[Unmet] {
        if let Cause::Refused(unmet) = &self.cause { unmet } else { &[] }
    }
}

impl Run {
    pub fn new(program: Program, guard: Guard) -> Run {
        Run { program: Arc::new(program), history: History::default(), guard, keeps_undo: true, assume: Vec::new() }
    }

    /// Leaves [`Applied::undo`] empty, which spares some laws a trial of their edits.
    pub fn without_undo(self) -> Run {
        Run { keeps_undo: false, ..self }
    }

    /// Ids and sites hold for this one program: after the next step, find things again by their names.
    pub fn program(&self) -> Arc<Program> {
        Arc::clone(&self.program)
    }

    pub fn current(&self) -> &Program {
        &self.program
    }

    /// How many laws have been applied.
    pub fn length(&self) -> usize {
        self.history.len()
    }

    /// The laws after the first `length`, in order.
    pub fn applied_since(&self, length: usize) -> Vec<&Applied> {
        let later = self.history.records().take_while(|record| record.index >= length);
        let mut applied: Vec<&Applied> = later.map(|record| &record.applied).collect();
        applied.reverse();
        applied
    }

    /// Where a place of the program after `later` laws stood after `earlier` laws; nothing for text written between.
    pub fn origin(&self, place: Place, earlier: usize, later: usize) -> Option<Place> {
        self.history.origin(place, earlier, later)
    }

    /// The files that the laws after the first `length` edited or added, and that are still there.
    pub(crate) fn files_changed_since(&self, length: usize) -> Vec<FileId> {
        let later = self.history.records().take_while(|record| record.index >= length);
        let files: BTreeSet<FileId> = later.flat_map(|record| record.provenance.files()).collect();
        files.into_iter().filter(|&file| self.program.has_file(file)).collect()
    }

    /// The position of the last law that wrote the text at a place, or moved it to its file.
    pub fn last_touched_by(&self, mut place: Place) -> Option<usize> {
        self.history.records().find_map(|record| match record.provenance.origin(place) {
            Some(earlier) if earlier.file == place.file => {
                place = earlier;
                None
            }
            _ => Some(record.index),
        })
    }

    /// Applies a law, or the laws that a rule expands to: all of them or none.
    pub fn apply(&mut self, step: &Step) -> Result<(), Halt> {
        self.apply_before(step, None)
    }

    /// The same. While the guard is at work, another thread works out what the `next` step will ask.
    pub fn apply_before(&mut self, step: &Step, next: Option<&Step>) -> Result<(), Halt> {
        if let Some(law) = crate::catalogue::law(&step.name) {
            return self.apply_law(law, step, next);
        }
        let unknown = || self.halt(step, Cause::Internal(format!("there is no law `{}`", step.name)));
        let rule = crate::catalogue::rule(&step.name).ok_or_else(unknown)?;
        let mut inner = Run { assume: [self.assume.as_slice(), &step.assume].concat(), ..self.clone() };
        (rule.expand)(&mut inner, step)?;
        (self.program, self.history) = (inner.program, inner.history);
        Ok(())
    }

    fn apply_law(&mut self, law: &dyn AnyLaw, step: &Step, next: Option<&Step>) -> Result<(), Halt> {
        let mut step = Step { assume: [self.assume.as_slice(), &step.assume].concat(), ..step.clone() };
        let proposal =
            law.propose(&self.program, &step, self.keeps_undo).map_err(|rejection| self.reject(&step, rejection))?;
        let mut assumed = self.assumed(&step, proposal.unmet)?;
        let unwritable = |why| self.reject(&step, Failure { spot: None, why, prepare: Vec::new() });
        let rewrite = proposal.edits.apply(&self.program).map_err(unwritable)?;
        let (unmet, ()) =
            rayon::join(|| (self.guard)(&rewrite), || next.into_iter().for_each(|it| rehearse(&rewrite.after, it)));
        assumed.extend(self.assumed(&step, unmet)?);

        step.assume = assumed.iter().map(|unmet| unmet.proviso.to_owned()).collect();
        step.assume.dedup();
        // What the user vouches for in one direction is at stake in the other too.
        let vouched = |undo: Step| Step {
            assume: crate::catalogue::assumable_in(&undo.name, &[step.assume.as_slice(), &undo.assume].concat()),
            ..undo
        };
        let undo = proposal.undo.into_iter().map(vouched).collect();
        let Rewrite { before, after, provenance, files, .. } = rewrite;
        let versions = |file| [before, &after].map(|it| it.has_file(file).then(|| it.source(file).clone()));
        let applied = Applied {
            step,
            held: proposal.held,
            provers: proposal.provers,
            assumed,
            notes: proposal.edits.notes,
            undo,
            changes: files.into_iter().map(versions).collect(),
        };
        self.history.push(applied, provenance);
        self.program = Arc::new(after);
        Ok(())
    }

    /// The unmet provisos, if the step assumes them all.
    fn assumed(&self, step: &Step, unmet: Vec<Unmet>) -> Result<Vec<Unmet>, Halt> {
        let (assumed, open): (Vec<Unmet>, Vec<Unmet>) = unmet.into_iter().partition(|unmet| step.assumes(unmet));
        if open.is_empty() { Ok(assumed) } else { Err(self.halt(step, Cause::Refused(open))) }
    }

    fn halt(&self, step: &Step, cause: Cause) -> Halt {
        Halt { run: self.clone(), step: Box::new(step.clone()), cause }
    }

    /// For a rule whose keys name nothing, or whose target cannot take it.
    pub(crate) fn reject(&self, step: &Step, rejection: impl Into<Rejection>) -> Halt {
        match rejection.into() {
            Rejection::BadKey { key, message } => self.halt(step, Cause::BadKey { key, message }),
            Rejection::Unfit(failure) => self.halt(step, Cause::Refused(vec![Unmet::inapplicable(failure)])),
        }
    }

    /// Something that the report tells the user about a rule's result. It stands with the rule's last law.
    pub(crate) fn note(&mut self, note: String) {
        if let Some(applied) = self.history.last_mut() {
            applied.notes.push(note);
        }
    }

    /// Takes all of the steps, or none.
    pub(crate) fn attempt<T>(&mut self, steps: impl FnOnce(&mut Run) -> Result<T, Halt>) -> Result<T, Halt> {
        let mut trial = self.clone();
        let result = steps(&mut trial)?;
        *self = trial;
        Ok(result)
    }

    /// Applies a step after the steps that its refusals name, except those that would rename a member or a class.
    pub(crate) fn apply_prepared(&mut self, step: &Step) -> Result<(), Halt> {
        self.attempt(|run| run.prepare(step, PREPARATION_DEPTH))
    }

    fn prepare(&mut self, step: &Step, depth: usize) -> Result<(), Halt> {
        let is_open = |step: &&Step| !["rename-class", "rename-field", "rename-method"].contains(&step.name.as_str());
        for _ in 0..if depth == 0 { 0 } else { PREPARATION_ROUNDS } {
            let Err(halt) = self.apply(step) else { return Ok(()) };
            let mut taken: Vec<&Step> = Vec::new();
            let (length, mut obstacle) = (self.length(), None);
            // Later places first, so that a step does not change what `occurrence` picks in the next.
            for preparing in halt.unmet().iter().rev().flat_map(|unmet| &unmet.failure.prepare).filter(is_open) {
                if !taken.contains(&preparing) {
                    taken.push(preparing);
                    obstacle = self.attempt(|run| run.prepare(preparing, depth - 1)).err().or(obstacle);
                }
            }
            if self.length() == length {
                let is_final = halt.unmet().iter().any(|unmet| unmet.failure.prepare.is_empty());
                return Err(obstacle.filter(|inner| !is_final && !inner.unmet().is_empty()).unwrap_or(halt));
            }
        }
        self.apply(step)
    }
}

/// Fills the program's caches. The outcome does not count, since the guard may yet refuse that program.
fn rehearse(program: &Program, step: &Step) {
    if let Some(law) = crate::catalogue::law(&step.name) {
        _ = catch_unwind(AssertUnwindSafe(|| law.propose(program, step, false)));
    }
}
