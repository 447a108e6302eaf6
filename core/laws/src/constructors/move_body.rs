//! `class B { }  class C extends B { C(P p) { super(e); S } }`
//! =  `class B { B(P p) { this(e); S } }  class C extends B { C(P p) { super(p); } }`

use super::callers::callers;
use super::eliminate_constructor::is_like_default;
use crate::classes::forwarding;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const UP: Law<Move> = Law {
    name: "move-constructor-body-to-superclass",
    inverse: "move-constructor-body-to-subclass",
    summary: "Gives the superclass a constructor that does all the work of one below it, which then only forwards.",
    keys: &[CLASS, METHOD],
    find: find_up,
    provisos: &[
        proviso(
            "signature-is-free",
            "The superclass has no constructor with these parameter types.",
            signature_is_free,
        ),
        NO_INITIALISERS,
    ],
    edit: move_up,
    undo: |program, m| {
        let parameters = program
            .signature(m.below)
            .map(|ty| ty.substitute(&hierarchy::substitution_up(program, m.below.class, m.above.class)))
            .parameters;
        let method = select::signature_spelling(program, &program.class(m.above.class).name, &parameters);
        vec![Step::on_class("move-constructor-body-to-subclass", program, m.above.class).with("method", method)]
    },
};

pub(super) const DOWN: Law<Move> = Law {
    name: "move-constructor-body-to-subclass",
    inverse: "move-constructor-body-to-superclass",
    summary: "Moves a constructor that begins with `this(...)` into its only caller, which forwards to it.",
    keys: &[CLASS, METHOD],
    find: find_down,
    provisos: &[NO_INITIALISERS],
    edit: move_down,
    undo: |program, m| vec![Step::on_method("move-constructor-body-to-superclass", program, m.below)],
};

const NO_INITIALISERS: Proviso<Move> = proviso(
    "subclass-has-no-initialisers",
    "The subclass has no instance initialiser, which the body would change places with.",
    no_initialisers,
);

pub(super) struct Move {
    below: MethodId,
    /// The constructor that `below` calls.
    above: MethodId,
}

fn find_up(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let below = super::constructor(program, step)?;
    let (node, superclass) = (super::written(program, below)?, select::source_superclass(program, below.class)?);
    let called = forwarding::called(program, below).map(|(callee, _)| callee);
    let reached = called.and_then(|it| if it.class == superclass { Some(it) } else { forwarding::target(program, it) });
    let Some(above) = reached else {
        let why = "this constructor calls neither one of the superclass, nor one that only forwards to such";
        return Err(Failure::at(node.name_place(), why).into());
    };
    super::written(program, above)?;
    hierarchy::type_variables_can_rise(node, below.class, superclass)?;
    Ok(Move { below, above })
}

fn find_down(program: &Program, step: &Step) -> Result<Move, Rejection> {
    let above = super::constructor(program, step)?;
    let node = super::written(program, above)?;
    match callers(program, above)?.as_slice() {
        [only]
            if (node.delegates_to_this() || has_idle_sibling(program, above, node))
                && forwarding::target(program, only.constructor) == Some(above) =>
        {
            Ok(Move { below: only.constructor, above })
        }
        _ => Err(Failure::at(
            node.name_place(),
            "this constructor must begin with `this(...)`, and have one caller, which only forwards to it",
        )
        .into()),
    }
}

/// Whether the constructor begins as it would with `this();`, since the one without parameters does nothing.
fn has_idle_sibling(program: &Program, constructor: MethodId, node: Cursor) -> bool {
    let mut others = hierarchy::constructors(program, constructor.class).into_iter().filter(|&it| it != constructor);
    node.explicit_constructor_call().is_none() && others.any(|it| is_like_default(program, it))
}

