//! `T m()`  =  `/*@ pure @*/ T m()`, where no body that a call may run changes anything.

use jmlaw_model::contracts::FlatCase;
use jmlaw_model::effects::Effect;
use jmlaw_syntax::ClauseKind;

use super::unless;
use crate::prelude::*;

pub(super) const PURE: Law<MethodId> = Law {
    name: "make-method-pure",
    inverse: "make-method-impure",
    summary: "Marks a method `pure`, and so all that override it.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, false),
    provisos: &[
        proviso(
            "changes-nothing",
            "Neither it nor any method that overrides it changes existing state.",
            changes_nothing,
        )
        .assumable(),
        proviso("program-has-jml", super::HAS_JML, |program, &method: &MethodId| {
            super::has_jml(program, Symbol::Method(method))
        })
        .assumable(),
        proviso("frames-are-empty", "None of their `assignable` clauses lists a location.", frames_are_empty),
    ],
    edit: make_pure,
    undo: undo_pure,
};

pub(super) const IMPURE: Law<MethodId> = Law {
    name: "make-method-impure",
    inverse: "make-method-pure",
    summary: "Drops `pure` from a method.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, true),
    provisos: &[
        proviso(
            "purity-is-unused",
            "No contract and no pure method calls a method that stops being pure.",
            purity_is_unused,
        ),
        proviso(
            FRAMES_ARE_KEPT,
            "No caller's `assignable` clause relies on the empty one that `pure` implies.",
            |program, &method: &MethodId| frames_are_kept(program, &losing_purity(program, method)),
        )
        .assumable(),
        proviso(
            POSTCONDITIONS_ARE_KEPT,
            "No caller's `ensures` clause relies on the call leaving the state as it was.",
            |program, &method: &MethodId| postconditions_are_kept(program, &losing_purity(program, method)),
        )
        .assumable(),
    ],
    edit: make_impure,
    undo: |program, &method| vec![Step::on_method("make-method-pure", program, method)],
};

const FRAMES_ARE_KEPT: &str = "callers-keep-their-frames";
const POSTCONDITIONS_ARE_KEPT: &str = "callers-keep-their-postconditions";

fn find(program: &Program, step: &Step, needs_modifier: bool) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    let is_marked = program.written_purity(method).is_some();
    let obstacles = [
        (is_marked && !needs_modifier, "is already `pure`"),
        (!is_marked && needs_modifier, "has no `pure` of its own"),
    ];
    unless(program, Symbol::Method(method), &obstacles, method)
}

/// Purity is inherited.
fn with_overriders(program: &Program, method: MethodId) -> Vec<MethodId> {
    [vec![method], program.overriders(method)].concat()
}

fn changes_nothing(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    if let Some(reliance) = program.has_unseen_overriders(method) {
        return Err(Failure::about(
            program,
            Symbol::Method(method),
            format!("overriders inherit purity, and {}", reliance.phrase),
        ));
    }
    for member in with_overriders(program, method).into_iter().filter(|&it| !program.is_pure(it)) {
        let name = program.show(Symbol::Method(member));
        let refuse = |site, why| Err(Failure::at(program.at(site).place(), why));
        if !program.method(member).flags.contains(Flags::ABSTRACT) {
            program.impurity(member).map_or(Ok(()), |it| refuse(it.site, format!("`{name}` {}", it.phrase)))?;
            continue;
        }
        for function in uses(program, Symbol::Method(member))? {
            let change = match function.node() {
                Node::Lambda { body, .. } => function
                    .to(*body)
                    .effects()
                    .find(|it| matches!(it, Effect::Write(_) | Effect::Anything))
                    .map(|it| it.phrase.clone()),
                Node::MethodReference { .. } if function.implicit_uses().contains(&Ok(member)) => {
                    let is_pure = matches!(function.symbol(), Some(Symbol::Method(callee)) if program.is_pure(callee));
                    (!is_pure).then(|| "names a method that is not pure".to_owned())
                }
                _ => None,
            };
            change.map_or(Ok(()), |what| refuse(function.site, format!("this implements `{name}`, and {what}")))?;
        }
    }
    Ok(())
}

fn frames_are_empty(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    if program.method(method).flags.contains(Flags::CONSTRUCTOR) {
        return Ok(());
    }
    let cases = with_overriders(program, method).into_iter().flat_map(|member| program.written_cases(member));
    let mut frames = cases.flat_map(Cursor::descendants).filter(|it| it.clause_kind() == Some(ClauseKind::Assignable));
    let frame = frames.find(|frame| {
        frame.children().any(|location| location.text() != "\\nothing" && location.text() != "\\strictly_nothing")
    });
    frame.map_or(Ok(()), |frame| Err(Failure::at(frame.place(), "a pure method can assign nothing")))
}

/// The methods that only this one's modifier makes pure.
fn losing_purity(program: &Program, method: MethodId) -> Vec<MethodId> {
    let stays_pure = |member: MethodId| {
        let mut sources = program.overridden(member).into_iter().chain([member]).filter(|&it| it != method);
        sources.any(|it| program.pure_origin(it).is_some_and(|origin| origin != method))
    };
    with_overriders(program, method).into_iter().filter(|&it| !stays_pure(it)).collect()
}

