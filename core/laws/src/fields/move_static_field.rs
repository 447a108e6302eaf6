//! `class A { static T a; }  class B { }  ... A.a ...`  =  `class A { }  class B { static T a; }  ... B.a ...`

use jmlaw_model::effects::{Effect, Finding};

use super::facts;
use crate::prelude::*;

pub(crate) const LAW: Law<Move> = Law {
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
            "The field gets the same first value, and no initialiser sees when.",
            initialiser_can_move,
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

pub(crate) struct Move {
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
        let is_awake = |usage: &Cursor| {
            usage.enclosing_class().is_some_and(|user| program.initialised_with(user).contains(&class))
        };
        let waking =
            uses.iter().find(|usage| usage.language() == Language::Java && !is_in_import(usage) && !is_awake(usage));
        if let Some((usage, effect)) = waking.zip(program.observable_initialisation(class)) {
            let [field, class] = [Symbol::Field(m.field), Symbol::Class(class)].map(|symbol| program.show(symbol));
            return Err(Failure::at(
                usage.name_place(),
                format!("this use of `{field}` {change} `{class}`, and {effect}"),
            ));
        }
    }
    Ok(())
}

fn is_in_import(usage: &Cursor) -> bool {
    usage.parent().is_some_and(|parent| matches!(parent.node(), Node::Import(_)))
}

/// The first thing that the class's static initialisers, the moving one apart, do that passes the test.
fn initialiser_finding(
    program: &Program,
    class: ClassId,
    m: &Move,
    test: impl Fn(Cursor, Effect) -> bool,
) -> Option<Finding> {
    let mut others =
        program.initialisers(class, true).into_iter().filter(|code| code.declared() != Some(Symbol::Field(m.field)));
    others.find_map(|code| code.effects().find(|effect| test(code, effect)).cloned())
}

fn touched_field(effect: Effect) -> Option<FieldId> {
    if let Effect::Read(at) | Effect::Write(at) = effect { at.field() } else { None }
}

fn initialiser_can_move(program: &Program, m: &Move) -> Result<(), Failure> {
    if program.is_constant_field(m.field) {
        return Ok(());
    }
    facts::initialiser_has_no_effect(program, m.field)?;
    let (from, variable) = (m.field.class, facts::variable(program, m.field)?);
    let name = program.show(Symbol::Field(m.field));
    let value = facts::initial_value(program, m.field).map(Cursor::effects);
    if let Some(finding) = value.as_ref().and_then(|effects| effects.unstable_read()) {
        return Err(facts::because(
            program,
            &format!("the initialiser of `{name}` would run at another moment, and it"),
            finding,
        ));
    }
    let is_of = |class: ClassId, effect| {
        touched_field(effect).is_some_and(|field| {
            field.class == class
                && field != m.field
                && facts::is_static(program, field)
                && !program.is_constant_field(field)
        })
    };
    let value_needs =
        |class| value.as_ref().is_some_and(|effects| effects.find(|effect| is_of(class, effect)).is_some());
    let is_use = |effect| touched_field(effect) == Some(m.field);
    // While one class initialises, the other sees it half done.
    let to_needs_from = value_needs(from)
        || initialiser_finding(program, m.to, m, |_, effect| is_of(from, effect) || effect == Effect::Anything)
            .is_some();
    let in_source = initialiser_finding(program, from, m, |code, effect| {
        let is_early = code.span().start < variable.span().start;
        is_use(effect) && (is_early || to_needs_from || matches!(effect, Effect::Write(_)))
            || value_needs(from) && is_of(m.to, effect)
    });
    let from_needs_to = || initialiser_finding(program, from, m, |_, effect| is_of(m.to, effect)).is_some();
    let in_target = || {
        initialiser_finding(program, m.to, m, |_, effect| {
            is_use(effect) && (value_needs(m.to) || matches!(effect, Effect::Write(_)) || from_needs_to())
        })
    };
    let subject =
        format!("the first value of `{name}` depends on the order in which classes initialise, since an initialiser");
    in_source.or_else(in_target).map_or(Ok(()), |finding| Err(facts::because(program, &subject, &finding)))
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
    let uses = facts::outside_uses(program, m.field)?;
    let importers: Vec<_> = uses.iter().filter(|usage| is_in_import(usage)).map(|usage| usage.site.file).collect();
    for &usage in &uses {
        let keeps_import = importers.contains(&usage.site.file) && matches!(usage.receiver(), Some(Receiver::Imported));
        if !keeps_import {
            retarget(&mut edits, usage, m);
        }
    }
    let mut modifiers = Edits::default();
    if program.class(m.field.class).is_interface() && !program.class(m.to).is_interface() {
        let is_written =
            |word: &&str| facts::declaration_of(variable).node().modifiers().is_some_and(|it| it.has(word));
        ["public", "static", "final"]
            .into_iter()
            .filter(|word| !is_written(word))
            .for_each(|word| modifiers.add_modifier(variable, word));
    }
    edits.remove_member(variable);
    edits.insert_member(select::class_node(program, m.to)?, slot(program, m), Code::copy_member(variable, modifiers));
    Ok(edits)
}

fn retarget(edits: &mut Edits, usage: Cursor, m: &Move) {
    let program = usage.program;
    let (name, before_name) = (program.field(m.field).name, usage.name_place().span.start);
    if is_in_import(&usage) {
        usage
            .parent()
            .filter(|_| usage.implicit_uses().is_empty())
            .into_iter()
            .for_each(|import| edits.remove(import.extent()));
        let is_home = program.class(m.to).site.is_some_and(|site| site.file == usage.site.file)
            && program.class(m.to).outer.is_none();
        if let Some(owner) = program.qualified_name(m.to).filter(|_| !is_home) {
            edits.import(usage.site.file, format!("static {owner}.{name}"));
        }
        return;
    }
    let is_at_home = usage.ancestors().filter_map(Cursor::declared_class).any(|class| class == m.to)
        && usage.lookup_variable(name).is_ok_and(|found| found.is_none_or(|found| found == Symbol::Field(m.field)));
    let separator = if usage.language() == Language::Javadoc { "#" } else { "." };
    let qualifier = match is_at_home {
        true if usage.language() == Language::Javadoc => code!["#"],
        true => Code::default(),
        false => code![Type::raw(m.to), separator],
    };
    let start = usage.span().start;
    edits.replace(
        usage.place_of(Span::new(start, usage.name_place().span.end)),
        code![
            qualifier,
            Code::alias(usage, program.text(usage.place_of(Span::new(before_name, usage.name_place().span.end))))
        ],
    );
}

/// Before the initialisers that read it, and otherwise behind all that it may read.
fn slot(program: &Program, m: &Move) -> Slot {
    let initialisers = program.initialisers(m.to, true);
    let names_it = |code: &Cursor| {
        code.descendants().any(|node| node.symbol() == Some(Symbol::Field(m.field)))
            || code.effects().find(|effect| touched_field(effect) == Some(m.field)).is_some()
    };
    let member = |code: &Cursor| {
        if matches!(code.node(), Node::Variable { .. }) { facts::declaration_of(*code).site } else { code.site }
    };
    let is_enum_constant = |code: &Cursor| matches!(code.declared(), Some(Symbol::Field(field)) if program.field(field).flags.contains(Flags::ENUM_CONSTANT));
    let earlier = initialisers.iter().take_while(|code| !names_it(code)).filter(|code| !is_enum_constant(code));
    earlier.last().map_or(Slot::First, |code| Slot::After(member(code)))
}
