//! `class C { T a; /*@ nullable @*/ T b; }`  =  `/*@ nullable_by_default @*/ class C { /*@ non_null @*/ T a; T b; }`

use jmlaw_model::contracts::Nullity;
use jmlaw_syntax::{ClauseKind, VariableKind};

use super::promise;
use crate::prelude::*;

pub(super) const NULLABLE: Law<Change> = Law {
    name: "make-class-nullable-by-default",
    inverse: "make-class-non-null-by-default",
    summary: "Makes `nullable` a class's default; each declaration in it keeps its nullity.",
    keys: &[CLASS],
    find: |program, step| find(program, step, Nullity::Nullable),
    provisos: &[],
    edit,
    undo: |program, change| vec![Step::on_class("make-class-non-null-by-default", program, change.class)],
};

pub(super) const NON_NULL: Law<Change> = Law {
    name: "make-class-non-null-by-default",
    inverse: "make-class-nullable-by-default",
    summary: "Makes `non_null` a class's default; each declaration in it keeps its nullity.",
    keys: &[CLASS],
    find: |program, step| find(program, step, Nullity::NonNull),
    provisos: &[],
    edit,
    undo: |program, change| vec![Step::on_class("make-class-nullable-by-default", program, change.class)],
};

pub(super) struct Change {
    class: ClassId,
    to: Nullity,
}

fn find(program: &Program, step: &Step, to: Nullity) -> Result<Change, Rejection> {
    let class = select::class(program, step, "class")?;
    let name = program.show(Symbol::Class(class));
    let why = if !program.uses_jml() {
        format!("the program has no JML, so `{name}` has no default")
    } else if program.default_nullity(class) == to {
        format!("`{}` is the default in `{name}` already", to.keyword())
    } else if program.class(class).name.is_empty() {
        "an anonymous class takes no modifiers".to_owned()
    } else {
        return Ok(Change { class, to });
    };
    Err(Failure::about(program, Symbol::Class(class), why).into())
}

fn edit(program: &Program, &Change { class, to }: &Change) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let header = select::specifying_declaration(program, Symbol::Class(class))?;
    let written = program.written_default_nullity(class).map(|(_, place)| place);
    let around = header.enclosing_class().map_or(Nullity::NonNull, |_| header.default_nullity());
    promise::replace_modifier(&mut edits, header, written, (around != to).then(|| to.default_keyword()));

    let sites = program.site(Symbol::Class(class)).into_iter().chain(program.twin(Symbol::Class(class)));
    for root in sites.map(|site| program.at(site)) {
        for (node, symbol) in
            root.descendants().filter(|&node| !has_nearer_default(node, root)).filter_map(with_nullity)
        {
            match (program.written_nullity(symbol), program.nullity(symbol)) {
                (Some((written, place)), _) if written == to => edits.remove(place),
                (None, Some(kept)) if kept != to => edits.add_nullity(node, kept),
                _ => {}
            }
        }
    }
    Ok(edits)
}

/// Whether a class or method between the node and `class` sets a default of its own.
fn has_nearer_default(node: Cursor, class: Cursor) -> bool {
    let sets_default = |symbol| {
        [Nullity::Nullable, Nullity::NonNull]
            .iter()
            .any(|it| node.program.jml_modifier(symbol, it.default_keyword()).is_some())
    };
    let between = node.ancestors().take_while(|outer| outer.site != class.site);
    between
        .filter(|outer| matches!(outer.node(), Node::Class(_) | Node::Method(_)))
        .filter_map(Cursor::declared)
        .any(sets_default)
}

/// For a `Method` or a `Declaration` that takes the default: the node for its modifier, and what it declares.
/// What is caught, matched or signalled is never null, whatever the default.
fn with_nullity(node: Cursor<'_>) -> Option<(Cursor<'_>, Symbol)> {
    use VariableKind::{Bound, Component, Field, Local, Parameter};
    let is_signalled = node.parent().and_then(Cursor::clause_kind) == Some(ClauseKind::Signals);
    let declarers = match node.node() {
        Node::Method(_) => vec![node],
        Node::Declaration(parts)
            if matches!(parts.kind, Field | Component | Parameter | Local | Bound) && !is_signalled =>
        {
            parts.variables.iter().map(|&variable| node.to(variable)).collect()
        }
        _ => return None,
    };
    declarers.into_iter().find_map(|declarer| {
        let symbol = declarer.declared().filter(|&symbol| node.program.nullity(symbol).is_some())?;
        (node.program.specifying_declaration(symbol)?.site == declarer.site).then_some((node, symbol))
    })
}
