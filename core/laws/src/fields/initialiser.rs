//! `class C { T a = e; C() { S } }`  =  `class C { T a; C() { a = e; S } }`

use super::facts;
use crate::classes::forwarding;
use crate::equality::Equality;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const TO_CONSTRUCTORS: Law<FieldId> = Law {
    name: "move-initialiser-to-constructors",
    inverse: "move-initialiser-to-declaration",
    summary: "Turns a field's initialiser into the first statement of each constructor that does not call `this(...)`.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, true),
    provisos: &[
        proviso("constructors-are-written", "The class declares a constructor.", |program, field: &FieldId| {
            has_constructors(program, field.class)
        }),
        ORDER,
        CONSTANT,
        ONE_CLASS,
    ],
    edit: move_to_constructors,
    undo: |program, &field| vec![Step::on_field("move-initialiser-to-declaration", program, field)],
};

pub(super) const TO_DECLARATION: Law<FieldId> = Law {
    name: "move-initialiser-to-declaration",
    inverse: "move-initialiser-to-constructors",
    summary: "Turns the assignment that every constructor begins with into the field's initialiser.",
    keys: &[CLASS, FIELD],
    find: |program, step| find(program, step, false),
    provisos: &[
        proviso(
            "constructors-begin-alike",
            "Each constructor first gives the field the same value, without its parameters.",
            begin_alike,
        ),
        ORDER,
        CONSTANT,
        ONE_CLASS,
    ],
    edit: move_to_declaration,
    undo: |program, &field| vec![Step::on_field("move-initialiser-to-constructors", program, field)],
};

const ORDER: Proviso<FieldId> = proviso(
    "initialisers-keep-their-results",
    "The value may be computed before or after the later initialisers.",
    keep_their_results,
);

const CONSTANT: Proviso<FieldId> = proviso(
    "no-constant-comes-or-goes",
    "A final field that code reads does not get its value from a constant.",
    keeps_constants,
);

const ONE_CLASS: Proviso<FieldId> =
    proviso("value-keeps-its-class", "A value that stands in several constructors declares no class.", keeps_its_class);

fn find(program: &Program, step: &Step, needs_initialiser: bool) -> Result<FieldId, Rejection> {
    let field = facts::ordinary_field(program, step, "field")?;
    let why = match facts::initial_value(program, field) {
        _ if facts::is_static(program, field) => "is static, so no constructor gives it its first value",
        _ if facts::variable(program, field)?.language() == Language::Jml => {
            "is declared in JML, so code cannot assign it"
        }
        None if needs_initialiser => "has no initialiser",
        Some(_) if !needs_initialiser => "has an initialiser already",
        _ => return Ok(field),
    };
    Err(facts::about(program, field, why).into())
}

/// The `Method`s of the constructors that run the class's initialisers.
pub(crate) fn constructors(program: &Program, class: ClassId) -> Vec<Cursor<'_>> {
    let declared = program.class(class).methods.iter().filter(|method| method.flags.contains(Flags::CONSTRUCTOR));
    let nodes = declared.filter_map(|method| method.site).map(|site| program.at(site));
    nodes.filter(|constructor| constructor.language() == Language::Java && !constructor.delegates_to_this()).collect()
}

/// Puts code where it runs right after the class's initialisers.
pub(crate) fn prepend(constructor: Cursor, code: Code, edits: &mut Edits) {
    match (constructor.explicit_constructor_call().and_then(Cursor::parent), hierarchy::body(constructor)) {
        (Some(call), _) => edits.insert_after(call, code),
        (None, Some(body)) => edits.prepend_to_block(body, code),
        (None, None) => {}
    }
}

/// The statement `a = e;` with which the constructor goes on behind its `super(...)`, and its `e`.
fn first_assignment(constructor: Cursor<'_>, field: FieldId) -> Option<(Cursor<'_>, Cursor<'_>)> {
    let statement = *forwarding::own_statements(constructor).first()?;
    Some((statement, facts::assigned_value(statement, field)?))
}

/// The value that moves, from wherever it stands now.
fn value(program: &Program, field: FieldId) -> Option<Cursor<'_>> {
    facts::initial_value(program, field)
        .or_else(|| Some(first_assignment(*constructors(program, field.class).first()?, field)?.1))
}

pub(crate) fn has_constructors(program: &Program, id: ClassId) -> Result<(), Failure> {
    if !constructors(program, id).is_empty() {
        return Ok(());
    }
    let (symbol, class) = (Symbol::Class(id), program.class(id));
    let failure = Failure::about(program, symbol, format!("`{}` declares no constructor", program.show(symbol)));
    let is_plain = class.kind == ClassKind::Enum || class.visibility == Visibility::Package;
    let declaration =
        format!("{} {}() {{\n}}", if is_plain { "" } else { select::visibility_word(class.visibility) }, class.name);
    let step = Step::on_class("introduce-constructor", program, id).with("declaration", declaration.trim_start());
    Err(if class.name.is_empty() { failure } else { failure.prepare_with(step) })
}

