//! Reduces a program to one root class that holds every field, invariant and method. The other classes keep their
//! constructors, their static members, and the clauses that cannot be lifted.

use jmlaw_syntax::ClauseKind;

use super::pull_up_field::{self, Price};
use super::tidy::tidy;
use crate::class_specs::KINDS;
use crate::methods::{TypeTest, super_of};
use crate::prelude::*;
use crate::statements::uses_that_need_cast;

pub(super) const RULE: Rule = Rule {
    name: "normal-form",
    summary: "Moves every field, invariant and method into one new root class, which dispatches by type tests.",
    keys: &[Key::text("name").optional()],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    // The ids of named classes outlast the steps.
    let classes = reducible_classes(program);
    let Some(&first) = classes.first() else {
        let why = "no class has instance members that a root class could take".to_owned();
        return Err(run.reject(step, Failure { spot: None, why, prepare: Vec::new() }));
    };
    let (name, package) = (select::optional_text(step, "name").unwrap_or("Root"), program.class(first).package);
    let root = if name.contains('.') || package.is_empty() { name.to_owned() } else { format!("{package}.{name}") };
    run.apply(&Step::new("introduce-class").with("class", root.as_str()))?;
    for &class in classes.iter().filter(|&&class| program.superclass(class) == Some(ClassId::object())) {
        run.apply_prepared(&Step::on_class("change-superclass", program, class).with("to", root.as_str()))?;
    }

    classes.iter().try_for_each(|&class| open_methods(run, class))?;
    classes.iter().try_for_each(|&class| remove_super(run, class))?;
    classes.iter().rev().try_for_each(|&class| lift_fields(run, class))?;
    classes.iter().rev().try_for_each(|&class| lift_methods(run, class, &root))?;
    classes.iter().rev().for_each(|&class| lift_clauses(run, class));
    tidy(run, start);
    Ok(())
}

/// The plain classes under no library class that have, or pass on, instance members. Superclasses come first.
fn reducible_classes(program: &Program) -> Vec<ClassId> {
    let chain =
        |class| std::iter::successors(Some(class), |&it| program.superclass(it)).filter(|&it| it != ClassId::object());
    let is_plain = |class| {
        let info = program.class(class);
        info.kind == ClassKind::Class
            && info.site.is_some_and(|site| !program.world().roots[program.source(site.file).root].is_generated)
            && program.qualified_name(class).is_some()
            && (info.outer.is_none() || info.flags.contains(Flags::STATIC))
            && program.superclass(class).is_some()
    };
    let has_members =
        |class| !instance_fields(program, class).is_empty() || !instance_methods(program, class).is_empty();
    let mut classes: Vec<ClassId> = program.files().into_iter().flat_map(|file| program.classes_in(file)).collect();
    classes.retain(|&class| {
        chain(class).all(is_plain) && program.class_and_subclasses(class).into_iter().any(has_members)
    });
    classes.sort_by_key(|&class| (chain(class).count(), program.qualified_name(class)));
    classes.dedup();
    classes
}

fn instance_fields(program: &Program, class: ClassId) -> Vec<FieldId> {
    program.fields(class).into_iter().filter(|&it| !program.field(it).flags.contains(Flags::STATIC)).collect()
}

fn instance_methods(program: &Program, class: ClassId) -> Vec<MethodId> {
    let is_instance = |&it: &MethodId| !program.method(it).flags.intersects(Flags::STATIC | Flags::CONSTRUCTOR);
    program.methods(class).into_iter().filter(is_instance).collect()
}

/// Gives every method a body, and lets namesakes in other classes override it.
fn open_methods(run: &mut Run, class: ClassId) -> Result<(), Halt> {
    let program = &*run.program();
    for method in instance_methods(program, class) {
        let (info, on_method) = (program.method(method), |law| Step::on_method(law, program, method));
        let needed = [
            (info.visibility == Visibility::Private, on_method("change-method-visibility").with("to", "package")),
            (info.flags.contains(Flags::FINAL), on_method("make-method-non-final")),
            (info.flags.contains(Flags::ABSTRACT), on_method("make-method-concrete")),
        ];
        needed.iter().filter(|(is_needed, _)| *is_needed).try_for_each(|(_, step)| run.apply_prepared(step))?;
    }
    Ok(())
}

/// Inlines the calls of overridden methods, and reaches the other members that will move through `this`.
fn remove_super(run: &mut Run, class: ClassId) -> Result<(), Halt> {
    loop {
        let program = &*run.program();
        let is_through_super = |node: &Cursor| {
            super_of(*node) == Some(class) && node.symbol().is_some_and(|member| program.site(member).is_some())
        };
        let usage = select::class_node(program, class).into_iter().flat_map(Cursor::descendants).find(is_through_super);
        let Some(usage) = usage else { return Ok(()) };
        let laws = ["replace-super-with-this", "inline-super-call"].map(|law| Step::on_code(law, usage));
        let [Some(replace), Some(inline)] = laws else { return Ok(()) };
        run.apply(&replace).or_else(|halt| {
            if matches!(usage.node(), Node::Call { .. }) { run.apply_prepared(&inline) } else { Err(halt) }
        })?;
    }
}

