//! `pull-up-invariant` and `push-down-invariant`: Law 1, with the steps that prepare it and tidy up after it.

use jmlaw_syntax::ClauseKind;

use super::tidy::tidy;
use crate::class_specs::predicates::{guarded, is_same_text};
use crate::class_specs::{Conjunct, INVARIANT};
use crate::prelude::*;

pub(super) const PULL_UP: Rule = Rule {
    name: "pull-up-invariant",
    summary: "Moves an invariant to the superclass under a type test, casting `this` and widening what it names, and merges the siblings' equal ones.",
    keys: &[CLASS, INVARIANT],
    expand: pull_up,
};

pub(super) const PUSH_DOWN: Rule = Rule {
    name: "push-down-invariant",
    summary: "Moves an invariant, as far as it speaks of one subclass, to that subclass, and drops the type test.",
    keys: &[CLASS, INVARIANT, TO],
    expand: push_down,
};

fn pull_up(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (run.program(), run.length());
    let target = Conjunct::find(&program, step).map_err(|rejection| run.reject(step, rejection))?;
    let superclass = select::source_superclass(&program, target.class).map_err(|failure| run.reject(step, failure))?;
    lift(run, step)?;
    let lifted = run.length();
    for sibling in program.direct_subclasses(superclass).into_iter().filter(|&class| class != target.class) {
        if Conjunct::all(&program, sibling, "invariant")
            .iter()
            .any(|other| are_equal(program.at(target.part), program.at(other.part)))
        {
            // A sibling's invariant that cannot rise stays where it is.
            let _ = run.attempt(|run| {
                lift(run, &Step::on_class(&step.name, &program, sibling).with("invariant", target.text(&program)))
            });
        }
    }
    if run.length() > lifted {
        // The guards stay unless they cover all objects.
        let _ = run.apply(
            &Step::on_class("merge-guarded-invariants", &program, superclass).with("invariant", target.text(&program)),
        );
    }
    tidy(run, start);
    Ok(())
}

/// The same text, naming the same members.
fn are_equal(one: Cursor, other: Cursor) -> bool {
    let members = |root: Cursor| -> Vec<Symbol> {
        let names = root.descendants().filter(|node| node.ident().is_some()).filter_map(Cursor::symbol);
        names.filter(|symbol| !matches!(symbol, Symbol::Local(_))).collect()
    };
    is_same_text(one, other) && members(one) == members(other)
}

/// Moves the invariant that the step names up, under a guard.
fn lift(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let program = run.program();
    let target = Conjunct::find(&program, step).map_err(|rejection| run.reject(step, rejection))?;
    let (part, whole) = (program.at(target.part).span(), program.at(target.clause).predicate());
    let conjuncts = whole.map_or(Vec::new(), Cursor::conjuncts);
    let has_earlier = conjuncts.iter().any(|it| it.span().end <= part.start);
    // In a clause of its own it has a position, which casts do not change.
    if !target.is_whole(&program) {
        run.apply(&target.step("split-invariant", &program))?;
    }
    let position = target.position + usize::from(has_earlier);
    run.apply_prepared(&target.step("move-invariant-to-superclass", &program).with("invariant", position))?;
    if has_earlier && conjuncts.iter().any(|it| it.span().start >= part.end) {
        // Widening a field may have given the two halves different visibilities; then they stay apart.
        let _ = run
            .apply(&target.step("join-invariants", &program).with("invariant", target.position).with("with", position));
    }
    Ok(())
}

fn push_down(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (run.program(), run.length());
    let target = Conjunct::find(&program, step).map_err(|rejection| run.reject(step, rejection))?;
    let to =
        select::direct_subclass(&program, step, "to", target.class).map_err(|rejection| run.reject(step, rejection))?;
    let mut down = target.step("move-invariant-to-subclass", &program);
    if guarded(program.at(target.part)).is_none() {
        run.apply(&Step { name: "split-invariant-by-type".to_owned(), ..down.clone() })?;
        down = down.with(
            "invariant",
            format!("this instanceof {} ==> ({})", program.name(Symbol::Class(to)), target.text(&program)),
        );
    }
    run.apply_prepared(&down.with("to", select::spelling(&program, to)))?;
    // It comes last, unless the subclass's invariants rely on it.
    let after = run.program();
    let [old, new] = [&program, &after].map(|it| it.own_clauses(to, ClauseKind::Invariant));
    let says_the_same =
        |(a, b): (&Cursor, &Cursor)| a.predicate().zip(b.predicate()).is_some_and(|(a, b)| is_same_text(a, b));
    let position = if old.iter().zip(&new).all(says_the_same) { new.len() } else { 1 };
    // A guard for a class further down stays, and so does a cast that is needed.
    for law in ["unguard-invariant", "uncast-this"] {
        let _ = run.apply(&Step::on_class(law, &program, to).with("invariant", position));
    }
    tidy(run, start);
    Ok(())
}
