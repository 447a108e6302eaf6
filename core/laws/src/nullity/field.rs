//! `class C { T a; }`  =  `class C { /*@ nullable @*/ T a; //@ invariant a != null; }`

use jmlaw_model::contracts::Nullity;
use jmlaw_model::effects::Effect;
use jmlaw_prover::Prover;
use jmlaw_syntax::ClauseKind;

use super::promise;
use crate::class_specs::predicates::visibility_prefix;
use crate::fields;
use crate::prelude::*;

pub(super) const NULLABLE: Law<FieldId> = Law {
    name: "make-field-nullable",
    inverse: "make-field-non-null",
    summary: "Marks a field `nullable`, and keeps the old promise as an invariant.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, Nullity::Nullable),
    provisos: &[],
    edit: make_nullable,
    undo: |program, &field| {
        let assume = Vec::from_iter(gets_blank_array(program, field).then(|| "invariants-exclude-null".to_owned()));
        vec![Step { assume, ..Step::on_field("make-field-non-null", program, field) }]
    },
};

pub(super) const NON_NULL: Law<FieldId> = Law {
    name: "make-field-non-null",
    inverse: "make-field-nullable",
    summary: "Makes a field non-null, in place of the invariant that says so.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, Nullity::NonNull),
    provisos: &[
        proved("invariants-exclude-null", "The class's invariants imply that the field is not null.", excludes_null)
            .assumable(),
        proved("null-is-never-assigned", "No code puts null in the field for a while.", is_never_null_for_a_while)
            .assumable(),
    ],
    edit: make_non_null,
    undo: |program, &field| vec![Step::on_field("make-field-nullable", program, field)],
};

fn find(program: &Program, step: &Step, to: Nullity) -> Result<FieldId, Rejection> {
    let field = fields::ordinary_field(program, step, "field")?;
    promise::can_become(program, Symbol::Field(field), to)?;
    Ok(field)
}

fn excludes_null(program: &Program, &field: &FieldId) -> Result<&'static str, Failure> {
    let mut prover = Prover::for_class(program, field.class);
    let is_static = fields::is_static(program, field);
    prover
        .assume_invariants_if(|invariant| invariant.keys().is_empty() && (!is_static || invariant.is_static_clause()));
    let claim = prover.field_is_non_null(field);
    let place = select::declaration(program, Symbol::Field(field))?.name_place();
    let elements = if program.field_type(field).is_array_of_references() { " and its elements" } else { "" };
    let text = format!("the invariants keep `{}`{elements} from being null", program.show(Symbol::Field(field)));
    shown(prover.prove(&claim), place, &text)
}

/// A null that is still there when its method ends breaks the invariant already.
fn is_never_null_for_a_while(program: &Program, &field: &FieldId) -> Result<&'static str, Failure> {
    let uses = uses(program, Symbol::Field(field))?;
    let writes: Vec<Cursor> = uses.into_iter().filter(|usage| usage.is_written()).collect();
    let passing =
        writes.iter().copied().filter(|&write| !fields::is_own_field(write, field) || may_be_replaced(write, field));
    let first = fields::initial_value(program, field).filter(|_| writes.iter().any(|write| !is_in_method(*write)));
    promise::assigns_no_null(Symbol::Field(field), passing.filter_map(promise::assigned_value).chain(first))
}

fn is_in_method(node: Cursor) -> bool {
    matches!(node.member().node(), Node::Method(method) if method.result.is_some())
}

/// Whether the field may be written again before the invariant is next due.
fn may_be_replaced(write: Cursor, field: FieldId) -> bool {
    let member = write.member();
    let is_checked = matches!(member.declared(), Some(Symbol::Method(method)) if !write.program.is_helper(method));
    let is_write = |effect| matches!(effect, Effect::Write(at) if at.field() == Some(field));
    let writes = |code: Cursor| code.traced_access(is_write).is_some();
    let is_followed_by_write = |inner: Cursor| {
        inner.parent().is_some_and(|outer| match outer.node() {
            Node::While { .. }
            | Node::DoWhile { .. }
            | Node::For { .. }
            | Node::ForEach { .. }
            | Node::Lambda { .. } => true,
            Node::If { condition, .. } if *condition != inner.site.node => false,
            _ => outer.children().filter(|next| next.span().start >= inner.span().end).any(writes),
        })
    };
    !is_checked || write.ancestors().skip(1).take_while(|inner| inner.site != member.site).any(is_followed_by_write)
}

/// OpenJML lets `new T[n]` pass for a non-null field, but not for an invariant about the elements.
fn gets_blank_array(program: &Program, field: FieldId) -> bool {
    let is_blank = |value: Cursor| value.descendants().any(|it| matches!(it.node(), Node::NewArray { init: None, .. }));
    program.field_type(field).is_array_of_references() && {
        let assigned = uses(program, Symbol::Field(field)).unwrap_or_default().into_iter();
        assigned.filter_map(promise::assigned_value).chain(fields::initial_value(program, field)).any(is_blank)
    }
}

fn make_nullable(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let symbol = Symbol::Field(field);
    let mut edits = promise::set_modifier(program, symbol, Nullity::Nullable)?;
    let visibility = visibility_prefix(program.spec_visibility(symbol));
    let scope = if fields::is_static(program, field) { "static " } else { "" };
    let name = program.text(select::specifying_declaration(program, symbol)?.name_place());
    let predicate = if gets_blank_array(program, field) {
        edits
            .note(format!("`{}` gets an array of nulls, so nothing is promised of its elements", program.show(symbol)));
        format!("{name} != null")
    } else {
        promise::predicate(name, program.field_type(field))
    };
    let invariant = Code::jml(code![visibility, scope, "invariant ", predicate, ";"]);
    // Invariants are read in order, and those that name the field may rely on this one.
    let invariants = program.own_clauses(field.class, ClauseKind::Invariant);
    let may_read_it = |node: Cursor| node.symbol() == Some(symbol) || matches!(node.node(), Node::Call { .. });
    match invariants.into_iter().find(|invariant| invariant.descendants().any(may_read_it)) {
        Some(reliant) => edits.insert_before(reliant, invariant),
        None => edits.insert_member(
            select::specifying_declaration(program, Symbol::Class(field.class))?,
            Slot::Clause,
            invariant,
        ),
    }
    Ok(edits)
}

fn make_non_null(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let mut edits = promise::set_modifier(program, Symbol::Field(field), Nullity::NonNull)?;
    promise::remove_from_invariants(&mut edits, program, field);
    Ok(edits)
}
