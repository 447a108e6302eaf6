//! `T a = e; ... a ...`  =  `T b = e; ... b ...`

use super::locals::{LOCAL, find_local, name_of, step_on_local};
use crate::prelude::*;

pub(super) const LAW: Law<Rename> = Law {
    name: "rename-local",
    inverse: "rename-local",
    summary: "Renames a local variable, or one that a lambda, a pattern, a `catch` or a quantifier binds, in code and JML.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), LOCAL, TO, OCCURRENCE],
    find,
    provisos: &[],
    edit,
    undo,
};

pub(super) struct Rename {
    variable: Site,
    to: Name,
}

fn find(program: &Program, step: &Step) -> Result<Rename, Rejection> {
    let (variable, to) = (find_local(program, step)?, select::identifier(step, "to")?);
    if name_of(variable) == to {
        return Err(Rejection::bad_key("to", format!("the variable is already called `{to}`")));
    }
    Ok(Rename { variable: variable.site, to })
}

fn edit(program: &Program, rename: &Rename) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for node in uses(program, Symbol::Local(rename.variable))?.into_iter().chain([program.at(rename.variable)]) {
        edits.rename(node, &rename.to);
    }
    Ok(edits)
}

fn undo(program: &Program, rename: &Rename) -> Vec<Step> {
    let variable = program.at(rename.variable);
    Vec::from_iter(
        step_on_local("rename-local", variable, rename.to).map(|it| it.with("to", name_of(variable).as_str())),
    )
}
