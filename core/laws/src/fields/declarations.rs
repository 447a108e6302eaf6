//! `T a, b;`  =  `T a; T b;`

use super::facts;
use crate::class_specs::predicates::is_same_text;
use crate::prelude::*;

pub(super) const SPLIT: Law<FieldId> = Law {
    name: "split-field-declaration",
    inverse: "join-field-declarations",
    summary: "Gives a field a declaration of its own.",
    keys: &[CLASS, FIELD],
    find: find_shared,
    provisos: &[],
    edit: split,
    undo: undo_split,
};

pub(super) const JOIN: Law<Join> = Law {
    name: "join-field-declarations",
    inverse: "split-field-declaration",
    summary: "Joins the declarations of two fields into one, in the place of the earlier.",
    keys: &[CLASS, FIELD, Key::text("with")],
    find: find_pair,
    provisos: &[
        proviso(
            "declarations-are-alike",
            "The two have the same modifiers, annotations, type and data groups.",
            are_alike,
        ),
        proviso(
            "initialisers-keep-their-results",
            "The later initialisers may run before those that they pass.",
            keep_their_results,
        ),
    ],
    edit: join,
    undo: |program, join| vec![Step::on_field("split-field-declaration", program, join.later)],
};

pub(super) struct Join {
    earlier: FieldId,
    later: FieldId,
}

impl Join {
    fn declarations<'p>(&self, program: &'p Program) -> Result<[Cursor<'p>; 2], Failure> {
        Ok([facts::variable(program, self.earlier)?, facts::variable(program, self.later)?].map(facts::declaration_of))
    }
}

fn find_shared(program: &Program, step: &Step) -> Result<FieldId, Rejection> {
    let field = facts::ordinary_field(program, step, "field")?;
    if facts::declarators(facts::declaration_of(facts::variable(program, field)?)).len() == 1 {
        return Err(facts::about(program, field, "has a declaration of its own already").into());
    }
    Ok(field)
}

fn find_pair(program: &Program, step: &Step) -> Result<Join, Rejection> {
    let (field, with) = (facts::ordinary_field(program, step, "field")?, facts::ordinary_field(program, step, "with")?);
    let join = Join { earlier: field.min(with), later: field.max(with) };
    let [earlier, later] = join.declarations(program)?;
    if earlier.site == later.site {
        return Err(
            facts::about(program, field, &format!("is declared with `{}` already", program.field(with).name)).into()
        );
    }
    Ok(join)
}

fn are_alike(program: &Program, join: &Join) -> Result<(), Failure> {
    let [earlier, later] = join.declarations(program)?;
    let words = |declaration: Cursor| {
        let modifiers = declaration.node().modifiers().into_iter().flat_map(|modifiers| &modifiers.words);
        modifiers.map(|modifier| modifier.word.name).collect::<std::collections::BTreeSet<_>>()
    };
    let is_shared =
        |part: &Cursor| part.language() != Language::Javadoc && !matches!(part.node(), Node::Variable { .. });
    let [ours, theirs] =
        [earlier, later].map(|declaration| declaration.children().filter(is_shared).collect::<Vec<_>>());
    let is_same = |(a, b): (&Cursor, &Cursor)| is_same_text(*a, *b);
    if words(earlier) == words(later) && ours.len() == theirs.len() && ours.iter().zip(&theirs).all(is_same) {
        return Ok(());
    }
    Err(facts::about(
        program,
        join.later,
        &format!("is not declared as `{}` is", program.show(Symbol::Field(join.earlier))),
    ))
}

fn keep_their_results(program: &Program, join: &Join) -> Result<(), Failure> {
    let [earlier, later] = join.declarations(program)?;
    let passed = facts::initialisers_in(program, join.later, Span::new(earlier.span().end, later.span().start));
    facts::declarators(later).into_iter().try_for_each(|variable| match variable.declared() {
        Some(Symbol::Field(field)) if !program.is_constant_field(field) => {
            facts::initial_value(program, field).map_or(Ok(()), |value| facts::can_change_places(field, value, &passed))
        }
        _ => Ok(()),
    })
}

fn split(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    facts::variables(program, field).for_each(|variable| edits.edit_own_declaration(variable, Edits::default()));
    Ok(edits)
}

/// The later declaration's comments come along.
fn join(program: &Program, join: &Join) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let [earlier, later] = join.declarations(program)?;
    let (own, extent) = (layout::with_modifiers(later), later.extent().span);
    let comments =
        later.tree.comments().iter().filter(|it| it.language != Some(Language::Jml) && extent.contains(it.span));
    for comment in comments.filter(|comment| !own.contains(comment.span)) {
        let copy = Code::copy_span(later, comment.span, Edits::default());
        if comment.span.start < own.start {
            edits.insert(
                earlier.site.file,
                layout::with_whole_comments(earlier.tree, layout::with_modifiers(earlier)).start,
                code![copy, "\n"],
            );
        } else {
            edits.insert(earlier.site.file, earlier.extent().span.start, code![copy, "\n"]);
        }
    }
    if let Some(&last) = facts::declarators(earlier).last() {
        edits.suffix(last, code![", ", Code::join(facts::declarators(later), ", ")]);
    }
    edits.remove(later.extent());
    Ok(edits)
}

/// The steps that join a field's declaration again with those that it was split from.
pub(crate) fn undo_split(program: &Program, &field: &FieldId) -> Vec<Step> {
    let Ok(variable) = facts::variable(program, field) else { return Vec::new() };
    let all = facts::declarators(facts::declaration_of(variable));
    let neighbours = all.windows(2).filter(|pair| pair.iter().any(|other| other.site == variable.site));
    let step = |pair: &[Cursor]| {
        let [field, with] = [pair[0], pair[1]].map(|variable| program.text(variable.name_place()));
        Step::on_class("join-field-declarations", program, variable.enclosing_class()?)
            .with("field", field)
            .with("with", with)
            .into()
    };
    neighbours.filter_map(step).collect()
}
