//! The two ways to promise that something is not null: a modifier, and a clause that says `x != null`.

use jmlaw_model::contracts::Nullity;
use jmlaw_prover::{Prover, Verdict};
use jmlaw_syntax::{BinaryOp, ClauseKind, Literal};

use crate::prelude::*;

/// The symbol holds a reference, in a program with JML, and does not have the nullity yet.
pub(super) fn can_become(program: &Program, symbol: Symbol, to: Nullity) -> Result<(), Failure> {
    let name = program.show(symbol);
    let why = match program.nullity(symbol) {
        None => format!("`{name}` gives no reference, so it has no nullity"),
        Some(_) if !program.uses_jml() => format!("the program has no JML, so nothing is promised about `{name}`"),
        Some(nullity) if nullity == to => format!("`{name}` is `{}` already", to.keyword()),
        Some(_) => return Ok(()),
    };
    Err(Failure::about(program, symbol, why))
}

/// Where the symbol's JML stands.
pub(super) fn declaration(program: &Program, symbol: Symbol) -> Result<Cursor<'_>, Failure> {
    let why = || format!("the `.jml` file of its class does not declare `{}`", program.show(symbol));
    program.specifying_declaration(symbol).ok_or_else(|| Failure::about(program, symbol, why()))
}

/// Writes the modifier, or only removes the other one where the default says the same.
pub(super) fn set_modifier(program: &Program, symbol: Symbol, to: Nullity) -> Result<Edits, Failure> {
    let node = declaration(program, symbol)?;
    let written = program.written_nullity(symbol).map(|(_, place)| place);
    let mut own = Edits::default();
    replace_modifier(&mut own, node, written, (node.default_nullity() != to).then(|| to.keyword()));
    let mut edits = Edits::default();
    edits.edit_own_declaration(node, own);
    Ok(edits)
}

/// `old` is a keyword or an annotation of the declaration.
pub(super) fn replace_modifier(edits: &mut Edits, declaration: Cursor, old: Option<Place>, new: Option<&str>) {
    let is_keyword = |place: &Place| !declaration.program.text(*place).starts_with('@');
    if let Some((place, word)) = old.filter(is_keyword).zip(new) {
        return edits.replace(place, word);
    }
    if let Some(place) = old {
        edits.remove(place);
    }
    if let Some(word) = new {
        edits.add_jml_modifier(declaration, word);
    }
}

/// Removes each conjunct `x != null` of the clause, where `x` passes the test. Says whether that is all of the clause,
/// which is then left to the caller.
fn remove_tests(edits: &mut Edits, clause: Cursor, is_subject: &dyn Fn(Cursor) -> bool) -> bool {
    let is_null = |node: Cursor| matches!(node.node(), Node::Literal(Literal::Null));
    let is_test = |conjunct: Cursor| match *conjunct.without_parentheses().node() {
        Node::Binary { op: BinaryOp::NotEqual, left, right } => {
            let [left, right] = [left, right].map(|id| conjunct.to(id).without_parentheses());
            is_subject(left) && is_null(right) || is_null(left) && is_subject(right)
        }
        _ => false,
    };
    let Some(mut rest) = clause.predicate() else { return false };
    let mut conjuncts = Vec::new();
    while let Node::Binary { op: BinaryOp::And, left, right } = *rest.node() {
        conjuncts.insert(0, rest.to(right));
        rest = rest.to(left);
    }
    conjuncts.insert(0, rest);
    let is_whole = conjuncts.iter().copied().all(is_test);
    if !is_whole {
        edits.remove_from_list(&conjuncts, is_test);
    }
    is_whole
}

pub(super) fn remove_from_invariants(edits: &mut Edits, program: &Program, field: FieldId) {
    let is_subject = |node: Cursor| crate::fields::is_own_field(node, field);
    for invariant in program.own_clauses(field.class, ClauseKind::Invariant) {
        if remove_tests(edits, invariant, &is_subject) {
            edits.remove(invariant.extent());
        }
    }
}

/// Removes the tests from the method's clauses of one kind. A case that must stay keeps one clause, which says `true`.
pub(super) fn remove_from_cases(
    edits: &mut Edits,
    method: Cursor,
    kind: ClauseKind,
    is_subject: &dyn Fn(Cursor) -> bool,
) {
    let cases = all_cases(method);
    for case in &cases {
        let clauses = case.children().filter(|clause| clause.clause_kind() == Some(kind));
        let mut emptied: Vec<Cursor> = clauses.filter(|&clause| remove_tests(edits, clause, is_subject)).collect();
        let is_default = cases.len() == 1
            && matches!(case.node(), Node::SpecCase(parts) if parts.also.is_none() && parts.behavior.is_none());
        if emptied.len() == case.children().count()
            && !is_default
            && let Some(predicate) = emptied.pop().and_then(Cursor::predicate)
        {
            edits.replace(predicate.place(), "true");
        }
        emptied.into_iter().for_each(|clause| edits.remove(clause.extent()));
    }
}

/// The `SpecCase`s of a `Method`, nested and redundant ones too.
pub(super) fn all_cases(method: Cursor<'_>) -> Vec<Cursor<'_>> {
    let spec = method.children().filter(|child| matches!(child.node(), Node::Spec(_)));
    spec.flat_map(Cursor::descendants).filter(|node| matches!(node.node(), Node::SpecCase(_))).collect()
}

/// Puts a clause before another of a case, or else at the end of the case.
pub(super) fn add_clause(edits: &mut Edits, case: Cursor, before: Option<Cursor>, clause: &str) {
    match (before, case.children().last()) {
        (Some(next), _) => edits.prefix(next, code![clause, "\n"]),
        (None, Some(last)) => edits.suffix(last, code!["\n", clause]),
        (None, None) => edits.suffix(case, code![" ", clause]),
    }
}

/// Gives a method without a specification one.
pub(super) fn add_spec(edits: &mut Edits, method: Cursor, clauses: &str) {
    let start = layout::with_modifiers(method).start;
    let spec = if method.language() == Language::Jml { code![clauses] } else { Code::jml(code![clauses]) };
    edits.insert(method.site.file, start, code![spec, "\n"]);
}

/// A modifier is checked at every assignment, and a clause only at a method's borders.
pub(super) fn assigns_no_null<'p>(
    target: Symbol,
    values: impl IntoIterator<Item = Cursor<'p>>,
) -> Result<&'static str, Failure> {
    let mut decider = jmlaw_prover::Decider::BuiltIn.name();
    for value in values.into_iter().filter(|value| !value.is_never_null()) {
        let verdict = Prover::before(value).map_or(Verdict::Unknown("it stands in no class".into()), |mut prover| {
            prover.assume_invariants();
            let claim = prover.is_non_null(value);
            prover.prove(&claim)
        });
        let claim = format!("the value that `{}` gets here is not null", value.program.show(target));
        decider = shown(verdict, value.place(), &claim)?;
    }
    Ok(decider)
}

/// The value that a plain assignment gives to this use.
pub(super) fn assigned_value(usage: Cursor<'_>) -> Option<Cursor<'_>> {
    let target = usage.with_parentheses();
    match *target.parent()?.node() {
        Node::Assign { op: None, target: written, value } if written == target.site.node => Some(usage.to(value)),
        _ => None,
    }
}
