//! `class C { { S }  C() { T } }`  =  `class C { C() { S T } }`

use crate::classes::forwarding;
use crate::equality::Equality;
use crate::fields::initialiser::{constructors, has_constructors, prepend, qualifications};
use crate::hierarchy;
use crate::prelude::*;

pub(super) const TO_CONSTRUCTORS: Law<Move> = Law {
    name: "move-initialiser-block-to-constructors",
    inverse: "move-statements-to-initialiser-block",
    summary: "Turns a class's last instance initialiser block into the start of each constructor that does not call `this(...)`.",
    keys: &[CLASS],
    find: find_block,
    provisos: &[
        proviso("constructors-are-written", "The class declares a constructor.", |program, m: &Move| {
            has_constructors(program, m.class)
        }),
        proviso("block-runs-last", "No field's initialiser follows the block, but a constant's.", runs_last),
        ONE_CLASS,
    ],
    edit: move_to_constructors,
    undo: |program, m| {
        let block = program.at(m.code[0]);
        let count = if needs_braces(block) { 1 } else { block.children().count() };
        vec![Step::on_class(TO_BLOCK.name, program, m.class).with("statements", count)]
    },
};

pub(super) const TO_BLOCK: Law<Move> = Law {
    name: "move-statements-to-initialiser-block",
    inverse: "move-initialiser-block-to-constructors",
    summary: "Turns the first `statements` of every constructor that does not call `this(...)` into a last initialiser block.",
    keys: &[CLASS, Key::required("statements", Shape::Position)],
    find: find_statements,
    provisos: &[
        proviso(
            "constructors-begin-alike",
            "Each constructor begins with equal statements, which use no parameter and do not return.",
            begin_alike,
        ),
        ONE_CLASS,
    ],
    edit: move_to_block,
    undo: |program, m| vec![Step::on_class("move-initialiser-block-to-constructors", program, m.class)],
};

const ONE_CLASS: Proviso<Move> =
    proviso("code-keeps-its-classes", "Code that stands in several constructors declares no class.", keeps_its_classes);

pub(super) struct Move {
    class: ClassId,
    /// The `Block`, or the statements of the first constructor.
    code: Vec<Site>,
}

