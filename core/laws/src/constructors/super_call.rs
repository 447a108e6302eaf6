//! `C() { S }`  =  `C() { super(); S }`

use crate::hierarchy;
use crate::prelude::*;

pub(super) const EXPLICIT: Law<MethodId> = Law {
    name: "make-super-call-explicit",
    inverse: "make-super-call-implicit",
    summary: "Writes the `super();` that a constructor begins with silently.",
    keys: &[CLASS, METHOD],
    find: super::constructor,
    provisos: &[proviso("call-is-implicit", "The constructor has no `this(...)` or `super(...)`.", is_implicit)],
    edit: |program, constructor| {
        let mut edits = Edits::default();
        hierarchy::body(super::written(program, *constructor)?)
            .into_iter()
            .for_each(|body| edits.prepend_to_block(body, code!["super();"]));
        Ok(edits)
    },
    undo: |program, constructor| vec![Step::on_method("make-super-call-implicit", program, *constructor)],
};

pub(super) const IMPLICIT: Law<MethodId> = Law {
    name: "make-super-call-implicit",
    inverse: "make-super-call-explicit",
    summary: "Drops the `super();` that a constructor begins with.",
    keys: &[CLASS, METHOD],
    find: super::constructor,
    provisos: &[proviso(
        "call-is-plain",
        "The constructor's first statement is `super();`.",
        |program, constructor| plain_call(program, *constructor).map(drop),
    )],
    edit: |program, constructor| {
        let mut edits = Edits::default();
        edits.remove(plain_call(program, *constructor)?.place());
        Ok(edits)
    },
    undo: |program, constructor| vec![Step::on_method("make-super-call-explicit", program, *constructor)],
};

fn is_implicit(program: &Program, constructor: &MethodId) -> Result<(), Failure> {
    let call = super::written(program, *constructor)?.explicit_constructor_call();
    call.map_or(Ok(()), |call| Err(Failure::at(call.place(), "the constructor calls another one already")))
}

fn plain_call(program: &Program, constructor: MethodId) -> Result<Cursor<'_>, Failure> {
    let node = super::written(program, constructor)?;
    let first = hierarchy::body(node).and_then(|body| body.children().find(|it| it.language() == Language::Java));
    let is_plain = |call: Cursor| {
        matches!(call.node(), Node::ConstructorCall { is_super: true, outer: None, .. })
            && call.invocation_arguments().is_empty()
    };
    let why = || format!("`{}` does not begin with `super();`", program.show(Symbol::Method(constructor)));
    first.filter(|statement| statement.children().any(is_plain)).ok_or_else(|| Failure::at(node.name_place(), why()))
}
