//! `x.a = e;`  =  `x.setA(e);`, where `void setA(T value) { a = value; }`

use jmlaw_model::contracts::FlatCase;
use jmlaw_model::effects::Effect;
use jmlaw_prover::{Decider, Prover};
use jmlaw_syntax::{BinaryOp, ClauseKind, Primitive, UnaryOp};

use super::accessor::{Accessor, NOT_OVERRIDDEN, OUTSIDE};
use super::facts;
use crate::prelude::*;
use crate::statements::{naming_step, value_is_dropped};

const KEYS: &[Key] = &[CLASS, FIELD, Key::text("setter"), OUTSIDE];

pub(super) const THROUGH: Law<Accessor> = Law {
    name: "write-through-setter",
    inverse: "write-directly",
    summary: "Turns every write of a field in code into a call of its setter.",
    keys: KEYS,
    find: |program, step| Accessor::find(program, step, "setter"),
    provisos: &[
        ASSIGNS_FIELD,
        NOT_OVERRIDDEN,
        proviso(
            "writes-are-statements",
            "No code uses the value of an assignment or an increment of the field.",
            writes_are_statements,
        ),
        proviso("receivers-can-repeat", "In `x.a += e` and `x.a++`, `x` may be evaluated twice.", receivers_can_repeat),
        proved(
            "calls-are-allowed",
            "The setter's precondition holds before each new call, and its class's invariants before and after.",
            calls_are_allowed,
        )
        .assumable(),
    ],
    edit: call_setter,
    undo: |program, setter| setter.step("write-directly", program),
};

pub(super) const DIRECTLY: Law<Accessor> = Law {
    name: "write-directly",
    inverse: "write-through-setter",
    summary: "Turns every call of a setter in code into an assignment to its field.",
    keys: KEYS,
    find: |program, step| Accessor::find(program, step, "setter"),
    provisos: &[ASSIGNS_FIELD, NOT_OVERRIDDEN],
    edit: assign_field,
    undo: |program, setter| Step::restoring_calls(setter.step("write-through-setter", program)),
};

const ASSIGNS_FIELD: Proviso<Accessor> = proviso(
    "setter-assigns-the-field",
    "The setter does nothing but assign its parameter to the field.",
    assigns_field,
);

/// `target = value`, `target op= value`, or an increment or decrement, which has no value.
#[derive(Clone, Copy)]
struct Write<'p> {
    whole: Cursor<'p>,
    target: Cursor<'p>,
    op: Option<BinaryOp>,
    value: Option<Cursor<'p>>,
}

impl<'p> Write<'p> {
    fn of(target: Cursor<'p>) -> Option<Write<'p>> {
        let whole = target.with_parentheses().parent().filter(|_| target.is_written())?;
        let (op, value) = match *whole.node() {
            Node::Assign { op, value, .. } => (op, Some(whole.to(value))),
            Node::Unary { op: UnaryOp::PreIncrement | UnaryOp::PostIncrement, .. } => (Some(BinaryOp::Add), None),
            _ => (Some(BinaryOp::Subtract), None),
        };
        Some(Write { whole, target, op, value })
    }

    fn receiver(self) -> Option<Cursor<'p>> {
        if let Node::Select { target, .. } = *self.target.node() { Some(self.target.to(target)) } else { None }
    }
}

fn writes<'p>(program: &'p Program, setter: &Accessor) -> Result<Vec<Write<'p>>, Failure> {
    Ok(setter.uses_in_code(program, Symbol::Field(setter.field))?.into_iter().filter_map(Write::of).collect())
}

fn assigns_field(program: &Program, setter: &Accessor) -> Result<(), Failure> {
    let (signature, flags) = (program.signature(setter.method), program.method(setter.method).flags);
    let assignment = setter.statement(program).and_then(|statement| statement.children().next());
    let assigns_it = assignment.is_some_and(|assignment| match *assignment.node() {
        Node::Assign { op: None, target, value } => {
            facts::is_own_field(assignment.to(target), setter.field)
                && matches!(assignment.to(value).symbol(), Some(Symbol::Local(site))
                if program.at(site).parameter_position().is_some())
        }
        _ => false,
    });
    let has_header = signature.result == Type::Void
        && !flags.intersects(Flags::VARARGS | Flags::CONSTRUCTOR)
        && signature.parameters == [program.field_type(setter.field).clone()];
    if assigns_it && has_header { Ok(()) } else { Err(setter.misfit(program, "assign")) }
}

fn writes_are_statements(program: &Program, setter: &Accessor) -> Result<(), Failure> {
    let mut used = writes(program, setter)?;
    used.retain(|write| !value_is_dropped(write.whole));
    let Some(first) = used.first() else { return Ok(()) };
    let [field, method] =
        [Symbol::Field(setter.field), Symbol::Method(setter.method)].map(|symbol| program.show(symbol));
    let why = format!("the value of this write of `{field}` is used, and `{method}` gives none");
    let steps = used.iter().filter_map(|write| Step::on_code("split-assignment", write.whole));
    Err(steps.fold(Failure::at(first.whole.place(), why), Failure::prepare_with))
}

