//! `class C extends A { }`  =  `class C extends B { }`, where neither gives anything that can be observed

use jmlaw_model::effects::{Effect, Location};

use super::introspection::superclass_is_not_asked_for;
use super::reparenting::{NO_INITIALISATION, NO_TYPE_TEST, Reparenting, SAME_CONTRACTS};
use super::{forwarding, permits, supertypes};
use crate::equality::lasting_annotations;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const LAW: Law<Reparenting> = Law {
    name: "change-superclass",
    inverse: "change-superclass",
    summary: "Gives a class another superclass, where the difference cannot be observed.",
    keys: &[CLASS, TO],
    find,
    provisos: &[
        proviso(
            "construction-is-alike",
            "The constructors that come or go only fill their own fields, and pass the same arguments to the same constructor.",
            construction_is_alike,
        ),
        proviso(
            "deserialization-is-alike",
            "A `Serializable` class's objects are read back through the same constructor.",
            deserialization_is_alike,
        ),
        NO_INITIALISATION,
        NO_TYPE_TEST,
        proviso(
            "superclass-is-not-asked-for",
            "No `getSuperclass()` or `getGenericSuperclass()` is called on the class.",
            |program, change: &Reparenting| superclass_is_not_asked_for(program, change.class),
        )
        .assumable(),
        proviso(
            "no-annotation-is-inherited",
            "A superclass that comes or goes has no annotation that is, or may be, `@Inherited`.",
            no_annotation_is_inherited,
        )
        .assumable(),
        SAME_CONTRACTS,
    ],
    edit,
    undo: |_, change| change.undo.clone(),
};

fn find(program: &Program, step: &Step) -> Result<Reparenting, Rejection> {
    let class = select::class(program, step, "class")?;
    let (node, name) = (select::class_node(program, class)?, program.show(Symbol::Class(class)));
    let to = select::ty(step, "to", node)?;
    let Some(superclass) = to.class().filter(|&it| program.class(it).kind == ClassKind::Class) else {
        return Err(Rejection::bad_key("to", format!("`{}` is no class that can be extended", program.show_type(&to))));
    };
    let supertypes = program.supertypes(class);
    let old = match supertypes.superclass {
        Some(old) if old == to => {
            return Err(Rejection::bad_key("to", format!("that is the superclass of `{name}` already")));
        }
        Some(old) if program.class(class).kind == ClassKind::Class => old,
        _ => {
            return Err(Failure::at(
                node.name_place(),
                format!("`{name}` is no plain class, so its superclass is fixed"),
            )
            .into());
        }
    };
    let mut edits = Edits::default();
    for node in super::files::declarations(program, class) {
        supertypes::set_superclass(node, &to, &mut edits);
    }
    let direct: Vec<_> =
        std::iter::once(superclass).chain(supertypes.interfaces.iter().filter_map(Type::class)).collect();
    if let Some(former) = old.class().filter(|&it| it != superclass) {
        permits::dismiss(program, former, class, &mut edits)?;
        permits::admit(program, superclass, code![Type::raw(class)], Some(node.site.file), &mut edits);
        permits::set_openness(program, class, &direct, &mut edits);
    }
    let undo = Step::on_class("change-superclass", program, class).with("to", select::type_text(program, &old));
    Ok(Reparenting::new(program, edits, class, &[(class, direct)], vec![undo])?)
}

/// For each constructor whose first call changes: it, the constructor that it calls, and the one that it will.
fn changed_calls(program: &Program, change: &Reparenting) -> Result<Vec<(MethodId, MethodId, MethodId)>, Failure> {
    if change.differences.is_empty() {
        return Ok(Vec::new());
    }
    let class = change.class;
    let trial = change.edits.apply(program).map_err(|why| Failure::about(program, Symbol::Class(class), why))?;
    let mut calls = Vec::new();
    for constructor in hierarchy::constructors(program, class) {
        let same = trial.after.classes_in(select::class_node(program, class)?.site.file).into_iter();
        let mut same = same.flat_map(|it| hierarchy::constructors(&trial.after, it));
        let same = same.find(|&it| trial.former_symbol(Symbol::Method(it)) == Some(Symbol::Method(constructor)));
        let new = same
            .and_then(|it| forwarding::called(&trial.after, it))
            .and_then(|(it, _)| trial.former_symbol(Symbol::Method(it)));
        match (forwarding::called(program, constructor), new) {
            (Some((old, _)), _) if old.class == class => {}
            (Some((old, _)), Some(Symbol::Method(new))) => calls.push((constructor, old, new)),
            _ => {
                let why = format!(
                    "the new superclass has no constructor for `{}` to call",
                    program.show(Symbol::Method(constructor))
                );
                return Err(Failure::about(program, Symbol::Method(constructor), why));
            }
        }
    }
    Ok(calls)
}

fn construction_is_alike(program: &Program, change: &Reparenting) -> Result<(), Failure> {
    for (constructor, old, new) in changed_calls(program, change)? {
        if first_shared_call(program, change, old)? != first_shared_call(program, change, new)? {
            let why = format!(
                "`{}` would reach another constructor, or with other arguments",
                program.show(Symbol::Method(constructor))
            );
            return Err(Failure::about(program, Symbol::Method(constructor), why));
        }
    }
    Ok(())
}