fn is_framed(case: &FlatCase) -> bool {
    case.clauses_of(ClauseKind::Assignable).flat_map(Cursor::children).any(|it| it.text() != "\\everything")
}

/// Without `pure`, a case that has no `assignable` clause may assign everything. `relies` tests a caller and its call.
fn no_caller_relies(
    program: &Program,
    impure: &[MethodId],
    relies: impl Fn(MethodId, Cursor) -> bool,
    clause: &str,
) -> Result<(), Failure> {
    for &callee in impure.iter().filter(|&&it| !program.all_cases(it).iter().all(is_framed)) {
        for call in uses(program, Symbol::Method(callee))?
            .into_iter()
            .filter(|it| matches!(it.node(), Node::Call { .. }) && it.language() == Language::Java)
        {
            if let Some(Symbol::Method(caller)) = call.member().declared()
                && relies(caller, call)
            {
                let [caller, callee] = [caller, callee].map(|it| program.show(Symbol::Method(it)));
                let why =
                    format!("`{caller}` has {clause}, so `{callee}` needs `assignable \\nothing` in each case first");
                return Err(Failure::at(call.name_place(), why));
            }
        }
    }
    Ok(())
}

fn frames_are_kept(program: &Program, impure: &[MethodId]) -> Result<(), Failure> {
    let relies = |caller, _: Cursor| program.all_cases(caller).iter().any(is_framed);
    no_caller_relies(program, impure, relies, "an `assignable` clause")
}

fn is_about_state(node: Cursor) -> bool {
    match node.symbol() {
        Some(field @ Symbol::Field(_)) => !node.program.flags(field).contains(Flags::FINAL),
        _ => matches!(node.node(), Node::Call { .. } | Node::Index { .. }),
    }
}

/// A postcondition about the state may rest on what the caller knew of the state before the call.
fn postconditions_are_kept(program: &Program, impure: &[MethodId]) -> Result<(), Failure> {
    let relies = |caller, call: Cursor| {
        let cases = program.all_cases(caller);
        let nodes = |kind| cases.iter().flat_map(move |case| case.clauses_of(kind)).flat_map(Cursor::descendants);
        let is_old = |it: Cursor| matches!(it.node(), Node::Builtin { keyword, .. } if keyword.name == "\\old");
        let is_earlier = |it: &Cursor| {
            let awaits_result = it.is_written() && it.parent().is_some_and(|it| it.span().contains(call.span()));
            it.language() == Language::Java && it.span().end < call.span().end && !awaits_result
        };
        let knew_state = program.method(caller).flags.contains(Flags::CONSTRUCTOR)
            || nodes(ClauseKind::Ensures).any(is_old)
            || nodes(ClauseKind::Requires).chain(nodes(ClauseKind::Binding)).any(is_about_state)
            || call.member().descendants().filter(is_earlier).any(is_about_state);
        knew_state && nodes(ClauseKind::Ensures).any(is_about_state)
    };
    no_caller_relies(program, impure, relies, "an `ensures` clause about state that the call could then change")
}

fn undo_pure(program: &Program, &method: &MethodId) -> Vec<Step> {
    let mut impure = with_overriders(program, method);
    impure.retain(|&it| !program.is_pure(it));
    let checks = [
        (FRAMES_ARE_KEPT, frames_are_kept(program, &impure)),
        (POSTCONDITIONS_ARE_KEPT, postconditions_are_kept(program, &impure)),
    ];
    let assume = checks.into_iter().filter(|(_, result)| result.is_err()).map(|(name, _)| name.to_owned()).collect();
    vec![Step { assume, ..Step::on_method("make-method-impure", program, method) }]
}

fn purity_is_unused(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    let losing = losing_purity(program, method);
    for &member in &losing {
        for call in uses(program, Symbol::Method(member))?
            .into_iter()
            .filter(|it| matches!(it.node(), Node::Call { .. } | Node::New { .. }))
        {
            let holder = call.ancestors().find(|it| matches!(it.node(), Node::Method(_) | Node::Lambda { .. }));
            let caller = match (call.language(), holder.and_then(Cursor::declared)) {
                (Language::Jml, _) => "a contract".to_owned(),
                (_, Some(caller @ Symbol::Method(id))) if program.is_pure(id) && !losing.contains(&id) => {
                    format!("the pure `{}`", program.show(caller))
                }
                _ => continue,
            };
            return Err(Failure::at(
                call.name_place(),
                format!("{caller} calls `{}`", program.show(Symbol::Method(member))),
            ));
        }
    }
    Ok(())
}

fn make_pure(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    edits.add_jml_modifier(select::specifying_declaration(program, Symbol::Method(method))?, "pure");
    Ok(edits)
}

fn make_impure(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    program.written_purity(method).into_iter().for_each(|modifier| edits.remove(modifier));
    Ok(edits)
}
