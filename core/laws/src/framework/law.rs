//! One direction of a law: how it finds its target, its provisos, and its edit.

use jmlaw_model::Program;

use super::{Entry, Failure, Key, ProvisoEntry, Rejection, Step, Unmet};
use crate::edit::Edits;

/// `T` is the target: what the keys name, as ids and sites.
pub(crate) struct Law<T: 'static> {
    pub name: &'static str,
    pub inverse: &'static str,
    /// One sentence.
    pub summary: &'static str,
    pub keys: &'static [Key],
    pub find: fn(&Program, &Step) -> Result<T, Rejection>,
    /// All are checked, whether or not those before them hold.
    pub provisos: &'static [Proviso<T>],
    pub edit: fn(&Program, &T) -> Result<Edits, Failure>,
    /// The steps that, run on the result, give back this program.
    pub undo: fn(&Program, &T) -> Vec<Step>,
}

pub(crate) struct Proviso<T> {
    entry: ProvisoEntry,
    check: Check<T>,
}

enum Check<T> {
    Plain(fn(&Program, &T) -> Result<(), Failure>),
    Proved(fn(&Program, &T) -> Result<&'static str, Failure>),
}

/// `statement` says what must hold, in one sentence.
pub(crate) const fn proviso<T>(
    name: &'static str,
    statement: &'static str,
    check: fn(&Program, &T) -> Result<(), Failure>,
) -> Proviso<T> {
    Proviso { entry: ProvisoEntry { name, statement, is_assumable: false }, check: Check::Plain(check) }
}

/// A proviso that is logic. Its check gives the name of the prover that decided it.
pub(crate) const fn proved<T>(
    name: &'static str,
    statement: &'static str,
    check: fn(&Program, &T) -> Result<&'static str, Failure>,
) -> Proviso<T> {
    Proviso { entry: ProvisoEntry { name, statement, is_assumable: false }, check: Check::Proved(check) }
}

impl<T> Proviso<T> {
    /// Only for a proviso about contracts: never one that keeps the program compiling or its names bound.
    pub const fn assumable(mut self) -> Proviso<T> {
        self.entry.is_assumable = true;
        self
    }
}

/// What a law makes of a step, before the guard has seen it.
#[derive(Default)]
pub(crate) struct Proposal {
    pub held: Vec<&'static str>,
    pub provers: Vec<(&'static str, &'static str)>,
    /// Those that the step assumes too.
    pub unmet: Vec<Unmet>,
    /// Empty where a proviso is unmet and not assumed.
    pub edits: Edits,
    pub undo: Vec<Step>,
}

/// A law, whatever its target.
pub(crate) trait AnyLaw: Sync {
    fn name(&self) -> &'static str;
    fn entry(&self) -> Entry;
    fn propose(&self, program: &Program, step: &Step, with_undo: bool) -> Result<Proposal, Rejection>;
}

impl<T> AnyLaw for Law<T> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn entry(&self) -> Entry {
        let provisos = self.provisos.iter().map(|proviso| proviso.entry).collect();
        Entry { name: self.name, inverse: Some(self.inverse), summary: self.summary, keys: self.keys, provisos }
    }

    fn propose(&self, program: &Program, step: &Step, with_undo: bool) -> Result<Proposal, Rejection> {
        let target = (self.find)(program, step)?;
        let mut proposal = Proposal::default();
        for Proviso { entry, check } in self.provisos {
            let verdict = match check {
                Check::Plain(check) => check(program, &target),
                Check::Proved(check) => {
                    check(program, &target).map(|prover| proposal.provers.push((entry.name, prover)))
                }
            };
            match verdict {
                Ok(()) => proposal.held.push(entry.name),
                Err(failure) => proposal.unmet.push(Unmet::of(*entry, failure)),
            }
        }
        if proposal.unmet.iter().all(|unmet| step.assumes(unmet)) {
            proposal.edits = (self.edit)(program, &target)?;
            proposal.undo = if with_undo { (self.undo)(program, &target) } else { Vec::new() };
        }
        Ok(proposal)
    }
}
