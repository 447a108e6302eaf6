//! Takes a step after the steps that its refusals advise, and after those that theirs advise.

use jmlaw_laws::Step;
use jmlaw_model::Program;

use crate::derivation::{Derivation, Stop};

/// How many steps may be tried for one that is wanted.
const MOST_TRIALS: usize = 60;

#[derive(Clone)]
pub(crate) struct Search {
    pub derivation: Derivation,
    /// The steps that led to it.
    pub taken: Vec<Step>,
}

impl Search {
    pub fn after(derivation: Derivation) -> Search {
        Search { derivation, taken: Vec::new() }
    }

    /// After an error, some preparing steps may have been taken.
    pub fn take(&mut self, step: &Step) -> Result<(), Stop> {
        self.take_within(step, &mut 0)
    }

    /// Takes the steps, with none before them, if all apply and their result passes the test.
    pub fn take_if(&mut self, steps: &[Step], test: impl Fn(&Program) -> bool) -> bool {
        let mut trial = self.derivation.clone();
        let is_taken = steps.iter().all(|step| trial.apply(step).is_ok()) && test(trial.program());
        if is_taken {
            self.derivation = trial;
            self.taken.extend_from_slice(steps);
        }
        is_taken
    }

    fn take_within(&mut self, step: &Step, trials: &mut usize) -> Result<(), Stop> {
        loop {
            *trials += 1;
            let mut trial = self.derivation.clone();
            let Err(stop) = trial.apply(step) else {
                self.derivation = trial;
                self.taken.push(step.clone());
                return Ok(());
            };
            // The first piece of advice alone, since it may change what else is needed.
            let objections = if let Stop::Refused { objections, .. } = &stop { &objections[..] } else { &[] };
            let advised = objections.iter().find(|objection| !objection.prepare.is_empty() && *trials < MOST_TRIALS);
            if !advised.is_some_and(|it| it.prepare.iter().all(|advice| self.take_within(advice, trials).is_ok())) {
                return Err(stop);
            }
        }
    }
}
