//! Moves a field to one or more subclasses.

use super::destinations;
use super::finish::finish;
use crate::fields;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "push-down-field",
    summary: "Moves a field to the direct subclasses that need it, or to those in `to`.",
    keys: &[CLASS, FIELD, Key::required("to", Shape::List).optional()],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, length) = (run.program(), run.length());
    let (field, targets) = plan(&program, step).map_err(|rejection| run.reject(step, rejection))?;
    let name = program.field(field).name;
    let on_field = |law| Step::on_field(law, &program, field);
    let mut targets = targets.into_iter().map(|class| select::spelling(&program, class));
    let first = targets.next().unwrap_or_default();
    // Each further subclass gets a field of its own, which takes the name once the original has left.
    let others: Vec<(String, String)> = targets.zip(fields::unused_names(&program, name)).collect();
    for (class, passing) in &others {
        let split = on_field("split-field").with("name", passing.as_str()).with("to", class.as_str());
        let descend = on_field("move-field-to-subclass").with("field", passing.as_str()).with("to", class.as_str());
        run.apply_prepared(&split).and_then(|()| run.apply_prepared(&descend)).map_err(|halt| {
            let halt = halt.reworded(step, &format!(".{passing}`"), &format!(".{name}`"));
            let Some(phrase) = program.in_serial_form(Symbol::Field(field)).map(|it| it.phrase) else { return halt };
            halt.reworded(step, &format!("after the step, {phrase}"), &format!("{phrase}, and the step moves it"))
        })?;
    }
    match run.apply_prepared(&on_field("move-field-to-subclass").with("to", first.as_str())) {
        // Uses that name the superclass can name the one subclass instead.
        Err(halt) if others.is_empty() && fields::is_static(&program, field) => {
            run.apply_prepared(&on_field("move-static-field").with("to", first)).map_err(|_| halt)?;
        }
        outcome => outcome?,
    }
    for (class, passing) in others {
        run.apply_prepared(
            &Step::new("rename-field").with("class", class).with("field", passing).with("to", name.as_str()),
        )?;
    }
    finish(run, &program, length);
    Ok(())
}

/// The field, and at least one class for it.
fn plan(program: &Program, step: &Step) -> Result<(FieldId, Vec<ClassId>), Rejection> {
    let field = fields::ordinary_field(program, step, "field")?;
    let (name, is_static) = (program.field(field).name, fields::is_static(program, field));
    fields::can_leave_its_class(program, field)?;
    let mut uses = fields::outside_uses(program, field)?;
    uses.retain(|usage| usage.language() != Language::Javadoc);
    let user = |usage: Cursor| destinations::user(usage, fields::object_class(usage, field), field.class, is_static);
    let is_at_home = |usage: &&Cursor| {
        let is_inside = |class| program.class_and_outer_classes(class).any(|it| it == field.class);
        user(**usage) == field.class && (!is_static || usage.enclosing_class().is_some_and(is_inside))
    };
    if let Some(usage) = uses.iter().find(is_at_home) {
        let [field, class] = [Symbol::Field(field), Symbol::Class(field.class)].map(|it| program.show(it));
        let why = format!("`{field}` is used here through `{class}`, which would no longer have it");
        return Err(Failure::at(usage.name_place(), why).into());
    }
    let mut targets = program.direct_subclasses(field.class);
    if step.get("to").is_some() {
        let named = select::classes(program, step, "to")?;
        if let Some(&stranger) = named.iter().find(|class| !targets.contains(class)) {
            let [stranger, owner] = [stranger, field.class].map(|class| program.show(Symbol::Class(class)));
            return Err(Rejection::bad_key("to", format!("`{stranger}` does not extend `{owner}` directly")));
        }
        targets = named;
    } else {
        // A subclass that hides the field has no use for it.
        targets.retain(|&class| program.fields(class).into_iter().all(|it| program.field(it).name != name));
        let users: Vec<ClassId> = uses.into_iter().map(user).collect();
        let needs_it = |class: &ClassId| users.iter().any(|&user| program.is_subclass(user, *class));
        if targets.iter().any(needs_it) {
            targets.retain(needs_it);
        } else {
            targets = destinations::best(program, Symbol::Field(field), targets);
        }
    }
    if targets.is_empty() {
        return Err(fields::about(program, field, "has no subclass to go to").into());
    }
    Ok((field, targets))
}
