//! `T a = e; ... a ...`  =  `... e ...`

use super::constants::{CONSTANTS_STAY, constants_stay};
use super::expression::Expression;
use super::identity::{can_tell_apart, is_boxed_anew};
use super::locals::{self, LOCAL, find_local, name_of, plain_declaration, step_on_local};
use super::naming::naming_step;
use super::order::{Route, loses_its_object, may_fail_to_unbox, obstacle_to_delay, wrapping_arithmetic};
use super::pieces::{Picked, counterpart, following_statements, holds_statements, step_on, trial};
use super::roles::{is_value, statement_around};
use crate::equality::Equality;
use crate::prelude::*;

const SAME_VALUE: &str = "At each use the expression has the value that it has at the declaration, and its effects keep their number and order.";

pub(super) const INLINE: Law<Inlined> = Law {
    name: "inline-local",
    inverse: "introduce-local",
    summary: "Replaces each use of a local variable by its initialiser, and removes the variable.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), LOCAL, OCCURRENCE],
    find: find_variable,
    provisos: &[
        proviso("local-is-assigned-once", "Only its initialiser gives the variable a value.", is_assigned_once),
        proviso("value-is-the-same", SAME_VALUE, |program, local| {
            let variable = program.at(local.variable);
            let region =
                [later_declarators(variable), following_statements(variable.parent().unwrap_or(variable))].concat();
            is_same_value(program.at(local.value), &variable.ty(), &local.uses(program), &region)
        }),
        proviso("constants-stay", CONSTANTS_STAY, |program, local| {
            constants_stay(program.at(local.variable), || inline(program, local))
        }),
    ],
    edit: inline,
    undo: |program, local| Vec::from_iter(restoring_step(program, local)),
};

pub(super) const INTRODUCE: Law<Picked<NewLocal>> = Law {
    name: "introduce-local",
    inverse: "inline-local",
    summary: "Computes an expression in a new local variable, before the statement that holds its first occurrence.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), CODE, OCCURRENCE, LOCAL, Key::text("type").optional()],
    find: find_expression,
    provisos: &[
        proviso("value-is-the-same", SAME_VALUE, occurrences_have_one_value),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| {
            constants_stay(program.at(picked.rest.statement), || introduce(program, picked))
        }),
    ],
    edit: introduce,
    undo: |program, picked| Vec::from_iter(inlining_step(program, picked)),
};

pub(super) struct Inlined {
    variable: Site,
    value: Site,
    uses: Vec<Site>,
}

impl Inlined {
    fn uses<'p>(&self, program: &'p Program) -> Vec<Cursor<'p>> {
        self.uses.iter().map(|&site| program.at(site)).filter(|it| !it.is_written()).collect()
    }
}

pub(super) struct NewLocal {
    name: Name,
    ty: Type,
    /// The declaration goes before it.
    statement: Site,
}

fn find_variable(program: &Program, step: &Step) -> Result<Inlined, Rejection> {
    let variable = find_local(program, step)?;
    let (declaration, _) = plain_declaration(variable)?;
    let is_statement = declaration.parent().is_some_and(holds_statements) && variable.language() == Language::Java;
    let Some(value) = variable.children().next().filter(|_| is_statement) else {
        let why = format!("`{}` is not declared by a Java statement that gives it a value", name_of(variable));
        return Err(Failure::at(variable.name_place(), why).into());
    };
    let uses = uses(program, Symbol::Local(variable.site))?.into_iter().map(|it| it.site).collect();
    Ok(Inlined { variable: variable.site, value: value.site, uses })
}

fn later_declarators(variable: Cursor) -> Vec<Cursor> {
    variable.parent().into_iter().flat_map(Cursor::children).skip_while(|it| it.site != variable.site).skip(1).collect()
}

fn is_assigned_once(program: &Program, local: &Inlined) -> Result<(), Failure> {
    let write = local.uses.iter().map(|&site| program.at(site)).find(|it| it.is_written());
    write.map_or(Ok(()), |it| Err(Failure::at(it.place(), format!("`{}` is assigned again here", name_of(it)))))
}

