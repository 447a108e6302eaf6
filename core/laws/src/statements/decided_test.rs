//! `if (c) S else T`  =  `S`, where `c` is always true; and  =  `T`, where it is always false

use jmlaw_prover::Verdict;
use jmlaw_syntax::Fragment;

use super::branches::{self, Branches, CONDITION, find_branches};
use super::constants::CONSTANTS_STAY;
use super::pieces::{KEYS, Picked, following_statements, in_place, is_statement, statements_of, step_on, text_of};
use super::proofs::{all_required, holds_before, required};
use super::retyping::Retyping;
use crate::prelude::*;

const IS_DECIDED: &str = "The condition has the same value each time that it is reached, and cannot throw.";
const CHANGES_NOTHING: &str = "Evaluating the condition changes nothing.";

pub(super) const ELIMINATE: Law<Picked> = Law {
    name: "eliminate-decided-test",
    inverse: "introduce-decided-test",
    summary: "Replaces an `if` or a `?:` whose condition is known by the branch that runs.",
    keys: KEYS,
    find: find_branches,
    provisos: &[
        proved("test-is-decided", IS_DECIDED, |program, picked| {
            all_required(picked.each(program).map(|it| Ok(decide(Branches::of(it)?.condition)?.1)))
        }),
        proviso("condition-changes-nothing", CHANGES_NOTHING, |program, picked| {
            picked.each(program).try_for_each(|it| changes_nothing(Branches::of(it)?.condition))
        }),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, eliminate)),
    ],
    edit: |program, picked| picked.edit(program, eliminate),
    undo: |program, picked| picked.undo(program, eliminate, with_dead_statements, restoring_step),
};

pub(super) const INTRODUCE: Law<Picked<Test>> = Law {
    name: "introduce-decided-test",
    inverse: "eliminate-decided-test",
    summary: "Puts code under a test whose outcome is known. `body` is the branch that never runs.",
    keys: &[CLASS, METHOD.optional(), FIELD.optional(), CODE, OCCURRENCE, CONDITION, Key::text("body").optional()],
    find: find_code,
    provisos: &[
        proved("test-is-decided", IS_DECIDED, |program, picked| {
            all_required(picked.pieces(program).iter().map(|piece| Ok(check_new(piece, &picked.rest, decide)?.1)))
        }),
        proviso("condition-changes-nothing", CHANGES_NOTHING, |program, picked| {
            picked.pieces(program).iter().try_for_each(|piece| check_new(piece, &picked.rest, changes_nothing))
        }),
        proviso("value-is-kept", "A `?:` converts the value only as its place would anyway.", |program, picked| {
            picked.pieces(program).iter().try_for_each(|piece| keeps_value(piece, &picked.rest))
        }),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, introduce)),
    ],
    edit: |program, picked| picked.edit(program, introduce),
    undo: |program, picked| {
        picked.undo(program, introduce, in_place, |_, new| {
            step_on("eliminate-decided-test", &[branches::written_test(new)?.whole])
        })
    },
};

pub(super) struct Test {
    condition: String,
    /// Statements without their braces, or an expression.
    dead_branch: Option<String>,
}

fn find_code(program: &Program, step: &Step) -> Result<Picked<Test>, Rejection> {
    let picked = Picked::runs(program, step)?;
    let is_expression = picked.each(program).any(|it| !is_statement(it));
    let dead_branch = match select::optional_text(step, "body").map(str::trim) {
        None if is_expression => {
            return Err(Rejection::bad_key("code", "for an expression, `body` must give the other branch"));
        }
        None => None,
        Some(text) => {
            select::fragment(step, "body", if is_expression { Fragment::Expression } else { Fragment::Statement })?;
            Some(text.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(text).to_owned())
        }
    };
    Ok(picked.with(Test { condition: branches::condition_text(step)?, dead_branch }))
}

/// The condition's value, and who showed it.
fn decide(condition: Cursor) -> Result<(bool, &'static str), Failure> {
    let is_true = holds_before(condition, |prover| prover.claim(condition));
    let (value, verdict) = match is_true {
        Verdict::Yes(_) => (true, is_true),
        _ => match holds_before(condition, |prover| prover.claim(condition).negated()) {
            is_false @ Verdict::Yes(_) => (false, is_false),
            _ => (true, is_true),
        },
    };
    let doubt = format!("`{}` is not known to be always true or always false", layout::one_line(condition));
    Ok((value, required(verdict, condition.place(), &doubt)?))
}

