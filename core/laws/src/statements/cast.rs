//! `e`  =  `(T) e`

use jmlaw_prover::Decider;

use super::constants::CONSTANTS_STAY;
use super::expression::Expression;
use super::pieces::{KEYS, Picked, in_place, step_on};
use super::proofs::{all_required, holds_before, required};
use super::retyping::{Retyping, is_signature_polymorphic, sets_array_type};
use super::roles::is_value;
use crate::prelude::*;

const CANNOT_FAIL: &str = "The cast cannot fail.";
const KEEPS_VALUE: &str =
    "A cast from or to a primitive type makes only a conversion that its place would make anyway.";

pub(super) const INTRODUCE: Law<Picked<Type>> = Law {
    name: "introduce-cast",
    inverse: "eliminate-cast",
    summary: "Casts an expression to a type that its value always has.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), CODE, OCCURRENCE, Key::text("type")],
    find: find_operands,
    provisos: &[
        proved("cast-cannot-fail", CANNOT_FAIL, |program, picked| {
            all_required(picked.each(program).map(|operand| cannot_fail(operand, &picked.rest)))
        }),
        proviso("value-is-kept", KEEPS_VALUE, |program, picked| {
            picked.each(program).try_for_each(|operand| keeps_value(operand, &operand.ty(), &picked.rest))
        }),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, introduce)),
    ],
    edit: |program, picked| picked.edit(program, introduce),
    undo: |program, picked| picked.undo(program, introduce, in_place, |_, new| step_on("eliminate-cast", new)),
};

pub(super) const ELIMINATE: Law<Picked> = Law {
    name: "eliminate-cast",
    inverse: "introduce-cast",
    summary: "Drops a cast that cannot fail and that nothing needs.",
    keys: KEYS,
    find: |program, step| Picked::nodes(program, step, "a cast", |it| matches!(it.node(), Node::Cast { .. })),
    provisos: &[
        proved("cast-cannot-fail", CANNOT_FAIL, |program, picked| {
            all_required(picked.each(program).map(|cast| cannot_fail(operand_of(cast), &cast.ty())))
        }),
        proviso("value-is-kept", KEEPS_VALUE, |program, picked| {
            picked.each(program).try_for_each(|cast| keeps_value(cast, &operand_of(cast).ty(), &cast.ty()))
        }),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, eliminate)),
    ],
    edit: |program, picked| picked.edit(program, eliminate),
    undo: |program, picked| {
        picked.undo(program, eliminate, in_place, |old, new| {
            Some(step_on("introduce-cast", new)?.with("type", select::type_text(program, &old[0].ty())))
        })
    },
};

fn find_operands(program: &Program, step: &Step) -> Result<Picked<Type>, Rejection> {
    let picked = Picked::nodes(program, step, "an expression whose value is used", is_value)?;
    let ty = select::ty(step, "type", picked.pieces(program)[0][0])?;
    Ok(picked.with(ty))
}

fn operand_of(cast: Cursor) -> Cursor {
    cast.children().last().unwrap_or(cast).without_parentheses()
}

fn cannot_fail(operand: Cursor, ty: &Type) -> Result<&'static str, Failure> {
    let (program, own) = (operand.program, operand.ty());
    if let Some(reason) = own.unknown_part().or(ty.unknown_part()) {
        return Err(Failure::unknown(operand, &reason));
    }
    let checked = if matches!(ty, Type::Intersection(_)) { ty.clone() } else { program.erasure(ty) };
    if own.is_primitive() || ty.is_primitive() || program.is_subtype(&own, &checked) == Ok(true) {
        return Ok(Decider::BuiltIn.name());
    }
    let doubt = format!("`{}` may not be a `{}`", layout::one_line(operand), program.show_type(ty));
    required(holds_before(operand, |prover| prover.fits(operand, ty)), operand.place(), &doubt)
}

/// `at` is the cast, or the expression that is to get one.
fn keeps_value(at: Cursor, own: &Type, cast: &Type) -> Result<(), Failure> {
    let program = at.program;
    let is_function = matches!(operand_or_self(at).node(), Node::Lambda { .. } | Node::MethodReference { .. });
    let retyping = Retyping { old: cast, new: own, view: &Vec::new() };
    let whole = at.with_parentheses();
    let why = match (own.is_primitive() || cast.is_primitive(), whole.parent().map(Cursor::node)) {
        _ if is_function && !retyping.is_target_of(at) => "gives the function its type".to_owned(),
        _ if own == cast => return Ok(()),
        (true, _) if retyping.matters(at) => format!("converts from `{}`", program.show_type(own)),
        (false, _) if whole.parent().is_some_and(is_signature_polymorphic) => {
            "sets the type of a method handle's call".to_owned()
        }
        (false, _) if sets_array_type(whole) => "sets the class of the array of arguments".to_owned(),
        (false, _) if is_idle_pattern(whole, own) && !is_idle_pattern(whole, cast) => {
            "lets the pattern compile before Java 21".to_owned()
        }
        (false, Some(Node::Switch { .. })) => "decides how the cases are matched".to_owned(),
        _ => return Ok(()),
    };
    Err(Failure::at(
        at.place(),
        format!("the cast to `{}` {why}, which would not happen alike without it", program.show_type(cast)),
    ))
}

/// Whether the operand is matched against a pattern that every value of the type fits.
fn is_idle_pattern(operand: Cursor, ty: &Type) -> bool {
    let test = operand.parent().filter(|it| matches!(it.node(), Node::InstanceOf { .. }));
    let pattern = test.and_then(|it| it.children().last()).filter(|it| matches!(it.node(), Node::Declaration(_)));
    pattern.and_then(|it| it.children().last()).is_some_and(|it| operand.program.is_subtype(ty, &it.ty()) == Ok(true))
}

fn operand_or_self(at: Cursor) -> Cursor {
    if matches!(at.node(), Node::Cast { .. }) { operand_of(at) } else { at }
}

fn introduce(piece: &[Cursor], ty: &Type, edits: &mut Edits) -> Result<(), Failure> {
    Expression::copy(piece[0]).cast(ty).replace(piece[0], edits);
    Ok(())
}

fn eliminate(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    Expression::copy(operand_of(piece[0])).replace(piece[0], edits);
    Ok(())
}
