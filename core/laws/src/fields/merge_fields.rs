//! `class B { T a; T b; }`  =  `class B { T a; }`, where no one object uses both

use super::facts;
use crate::equality::Equality;
use crate::prelude::*;

pub(super) const MERGE: Law<Merge> = Law {
    name: "merge-fields",
    inverse: "split-field",
    summary: "Lets one field of a class serve for another, where no object uses both.",
    keys: &[CLASS, FIELD, Key::text("into")],
    find: find_merge,
    provisos: &[
        proviso(
            "fields-are-alike",
            "The two have the same type, modifiers, nullity, data groups and first value.",
            |program, merge| {
                are_alike(program, merge.field, merge.into)?;
                have_same_nullity(program, merge)
            },
        ),
        proviso(
            "no-object-uses-both",
            "No class's objects have both fields used, in code or in a contract.",
            no_object_uses_both,
        ),
        proviso(
            "initialiser-can-go",
            "Each object gets the same first value, and nothing else sees the initialiser run.",
            initialiser_can_go,
        ),
    ],
    edit: merge,
    undo: undo_merge,
};

pub(super) const SPLIT: Law<Split> = Law {
    name: "split-field",
    inverse: "merge-fields",
    summary: "Declares a second field like the first, which the objects of some subclasses use in its place.",
    keys: &[CLASS, FIELD, Key::text("name"), Key::required("to", Shape::List)],
    find: find_split,
    provisos: &[
        proviso("name-is-free", "The class declares no field with the new name.", |program, split| {
            facts::name_is_free(program, split.field.class, split.name)
        }),
        proviso(
            "each-use-picks-one-field",
            "No use may reach both an object of `to` and another; a static field is a constant, or unused.",
            each_use_picks_one,
        ),
        proviso("initialiser-has-no-effect", "The initialiser changes nothing and cannot throw.", |program, split| {
            facts::initialiser_has_no_effect(program, split.field)
        }),
        proviso(
            "initialisers-keep-their-results",
            "The new field may get its value after the rest of the first one's declaration.",
            can_follow_declaration,
        ),
    ],
    edit: split,
    undo: |program, split| {
        let merge = Step::on_class("merge-fields", program, split.field.class).with("field", split.name.as_str());
        vec![merge.with("into", program.field(split.field).name.as_str())]
    },
};

pub(super) struct Merge {
    field: FieldId,
    into: FieldId,
}

pub(super) struct Split {
    field: FieldId,
    name: Name,
    to: Vec<ClassId>,
}

fn find_merge(program: &Program, step: &Step) -> Result<Merge, Rejection> {
    let (field, into) = (facts::ordinary_field(program, step, "field")?, facts::ordinary_field(program, step, "into")?);
    if field == into {
        return Err(Rejection::bad_key("into", "a field cannot be merged into itself"));
    }
    Ok(Merge { field, into })
}

fn find_split(program: &Program, step: &Step) -> Result<Split, Rejection> {
    let (field, to) = (facts::ordinary_field(program, step, "field")?, select::classes(program, step, "to")?);
    if let Some(&stranger) = to.iter().find(|&&class| !program.is_subclass(class, field.class)) {
        let [stranger, owner] = [stranger, field.class].map(|class| program.show(Symbol::Class(class)));
        return Err(Rejection::bad_key("to", format!("`{stranger}` is no subclass of `{owner}`")));
    }
    Ok(Split { field, name: select::identifier(step, "name")?, to })
}

/// Two fields, of one class or of siblings, are declared alike but for their names, visibility and nullity.
pub(crate) fn are_alike(program: &Program, one: FieldId, other: FieldId) -> Result<(), Failure> {
    let mut equality = Equality::between(program, one.class, other.class);
    let differ = |what: &str| {
        Err(facts::about(program, one, &format!("and `{}` differ in {what}", program.show(Symbol::Field(other)))))
    };
    if !equality.types(program.field_type(one), program.field_type(other)) {
        return differ("their types");
    }
    if program.field(one).flags != program.field(other).flags {
        return differ("their modifiers");
    }
    equality.annotations(Symbol::Field(one), Symbol::Field(other))?;
    equality.identify(Symbol::Field(one), Symbol::Field(other));
    let (ours, theirs) = (program.group_clauses(one), program.group_clauses(other));
    if ours.len() != theirs.len() || ours.into_iter().zip(theirs).any(|(a, b)| equality.code(a, b).is_err()) {
        return differ("their data groups");
    }
    match (facts::initial_value(program, one), facts::initial_value(program, other)) {
        (None, None) => Ok(()),
        (Some(ours), Some(theirs)) if equality.code(ours, theirs).is_ok() => Ok(()),
        _ => differ("their initialisers"),
    }
}

