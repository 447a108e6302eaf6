//! Writes specification cases, with or without a guard `this instanceof C`.

use jmlaw_syntax::{BinaryOp, ClauseKind, UnaryOp};

use crate::class_specs::predicates::{Formula, tested_class};
use crate::equality::Equality;
use crate::prelude::*;

/// `this instanceof C`, or its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TypeTest {
    pub class: ClassId,
    pub is_negated: bool,
}

/// What happens to the guard of a case that is written anew.
#[derive(Clone, Copy)]
pub(super) enum Guarding {
    Keep,
    /// Before the precondition.
    Add(TypeTest),
    /// Before the precondition and each postcondition, as Law 3 has it.
    AddThroughout(TypeTest),
    Strip(TypeTest),
}

impl TypeTest {
    pub fn is(class: ClassId) -> TypeTest {
        TypeTest { class, is_negated: false }
    }

    pub fn negated(self) -> TypeTest {
        TypeTest { is_negated: !self.is_negated, ..self }
    }

    /// The test that an expression is, if it binds no variable.
    pub fn read(expression: Cursor) -> Option<TypeTest> {
        let expression = expression.without_parentheses();
        match expression.node() {
            Node::Unary { op: UnaryOp::Not, operand } => Some(TypeTest::read(expression.to(*operand))?.negated()),
            _ => tested_class(expression).map(TypeTest::is),
        }
    }

    /// The test that a case's precondition begins with.
    pub fn of_case(case: Cursor) -> Option<TypeTest> {
        let first = parts(case).into_iter().next().filter(|&it| takes_guard(it, ClauseKind::Requires))?;
        TypeTest::read(*first.predicate()?.conjuncts().first()?)
    }

    /// Its value, if that is the same for all objects of the class and its subclasses.
    pub fn value_in(self, program: &Program, class: ClassId) -> Option<bool> {
        let can_meet = program.is_subclass(self.class, class)
            || [self.class, class]
                .iter()
                .any(|&it| program.class(it).is_interface() || program.check_ancestors(it).is_err());
        if program.is_subclass(class, self.class) {
            Some(!self.is_negated)
        } else {
            (!can_meet).then_some(self.is_negated)
        }
    }

    pub fn code(self) -> Code {
        let test = Formula::type_test(self.class).code();
        if self.is_negated { code!["!(", test, ")"] } else { test }
    }
}