fn receivers_can_repeat(program: &Program, setter: &Accessor) -> Result<(), Failure> {
    let mut receivers =
        writes(program, setter)?.into_iter().filter(|write| write.op.is_some()).filter_map(Write::receiver);
    receivers.try_for_each(|receiver| {
        let effects = receiver.effects();
        let Some(finding) = effects.change().or(effects.find(|effect| effect == Effect::Allocate)) else {
            return Ok(());
        };
        let subject = format!("the expression before `{}` would run twice, and it", program.field(setter.field).name);
        Err(naming_step(receiver).into_iter().fold(facts::because(program, &subject, finding), Failure::prepare_with))
    })
}

fn calls_are_allowed(program: &Program, setter: &Accessor) -> Result<&'static str, Failure> {
    let mut decider = Decider::BuiltIn.name();
    let is_unconditional = |case: &FlatCase| case.clauses_of(ClauseKind::Requires).next().is_none();
    let takes_any_value = program.is_non_null(Symbol::Field(setter.field))
        && program.all_cases(setter.method).iter().any(is_unconditional);
    for write in writes(program, setter)?.into_iter().filter(|_| program.uses_jml()) {
        setter.invariants_hold(write.target, Prover::before(write.whole))?;
        decider = setter.invariants_hold(write.target, after(write, setter.field))?;
        // What a compound write passes is what the field holds afterwards.
        let (moment, argument) = match write.value.filter(|_| write.op.is_none()) {
            _ if takes_any_value => continue,
            Some(value) => (Prover::before(write.whole), value),
            None => (after(write, setter.field), write.target),
        };
        setter.prove_at(write.target, moment, "the precondition holds", |prover, receiver| {
            prover.call_is_allowed(setter.method, receiver, &[argument])
        })?;
    }
    Ok(decider)
}

/// That a non-null field gets no null is owed by the assignment already.
fn after(write: Write<'_>, field: FieldId) -> Option<Prover<'_>> {
    let mut prover = Prover::after(write.whole)?;
    if write.whole.program.is_non_null(Symbol::Field(field)) {
        let claim = prover.is_non_null(write.target);
        prover.assume(&claim);
    }
    Some(prover)
}

/// An assignment narrows its value silently, where a call needs a cast. So does an overloaded setter for a narrower value.
fn conversion(program: &Program, write: Write, is_overloaded: bool) -> Option<Primitive> {
    let target = program.unboxed(&write.target.ty())?;
    let value = write.value.map_or(Some(Primitive::Int), |value| program.unboxed(&value.ty()))?;
    let is_small = matches!(target, Primitive::Byte | Primitive::Short | Primitive::Char);
    let is_needed = match write.op {
        None => {
            let is_narrowed = is_small && program.is_assignable(&write.value?.ty(), &write.target.ty()) != Ok(true);
            value != target && (is_narrowed || is_overloaded)
        }
        Some(op) => is_small || value > target && op.precedence() != Precedence::Shift,
    };
    is_needed.then_some(target)
}

/// Only the text around the value is replaced, since the value may hold further writes.
fn call_setter(program: &Program, setter: &Accessor) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let is_overloaded = program.find_methods(setter.field.class, program.method(setter.method).name).len() > 1;
    for write in writes(program, setter)? {
        let Write { whole, target, op, value } = write;
        let precedence = |value: Cursor| value.tree.precedence(value.site.node);
        let is_bare = |least| value.is_none_or(|value| precedence(value) > least);
        let (mut opening, mut closing) = (code![setter.name_at(target), "("], String::from(")"));
        let mut wrap = |before: Code, is_parenthesized: bool| {
            opening = code![std::mem::take(&mut opening), before, if is_parenthesized { "(" } else { "" }];
            closing.push_str(if is_parenthesized { ")" } else { "" });
        };
        if let Some(primitive) = conversion(program, write, is_overloaded) {
            wrap(code![format!("({}) ", primitive.keyword())], op.is_some() || !is_bare(Precedence::Multiplicative));
        }
        if let Some(op) = op {
            wrap(code![target, format!(" {} ", op.symbol())], !is_bare(op.precedence()));
        }
        let end = value.map_or(whole.span().end, |value| value.span().start);
        edits.replace(whole.place_of(Span::new(whole.span().start, target.span().start)), "");
        let head = Span::new(target.name_place().span.start, end);
        let comments = whole.tree.comments().iter().filter(|comment| head.contains(comment.span));
        let comments = comments.map(|comment| {
            code![program.text(whole.place_of(comment.span)), if comment.is_block { " " } else { "\n\t" }]
        });
        edits.replace(
            whole.place_of(head),
            code![opening, Code::join(comments, ""), if value.is_none() { "1" } else { "" }],
        );
        edits.suffix(whole, closing);
    }
    Ok(edits)
}

fn assign_field(program: &Program, setter: &Accessor) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for call in setter.uses_in_code(program, Symbol::Method(setter.method))? {
        if let Node::Call { name, open, .. } = *call.node() {
            edits.replace(
                call.place_of(Span::new(name.span.start, open + 1)),
                code![facts::name_at(call, setter.field), " = "],
            );
            edits.replace(call.place_of(Span::new(call.span().end - 1, call.span().end)), "");
        }
    }
    Ok(edits)
}
