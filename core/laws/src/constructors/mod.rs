//! Laws about constructors.

mod callers;
mod eliminate_constructor;
mod established;
mod initialiser_block;
mod move_assignment;
mod move_body;
mod move_statement;
mod statement_contracts;
mod super_call;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &eliminate_constructor::ELIMINATE,
    &eliminate_constructor::INTRODUCE,
    &super_call::EXPLICIT,
    &super_call::IMPLICIT,
    &move_statement::UP,
    &move_statement::DOWN,
    &move_assignment::UP,
    &move_assignment::DOWN,
    &move_body::UP,
    &move_body::DOWN,
    &initialiser_block::TO_CONSTRUCTORS,
    &initialiser_block::TO_BLOCK,
];

/// The constructor that the key `method` names.
fn constructor(program: &Program, step: &Step) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    if program.method(method).flags.contains(Flags::CONSTRUCTOR) {
        Ok(method)
    } else {
        Err(Rejection::bad_key("method", format!("`{}` is no constructor", program.show(Symbol::Method(method)))))
    }
}

/// The constructor's node. A default constructor can be written out first.
fn written(program: &Program, constructor: MethodId) -> Result<Cursor<'_>, Failure> {
    select::declaration(program, Symbol::Method(constructor)).map_err(|failure| {
        let class = program.class(constructor.class);
        let visibility = match program.method(constructor).visibility {
            Visibility::Public if class.flags.contains(Flags::ABSTRACT) => "protected ".to_owned(),
            Visibility::Package => String::new(),
            other => format!("{} ", select::visibility_word(other)),
        };
        let step = Step::on_class("introduce-constructor", program, constructor.class)
            .with("declaration", format!("{visibility}{}() {{\n}}", class.name));
        if class.site.is_some() && class.kind == ClassKind::Class { failure.prepare_with(step) } else { failure }
    })
}

/// A `return` that leaves the constructor, and not a lambda or a method inside it.
fn early_exit(code: Cursor<'_>) -> Option<Cursor<'_>> {
    let is_body = |node: &Cursor| matches!(node.node(), Node::Method(_) | Node::Lambda { .. });
    let owner = |node: Cursor| node.ancestors().find(is_body).map(|it| it.site);
    code.descendants().find(|&node| matches!(node.node(), Node::Return(_)) && owner(node) == owner(code))
}
