//! `requires A && B;`  =  `requires A; requires B;`, and so for `ensures`.

use jmlaw_syntax::{ClauseKind, Fragment};

use super::clause::{CLAUSE, Clause, step_on_clause};
use crate::class_specs::predicates::{Formula, are_alike, replacing};
use crate::prelude::*;

pub(super) const SPLIT: Law<Clause> = Law {
    name: "split-clause",
    inverse: "join-clauses",
    summary: "Gives each conjunct of a `requires` or `ensures` clause a clause of its own.",
    keys: &[CLASS, METHOD, CLAUSE, OCCURRENCE],
    find: Clause::find,
    provisos: &[proviso("is-a-conjunction", "The clause's predicate is a conjunction.", is_a_conjunction)],
    edit: split,
    undo: undo_split,
};

pub(super) const JOIN: Law<Join> = Law {
    name: "join-clauses",
    inverse: "split-clause",
    summary: "Adds one `requires` or `ensures` clause of a case to another, as its last conjunct.",
    keys: &[CLASS, METHOD, CLAUSE, OCCURRENCE, Key::text("with")],
    find: find_join,
    provisos: &[
        proviso(
            "clauses-are-alike",
            "Both are `requires` or both `ensures` clauses, of one case and under the same keys.",
            clauses_are_alike,
        ),
        proved("stays-defined", crate::class_specs::STAYS_DEFINED, stays_defined).assumable(),
    ],
    edit: join,
    undo: undo_join,
};

fn is_a_conjunction(program: &Program, clause: &Clause) -> Result<(), Failure> {
    let predicate = program.at(clause.predicate);
    match predicate.conjuncts().len() > 1 && clause.kind != ClauseKind::Signals {
        true => Ok(()),
        false => {
            Err(Failure::at(predicate.place(), "this is no `requires` or `ensures` predicate with `&&` at its top"))
        }
    }
}

fn split(program: &Program, clause: &Clause) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    edits.spread_clause(
        program.at(clause.site),
        program.at(clause.predicate).conjuncts().into_iter().map(Formula::copy).collect(),
    );
    Ok(edits)
}

/// Joins from the last clause backwards, so that each step's `clause` is as the split wrote it.
fn undo_split(program: &Program, clause: &Clause) -> Vec<Step> {
    let Some(rewrite) = split(program, clause).ok().and_then(|edits| edits.apply(program).ok()) else {
        return Vec::new();
    };
    let texts: Vec<_> = program
        .at(clause.predicate)
        .conjuncts()
        .into_iter()
        .map(|it| layout::one_line(it.with_parentheses()))
        .collect();
    let join = |position: usize| {
        let (step, node) =
            step_on_clause("join-clauses", &rewrite.after, clause.method, clause.index(program) + position)?;
        Some(step.with("with", format!("{} {};", node.clause()?.keyword.name, texts[position + 1..].join(" && "))))
    };
    (0..texts.len() - 1).rev().filter_map(join).collect()
}

pub(super) struct Join {
    kept: Clause,
    added: Clause,
}

/// Of several clauses with the text of `with`, the next in the same case is meant.
fn find_join(program: &Program, step: &Step) -> Result<Join, Rejection> {
    let kept = Clause::find(program, step)?;
    let all = step.clone().with("occurrence", "all");
    let mut found = select::code_in(program, &all, "with", Symbol::Method(kept.method), &[Fragment::Clause])?;
    found.retain(|&site| site != kept.site);
    let node = program.at(kept.site);
    let distance = |other: &Cursor| {
        (other.parent().map(|it| it.site) != node.parent().map(|it| it.site), other.span() < node.span())
    };
    let added = found.into_iter().map(|site| program.at(site)).min_by_key(distance);
    Ok(Join {
        kept,
        added: Clause::at(
            added.ok_or_else(|| Rejection::bad_key("with", "both keys name the same clause"))?,
            kept.method,
        )?,
    })
}

fn can_join(program: &Program, join: &Join) -> bool {
    let (kept, added) = (program.at(join.kept.site), program.at(join.added.site));
    join.kept.kind != ClauseKind::Signals
        && are_alike(kept, added)
        && kept.parent().map(|it| it.site) == added.parent().map(|it| it.site)
}

fn clauses_are_alike(program: &Program, join: &Join) -> Result<(), Failure> {
    let why = "the two clauses are not both `requires` or both `ensures`, of one case and under the same keys";
    let differ_in_else = [join.kept, join.added].iter().any(|it| program.at(it.site).has_else());
    let why = if differ_in_else {
        "the two clauses are not `requires` clauses of one case with the same `else`"
    } else {
        why
    };
    if can_join(program, join) { Ok(()) } else { Err(Failure::at(program.at(join.added.site).place(), why)) }
}

fn stays_defined(program: &Program, join: &Join) -> Result<&'static str, Failure> {
    let (kept, added) = (program.at(join.kept.predicate), program.at(join.added.predicate));
    let joined = [kept.conjuncts(), added.conjuncts()].concat();
    let verdict = join.kept.can_change(program, |old| match can_join(program, join) {
        true => replacing(&replacing(old, added, &[]), kept, &joined),
        false => old.to_vec(),
    });
    shown(verdict, added.place(), "the predicates can be evaluated in their new order")
}

fn join(program: &Program, join: &Join) -> Result<Edits, Failure> {
    let (predicates, mut edits) =
        ([join.kept.predicate, join.added.predicate].map(|site| program.at(site)), Edits::default());
    edits.replace_predicate(predicates[0], Formula::all(predicates.map(Formula::copy)).code());
    edits.remove(program.at(join.added.site).place());
    Ok(edits)
}

fn undo_join(program: &Program, target: &Join) -> Vec<Step> {
    let Some(rewrite) = join(program, target).ok().and_then(|edits| edits.apply(program).ok()) else {
        return Vec::new();
    };
    let [kept, added] = [target.kept, target.added].map(|clause| clause.index(program));
    let back = step_on_clause("split-clause", &rewrite.after, target.kept.method, kept - usize::from(added < kept));
    Vec::from_iter(back.map(|(step, _)| step))
}
