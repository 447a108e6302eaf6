//! Law 1: `class B { }  class C extends B { invariant this instanceof C ==> P; }`
//!      =  `class B { invariant this instanceof C ==> P; }  class C extends B { }`, and so for `constraint` and
//! `initially`.

use jmlaw_prover::{Moments, Prover, Verdict, holds_during_construction};
use jmlaw_syntax::ClauseKind;

use super::conjunct::{CONSTRAINT, Conjunct, INITIALLY, INVARIANT, conjuncts_beside, text_after};
use super::crossing::{Crossing, Moved, names_are_accessible, no_model_field, no_super, this_is_cast};
use super::predicates::{Formula, clause_with, conjuncts_of, guarded, replacing, same_arithmetic};
use crate::prelude::*;
use crate::statements::uses_that_need_cast;

pub(super) const INVARIANT_UP: Law<Move> = Law {
    name: "move-invariant-to-superclass",
    inverse: "move-invariant-to-subclass",
    summary: "Law 1: moves an invariant of the form `this instanceof C ==> P` from `C` to its superclass.",
    keys: &[CLASS, INVARIANT],
    find: find_up,
    provisos: &upwards(proved(
        INVARIANT_HOLDS,
        "It holds when the superclass's constructors return or call its methods, while the subclass's fields have their default values.",
        holds_in_constructor,
    )),
    edit,
    undo,
};

pub(super) const INVARIANT_DOWN: Law<Move> = Law {
    name: "move-invariant-to-subclass",
    inverse: "move-invariant-to-superclass",
    summary: "Law 1: moves an invariant of the form `this instanceof C ==> P` from the superclass of `C` to `C`.",
    keys: &[CLASS, INVARIANT, TO],
    find: find_down,
    provisos: &[IS_GUARDED, no_super(), names_are_accessible(), STAYS_DEFINED],
    edit,
    undo,
};

pub(super) const CONSTRAINT_UP: Law<Move> = Law {
    name: "move-constraint-to-superclass",
    inverse: "move-constraint-to-subclass",
    summary: "Moves a history constraint of the form `this instanceof C ==> P` from `C` to its superclass.",
    keys: &[CLASS, CONSTRAINT],
    provisos: &upwards(proved(
        OLD_IS_DEFINED,
        "Each `\\old` can be evaluated for every object of the superclass.",
        old_is_defined,
    )),
    ..INVARIANT_UP
};

pub(super) const CONSTRAINT_DOWN: Law<Move> = Law {
    name: "move-constraint-to-subclass",
    inverse: "move-constraint-to-superclass",
    summary: "Moves a history constraint of the form `this instanceof C ==> P` from the superclass of `C` to `C`.",
    keys: &[CLASS, CONSTRAINT, TO],
    ..INVARIANT_DOWN
};

pub(super) const INITIALLY_UP: Law<Move> = Law {
    name: "move-initially-to-superclass",
    inverse: "move-initially-to-subclass",
    summary: "Moves an `initially` clause of the form `this instanceof C ==> P` from `C` to its superclass.",
    keys: &[CLASS, INITIALLY],
    provisos: &upwards(proved(
        INITIALLY_HOLDS,
        "It holds when the superclass's constructors return, while the subclass's fields have their default values.",
        holds_in_constructor,
    )),
    ..INVARIANT_UP
};

pub(super) const INITIALLY_DOWN: Law<Move> = Law {
    name: "move-initially-to-subclass",
    inverse: "move-initially-to-superclass",
    summary: "Moves an `initially` clause of the form `this instanceof C ==> P` from the superclass of `C` to `C`.",
    keys: &[CLASS, INITIALLY, TO],
    ..INVARIANT_DOWN
};

const INVARIANT_HOLDS: &str = "invariant-holds-in-constructor";
const OLD_IS_DEFINED: &str = "old-is-defined";
const INITIALLY_HOLDS: &str = "initially-holds-in-constructor";

const IS_GUARDED: Proviso<Move> = proviso(
    "clause-is-guarded",
    "The predicate has the form `this instanceof C ==> P`, for the subclass or one below it.",
    is_guarded,
);

const STAYS_DEFINED: Proviso<Move> = proved("stays-defined", super::STAYS_DEFINED, stays_defined).assumable();

