//! Gives a class a new interface that declares some of its methods, with their contracts.

use super::new_supertype::Header;
use super::tidy::tidy;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "extract-interface",
    summary: "Gives a class a new interface that declares some of its methods; the contracts go with them.",
    keys: &[CLASS, Key::text("name"), Key::required("members", Shape::List)],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let (class, name, methods) = read(program, step).map_err(|it| run.reject(step, it))?;
    let header = Header::for_methods(program, class, &methods);
    run.apply_prepared(&header.introduce(program, name, &[class]).with("interface", true))
        .map_err(|halt| halt.blaming("class", "name"))?;
    run.apply_prepared(
        &Step::on_class("introduce-interface-use", program, class)
            .with("interface", header.as_supertype(program, name, 0)),
    )?;

    // A contract can go only after the methods that it calls.
    let mut waiting: Vec<Step> = methods
        .iter()
        .map(|&it| Step::on_method("declare-method-in-supertype", program, it).with("to", name))
        .collect();
    while let Some(first) = waiting.first().cloned() {
        match waiting.iter().position(|declare| run.apply_prepared(declare).is_ok()) {
            Some(position) => drop(waiting.remove(position)),
            None => return run.apply_prepared(&first),
        }
    }
    tidy(run, start);
    Ok(())
}

fn read<'s>(program: &Program, step: &'s Step) -> Result<(ClassId, &'s str, Vec<MethodId>), Rejection> {
    let class = select::class(program, step, "class")?;
    let listed = select::list(step, "members").unwrap_or_default();
    let methods =
        listed.iter().map(|text| select::method_named(program, class, "members", text)).collect::<Result<_, _>>()?;
    Ok((class, select::text(step, "name")?, methods))
}
