//! `inline-call` at every call, then `eliminate-method`.

use crate::prelude::*;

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
        match next_call(&program, method).map_err(|failure| run.reject(step, failure))? {
            Some(inlining) => run.apply_prepared(&inlining)?,
            None => {
                run.apply_prepared(&Step::on_method("eliminate-method", &program, method))?;
                super::tidy::tidy(run, start);
                return Ok(());
            }
        }
    }
}

/// The last call comes first: it is never around another one, so no call is copied with an argument.
fn next_call(program: &Program, method: MethodId) -> Result<Option<Step>, Failure> {
    let (symbol, name) = (Symbol::Method(method), program.show(Symbol::Method(method)));
    let declaration = select::declaration(program, symbol)?;
    if let Some(&overridden) = program.overridden(method).first() {
        let why =
            format!("`{name}` overrides `{}`, so calls of that reach it too", program.show(Symbol::Method(overridden)));
        return Err(Failure::about(program, symbol, why));
    }
    let mut calls = uses(program, symbol)?;
    calls.retain(|usage| {
        usage.language() != Language::Javadoc && !usage.ancestors().any(|it| matches!(it.node(), Node::Import(_)))
    });
    for &usage in &calls {
        let is_inside = usage.ancestors().any(|it| it.site == declaration.site);
        if is_inside || !matches!(usage.node(), Node::Call { .. }) {
            let why = if is_inside {
                "calls itself, so not every call can go"
            } else {
                "is used here by something other than a call"
            };
            return Err(Failure::at(usage.name_place(), format!("`{name}` {why}")));
        }
    }
    let Some(last) =
        calls.into_iter().max_by_key(|call| (call.site.file, call.span().start, std::cmp::Reverse(call.span().end)))
    else {
        return Ok(None);
    };
    Step::on_code("inline-call", last)
        .map(Some)
        .ok_or_else(|| Failure::at(last.name_place(), "no step can name this call"))
}
