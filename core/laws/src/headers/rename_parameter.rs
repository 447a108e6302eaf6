//! `m(T x) { ... x ... }`  =  `m(T y) { ... y ... }`

use super::PARAMETER;
use crate::prelude::*;

pub(super) const LAW: Law<Rename> = Law {
    name: "rename-parameter",
    inverse: "rename-parameter",
    summary: "Renames a parameter of one method, in its body, its contract and its Javadoc.",
    keys: &[CLASS, METHOD, PARAMETER, TO],
    find,
    provisos: &[proviso("name-is-free", "No other parameter or local of the method has the new name.", name_is_free)],
    edit,
    undo,
};

pub(super) struct Rename {
    method: MethodId,
    position: usize,
    variable: Site,
    to: Name,
}

fn find(program: &Program, step: &Step) -> Result<Rename, Rejection> {
    let method = select::method(program, step, "method")?;
    let (position, to) = (select::parameter(program, step, "parameter", method)?, select::identifier(step, "to")?);
    let variables: Vec<Cursor> = select::declaration(program, Symbol::Method(method))?.parameter_variables().collect();
    let variable = variables[position].site;
    if program.name(Symbol::Local(variable)) == to {
        return Err(Rejection::bad_key("to", format!("the parameter is already called `{to}`")));
    }
    let obstacles = [(
        super::family::is_canonical_constructor(program, method),
        "must name its parameters after the record's components",
    )];
    super::unless(program, Symbol::Method(method), &obstacles, Rename { method, position, variable, to })
}

fn name_is_free(program: &Program, rename: &Rename) -> Result<(), Failure> {
    super::family::variable_name_is_free(select::declaration(program, Symbol::Method(rename.method))?, rename.to)
}

fn edit(program: &Program, rename: &Rename) -> Result<Edits, Failure> {
    let declarations = select::declarations(program, Symbol::Method(rename.method)).into_iter();
    let variables = declarations.filter_map(|method| method.parameter_variables().nth(rename.position));
    // A `.jml` file that has another name for it keeps that.
    let variables =
        variables.filter(|it| it.ident().map(|it| it.name) == Some(program.name(Symbol::Local(rename.variable))));
    let mut edits = Edits::default();
    variables.chain(uses(program, Symbol::Local(rename.variable))?).for_each(|node| edits.rename(node, &rename.to));
    Ok(edits)
}

fn undo(program: &Program, rename: &Rename) -> Vec<Step> {
    let step = Step::on_method("rename-parameter", program, rename.method).with("parameter", rename.to.as_str());
    vec![step.with("to", program.name(Symbol::Local(rename.variable)).as_str())]
}
