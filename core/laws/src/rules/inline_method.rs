//! `eliminate-method-reference` at every reference, `inline-call` at every call, then `eliminate-method`.

use crate::prelude::*;
use crate::statements::lambda_step;

pub(super) const RULE: Rule = Rule {
    name: "inline-method",
    summary: "Puts the body of a method in the place of every call, and removes the method.",
    keys: &[CLASS, METHOD],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let start = run.length();
    loop {
        let program = run.program();
        let method = select::method(&program, step, "method").map_err(|rejection| run.reject(step, rejection))?;
        match next_step(&program, method).map_err(|failure| run.reject(step, failure))? {
            Some(next) => run.apply_prepared(&next)?,
            None => {
                run.apply_prepared(&Step::on_method("eliminate-method", &program, method))?;
                super::tidy::tidy(run, start);
                return Ok(());
            }
        }
    }
}

/// Nothing once the method is no longer used.
fn next_step(program: &Program, method: MethodId) -> Result<Option<Step>, Failure> {
    let (symbol, name) = (Symbol::Method(method), program.show(Symbol::Method(method)));
    let declaration = select::declaration(program, symbol)?;
    if let Some(&overridden) = program.overridden(method).first() {
        let why =
            format!("`{name}` overrides `{}`, so calls of that reach it too", program.show(Symbol::Method(overridden)));
        return Err(Failure::about(program, symbol, why));
    }
    let mut usages = uses(program, symbol)?;
    usages.retain(|usage| {
        usage.language() != Language::Javadoc && !usage.ancestors().any(|it| matches!(it.node(), Node::Import(_)))
    });
    let failure = |usage: Cursor, why: &str| Failure::at(usage.name_place(), format!("`{name}` {why}"));
    if let Some(&inner) = usages.iter().find(|usage| usage.ancestors().any(|it| it.site == declaration.site)) {
        return Err(failure(inner, "calls itself, so not every call can go"));
    }
    match usages.iter().find(|usage| !matches!(usage.node(), Node::Call { .. })) {
        Some(&other) => lambda_step(other)
            .filter(|_| other.symbol() == Some(symbol))
            .map(Some)
            .ok_or_else(|| failure(other, "is used here by something other than a call")),
        None if usages.is_empty() => Ok(None),
        None => Ok(Some(
            Step::on_class("inline-call", program, method.class)
                .with("callee", select::method_spelling(program, method)),
        )),
    }
}
