//! Applies steps to a program, one after another, with the guard after each law.
#![expect(unused_variables)]

mod outcome;

use jmlaw_laws::Step;
use jmlaw_model::{Place, Program};

pub use outcome::{AppliedLaw, Excerpt, Objection, Stop};

pub struct Derivation {
    program: Program,
}

impl Derivation {
    pub fn new(program: Program) -> Derivation {
        Derivation { program }
    }

    /// Applies a law, or the laws that a rule expands to. The step's keys have been checked against the catalogue.
    pub fn apply(&mut self, step: &Step) -> Result<Vec<AppliedLaw>, Stop> {
        todo!()
    }

    /// The program as the steps so far have left it.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Where a place of the current program stood in the first one; nothing for text that a step wrote.
    pub fn origin(&self, place: Place) -> Option<Place> {
        Some(place)
    }

    /// The last call of [`Derivation::apply`], from 0, that wrote the text at a place or moved it to its file.
    pub fn last_touched_by(&self, place: Place) -> Option<usize> {
        None
    }
}
