//! The two ways to promise that something is not null: a modifier, and a clause that says `x != null`.

use jmlaw_model::contracts::Nullity;
use jmlaw_prover::{Prover, Verdict};
use jmlaw_syntax::{BinaryOp, ClauseKind, Literal};

use crate::class_specs::predicates::{Change, conjuncts_of};
use crate::edit::primitive_brackets;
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

/// What `non_null` says of a value of the type: of an array of references, it covers the elements.
pub(super) fn predicate(subject: &str, ty: &Type) -> String {
    let elements = ty.is_array_of_references().then(|| format!(" && \\nonnullelements({subject})"));
    format!("{subject} != null{}", elements.unwrap_or_default())
}

/// The type with a modifier, where OpenJML takes it to be about the whole.
pub(crate) fn marked_type(ty: &Type, nullity: Nullity) -> Code {
    let (word, mut element, mut brackets) = (Code::jml_block(code![nullity.keyword()]), ty, String::new());
    while let Type::Array(inner) = element {
        element = inner;
        brackets += "[]";
    }
    if element.is_primitive() { code![element.clone(), " ", word, " ", brackets] } else { code![word, " ", ty.clone()] }
}

/// Writes the modifier, or only removes the other one where the default says the same.
pub(super) fn set_modifier(program: &Program, symbol: Symbol, to: Nullity) -> Result<Edits, Failure> {
    let node = select::specifying_declaration(program, symbol)?;
    let written = program.written_nullity(symbol).map(|(_, place)| place);
    let mut own = Edits::default();
    let is_needed = node.default_nullity() != to;
    if is_needed && !primitive_brackets(node).is_empty() {
        replace_modifier(&mut own, node, written, None);
        own.add_nullity(node, to);
    } else {
        replace_modifier(&mut own, node, written, is_needed.then(|| to.keyword()));
    }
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

/// The removal of each conjunct `x != null` or `\nonnullelements(x)` of the clause, where `x` passes the test.
fn removals(clause: Cursor, is_subject: &dyn Fn(Cursor) -> bool) -> Vec<Change> {
    let is_null = |node: Cursor| matches!(node.node(), Node::Literal(Literal::Null));
    let is_test = |conjunct: &Cursor| match conjunct.node() {
        Node::Builtin { keyword, arguments, .. } if keyword.name == "\\nonnullelements" => {
            let is_covered = |array: Cursor| is_subject(array) && array.ty().is_array_of_references();
            arguments.iter().all(|&array| is_covered(conjunct.to(array)))
        }
        &Node::Binary { op: BinaryOp::NotEqual, left, right } => {
            let [left, right] = [left, right].map(|id| conjunct.to(id).without_parentheses());
            is_subject(left) && is_null(right) || is_null(left) && is_subject(right)
        }
        _ => false,
    };
    conjuncts_of([clause]).into_iter().filter(is_test).map(|test| (test.site, None)).collect()
}

pub(super) fn remove_from_invariants(edits: &mut Edits, program: &Program, field: FieldId) {
    for invariant in program.own_clauses(field.class, ClauseKind::Invariant) {
        edits.change_conjuncts(invariant, &removals(invariant, &|node| crate::fields::is_own_field(node, field)));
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
    let goes = |clause: Cursor| {
        clause.clause_kind() == Some(kind) && removals(clause, is_subject).len() == conjuncts_of([clause]).len()
    };
    for case in &cases {
        let is_default = cases.len() == 1
            && matches!(case.node(), Node::SpecCase(parts) if parts.also.is_none() && parts.behavior.is_none());
        let mut clauses = case.children().filter(|clause| clause.clause_kind() == Some(kind));
        if !is_default
            && case.children().all(goes)
            && let Some(predicate) = clauses.next().and_then(Cursor::predicate)
        {
            edits.replace_predicate(predicate, code!["true"]);
        }
        clauses.for_each(|clause| edits.change_conjuncts(clause, &removals(clause, is_subject)));
    }
}

/// The top-level `SpecCase`s of a `Method`, redundant ones too.
pub(super) fn outer_cases(method: Cursor<'_>) -> Vec<Cursor<'_>> {
    method.children().filter(|child| matches!(child.node(), Node::Spec(_))).flat_map(Cursor::children).collect()
}

fn all_cases(method: Cursor<'_>) -> Vec<Cursor<'_>> {
    let nodes = outer_cases(method).into_iter().flat_map(Cursor::descendants);
    nodes.filter(|node| matches!(node.node(), Node::SpecCase(_))).collect()
}

/// Puts a clause before another of a case, or else at the end of the case.
pub(super) fn add_clause(edits: &mut Edits, case: Cursor, before: Option<Cursor>, clause: &str) -> Result<(), Failure> {
    let neighbour = before.or(case.children().last()).unwrap_or(case);
    if !neighbour.keys().is_empty() {
        let why =
            format!("`{clause}` must hold under all keys, but here it would count only under `{}`", neighbour.keys());
        return Err(Failure::at(neighbour.place(), why));
    }
    match (before, case.children().last()) {
        (Some(next), _) => edits.prefix(next, code![clause, line_under(next)]),
        (None, Some(last)) => edits.suffix(last, code![line_under(last), clause]),
        (None, None) => edits.suffix(case, code![" ", clause]),
    }
    Ok(())
}

/// A new line of the comment, up to the column of the clause.
fn line_under(clause: Cursor) -> String {
    let (text, start) = (&*clause.program.source(clause.site.file).text, clause.span().start as usize);
    let margin = text[layout::line_start(text, start)..start].rsplit_once("@ ").map_or("", |(_, margin)| margin);
    format!("\n{}", " ".repeat(margin.chars().count()))
}

/// Gives a method without a specification one.
pub(super) fn add_spec(edits: &mut Edits, method: Cursor, clauses: &str) {
    edits.insert_above(method, Code::jml(code![clauses]));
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
