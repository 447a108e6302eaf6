//! Moves the statements that all the subclasses' constructors begin with into the constructor that they call.

use super::tidy::tidy;
use crate::classes::forwarding;
use crate::prelude::*;
use crate::{fields, hierarchy};

pub(super) const RULE: Rule = Rule {
    name: "pull-up-constructor-body",
    summary: "Moves what the constructors of a class's subclasses all begin with into the constructor that they call.",
    keys: &[CLASS],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let class = select::class(program, step, "class").map_err(|it| run.reject(step, it))?;
    let name = select::spelling(program, class);
    if let Err(halt) = lift_common_start(run, &name, &|_| true) {
        while passings(run.current(), &name).iter().any(|step| run.apply_prepared(step).is_ok()) {
            lift_common_start(run, &name, &|_| true).ok();
        }
        if run.length() == start {
            return Err(halt);
        }
    }
    if run.length() == start {
        let why =
            format!("no constructor of a subclass of `{}` has a statement to move", program.show(Symbol::Class(class)));
        return Err(run.reject(step, Failure::about(program, Symbol::Class(class), why)));
    }
    tidy(run, start);
    Ok(())
}

/// Moves first statements up for as long as they pass the test and the law allows. It fails only if none has moved.
pub(super) fn lift_common_start(run: &mut Run, class: &str, test: &dyn Fn(Cursor) -> bool) -> Result<(), Halt> {
    let (start, mut obstacle) = (run.length(), None);
    let mut applies =
        |run: &mut Run, step: &Step| run.apply_prepared(step).map_err(|halt| obstacle.get_or_insert(halt)).is_ok();
    while moves(run.current(), class, test).iter().any(|step| applies(run, step)) {}
    obstacle.filter(|_| run.length() == start).map_or(Ok(()), Err)
}

/// The subclasses' constructors that begin by running this one.
fn callers(program: &Program, shared: MethodId) -> Vec<MethodId> {
    let below = program.direct_subclasses(shared.class).into_iter().flat_map(|it| hierarchy::constructors(program, it));
    below.filter(|&it| forwarding::called(program, it).is_some_and(|(callee, _)| callee == shared)).collect()
}

/// Where all callers of a constructor begin by storing a parameter in one field of its class, they can pass it instead.
fn passings(program: &Program, class: &str) -> Vec<Step> {
    let Ok(class) = select::class_named(program, "class", class) else { return Vec::new() };
    let stored = |caller: MethodId| {
        let statement = *forwarding::own_statements(program.at(program.method(caller).site?)).first()?;
        let parameter = |field| forwarding::parameter_passed(fields::assigned_value(statement, field)?, caller);
        program.fields(class).into_iter().find(|&field| parameter(field).is_some())
    };
    let passing = |shared| {
        let all: Vec<FieldId> = callers(program, shared).into_iter().map(stored).collect::<Option<_>>()?;
        let field = all.first().filter(|&first| all.iter().all(|other| other == first))?;
        let step = Step::on_method("move-assignment-to-super-constructor", program, shared);
        Some(step.with("field", program.field(*field).name.as_str()))
    };
    hierarchy::constructors(program, class).into_iter().filter_map(passing).collect()
}

/// For each constructor of the class, the step that would move the first statement of one of its callers.
fn moves(program: &Program, class: &str, test: &dyn Fn(Cursor) -> bool) -> Vec<Step> {
    let Ok(class) = select::class_named(program, "class", class) else { return Vec::new() };
    let step = |caller: MethodId| {
        let statement = forwarding::own_statements(program.at(program.method(caller).site?))
            .into_iter()
            .next()
            .filter(|&it| test(it))?;
        Some(
            Step::on_method("move-statement-to-super-constructor", program, caller)
                .with("code", layout::one_line(statement)),
        )
    };
    let first_move = |shared| callers(program, shared).into_iter().find_map(step);
    hierarchy::constructors(program, class).into_iter().filter_map(first_move).collect()
}
