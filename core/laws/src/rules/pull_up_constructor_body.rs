//! Moves the statements that all the subclasses' constructors begin with into the constructor that they call.

use super::tidy::tidy;
use crate::classes::forwarding;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "pull-up-constructor-body",
    summary: "Moves what the constructors of a class's subclasses all begin with into the constructor that they call.",
    keys: &[CLASS],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let class = select::class(program, step, "class").map_err(|it| run.reject(step, it))?;
    lift_common_start(run, &select::spelling(program, class), &|_| true)?;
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

/// For each constructor of the class, the step that would move the first statement of one of its callers.
fn moves(program: &Program, class: &str, test: &dyn Fn(Cursor) -> bool) -> Vec<Step> {
    let Ok(class) = select::class_named(program, "class", class) else { return Vec::new() };
    let below: Vec<MethodId> =
        program.direct_subclasses(class).into_iter().flat_map(|it| hierarchy::constructors(program, it)).collect();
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
    let first_move = |shared| {
        below
            .iter()
            .copied()
            .filter(|&it| forwarding::called(program, it).is_some_and(|(callee, _)| callee == shared))
            .find_map(step)
    };
    hierarchy::constructors(program, class).into_iter().filter_map(first_move).collect()
}
