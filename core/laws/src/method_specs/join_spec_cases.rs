//! `requires p; ensures q; also requires r; ensures s;`
//! =  `requires p || r; ensures \old(p) ==> q; ensures \old(r) ==> s;`

use jmlaw_prover::{Claim, Prover};
use jmlaw_syntax::ClauseKind;

use super::case::{CASE, Case, have_same_heading, headed_like, is_group, parts, remarked, with_remark};
use crate::class_specs::predicates::{Formula, clause_with, conjuncts_of, is_same_text};
use crate::equality::Equality;
use crate::prelude::*;

pub(super) const LAW: Law<Join> = Law {
    name: "join-spec-cases",
    inverse: "split-spec-case",
    summary: "Replaces two specification cases by their join.",
    keys: &[CLASS, METHOD, CASE, Key::required("with", Shape::Position)],
    find,
    provisos: &[
        proviso(
            "cases-are-flat",
            "Neither case has a `{| ... |}` group, a `requires ... else`, or an `old` or `forall` declaration.",
            are_flat,
        ),
        proviso(
            "other-clauses-agree",
            "The cases differ only in their `requires`, `ensures` and `signals` clauses.",
            others_agree,
        ),
        proved("old-is-defined", "Each `\\old` can be evaluated under either precondition.", old_is_defined)
            .assumable(),
    ],
    edit,
    undo,
};

/// In source order.
pub(super) struct Join([Case; 2]);

const JOINED: [ClauseKind; 3] = [ClauseKind::Requires, ClauseKind::Ensures, ClauseKind::Signals];

fn find(program: &Program, step: &Step) -> Result<Join, Rejection> {
    let mut cases = [Case::find(program, step)?, Case::find_by(program, step, "with")?];
    cases.sort_by_key(|case| case.position);
    if cases[0].position == cases[1].position {
        return Err(Rejection::bad_key("with", "both keys name the same case"));
    }
    Ok(Join(cases))
}

fn clauses_of(case: Cursor<'_>, kind: ClauseKind) -> Vec<Cursor<'_>> {
    parts(case).into_iter().filter(|part| part.clause_kind() == Some(kind)).collect()
}

fn other_clauses(case: Cursor<'_>) -> Vec<Cursor<'_>> {
    let is_other = |kind| kind != ClauseKind::Binding && !JOINED.contains(&kind);
    parts(case).into_iter().filter(|part| part.clause_kind().is_some_and(is_other)).collect()
}

fn are_same(one: &[Cursor], other: &[Cursor]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| is_same_text(*a, *b))
}

/// The order and the spelling of a frame's locations are free.
fn say_the_same(one: Cursor, other: Cursor) -> bool {
    let is_frame = |it: Cursor| it.clause_kind() == Some(ClauseKind::Assignable) && !it.is_remark();
    let covers = |these: Cursor, those: Cursor| {
        let Some(class) = these.enclosing_class() else { return false };
        let is_same = |a, b| Equality::between(these.program, class, class).code(a, b).is_ok();
        those.children().all(|item| these.children().any(|it| is_same(it, item)))
    };
    is_same_text(one, other) || (is_frame(one) && is_frame(other) && covers(one, other) && covers(other, one))
}

fn are_flat(program: &Program, Join(cases): &Join) -> Result<(), Failure> {
    cases.iter().flat_map(|case| parts(program.at(case.site))).try_for_each(|part| match part.clause_kind() {
        Some(ClauseKind::Binding) => {
            Err(Failure::at(part.place(), "this declaration would be evaluated under the other case's precondition"))
        }
        _ if part.has_else() => {
            Err(Failure::at(part.place(), "this `else` is a case of its own, which the joined precondition would lose"))
        }
        _ if is_group(&part) => {
            let flatten = Step::on_method("flatten-spec-cases", program, cases[0].method);
            Err(Failure::at(part.place(), "the case holds a group of cases").prepare_with(flatten))
        }
        _ => Ok(()),
    })
}

fn others_agree(program: &Program, Join(cases): &Join) -> Result<(), Failure> {
    let [first, second] = cases.map(|case| program.at(case.site));
    if !have_same_heading(first, second) {
        return Err(Failure::at(
            second.place(),
            "the cases differ in their kind of `behavior`, or in their visibility",
        ));
    }
    let (own, others) = (other_clauses(first), other_clauses(second));
    let unmatched = |these: &[Cursor], those: &[Cursor]| {
        these.iter().find(|&&it| !those.iter().any(|&other| say_the_same(it, other))).map(|it| it.place())
    };
    let why = "only one of the cases has this clause, and one case cannot say under which precondition it counts";
    unmatched(&own, &others).or(unmatched(&others, &own)).map_or(Ok(()), |place| Err(Failure::at(place, why)))
}

fn old_is_defined(program: &Program, Join(cases): &Join) -> Result<&'static str, Failure> {
    let method = cases[0].method;
    let flat: Vec<_> = cases.iter().flat_map(|case| program.at(case.site).flat_cases(method)).collect();
    let mut prover = Prover::for_method(program, method);
    prover.assume_invariants();
    let mut olds = Vec::new();
    for case in &flat {
        let predicates = [case.predicates(ClauseKind::Ensures), case.predicates(ClauseKind::Signals)].concat();
        let is_defined = prover.claim_all(predicates).is_defined_on_entry();
        let was_defined = prover.case_precondition(case).implies(&is_defined);
        prover.assume(&was_defined);
        olds.push(is_defined);
    }
    let goal = prover.precondition(&flat).implies(&Claim::all(olds));
    shown(
        prover.prove(&goal),
        program.at(cases[1].site).place(),
        "each `\\old` of one case can be evaluated under the other's precondition",
    )
}

