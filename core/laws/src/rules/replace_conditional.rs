//! Turns a method's tests of its object's type into overrides.

use super::tidy::tidy;
use crate::methods::{step_in, tested_classes, written_method};
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "replace-conditional-with-polymorphism",
    summary: "Turns a method's `this instanceof` tests, in `if`, `?:` or `switch`, into overrides.",
    keys: &[CLASS, METHOD],
    expand: |run, step| {
        let start = run.length();
        distribute(run, step)?;
        if run.length() == start {
            let (program, method) =
                (run.current(), written_method(run.current(), step).map_err(|it| run.reject(step, it))?);
            let why = match program.class(method.class).is_interface() {
                true => "is a method of an interface, and only that of a class can be split",
                false => "does not test `this` for a subclass",
            };
            let why = format!("`{}` {why}", program.show(Symbol::Method(method)));
            return Err(run.reject(step, Failure::about(program, Symbol::Method(method), why)));
        }
        tidy(run, start);
        Ok(())
    },
};

/// Gives each direct subclass at or above a tested class its share of the body, and goes on there.
fn distribute(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let program = &*run.program();
    let method = written_method(program, step).map_err(|it| run.reject(step, it))?;
    let tested = tested_classes(program, method);
    let mut subclasses = program.direct_subclasses(method.class);
    subclasses.retain(|&class| {
        program.superclass(class) == Some(method.class) && tested.iter().any(|&it| program.is_subclass(it, class))
    });
    if program.method(method).flags.contains(Flags::FINAL) && !subclasses.is_empty() {
        run.apply(&Step::on_method("make-method-non-final", program, method))?;
    }
    if program.method(method).visibility == Visibility::Private && !subclasses.is_empty() {
        run.apply_prepared(&Step::on_method("change-method-visibility", program, method).with("to", "protected"))?;
    }
    for &class in &subclasses {
        let split = Step::on_method("move-redefined-method-to-subclass", program, method);
        let split = split.with("to", select::spelling(program, class));
        run.apply_prepared(&split)?;
        distribute(run, &step_in(RULE.name, program, method, class))?;
    }
    for class in subclasses {
        // Each of these is refused where there is nothing for it to do.
        let mut applies = |law| run.apply(&step_in(law, program, method, class)).is_ok();
        if tested.contains(&class) || !applies("eliminate-method-redefinition") {
            applies("uncast-this");
            applies("introduce-override-annotation");
        }
    }
    Ok(())
}
