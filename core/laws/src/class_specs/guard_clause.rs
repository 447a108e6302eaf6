//! `class C { invariant P; }`  =  `class C { invariant this instanceof C ==> P; }`, and so for `constraint` and
//! `initially`.

use super::conjunct::{CONSTRAINT, Conjunct, INITIALLY, INVARIANT};
use super::predicates::{Formula, guarded, has_a_name};
use crate::prelude::*;

pub(super) const GUARD_INVARIANT: Law<Conjunct> = Law {
    name: "guard-invariant",
    inverse: "unguard-invariant",
    summary: "Puts an invariant of `C` under the guard `this instanceof C ==>`.",
    keys: &[CLASS, INVARIANT],
    find: Conjunct::find,
    provisos: &[proviso(
        "this-can-be-tested",
        "The clause is not static, and its class has a name.",
        this_can_be_tested,
    )],
    edit: guard,
    undo: undo_guard,
};

pub(super) const UNGUARD_INVARIANT: Law<Conjunct> = Law {
    name: "unguard-invariant",
    inverse: "guard-invariant",
    summary: "Takes the guard `this instanceof C ==>` from an invariant of `C`.",
    keys: &[CLASS, INVARIANT],
    find: Conjunct::find,
    provisos: &[proviso(
        "guard-names-the-class",
        "The guard tests for the class that states the clause.",
        names_the_class,
    )],
    edit: unguard,
    undo: undo_unguard,
};

pub(super) const GUARD_CONSTRAINT: Law<Conjunct> = Law {
    name: "guard-constraint",
    inverse: "unguard-constraint",
    summary: "Puts a history constraint of `C` under the guard `this instanceof C ==>`.",
    keys: &[CLASS, CONSTRAINT],
    ..GUARD_INVARIANT
};

pub(super) const UNGUARD_CONSTRAINT: Law<Conjunct> = Law {
    name: "unguard-constraint",
    inverse: "guard-constraint",
    summary: "Takes the guard `this instanceof C ==>` from a history constraint of `C`.",
    keys: &[CLASS, CONSTRAINT],
    ..UNGUARD_INVARIANT
};

pub(super) const GUARD_INITIALLY: Law<Conjunct> = Law {
    name: "guard-initially",
    inverse: "unguard-initially",
    summary: "Puts an `initially` clause of `C` under the guard `this instanceof C ==>`.",
    keys: &[CLASS, INITIALLY],
    ..GUARD_INVARIANT
};

pub(super) const UNGUARD_INITIALLY: Law<Conjunct> = Law {
    name: "unguard-initially",
    inverse: "guard-initially",
    summary: "Takes the guard `this instanceof C ==>` from an `initially` clause of `C`.",
    keys: &[CLASS, INITIALLY],
    ..UNGUARD_INVARIANT
};

pub(crate) fn is_about_an_object(program: &Program, target: &Conjunct) -> Result<(), Failure> {
    let clause = program.at(target.clause);
    if clause.is_static_clause() {
        Err(Failure::at(clause.place(), "the clause is static, so it has no `this`"))
    } else {
        Ok(())
    }
}

fn this_can_be_tested(program: &Program, target: &Conjunct) -> Result<(), Failure> {
    is_about_an_object(program, target).and_then(|()| has_a_name(program, target.class))
}

fn names_the_class(program: &Program, target: &Conjunct) -> Result<(), Failure> {
    let part = program.at(target.part);
    if guarded(part).is_some_and(|guard| guard.class == target.class) {
        return Ok(());
    }
    let name = program.name(Symbol::Class(target.class));
    Err(Failure::at(part.place(), format!("the predicate does not have the form `this instanceof {name} ==> ...`")))
}

fn guard(program: &Program, target: &Conjunct) -> Result<Edits, Failure> {
    Ok(target.changed(program, Some(Formula::type_test(target.class).implies(Formula::copy(program.at(target.part))))))
}

fn unguard(program: &Program, target: &Conjunct) -> Result<Edits, Failure> {
    Ok(target.changed(program, guarded(program.at(target.part)).map(|guard| Formula::copy(guard.body))))
}

fn undo_guard(program: &Program, target: &Conjunct) -> Vec<Step> {
    let text = guard(program, target).ok().and_then(|edits| target.replacement_text(program, &edits));
    Vec::from_iter(text.map(|text| target.step_on(&format!("unguard-{}", target.key), program, text)))
}

fn undo_unguard(program: &Program, target: &Conjunct) -> Vec<Step> {
    let body = guarded(program.at(target.part)).map(|guard| layout::one_line(guard.body));
    Vec::from_iter(body.map(|text| target.step_on(&format!("guard-{}", target.key), program, text)))
}
