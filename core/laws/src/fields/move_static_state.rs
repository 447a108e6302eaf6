//! `class B { }  class C extends B { static T a; static { S } }`
//! =  `class B { static T a; static { S } }  class C extends B { }`
//!
//! A block and the fields that it fills can only go together: apart, it would write another class's field.

use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-static-state-to-superclass",
    inverse: "move-static-state-to-subclass",
    summary: "Moves all static fields and static initialiser blocks of a class behind those of its direct superclass.",
    keys: &[CLASS],
    find: |program, step| {
        let subclass = select::class(program, step, "class")?;
        let superclass = select::source_superclass(program, subclass)?;
        last_members(program, subclass, superclass, static_state(program, subclass)?.len().max(1))
    },
    provisos: &[proviso(
        "classes-initialise-alike",
        "Before and after, the static initialisers of both classes only fill their own fields, and form no cycle.",
        initialise_alike,
    )],
    edit,
    undo: |program, m| {
        let back = Step::on_class("move-static-state-to-subclass", program, m.to);
        vec![back.with("to", select::spelling(program, m.from)).with("members", m.members.len())]
    },
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-static-state-to-subclass",
    inverse: "move-static-state-to-superclass",
    summary: "Moves the last `members` of a class's static field declarations and blocks to a direct subclass that has none.",
    keys: &[CLASS, TO, Key::required("members", Shape::Position)],
    find: |program, step| {
        let superclass = select::class(program, step, "class")?;
        let subclass = select::direct_subclass(program, step, "to", superclass)?;
        if let Some(own) = static_state(program, subclass)?.first() {
            return Err(Failure::at(own.place(), "the subclass has static state of its own").into());
        }
        last_members(program, superclass, subclass, select::position(step, "members").unwrap_or(1))
    },
    undo: |program, m| vec![Step::on_class("move-static-state-to-superclass", program, m.to)],
    ..UP
};

pub(super) struct Move {
    from: ClassId,
    to: ClassId,
    /// Each a `Declaration` or an `Initializer`.
    members: Vec<Site>,
}

fn static_state(program: &Program, class: ClassId) -> Result<Vec<Cursor<'_>>, Failure> {
    let is_state = |member: &Cursor| {
        matches!(member.node(), Node::Declaration(_) | Node::Initializer { .. })
            && member.node().modifiers().is_some_and(|modifiers| modifiers.has("static"))
    };
    Ok(select::class_node(program, class)?.children().filter(is_state).collect())
}

fn fields_of(member: Cursor<'_>) -> impl Iterator<Item = FieldId> {
    member.children().filter_map(|it| if let Some(Symbol::Field(field)) = it.declared() { Some(field) } else { None })
}

fn last_members(program: &Program, from: ClassId, to: ClassId, count: usize) -> Result<Move, Rejection> {
    let refusal = |class, why: &str| {
        let class = Symbol::Class(class);
        Rejection::from(Failure::about(program, class, format!("`{}` {why}", program.show(class))))
    };
    if let Some(class) = [from, to].into_iter().find(|&class| program.twin(Symbol::Class(class)).is_some()) {
        return Err(refusal(class, "has its JML in a `.jml` file"));
    }
    if program.class(from).kind != ClassKind::Class || program.class(to).kind != ClassKind::Class {
        return Err(refusal(from, "is no plain class"));
    }
    let all = static_state(program, from)?;
    let first = all.len().checked_sub(count).ok_or_else(|| refusal(from, "has too few static fields and blocks"))?;
    all[first..].iter().flat_map(|&it| fields_of(it)).try_for_each(|it| super::can_leave_its_class(program, it))?;
    Ok(Move { from, to, members: all[first..].iter().map(|it| it.site).collect() })
}

fn initialise_alike(program: &Program, m: &Move) -> Result<(), Failure> {
    let refusal = |why| Failure::about(program, Symbol::Class(m.from), why);
    let trial = edit(program, m)?.apply(program).map_err(refusal)?;
    for (side, when) in [(program, ""), (&trial.after, "after the step, ")] {
        let classes = [m.from, m.to]
            .into_iter()
            .filter_map(|class| select::class_named(side, "class", &select::spelling(program, class)).ok());
        if let Some(why) = classes.into_iter().find_map(|class| side.observable_initialisation(class)) {
            return Err(refusal(format!("the static initialisers would run at another moment, and {when}{why}")));
        }
    }
    Ok(())
}

fn edit(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (class, mut edits) = (select::class_node(program, m.to)?, Edits::default());
    let (mut copies, mut was_block) = (Code::default(), false);
    for member in m.members.iter().map(|&site| program.at(site)) {
        for field in fields_of(member).filter(|_| program.is_subclass(m.to, m.from)) {
            hierarchy::relink(program, Symbol::Field(field), m.to, &mut edits)?;
        }
        edits.remove_member(member);
        let is_block = matches!(member.node(), Node::Initializer { .. });
        let gap = match is_block || was_block {
            _ if copies.is_empty() => "",
            true => "\n\n",
            false => "\n",
        };
        (copies, was_block) = (code![copies, gap, Code::copy_member(member, Edits::default())], is_block);
    }
    let last =
        class.children().filter(|it| matches!(it.node(), Node::Declaration(_) | Node::Initializer { .. })).last();
    edits.insert_member(class, last.map_or(Slot::First, |member| Slot::After(member.site)), copies);
    Ok(edits)
}