fn have_same_nullity(program: &Program, merge: &Merge) -> Result<(), Failure> {
    let [strict, lenient] = match [merge.field, merge.into].map(|field| program.is_non_null(Symbol::Field(field))) {
        [true, false] => [merge.field, merge.into],
        [false, true] => [merge.into, merge.field],
        _ => return Ok(()),
    };
    let failure =
        facts::about(program, strict, &format!("is non-null, and `{}` is not", program.show(Symbol::Field(lenient))));
    Err(failure.prepare_with(Step::on_field("make-field-nullable", program, strict)))
}

fn meaningful_uses(program: &Program, field: FieldId) -> Result<Vec<Cursor<'_>>, Failure> {
    let mut uses = facts::outside_uses(program, field)?;
    uses.retain(|usage| usage.language() != Language::Javadoc);
    Ok(uses)
}

/// Equal constants can be shared by all.
fn no_object_uses_both(program: &Program, merge: &Merge) -> Result<(), Failure> {
    let (ours, theirs) = (meaningful_uses(program, merge.field)?, meaningful_uses(program, merge.into)?);
    if program.is_constant_field(merge.field) {
        return Ok(());
    }
    let [field, into] = [merge.field, merge.into].map(|field| program.show(Symbol::Field(field)));
    let is_static = facts::is_static(program, merge.field);
    let has_objects = |&class: &ClassId| {
        is_static
            || !program.class(class).flags.contains(Flags::ABSTRACT)
            || program.open_to_extension(class).is_some()
            || program.direct_subclasses(class).is_empty()
    };
    for class in program.class_and_subclasses(merge.field.class).into_iter().filter(has_objects) {
        let reaches =
            |usage: &&Cursor| is_static || program.is_subclass(class, facts::object_class(**usage, merge.field));
        if let Some((usage, _)) = ours.iter().find(reaches).zip(theirs.iter().find(reaches)) {
            let holder = if is_static { "the class" } else { "an object of" };
            let why =
                format!("{holder} `{}` uses both `{into}` and, here, `{field}`", program.show(Symbol::Class(class)));
            return Err(Failure::at(usage.name_place(), why));
        }
    }
    Ok(())
}

fn initialiser_can_go(program: &Program, merge: &Merge) -> Result<(), Failure> {
    let Some(value) = facts::initial_value(program, merge.field).filter(|_| !program.is_constant_field(merge.field))
    else {
        return Ok(());
    };
    facts::initialiser_has_no_effect(program, merge.field)?;
    let [one, other] = [value.span(), facts::variable(program, merge.into)?.span()];
    let gap = Span::new(one.end.min(other.end), one.start.max(other.start));
    let mut between = facts::initialisers_in(program, merge.field, gap);
    between.retain(|code| code.declared() != Some(Symbol::Field(merge.field)));
    facts::can_change_places(merge.field, value, &between)
}

fn each_use_picks_one(program: &Program, split: &Split) -> Result<(), Failure> {
    if program.is_constant_field(split.field) {
        return Ok(());
    }
    if facts::is_static(program, split.field) && !meaningful_uses(program, split.field)?.is_empty() {
        return Err(facts::about(program, split.field, "is static, so two fields would no longer share one value"));
    }
    for usage in meaningful_uses(program, split.field)?.into_iter().filter(|&usage| !goes_to_new_field(usage, split)) {
        let through = facts::object_class(usage, split.field);
        if let Some(&class) = split.to.iter().find(|&&class| program.is_subclass(class, through)) {
            let [field, through, class] =
                [Symbol::Field(split.field), Symbol::Class(through), Symbol::Class(class)].map(|it| program.show(it));
            let why =
                format!("`{field}` is reached here through `{through}`, whose object may or may not be a `{class}`");
            return Err(Failure::at(usage.name_place(), why));
        }
    }
    Ok(())
}

