//! `class C { T a; }`  =  `class C { }`, where nothing uses `a`

use jmlaw_syntax::{Fragment, Literal, VariableKind};

use super::facts;
use crate::prelude::*;

pub(super) const ELIMINATE: Law<FieldId> = Law {
    name: "eliminate-field",
    inverse: "introduce-field",
    summary: "Removes a field that nothing uses.",
    keys: &[CLASS, FIELD],
    find: |program, step| facts::ordinary_field(program, step, "field"),
    provisos: &[
        proviso("field-is-unused", "No code and no contract names the field.", is_unused),
        proviso("initialiser-has-no-effect", "The initialiser changes nothing and cannot throw.", |program, &field| {
            facts::initialiser_has_no_effect(program, field)
        }),
    ],
    edit: eliminate,
    undo: |program, &field| vec![reintroduce(program, field)],
};

pub(super) const INTRODUCE: Law<NewField> = Law {
    name: "introduce-field",
    inverse: "eliminate-field",
    summary: "Adds a field.",
    keys: &[CLASS, Key::text("declaration")],
    find: find_new,
    provisos: &[
        proviso("name-is-free", "The class declares no field with the name.", |program, new| {
            facts::name_is_free(program, new.class, new.name)
        }),
        proviso("initialiser-has-no-effect", "The initialiser changes nothing and cannot throw.", |program, new| {
            in_its_place(program, new, facts::initialiser_has_no_effect)
        }),
        proviso("field-admits-its-value", "Under JML, a field that starts as null is `nullable`.", |program, new| {
            in_its_place(program, new, admits_its_value)
        }),
    ],
    edit: introduce,
    undo: |program, new| vec![Step::on_class("eliminate-field", program, new.class).with("field", new.name.as_str())],
};

pub(super) struct NewField {
    class: ClassId,
    name: Name,
    declaration: String,
}

fn find_new(program: &Program, step: &Step) -> Result<NewField, Rejection> {
    let class = select::class(program, step, "class")?;
    let tree = select::fragment(step, "declaration", Fragment::Member)?;
    let name = match tree.node(tree.root()) {
        Node::Declaration(parts) if parts.kind == VariableKind::Field && parts.variables.len() == 1 => {
            tree.node(parts.variables[0]).ident()
        }
        _ => None,
    };
    let name = name.ok_or_else(|| Rejection::bad_key("declaration", "the text must declare one field"))?.name;
    Ok(NewField { class, name, declaration: select::text(step, "declaration")?.to_owned() })
}

fn is_unused(program: &Program, &field: &FieldId) -> Result<(), Failure> {
    let mut uses = facts::outside_uses(program, field)?.into_iter();
    let Some(usage) = uses.find(|usage| usage.language() != Language::Javadoc && !facts::is_imported(usage)) else {
        return Ok(());
    };
    let user = if usage.language() == Language::Jml { "a contract" } else { "code" };
    Err(Failure::at(usage.name_place(), format!("{user} uses `{}` here", program.show(Symbol::Field(field)))))
}

/// Checks the new field in a trial program. The plan's text has no place, so a failure points at the class.
fn in_its_place(
    program: &Program,
    new: &NewField,
    check: fn(&Program, FieldId) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let at_class = |why| Failure::about(program, Symbol::Class(new.class), why);
    let trial = introduce(program, new)?.apply(program).map_err(at_class)?;
    let classes = trial.files.iter().flat_map(|&file| trial.after.classes_in(file));
    let is_new = |&field: &FieldId| {
        trial.after.field(field).name == new.name && trial.former_symbol(Symbol::Field(field)).is_none()
    };
    let mut added = classes.flat_map(|class| trial.after.fields(class)).filter(is_new);
    added.try_for_each(|field| check(&trial.after, field)).map_err(|failure| at_class(failure.why))
}

fn admits_its_value(program: &Program, field: FieldId) -> Result<(), Failure> {
    let starts_as_null = match facts::initial_value(program, field).map(Cursor::without_parentheses) {
        Some(value) => {
            matches!(value.node(), Node::Literal(Literal::Null))
                || value.symbol().is_some_and(|source| {
                    program.site(source).is_some() && !value.is_never_null() && !program.is_non_null(source)
                })
        }
        None => !program.field(field).flags.contains(Flags::MODEL),
    };
    if starts_as_null && program.is_non_null(Symbol::Field(field)) {
        return Err(facts::about(program, field, "may start as null, so its declaration needs `/*@ nullable @*/`"));
    }
    Ok(())
}

fn eliminate(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    facts::variables(program, field).for_each(|variable| edits.remove_member(variable));
    for usage in facts::outside_uses(program, field)? {
        match usage.parent().filter(|_| facts::is_imported(&usage)) {
            Some(import) if usage.implicit_uses().is_empty() => edits.remove(import.extent()),
            Some(_) => {}
            None => edits.note(format!(
                "Javadoc in `{}` still refers to the field",
                program.source(usage.site.file).path.display()
            )),
        }
    }
    Ok(edits)
}

fn introduce(program: &Program, new: &NewField) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    edits.insert_member(select::class_node(program, new.class)?, Slot::Field, Code::typed(&new.declaration));
    Ok(edits)
}

/// The step that declares the field again, once it is gone.
pub(super) fn reintroduce(program: &Program, field: FieldId) -> Step {
    let text = facts::variable(program, field).map(|variable| {
        let declaration = facts::declaration_of(variable);
        let all = facts::declarators(declaration);
        let head = Span::new(layout::with_modifiers(declaration).start, all[0].span().start);
        let opening = if declaration.language() == Language::Jml { "//@ " } else { "" };
        match all.len() {
            1 => layout::text_for_plan(declaration),
            _ => format!("{opening}{}{};", program.text(declaration.place_of(head)), variable.text()),
        }
    });
    Step::on_class("introduce-field", program, field.class).with("declaration", text.unwrap_or_default())
}