fn edit(program: &Program, Join(cases): &Join) -> Result<Edits, Failure> {
    let nodes = cases.map(|case| program.at(case.site));
    let requires = nodes.map(|case| conjuncts_of(clauses_of(case, ClauseKind::Requires)));
    let precondition = |side: usize| Formula::all(requires[side].iter().copied().map(Formula::copy));
    let is_shared = are_same(&requires[0], &requires[1]);
    let mut lines = match is_shared {
        true => clauses_of(nodes[0], ClauseKind::Requires).into_iter().map(remarked).collect(),
        false if requires.iter().any(Vec::is_empty) => Vec::new(),
        false => {
            let sources = nodes.into_iter().flat_map(|case| clauses_of(case, ClauseKind::Requires));
            vec![with_remark(code!["requires ", precondition(0).or(precondition(1)).code(), ";"], sources)]
        }
    };
    lines.extend(other_clauses(nodes[0]).into_iter().map(remarked));
    for kind in [ClauseKind::Ensures, ClauseKind::Signals] {
        let [own, others] = nodes.map(|case| clauses_of(case, kind));
        let line = |clause: Cursor, side: usize, is_in_both: bool| match clause.predicate() {
            Some(predicate) if !is_shared && !is_in_both && !requires[side].is_empty() => {
                with_remark(clause_with(clause, precondition(side).old().implies(Formula::copy(predicate))), [clause])
            }
            _ => remarked(clause),
        };
        // Only a common beginning is stated once: a later predicate may rely on those before it.
        let common = own.iter().zip(&others).take_while(|&(&a, &b)| are_same(&[a], &[b])).count();
        lines.extend(own.iter().enumerate().map(|(index, &clause)| line(clause, 0, index < common)));
        lines.extend(others[common..].iter().map(|&clause| line(clause, 1, false)));
    }
    let mut edits = Edits::default();
    edits.replace_case(nodes[0], headed_like(nodes[0], lines));
    edits.remove_case(program, &cases[1]);
    Ok(edits)
}

fn undo(program: &Program, Join([first, second]): &Join) -> Vec<Step> {
    [vec![second.reintroduction(program)], first.restoration(program, 1)].concat()
}
