//! The laws that put a call in the place of its body. They write the call, inline it again, and compare.

use jmlaw_model::Source;
use jmlaw_prover::Decider;
use jmlaw_syntax::Fragment;

use super::call::{Call, Object, is_super_call};
use super::{guess, limits, rewrite};
use crate::equality::Equality;
use crate::prelude::*;
use crate::statements::constants::CONSTANTS_STAY;
use crate::statements::expression::Expression;
use crate::statements::pieces::{Picked, counterpart, in_place, is_statement, place_of, step_on, successors, trial};
use crate::statements::proofs::{all_required, holds_before, required};

pub(in crate::statements) const INTRODUCE: Law<Picked<NewCall>> = Law {
    name: "introduce-call",
    inverse: "inline-call",
    summary: "Puts a call in the place of code that is its body. `to` gives the new code where the arguments do not show.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), CODE, OCCURRENCE, Key::text("callee"), TO.optional()],
    find: |program, step| find(program, step, named_callee(program, step)?, false),
    provisos: &[
        proviso("code-is-the-body", "Inlining the new call gives the code back.", |program, picked| {
            picked.pieces(program).iter().try_for_each(|piece| with_new_call(piece, &picked.rest, |_| Ok(())))
        }),
        proved(
            "call-is-allowed",
            "The callee's precondition and its class's invariants hold at the call.",
            call_is_allowed,
        )
        .assumable(),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, introduce)),
    ],
    edit: |program, picked| picked.edit(program, introduce),
    undo,
};

pub(in crate::statements) const INTRODUCE_SUPER: Law<Picked<NewCall>> = Law {
    name: "introduce-super-call",
    inverse: "inline-super-call",
    summary: "Puts `super.m(...)` in the place of code that is the body of the overridden method.",
    keys: &[CLASS, METHOD, CODE, OCCURRENCE, TO.optional()],
    find: |program, step| find(program, step, overridden_callee(program, step)?, true),
    ..INTRODUCE
};

pub(in crate::statements) struct NewCall {
    /// Absent where `to` calls some method of the superclass.
    callee: Option<MethodId>,
    is_super: bool,
    text: Option<String>,
}

fn find(
    program: &Program,
    step: &Step,
    callee: Option<MethodId>,
    is_super: bool,
) -> Result<Picked<NewCall>, Rejection> {
    let text = select::optional_text(step, "to").map(|text| text.trim().to_owned());
    if let Some(text) = &text {
        // Behind the arrow of a case, any expression may end in a semicolon.
        let parsed = select::fragment(&step.clone().with("to", text.trim_end_matches(';')), "to", Fragment::Expression);
        // Behind a call that always throws, javac may need statements that never run.
        let is_run = || jmlaw_syntax::parse_fragment(&format!("{{{text}\n}}"), Fragment::Statement).is_ok();
        if parsed.is_err() && !(text.ends_with([';', '}']) && is_run()) {
            select::fragment(step, "to", Fragment::Statement)?;
        }
    }
    Ok(Picked::runs(program, step)?.with(NewCall { callee, is_super, text }))
}

/// `m`, a method in scope in `class`; or `C.m` or `C#m`.
fn named_callee(program: &Program, step: &Step) -> Result<Option<MethodId>, Rejection> {
    let text = select::text(step, "callee")?;
    let head = text.split('(').next().unwrap_or(text);
    let (classes, member) = match head.rfind(['.', '#']) {
        Some(at) => (vec![select::class_named(program, "callee", &text[..at])?], &text[at + 1..]),
        None => (program.class_and_outer_classes(select::class(program, step, "class")?).collect(), text),
    };
    let name = Name::from(member.split('(').next().unwrap_or(member).trim());
    for &class in &classes {
        if let Some(method) = select::choose(program, &program.find_methods(class, name), "callee", member)? {
            return Ok(Some(method));
        }
    }
    select::method_named(program, classes[0], "callee", member).map(Some)
}

fn overridden_callee(program: &Program, step: &Step) -> Result<Option<MethodId>, Rejection> {
    let method = select::method(program, step, "method")?;
    let overridden = program.overridden(method).first().copied();
    if step.get("to").is_some() {
        return Ok(None);
    }
    let symbol = Symbol::Method(method);
    overridden
        .map(Some)
        .ok_or_else(|| Failure::about(program, symbol, format!("`{}` overrides nothing", program.show(symbol))).into())
}

fn introduce(piece: &[Cursor], new: &NewCall, edits: &mut Edits) -> Result<(), Failure> {
    let (first, program) = (piece[0], piece[0].program);
    let (text, code) = match (&new.text, new.callee) {
        (Some(text), _) => (text.clone(), Code::typed(text)),
        (None, Some(callee)) => guess::call_for(piece, callee, new.is_super).map(|text| (text.clone(), code![text]))?,
        (None, None) => return Err(Failure::at(first.place(), "no call is given")),
    };
    if is_statement(first) || matches!(first.node(), Node::Block(_)) {
        edits.replace(place_of(piece), code);
    } else {
        let precedence = jmlaw_syntax::parse_fragment(&text, Fragment::Expression).map(|it| it.precedence(it.root()));
        Expression::new(code, precedence.unwrap_or(Precedence::Primary), first.ty()).replace(first, edits);
    }
    // A variable that the new code declares again is the same one, as inlining it back has shown.
    for variable in
        piece.iter().flat_map(|it| it.descendants()).filter(|it| matches!(it.declared(), Some(Symbol::Local(_))))
    {
        uses(program, Symbol::Local(variable.site))?.into_iter().for_each(|usage| edits.rebind(usage));
    }
    if let Some(import) = new.callee.and_then(|callee| missing_import(first, callee, &text)) {
        edits.import(first.site.file, import);
    }
    Ok(())
}

