//! Runs a plan's steps in order, and turns the first stop into a failure at the plan's line.

use jmlaw_laws::Step;
use jmlaw_model::Program;

use crate::Progress;
use crate::derivation::{AppliedLaw, Derivation, Stop};
use crate::failure::{Failure, Problem, Refusal, catching_panics, own_fault};
use crate::plan::PlannedStep;
use crate::preparation::Search;
use crate::project::Project;
use crate::response::Observer;

/// The variable that makes the guard resolve every file after every law, to test that it needs no more than it takes.
const EXHAUSTIVE_GUARD: &str = "JMLAW_EXHAUSTIVE_GUARD";

pub(crate) struct AppliedStep {
    pub planned: PlannedStep,
    /// The step itself, or what a rule expanded to.
    pub laws: Vec<AppliedLaw>,
}

pub(crate) fn start(program: &Program, with_undo: bool) -> Derivation {
    let program = program.with_files(Vec::new());
    let is_exhaustive = std::env::var_os(EXHAUSTIVE_GUARD).is_some();
    let derivation = if is_exhaustive { Derivation::exhaustive(program) } else { Derivation::new(program) };
    if with_undo { derivation } else { derivation.without_undo() }
}

/// `applied` gets the steps that went through, also when a later one does not.
pub(crate) fn apply_all(
    project: &Project,
    mut derivation: Derivation,
    steps: &[PlannedStep],
    observer: Observer<'_>,
    applied: &mut Vec<AppliedStep>,
) -> Result<Derivation, Failure> {
    for (done, planned) in steps.iter().enumerate() {
        observer(Progress { done, total: steps.len(), task: &planned.step.name });
        let before = derivation.clone();
        let result = derivation.apply_before(&planned.step, steps.get(done + 1).map(|next| &next.step));
        // A damaged library makes the step's answer worthless, whatever it is.
        project.check_libraries()?;
        let laws = result.map_err(|stop| failure(project, planned, before.clone(), stop))?;
        // Freeing all that was worked out about the old program need not hold up the next step.
        rayon::spawn(|| drop(before));
        applied.push(AppliedStep { planned: planned.clone(), laws });
    }
    Ok(derivation)
}

fn failure(project: &Project, planned: &PlannedStep, before: Derivation, stop: Stop) -> Failure {
    match stop {
        Stop::Refused { law, objections } => {
            // The refusal stands even if the search for advice breaks.
            let is_advised = objections.iter().any(|objection| !objection.prepare.is_empty());
            let search = || is_advised.then(|| preparation(before, &planned.step)).flatten();
            let preparation = catching_panics(search).ok().flatten().unwrap_or_default();
            Failure::Refused(Box::new(Refusal { planned: planned.clone(), law, objections, preparation }))
        }
        Stop::BadKey { key, message } => Problem::new(message).at(planned.place_of(key)).within(&planned.calls).into(),
        Stop::BadSource { message, excerpt } => project.bad_source(Problem::new(message).at(excerpt)),
        Stop::Internal(what) => own_fault(&what).at(planned.place.clone()).within(&planned.calls).broken(),
    }
}

/// The steps after which the step applies.
fn preparation(before: Derivation, step: &Step) -> Option<Vec<Step>> {
    let mut search = Search::after(before);
    search.take(step).ok()?;
    search.taken.pop();
    Some(search.taken)
}
