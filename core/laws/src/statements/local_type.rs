//! `T a = e; ... a ...`  =  `U a = e; ... (T) a ...`

use jmlaw_syntax::Primitive;

use super::constants::{CONSTANTS_STAY, constants_stay};
use super::expression::Expression;
use super::identity::{may_be_inferred, results};
use super::locals::{LOCAL, find_local, name_of, plain_declaration, step_on_local};
use super::retyping::Retyping;
use crate::prelude::*;

pub(super) const LAW: Law<Retype> = Law {
    name: "change-local-type",
    inverse: "change-local-type",
    summary: "Gives a local variable a wider or a narrower type. Casts keep the type of each use that depends on it.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), LOCAL, TO, OCCURRENCE],
    find,
    provisos: &[
        proviso("values-are-kept", "Every value that the variable gets is the same under both types.", values_are_kept),
        proviso("constants-stay", CONSTANTS_STAY, |program, retype| {
            constants_stay(program.at(retype.variable), || edit(program, retype))
        }),
    ],
    edit,
    undo,
};

pub(super) struct Retype {
    variable: Site,
    /// The node of the written type.
    written: Site,
    old: Type,
    new: Type,
}

fn find(program: &Program, step: &Step) -> Result<Retype, Rejection> {
    let variable = find_local(program, step)?;
    let (declaration, parts) = plain_declaration(variable)?;
    let (old, new) = (variable.ty(), select::ty(step, "to", variable)?);
    let written = declaration.to(parts.ty.unwrap_or(variable.site.node));
    if let Some(reason) = old.unknown_part() {
        return Err(Failure::unknown(variable, &reason).into());
    }
    if old == new && !matches!(written.node(), Node::InferredType) {
        return Err(Rejection::bad_key("to", "the variable has that type already"));
    }
    if parts.variables.len() > 1 {
        return Err(Failure::at(
            variable.name_place(),
            format!("`{}` shares its declaration with other variables", name_of(variable)),
        )
        .into());
    }
    Ok(Retype { variable: variable.site, written: written.site, old, new })
}

fn values_are_kept(program: &Program, retype: &Retype) -> Result<(), Failure> {
    let (variable, Retype { old, new, .. }) = (program.at(retype.variable), retype);
    let [from, to] = [old, new].map(|ty| program.show_type(ty));
    if !holds_all_of(program, old, new) && !holds_all_of(program, new, old) {
        return Err(Failure::at(
            variable.name_place(),
            format!("neither of `{from}` and `{to}` holds all values of the other unchanged"),
        ));
    }
    let mut values: Vec<Cursor> = variable.children().collect();
    for target in uses(program, Symbol::Local(variable.site))?.into_iter().filter(|it| it.is_written() && old != new) {
        let write = target.with_parentheses().parent().unwrap_or(target);
        match (write.node(), write.parent().map(Cursor::node)) {
            (Node::Assign { op: None, value, .. }, Some(Node::ExpressionStatement(_) | Node::For { .. })) => {
                values.push(write.to(*value))
            }
            _ => {
                return Err(Failure::at(
                    write.place(),
                    format!("this computes in `{from}`, and would compute in `{to}`"),
                ));
            }
        }
    }
    let only_widens = !old.is_primitive() && holds_all_of(program, new, old);
    if let Some((value, reason)) =
        values.iter().flat_map(|&it| results(it)).find_map(|it| Some((it, it.ty().unknown_part()?)))
        && old != new
        && !only_widens
    {
        return Err(Failure::unknown(value, &reason));
    }
    let takes_type_from_variable = |value: &Cursor| {
        let is_function = matches!(
            value.without_parentheses().node(),
            Node::Lambda { .. } | Node::MethodReference { .. } | Node::ArrayInit(_)
        );
        let is_narrowed = |own: Type| {
            own.is_primitive()
                && [old, new]
                    .into_iter()
                    .any(|ty| !ty.is_primitive() && program.unboxed(ty).is_some() && *ty != own.boxed())
        };
        let is_boxed_literal = results(*value).into_iter().map(Cursor::ty).any(is_narrowed);
        let is_inferred = may_be_inferred(*value) && program.is_subtype(&value.ty(), new) != Ok(true);
        old != new && (is_function || is_boxed_literal || is_inferred)
    };
    let typed = values.into_iter().find(takes_type_from_variable);
    typed.map_or(Ok(()), |it| {
        Err(Failure::at(
            it.place(),
            format!("this value takes its type from the variable, and would not be the same as `{to}`"),
        ))
    })
}

fn holds_all_of(program: &Program, wide: &Type, narrow: &Type) -> bool {
    use Primitive::{Double, Float, Int, Long};
    let rounds = matches!(
        (narrow, wide),
        (Type::Primitive(Int | Long), Type::Primitive(Float))
            | (Type::Primitive(Long | Float), Type::Primitive(Double))
    );
    !rounds && program.is_subtype(narrow, wide) == Ok(true)
}

fn edit(program: &Program, retype: &Retype) -> Result<Edits, Failure> {
    let (mut edits, variable, Retype { old, new, .. }) = (Edits::default(), program.at(retype.variable), retype);
    edits.replace(program.at(retype.written).place(), new.clone());
    edits.replace(variable.place_of(Span::new(variable.name_place().span.end, layout::declarator_end(variable))), "");
    let retyping = Retyping { old, new, view: &Vec::new() };
    for usage in uses(program, Symbol::Local(variable.site))?.into_iter().filter(|it| !it.is_written() && old != new) {
        let cast =
            usage.with_parentheses().parent().filter(|it| matches!(it.node(), Node::Cast { .. }) && it.ty() == *new);
        match cast {
            Some(cast) => Expression::copy(usage).replace(cast, &mut edits),
            None if retyping.matters(usage) => Expression::copy(usage).cast(old).replace(usage, &mut edits),
            None => {}
        }
    }
    Ok(edits)
}

fn undo(program: &Program, retype: &Retype) -> Vec<Step> {
    let (variable, old) = (program.at(retype.variable), select::type_text(program, &retype.old));
    Vec::from_iter(step_on_local("change-local-type", variable, name_of(variable)).map(|it| it.with("to", old)))
}