fn changes_nothing(condition: Cursor) -> Result<(), Failure> {
    let failure = |site, phrase| Failure::at(condition.program.at(site).place(), format!("the condition {phrase}"));
    condition.effects().change().map_or(Ok(()), |it| Err(failure(it.site, it.phrase.clone())))
}

fn check_new<T>(piece: &[Cursor], test: &Test, check: fn(Cursor) -> Result<T, Failure>) -> Result<T, Failure> {
    let mut edits = Edits::default();
    branches::branch(piece, &test.condition, branches::content(piece), Some(branches::content(piece)), &mut edits);
    branches::check_written(piece, &edits, |written| check(written.condition))
}

/// The branch that never runs has a say in the type of a `?:`. That no test can be written is left to another proviso.
fn keeps_value(piece: &[Cursor], test: &Test) -> Result<(), Failure> {
    let (value, mut edits) = (piece[0], Edits::default());
    if is_statement(value) || introduce(piece, test, &mut edits).is_err() {
        return Ok(());
    }
    let conversion = branches::check_written(piece, &edits, |Branches { whole, .. }| {
        let (ty, own) = (whole.ty(), value.ty());
        let is_seen = ty.is_primitive() && Retyping { old: &ty, new: &own, view: &Vec::new() }.matters(whole);
        Ok(is_seen.then(|| whole.program.show_type(&ty)))
    });
    conversion.ok().flatten().map_or(Ok(()), |ty| {
        Err(Failure::at(value.place(), format!("the other branch would convert this value to `{ty}`")))
    })
}

/// The branch that runs, and the other.
fn live_and_dead(test: Branches) -> Result<[Option<Cursor>; 2], Failure> {
    Ok(if decide(test.condition)?.0 { [Some(test.then), test.otherwise] } else { [test.otherwise, Some(test.then)] })
}

/// The test, and the statements behind it that only the other branch leads to, which javac would call unreachable.
fn with_dead_statements(mut piece: Vec<Cursor>) -> Vec<Cursor> {
    if let Ok([Some(live), _]) = Branches::of(piece[0]).and_then(live_and_dead)
        && !live.can_complete_normally()
    {
        piece.extend(following_statements(piece[0]));
    }
    piece
}

fn eliminate(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let test = Branches::of(piece[0])?;
    test.keep(live_and_dead(test)?[0], edits);
    with_dead_statements(piece.to_vec())[1..].iter().for_each(|dead| edits.remove(dead.extent()));
    Ok(())
}

fn restoring_step(old: &[Cursor], new: &[Cursor]) -> Option<Step> {
    let step = branches::restoring_step("introduce-decided-test", old[0], new)?;
    let dead = live_and_dead(Branches::of(old[0]).ok()?).ok()?[1];
    if !is_statement(old[0]) {
        return Some(step.with("body", text_of(&[dead?])));
    }
    let parts = [dead.map(statements_of).unwrap_or_default(), old[1..].to_vec()];
    let texts: Vec<String> = parts.iter().filter(|part| !part.is_empty()).map(|part| text_of(part)).collect();
    Some(if texts.is_empty() { step } else { step.with("body", format!("{{\n{}\n}}", texts.join("\n"))) })
}

fn introduce(piece: &[Cursor], test: &Test, edits: &mut Edits) -> Result<(), Failure> {
    let must_not_end = piece.iter().any(|statement| !statement.can_complete_normally());
    let dead = test.dead_branch.as_deref().or(must_not_end.then_some("throw new AssertionError();"));
    let dead = dead.map(|text| match is_statement(piece[0]) {
        true => Code::typed(text),
        false => branches::typed_operand(text, Precedence::Conditional),
    });
    let (condition, live) = (&test.condition, branches::content(piece));
    match check_new(piece, test, decide)?.0 {
        true => branches::branch(piece, condition, live, dead, edits),
        false => branches::branch(piece, condition, dead.unwrap_or_default(), Some(live), edits),
    }
    Ok(())
}
