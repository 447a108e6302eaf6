//! Moves all that a class has to its superclass, until only constructors that forward are left.

use jmlaw_syntax::ClauseKind;

use super::pull_up_constructor_body::lift_common_start;
use super::{pull_up_field, pull_up_method};
use crate::class_specs::KINDS;
use crate::classes::forwarding;
use crate::methods::{counterpart, super_uses};
use crate::prelude::*;
use crate::{fields, hierarchy};

/// `class` and `superclass` are as `original` has them.
pub(super) fn empty_class(run: &mut Run, original: &Program, class: ClassId, superclass: ClassId) -> Result<(), Halt> {
    let [name, above] = [class, superclass].map(|it| select::spelling(original, it));
    lift_all(run, &name, member_moves)?;
    lift_all(run, &name, interface_moves)?;
    // A clause that only the class's constructors establish can follow them, once the superclass has no other.
    let clauses = run.attempt(|run| lift_all(run, &name, clause_moves));
    lift_constructors(run, original, class, &above)?;
    clauses.or_else(|_| {
        drop_unused_default_constructor(run, original, superclass);
        lift_all(run, &name, clause_moves)
    })
}

/// The superclass's default constructor was written out so that others could join it.
pub(super) fn drop_unused_default_constructor(run: &mut Run, original: &Program, superclass: ClassId) {
    let is_implicit = |it: &MethodId| original.method(*it).flags.contains(Flags::IMPLICIT);
    for constructor in hierarchy::constructors(original, superclass).into_iter().filter(is_implicit) {
        let step = Step::on_method("eliminate-constructor", original, constructor);
        let is_empty = |it: MethodId| {
            let node = run.current().method(it).site.map(|site| run.current().at(site));
            node.and_then(hierarchy::body).is_some_and(|body| body.children().next().is_none())
        };
        if select::method(run.current(), &step, "method").is_ok_and(is_empty) {
            run.apply(&step).ok();
        }
    }
}

/// Final fields stay final if the superclass's constructors can take their values, and the rest still fits beside those.
fn lift_constructors(run: &mut Run, original: &Program, class: ClassId, above: &str) -> Result<(), Halt> {
    let name = select::spelling(original, class);
    let lift_bodies = |run: &mut Run| {
        lift_all(run, &name, constructor_moves).or_else(|_| {
            // What stays of a constructor whose parameters are taken must go into the one that it calls.
            lift_common_start(run, above, &|_| true).ok();
            lift_all(run, &name, constructor_moves)
        })
    };
    let mut trial = run.clone();
    for field in original.fields(class).into_iter().map(|it| original.field(it)) {
        if field.flags.contains(Flags::FINAL) {
            trial.attempt(|run| pull_up_field::keep_final(run, above, &field.name)).ok();
        }
    }
    if trial.length() > run.length() && lift_bodies(&mut trial).is_ok() {
        *run = trial;
        return Ok(());
    }
    lift_bodies(run)
}

/// The refusals that no other member's move can mend.
const FINAL_PROVISOS: [&str; 6] = [
    "name-is-free",
    "type-has-a-name-above",
    "type-variables-are-known",
    "serial-form-is-kept",
    "not-used-by-reflection",
    "objects-keep-their-methods",
];

/// One member may be able to go only once another has.
fn lift_all(run: &mut Run, class: &str, remaining: fn(&Program, ClassId) -> Vec<Step>) -> Result<(), Halt> {
    loop {
        let moves =
            select::class_named(run.current(), "class", class).map_or(Vec::new(), |it| remaining(run.current(), it));
        let length = run.length();
        let mut obstacle = None;
        for step in &moves {
            let Err(halt) = run.attempt(|run| lift_member(run, step)) else { continue };
            if halt.unmet().iter().any(|unmet| FINAL_PROVISOS.contains(&unmet.proviso)) {
                return Err(halt);
            }
            obstacle.get_or_insert(halt);
        }
        if run.length() == length {
            return obstacle.map_or(Ok(()), Err);
        }
    }
}

/// Takes the step, after making room for it if need be.
fn lift_member(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let take = |run: &mut Run| match step.name.as_str() {
        "pull-up-method" => run.attempt(|run| pull_up_method::lift(run, step)),
        _ => run.apply_prepared(step),
    };
    let Err(halt) = take(run) else { return Ok(()) };
    let room = making_room(run.current(), step, &halt);
    if room.is_empty() {
        return Err(halt);
    }
    room.iter().try_for_each(|step| run.apply_prepared(step)).and_then(|()| take(run)).map_err(|_| halt)
}

