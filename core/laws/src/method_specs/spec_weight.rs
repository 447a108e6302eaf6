//! On a public method: `ensures q;`  =  `public behavior requires true; assignable \everything; ... ensures q;`

use jmlaw_model::contracts::Behavior;
use jmlaw_syntax::{ClauseKind, Literal};

use super::case::{CASE, Case, DEFAULT_CASE, is_group, parts, remarked};
use crate::class_specs::predicates::visibility_prefix;
use crate::prelude::*;

pub(super) const HEAVYWEIGHT: Law<Case> = Law {
    name: "make-spec-heavyweight",
    inverse: "make-spec-lightweight",
    summary: "Makes a lightweight case a `behavior` with the method's visibility, and writes out its defaults.",
    keys: &[CLASS, METHOD, CASE],
    find: Case::find_alone,
    provisos: &[proviso("case-is-lightweight", "The case has no `behavior` keyword.", is_lightweight)],
    edit: make_heavy,
    undo: |program, case| vec![case.step("make-spec-lightweight", program)],
};

pub(super) const LIGHTWEIGHT: Law<Case> = Law {
    name: "make-spec-lightweight",
    inverse: "make-spec-heavyweight",
    summary: "Takes a case's `behavior` keyword, and the clauses that say only the default. What the keyword said becomes a clause.",
    keys: &[CLASS, METHOD, CASE],
    find: Case::find_alone,
    provisos: &[proviso(
        "heading-is-the-default",
        "The case is heavyweight, has the method's visibility, and is no `code` case.",
        has_plain_heading,
    )],
    edit: make_light,
    undo: |program, case| case.restoration(program, 1),
};

fn is_lightweight(program: &Program, case: &Case) -> Result<(), Failure> {
    let node = program.at(case.site);
    if node.behavior() == Behavior::Lightweight {
        Ok(())
    } else {
        Err(Failure::at(node.place(), "the case is already heavyweight"))
    }
}

fn has_plain_heading(program: &Program, case: &Case) -> Result<(), Failure> {
    let (node, visibility) = (program.at(case.site), program.method(case.method).visibility);
    let why = if node.behavior() == Behavior::Lightweight {
        "the case is already lightweight".to_owned()
    } else if node.contract_visibility() != Some(visibility) {
        format!("a lightweight case would have the method's {} visibility", select::visibility_word(visibility))
    } else if node.is_code_case() {
        "a lightweight case would be inherited, which a `code` case is not".to_owned()
    } else {
        return Ok(());
    };
    Err(Failure::at(node.place(), why))
}

/// What a method may assign unless it says otherwise; nothing for a constructor, whose default no keyword spells.
fn default_frame(program: &Program, method: MethodId) -> Option<&'static str> {
    let frame = if program.is_pure(method) { "\\nothing" } else { "\\everything" };
    (!program.method(method).flags.contains(Flags::CONSTRUCTOR)).then_some(frame)
}

fn default_exceptions(program: &Program, method: MethodId) -> Vec<Type> {
    let mut types: Vec<Type> = program.signature(method).throws.iter().map(|ty| program.erasure(ty)).collect();
    types.extend(program.find_class("java.lang.RuntimeException").map(Type::raw).filter(|ty| !types.contains(ty)));
    types
}

fn make_heavy(program: &Program, case: &Case) -> Result<Edits, Failure> {
    let (node, visibility) = (program.at(case.site), program.method(case.method).visibility);
    let parts = parts(node);
    // The cases of a group have their own clauses, and so their own defaults.
    let lacks = |kind| !parts.iter().any(|part| is_group(part) || part.clause_kind() == Some(kind));
    let exceptions = default_exceptions(program, case.method);
    let can_list = lacks(ClauseKind::SignalsOnly) && exceptions.iter().all(|ty| ty.unknown_part().is_none());
    let first = lacks(ClauseKind::Requires).then(|| code![DEFAULT_CASE]);
    let last = [
        default_frame(program, case.method)
            .filter(|_| lacks(ClauseKind::Assignable))
            .map(|frame| code!["assignable ", frame, ";"]),
        lacks(ClauseKind::Ensures).then(|| code!["ensures true;"]),
        can_list.then(|| code!["signals_only ", Code::join(exceptions, ", "), ";"]),
    ];
    let lines = first.into_iter().chain(parts.iter().copied().map(remarked)).chain(last.into_iter().flatten());
    let word = visibility_prefix(visibility);
    let mut edits = Edits::default();
    edits.replace_case(node, code![word, "behavior\n\t", Code::join(lines, "\n\t")]);
    Ok(edits)
}

fn says_only_the_default(clause: Cursor, method: MethodId) -> bool {
    let program = clause.program;
    match (clause.clause_kind(), &clause.children().collect::<Vec<_>>()[..]) {
        (Some(ClauseKind::Requires | ClauseKind::Ensures), [only]) => {
            matches!(only.node(), Node::Literal(Literal::Boolean(true)))
        }
        (Some(ClauseKind::Assignable), [only]) => Some(only.text()) == default_frame(program, method),
        (Some(ClauseKind::SignalsOnly), types) => {
            types.iter().map(|ty| ty.ty()).eq(default_exceptions(program, method))
        }
        _ => false,
    }
}

fn make_light(program: &Program, case: &Case) -> Result<Edits, Failure> {
    let node = program.at(case.site);
    let is_alone =
        |clause: Cursor| node.descendants().filter(|it| it.clause_kind() == clause.clause_kind()).count() == 1;
    let mut kept = parts(node);
    kept.retain(|&part| !(says_only_the_default(part, case.method) && is_alone(part)));
    let mut lines: Vec<Code> = kept.iter().copied().map(remarked).collect();
    let implied = match node.behavior() {
        Behavior::Normal => Some(code!["signals (Exception) false;"]),
        Behavior::Exceptional => Some(code!["ensures false;"]),
        _ => lines.is_empty().then(|| code![DEFAULT_CASE]),
    };
    // No clause may follow a group.
    let position = kept.iter().position(is_group).unwrap_or(kept.len());
    lines.splice(position..position, implied);
    let mut edits = Edits::default();
    edits.replace_case(node, Code::join(lines, "\n"));
    Ok(edits)
}
