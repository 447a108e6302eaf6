//! `class A { static T a; }  class B { }  ... A.a ...`  =  `class A { }  class B { static T a; }  ... B.a ...`

use jmlaw_model::effects::{Effect, Location};

use super::facts;
use crate::prelude::*;

pub(super) const LAW: Law<Move> = Law {
    name: "move-static-field",
    inverse: "move-static-field",
    summary: "Moves a static field to any other class.",
    keys: &[CLASS, FIELD, TO],
    find,
    provisos: &[
        proviso("name-is-free", "The target declares no field with the name.", |program, m| {
            facts::name_is_free(program, m.to, program.field(m.field).name)
        }),
        proviso("interface-can-hold-it", "A field that moves to an interface is public and final.", fits_interface),
        proviso(
            "classes-initialise-alike",
            "The field's uses do not decide when a static initialiser with an effect runs.",
            initialise_alike,
        ),
        proviso(
            "initialiser-can-move",
            "The initialiser has no effect, and depends on nothing that changes.",
            initialiser_can_move,
        ),
        proviso(
            "initialisers-keep-their-order",
            "No static initialiser of the two classes sees when the field is filled.",
            is_filled_in_order,
        ),
        proviso(
            "qualifiers-have-no-effect",
            "No use reaches the field through an expression with an effect.",
            qualifiers_can_go,
        ),
    ],
    edit,
    undo: |program, m| {
        let back =
            Step::on_class("move-static-field", program, m.to).with("field", program.field(m.field).name.as_str());
        vec![back.with("to", select::spelling(program, m.field.class))]
    },
};

pub(super) struct Move {
    field: FieldId,
    to: ClassId,
}

fn find(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let (field, to) = (facts::ordinary_field(program, step, "field")?, select::class(program, step, "to")?);
    if to == field.class {
        return Err(Rejection::bad_key("to", "the field is in that class already"));
    }
    if !facts::is_static(program, field) {
        return Err(facts::about(program, field, "is not static").into());
    }
    if [field.class, to].into_iter().any(|class| program.twin(Symbol::Class(class)).is_some()) {
        return Err(facts::about(program, field, "would leave or enter a class whose JML is in a `.jml` file").into());
    }
    Ok(Move { field, to })
}

fn fits_interface(program: &Program, m: &Move) -> Result<(), Failure> {
    let field = program.field(m.field);
    let is_final = field.flags.contains(Flags::FINAL);
    if !program.class(m.to).is_interface() || is_final && field.visibility == Visibility::Public {
        return Ok(());
    }
    let failure = facts::about(
        program,
        m.field,
        &format!("would become public and final in `{}`", program.show(Symbol::Class(m.to))),
    );
    let widen = Step::change_visibility(program, Symbol::Field(m.field), Visibility::Public)
        .filter(|_| field.visibility != Visibility::Public);
    let steps = widen.into_iter().chain((!is_final).then(|| Step::on_field("make-field-final", program, m.field)));
    Err(steps.fold(failure, Failure::prepare_with))
}

/// A use initialises the class that declares the field, unless it stands in that class or the field is a constant.
fn initialise_alike(program: &Program, m: &Move) -> Result<(), Failure> {
    if program.is_constant_field(m.field) {
        return Ok(());
    }
    let uses = facts::outside_uses(program, m.field)?;
    for (class, change) in [(m.to, "would initialise"), (m.field.class, "would no longer initialise")] {
        let runs = |usage: &&Cursor| usage.language() == Language::Java && !facts::is_imported(usage);
        let waking = uses.iter().filter(runs).find(|&&usage| !facts::is_awake(usage, class));
        if let Some((usage, effect)) = waking.zip(program.observable_initialisation(class)) {
            let [field, class] = [Symbol::Field(m.field), Symbol::Class(class)].map(|symbol| program.show(symbol));
            return Err(Failure::at(
                usage.name_place(),
                format!("this use of `{field}` {change} `{class}`, and {effect}"),
            ));
        }
    }
    facts::can_part_from_initialisers(program, m.field, m.field.class)
}

/// The class's static initialisers, without the one that moves.
fn other_initialisers<'p>(program: &'p Program, class: ClassId, m: &Move) -> Vec<Cursor<'p>> {
    let mut initialisers = program.initialisers(class, true);
    initialisers.retain(|code| code.declared() != Some(Symbol::Field(m.field)));
    initialisers
}