/// An initialiser can wait in the constructors. A body that only the override's `super` calls run can give way to it.
/// A superclass without objects of its own can be abstract for a while, and then no type test sees it.
fn making_room(program: &Program, step: &Step, halt: &Halt) -> Vec<Step> {
    let is_about = |proviso| halt.unmet().iter().any(|unmet| unmet.proviso == proviso);
    if let Some(field) = select::field(program, step, "field").ok().filter(|_| is_about("initialiser-can-move")) {
        // The later ones first, so that all keep their order.
        let later = program.fields(field.class).into_iter().skip_while(|&it| it != field);
        let mut waiting: Vec<FieldId> = later.filter(|&it| it == field || !fields::is_static(program, it)).collect();
        waiting.retain(|&it| fields::initial_value(program, it).is_some() && !program.is_constant_field(it));
        return waiting
            .into_iter()
            .rev()
            .map(|it| Step::on_field("move-initialiser-to-constructors", program, it))
            .collect();
    }
    if is_about("no-type-test-sees-it") {
        let superclass = select::class(program, step, "class").ok().and_then(|class| program.superclass(class));
        return superclass.map(|it| Step::on_class("make-class-abstract", program, it)).into_iter().collect();
    }
    let method = select::method(program, step, "method").ok().filter(|_| is_about("does-the-same"));
    let above = method.and_then(|it| counterpart(program, it, program.superclass(it.class)?));
    let (Some(method), Some(above)) = (method, above) else { return Vec::new() };
    let calls = super_uses(program, above).unwrap_or_default().into_iter().filter(|&(_, class)| class == method.class);
    let inlinings = calls.rev().filter_map(|(call, _)| Step::on_code("inline-super-call", call));
    inlinings.chain([Step::on_method("make-method-abstract", program, above)]).collect()
}

fn member_moves(program: &Program, class: ClassId) -> Vec<Step> {
    // A static block goes together with the static fields.
    let has_block = program.initialisers(class, true).iter().any(|it| matches!(it.node(), Node::Initializer { .. }));
    let state = has_block.then(|| Step::on_class("move-static-state-to-superclass", program, class));
    let fields = program.fields(class).into_iter().filter(|&it| !has_block || !fields::is_static(program, it));
    let fields = state.into_iter().chain(fields.map(|it| Step::on_field("move-field-to-superclass", program, it)));
    let types = program.class(class).member_classes.iter();
    let types = types.map(|&(_, it)| Step::on_class("move-member-class-to-superclass", program, it));
    let methods =
        program.methods(class).into_iter().filter(|&it| !program.method(it).flags.contains(Flags::CONSTRUCTOR));
    let methods = methods.map(|it| Step::on_method("pull-up-method", program, it).with("siblings", Vec::new()));
    fields.chain(types).chain(methods).collect()
}

fn interface_moves(program: &Program, class: ClassId) -> Vec<Step> {
    let lift = Step::on_class("move-interface-to-superclass", program, class);
    let interfaces = program.supertypes(class).interfaces;
    interfaces.iter().map(|ty| lift.clone().with("interface", select::type_text(program, ty))).collect()
}

fn clause_moves(program: &Program, class: ClassId) -> Vec<Step> {
    let on_class = |law: &str| Step::on_class(law, program, class);
    let defined = program.own_clauses(class, ClauseKind::Represents).into_iter().filter_map(Cursor::represented_field);
    let mut steps: Vec<Step> = defined
        .map(|it| on_class("move-represents-to-superclass").with("field", program.field(it).name.as_str()))
        .collect();
    for (word, kind) in KINDS {
        let clauses = program.own_clauses(class, kind);
        if kind == ClauseKind::Invariant {
            let predicates = clauses.into_iter().filter_map(Cursor::predicate);
            steps.extend(predicates.map(|it| on_class("pull-up-invariant").with(word, layout::one_line(it))));
        } else if !clauses.is_empty() {
            // By its position, which the guard that it gets on the way does not change.
            steps.push(on_class(&format!("move-{word}-to-superclass")).with(word, 1));
        }
    }
    steps
}

fn constructor_moves(program: &Program, class: ClassId) -> Vec<Step> {
    let is_stuck = |&it: &MethodId| forwarding::target(program, it).is_none() && program.method(it).site.is_some();
    let stuck = hierarchy::constructors(program, class).into_iter().filter(is_stuck);
    stuck.map(|it| Step::on_method("move-constructor-body-to-superclass", program, it)).collect()
}
