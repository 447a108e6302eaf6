//! Applies steps to a program, one after another, with the guard after each law.

mod guard;
mod outcome;

use jmlaw_laws::{Cause, Halt, Run, Spot, Step, Unmet};
use jmlaw_model::{FileId, Place, Program, Source};
use rustc_hash::FxHashMap;

pub use outcome::{AppliedLaw, Excerpt, FileText, Objection, Stop};

use crate::grammar::fit_articles;

/// A copy is cheap.
#[derive(Clone)]
pub struct Derivation {
    run: Run,
    /// The user's own text, for messages.
    first: std::sync::Arc<FxHashMap<FileId, Source>>,
    /// How many laws had been applied after each call of [`Derivation::apply`].
    ends: Vec<usize>,
}

impl Derivation {
    pub fn new(program: Program) -> Derivation {
        Derivation::under(program, guard::check)
    }

    /// With a guard that resolves every file after every law. It must give the same answers, slowly.
    pub fn exhaustive(program: Program) -> Derivation {
        Derivation::under(program, guard::check_everything)
    }

    /// Quicker, for a caller that does not read [`AppliedLaw::undo`].
    pub(crate) fn without_undo(self) -> Derivation {
        Derivation { run: self.run.without_undo(), ..self }
    }

    fn under(program: Program, guard: jmlaw_laws::Guard) -> Derivation {
        let first =
            program.files().into_iter().map(|file| (file, program.source(file).clone())).collect::<FxHashMap<_, _>>();
        Derivation { run: Run::new(program, guard), first: first.into(), ends: Vec::new() }
    }

    /// Applies a law, or the laws that a rule expands to. The step's keys have been checked against the catalogue.
    pub fn apply(&mut self, step: &Step) -> Result<Vec<AppliedLaw>, Stop> {
        self.apply_before(step, None)
    }

    /// The same, but quicker if `next` follows.
    pub(crate) fn apply_before(&mut self, step: &Step, next: Option<&Step>) -> Result<Vec<AppliedLaw>, Stop> {
        let (earlier, length) = (self.run.clone(), self.run.length());
        let result = self.run.apply_before(step, next);
        let last = result.as_ref().map_or_else(|halt| &halt.run, |()| &self.run);
        if let Some(stop) = self.bad_source(&earlier).or_else(|| self.bad_source(last)) {
            self.run = earlier;
            return Err(stop);
        }
        result.map_err(|halt| self.stop(halt))?;
        self.ends.push(self.run.length());
        let text = |source: &Option<Source>| source.as_ref().map(|source| FileText::of(self.program(), source));
        let laws = self.run.applied_since(length).into_iter().zip(length..).map(|(applied, index)| AppliedLaw {
            step: applied.step.clone(),
            held: applied.held.clone(),
            provers: applied.provers.clone(),
            assumed: applied.assumed.iter().map(|unmet| self.objection(&self.run, index, unmet)).collect(),
            notes: applied.notes.clone(),
            undo: applied.undo.clone(),
            changes: applied.changes.iter().map(|pair| pair.each_ref().map(text)).collect(),
        });
        Ok(laws.collect())
    }

    /// The program as the steps so far have left it.
    pub fn program(&self) -> &Program {
        self.run.current()
    }

    /// The steps that would take back each cast and qualifier that a law wrote.
    pub(crate) fn leftovers(&self) -> Vec<Step> {
        jmlaw_laws::leftovers(&self.run, 0)
    }

    /// Where a place of the current program stood in the first one; nothing for text that a step wrote.
    pub(crate) fn origin(&self, place: Place) -> Option<Place> {
        self.run.origin(place, 0, self.run.length())
    }

    /// The last call of [`Derivation::apply`], from 0, that wrote the text at a place or moved it to its file.
    pub(crate) fn last_touched_by(&self, place: Place) -> Option<usize> {
        let law = self.run.last_touched_by(place)?;
        Some(self.ends.partition_point(|&end| end <= law))
    }

    /// A file that a step looked at and that does not parse may hide a use, so the step's verdict is void.
    fn bad_source(&self, run: &Run) -> Option<Stop> {
        let program = run.current();
        let broken =
            program.syntax_errors().into_iter().map(|(file, error)| (Place { file, span: error.span }, error.message));
        let defective =
            program.defects().into_iter().map(|defect| (program.at(defect.site).name_place(), defect.message));
        let (place, message) = broken.chain(defective).next()?;
        Some(Stop::BadSource { message, excerpt: self.excerpt(run, run.length(), Spot::Source(place))? })
    }

    fn stop(&self, halt: Halt) -> Stop {
        match halt.cause {
            Cause::Refused(unmet) => {
                let objections = unmet.iter().map(|unmet| self.objection(&halt.run, halt.run.length(), unmet));
                Stop::Refused { law: *halt.step, objections: objections.collect() }
            }
            Cause::BadKey { key, message } => Stop::BadKey { key, message },
            Cause::Internal(what) => Stop::Internal(what),
        }
    }

    /// `length` laws had been applied when the proviso was checked.
    fn objection(&self, run: &Run, length: usize, unmet: &Unmet) -> Objection {
        Objection {
            proviso: unmet.proviso,
            why: fit_articles(&unmet.failure.why),
            excerpt: unmet.failure.spot.and_then(|spot| self.excerpt(run, length, spot)),
            prepare: unmet.failure.prepare.clone(),
            is_assumable: unmet.is_assumable,
        }
    }

    fn excerpt(&self, run: &Run, length: usize, spot: Spot) -> Option<Excerpt> {
        let (source, span, is_rewritten) = match spot {
            Spot::Foreign { file, span } => {
                let file = run.current().world().foreign_files.get(file)?;
                return Some(Excerpt { path: file.path.clone(), text: file.text.clone(), span, is_rewritten: false });
            }
            Spot::Source(place) => match run.origin(place, 0, length) {
                Some(first) => (self.first.get(&first.file)?, first.span, false),
                None if length == run.length() => (run.current().source(place.file), place.span, true),
                None => return None,
            },
        };
        Some(Excerpt { is_rewritten, ..FileText::of(run.current(), source).excerpt(span) })
    }
}

/// The files whose text differs between two versions of a program, and those that only one has.
pub(crate) fn changed_files(one: &Program, other: &Program) -> Vec<FileId> {
    let text = |program: &Program, file| program.has_file(file).then(|| program.source(file).text.clone());
    let files = (0..one.next_file_id().0.max(other.next_file_id().0)).map(FileId);
    files.filter(|&file| text(one, file) != text(other, file)).collect()
}
