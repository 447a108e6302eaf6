//! `class C { invariant P; invariant Q; }`  =  `class C { invariant P; }`, where P implies Q.

use jmlaw_prover::Prover;

use super::conjunct::{Conjunct, INVARIANT, conjuncts_beside};
use super::invariant_visibility::natural_visibility;
use super::predicates::{replacing, visibility_prefix};
use super::specified_class;
use super::trial::{self, Trial};
use crate::prelude::*;

const IMPLIED: &str = "The class's other invariants, inherited ones too, imply it, and all stay defined.";

pub(super) const ELIMINATE: Law<Conjunct> = Law {
    name: "eliminate-invariant",
    inverse: "introduce-invariant",
    summary: "Removes an invariant that the others imply.",
    keys: &[CLASS, INVARIANT],
    find: Conjunct::find,
    provisos: &[proved("invariant-is-implied", IMPLIED, old_is_implied).assumable()],
    edit: |program, target| Ok(target.changed(program, None)),
    undo: undo_elimination,
};

pub(super) const INTRODUCE: Law<Introduction> = Law {
    name: "introduce-invariant",
    inverse: "eliminate-invariant",
    summary: "Adds an invariant that the others imply, with the visibility of the members that it names.",
    keys: &[CLASS, Key::text("invariant"), Key::required("static", Shape::Flag).optional()],
    find,
    provisos: &[proved("invariant-is-implied", IMPLIED, new_is_implied).assumable()],
    edit: |_, introduction| Ok(introduction.edits.clone()),
    undo: undo_introduction,
};

fn old_is_implied(program: &Program, target: &Conjunct) -> Result<&'static str, Failure> {
    let (part, before) = (program.at(target.part), conjuncts_beside(program, target.class, program.at(target.clause)));
    let verdict = Prover::for_class(program, target.class).can_replace(&before, &replacing(&before, part, &[]));
    shown(verdict, part.place(), "the other invariants imply this one, and are defined without it")
}

fn undo_elimination(program: &Program, target: &Conjunct) -> Vec<Step> {
    if !target.is_whole(program) {
        return target.restoration(program, &target.changed(program, None));
    }
    reintroduction(program, target.class, program.at(target.clause))
}

/// The steps that give the class an invariant like this clause, which may be one of another program.
pub(crate) fn reintroduction(program: &Program, class: ClassId, clause: Cursor) -> Vec<Step> {
    let Some(predicate) = clause.predicate() else { return Vec::new() };
    let step = |law| Step::on_class(law, program, class).with("invariant", layout::one_line(predicate));
    let introduce = step("introduce-invariant");
    let introduce = if clause.is_static_clause() { introduce.with("static", true) } else { introduce };
    let visibility = clause.contract_visibility().filter(|&it| it != natural_visibility(predicate));
    let change = |to| step("change-invariant-visibility").with("to", select::visibility_word(to));
    [introduce].into_iter().chain(visibility.map(change)).collect()
}

pub(super) struct Introduction {
    class: ClassId,
    predicate: Trial,
    edits: Edits,
}

fn find(program: &Program, step: &Step) -> Result<Introduction, Rejection> {
    let (class, formula) = (select::class(program, step, "class")?, trial::formula(step, "invariant")?);
    let node = specified_class(program, class)?;
    let keyword = if select::flag(step, "static") == Some(true) { "static invariant " } else { "invariant " };
    let with_visibility = |visibility| {
        let word = visibility_prefix(visibility);
        let mut edits = Edits::default();
        edits.insert_member(node, Slot::Clause, Code::jml(code![word, keyword, formula.clone().code(), ";"]));
        edits
    };
    if !program.uses_jml() {
        return Err(Failure::at(node.name_place(), super::NO_JML).into());
    }
    let predicate = Trial::of_predicate(program, &with_visibility(Visibility::Package), "invariant")?;
    Ok(Introduction { class, edits: with_visibility(natural_visibility(predicate.node())), predicate })
}

fn new_is_implied(
    program: &Program,
    Introduction { class, predicate, .. }: &Introduction,
) -> Result<&'static str, Failure> {
    let new = predicate.node();
    let before = conjuncts_beside(program, *class, new.parent().unwrap_or(new));
    let verdict = Prover::for_class(program, *class).can_replace(&before, &[&before[..], &[new]].concat());
    let claim =
        format!("the invariants of `{}` imply `{}`", program.show(Symbol::Class(*class)), layout::one_line(new));
    shown(verdict, specified_class(program, *class)?.name_place(), &claim)
}

fn undo_introduction(program: &Program, Introduction { class, predicate, .. }: &Introduction) -> Vec<Step> {
    vec![Step::on_class("eliminate-invariant", program, *class).with("invariant", layout::one_line(predicate.node()))]
}
