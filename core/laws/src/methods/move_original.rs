//! `class B { }  class C extends B { T m() { S } }`  =  `class B { T m() { S } }  class C extends B { }`

use super::adaptation;
use super::cases::{self, Guarding, TypeTest};
use super::facts::{self, lacks_counterpart, name};
use super::inheritance::{self, Ascent};
use super::transfer::{self, Transfer};
use super::{declared, erasure};
use crate::equality::Equality;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-original-method-to-superclass",
    inverse: "move-original-method-to-subclass",
    summary: "Moves a method to the superclass, which has no such method; its contract is guarded where it must be. The siblings in `with` give up their equal methods.",
    keys: &[CLASS, METHOD, Key::required("with", Shape::List).optional()],
    find: find_up,
    provisos: &[
        SIGNATURE_IS_FREE,
        proviso(
            "this-is-cast",
            "The method reaches the subclass's members only through a cast of `this`.",
            this_is_cast,
        ),
        proviso(
            "type-variables-are-known",
            "The superclass has a name for each type variable of the method.",
            type_variables_are_known,
        ),
        proviso(
            "super-means-the-same",
            "The method calls no method of the superclass itself through `super`.",
            super_means_the_same,
        ),
        CHECKS_ARE_KEPT,
        STATIC_CONTEXT_IS_KEPT,
        proviso("contracts-are-kept", "No class gains or loses purity, nullity or a default case.", contracts_are_kept)
            .assumable(),
    ],
    edit: edit_up,
    undo: undo_up,
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-original-method-to-subclass",
    inverse: "move-original-method-to-superclass",
    summary: "Moves a method to one or more direct subclasses, each with its type arguments.",
    keys: &[CLASS, METHOD, Key::required("to", Shape::List)],
    find: find_down,
    provisos: &[
        SIGNATURE_IS_FREE,
        proviso(
            "used-only-through-subclass",
            "Nothing reaches the method through a type that no longer has it.",
            used_only_below,
        ),
        CHECKS_ARE_KEPT,
        STATIC_CONTEXT_IS_KEPT,
    ],
    edit: edit_down,
    undo: undo_down,
};

const SIGNATURE_IS_FREE: Proviso<Move> =
    proviso("signature-is-free", "The class that gets the method declares none with its signature.", signature_is_free);
const CHECKS_ARE_KEPT: Proviso<Move> = proviso(erasure::NAME, erasure::STATEMENT, |program, it| {
    it.to.iter().try_for_each(|&class| erasure::is_kept(facts::declaration(program, it.method)?, it.method, class))
});
const STATIC_CONTEXT_IS_KEPT: Proviso<Move> = proviso(
    "static-context-is-kept",
    "A static method locks no class, and its calls initialise no other class in a way that shows.",
    static_context_is_kept,
);

pub(super) struct Move {
    method: MethodId,
    /// The superclass, or some subclasses.
    to: Vec<ClassId>,
    /// The siblings' equal methods, which go up with it. One by one they could not, if they call `super.m`.
    twins: Vec<MethodId>,
}

fn find_up(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let method = facts::written_method(program, step)?;
    let superclass = select::source_superclass(program, method.class)?;
    let twin = |class: ClassId| {
        let mut others = inheritance::rivals(program, method, superclass).into_iter();
        let twin = others.find(|it| it.class == class && program.superclass(class) == Some(superclass));
        let lacks = || format!("`{}` is no sibling that declares the method", select::spelling(program, class));
        let twin = twin.ok_or_else(|| Rejection::bad_key("with", lacks()))?;
        Equality::between(program, method.class, class).methods(method, twin)?;
        transfer::this_is_cast(program, twin)?;
        super::statics::can_leave_class(program, twin, class)?;
        if program.uses_jml() && [method, twin].iter().any(|&it| !program.written_cases(it).is_empty()) {
            let why = "methods with a contract go up one by one, not `with` each other";
            return Err(Failure::about(program, Symbol::Method(twin), why).into());
        }
        Ok(twin)
    };
    let twins = select::classes(program, step, "with")?.into_iter().map(twin).collect::<Result<_, Rejection>>()?;
    Ok(Move { twins, ..checked(program, method, vec![superclass])? })
}