/// The first of the class and its superclasses that is not `Serializable`, and its constructor without parameters.
fn deserializing_constructor(
    program: &Program,
    class: ClassId,
    reader: ClassId,
) -> Option<(ClassId, Option<MethodId>)> {
    let serializable = ClassId(Name::from("java/io/Serializable"));
    let mut chain = std::iter::successors(Some(class), |&class| program.superclass(class));
    let plain = chain.find(|&class| !program.is_subclass(class, serializable))?;
    let is_usable = |&it: &MethodId| {
        program.signature(it).parameters.is_empty()
            && program.method(it).visibility > Visibility::Private
            && program.is_accessible(Symbol::Method(it), reader, None)
    };
    Some((plain, hierarchy::constructors(program, plain).into_iter().find(is_usable)))
}

fn deserialization_is_alike(program: &Program, change: &Reparenting) -> Result<(), Failure> {
    let class = change.class;
    let through = |superclass: Option<ClassId>| deserializing_constructor(program, superclass?, class);
    let new = change.superclass.filter(|_| program.is_serialized(class));
    let (Some((_, Some(old))), Some((plain, new))) = (through(program.superclass(class)), through(new)) else {
        return Ok(());
    };
    let [own, other] = [class, plain].map(|it| program.show(Symbol::Class(it)));
    let why = match new {
        None => format!("`{own}` is `Serializable`, and reading it back needs a constructor `{other}()`"),
        Some(new) if first_shared_call(program, change, old)? == first_shared_call(program, change, new)? => {
            return Ok(());
        }
        Some(_) => {
            format!("`{own}` is `Serializable`, and reading it back through `{other}()` would do something else")
        }
    };
    Err(Failure::about(program, Symbol::Class(plain), why))
}

fn no_annotation_is_inherited(program: &Program, change: &Reparenting) -> Result<(), Failure> {
    let class_of = |annotation: Cursor| match annotation.children().next()?.symbol()? {
        Symbol::Class(class) => Some(class),
        _ => None,
    };
    // What stands on a library's annotation type is not read.
    let may_be_inherited = |annotation: &Cursor| match class_of(*annotation) {
        Some(class) if program.class(class).site.is_none() => !class.0.starts_with("java/"),
        Some(class) => lasting_annotations(program, Symbol::Class(class))
            .into_iter()
            .any(|meta| class_of(meta).is_some_and(|it| it.0 == "java/lang/annotation/Inherited")),
        None => true,
    };
    let superclasses =
        change.differences.iter().filter(|&&(own, it)| own == change.class && !program.class(it).is_interface());
    let mut annotations = superclasses.flat_map(|&(_, it)| lasting_annotations(program, Symbol::Class(it)));
    annotations.find(may_be_inherited).map_or(Ok(()), |annotation| {
        let name = program.show(Symbol::Class(change.class));
        Err(Failure::at(
            annotation.place(),
            format!("`{name}` may inherit this annotation on only one side of the step"),
        ))
    })
}

/// An argument: its position in the first call, and the primitive type that it was passed as, if any.
type Passed = (usize, Option<Type>);

/// Follows a call up through the classes that come or go, to a constructor of one that stays, with its arguments.
fn first_shared_call(
    program: &Program,
    change: &Reparenting,
    mut constructor: MethodId,
) -> Result<(MethodId, Vec<Passed>), Failure> {
    let primitive = |constructor: MethodId, index: usize| {
        program.signature(constructor).parameters.get(index).filter(|ty| ty.is_primitive()).cloned()
    };
    let mut passed: Vec<_> = (0..program.signature(constructor).parameters.len())
        .map(|index| (index, primitive(constructor, index)))
        .collect();
    let mut seen = Vec::new();
    while change.differences.iter().any(|&(_, supertype)| supertype == constructor.class) {
        let name = program.show(Symbol::Method(constructor));
        let refusal = |phrase: &str| {
            Failure::about(
                program,
                Symbol::Method(constructor),
                format!("`{name}` would run on only one side of the step, and it {phrase}"),
            )
        };
        let (next, call) = forwarding::called(program, constructor)
            .filter(|(next, _)| !seen.contains(next))
            .ok_or_else(|| refusal("may do anything"))?;
        let node = program.method(constructor).site.map(|site| program.at(site));
        if node.is_some_and(forwarding::has_prologue) {
            return Err(refusal("has statements before its call of another constructor"));
        }
        let own = node.into_iter().flat_map(forwarding::own_statements);
        for code in own.chain(program.initialisers(constructor.class, false)) {
            let is_seen = |effect| {
                !matches!(
                    effect,
                    Effect::Read(_) | Effect::Allocate | Effect::Declare(_) | Effect::Write(Location::Local(_))
                ) && !matches!(effect, Effect::Write(Location::OwnField(field)) if field.class == constructor.class)
            };
            if let Some(finding) = code.effects().find(is_seen) {
                return Err(Failure {
                    spot: Failure::at(program.at(finding.site).place(), "").spot,
                    ..refusal(&finding.phrase)
                });
            }
        }
        let forwarded = call.invocation_arguments().into_iter().enumerate().map(|(index, argument)| {
            let position = forwarding::parameter_passed(argument, constructor)?;
            passed.get(position).filter(|(_, ty)| *ty == primitive(next, index)).cloned()
        });
        passed =
            forwarded.collect::<Option<_>>().ok_or_else(|| refusal("does not pass its arguments on as they are"))?;
        seen.push(next);
        constructor = next;
    }
    Ok((constructor, passed))
}

fn edit(program: &Program, change: &Reparenting) -> Result<Edits, Failure> {
    let mut edits = change.edits.clone();
    for (_, old, new) in changed_calls(program, change)? {
        edits.redirect(Symbol::Method(old), Symbol::Method(new));
    }
    Ok(edits)
}
