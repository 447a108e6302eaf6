//! What the laws about methods ask of a method, of its uses and of its class.

use crate::fields::is_imported;
use crate::prelude::*;

pub(super) fn name(program: &Program, method: MethodId) -> String {
    program.show(Symbol::Method(method))
}

pub(super) fn declaration(program: &Program, method: MethodId) -> Result<Cursor<'_>, Failure> {
    select::declaration(program, Symbol::Method(method))
}

/// The `Variable`s of the method's parameters, if it is written in the sources.
pub(super) fn parameters(program: &Program, method: MethodId) -> Vec<Cursor<'_>> {
    declaration(program, method).into_iter().flat_map(Cursor::parameter_variables).collect()
}

/// The method that `method` names: one that is written, and is no constructor.
pub(crate) fn written_method(program: &Program, step: &Step) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    declaration(program, method)?;
    if program.method(method).flags.contains(Flags::CONSTRUCTOR) {
        let why = format!("`{}` is a constructor, and `{}` takes a method", name(program, method), step.name);
        return Err(Failure::about(program, Symbol::Method(method), why).into());
    }
    Ok(method)
}

/// Every node of the method but its Javadoc.
pub(super) fn code_of(program: &Program, method: MethodId) -> impl Iterator<Item = Cursor<'_>> {
    let nodes = select::declarations(program, Symbol::Method(method)).into_iter().flat_map(Cursor::descendants);
    nodes.filter(|node| node.language() != Language::Javadoc)
}

pub(super) fn is_inside(usage: Cursor, method: MethodId) -> bool {
    usage.ancestors().any(|outer| outer.declared() == Some(Symbol::Method(method)))
}

pub(super) fn has_override_annotation(program: &Program, method: MethodId) -> bool {
    declaration(program, method).is_ok_and(|node| crate::headers::annotation(node, "Override").is_some())
}

/// The class whose `super` a use of a member goes through.
pub(crate) fn super_of(usage: Cursor) -> Option<ClassId> {
    let Receiver::Written(site) = usage.receiver()? else { return None };
    match (usage.program.at(site).node(), usage.program.at(site).symbol()?) {
        (Node::Super { .. }, Symbol::Class(class)) => Some(class),
        _ => None,
    }
}

/// The calls and references `super.m` of the method, each with the class whose `super` it is.
pub(crate) fn super_uses(program: &Program, method: MethodId) -> Result<Vec<(Cursor<'_>, ClassId)>, Failure> {
    Ok(uses(program, Symbol::Method(method))?.into_iter().filter_map(|usage| Some((usage, super_of(usage)?))).collect())
}

/// The uses in code and contracts, each with what is written before it.
pub(super) fn written_uses(
    program: &Program,
    method: MethodId,
) -> Result<Vec<(Cursor<'_>, Option<Cursor<'_>>)>, Failure> {
    let found =
        uses(program, Symbol::Method(method))?.into_iter().filter(|it| !matches!(it.node(), Node::MemberLink { .. }));
    let target = |usage: Cursor| {
        if let Some(Receiver::Written(site)) = usage.receiver() { Some(program.at(site)) } else { None }
    };
    Ok(found.map(|usage| (usage, target(usage))).collect())
}

/// The static import that a use stands in, if it brings in nothing else.
pub(super) fn sole_import(usage: Cursor<'_>) -> Option<Cursor<'_>> {
    usage.parent().filter(|_| is_imported(&usage) && usage.implicit_uses().is_empty())
}

/// The method of `class`, a subclass or a superclass of the method's own, that has its signature.
pub(crate) fn counterpart(program: &Program, method: MethodId, class: ClassId) -> Option<MethodId> {
    let lower = if program.is_subclass(class, method.class) { class } else { method.class };
    let mut namesakes = program.methods_named(class, program.method(method).name).iter().copied();
    namesakes.find(|&other| program.is_override_equivalent(method, other, lower))
}

pub(super) fn lacks_counterpart(program: &Program, method: MethodId, class: ClassId) -> Result<(), Failure> {
    counterpart(program, method, class).map_or(Ok(()), |other| {
        let why = format!("`{}` already declares `{}`", program.show(Symbol::Class(other.class)), name(program, other));
        Err(Failure::about(program, Symbol::Method(other), why))
    })
}

pub(super) fn superclasses(program: &Program, class: ClassId) -> impl Iterator<Item = ClassId> {
    std::iter::successors(program.superclass(class), |&it| program.superclass(it))
}

pub(super) fn extends(program: &Program, class: ClassId, superclass: ClassId) -> Result<(), Failure> {
    if superclasses(program, class).any(|it| it == superclass) {
        return Ok(());
    }
    let [lower, upper] = [class, superclass].map(|it| program.show(Symbol::Class(it)));
    Err(Failure::about(program, Symbol::Class(class), format!("`{lower}` does not extend `{upper}`")))
}