/// What the new text needs at the place to reach the callee: through its class's name, or without any.
fn missing_import(place: Cursor, callee: MethodId, text: &str) -> Option<String> {
    let (program, info) = (place.program, place.program.method(callee));
    let outermost = program.class_and_outer_classes(callee.class).last()?;
    let class_name = program.class(outermost).name;
    if text.contains(&format!("{class_name}.")) {
        return program.qualified_name(outermost).filter(|_| place.lookup_type(class_name) == Ok(None));
    }
    let is_unqualified = info.flags.contains(Flags::STATIC) && !text.contains(&format!(".{}", info.name));
    let is_missing = is_unqualified && place.lookup_methods(info.name).is_ok_and(|methods| methods.is_empty());
    Some(format!("static {}.{}", program.qualified_name(callee.class).filter(|_| is_missing)?, info.name))
}

fn new_calls<'a>(written: &[Cursor<'a>], new: &NewCall) -> Vec<Cursor<'a>> {
    let is_call = |it: &Cursor| {
        let is_callee = new.callee.is_none_or(|callee| it.symbol() == Some(Symbol::Method(callee)));
        matches!(it.node(), Node::Call { .. }) && is_callee && (is_super_call(*it) || !new.is_super)
    };
    written.iter().flat_map(|node| node.descendants()).filter(is_call).collect()
}

/// Asks about the new call whose inlining gives the piece back. A failure is shown at the piece.
fn with_new_call<T>(piece: &[Cursor], new: &NewCall, ask: impl Fn(&Call) -> Result<T, Failure>) -> Result<T, Failure> {
    let (program, mut edits) = (piece[0].program, Edits::default());
    introduce(piece, new, &mut edits)?;
    let after = trial(program, &edits)?;
    let mut why = "the new code does not call the method".to_owned();
    for at in new_calls(&successors(program, &after, piece).unwrap_or_default(), new) {
        match Call::of(at).and_then(|call| gives_back(&call, piece[0]).map(|()| ask(&call))) {
            Ok(answer) => return answer.map_err(|failure| Failure::at(place_of(piece), failure.why)),
            Err(failure) => why = failure.why,
        }
    }
    Err(Failure::at(place_of(piece), why))
}

fn gives_back(call: &Call, original: Cursor) -> Result<(), Failure> {
    let (program, name) = (original.program, call.name());
    if call.method.site.file == call.at.site.file && call.method.span().contains(call.at.span()) {
        return Err(Failure::at(original.place(), format!("`{name}` would call itself in place of its own code")));
    }
    limits::body_is_known(call)
        .and_then(|()| limits::class_is_initialised(call))
        .and_then(|()| limits::body_can_move(call))?;
    let inlined = trial(call.at.program, &rewrite::inline(call, Vec::new())?.edits)?;
    let is_named_class = |it: &Cursor| it.declared_class().is_some_and(|class| program.qualified_name(class).is_some());
    let member = original.ancestors().find(|it| it.parent().is_some_and(|it| is_named_class(&it))).unwrap_or(original);
    let unlike = |why: &str| Failure::at(original.place(), format!("this is not the body of `{name}`: {why}"));
    let restored = counterpart(&inlined, member).ok_or_else(|| unlike("the call does not parse there"))?;

    // In a file of another id, no local variable can be taken for the one that has its node number in the original.
    let (file, source) = (inlined.next_file_id(), Source::clone(inlined.source(member.site.file)));
    let apart = inlined.with_files(vec![(member.site.file, None), (file, Some(source))]);
    let class = member.enclosing_class().ok_or_else(|| unlike("it stands in no class"))?;
    let comparison = Equality::between(program, class, class).code(apart.at(Site { file, ..restored.site }), member);
    comparison.map_err(|failure| unlike(&failure.why))
}

fn call_is_allowed(program: &Program, picked: &Picked<NewCall>) -> Result<&'static str, Failure> {
    let is_allowed = |call: &Call| {
        let (callee, object) = (call.callee, if let Object::Value(value) = call.object { Some(value) } else { None });
        let needs_invariants = !program.is_helper(callee) && !call.flags().contains(Flags::STATIC);
        let verdict = holds_before(call.at, |prover| {
            let allowed = prover.call_is_allowed(callee, object, &call.at.invocation_arguments());
            if needs_invariants { allowed.and(&prover.invariants_hold(callee.class, object)) } else { allowed }
        });
        Ok(required(
            verdict,
            call.at.place(),
            &format!("the contract of `{}` may not allow the call here", call.name()),
        ))
    };
    let pieces = picked.pieces(program).into_iter().filter(|_| program.uses_jml());
    all_required(pieces.map(|piece| match with_new_call(&piece, &picked.rest, is_allowed) {
        Ok(answer) => answer.map_err(|failure| Failure::at(place_of(&piece), failure.why)),
        // There is no call to ask about, which another proviso reports.
        Err(_) => Ok(Decider::BuiltIn.name()),
    }))
}

fn undo(program: &Program, picked: &Picked<NewCall>) -> Vec<Step> {
    let law = if picked.rest.is_super { "inline-super-call" } else { "inline-call" };
    picked.undo(program, introduce, in_place, |old, new| {
        let gives_old = |at: &Cursor| Call::of(*at).is_ok_and(|call| gives_back(&call, old[0]).is_ok());
        let calls = new_calls(new, &picked.rest);
        step_on(law, &[calls.iter().copied().find(gives_old).or(calls.first().copied())?])
    })
}
