//! `class C`  =  `abstract class C`, where no object is a plain `C`;  `class C`  =  `final class C`, where all are.

use jmlaw_syntax::BinaryOp;

use super::{swap_modifier, unless};
use crate::prelude::*;

pub(super) const ABSTRACT: Law<ClassId> = Law {
    name: "make-class-abstract",
    inverse: "make-class-concrete",
    summary: "Makes a class abstract that nothing instantiates.",
    keys: &[CLASS],
    find: |program, step| find(program, step, Flags::ABSTRACT, false),
    provisos: &[
        proviso("never-instantiated", "No code creates an object of exactly this class.", never_instantiated),
        proviso(NO_FRAMEWORK, "No annotation lets a framework create an object of it.", no_framework_creates_it)
            .assumable(),
    ],
    edit: |program, &class| Ok(swap_modifier(program, Symbol::Class(class), None, Some("abstract"))),
    undo: |program, &class| vec![Step::on_class("make-class-concrete", program, class)],
};

pub(super) const CONCRETE: Law<ClassId> = Law {
    name: "make-class-concrete",
    inverse: "make-class-abstract",
    summary: "Drops `abstract` from a class that has a body for every method.",
    keys: &[CLASS],
    find: |program, step| find(program, step, Flags::ABSTRACT, true),
    provisos: &[proviso("every-method-has-a-body", "It declares and inherits no abstract method.", has_every_body)],
    edit: |program, &class| Ok(swap_modifier(program, Symbol::Class(class), Some("abstract"), None)),
    undo: |program, class| {
        let assume = Vec::from_iter(no_framework_creates_it(program, class).err().map(|_| NO_FRAMEWORK.to_owned()));
        vec![Step { assume, ..Step::on_class("make-class-abstract", program, *class) }]
    },
};

pub(super) const FINAL: Law<ClassId> = Law {
    name: "make-class-final",
    inverse: "make-class-non-final",
    summary: "Makes a class final that nothing extends.",
    keys: &[CLASS],
    find: |program, step| find(program, step, Flags::FINAL, false),
    provisos: &[
        proviso("never-extended", "No class extends it.", never_extended),
        proviso(
            "meets-no-foreign-interface",
            "It is never cast, tested or compared to an interface that it lacks.",
            meets_no_foreign_interface,
        ),
    ],
    edit: |program, &class| Ok(swap_modifier(program, Symbol::Class(class), Some("non-sealed"), Some("final"))),
    undo: |program, &class| vec![Step::on_class("make-class-non-final", program, class)],
};

pub(super) const NON_FINAL: Law<ClassId> = Law {
    name: "make-class-non-final",
    inverse: "make-class-final",
    summary: "Drops `final` from a class; below a sealed type it becomes `non-sealed`.",
    keys: &[CLASS],
    find: |program, step| find(program, step, Flags::FINAL, true),
    provisos: &[],
    edit: make_non_final,
    undo: |program, &class| vec![Step::on_class("make-class-final", program, class)],
};

const NO_FRAMEWORK: &str = "no-framework-creates-it";

fn find(program: &Program, step: &Step, flag: Flags, needs_flag: bool) -> Result<ClassId, Rejection> {
    let class = select::class(program, step, "class")?;
    let info = program.class(class);
    let (word, opposite) = if flag == Flags::FINAL { ("final", "abstract") } else { ("abstract", "final") };
    let obstacles = [
        (info.kind != ClassKind::Class, "is not an ordinary class"),
        (needs_flag && !info.flags.contains(flag), &format!("is not {word}")),
        (!needs_flag && info.flags.contains(flag), &format!("is already {word}")),
        (!needs_flag && info.flags.intersects(Flags::FINAL | Flags::ABSTRACT), &format!("is {opposite}")),
    ];
    unless(program, Symbol::Class(class), &obstacles, class)
}

fn never_instantiated(program: &Program, &class: &ClassId) -> Result<(), Failure> {
    let creates = |it: &Cursor| matches!(it.node(), Node::New { body: None, .. } | Node::MethodReference { .. });
    for constructor in crate::hierarchy::constructors(program, class) {
        if let Some(creation) = uses(program, Symbol::Method(constructor))?.into_iter().find(creates) {
            return Err(Failure::at(
                creation.place(),
                format!("this creates a `{}`", program.show(Symbol::Class(class))),
            ));
        }
    }
    Ok(())
}

