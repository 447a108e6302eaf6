//! `class C { T m() { S } }`  =  `class C { static T m() { S } }`, where `S` does not use its object

use jmlaw_prover::{Decider, Prover};
use jmlaw_syntax::ClauseKind;

use super::facts::{self, name, written_uses};
use crate::prelude::*;
use crate::statements::is_type;

pub(super) const STATIC: Law<MethodId> = Law {
    name: "make-method-static",
    inverse: "make-method-instance",
    summary: "Makes a method static that does not use its object.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, false),
    provisos: &[
        proviso("object-is-unused", "Neither the body nor the contract uses `this`.", uses_no_object),
        proviso("not-overridden", "The method overrides none, and none overrides it.", stands_alone),
        TAKES_NO_MONITOR,
        RECEIVERS_EXIST,
    ],
    edit: make_static,
    undo: |program, &method| {
        // The program made these very calls, whether or not the prover can show that it may.
        let assume = Vec::from_iter(program.uses_jml().then(|| INVARIANTS_HOLD.to_owned()));
        vec![Step { assume, ..Step::on_method(INSTANCE.name, program, method) }]
    },
};

pub(super) const INSTANCE: Law<MethodId> = Law {
    name: "make-method-instance",
    inverse: "make-method-static",
    summary: "Makes a static method an instance method, where every use has an object at hand.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, true),
    provisos: &[
        proviso(
            "uses-have-an-object",
            "Every use stands on an object of the class, or is written behind one.",
            uses_have_an_object,
        ),
        TAKES_NO_MONITOR,
        RECEIVERS_EXIST,
        proved(INVARIANTS_HOLD, "The object's invariants hold at each call.", invariants_hold_at_calls).assumable(),
    ],
    edit: make_instance,
    undo: |program, &method| vec![Step::on_method(STATIC.name, program, method)],
};

const INVARIANTS_HOLD: &str = "invariants-hold-at-calls";
const TAKES_NO_MONITOR: Proviso<MethodId> =
    proviso("takes-no-monitor", "The method is not `synchronized`.", |program, &method| {
        if !program.method(method).flags.contains(Flags::SYNCHRONIZED) {
            return Ok(());
        }
        let why = format!(
            "`{}` is `synchronized`, and an object and its class have different monitors",
            name(program, method)
        );
        Err(Failure::about(program, Symbol::Method(method), why))
    });
const RECEIVERS_EXIST: Proviso<MethodId> =
    proviso("receivers-exist", "No call has a receiver that may be null.", receivers_exist);

fn find(program: &Program, step: &Step, is_static: bool) -> Result<MethodId, Rejection> {
    let method = facts::written_method(program, step)?;
    let flags = program.method(method).flags;
    let why = match (flags.contains(Flags::STATIC), is_static) {
        _ if flags.intersects(Flags::ABSTRACT | Flags::NATIVE) => "has no body",
        (true, false) => "is static already",
        (false, true) => "is not static",
        _ => return Ok(method),
    };
    Err(Failure::about(program, Symbol::Method(method), format!("`{}` {why}", name(program, method))).into())
}

fn uses_no_object(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let is_own_call = |node: Cursor| {
        matches!(node.node(), Node::Call { target: None, .. }) && node.symbol() == Some(Symbol::Method(method))
    };
    let mut code = facts::code_of(program, method);
    code.find(|&node| node.stands_on_object_of(method.class) && !is_own_call(node)).map_or(Ok(()), |node| {
        Err(Failure::at(node.name_place(), format!("`{}` uses its object here", name(program, method))))
    })
}

fn stands_alone(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    program.override_family(method).into_iter().find(|&it| it != method).map_or(Ok(()), |other| {
        let why = format!(
            "objects choose between `{}` and `{}`, and a static call would not",
            name(program, method),
            name(program, other)
        );
        Err(Failure::about(
            program,
            Symbol::Method(if program.method(other).site.is_some() { other } else { method }),
            why,
        ))
    })
}