fn block_of(initialiser: Cursor<'_>) -> Option<Cursor<'_>> {
    if let Node::Initializer { body, .. } = initialiser.node() { body.map(|body| initialiser.to(body)) } else { None }
}

fn find_block(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let class = select::class(program, step, "class")?;
    let refusal = |why: &str| {
        Failure::about(program, Symbol::Class(class), format!("`{}` {why}", program.show(Symbol::Class(class))))
    };
    let last = program.initialisers(class, false).into_iter().rev().find_map(block_of);
    let block = last.ok_or_else(|| refusal("has no instance initialiser block"))?;
    if block.parent().is_some_and(|it| it.children().count() > 1) {
        return Err(refusal("has a contract on its initialiser block, which a statement cannot have").into());
    }
    Ok(Move { class, code: vec![block.site] })
}

fn find_statements(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let class = select::class(program, step, "class")?;
    let count = select::position(step, "statements").unwrap_or(1);
    let first = constructors(program, class).first().and_then(|&constructor| first_statements(constructor, count));
    let why = format!("`{}` has no constructor with so many statements", program.show(Symbol::Class(class)));
    let statements = first.ok_or_else(|| Failure::about(program, Symbol::Class(class), why))?;
    Ok(Move { class, code: statements.into_iter().map(|it| it.site).collect() })
}

fn first_statements(constructor: Cursor<'_>, count: usize) -> Option<Vec<Cursor<'_>>> {
    forwarding::own_statements(constructor).get(..count).map(<[_]>::to_vec)
}

/// The names that the block declares must not reach the constructor's own statements.
fn needs_braces(block: Cursor) -> bool {
    let declares = |node: Cursor| matches!(node.node(), Node::Declaration(_) | Node::Class(_));
    let may_bind_pattern = |statement: Cursor| {
        statement.descendants().any(|it| matches!(it.node(), Node::InstanceOf { .. }) && it.descendants().any(declares))
    };
    block.children().next().is_none()
        || block.children().any(|it| declares(it) || may_bind_pattern(it) || it.language() == Language::Jml)
}

fn runs_last(program: &Program, m: &Move) -> Result<(), Failure> {
    let later = program.initialisers(m.class, false).into_iter().rev().map_while(|it| match it.declared() {
        Some(Symbol::Field(field)) => Some(field),
        _ => None,
    });
    let Some(last) = later.into_iter().find(|&field| !program.is_constant_field(field)) else { return Ok(()) };
    Err(crate::fields::about(program, last, "has an initialiser, which runs after the block")
        .prepare_with(Step::on_field("move-initialiser-to-constructors", program, last)))
}

fn keeps_its_classes(program: &Program, m: &Move) -> Result<(), Failure> {
    let mut nodes = m.code.iter().flat_map(|&site| program.at(site).descendants());
    let class = nodes.find(|it| matches!(it.node(), Node::Class(_)));
    class.filter(|_| constructors(program, m.class).len() > 1).map_or(Ok(()), |it| {
        Err(Failure::at(it.place(), "this is one class in the block, and one for each constructor in the constructors"))
    })
}

fn begin_alike(program: &Program, m: &Move) -> Result<(), Failure> {
    for constructor in constructors(program, m.class) {
        let statements = first_statements(constructor, m.code.len())
            .ok_or_else(|| Failure::at(constructor.name_place(), "this constructor has too few statements"))?;
        let moves = |node: Cursor| statements.iter().any(|it| it.span().contains(node.span()));
        let crosses = |node: &Cursor| matches!(node.symbol(), Some(Symbol::Local(site)) if moves(*node) != moves(program.at(site)));
        if let Some(local) = constructor.descendants().find(crosses) {
            let why = format!("`{}` would be used on the other side of the block's braces", local.text());
            return Err(Failure::at(local.place(), why));
        }
        if let Some(exit) = statements.iter().find_map(|&it| super::early_exit(it)) {
            return Err(Failure::at(exit.place(), "an initialiser block cannot return"));
        }
        let mut equality = Equality::between(program, m.class, m.class);
        m.code.iter().zip(&statements).try_for_each(|(&first, &own)| equality.code(program.at(first), own))?;
    }
    Ok(())
}

fn move_to_constructors(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (block, mut edits) = (program.at(m.code[0]), Edits::default());
    let Some(initialiser) = block.parent() else { return Ok(edits) };
    edits.remove_member(initialiser);
    let remarks = initialiser.place_of(Span::new(initialiser.extent().span.start, block.span().start));
    let remarks = Some(layout::trimmed(program, remarks)).filter(|span| !span.is_empty());
    for constructor in constructors(program, m.class) {
        let Some(body) = hierarchy::body(constructor) else { continue };
        let inside = qualifications(body, block);
        let statements =
            if needs_braces(block) { Code::copy_with(block, inside) } else { Code::copy_statements(block, inside) };
        let remarks = remarks.map(|span| Code::copy_span(initialiser, span, Edits::default()));
        prepend(constructor, Code::join(remarks.into_iter().chain([statements]), "\n"), &mut edits);
    }
    Ok(edits)
}

fn move_to_block(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (class, mut edits) = (select::class_node(program, m.class)?, Edits::default());
    let statements = constructors(program, m.class).into_iter().filter_map(|it| first_statements(it, m.code.len()));
    statements.flatten().for_each(|statement| edits.remove(statement.extent()));
    let copies = Code::join(m.code.iter().map(|&site| Code::copy_whole(program.at(site), Edits::default())), "\n");
    let is_block = matches!(m.code[..], [only] if matches!(program.at(only).node(), Node::Block(_)));
    // As early as it can stand: behind the other initialisers, and behind the fields that it names.
    let named: Vec<Symbol> =
        m.code.iter().flat_map(|&it| program.at(it).descendants()).filter_map(Cursor::symbol).collect();
    let running = program.initialisers(m.class, false);
    let comes_first = |member: &Cursor| {
        running.iter().any(|it| member.span().contains(it.span()))
            || member
                .children()
                .filter_map(Cursor::declared)
                .any(|it| matches!(it, Symbol::Field(_)) && named.contains(&it))
    };
    let slot = class.children().filter(comes_first).last().map_or(Slot::Field, |member| Slot::After(member.site));
    edits.insert_member(class, slot, if is_block { copies } else { copies.block() });
    Ok(edits)
}
