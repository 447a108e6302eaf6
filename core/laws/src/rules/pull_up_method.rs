//! Moves a method to the superclass, and merges the siblings' equal methods into it.

use super::finish::finish;
use crate::equality::Equality;
use crate::hierarchy::substitution_up;
use crate::methods::{counterpart, extends_inherited_body, rivals, step_in, written_method};
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "pull-up-method",
    summary: "Moves a method to the superclass, and merges the equal methods of its siblings, or of those listed.",
    keys: &[CLASS, METHOD, Key::required("siblings", Shape::List).optional()],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (original, start) = (run.program(), run.length());
    lift(run, step)?;
    finish(run, &original, start);
    Ok(())
}

/// The rule without its finish, for the rules that take it as one of their steps.
pub(super) fn lift(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let program = &*run.program();
    let method = written_method(program, step).map_err(|it| run.reject(step, it))?;
    let superclass = select::source_superclass(program, method.class).map_err(|it| run.reject(step, it))?;
    let listed = select::classes(program, step, "siblings").map_err(|it| run.reject(step, it))?;
    let is_merged = |&other: &MethodId| {
        program.superclass(other.class) == Some(superclass)
            && (step.get("siblings").is_none() || listed.contains(&other.class))
            && Equality::between(program, method.class, other.class).methods(method, other).is_ok()
    };
    let (twins, others): (Vec<MethodId>, Vec<MethodId>) =
        rivals(program, method, superclass).into_iter().partition(is_merged);
    let on_method = |law| Step::on_method(law, program, method);
    let is_final = |it: &MethodId| program.method(*it).flags.contains(Flags::FINAL);
    let is_abstract = |it: MethodId| program.method(it).flags.contains(Flags::ABSTRACT);
    let visibility = shared_visibility(program, method, &twins, superclass);

    let mut left = twins.as_slice();
    match counterpart(program, method, superclass) {
        Some(above) if is_abstract(above) && !is_abstract(method) => {
            widen(run, program, above, visibility)?;
            fill(run, program, above, method)?;
        }
        Some(_) => absorb(run, program, method)?,
        None => {
            if is_final(&method) && !(twins.is_empty() && others.is_empty()) {
                run.apply(&on_method("make-method-non-final"))?;
            }
            widen(run, program, method, visibility)?;
            let mut rise = on_method("move-original-method-to-superclass");
            if !twins.is_empty() && extends_inherited_body(program, method) {
                let siblings = std::mem::take(&mut left).iter().map(|twin| select::spelling(program, twin.class));
                rise = rise.with("with", siblings.collect::<Vec<_>>());
            }
            run.apply_prepared(&rise)?;
        }
    }
    left.iter().try_for_each(|&twin| absorb(run, program, twin))?;
    if is_final(&method) && twins.iter().all(is_final) && others.is_empty() {
        // It is refused where the method has stayed final.
        run.apply(&step_in("make-method-final", program, method, superclass)).ok();
    }
    drop_subclass_qualifiers(run, &step_in("unqualify-name", program, method, superclass));
    Ok(())
}

fn widen(run: &mut Run, program: &Program, method: MethodId, to: Visibility) -> Result<(), Halt> {
    let step = Step::change_visibility(program, Symbol::Method(method), to);
    step.filter(|_| to > program.method(method).visibility).map_or(Ok(()), |step| run.apply_prepared(&step))
}

/// Moves the body into the abstract method. If need be, that first takes the override's result and `throws` clause.
fn fill(run: &mut Run, program: &Program, above: MethodId, method: MethodId) -> Result<(), Halt> {
    let on_above = |law| Step::on_method(law, program, above);
    let fill = on_above("make-method-concrete").with("from", select::spelling(program, method.class));
    let take_body = |run: &mut Run| run.apply_prepared(&fill).and_then(|()| absorb(run, program, method));
    let Err(halt) = run.attempt(take_body) else { return Ok(()) };

    let upwards = substitution_up(program, method.class, above.class);
    let (wide, narrow) = (program.signature(above), program.signature(method).map(|ty| ty.substitute(&upwards)));
    let unthrown = wide.throws.iter().filter(|ty| !narrow.throws.contains(ty));
    let mut steps: Vec<Step> =
        unthrown.map(|ty| on_above("eliminate-throws").with("type", select::type_text(program, ty))).collect();
    if narrow.result != wide.result {
        steps.push(on_above("change-return-type").with("to", select::type_text(program, &narrow.result)));
    }
    if steps.is_empty() {
        return Err(halt);
    }
    steps.iter().try_for_each(|step| run.apply(step)).and_then(|()| take_body(run)).map_err(|_| halt)
}

/// In the superclass, `C.m()` is a detour to a static member that the method's own class has.
fn drop_subclass_qualifiers(run: &mut Run, on_method: &Step) {
    let program = &*run.program();
    let Ok(method) = select::method(program, on_method, "method") else { return };
    let is_detour = |usage: &Cursor| {
        let (Some(Receiver::Written(qualifier)), Some(member)) = (usage.receiver(), usage.symbol()) else {
            return false;
        };
        let Some(owner) = member.declaring_class() else { return false };
        let qualifier = program.at(qualifier);
        matches!((qualifier.node(), qualifier.symbol()), (Node::Name(_), Some(Symbol::Class(class)))
            if class != method.class && program.is_subclass(class, method.class) && program.is_subclass(method.class, owner))
    };
    let nodes = select::declaration(program, Symbol::Method(method)).into_iter().flat_map(Cursor::descendants);
    let steps: Vec<Step> = nodes.filter(is_detour).filter_map(|it| Step::on_code(&on_method.name, it)).collect();
    // The last first, so that each leaves the others' `occurrence` as it is.
    steps.iter().rev().for_each(|step| drop(run.apply(step)));
}

/// The least visibility with which the method, in the superclass, serves for all its twins.
fn shared_visibility(program: &Program, method: MethodId, twins: &[MethodId], superclass: ClassId) -> Visibility {
    let widest =
        twins.iter().map(|&it| program.method(it).visibility).fold(program.method(method).visibility, Visibility::max);
    let is_near = |it: &MethodId| program.class(it.class).package == program.class(superclass).package;
    match widest {
        _ if twins.is_empty() => widest,
        Visibility::Package if twins.iter().chain([&method]).all(is_near) => widest,
        _ => widest.max(Visibility::Protected),
    }
}

/// Removes a method of `program` that now equals the one it overrides. Cases of its own go up under a guard.
fn absorb(run: &mut Run, program: &Program, method: MethodId) -> Result<(), Halt> {
    let on_method = |law| Step::on_method(law, program, method);
    let eliminate = on_method("eliminate-method-redefinition");
    let Err(halt) = run.apply_prepared(&eliminate) else { return Ok(()) };
    if !halt.unmet().iter().all(|unmet| unmet.proviso == "adds-no-contract") {
        return Err(halt);
    }
    let count =
        select::method(run.current(), &eliminate, "method").map_or(0, |it| run.current().written_cases(it).len());
    let lift_cases = |run: &mut Run| {
        for _ in 0..count {
            run.apply_prepared(&on_method("move-spec-case-to-superclass").with("case", 1))?;
        }
        run.apply_prepared(&eliminate)
    };
    run.attempt(lift_cases).map_err(|_| halt)
}
