//! Moves a method to the direct subclasses that need it.

use super::destinations;
use super::finish::finish;
use crate::methods::{counterpart, outside_uses, step_in, super_uses, written_method};
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "push-down-method",
    summary: "Moves a method to the listed subclasses, or to those that need it, or to all if none does.",
    keys: &[CLASS, METHOD, Key::required("to", Shape::List).optional()],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let method = written_method(program, step).map_err(|it| run.reject(step, it))?;
    let mut heirs = select::classes(program, step, "to").map_err(|it| run.reject(step, it))?;
    let is_listed = step.get("to").is_some();
    if !is_listed {
        heirs = program.direct_subclasses(method.class);
    }
    if heirs.is_empty() || program.class(method.class).is_interface() {
        let why = format!("no class of the sources extends `{}`", program.show(Symbol::Class(method.class)));
        return Err(run.reject(step, Failure::about(program, Symbol::Method(method), why)));
    }
    heirs.retain(|&class| {
        program.superclass(class) != Some(method.class) || counterpart(program, method, class).is_none()
    });
    let move_to = |classes: &[ClassId]| {
        let names: Vec<String> = classes.iter().map(|&class| select::spelling(program, class)).collect();
        if names.is_empty() {
            return Step::on_method("eliminate-method", program, method);
        }
        Step::on_method("move-original-method-to-subclass", program, method).with("to", names)
    };
    let needy = needy(program, method, &heirs).map_err(|it| run.reject(step, it))?;
    let is_static = program.method(method).flags.contains(Flags::STATIC);
    let heirs = match () {
        () if is_listed => heirs,
        () if !needy.is_empty() => needy,
        () => destinations::best(program, Symbol::Method(method), heirs),
    };
    match (run.apply_prepared(&move_to(&heirs)), &heirs[..]) {
        // Calls that name the superclass can name the one subclass instead.
        (Err(halt), &[only]) if is_static && program.superclass(only) == Some(method.class) => {
            let step =
                Step::on_method("move-static-method", program, method).with("to", select::spelling(program, only));
            run.apply_prepared(&step).map_err(|_| halt)?;
        }
        (outcome, _) => outcome?,
    }
    for class in heirs {
        // It is refused where there is no cast to drop.
        run.apply(&step_in("uncast-this", program, method, class)).ok();
    }
    finish(run, program, start);
    Ok(())
}

/// The subclasses through which the method is used, or whose objects run it for another method.
fn needy(program: &Program, method: MethodId, subclasses: &[ClassId]) -> Result<Vec<ClassId>, Failure> {
    let is_static = program.method(method).flags.contains(Flags::STATIC);
    let user = |(usage, through): (Cursor, Option<ClassId>)| {
        Some(destinations::user(usage, through?, method.class, is_static))
    };
    let mut users: Vec<ClassId> = outside_uses(program, method)?.into_iter().filter_map(user).collect();
    users.extend(super_uses(program, method)?.into_iter().map(|(_, class)| class));
    users.extend(program.api_types_offering(Symbol::Method(method)));
    let others: Vec<MethodId> = program.override_family(method).into_iter().filter(|&it| it != method).collect();
    let runs_it =
        |class| others.iter().any(|&it| program.is_subclass(class, it.class) && program.dispatch(class, it) == method);
    let needs = |&subclass: &ClassId| {
        program.class_and_subclasses(subclass).into_iter().any(|it| users.contains(&it) || runs_it(it))
    };
    Ok(subclasses.iter().copied().filter(needs).collect())
}