fn begin_alike(program: &Program, &field: &FieldId) -> Result<(), Failure> {
    let name = program.show(Symbol::Field(field));
    let mut first = None;
    for constructor in constructors(program, field.class) {
        let missing =
            || Failure::at(constructor.name_place(), format!("this constructor does not begin by assigning `{name}`"));
        let (_, value) = first_assignment(constructor, field).ok_or_else(missing)?;
        let is_outside = |site| !value.span().contains(program.at(site).span());
        if let Some(local) =
            value.descendants().find(|node| matches!(node.symbol(), Some(Symbol::Local(site)) if is_outside(site)))
        {
            return Err(Failure::at(local.place(), format!("the value of `{name}` depends on `{}`", local.text())));
        }
        Equality::between(program, field.class, field.class).code(*first.get_or_insert(value), value)?;
    }
    first.map(drop).ok_or_else(|| facts::about(program, field, "is assigned by no constructor"))
}

fn keep_their_results(program: &Program, &field: &FieldId) -> Result<(), Failure> {
    let later =
        facts::initialisers_in(program, field, Span::new(facts::variable(program, field)?.span().end, u32::MAX));
    value(program, field).map_or(Ok(()), |value| facts::can_change_places(field, value, &later))
}

fn keeps_its_class(program: &Program, &field: &FieldId) -> Result<(), Failure> {
    let mut nodes = value(program, field).into_iter().flat_map(Cursor::descendants);
    let class =
        nodes.find(|it| matches!(it.node(), Node::Class(_))).filter(|_| constructors(program, field.class).len() > 1);
    class.and_then(Cursor::parent).map_or(Ok(()), |it| {
        Err(Failure::at(
            it.place(),
            "this is one class in the declaration, and one for each constructor in the constructors",
        ))
    })
}

/// javac puts a constant's value in the place of each read, even of one that comes before the assignment.
fn keeps_constants(program: &Program, &field: &FieldId) -> Result<(), Failure> {
    let ty = program.field_type(field);
    let may_be_constant =
        program.field(field).flags.contains(Flags::FINAL) && (ty.is_primitive() || *ty == Type::string());
    if !may_be_constant || value(program, field).and_then(Cursor::constant).is_none() {
        return Ok(());
    }
    let uses = facts::outside_uses(program, field)?;
    let Some(read) = uses
        .into_iter()
        .find(|&usage| usage.language() == Language::Java && usage.is_read() && can_tell_constant(usage, field))
    else {
        return Ok(());
    };
    let why = format!(
        "`{}` is a constant only with an initialiser, and this read could tell",
        program.show(Symbol::Field(field))
    );
    Err(Failure::at(read.name_place(), why).prepare_with(Step::on_field("make-field-non-final", program, field)))
}

/// A read during construction may come before the assignment.
fn can_tell_constant(read: Cursor, field: FieldId) -> bool {
    let program = read.program;
    let inherited = program.superclass(field.class).into_iter().flat_map(|superclass| program.methods(superclass));
    let constructors = inherited.filter(|&method| program.method(method).flags.contains(Flags::CONSTRUCTOR));
    let mut earlier = constructors.map(|constructor| program.method_effects(constructor));
    facts::is_part_of_constant(read)
        || earlier.any(|effects| effects.leaks_this().or(effects.overridable_call()).is_some())
        || program.initialisers(field.class, false).into_iter().any(|code| code.use_of_this().is_some())
}

fn move_to_constructors(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let (mut edits, variable) = (Edits::default(), facts::variable(program, field)?);
    let Some(value) = facts::initial_value(program, field) else { return Ok(edits) };
    edits.replace(variable.place_of(Span::new(layout::declarator_end(variable), value.span().end)), "");
    let creation = match value.node() {
        Node::ArrayInit(_) => code!["new ", program.field_type(field).clone(), " "],
        _ => Code::default(),
    };
    for constructor in constructors(program, field.class) {
        let Some(body) = hierarchy::body(constructor) else { continue };
        let copy = Code::copy_with(value, qualifications(body, value));
        prepend(constructor, code![facts::name_at(body, field), " = ", creation.clone(), copy, ";"], &mut edits);
    }
    Ok(edits)
}

/// Qualifies the fields in the value that the parameters of the constructor with this body hide.
pub(crate) fn qualifications(body: Cursor, value: Cursor) -> Edits {
    let mut edits = Edits::default();
    for node in value.descendants() {
        if let (Node::Name(name), Some(Symbol::Field(field))) = (node.node(), node.symbol())
            && matches!(body.lookup_variable(name.name), Ok(Some(Symbol::Local(_))))
        {
            let qualifier = facts::qualifier(node, field.class, facts::is_static(node.program, field));
            edits.replace(node.place(), code![qualifier, Code::alias(node, node.text())]);
        }
    }
    edits
}

fn move_to_declaration(program: &Program, &field: &FieldId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let assignments = constructors(program, field.class).into_iter().filter_map(|it| first_assignment(it, field));
    assignments.for_each(|(statement, _)| edits.remove(statement.place()));
    if let Some(value) = value(program, field) {
        edits.suffix(facts::variable(program, field)?, code![" = ", value]);
    }
    Ok(edits)
}