fn find_down(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let method = facts::written_method(program, step)?;
    let to = select::classes(program, step, "to")?;
    if to.is_empty() {
        return Err(Rejection::bad_key("to", "name at least one subclass"));
    }
    for &class in &to {
        select::direct_subclass(
            program,
            &step.clone().with("to", select::spelling(program, class)),
            "to",
            method.class,
        )?;
    }
    checked(program, method, to)
}

fn checked(program: &Program, method: MethodId, to: Vec<ClassId>) -> Result<Move, Rejection> {
    if program.method(method).flags.contains(Flags::NATIVE) {
        let why = format!("`{}` is native, and its code is found by the name of its class", name(program, method));
        return Err(Failure::about(program, Symbol::Method(method), why).into());
    }
    to.iter().try_for_each(|&class| transfer::specification_files_agree(program, method, class))?;
    Ok(Move { method, to, twins: Vec::new() })
}

fn signature_is_free(program: &Program, it: &Move) -> Result<(), Failure> {
    it.to.iter().try_for_each(|&class| lacks_counterpart(program, it.method, class))
}

fn this_is_cast(program: &Program, it: &Move) -> Result<(), Failure> {
    transfer::this_is_cast(program, it.method)
}

fn super_means_the_same(program: &Program, it: &Move) -> Result<(), Failure> {
    let is_lost = |call: &Cursor| {
        facts::super_of(*call) == Some(it.method.class)
            && matches!(call.symbol(), Some(Symbol::Method(callee)) if callee.class == it.to[0])
    };
    facts::code_of(program, it.method).find(is_lost).map_or(Ok(()), |call| {
        let why = format!(
            "`super` reaches a method of `{}` here, and would not there",
            program.show(Symbol::Class(it.to[0]))
        );
        Err(without_super(Failure::at(call.name_place(), why), call))
    })
}

fn without_super(failure: Failure, call: Cursor) -> Failure {
    Step::on_code("replace-super-with-this", call).into_iter().fold(failure, Failure::prepare_with)
}

fn type_variables_are_known(program: &Program, it: &Move) -> Result<(), Failure> {
    adaptation::type_variables_can_rise(facts::declaration(program, it.method)?, it.method.class, it.to[0])
}

fn static_context_is_kept(program: &Program, it: &Move) -> Result<(), Failure> {
    let lower = |class| if program.is_subclass(class, it.method.class) { class } else { it.method.class };
    it.to.iter().try_for_each(|&class| super::statics::can_leave_class(program, it.method, lower(class)))
}

fn contracts_are_kept(program: &Program, it: &Move) -> Result<(), Failure> {
    Ascent::of(program, it.method, it.to[0]).check()
}

/// The uses but for the method's own calls on `this`, each with the class that it goes through.
pub(crate) fn outside_uses(program: &Program, method: MethodId) -> Result<Vec<(Cursor<'_>, Option<ClassId>)>, Failure> {
    let own = select::declarations(program, Symbol::Method(method));
    let is_inside = |usage: Cursor| usage.ancestors().any(|outer| own.iter().any(|it| it.site == outer.site));
    let travels = |usage: Cursor| match usage.receiver() {
        Some(Receiver::Written(site)) => matches!(program.at(site).node(), Node::This { .. }) && is_inside(usage),
        _ => is_inside(usage),
    };
    let mut found = uses(program, Symbol::Method(method))?;
    found.retain(|&usage| usage.language() != Language::Javadoc && !travels(usage));
    Ok(found.into_iter().map(|usage| (usage, usage.receiver_class())).collect())
}

