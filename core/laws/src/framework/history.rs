//! The laws applied so far. A copy is cheap, so that a rule can try a way and go back.

use std::sync::Arc;

use jmlaw_model::{Place, Source};

use super::{Step, Unmet};
use crate::edit::Provenance;

/// One law that was applied.
#[derive(Clone, Debug)]
pub struct Applied {
    pub step: Step,
    pub held: Vec<&'static str>,
    /// Those of them that are logic, each with the prover that decided it.
    pub provers: Vec<(&'static str, &'static str)>,
    /// With places in the program that the law was applied to.
    pub assumed: Vec<Unmet>,
    pub notes: Vec<String>,
    /// The steps that take it back.
    pub undo: Vec<Step>,
    /// Each file that it touched, before and after; a new or deleted file lacks one.
    pub changes: Vec<[Option<Source>; 2]>,
}

#[derive(Clone, Default)]
pub(super) struct History(Option<Arc<Record>>);

#[derive(Clone)]
pub(super) struct Record {
    pub applied: Applied,
    pub provenance: Provenance,
    /// How many laws came before it.
    pub index: usize,
    earlier: History,
}

impl History {
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |record| record.index + 1)
    }

    pub fn push(&mut self, applied: Applied, provenance: Provenance) {
        let index = self.len();
        self.0 = Some(Arc::new(Record { applied, provenance, index, earlier: std::mem::take(self) }));
    }

    pub fn last_mut(&mut self) -> Option<&mut Applied> {
        self.0.as_mut().map(|record| &mut Arc::make_mut(record).applied)
    }

    /// The latest first.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        std::iter::successors(self.0.as_deref(), |record| record.earlier.0.as_deref())
    }

    /// Where a place of the program after `later` laws stood after `earlier` laws.
    pub fn origin(&self, place: Place, earlier: usize, later: usize) -> Option<Place> {
        let between = self.records().skip_while(|record| record.index >= later);
        between
            .take_while(|record| record.index >= earlier)
            .try_fold(place, |place, record| record.provenance.origin(place))
    }
}