/// `ty` is the variable's.
fn is_same_value(value: Cursor, ty: &Type, uses: &[Cursor], region: &[Cursor]) -> Result<(), Failure> {
    let unboxing =
        value.parent().filter(|it| matches!(it.node(), Node::Variable { .. }) && may_fail_to_unbox(value, &it.ty()));
    let (text, effects) = (layout::one_line(value), unboxing.unwrap_or(value).effects());
    for &usage in uses.iter().filter(|it| it.language() == Language::Jml) {
        if usage.ancestors().any(|it| matches!(it.node(), Node::Builtin { .. })) || wrapping_arithmetic(value).is_some()
        {
            return Err(Failure::at(
                usage.place(),
                format!("in this JML `{text}` would be computed in another state, or without wrapping around"),
            ));
        }
    }
    if loses_its_object(value, uses, region) {
        return Err(Failure::at(
            value.place(),
            format!("`{text}` uses `this`, which is another object in the class around a use"),
        ));
    }
    let is_repeated = uses.len() > 1 || uses.iter().any(|&usage| !Route::to(usage, region).is_taken_once());
    if is_repeated && (is_boxed_anew(value, ty) || can_tell_apart(value, region)) {
        return Err(Failure::at(
            value.place(),
            format!("`{text}` is one object in a variable, and may be another at each use"),
        ));
    }
    let obstacle = obstacle_to_delay(&effects, uses, region);
    obstacle.map_or(Ok(()), |why| Err(Failure::at(value.place(), format!("`{text}` {why}"))))
}

fn inline(program: &Program, local: &Inlined) -> Result<Edits, Failure> {
    let (mut edits, variable, value) = (Edits::default(), program.at(local.variable), program.at(local.value));
    let (ty, uses) = (variable.ty(), local.uses(program));
    let expression = match value.node() {
        Node::ArrayInit(_) => Expression::new(code!["new ", ty.clone(), " ", value], Precedence::Postfix, ty.clone()),
        _ => Expression::copy(value),
    };

    for usage in uses {
        expression.clone().fitted(usage, &ty, &Vec::new()).replace(usage, &mut edits);
    }
    let (declaration, parts) = plain_declaration(variable)?;
    let declarators: Vec<Cursor> = parts.variables.iter().map(|&it| variable.to(it)).collect();
    match declarators.len() {
        1 => edits.remove(declaration.place_of(layout::with_modifiers(declaration))),
        _ => edits.remove_from_list(&declarators, |it| it.site == variable.site),
    }
    Ok(edits)
}

fn restoring_step(program: &Program, local: &Inlined) -> Option<Step> {
    let variable = program.at(local.variable);
    let rewrite = inline(program, local).ok()?.apply(program).ok()?;
    let value = program.at(local.value).without_parentheses();
    let is_copy = |it: &Cursor| rewrite.former(*it).is_some_and(|former| former.site == value.site);
    let member = counterpart(&rewrite.after, variable.ancestors().find(|it| matches!(it.node(), Node::Class(_)))?)?;
    let copies: Vec<Cursor> = member.descendants().filter(is_copy).map(Cursor::without_parentheses).collect();
    let mut step = step_on("introduce-local", &[*copies.first()?])?;
    if local.uses(program).len() > 1 {
        // Equal code that was there before may have another value.
        step = step.with("occurrence", "all");
        let equal = select::code(&rewrite.after, &step).ok()?;
        let own = (1_usize..).zip(&equal).filter(|&(_, site)| copies.iter().any(|copy| copy.site == *site));
        let positions: Vec<String> = own.map(|(position, _)| position.to_string()).collect();
        if positions.len() < equal.len() {
            step = step.with("occurrence", positions.join(","));
        }
    }
    let step = step.with("local", name_of(variable).as_str());
    Some(if value.ty() == variable.ty() { step } else { step.with("type", select::type_text(program, &variable.ty())) })
}