fn used_only_below(program: &Program, it: &Move) -> Result<(), Failure> {
    let has_copy = |class: ClassId| it.to.iter().any(|&to| program.is_subclass(class, to));
    let is_inherited =
        |class: ClassId| program.overridden(it.method).iter().any(|above| program.is_subclass(class, above.class));
    let mut outside = outside_uses(program, it.method)?.into_iter();
    outside.find(|(_, through)| !through.is_some_and(|it| has_copy(it) || is_inherited(it))).map_or(
        Ok(()),
        |(usage, through)| {
            let through = program.show(Symbol::Class(through.unwrap_or(it.method.class)));
            let why = format!(
                "`{}` is used here through `{through}`, which would no longer have it",
                name(program, it.method)
            );
            let failure = Failure::at(usage.name_place(), why);
            let is_overridden =
                |class| program.overriders(it.method).iter().any(|it| program.is_subclass(it.class, class));
            let runs_copy = facts::super_of(usage).is_some_and(|class| has_copy(class) && !is_overridden(class));
            Err(if runs_copy { without_super(failure, usage) } else { transfer::inlining_super(failure, usage) })
        },
    )
}

fn edit_up(program: &Program, it: &Move) -> Result<Edits, Failure> {
    let (method, superclass) = (it.method, it.to[0]);
    let (mut edits, mut transfer) = (Edits::default(), Transfer::into_class(program, method, superclass));
    drop_recursive_casts(program, method, &mut transfer.edits);
    let ascent = Ascent::of(program, method, superclass);
    let casts = adaptation::casts_its_object(program, method);
    let guardings: Vec<Guarding> = ascent.cases.iter().map(|&case| ascent.guarding(case, casts)).collect();
    ascent.restate(&guardings, &mut transfer, &mut edits)?;
    transfer::copy_into(program, method, superclass, transfer, &mut edits)?;
    transfer::remove(program, method, &mut edits);
    for &twin in &it.twins {
        transfer::remove(program, twin, &mut edits);
        edits.redirect(Symbol::Method(twin), Symbol::Method(method));
    }
    Ok(edits)
}

/// `((C) this).m()` in `m` itself, which goes up with it.
fn drop_recursive_casts(program: &Program, method: MethodId, edits: &mut Edits) {
    for call in facts::code_of(program, method).filter(|it| it.symbol() == Some(Symbol::Method(method))) {
        if let Node::Call { target: Some(target), type_arguments, name, .. } = call.node()
            && type_arguments.is_empty()
            && call.enclosing_class() == Some(method.class)
            && adaptation::casts_this(call.to(*target).without_parentheses(), method.class)
        {
            let cast = call.place_of(Span::new(call.span().start, name.span.start));
            edits.take_within(cast);
            edits.replace(cast, "");
        }
    }
}

fn edit_down(program: &Program, it: &Move) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for &class in &it.to {
        let mut transfer = Transfer::into_class(program, it.method, class);
        if program.uses_jml() {
            narrow_contract(program, it.method, class, &mut transfer)?;
        }
        transfer::copy_into(program, it.method, class, transfer, &mut edits)?;
    }
    inheritance::bequeath(program, it.method, &it.to, &mut edits)?;
    transfer::relink(program, it.method, &it.to, &mut edits)?;
    transfer::remove(program, it.method, &mut edits);
    Ok(edits)
}

