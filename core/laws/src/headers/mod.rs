//! Laws that change the header of a declaration: its name, visibility, modifiers, types and parameters.

mod change_type;
mod class_modifiers;
mod family;
mod field_contracts;
mod field_group;
mod final_field;
mod final_method;
pub(crate) mod javadoc;
mod move_parameter;
mod override_annotation;
mod parameter_lists;
mod parameter_type;
mod purity;
mod rename_class;
mod rename_method;
mod rename_parameter;
mod spec_public;
mod throws;
mod typed_slot;
mod unused_parameter;
mod visibility;

pub(crate) use unused_parameter::is_ignored_argument;

use crate::prelude::*;

pub(crate) const LAWS: &[&dyn AnyLaw] = &[
    &rename_class::LAW,
    &visibility::CLASS_LAW,
    &class_modifiers::ABSTRACT,
    &class_modifiers::CONCRETE,
    &class_modifiers::FINAL,
    &class_modifiers::NON_FINAL,
    &change_type::FIELD_LAW,
    &final_field::FINAL,
    &final_field::NON_FINAL,
    &visibility::FIELD_LAW,
    &spec_public::PUBLIC,
    &spec_public::PRIVATE,
    &rename_method::LAW,
    &visibility::METHOD_LAW,
    &override_annotation::ELIMINATE,
    &override_annotation::INTRODUCE,
    &change_type::RESULT_LAW,
    &purity::PURE,
    &purity::IMPURE,
    &final_method::FINAL,
    &final_method::NON_FINAL,
    &throws::INTRODUCE,
    &throws::ELIMINATE,
    &rename_parameter::LAW,
    &parameter_type::LAW,
    &unused_parameter::ELIMINATE,
    &unused_parameter::INTRODUCE,
    &move_parameter::LAW,
];

const PARAMETER: Key = Key::text("parameter");
const TYPE: Key = Key::text("type");

const HAS_JML: &str = "The program has JML already: a first annotation would make all its references non-null.";

fn has_jml(program: &Program, symbol: Symbol) -> Result<(), Failure> {
    let why = "the program has no JML, and gets none from a step unless `[project]` has `jml = true`";
    if program.uses_jml() { Ok(()) } else { Err(Failure::about(program, symbol, why)) }
}

/// One of the annotations of `java.lang`, on a class or method.
pub(crate) fn annotation<'p>(declaration: Cursor<'p>, name: &str) -> Option<Cursor<'p>> {
    let class = Symbol::Class(declaration.program.find_class(&format!("java.lang.{name}"))?);
    let mut annotations = declaration.node().modifiers()?.annotations.iter().map(|&it| declaration.to(it));
    annotations.find(|annotation| annotation.children().next().and_then(Cursor::symbol) == Some(class))
}

/// The symbol cannot take the step, since it ... (`predicate`).
fn unfit(program: &Program, symbol: Symbol, predicate: &str) -> Rejection {
    Failure::about(program, symbol, format!("`{}` {predicate}", program.show(symbol))).into()
}

/// The symbol, unless one of the predicates applies to it.
fn unless<T>(program: &Program, symbol: Symbol, obstacles: &[(bool, &str)], target: T) -> Result<T, Rejection> {
    select::declaration(program, symbol)?;
    obstacles.iter().find(|(applies, _)| *applies).map_or(Ok(target), |(_, why)| Err(unfit(program, symbol, why)))
}

/// Takes one of Java's modifiers off the symbol's declarations, or puts one on, or both.
fn swap_modifier(program: &Program, symbol: Symbol, old: Option<&str>, new: Option<&str>) -> Edits {
    let mut edits = Edits::default();
    for declaration in select::declarations(program, symbol) {
        let mut own = Edits::default();
        let modifiers = declaration.ancestors().find_map(|it| it.node().modifiers());
        match (old.and_then(|word| modifiers?.find(word)).map(|it| declaration.place_of(it.word.span)), new) {
            (Some(place), Some(word)) => own.replace(place, word),
            (Some(place), None) => own.remove(place),
            (None, Some(word)) => own.add_modifier(declaration, word),
            (None, None) => {}
        }
        edits.edit_own_declaration(declaration, own);
    }
    edits
}