/// What every clause needs to move up, and what its kind does.
const fn upwards(own: Proviso<Move>) -> [Proviso<Move>; 7] {
    [IS_GUARDED, no_super(), no_model_field(), this_is_cast(), names_are_accessible(), own.assumable(), STAYS_DEFINED]
}

type Move = Moved<Conjunct>;

fn find_up(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let conjunct = Conjunct::find(program, step)?;
    let superclass = select::source_superclass(program, conjunct.class)?;
    Ok(Move {
        what: conjunct,
        crossing: Crossing { text: conjunct.part, subclass: conjunct.class, superclass, is_up: true },
    })
}

fn find_down(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let conjunct = Conjunct::find(program, step)?;
    let subclass = select::direct_subclass(program, step, "to", conjunct.class)?;
    Ok(Move {
        what: conjunct,
        crossing: Crossing { text: conjunct.part, subclass, superclass: conjunct.class, is_up: false },
    })
}

/// The class of the objects that the predicate speaks of, if they are all objects of the subclass.
fn guarded_class(program: &Program, target: &Move) -> Option<ClassId> {
    let guard = guarded(program.at(target.what.part))?;
    program.is_subclass(guard.class, target.crossing.subclass).then_some(guard.class)
}

fn is_guarded(program: &Program, target: &Move) -> Result<(), Failure> {
    if guarded_class(program, target).is_some() {
        return Ok(());
    }
    let Move { what: conjunct, crossing } = target;
    let name = program.name(Symbol::Class(crossing.subclass));
    let failure = Failure::at(
        program.at(conjunct.part).place(),
        format!("the predicate does not have the form `this instanceof {name} ==> ...`"),
    );
    let step = |law: &str| conjunct.step(law, program);
    Err(match conjunct.kind {
        _ if crossing.is_up => failure.prepare_with(step(&format!("guard-{}", conjunct.key))),
        ClauseKind::Invariant if guarded(program.at(conjunct.part)).is_none() => {
            failure.prepare_with(step("split-invariant-by-type"))
        }
        _ => failure,
    })
}

fn holds_in_constructor(program: &Program, target: &Move) -> Result<&'static str, Failure> {
    let (part, Crossing { superclass, subclass, .. }) = (program.at(target.what.part), &target.crossing);
    let class = guarded_class(program, target).unwrap_or(*subclass);
    let [above, below] = [*superclass, class].map(|class| program.show(Symbol::Class(class)));
    let holds = |moments| holds_during_construction(program, part, *superclass, class, moments);
    let claim = |moment| {
        format!("the predicate holds when a constructor of `{above}` {moment}, before `{below}` has set its fields")
    };
    let on_return = shown(holds(Moments::Returns), part.place(), &claim("returns"))?;
    match target.what.kind {
        ClauseKind::Invariant => {
            shown(holds(Moments::ReturnsAndCalls), part.place(), &claim("calls a method that is no `helper`"))
        }
        _ => Ok(on_return),
    }
}

fn old_is_defined(program: &Program, target: &Move) -> Result<&'static str, Failure> {
    let (part, superclass) = (program.at(target.what.part), target.crossing.superclass);
    let mut prover = Prover::for_class(program, superclass);
    prover.assume_invariants();
    if let Some(guard) = guarded(part) {
        let is_another = prover.claim(guard.test).negated();
        prover.assume(&is_another);
    }
    let is_defined = prover.claim(part).is_defined_on_entry();
    let name = program.show(Symbol::Class(superclass));
    shown(
        prover.prove(&is_defined),
        part.place(),
        &format!("each `\\old` can be evaluated for every `{name}`, as it is on entry, whatever the guard"),
    )
}

/// Whether an object of the subclass can evaluate its clauses with this one before the subclass's own, or behind them.
fn can_stand(program: &Program, Move { what: conjunct, crossing }: &Move, is_before: bool) -> Verdict {
    let (part, subclass) = (program.at(conjunct.part), crossing.subclass);
    let old = conjuncts_beside(program, subclass, program.at(conjunct.clause));
    let mut new = replacing(&old, part, &[]);
    let position = new.iter().position(|it| is_before && it.enclosing_class() == Some(subclass)).unwrap_or(new.len());
    new.splice(position..position, part.conjuncts());
    let mut prover = Prover::for_class(program, subclass);
    prover.assume_invariants_if(|_| conjunct.kind != ClauseKind::Invariant);
    prover.stay_defined(&old, &new)
}