/// Drops the guards that `class` decides, and keeps the default case where the copy newly overrides.
fn narrow_contract(
    program: &Program,
    method: MethodId,
    class: ClassId,
    transfer: &mut Transfer,
) -> Result<(), Failure> {
    let ancestors = program.ancestors(class).into_iter().skip(1).filter(|&it| it != method.class);
    let mut overridden: Vec<MethodId> =
        ancestors.flat_map(|it| program.methods_named(it, program.method(method).name).to_vec()).collect();
    overridden.retain(|&it| {
        program.is_virtual(method)
            && program.is_virtual(it)
            && program.is_overridable_in(it, class)
            && program.is_subsignature(method, it, class)
    });
    overridden.extend(overridden.clone().into_iter().flat_map(|it| program.overridden(it)).filter(|&it| it != method));
    let inherits_default = overridden.iter().all(|&it| program.written_cases(it).is_empty());

    let own = inheritance::own_cases(program, method);
    let value = |case: Option<Cursor>| TypeTest::of_case(case?)?.value_in(program, class);
    if own.iter().all(|&case| value(case).is_none() && (case.is_some() || inherits_default))
        || own.iter().all(|&case| value(case) == Some(false))
    {
        cases::set_also(&mut transfer.edits, program, method, !overridden.is_empty());
        return Ok(());
    }
    let mut kept: Vec<_> = own.into_iter().filter(|&case| value(case) != Some(false)).collect();
    if inherits_default && matches!(kept[..], [Some(case)] if cases::is_default(case) && value(Some(case)).is_some()) {
        kept.clear();
    }
    let guarding = |case: Option<Cursor>| {
        value(case).and(case).and_then(TypeTest::of_case).map_or(Guarding::Keep, Guarding::Strip)
    };
    let narrowed = kept.into_iter().map(|case| transfer.case(case, guarding(case))).collect();
    cases::replace(&mut transfer.edits, cases::holder(program, method)?, narrowed, !overridden.is_empty())
}

fn spellings(program: &Program, classes: impl Iterator<Item = ClassId>) -> Vec<String> {
    classes.map(|class| select::spelling(program, class)).collect()
}

/// Whether the method calls one that it overrides through `super`.
pub(crate) fn extends_inherited_body(program: &Program, method: MethodId) -> bool {
    let is_overridden = |callee| matches!(callee, Symbol::Method(callee) if program.overrides(method, callee));
    facts::code_of(program, method)
        .any(|call| facts::super_of(call) == Some(method.class) && call.symbol().is_some_and(is_overridden))
}

/// Going down drops every guard for the subclass, also one that was there before.
fn undo_up(program: &Program, it: &Move) -> Vec<Step> {
    let back = transfer::step_in(DOWN.name, program, it.method, it.to[0])
        .with("to", spellings(program, [it.method].iter().chain(&it.twins).map(|it| it.class)));
    let cases = (1_usize..).zip(program.written_cases(it.method));
    let guarded = cases.filter(|&(_, case)| TypeTest::of_case(case) == Some(TypeTest::is(it.method.class)));
    let guards =
        guarded.map(|(position, _)| Step::on_method("guard-spec-case", program, it.method).with("case", position));
    std::iter::once(back).chain(guards).collect()
}

/// One copy goes back up, and the others are then redefinitions. Where each has lost a type variable to its type
/// argument, the method is declared anew.
fn undo_down(program: &Program, it: &Move) -> Vec<Step> {
    let keeps_variables = |&class: &ClassId| {
        let back = hierarchy::substitution_up(program, class, it.method.class);
        let mut used = transfer::substitution(program, it.method, class);
        used.retain(|&(variable, _)| {
            facts::code_of(program, it.method).any(|node| node.symbol() == Some(Symbol::TypeVariable(variable)))
        });
        used.into_iter().all(|(variable, ty)| ty.substitute(&back) == Type::Variable(variable))
    };
    let rising = it.to.iter().copied().find(keeps_variables);
    let is_final = program.method(it.method).flags.contains(Flags::FINAL);
    if let Some(class) = rising.filter(|_| it.to.len() > 1 && (is_final || extends_inherited_body(program, it.method)))
    {
        let others = spellings(program, it.to.iter().copied().filter(|&other| other != class));
        return vec![transfer::step_in(UP.name, program, it.method, class).with("with", others)];
    }
    let mut steps = match rising {
        Some(class) => vec![transfer::step_in(UP.name, program, it.method, class)],
        None => declared::redeclaring("introduce-method", program, it.method),
    };
    let others = it.to.iter().filter(|&&class| Some(class) != rising);
    let is_private = program.method(it.method).visibility == Visibility::Private;
    let law = if is_private { "eliminate-method" } else { "eliminate-method-redefinition" };
    steps.extend(others.map(|&class| transfer::step_in(law, program, it.method, class)));
    steps.extend(inheritance::reclaiming(program, it.method, &it.to));
    steps
}
