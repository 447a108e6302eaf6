//! `pull-up-invariant` and `push-down-invariant`: Law 1, with the steps that prepare it and tidy up after it.

use jmlaw_prover::Prover;
use jmlaw_syntax::ClauseKind;

use super::tidy::tidy;
use crate::class_specs::predicates::{guarded, is_same_text};
use crate::class_specs::{Conjunct, INVARIANT, conjuncts_beside, is_about_an_object};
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
    is_about_an_object(&program, &target).map_err(|failure| run.reject(step, failure))?;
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

/// Moves the invariant that the step names up, behind those that make it defined.
fn lift(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let Err(halt) = run.attempt(|run| lift_alone(run, step)) else { return Ok(()) };
    if !matches!(halt.unmet(), [only] if only.proviso == "stays-defined") {
        return Err(halt);
    }
    let program = run.program();
    let target = Conjunct::find(&program, step).map_err(|rejection| run.reject(step, rejection))?;
    for needed in supports(&program, &target) {
        lift(run, &target.step_on(&step.name, &program, layout::one_line(needed)))?;
        run.note(format!("this invariant moves too, since `{}` is not defined without it", target.text(&program)));
    }
    lift_alone(run, &target.step(&step.name, &program))
}

/// The earlier conjuncts of its class without which the target is not defined.
fn supports<'p>(program: &'p Program, target: &Conjunct) -> Vec<Cursor<'p>> {
    let part = program.at(target.part);
    let is_own = |it: &Cursor| it.enclosing_class() == Some(target.class);
    let mut earlier = conjuncts_beside(program, target.class, program.at(target.clause));
    earlier.retain(|it| !is_own(it) || it.span().end <= part.span().start);
    let suffice = |conjuncts: &[Cursor]| {
        let mut prover = Prover::for_class(program, target.class);
        let is_defined = prover.claim_all(conjuncts.iter().copied()).implies(&prover.claim(part).is_defined());
        prover.prove(&is_defined).is_yes()
    };
    if !suffice(&earlier) {
        return Vec::new();
    }
    for index in (0..earlier.len()).rev() {
        if is_own(&earlier[index]) && suffice(&[&earlier[..index], &earlier[index + 1..]].concat()) {
            earlier.remove(index);
        }
    }
    earlier.into_iter().filter(is_own).collect()
}

/// Moves the invariant that the step names up, under a guard.
fn lift_alone(run: &mut Run, step: &Step) -> Result<(), Halt> {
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

/// The invariant, whose guard for the subclass the step may leave out, and that subclass.
fn find_down(program: &Program, step: &Step) -> Result<(Conjunct, ClassId), Rejection> {
    let to = select::direct_subclass(program, step, "to", select::class(program, step, "class")?)?;
    let under_guard = |text| {
        let text = format!("this instanceof {} ==> ({text})", program.name(Symbol::Class(to)));
        Conjunct::find(program, &step.clone().with("invariant", text)).ok()
    };
    let target = Conjunct::find(program, step)
        .or_else(|rejection| select::optional_text(step, "invariant").and_then(under_guard).ok_or(rejection))?;
    Ok((target, to))
}

fn push_down(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (run.program(), run.length());
    let (target, to) = find_down(&program, step).map_err(|rejection| run.reject(step, rejection))?;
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
