//! Laws that change the header of a declaration: its name, visibility, modifiers, types and parameters.

mod family;
mod field_contracts;
mod override_annotation;
mod rename_class;
mod rename_method;
mod spec_public;
mod visibility;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &rename_class::LAW,
    &visibility::CLASS_LAW,
    &visibility::FIELD_LAW,
    &spec_public::PUBLIC,
    &spec_public::PRIVATE,
    &rename_method::LAW,
    &visibility::METHOD_LAW,
    &override_annotation::ELIMINATE,
    &override_annotation::INTRODUCE,
];

/// The declaration in Java, and its twin in a `.jml` file. Their headers must agree.
fn declarations(program: &Program, symbol: Symbol) -> impl Iterator<Item = Cursor<'_>> {
    let site = program.site(symbol);
    site.into_iter().chain(program.twin(symbol).filter(|&twin| Some(twin) != site)).map(|site| program.at(site))
}

/// Where a JML modifier of the symbol counts.
fn specifying_declaration(program: &Program, symbol: Symbol) -> Result<Cursor<'_>, Failure> {
    let why = || format!("the `.jml` file of its class does not declare `{}`", program.show(symbol));
    program.specifying_declaration(symbol).ok_or_else(|| Failure::about(program, symbol, why()))
}

fn flags(program: &Program, symbol: Symbol) -> Flags {
    match symbol {
        Symbol::Class(class) => program.class(class).flags,
        Symbol::Field(field) => program.field(field).flags,
        Symbol::Method(method) => program.method(method).flags,
        _ => Flags::empty(),
    }
}

/// One of the annotations of `java.lang`, on a class or method.
fn annotation<'p>(declaration: Cursor<'p>, name: &str) -> Option<Cursor<'p>> {
    let class = Symbol::Class(declaration.program.find_class(&format!("java.lang.{name}"))?);
    let mut annotations = declaration.node().modifiers()?.annotations.iter().map(|&it| declaration.to(it));
    annotations.find(|annotation| annotation.children().next().and_then(Cursor::symbol) == Some(class))
}

/// The symbol cannot take the step, since it ... (`predicate`).
fn unfit(program: &Program, symbol: Symbol, predicate: &str) -> Rejection {
    Failure::about(program, symbol, format!("`{}` {predicate}", program.show(symbol))).into()
}
