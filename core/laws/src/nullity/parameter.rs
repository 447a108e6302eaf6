//! `m(T x)`  =  `/*@ requires x != null; @*/ m(/*@ nullable @*/ T x)`

use jmlaw_model::contracts::Nullity;
use jmlaw_prover::Prover;
use jmlaw_syntax::ClauseKind;

use super::promise;
use crate::prelude::*;

const KEYS: &[Key] = &[CLASS, METHOD, Key::text("parameter")];

pub(super) const NULLABLE: Law<Parameter> = Law {
    name: "make-parameter-nullable",
    inverse: "make-parameter-non-null",
    summary: "Marks a parameter `nullable`, and has every case require that it is not null.",
    keys: KEYS,
    find: |program, step| find(program, step, Nullity::Nullable),
    provisos: &[],
    edit: make_nullable,
    undo: |program, parameter| vec![step("make-parameter-non-null", program, parameter)],
};

pub(super) const NON_NULL: Law<Parameter> = Law {
    name: "make-parameter-non-null",
    inverse: "make-parameter-nullable",
    summary: "Makes a parameter non-null, in place of the `requires` clauses that say so.",
    keys: KEYS,
    find: |program, step| find(program, step, Nullity::NonNull),
    provisos: &[
        proved(
            "every-case-excludes-null",
            "No case, inherited ones included, lets the argument be null.",
            excludes_null,
        )
        .assumable(),
        proved("null-is-never-assigned", "The body does not assign null to the parameter.", is_never_assigned_null)
            .assumable(),
    ],
    edit: make_non_null,
    undo: |program, parameter| vec![step("make-parameter-nullable", program, parameter)],
};

pub(super) struct Parameter {
    method: MethodId,
    position: usize,
    symbol: Symbol,
}

impl Parameter {
    fn ty<'p>(&self, program: &'p Program) -> &'p Type {
        &program.signature(self.method).parameters[self.position]
    }
}

fn find(program: &Program, step: &Step, to: Nullity) -> Result<Parameter, Rejection> {
    let method = select::method(program, step, "method")?;
    let position = select::parameter(program, step, "parameter", method)?;
    let variables: Vec<Cursor> = select::declaration(program, Symbol::Method(method))?.parameter_variables().collect();
    let symbol = Symbol::Local(variables[position].site);
    promise::can_become(program, symbol, to)?;
    Ok(Parameter { method, position, symbol })
}

fn step(law: &str, program: &Program, parameter: &Parameter) -> Step {
    Step::on_method(law, program, parameter.method).with("parameter", program.name(parameter.symbol).as_str())
}

fn excludes_null(program: &Program, parameter: &Parameter) -> Result<&'static str, Failure> {
    let mut prover = Prover::for_method(program, parameter.method);
    let is_strict = |method| {
        let variable = program
            .specifying_declaration(Symbol::Method(method))
            .and_then(|it| it.parameter_variables().nth(parameter.position));
        variable.and_then(Cursor::declared).is_some_and(|it| program.is_non_null(it))
    };
    let mut lenient = program.all_cases(parameter.method);
    lenient.retain(|case| !is_strict(case.method));
    let claim = prover.precondition(&lenient).implies(&prover.argument_is_non_null(parameter.position));
    let [name, method] = [parameter.symbol, Symbol::Method(parameter.method)].map(|symbol| program.show(symbol));
    let place = select::specifying_declaration(program, parameter.symbol)?.name_place();
    let predicate = promise::predicate(&name, parameter.ty(program));
    shown(prover.prove(&claim), place, &format!("every case of `{method}` requires `{predicate}`"))
}

fn is_never_assigned_null(program: &Program, parameter: &Parameter) -> Result<&'static str, Failure> {
    promise::assigns_no_null(
        parameter.symbol,
        uses(program, parameter.symbol)?.into_iter().filter_map(promise::assigned_value),
    )
}

/// An override without a specification has no case to put the clause in, and promised nothing by the modifier.
fn make_nullable(program: &Program, parameter: &Parameter) -> Result<Edits, Failure> {
    let mut edits = promise::set_modifier(program, parameter.symbol, Nullity::Nullable)?;
    let method = select::specifying_declaration(program, Symbol::Method(parameter.method))?;
    let name = program.text(select::specifying_declaration(program, parameter.symbol)?.name_place());
    let clause = format!("requires {};", promise::predicate(name, parameter.ty(program)));
    let cases = promise::outer_cases(method);
    if cases.is_empty() && program.overridden(parameter.method).is_empty() {
        promise::add_spec(&mut edits, method, &clause);
    }
    for case in cases {
        promise::add_clause(&mut edits, case, case.children().next(), &clause)?;
    }
    Ok(edits)
}

fn make_non_null(program: &Program, parameter: &Parameter) -> Result<Edits, Failure> {
    let mut edits = promise::set_modifier(program, parameter.symbol, Nullity::NonNull)?;
    let method = select::specifying_declaration(program, Symbol::Method(parameter.method))?;
    promise::remove_from_cases(&mut edits, method, ClauseKind::Requires, &|node| {
        node.symbol() == Some(parameter.symbol)
    });
    Ok(edits)
}
