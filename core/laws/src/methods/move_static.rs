//! `class C { static T m() { S } }  class D { }`  =  `class C { }  class D { static T m() { S } }`

use super::facts::{self, is_inside, name, sole_import, written_uses};
use super::statics;
use super::transfer::{self, Transfer};
use crate::prelude::*;
use crate::statements::is_type;

pub(super) const LAW: Law<Move> = Law {
    name: "move-static-method",
    inverse: "move-static-method",
    summary: "Moves a static method to another class. Calls, static imports and Javadoc links follow.",
    keys: &[CLASS, METHOD, TO],
    find,
    provisos: &[
        proviso("takes-no-monitor", "The method is not `synchronized`.", |program, it| {
            statics::locks_no_class(program, it.method)
        }),
        proviso(
            "initialisation-is-kept",
            "It does not show which of the two classes a call initialises.",
            initialisation_is_kept,
        ),
        proviso("receivers-can-go", "An expression that is written before a call has no effect.", receivers_can_go),
    ],
    edit,
    undo: |program, it| {
        vec![
            transfer::step_in(LAW.name, program, it.method, it.to)
                .with("to", select::spelling(program, it.method.class)),
        ]
    },
};

pub(super) struct Move {
    method: MethodId,
    to: ClassId,
}

fn find(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let (method, to) = (facts::written_method(program, step)?, select::class(program, step, "to")?);
    if to == method.class {
        return Err(Rejection::bad_key("to", "the method is in that class already"));
    }
    let unfit =
        |why: &str| Failure::about(program, Symbol::Method(method), format!("`{}` {why}", name(program, method)));
    match program.method(method).flags {
        flags if flags.contains(Flags::NATIVE) => {
            Err(unfit("is native, and its code is found by the name of its class").into())
        }
        flags if !flags.contains(Flags::STATIC) => {
            Err(unfit("is not static; `make-method-static` can make it so").into())
        }
        _ => Ok(transfer::specification_files_agree(program, method, to).map(|()| Move { method, to })?),
    }
}

fn initialisation_is_kept(program: &Program, it: &Move) -> Result<(), Failure> {
    let mut calls = written_uses(program, it.method)?;
    calls.retain(|&(call, _)| {
        call.language() == Language::Java && call.enclosing_class().is_some() && !is_inside(call, it.method)
    });
    for class in [it.method.class, it.to] {
        let is_awake =
            |call: Cursor| call.enclosing_class().is_some_and(|own| program.initialised_with(own).contains(&class));
        if let (Some(effect), Some((call, _))) =
            (program.observable_initialisation(class), calls.iter().find(|(call, _)| !is_awake(*call)))
        {
            return Err(Failure::at(
                call.name_place(),
                format!("this call initialises the class that declares the method, and {effect}"),
            ));
        }
    }
    Ok(())
}

fn receivers_can_go(program: &Program, it: &Move) -> Result<(), Failure> {
    let targets = written_uses(program, it.method)?.into_iter().filter_map(|(_, target)| target);
    targets.filter(|&target| !is_type(target)).try_for_each(|target| {
        target.effects().observable().map_or(Ok(()), |finding| {
            Err(Failure::at(
                target.place(),
                format!("`{}` would no longer be evaluated, and it {}", target.text(), finding.phrase),
            ))
        })
    })
}

fn edit(program: &Program, it: &Move) -> Result<Edits, Failure> {
    let (mut edits, node) = (Edits::default(), facts::declaration(program, it.method)?);
    redirect(&written_uses(program, it.method)?, it, program, &mut edits);
    for call in node.descendants().filter(|call| call.enclosing_class() == Some(it.method.class)) {
        if let (Some(Receiver::Written(target)), Some(Symbol::Method(callee))) = (call.receiver(), call.symbol())
            && callee.class == it.to
            && is_type(program.at(target))
        {
            unqualify(call, program.at(target), &mut edits);
        }
    }
    transfer::relink(program, it.method, &[it.to], &mut edits)?;
    let mut inner = Edits::default();
    for declaration in select::declarations(program, Symbol::Method(it.method)) {
        inner.extend(edits.take_within(declaration.extent()));
    }
    let is_unmarked = !node.node().modifiers().is_some_and(|it| it.has("public") || it.has("private"));
    if program.class(it.method.class).is_interface() && !program.class(it.to).is_interface() && is_unmarked {
        inner.add_modifier(node, "public");
    }
    transfer::copy_into(program, it.method, it.to, Transfer { edits: inner, substitution: Vec::new() }, &mut edits)?;
    transfer::remove(program, it.method, &mut edits);
    Ok(edits)
}

fn redirect(found: &[(Cursor, Option<Cursor>)], it: &Move, program: &Program, edits: &mut Edits) {
    let path = program.qualified_name(it.to).filter(|_| !program.class(it.to).package.is_empty());
    let import = path.map(|path| format!("static {path}.{}", program.method(it.method).name));
    let is_at_home = |usage: Cursor| is_inside(usage, it.method) || usage.enclosing_class() == Some(it.to);
    let needs_import = |usage: Cursor| usage.receiver() == Some(Receiver::Imported) && !is_at_home(usage);
    let in_file = |file| found.iter().map(|&(usage, _)| usage).filter(move |usage| usage.site.file == file);
    for &(usage, target) in found {
        match (sole_import(usage), target, &import) {
            (Some(old), _, Some(new)) if in_file(usage.site.file).any(needs_import) => {
                edits.replace(old.place(), format!("import {new};"))
            }
            (Some(old), ..) => edits.remove(old.place()),
            _ if usage.enclosing_class().is_none() => {}
            (_, Some(target), _) if is_at_home(usage) && unqualify(usage, target, edits) => {}
            (_, Some(target), _) => edits.replace(target.place(), Type::raw(it.to)),
            _ if is_at_home(usage) => {}
            (.., Some(new)) if needs_import(usage) => {
                if in_file(usage.site.file).all(|other| sole_import(other).is_none()) {
                    edits.import(usage.site.file, new.clone());
                }
            }
            _ => edits.qualify(usage, Type::raw(it.to)),
        }
    }
}

/// Drops what stands before the name of a call, if it can go.
fn unqualify(call: Cursor, target: Cursor, edits: &mut Edits) -> bool {
    let is_plain = matches!(call.node(), Node::Call { type_arguments, .. } if type_arguments.is_empty());
    if is_plain {
        edits.replace(call.place_of(Span::new(target.span().start, call.name_place().span.start)), "");
    }
    is_plain
}