/// The clauses and groups of a case.
fn parts(case: Cursor<'_>) -> Vec<Cursor<'_>> {
    if let Node::SpecCase(parts) = case.node() {
        parts.clauses.iter().map(|&id| case.to(id)).collect()
    } else {
        Vec::new()
    }
}

/// Whether the clause is of that kind, always counts, and has a predicate that `&&` can join.
fn takes_guard(clause: Cursor, kind: ClauseKind) -> bool {
    let is_keyword = |predicate: Cursor| {
        matches!(predicate.node(), Node::Builtin { keyword, .. }
        if ["\\same", "\\not_specified"].contains(&keyword.name.as_str()))
    };
    clause.clause().is_some_and(|it| it.kind == kind && it.arguments.len() == 1)
        && !clause.is_remark()
        && clause.keys().is_empty()
        && !clause.predicate().is_none_or(is_keyword)
}

/// The guard that a `requires` or `ensures` clause begins with, if it is this one.
fn leading(clause: Cursor<'_>, test: TypeTest) -> Option<Cursor<'_>> {
    let is_plain = takes_guard(clause, ClauseKind::Requires) || takes_guard(clause, ClauseKind::Ensures);
    let first = *clause.predicate().filter(|_| is_plain)?.conjuncts().first()?;
    (TypeTest::read(first) == Some(test)).then(|| first.with_parentheses())
}

/// Whether the case says nothing beyond its guard, or beyond `requires true`.
pub(super) fn is_default(case: Cursor) -> bool {
    let says_nothing = |clause: &Cursor| {
        clause.predicate().filter(|_| takes_guard(*clause, ClauseKind::Requires)).is_some_and(|predicate| {
            predicate.text() == "true"
                || TypeTest::read(predicate).is_some_and(|it| Some(it) == TypeTest::of_case(case))
        })
    };
    heading(case).is_empty() && parts(case).iter().all(says_nothing)
}

/// Whether two cases of one method differ only in that one is for the objects that fail the other's guard.
pub(super) fn are_halves(one: Cursor, other: Cursor, class: ClassId) -> bool {
    let Some(test) = TypeTest::of_case(one).filter(|it| TypeTest::of_case(other) == Some(it.negated())) else {
        return false;
    };
    fn rest(clause: Cursor<'_>, test: TypeTest) -> Vec<Cursor<'_>> {
        leading(clause, test).and(clause.predicate()).map_or(vec![clause], |it| it.conjuncts().split_off(1))
    }
    let mut equality = Equality::between(one.program, class, class);
    let (ours, theirs) = (parts(one), parts(other));
    heading(one) == heading(other)
        && ours.len() == theirs.len()
        && ours.into_iter().zip(theirs).all(|(a, b)| {
            let (left, right) = (rest(a, test), rest(b, test.negated()));
            a.clause_kind() == b.clause_kind()
                && left.len() == right.len()
                && left.into_iter().zip(right).all(|(a, b)| equality.code(a, b).is_ok())
        })
}

/// `public normal_behavior`; empty for a lightweight case.
fn heading(case: Cursor) -> String {
    let Node::SpecCase(parts) = case.node() else { return String::new() };
    let words = parts.modifiers.words.iter().map(|it| it.word).chain(parts.behavior);
    words.map(|word| word.name.as_str()).collect::<Vec<_>>().join(" ")
}

/// A case as `//@` lines, with the edits that lie in it. An absent case is the default one.
pub(super) fn written(case: Option<Cursor>, guarding: Guarding, edits: &Edits) -> Code {
    let (heading, clauses) = (case.map(heading).unwrap_or_default(), case.map(parts).unwrap_or_default());
    let indent = if heading.is_empty() { "" } else { "  " };
    let mut lines = Vec::from_iter((!heading.is_empty()).then(|| Code::jml(code![heading.as_str()])));
    if let Guarding::Add(test) | Guarding::AddThroughout(test) = guarding
        && !clauses.first().is_some_and(|&first| takes_guard(first, ClauseKind::Requires))
    {
        lines.push(Code::jml(code![indent, "requires ", test.code(), ";"]));
    }
    for (index, clause) in clauses.into_iter().enumerate() {
        let is_first = index == 0 && takes_guard(clause, ClauseKind::Requires);
        let copy = match guarding {
            Guarding::Add(test) | Guarding::AddThroughout(test) if is_first => guarded(clause, test, edits),
            Guarding::AddThroughout(test) if takes_guard(clause, ClauseKind::Ensures) => guarded(clause, test, edits),
            Guarding::Strip(test) => stripped(clause, test, edits),
            _ => Some(Code::copy_with(clause, edits.clone())),
        };
        lines.extend(copy.map(|copy| Code::jml_like(clause, code![indent, copy])));
    }
    if lines.is_empty() { Code::jml(code!["requires true;"]) } else { Code::join(lines, "\n") }
}

fn with_predicate(clause: Cursor, predicate: Code) -> Option<Code> {
    Some(code![clause.clause()?.keyword.name.as_str(), " ", predicate, ";"])
}

fn guarded(clause: Cursor, test: TypeTest, edits: &Edits) -> Option<Code> {
    let predicate = clause.predicate()?;
    if predicate.text() == "true" {
        return with_predicate(clause, test.code());
    }
    let is_loose = predicate.tree.precedence(predicate.site.node) < Precedence::And;
    with_predicate(
        clause,
        code![test.code(), " && ", Code::copy_with(predicate, edits.clone()).parenthesized_if(is_loose)],
    )
}

/// Absent where the clause was only the guard.
fn stripped(clause: Cursor, test: TypeTest, edits: &Edits) -> Option<Code> {
    let mut edits = edits.clone();
    let Some(guard) = leading(clause, test) else { return Some(Code::copy_with(clause, edits)) };
    let conjunction = guard.parent()?;
    let Node::Binary { op: BinaryOp::And, right, .. } = conjunction.node() else { return None };
    let (right, predicate) = (clause.to(*right), clause.predicate()?);
    if conjunction.site == predicate.site && !matches!(right.without_parentheses().node(), Node::Quantified { .. }) {
        return with_predicate(clause, Code::copy_with(right.without_parentheses(), edits));
    }
    edits.replace(clause.place_of(Span::new(guard.span().start, right.span().start)), "");
    Some(Code::copy_with(clause, edits))
}

/// The declaration that holds the method's contract.
pub(super) fn holder(program: &Program, method: MethodId) -> Result<Cursor<'_>, Failure> {
    let symbol = Symbol::Method(method);
    let why = || {
        format!("the `.jml` file of its class does not declare `{}`, so it can hold no contract", program.show(symbol))
    };
    program.specifying_declaration(symbol).ok_or_else(|| Failure::about(program, symbol, why()))
}

/// From the `also` of a `Method`'s first case to the end of its last.
pub(super) fn span(declaration: Cursor) -> Option<Span> {
    let Node::Method(method) = declaration.node() else { return None };
    let cases = declaration.to(method.spec?).children();
    cases.flat_map(|case| also(case).into_iter().chain([case.span()])).reduce(Span::cover)
}

fn also(case: Cursor) -> Option<Span> {
    if let Node::SpecCase(parts) = case.node() { parts.also } else { None }
}

/// Puts the cases in the place of the method's own.
pub(super) fn replace(
    edits: &mut Edits,
    declaration: Cursor,
    cases: Vec<Code>,
    overrides: bool,
) -> Result<(), Failure> {
    let is_redundant = |node: &Cursor| matches!(node.node(), Node::Spec(spec) if !spec.redundant.is_empty());
    if let Some(spec) = declaration.children().find(is_redundant) {
        return Err(Failure::at(
            spec.place(),
            "the contract must be restated, and its redundant cases cannot follow it",
        ));
    }
    if let Some(old) = span(declaration) {
        edits.remove(declaration.place_of(old));
    }
    if !cases.is_empty() {
        let also = || Code::jml(code!["also"]);
        let lines = cases.into_iter().flat_map(|case| [also(), case]).skip(usize::from(!overrides));
        edits.insert(
            declaration.site.file,
            layout::with_modifiers(declaration).start,
            code![Code::join(lines, "\n"), "\n"],
        );
    }
    Ok(())
}

/// Makes the method's specification, if it has one, begin with `also` or not.
pub(crate) fn set_also(edits: &mut Edits, program: &Program, method: MethodId, overrides: bool) {
    let Some(&first) = program.written_cases(method).first() else { return };
    match (also(first), overrides) {
        (Some(span), false) => edits.remove(first.place_of(span)),
        (None, true) => edits.prefix(first, "also\n"),
        _ => {}
    }
}
