//! The clause of a method's specification that a step names.

use jmlaw_model::contracts::FlatCase;
use jmlaw_prover::{Prover, Verdict};
use jmlaw_syntax::{ClauseKind, Fragment};

use crate::class_specs::predicates::{can_support, conjuncts_of};
use crate::prelude::*;

pub(super) const CLAUSE: Key = Key::text("clause");

#[derive(Clone, Copy)]
pub(super) struct Clause {
    pub method: MethodId,
    pub kind: ClauseKind,
    pub site: Site,
    pub predicate: Site,
}

impl Clause {
    /// A `requires`, `ensures` or `signals` clause.
    pub fn find(program: &Program, step: &Step) -> Result<Clause, Rejection> {
        let method = select::method(program, step, "method")?;
        match select::code_in(program, step, "clause", Symbol::Method(method), &[Fragment::Clause])?[..] {
            [site] => Clause::at(program.at(site), method),
            _ => Err(Rejection::bad_key("occurrence", "this law takes one clause at a time")),
        }
    }

    pub fn at(node: Cursor, method: MethodId) -> Result<Clause, Rejection> {
        let is_stated = all_clauses(node.program, method).any(|it| it.site == node.site);
        match (node.clause_kind(), node.predicate()) {
            (Some(kind @ (ClauseKind::Requires | ClauseKind::Ensures | ClauseKind::Signals)), Some(predicate))
                if is_stated =>
            {
                Ok(Clause { method, kind, site: node.site, predicate: predicate.site })
            }
            _ => Err(Failure::at(
                node.place(),
                "this is no `requires`, `ensures` or `signals` clause of the method's cases",
            )
            .into()),
        }
    }

    /// Its position among all the clauses of the method's cases, from 0.
    pub fn index(&self, program: &Program) -> usize {
        all_clauses(program, self.method).position(|it| it.site == self.site).unwrap_or(0)
    }

    /// Whether, in each case that holds the clause, `change` can be made to the conjuncts of its kind.
    pub fn can_change<'p>(&self, program: &'p Program, change: impl Fn(&[Cursor<'p>]) -> Vec<Cursor<'p>>) -> Verdict {
        let node = program.at(self.site);
        let holds_it = |case: &FlatCase| case.clauses.iter().any(|it| it.site == self.site);
        Verdict::all(program.own_cases(self.method).into_iter().filter(holds_it).map(|mut case| {
            // Each `signals` clause speaks of its own exceptions.
            case.clauses.retain(|&it| {
                can_support(it, node) && (it.site == self.site || it.clause_kind() != Some(ClauseKind::Signals))
            });
            let mut prover = Prover::for_method(program, self.method);
            prover.assume_invariants_if(|invariant| can_support(invariant, node));
            if self.kind != ClauseKind::Requires {
                let applies = prover.case_precondition(&case);
                prover.assume(&applies);
            }
            let old = conjuncts_of(case.clauses_of(self.kind));
            prover.can_replace(&old, &change(&old))
        }))
    }
}

fn all_clauses(program: &Program, method: MethodId) -> impl Iterator<Item = Cursor<'_>> {
    program.written_cases(method).into_iter().flat_map(Cursor::descendants).filter(|node| node.clause().is_some())
}

/// A step on the clause at `index` in the program, and that clause.
pub(super) fn step_on_clause<'p>(
    law: &str,
    program: &'p Program,
    method: MethodId,
    index: usize,
) -> Option<(Step, Cursor<'p>)> {
    let clause = all_clauses(program, method).nth(index)?;
    let on_code = Step::on_code(law, clause)?;
    let step = Step::on_method(law, program, method).with("clause", layout::one_line(clause));
    Some((
        select::position(&on_code, "occurrence").into_iter().fold(step, |step, it| step.with("occurrence", it)),
        clause,
    ))
}