fn signature_is_free(program: &Program, m: &Move) -> Result<(), Failure> {
    let erased = |method: MethodId| {
        program
            .member_signature(method, m.below.class)
            .parameters
            .iter()
            .map(|ty| program.erasure(ty))
            .collect::<Vec<_>>()
    };
    let rival = hierarchy::constructors(program, m.above.class)
        .into_iter()
        .find(|&other| erased(other) == erased(m.below))
        .map(Symbol::Method);
    rival.map_or(Ok(()), |rival| {
        let failure = Failure::about(program, rival, format!("`{}` has the same parameter types", program.show(rival)));
        let removal =
            Step::on_symbol("eliminate-constructor", program, rival).filter(|_| rival != Symbol::Method(m.above));
        Err(removal.into_iter().fold(failure, Failure::prepare_with))
    })
}

fn no_initialisers(program: &Program, m: &Move) -> Result<(), Failure> {
    let first = program.initialisers(m.below.class, false).into_iter().next();
    first.map_or(Ok(()), |code| {
        Err(Failure::at(code.name_place(), "this initialiser would change places with the constructor's body"))
    })
}

/// Turns the `super` of a constructor call into `this`, or back.
fn swap_keyword(call: Cursor, old: &str, new: &str, edits: &mut Edits) -> Result<(), Failure> {
    if !call.text().starts_with(old) {
        return Err(Failure::at(call.place(), "this call has an enclosing object or type arguments"));
    }
    edits.replace(
        call.place_of(Span::new(call.span().start, call.span().start + old.len() as u32)),
        Code::alias(call, new),
    );
    Ok(())
}

fn move_up(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (node, mut inside, mut edits) = (super::written(program, m.below)?, Edits::default(), Edits::default());
    let Some(body) = hierarchy::body(node) else { return Ok(edits) };
    inside.replace(node.name_place(), program.class(m.above.class).name.as_str());
    if program.method(m.below).visibility == Visibility::Private {
        inside.set_visibility(node, Visibility::Protected);
    }
    match node.explicit_constructor_call() {
        Some(call) if node.delegates_to_this() => {
            call.symbol().into_iter().for_each(|sibling| edits.redirect(sibling, Symbol::Method(m.above)));
        }
        Some(call) => swap_keyword(call, "super", "this", &mut inside)?,
        None if is_like_default(program, m.above) => {}
        None => inside.prepend_to_block(body, code!["this();"]),
    }
    let copy =
        Code::copy_whole(node, inside).substituting(hierarchy::substitution_up(program, m.below.class, m.above.class));
    edits.insert_member(select::class_node(program, m.above.class)?, Slot::Constructor, copy);
    let arguments = Code::join(node.parameter_variables().filter_map(Cursor::declared).map(Code::name), ", ");
    edits.replace(body.place(), code!["super(", arguments, ");"].block());
    edits.rebind(node);
    Ok(edits)
}

fn move_down(program: &Program, m: &Move) -> Result<Edits, Failure> {
    let (from, to) = (super::written(program, m.above)?, super::written(program, m.below)?);
    let (Some(body), Some(old_body)) = (hierarchy::body(from), hierarchy::body(to)) else {
        return Ok(Edits::default());
    };
    let (mut inside, mut edits) = (Edits::default(), Edits::default());
    if let Some((callee, call)) = forwarding::called(program, m.above).filter(|_| from.delegates_to_this()) {
        let mut siblings = hierarchy::constructors(program, m.below.class).into_iter();
        match (siblings.find(|&it| forwarding::target(program, it) == Some(callee)), call.parent()) {
            (Some(sibling), _) => edits.redirect(Symbol::Method(callee), Symbol::Method(sibling)),
            (None, Some(statement)) if call.invocation_arguments().is_empty() => inside.remove(statement.place()),
            (None, _) => swap_keyword(call, "this", "super", &mut inside)?,
        }
    }
    for (old, new) in from.parameter_variables().zip(to.parameter_variables()) {
        let in_body = body.descendants().filter(|usage| usage.symbol() == Some(Symbol::Local(old.site)));
        in_body.for_each(|usage| inside.replace(usage.name_place(), Code::name(Symbol::Local(new.site))));
    }
    let substitution = hierarchy::substitution_down(program, m.above.class, m.below.class);
    edits.replace(old_body.place(), Code::copy_with(body, inside).substituting(substitution));
    edits.remove_member(from);
    edits.rebind(to);
    Ok(edits)
}
