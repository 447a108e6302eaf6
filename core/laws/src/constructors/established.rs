//! What an assignment at the end of a constructor promises its callers.
//!
//! Proofs are modular: once the assignment has left the subclasses' constructors, they know of it only by contract.

use jmlaw_syntax::{ClauseKind, Fragment, Literal};

use crate::prelude::*;

/// The predicates that hold after `field = value;`, as text. `parameter` gives the name that a variable has in the
/// contract.
pub(super) fn postconditions(
    statement: Cursor,
    constructor: MethodId,
    parameter: &dyn Fn(Site) -> Option<Name>,
) -> Vec<String> {
    let program = statement.program;
    let Some((field, value)) = assignment(statement).filter(|_| program.uses_jml()) else { return Vec::new() };
    if program.spec_visibility(Symbol::Field(field)) < program.spec_visibility(Symbol::Method(constructor)) {
        return Vec::new();
    }
    let own = program.method(constructor).site.into_iter().flat_map(|site| program.at(site).parameter_variables());
    let is_hidden = own.filter_map(Cursor::ident).any(|ident| ident.name == program.field(field).name);
    let target = format!("{}{}", if is_hidden { "this." } else { "" }, program.field(field).name);
    let term = |value: Cursor| match (value.node(), value.symbol()) {
        (Node::Literal(Literal::String(_)), _) => None,
        (Node::Name(_), Some(Symbol::Local(variable))) => parameter(variable).map(|name| name.to_string()),
        _ if value.descendants().all(|part| matches!(part.node(), Node::Literal(_) | Node::Unary { .. })) => {
            Some(layout::one_line(value))
        }
        _ => None,
    };
    let is_exact = |ty: &Type| !["float", "double"].contains(&program.show_type(ty).as_str());
    let unboxed = program.unboxed(program.field_type(field)).filter(|_| !program.field_type(field).is_primitive());
    let content = boxed_value(value).or(Some(value).filter(|value| value.ty().is_primitive()));
    let equation = match (unboxed, content) {
        (Some(primitive), Some(content)) if is_exact(&Type::Primitive(primitive)) && content.ty().is_primitive() => {
            term(content).map(|term| format!("{target}.{}Value() == {term}", primitive.keyword()))
        }
        (_, _)
            if is_exact(program.field_type(field))
                && value.ty().is_primitive() == program.field_type(field).is_primitive() =>
        {
            term(value).map(|term| format!("{target} == {term}"))
        }
        _ => None,
    };
    let may_be_null = !program.field_type(field).is_primitive() && !program.is_non_null(Symbol::Field(field));
    let is_set = may_be_null && (value.is_never_null() || content.is_some());
    is_set.then(|| format!("{target} != null")).into_iter().chain(equation).collect()
}

/// The field of `this` that the statement assigns, and the value.
fn assignment(statement: Cursor<'_>) -> Option<(FieldId, Cursor<'_>)> {
    let expression =
        statement.children().next().filter(|_| matches!(statement.node(), Node::ExpressionStatement(_)))?;
    let Node::Assign { op: None, target, value } = expression.node() else { return None };
    let target = expression.to(*target).without_parentheses();
    let is_own = target.children().all(|receiver| matches!(receiver.node(), Node::This { qualifier: None }));
    if let (Some(Symbol::Field(field)), true) = (target.symbol(), is_own) {
        Some((field, expression.to(*value).without_parentheses()))
    } else {
        None
    }
}

/// The `n` of `Integer.valueOf(n)` or `new Integer(n)`.
fn boxed_value(value: Cursor<'_>) -> Option<Cursor<'_>> {
    let (Node::Call { arguments, .. } | Node::New { arguments, .. }, Some(Symbol::Method(method))) =
        (value.node(), value.symbol())
    else {
        return None;
    };
    let (program, info) = (value.program, value.program.method(method));
    let is_boxing = program.unboxed(&Type::raw(method.class)).is_some()
        && (info.name == "valueOf" || info.flags.contains(Flags::CONSTRUCTOR));
    arguments.first().map(|&argument| value.to(argument)).filter(|_| is_boxing && arguments.len() == 1)
}

/// Adds the predicates to every case of the constructor's specification that can end normally.
pub(super) fn promise(constructor: MethodId, predicates: &[String], program: &Program, edits: &mut Edits) {
    let Some(node) = program.specifying_declaration(Symbol::Method(constructor)).filter(|_| !predicates.is_empty())
    else {
        return;
    };
    let clauses = || Code::jml(Code::join(predicates.iter().map(|predicate| format!("ensures {predicate};")), "\n"));
    let cases = program.written_cases(constructor);
    if cases.is_empty() {
        edits.insert_above(node, clauses());
    }
    for case in cases.into_iter().filter(|case| case.behavior() != jmlaw_model::contracts::Behavior::Exceptional) {
        case.children()
            .last()
            .filter(|last| last.clause().is_some())
            .into_iter()
            .for_each(|last| edits.suffix(last, code!["\n", clauses()]));
    }
}

/// The constructor's `ensures` clauses that state one of the predicates.
pub(super) fn promised<'p>(program: &'p Program, constructor: MethodId, predicates: &[String]) -> Vec<Cursor<'p>> {
    let patterns: Vec<_> =
        predicates.iter().filter_map(|text| jmlaw_syntax::parse_fragment(text, Fragment::Expression).ok()).collect();
    let states_one = |predicate: Cursor| {
        patterns.iter().any(|pattern| predicate.tree.same_syntax(predicate.site.node, pattern, pattern.root()))
    };
    let clauses = program.written_cases(constructor).into_iter().flat_map(Cursor::children);
    clauses
        .filter(|clause| {
            clause.clause_kind() == Some(ClauseKind::Ensures) && clause.predicate().is_some_and(states_one)
        })
        .collect()
}