/// The new field is declared behind the whole of `T a = e, b = f;`.
fn can_follow_declaration(program: &Program, &Split { field, .. }: &Split) -> Result<(), Failure> {
    let Some(value) = facts::initial_value(program, field).filter(|_| !program.is_constant_field(field)) else {
        return Ok(());
    };
    let variable = facts::variable(program, field)?;
    let rest = Span::new(variable.span().end, facts::declaration_of(variable).span().end);
    facts::can_change_places(field, value, &facts::initialisers_in(program, field, rest))
}

fn goes_to_new_field(usage: Cursor, split: &Split) -> bool {
    let through = match usage.node() {
        Node::MemberLink { ty: Some(ty), .. } => usage.to(*ty).ty().class(),
        Node::MemberLink { .. } => usage.ancestors().find_map(Cursor::declared_class),
        _ => Some(facts::object_class(usage, split.field)),
    };
    through.is_some_and(|through| split.to.iter().any(|&class| usage.program.is_subclass(through, class)))
}

/// Gives a use another name, which a variable in its scope may hide.
fn respell(edits: &mut Edits, usage: Cursor, field: FieldId, name: Name) {
    let program = usage.program;
    let is_hidden = matches!(usage.node(), Node::Name(_))
        && match usage.lookup_variable(name) {
            Ok(Some(Symbol::Field(rival))) => {
                rival.class != field.class && !program.is_subclass(field.class, rival.class)
            }
            Ok(rival) => rival.is_some(),
            Err(_) => false,
        };
    let qualifier = if is_hidden {
        facts::qualifier(usage, field.class, facts::is_static(program, field))
    } else {
        Code::default()
    };
    edits.replace(usage.name_place(), code![qualifier, Code::alias(usage, &name)]);
}

fn merge(program: &Program, merge: &Merge) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for usage in facts::outside_uses(program, merge.field)? {
        respell(&mut edits, usage, merge.into, program.field(merge.into).name);
    }
    facts::variables(program, merge.field).for_each(|variable| edits.remove_member(variable));
    edits.redirect(Symbol::Field(merge.field), Symbol::Field(merge.into));
    Ok(edits)
}

fn split(program: &Program, split: &Split) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let outside = facts::outside_uses(program, split.field)?;
    for &usage in outside.iter().filter(|&&usage| goes_to_new_field(usage, split)) {
        respell(&mut edits, usage, split.field, split.name);
    }
    for variable in facts::variables(program, split.field) {
        let (declaration, mut renaming) = (facts::declaration_of(variable), Edits::default());
        let names_it = |node: &Cursor| node.site == variable.site || node.symbol() == Some(Symbol::Field(split.field));
        declaration.descendants().filter(names_it).for_each(|node| renaming.rename(node, &split.name));
        let class = declaration.parent().unwrap_or(declaration);
        edits.insert_member(class, Slot::After(declaration.site), Code::copy_member(variable, renaming));
    }
    Ok(edits)
}

fn undo_merge(program: &Program, merge: &Merge) -> Vec<Step> {
    let uses = meaningful_uses(program, merge.field).unwrap_or_default();
    let users: Vec<ClassId> = uses.into_iter().map(|usage| facts::object_class(usage, merge.field)).collect();
    let is_topmost = |&class: &ClassId| {
        users.contains(&class) && users.iter().all(|&other| other == class || !program.is_subclass(class, other))
    };
    let to: Vec<String> = program
        .class_and_subclasses(merge.field.class)
        .into_iter()
        .filter(is_topmost)
        .map(|class| select::spelling(program, class))
        .collect();
    if to.is_empty() || facts::is_static(program, merge.field) && !program.is_constant_field(merge.field) {
        return vec![super::eliminate_field::reintroduce(program, merge.field)];
    }
    let (old, kept) = (program.field(merge.field), program.field(merge.into));
    let split = Step::on_field("split-field", program, merge.into).with("name", old.name.as_str()).with("to", to);
    let narrow = Step::change_visibility(program, Symbol::Field(merge.field), old.visibility);
    std::iter::once(split).chain(narrow.filter(|_| old.visibility != kept.visibility)).collect()
}
