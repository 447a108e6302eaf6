//! Merges a class into its superclass: its members go up, its mentions name the superclass, and it goes.

use jmlaw_syntax::ClauseKind;

use super::pull_up_constructor_body::lift_common_start;
use super::tidy::tidy;
use crate::classes::forwarding;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "collapse-hierarchy",
    summary: "Merges a class into its superclass, which takes its members and its place.",
    keys: &[CLASS],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let class = select::class(program, step, "class").map_err(|it| run.reject(step, it))?;
    let superclass = select::source_superclass(program, class).map_err(|it| run.reject(step, it))?;
    let (name, above) = (select::spelling(program, class), select::spelling(program, superclass));
    let exchange = Step::new("use-superclass").with("class", name.as_str());
    // No step on the way can mend a type test, so that is the first thing to say.
    if let Some(halt) = run.clone().apply(&exchange).err().and_then(|halt| halt.about("classes-are-not-told-apart")) {
        return Err(halt);
    }

    // It names the class's own serial form, which ends with the class.
    if let Ok(version) = select::field_named(program, class, "class", "serialVersionUID") {
        run.apply(&Step::on_field("eliminate-field", program, version))?;
    }
    for &(member, nested) in &program.class(class).member_classes {
        run.apply_prepared(&Step::on_class("unnest-class", program, nested))?;
        let top_level = format!("{}.{member}", program.class(class).package);
        run.apply_prepared(
            &Step::new("nest-class").with("class", top_level.trim_start_matches('.')).with("to", above.as_str()),
        )?;
    }
    lift_members(run, &name)?;
    lift_common_start(run, &above, &|_| true).ok();
    lift_members(run, &name)?;
    let is_abstract = |class| program.class(class).flags.contains(Flags::ABSTRACT);
    if is_abstract(superclass) && !is_abstract(class) {
        run.apply_prepared(&Step::new("make-class-concrete").with("class", above.as_str()))?;
    }
    run.apply_prepared(&exchange)?;
    run.apply(&Step::new("eliminate-class").with("class", name.as_str()))?;
    tidy(run, start);
    restore_modifiers(run, program, [class, superclass], start);
    Ok(())
}

/// One member may be able to go only once another has.
fn lift_members(run: &mut Run, class: &str) -> Result<(), Halt> {
    loop {
        let steps = remaining_moves(run.current(), class);
        let Some(first) = steps.first() else { return Ok(()) };
        let length = run.length();
        let mut obstacle = None;
        for step in &steps {
            obstacle = obstacle.or(run.apply_prepared(step).err());
        }
        // Constructors may wait for the statements that they share to go first.
        if run.length() == length {
            return if first.name.starts_with("move-constructor") { Ok(()) } else { obstacle.map_or(Ok(()), Err) };
        }
    }
}

/// The steps of the first kind that is left: fields, methods, interfaces, invariants, constructors.
fn remaining_moves(program: &Program, class: &str) -> Vec<Step> {
    let Ok(class) = select::class_named(program, "class", class) else { return Vec::new() };
    let on_class = |law| Step::on_class(law, program, class);
    let is_blank_final = |field: FieldId| {
        let is_blank = |site| matches!(program.at(site).node(), Node::Variable { init: None, .. });
        program.field(field).flags.contains(Flags::FINAL) && program.field(field).site.is_some_and(is_blank)
    };
    let move_field = |field| {
        Step::on_field(
            if is_blank_final(field) { "make-field-non-final" } else { "move-field-to-superclass" },
            program,
            field,
        )
    };
    let (constructors, methods): (Vec<MethodId>, Vec<MethodId>) =
        program.methods(class).into_iter().partition(|&it| program.method(it).flags.contains(Flags::CONSTRUCTOR));
    let move_method = |method| {
        let above =
            program.superclass(class).and_then(|superclass| crate::methods::counterpart(program, method, superclass));
        let is_spare = |&above: &MethodId| {
            program.class(above.class).flags.contains(Flags::ABSTRACT)
                && !program.method(above).flags.contains(Flags::ABSTRACT)
        };
        let free = above.filter(is_spare).map(|above| Step::on_method("make-method-abstract", program, above));
        [Step::on_method("pull-up-method", program, method).with("siblings", Vec::new())].into_iter().chain(free)
    };
    let move_interface =
        |ty: Type| on_class("move-interface-to-superclass").with("interface", select::type_text(program, &ty));
    let invariants = program.own_clauses(class, ClauseKind::Invariant).into_iter().filter_map(Cursor::predicate);
    let is_stuck = |&it: &MethodId| forwarding::target(program, it).is_none() && program.method(it).site.is_some();
    let kinds: [Vec<Step>; 4] = [
        program.fields(class).into_iter().map(move_field).chain(methods.into_iter().flat_map(move_method)).collect(),
        program.supertypes(class).interfaces.into_iter().map(move_interface).collect(),
        invariants
            .map(|predicate| on_class("pull-up-invariant").with("invariant", layout::one_line(predicate)))
            .collect(),
        constructors
            .into_iter()
            .filter(is_stuck)
            .map(|it| Step::on_method("move-constructor-body-to-superclass", program, it))
            .collect(),
    ];
    kinds.into_iter().find(|steps| !steps.is_empty()).unwrap_or_default()
}

/// In one class, the members no longer need the visibility that they got on the way, nor to be non-final.
fn restore_modifiers(run: &mut Run, original: &Program, classes: [ClassId; 2], start: usize) {
    let (program, mut steps) = (&*run.program(), Vec::new());
    let Ok(merged) = select::class_named(program, "class", &select::spelling(original, classes[1])) else { return };
    let members = |program: &Program, class: ClassId| -> Vec<Symbol> {
        let nested = program.class(class).member_classes.iter().map(|&(_, it)| Symbol::Class(it));
        program
            .fields(class)
            .into_iter()
            .map(Symbol::Field)
            .chain(program.methods(class).into_iter().map(Symbol::Method))
            .chain(nested)
            .collect()
    };
    for member in members(program, merged) {
        let place =
            program.site(member).and_then(|site| run.origin(program.at(site).name_place(), start, run.length()));
        let mut olds = classes.into_iter().flat_map(|class| members(original, class));
        let Some(old) =
            olds.find(|&old| place.is_some() && original.site(old).map(|site| original.at(site).name_place()) == place)
        else {
            continue;
        };
        let is_constructor =
            matches!(old, Symbol::Method(method) if hierarchy::constructors(original, method.class).contains(&method));
        if original.visibility(old) < program.visibility(member) && !is_constructor {
            steps.extend(Step::change_visibility(program, member, original.visibility(old)));
        }
        if let (Symbol::Field(old), Symbol::Field(new)) = (old, member)
            && (original.field(old).flags - program.field(new).flags).contains(Flags::FINAL)
        {
            steps.push(Step::on_field("make-field-final", program, new));
        }
    }
    steps.iter().for_each(|step| drop(run.apply(step)));
}
