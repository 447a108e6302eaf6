//! `S[a = e]`  =  `a = e; S[a]`, and `T v = a++;`  =  `T v = a; a++;`

use jmlaw_model::effects::{Effect, Location};
use jmlaw_syntax::{BinaryOp, UnaryOp};

use super::expression::Expression;
use super::naming::naming_step;
use super::order::Route;
use super::pieces::{KEYS, Picked, following_statements, holds_statements, is_statement, step_on};
use super::roles::{statement_around, value_is_dropped};
use crate::prelude::*;

const SAME_VALUE: &str =
    "The assignment can run before the rest of its statement, and reading its target again gives its value.";

pub(super) const SPLIT: Law<Picked> = Law {
    name: "split-assignment",
    inverse: "join-assignment",
    summary: "Gives an assignment or an increment whose value is used a statement of its own.",
    keys: KEYS,
    find: |program, step| {
        Picked::nodes(program, step, "an assignment or an increment whose value is used", |it| {
            target_of(it).is_some() && !value_is_dropped(it) && it.language() == Language::Java
        })
    },
    provisos: &[proviso("value-is-the-same", SAME_VALUE, |program, picked| {
        picked.each(program).try_for_each(|write| can_part(write, write, statement_around(write)))
    })],
    edit: |program, picked| picked.edit(program, split),
    undo: |program, picked| {
        picked.undo(
            program,
            split,
            |piece| vec![statement_around(piece[0]).unwrap_or(piece[0])],
            |_, new| {
                let statements = if let [block] = new { block.children().collect() } else { new.to_vec() };
                let is_first = matches!(statements.first()?.node(), Node::Declaration(_));
                step_on("join-assignment", &[*statements.get(usize::from(!is_first))?])
            },
        )
    },
};

pub(super) const JOIN: Law<Picked> = Law {
    name: "join-assignment",
    inverse: "split-assignment",
    summary: "Moves the assignment before a statement to the first read of its target there, or the increment behind a declaration into that.",
    keys: KEYS,
    find: |program, step| {
        Picked::nodes(program, step, "a statement that reads what its neighbour assigns", |it| Pair::of(it).is_some())
    },
    provisos: &[proviso("value-is-the-same", SAME_VALUE, |program, picked| {
        picked.each(program).filter_map(Pair::of).try_for_each(|pair| match pair.postfix {
            Some(_) => can_read_again(pair.write),
            None => {
                can_part(pair.write, pair.read, statement_around(pair.read).filter(|it| it.site == pair.statement.site))
            }
        })
    })],
    edit: |program, picked| picked.edit(program, join),
    undo: splitting_steps,
};

/// The variable or field that the expression assigns.
fn target_of(write: Cursor) -> Option<Cursor> {
    let target = write.children().next()?.without_parentheses();
    let is_write = matches!(write.node(), Node::Assign { .. } | Node::Unary { .. }) && target.is_written();
    (is_write && matches!(target.node(), Node::Name(_) | Node::Select { .. })).then_some(target)
}

fn is_postfix(write: Cursor) -> bool {
    matches!(write.node(), Node::Unary { op: UnaryOp::PostIncrement | UnaryOp::PostDecrement, .. })
}

/// The statement `T v = value;`
fn declaration_with(value: Cursor) -> Option<Cursor> {
    let variable = value.with_parentheses().parent().filter(|it| matches!(it.node(), Node::Variable { .. }))?;
    let is_alone = |it: &Cursor| matches!(it.node(), Node::Declaration(parts) if parts.variables.len() == 1);
    variable.parent().filter(|it| is_alone(it) && is_statement(*it) && !value.is_unboxed())
}

fn with_variable_for(failure: Failure, value: Cursor) -> Failure {
    naming_step(value).into_iter().fold(failure, Failure::prepare_with)
}

/// Whether the write can be a statement of its own, beside the `statement` that has its value at `place`.
fn can_part(write: Cursor, place: Cursor, statement: Option<Cursor>) -> Result<(), Failure> {
    let failure = |why: &str| Failure::at(write.place(), format!("`{}` {why}", layout::one_line(write)));
    let route = statement.map(|it| Route::to(place, &[it])).filter(|it| !it.is_conditional);
    let route = route.ok_or_else(|| failure("does not run exactly once for each run of a statement"))?;
    if let Some(&operand) = route.overtaken(write.effects()).first() {
        let why = format!("must run after `{}`", layout::one_line(operand));
        return Err(with_variable_for(failure(&why), operand));
    }
    if is_postfix(write) && declaration_with(place).is_none() {
        return Err(with_variable_for(failure("gives the old value, which no variable keeps"), write));
    }
    can_read_again(write)
}

