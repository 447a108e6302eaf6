//! Moves a method to the superclass, and merges the siblings' equal methods into it.

use super::tidy::tidy;
use crate::equality::Equality;
use crate::methods::{counterpart, rivals, step_in, written_method};
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "pull-up-method",
    summary: "Moves a method to the superclass, and merges the equal methods of its siblings, or of those listed.",
    keys: &[CLASS, METHOD, Key::required("siblings", Shape::List).optional()],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let method = written_method(program, step).map_err(|it| run.reject(step, it))?;
    let superclass = select::source_superclass(program, method.class).map_err(|it| run.reject(step, it))?;
    let listed = select::classes(program, step, "siblings").map_err(|it| run.reject(step, it))?;
    let is_merged = |&other: &MethodId| {
        program.superclass(other.class) == Some(superclass)
            && (step.get("siblings").is_none() || listed.contains(&other.class))
            && Equality::between(program, method.class, other.class).methods(method, other).is_ok()
    };
    let twins: Vec<MethodId> = rivals(program, method, superclass).into_iter().filter(is_merged).collect();
    let on_method = |law| Step::on_method(law, program, method);
    let is_final = |it: &MethodId| program.method(*it).flags.contains(Flags::FINAL);
    let is_abstract = |it: MethodId| program.method(it).flags.contains(Flags::ABSTRACT);

    match counterpart(program, method, superclass) {
        Some(above) if is_abstract(above) && !is_abstract(method) => {
            let fill = Step::on_method("make-method-concrete", program, above);
            run.apply_prepared(&fill.with("from", select::spelling(program, method.class)))?;
            absorb(run, program, method)?;
        }
        Some(_) => absorb(run, program, method)?,
        None => {
            let loses_final = is_final(&method) && !twins.is_empty();
            if loses_final {
                run.apply(&on_method("make-method-non-final"))?;
            }
            let visibility = shared_visibility(program, method, &twins, superclass);
            if visibility > program.method(method).visibility {
                run.apply_prepared(
                    &on_method("change-method-visibility").with("to", select::visibility_word(visibility)),
                )?;
            }
            run.apply_prepared(&on_method("move-original-method-to-superclass"))?;
        }
    }
    twins.iter().try_for_each(|&twin| absorb(run, program, twin))?;
    if !twins.is_empty() && is_final(&method) && twins.iter().all(is_final) {
        // It stays open where another subclass overrides it.
        run.apply(&step_in("make-method-final", program, method, superclass)).ok();
    }
    tidy(run, start);
    Ok(())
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