fn touches(code: Cursor, test: impl Fn(FieldId) -> bool) -> bool {
    let is_touch = |effect| matches!(effect, Effect::Read(at) | Effect::Write(at) if at.field().is_some_and(&test));
    code.traced_access(is_touch).is_some()
}

/// Whether running the code may initialise the class, other than through the field that moves.
fn wakes(code: Cursor, class: ClassId, m: &Move) -> bool {
    let program = code.program;
    let is_own_state = |field: FieldId| {
        field.class == class
            && field != m.field
            && facts::is_static(program, field)
            && !program.is_constant_field(field)
    };
    let calls_it = |node: Cursor| {
        matches!(node.symbol(), Some(Symbol::Method(method))
        if program.is_subclass(method.class, class))
    };
    touches(code, is_own_state) || code.descendants().any(calls_it)
}

fn initialiser_can_move(program: &Program, m: &Move) -> Result<(), Failure> {
    let value = facts::initial_value(program, m.field).filter(|_| !program.is_constant_field(m.field));
    let Some(value) = value else { return Ok(()) };
    facts::initialiser_has_no_effect(program, m.field)?;
    let subject =
        format!("the initialiser of `{}` would run at another moment, and it", program.show(Symbol::Field(m.field)));
    if let Some(finding) = value.effects().unstable_read() {
        return Err(facts::because(program, &subject, finding));
    }
    let effect = program.observable_initialisation(m.field.class).filter(|_| wakes(value, m.field.class, m));
    effect.map_or(Ok(()), |effect| Err(Failure::at(value.place(), format!("{subject} needs its old class: {effect}"))))
}

/// While one of the two classes initialises, the other would see it half done.
fn is_filled_in_order(program: &Program, m: &Move) -> Result<(), Failure> {
    if program.is_constant_field(m.field) {
        return Ok(());
    }
    let (from, variable) = (m.field.class, facts::variable(program, m.field)?);
    let (in_source, in_target) = (other_initialisers(program, from, m), other_initialisers(program, m.to, m));
    let uses_field = |code: Cursor| touches(code, |field| field == m.field);
    let writes_field =
        |code: Cursor| code.traced_access(|effect| effect == Effect::Write(Location::Field(m.field))).is_some();
    let value_wakes = |class| facts::initial_value(program, m.field).is_some_and(|value| wakes(value, class, m));
    let target_wakes_source = value_wakes(from) || in_target.iter().any(|&code| wakes(code, from, m));
    let source_wakes_target = in_source.iter().any(|&code| wakes(code, m.to, m) || uses_field(code));

    let upsets_source = |&code: &Cursor| match uses_field(code) {
        true => writes_field(code) || target_wakes_source || code.span().start < variable.span().start,
        false => value_wakes(from) && wakes(code, m.to, m),
    };
    let upsets_target = |&code: &Cursor| {
        uses_field(code) && (writes_field(code) || is_enum_constant(&code) || source_wakes_target || value_wakes(m.to))
    };
    let Some(code) = in_source.iter().copied().find(upsets_source).or(in_target.iter().copied().find(upsets_target))
    else {
        return Ok(());
    };
    let name = program.show(Symbol::Field(m.field));
    Err(Failure::at(
        code.name_place(),
        format!("this initialiser and that of `{name}` could run in the other order, and one depends on the other"),
    ))
}

/// A null before a static field's name throws nothing, so only what the expression itself does counts.
fn qualifiers_can_go(program: &Program, m: &Move) -> Result<(), Failure> {
    let qualifiers = facts::outside_uses(program, m.field)?.into_iter().filter_map(qualifier_of);
    qualifiers
        .filter(|it| it.language() == Language::Java && !matches!(it.symbol(), Some(Symbol::Class(_))))
        .try_for_each(|qualifier| {
            let subject = format!("the expression before `{}` would be dropped, and it", program.field(m.field).name);
            qualifier.effects().observable().map_or(Ok(()), |finding| Err(facts::because(program, &subject, finding)))
        })
}