fn lift_fields(run: &mut Run, class: ClassId) -> Result<(), Halt> {
    while let Some(&field) = instance_fields(run.current(), class).first() {
        let program = &*run.program();
        let on_field = |law| Step::on_field(law, program, field);
        let pull_up =
            |run: &mut Run| run.attempt(|run| pull_up_field::lift(run, &on_field("pull-up-field"), Price::None));
        let Err(halt) = pull_up(run) else { continue };
        // Namesakes merge once nothing but their types is left of their declarations.
        let mut namesakes: Vec<FieldId> = program
            .superclass(class)
            .into_iter()
            .flat_map(|it| program.direct_subclasses(it))
            .flat_map(|it| instance_fields(program, it))
            .collect();
        namesakes.retain(|&it| program.field(it).name == program.field(field).name);
        for law in ["move-initialiser-to-constructors", "make-field-non-final"] {
            namesakes.iter().for_each(|&it| drop(run.apply_prepared(&Step::on_field(law, program, it))));
        }
        pull_up(run).map_err(|later| if later.run.length() == halt.run.length() { halt } else { later })?;
    }
    Ok(())
}

/// Those that call no other method of the class go first, and so need no cast.
fn lift_methods(run: &mut Run, class: ClassId, root: &str) -> Result<(), Halt> {
    loop {
        let program = &*run.program();
        let needs_cast = |&method: &MethodId| {
            select::declaration(program, Symbol::Method(method))
                .is_ok_and(|it| !uses_that_need_cast(it, class).is_empty())
        };
        let Some(method) = instance_methods(program, class).into_iter().min_by_key(needs_cast) else { return Ok(()) };
        let is_above = |it: &MethodId| {
            program.superclass(class).is_some_and(|superclass| program.is_subclass(superclass, it.class))
        };
        let has_body = |it: &MethodId| !program.method(*it).flags.contains(Flags::ABSTRACT);
        match program.overridden(method).into_iter().find(|it| is_above(it) && has_body(it)) {
            Some(above) if above.class == ClassId::object() => {
                run.apply(&Step::on_method("introduce-method-redefinition", program, above).with("class", root))?;
            }
            Some(above) => merge_into(run, program, method, above)?,
            None => {
                // The body may rely on the invariants of its class, which are about to be guarded.
                let on_method = |law| Step::on_method(law, program, method);
                let guard = |case: usize| on_method("guard-spec-case").with("case", case);
                let unguarded = (1..)
                    .zip(program.written_cases(method))
                    .filter(|&(_, case)| TypeTest::of_case(case).is_none_or(|it| it.is_negated));
                unguarded.into_iter().try_for_each(|(case, _)| run.apply(&guard(case)))?;
                run.apply_prepared(&on_method("move-original-method-to-superclass"))?;
            }
        }
    }
}

fn merge_into(run: &mut Run, program: &Program, method: MethodId, above: MethodId) -> Result<(), Halt> {
    let on_method = |law| Step::on_method(law, program, method);
    let result = program.member_signature(above, method.class).result;
    if program.erasure(&result) != program.erasure(&program.signature(method).result) {
        run.apply_prepared(&on_method("change-return-type").with("to", select::type_text(program, &result)))?;
    }
    let merge = on_method("move-redefined-method-to-superclass").with("to", select::spelling(program, above.class));
    run.apply(&on_method("eliminate-method-redefinition")).or_else(|_| run.apply_prepared(&merge))
}

/// A clause that no law can lift stays.
fn lift_clauses(run: &mut Run, class: ClassId) {
    for (word, kind) in KINDS {
        let mut position = 1;
        while position <= run.current().own_clauses(class, kind).len() {
            let on_clause = |law: String| Step::on_class(&law, run.current(), class).with(word, position);
            let (guard, lift) = (on_clause(format!("guard-{word}")), on_clause(format!("move-{word}-to-superclass")));
            if run.apply(&lift).is_err()
                && run.attempt(|run| run.apply(&guard).and_then(|()| run.apply_prepared(&lift))).is_err()
            {
                position += 1;
            }
        }
    }
    let program = &*run.program();
    for field in program.own_clauses(class, ClauseKind::Represents).into_iter().filter_map(Cursor::represented_field) {
        let lift = Step::on_class("move-represents-to-superclass", program, class)
            .with("field", program.field(field).name.as_str());
        run.apply_prepared(&lift).ok();
    }
}