fn find_expression(program: &Program, step: &Step) -> Result<Picked<NewLocal>, Rejection> {
    let picked = Picked::nodes(program, step, "an expression in Java whose value is used", |it| {
        is_value(it) && it.language() == Language::Java
    })?;
    let occurrences: Vec<Cursor> = picked.each(program).collect();
    let (first, last) = (occurrences[0], occurrences[occurrences.len() - 1]);
    let reaches_last = |statement: &Cursor| {
        let scope = statement.parent().filter(|&it| holds_statements(it)).unwrap_or(*statement);
        scope.span().contains(last.span())
    };
    let statement = first.ancestors().filter_map(statement_around).find(reaches_last);
    let statement = statement.ok_or_else(|| Failure::at(first.place(), "no declaration can stand before this"))?;
    let ty = if step.get("type").is_some() { select::ty(step, "type", first)? } else { first.ty() };
    if let Some(reason) = ty.unknown_part() {
        return Err(Failure::unknown(first, &reason).into());
    }
    let is_exact = ty == first.ty() || !(ty.is_primitive() || first.ty().is_primitive());
    let is_wanted = |it: &Cursor| {
        it.expected_type().as_ref() == Some(&ty)
            || it.with_parentheses().parent().is_some_and(|it| matches!(it.node(), Node::Cast { .. }) && it.ty() == ty)
    };
    if !is_exact && !occurrences.iter().all(is_wanted) {
        return Err(Failure::at(
            first.place(),
            format!("this value would be converted to `{}`", program.show_type(&ty)),
        )
        .into());
    }
    Ok(picked.with(NewLocal { name: select::identifier(step, "local")?, ty, statement: statement.site }))
}

fn occurrences_have_one_value(program: &Program, picked: &Picked<NewLocal>) -> Result<(), Failure> {
    let (statement, occurrences) = (program.at(picked.rest.statement), Vec::from_iter(picked.each(program)));
    if let Some(class) = statement.enclosing_class() {
        occurrences[1..]
            .iter()
            .try_for_each(|&other| Equality::between(program, class, class).code(occurrences[0], other))?;
    }
    let region = [vec![statement], following_statements(statement)].concat();
    is_same_value(occurrences[0], &picked.rest.ty, &occurrences, &region).map_err(|failure| {
        let route = Route::to(occurrences[0], &[statement]);
        let first = route.overtaken(occurrences[0].effects()).into_iter().find(|_| !route.is_conditional);
        first.and_then(naming_step).into_iter().fold(failure, Failure::prepare_with)
    })
}

fn introduce(program: &Program, picked: &Picked<NewLocal>) -> Result<Edits, Failure> {
    let (mut edits, NewLocal { name, ty, statement }) = (Edits::default(), &picked.rest);
    let (statement, occurrences) = (program.at(*statement), Vec::from_iter(picked.each(program)));
    for &occurrence in &occurrences {
        let variable = Expression::new(code![name.as_str()], Precedence::Primary, ty.clone());
        let is_converted = ty.is_primitive() || occurrence.ty().is_primitive();
        let fitted = if is_converted { variable } else { variable.fitted(occurrence, &occurrence.ty(), &Vec::new()) };
        let cast = occurrence
            .with_parentheses()
            .parent()
            .filter(|it| matches!(it.node(), Node::Cast { .. }) && it.ty() == *ty);
        fitted.replace(cast.unwrap_or(occurrence), &mut edits);
    }
    let declaration =
        locals::define(statement, ty, name, locals::may_be_null(occurrences[0]), Expression::copy(occurrences[0]));
    let rest = Code::copy_with(statement, edits.take_within(statement.place()));
    edits.replace_statement(statement, vec![declaration, rest]);
    Ok(edits)
}

fn inlining_step(program: &Program, picked: &Picked<NewLocal>) -> Option<Step> {
    let after = trial(program, &introduce(program, picked).ok()?).ok()?;
    let written = counterpart(&after, program.at(picked.rest.statement))?;
    let variable = written.descendants().find(|it| matches!(it.node(), Node::Variable { .. }))?;
    step_on_local("inline-local", variable, picked.rest.name)
}