/// A clause comes behind the others of its kind, unless those of the subclass need it in order to be defined.
fn comes_first(program: &Program, target: &Move) -> bool {
    !target.crossing.is_up && !can_stand(program, target, false).is_yes()
}

fn stays_defined(program: &Program, target: &Move) -> Result<&'static str, Failure> {
    let verdict = can_stand(program, target, target.crossing.is_up || comes_first(program, target));
    shown(verdict, program.at(target.what.part).place(), "the clauses can be evaluated in their new order")
}

fn edit(program: &Program, target @ Move { what: conjunct, crossing }: &Move) -> Result<Edits, Failure> {
    let (clause, destination) = (program.at(conjunct.clause), Symbol::Class(crossing.destination()));
    let copy = match conjunct.is_whole(program) {
        true => Code::copy_whole(clause, Edits::default()),
        false => clause_with(clause, Formula::copy(program.at(conjunct.part))),
    };
    let class = super::specified_class(program, crossing.destination())?;
    same_arithmetic(program.at(conjunct.part), class)?;
    let mut edits = conjunct.changed(program, None);
    let copy = crossing.translated(program, copy);
    match program.own_clauses(crossing.destination(), conjunct.kind).first() {
        Some(&first) if comes_first(program, target) => edits.insert_before(first, copy),
        _ => edits.insert_member(class, Slot::Clause, copy),
    }
    if crossing.is_up && conjunct.kind != ClauseKind::Initially {
        edits.note(format!(
            "the methods of `{}` must now be proved to keep the {}",
            program.show(destination),
            conjunct.key
        ));
    }
    Ok(edits)
}

fn undo(program: &Program, target: &Move) -> Vec<Step> {
    let Move { what: conjunct, crossing } = target;
    let (destination, direction) = (crossing.destination(), if crossing.is_up { "subclass" } else { "superclass" });
    let position =
        if comes_first(program, target) { 1 } else { program.own_clauses(destination, conjunct.kind).len() + 1 };
    let text =
        edit(program, target).ok().and_then(|edits| text_after(program, &edits, destination, conjunct.key, position));
    let text = text.unwrap_or_else(|| conjunct.text(program));
    let back = Step::on_class(&format!("move-{}-to-{direction}", conjunct.key), program, destination)
        .with(conjunct.key, text.clone());
    let back = Step { assume: Vec::from_iter(unproved_on_return(program, target, &back).map(str::to_owned)), ..back };
    let back = match crossing.is_up {
        true => vec![back.with("to", select::spelling(program, conjunct.class))],
        false if will_need_cast(program, target, position) => {
            vec![Step { keys: back.keys.clone(), ..Step::new("cast-this") }, back.with(conjunct.key, position)]
        }
        false => vec![back],
    };
    let rest = replacing(&conjuncts_of([program.at(conjunct.clause)]), program.at(conjunct.part), &[]);
    let neighbour = rest.first().filter(|_| conjunct.kind == ClauseKind::Invariant).map(|&it| layout::one_line(it));
    back.into_iter()
        .chain(neighbour.map(|it| conjunct.step_on("join-invariants", program, it).with("with", text)))
        .collect()
}

/// The proviso that cannot be shown for a clause that goes back up, although the superclass did state it.
fn unproved_on_return(program: &Program, target: &Move, back: &Step) -> Option<&'static str> {
    if target.crossing.is_up {
        return None;
    }
    let after = edit(program, target).ok()?.apply(program).ok()?.after;
    let up = find_up(&after, back).ok()?;
    match target.what.kind {
        ClauseKind::Constraint => old_is_defined(&after, &up).is_err().then_some(OLD_IS_DEFINED),
        ClauseKind::Initially => holds_in_constructor(&after, &up).is_err().then_some(INITIALLY_HOLDS),
        _ => holds_in_constructor(&after, &up).is_err().then_some(INVARIANT_HOLDS),
    }
}

/// In the subclass, a member of a generic superclass has another type.
fn will_need_cast(program: &Program, target: &Move, position: usize) -> bool {
    let Some(rewrite) = edit(program, target).ok().and_then(|edits| edits.apply(program).ok()) else { return false };
    let clauses = rewrite.after.own_clauses(target.crossing.subclass, target.what.kind);
    clauses.get(position - 1).is_some_and(|&clause| !uses_that_need_cast(clause, target.crossing.subclass).is_empty())
}