/// A test runner skips an abstract class in silence.
fn no_framework_creates_it(program: &Program, &class: &ClassId) -> Result<(), Failure> {
    let methods = program.ancestors(class).into_iter().flat_map(|owner| program.methods(owner)).map(Symbol::Method);
    let mut found = methods.filter(|&it| program.site(it).is_some()).chain([Symbol::Class(class)]);
    found.find_map(|it| program.found_by_framework(it)).map_or(Ok(()), |reliance| {
        let why = format!("{}, and create an object of `{}`", reliance.phrase, program.show(Symbol::Class(class)));
        Err(Failure::about(program, Symbol::Class(class), why))
    })
}

fn has_every_body(program: &Program, &class: &ClassId) -> Result<(), Failure> {
    let is_open = |method: MethodId| program.method(method).flags & (Flags::ABSTRACT | Flags::MODEL) == Flags::ABSTRACT;
    let mut methods = program.ancestors(class).into_iter().flat_map(|ancestor| program.methods(ancestor));
    let symbol = Symbol::Class(class);
    program
        .check_ancestors(class)
        .map_err(|why| Failure::about(program, symbol, format!("its methods are not all known, because {}", why.0)))?;
    methods.find(|&it| is_open(it) && is_open(program.dispatch(class, it))).map_or(Ok(()), |method| {
        let why = format!("`{}` has no body for `{}`", program.show(symbol), program.show(Symbol::Method(method)));
        Err(Failure::about(program, symbol, why))
    })
}

fn never_extended(program: &Program, &class: &ClassId) -> Result<(), Failure> {
    program.direct_subclasses(class).first().map_or(Ok(()), |&subclass| {
        let [below, above] = [subclass, class].map(|it| program.show(Symbol::Class(it)));
        Err(Failure::about(program, Symbol::Class(subclass), format!("`{below}` extends `{above}`")))
    })
}

/// javac allows these only because a subclass could implement the interface.
fn meets_no_foreign_interface(program: &Program, &class: &ClassId) -> Result<(), Failure> {
    // A sealed type closes with the last of its subclasses that is open.
    let is_closed = |it: ClassId| it == class || program.class(it).flags.intersects(Flags::FINAL | Flags::SEALED);
    let mut closing = program.ancestors(class);
    closing.retain(|&it| is_closed(it) && program.class_and_subclasses(it).into_iter().all(is_closed));
    closing.into_iter().try_for_each(|it| is_apart_from_foreign_interfaces(program, it, class))
}

fn is_apart_from_foreign_interfaces(program: &Program, class: ClassId, made_final: ClassId) -> Result<(), Failure> {
    let files = program.files_handling(class, &|ty| ty.any(&mut |part| part.class() == Some(class)));
    let below = program.class_and_subclasses(class);
    let is_foreign = |&other: &ClassId| {
        program.class(other).is_interface() && !below.iter().any(|&it| program.is_subclass(it, other))
    };
    for node in files.into_iter().flat_map(|file| program.unit(file).descendants()) {
        let (Node::Cast { .. }
        | Node::InstanceOf { .. }
        | Node::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, .. }) = node.node()
        else {
            continue;
        };
        let sides = node
            .children()
            .map(|side| side.children().last().filter(|_| matches!(side.node(), Node::Declaration(_))).unwrap_or(side));
        let classes: Vec<ClassId> = sides.filter_map(|side| program.erasure(&side.ty()).class()).collect();
        if let Some(interface) = classes.iter().copied().find(is_foreign).filter(|_| classes.contains(&class)) {
            let [own, other] = [made_final, interface].map(|it| program.show(Symbol::Class(it)));
            return Err(Failure::at(
                node.place(),
                format!("a final `{own}` could never be a `{other}`, so this would not compile"),
            ));
        }
    }
    Ok(())
}

fn make_non_final(program: &Program, &class: &ClassId) -> Result<Edits, Failure> {
    let supertypes = program.supertypes(class);
    let mut above = supertypes.superclass.iter().chain(&supertypes.interfaces).filter_map(Type::class);
    let is_permitted = above.any(|it| program.class(it).flags.contains(Flags::SEALED));
    Ok(swap_modifier(program, Symbol::Class(class), Some("final"), is_permitted.then_some("non-sealed")))
}