fn may_be_null(expression: Cursor) -> bool {
    let is_shown = |mut prover: Prover| {
        let claim = prover.is_non_null(expression);
        prover.prove(&claim).is_yes()
    };
    !expression.is_never_null() && !Prover::before(expression).is_some_and(is_shown)
}

fn receivers_exist(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let is_static = program.method(method).flags.contains(Flags::STATIC);
    for (usage, target) in written_uses(program, method)? {
        let Some(target) = target.filter(|it| !matches!(it.node(), Node::Super { .. })) else { continue };
        let is_reference = matches!(usage.node(), Node::MethodReference { .. });
        let why = match is_type(target) {
            true if is_reference && !is_static => "this reference takes its object as an argument".to_owned(),
            false if usage.language() == Language::Java && may_be_null(target) => {
                format!(
                    "`{}` may be null, which stops the call of an instance method, but not of a static one",
                    target.text()
                )
            }
            false if is_reference && target.effects().observable().is_some() => {
                format!("`{}` would no longer be evaluated", target.text())
            }
            _ => continue,
        };
        return Err(Failure::at(target.place(), why));
    }
    Ok(())
}

/// The enclosing class whose object a use without a receiver would get.
fn object_at(usage: Cursor, method: MethodId) -> Option<ClassId> {
    let is_own = facts::is_inside(usage, method);
    let mut around = usage.program.class_and_outer_classes(usage.enclosing_class()?);
    around
        .find(|&class| usage.program.is_subclass(class, method.class))
        .filter(|_| is_own || !usage.is_in_static_context())
}

fn uses_have_an_object(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let mut found = written_uses(program, method)?.into_iter();
    found.find(|&(usage, target)| target.is_none_or(is_type) && object_at(usage, method).is_none()).map_or(
        Ok(()),
        |(usage, _)| {
            let why = format!(
                "there is no `{}` here to call `{}` on",
                program.show(Symbol::Class(method.class)),
                name(program, method)
            );
            Err(Failure::at(usage.name_place(), why))
        },
    )
}

fn invariants_hold_at_calls(program: &Program, &method: &MethodId) -> Result<&'static str, Failure> {
    let is_non_null =
        |field| !program.field(field).flags.contains(Flags::STATIC) && program.is_non_null(Symbol::Field(field));
    let has_invariants =
        program.all_clauses(method.class, ClauseKind::Invariant).iter().any(|it| !it.is_static_clause())
            || program.ancestors(method.class).into_iter().flat_map(|it| program.fields(it)).any(is_non_null);
    let mut decider = Decider::BuiltIn.name();
    for (call, target) in written_uses(program, method)? {
        let is_checked = has_invariants && !program.is_helper(method) && call.language() == Language::Java;
        let Some(mut prover) = is_checked.then(|| Prover::before(call)).flatten() else { continue };
        let claim = prover.invariants_hold(method.class, target.filter(|&it| !is_type(it)));
        decider = shown(prover.prove(&claim), call.name_place(), "the object's invariants hold at this call")?;
    }
    Ok(decider)
}

fn make_static(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for node in select::declarations(program, Symbol::Method(method)) {
        edits.replace_modifier(node, "default", "static");
    }
    for (usage, target) in written_uses(program, method)? {
        let is_reference = matches!(usage.node(), Node::MethodReference { .. });
        if let Some(target) =
            target.filter(|it| is_reference || matches!(it.node(), Node::Super { .. } | Node::This { .. }))
        {
            edits.replace(target.place(), Type::raw(method.class));
        }
    }
    Ok(edits)
}

fn make_instance(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for node in select::declarations(program, Symbol::Method(method)) {
        if program.class(method.class).is_interface() && program.method(method).visibility != Visibility::Private {
            edits.replace_modifier(node, "static", "default");
        } else {
            edits.remove_modifier(node, "static");
        }
    }
    for (usage, target) in written_uses(program, method)? {
        if let (Some(target), Some(class)) = (target.filter(|&it| is_type(it)), object_at(usage, method)) {
            let is_own = usage.enclosing_class() == Some(class);
            edits.replace(target.place(), if is_own { code!["this"] } else { code![Type::raw(class), ".this"] });
        }
    }
    Ok(edits)
}