fn can_read_again(write: Cursor) -> Result<(), Failure> {
    let (program, Some(target)) = (write.program, target_of(write)) else { return Ok(()) };
    if matches!(target.symbol(), Some(Symbol::Field(it)) if program.field(it).flags.contains(Flags::VOLATILE)) {
        return Err(Failure::at(
            target.place(),
            "another thread may change this volatile field before it is read again",
        ));
    }
    let (Some(object), effects) = (target.children().next(), write.effects()) else { return Ok(()) };
    let varies = |effect| match effect {
        Effect::Read(local @ Location::Local(_)) => effects.find(|it| it == Effect::Write(local)).is_some(),
        Effect::Read(location) => location
            .field()
            .is_none_or(|field| !program.field(field).flags.contains(Flags::FINAL) && effects.writes(field).is_some()),
        _ => !matches!(effect, Effect::Dereference | Effect::Throw),
    };
    object.effects().find(varies).map_or(Ok(()), |finding| {
        let why = format!("`{}` would run twice, and {}", layout::one_line(object), finding.phrase);
        Err(with_variable_for(Failure::at(object.place(), why), object))
    })
}

fn split(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let (write, mut inner) = (piece[0], Edits::default());
    let (Some(target), Some(statement)) = (target_of(write), statement_around(write)) else { return Ok(()) };
    Expression::copy(target).replace(write, &mut inner);
    let mut statements = vec![code![write, ";"], Code::copy_with(statement, inner)];
    if is_postfix(write) {
        statements.reverse();
    }
    edits.replace_statement(statement, statements);
    Ok(())
}

/// A read, and a write of the same in the statement before or behind its own.
struct Pair<'p> {
    /// The read may stand in another statement inside it.
    statement: Cursor<'p>,
    read: Cursor<'p>,
    write: Cursor<'p>,
    /// The operator, where the write comes behind the read.
    postfix: Option<&'static str>,
}

impl<'p> Pair<'p> {
    fn of(statement: Cursor<'p>) -> Option<Pair<'p>> {
        let siblings = statement.parent().filter(|&it| holds_statements(it))?.children();
        let previous = siblings.take_while(|it| it.site != statement.site).last();
        let with = |neighbour: Cursor<'p>| {
            let Node::ExpressionStatement(write) = *neighbour.node() else { return None };
            let write = Some(neighbour.to(write)).filter(|it| it.language() == Language::Java)?;
            let target = target_of(write)?;
            let reads = statement.descendants().filter(|&it| is_same(it, target) && !it.is_written());
            Some(Pair { statement, read: reads.min_by_key(|it| it.span().start)?, write, postfix: None })
        };
        let behind = following_statements(statement).first().copied().and_then(with).and_then(|pair| {
            declaration_with(pair.read).filter(|it| it.site == statement.site)?;
            Some(Pair { postfix: Some(step_of_one(pair.write)?), ..pair })
        });
        behind.or_else(|| previous.and_then(with).filter(|pair| !is_postfix(pair.write)))
    }
}

fn is_same(one: Cursor, other: Cursor) -> bool {
    one.tree.same_syntax(one.site.node, other.tree, other.site.node) && one.symbol() == other.symbol()
}

/// `++` for `a++` and `a = a + 1`; likewise `--`.
fn step_of_one(write: Cursor) -> Option<&'static str> {
    let target = target_of(write).filter(|it| it.program.unboxed(&it.ty()).is_some())?;
    match *write.node() {
        Node::Unary { op: UnaryOp::PostIncrement, .. } => Some("++"),
        Node::Unary { op: UnaryOp::PostDecrement, .. } => Some("--"),
        Node::Assign { op: None, value, .. } => match *write.to(value).node() {
            Node::Binary { op, left, right } if is_same(write.to(left), target) && write.to(right).text() == "1" => {
                [(BinaryOp::Add, "++"), (BinaryOp::Subtract, "--")].into_iter().find(|it| it.0 == op).map(|it| it.1)
            }
            _ => None,
        },
        _ => None,
    }
}

fn join(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let Some(Pair { read, write, postfix, .. }) = Pair::of(piece[0]) else { return Ok(()) };
    match postfix {
        Some(operator) => edits.suffix(read, operator),
        None => Expression::copy(write).replace(read, edits),
    }
    edits.remove(write.parent().unwrap_or(write).place());
    Ok(())
}

fn splitting_steps(program: &Program, picked: &Picked) -> Vec<Step> {
    let Some(rewrite) = picked.edit(program, join).ok().and_then(|edits| edits.apply(program).ok()) else {
        return Vec::new();
    };
    let pairs = Vec::from_iter(picked.each(program).filter_map(Pair::of));
    let is_joined = |write: &Cursor| {
        let former = target_of(*write).and_then(|target| rewrite.former(target)).map(|it| it.site);
        let target =
            |pair: &Pair| if pair.postfix.is_some() { Some(pair.read.site) } else { Some(target_of(pair.write)?.site) };
        former.is_some() && pairs.iter().any(|pair| target(pair) == former)
    };
    let writes = rewrite.files.iter().flat_map(|&file| rewrite.after.unit(file).descendants()).filter(is_joined);
    writes.filter_map(|write| Step::on_code("split-assignment", write)).collect()
}