fn qualifier_of(usage: Cursor<'_>) -> Option<Cursor<'_>> {
    match *usage.node() {
        Node::Select { target, .. } | Node::MemberLink { ty: Some(target), .. } => Some(usage.to(target)),
        _ => None,
    }
}

fn edit(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (mut edits, variable) = (Edits::default(), facts::variable(program, m.field)?);
    let (imports, uses): (Vec<Cursor>, Vec<Cursor>) =
        facts::outside_uses(program, m.field)?.into_iter().partition(facts::is_imported);
    imports.iter().for_each(|&import| reimport(&mut edits, import, m));
    let follows_import = |usage: &Cursor| {
        matches!(usage.receiver(), Some(Receiver::Imported))
            && imports.iter().any(|import| import.site.file == usage.site.file)
    };
    uses.into_iter().filter(|usage| !follows_import(usage)).for_each(|usage| retarget(&mut edits, usage, m));
    edits.remove_member(variable);
    edits.insert_member(
        select::class_node(program, m.to)?,
        slot(program, m),
        Code::copy_member(variable, arrival(variable, m)),
    );
    Ok(edits)
}

/// The edits of the declaration itself: an interface implies modifiers, and a class needs no name for its own members.
fn arrival(variable: Cursor, m: &Move) -> Edits {
    let (program, mut edits) = (variable.program, Edits::default());
    let is_written = |word| facts::declaration_of(variable).node().modifiers().is_some_and(|it| it.has(word));
    for word in ["public", "static", "final"] {
        match [m.field.class, m.to].map(|class| program.class(class).is_interface()) {
            [true, false] if !is_written(word) => edits.add_modifier(variable, word),
            [false, true] => edits.remove_modifier(variable, word),
            _ => {}
        }
    }
    for node in
        variable.descendants().filter(|node| matches!(node.symbol(), Some(Symbol::Field(field)) if field.class == m.to))
    {
        let is_free = |name| !matches!(node.lookup_variable(name), Ok(Some(Symbol::Local(_))));
        if qualifier_of(node).is_some_and(|it| it.symbol() == Some(Symbol::Class(m.to)))
            && node.ident().is_some_and(|it| is_free(it.name))
        {
            edits.replace(node.place(), Code::alias(node, program.text(node.name_place())));
        }
    }
    edits
}

fn reimport(edits: &mut Edits, usage: Cursor, m: &Move) {
    let (program, file) = (usage.program, usage.site.file);
    // The import may bring in methods of that name too.
    if let Some(import) = usage.parent().filter(|_| usage.implicit_uses().is_empty()) {
        edits.remove(import.extent());
    }
    let is_home =
        program.classes_in(file).iter().all(|&class| program.class_and_outer_classes(class).any(|it| it == m.to));
    if let Some(owner) = program.qualified_name(m.to).filter(|_| !is_home) {
        edits.import(file, format!("static {owner}.{}", program.field(m.field).name));
    }
}

fn retarget(edits: &mut Edits, usage: Cursor, m: &Move) {
    let (program, symbol) = (usage.program, Symbol::Field(m.field));
    let is_at_home = usage.ancestors().filter_map(Cursor::declared_class).any(|class| class == m.to)
        && usage.lookup_variable(program.name(symbol)).is_ok_and(|found| found.is_none_or(|found| found == symbol))
        && !must_stay_qualified(usage, m);
    let owner = if is_at_home { Code::default() } else { code![Type::raw(m.to)] };
    let separator = match usage.language() {
        Language::Javadoc => "#",
        _ if is_at_home => "",
        _ => ".",
    };
    let name = usage.name_place();
    edits.replace(
        usage.place_of(usage.span().cover(name.span)),
        code![owner, separator, Code::alias(usage, program.text(name))],
    );
}

/// OpenJML lets the definition of a model field read a field that is not `in` it, but not by its simple name.
fn must_stay_qualified(usage: Cursor, m: &Move) -> bool {
    let group = qualifier_of(usage).and_then(|_| usage.ancestors().find_map(Cursor::represented_field));
    group.is_some_and(|group| !usage.program.is_in_group(m.field, group))
}

/// Before the initialisers that read it, and otherwise behind all that it may read.
fn slot(program: &Program, m: &Move) -> Slot {
    let reads_it = |code: &Cursor| {
        touches(*code, |field| field == m.field)
            || code.descendants().any(|node| node.symbol() == Some(Symbol::Field(m.field)))
    };
    let earlier = program.initialisers(m.to, true).into_iter().take_while(|code| !reads_it(code));
    match earlier.filter(|code| !is_enum_constant(code)).last() {
        Some(code) if matches!(code.node(), Node::Variable { .. }) => Slot::After(facts::declaration_of(code).site),
        Some(block) => Slot::After(block.site),
        None => Slot::First,
    }
}

/// Such an initialiser runs before that of any other field.
fn is_enum_constant(code: &Cursor) -> bool {
    matches!(code.declared(), Some(Symbol::Field(field))
        if code.program.field(field).flags.contains(Flags::ENUM_CONSTANT))
}
