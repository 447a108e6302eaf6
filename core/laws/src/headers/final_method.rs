//! `T m()`  =  `final T m()`, where nothing overrides `m`.

use super::{swap_modifier, unless};
use crate::prelude::*;

pub(super) const FINAL: Law<MethodId> = Law {
    name: "make-method-final",
    inverse: "make-method-non-final",
    summary: "Makes a method final that nothing overrides.",
    keys: &[CLASS, METHOD],
    find: find_open,
    provisos: &[proviso("never-overridden", "No method overrides it.", never_overridden)],
    edit: |program, &method| Ok(swap_modifier(program, Symbol::Method(method), None, Some("final"))),
    undo: |program, &method| vec![Step::on_method("make-method-non-final", program, method)],
};

pub(super) const NON_FINAL: Law<MethodId> = Law {
    name: "make-method-non-final",
    inverse: "make-method-final",
    summary: "Drops `final` from a method.",
    keys: &[CLASS, METHOD],
    find: find_final,
    provisos: &[],
    edit: |program, &method| Ok(swap_modifier(program, Symbol::Method(method), Some("final"), None)),
    undo: |program, &method| vec![Step::on_method("make-method-final", program, method)],
};

fn find_open(program: &Program, step: &Step) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    let flags = program.method(method).flags;
    let obstacles = [
        (flags.contains(Flags::FINAL), "is already final"),
        (flags.contains(Flags::CONSTRUCTOR), "is a constructor"),
        (program.class(method.class).is_interface(), "is a method of an interface"),
        (flags.contains(Flags::ABSTRACT), "is abstract"),
    ];
    unless(program, Symbol::Method(method), &obstacles, method)
}

fn find_final(program: &Program, step: &Step) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    let (info, declaration) = (program.method(method), select::declaration(program, Symbol::Method(method))?);
    let is_virtual = !info.flags.contains(Flags::STATIC) && info.visibility != Visibility::Private;
    let obstacles = [
        (!info.flags.contains(Flags::FINAL), "is not final"),
        (is_virtual && super::annotation(declaration, "SafeVarargs").is_some(), "must be final for its `@SafeVarargs`"),
    ];
    unless(program, Symbol::Method(method), &obstacles, method)
}

fn never_overridden(program: &Program, &method: &MethodId) -> Result<(), Failure> {
    program.overriders(method).first().map_or(Ok(()), |&overrider| {
        let [below, above] = [overrider, method].map(|it| program.show(Symbol::Method(it)));
        Err(Failure::about(program, Symbol::Method(overrider), format!("`{below}` overrides `{above}`")))
    })
}
