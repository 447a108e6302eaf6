//! `T m()`  =  `T m() throws E`, where the body does not throw `E` and every caller can handle it.

use jmlaw_syntax::ClauseKind;

use super::{TYPE, unless};
use crate::prelude::*;

pub(super) const INTRODUCE: Law<Entry> = Law {
    name: "introduce-throws",
    inverse: "eliminate-throws",
    summary: "Adds an exception to a method's `throws` clause.",
    keys: &[CLASS, METHOD, TYPE],
    find: |program, step| find(program, step, false),
    provisos: &[],
    edit: introduce,
    undo: |program, entry| undo("eliminate-throws", program, entry),
};

pub(super) const ELIMINATE: Law<Entry> = Law {
    name: "eliminate-throws",
    inverse: "introduce-throws",
    summary: "Drops an exception from a method's `throws` clause.",
    keys: &[CLASS, METHOD, TYPE],
    find: |program, step| find(program, step, true),
    provisos: &[proviso("never-thrown", "Neither the body nor a `signals_only` clause needs the entry.", never_thrown)],
    edit: eliminate,
    undo: |program, entry| undo("introduce-throws", program, entry),
};

pub(super) struct Entry {
    method: MethodId,
    exception: Type,
}

fn find(program: &Program, step: &Step, needs_entry: bool) -> Result<Entry, Rejection> {
    let method = select::method(program, step, "method")?;
    let declaration = select::declaration(program, Symbol::Method(method))?;
    let exception = select::ty(step, "type", declaration.children().last().unwrap_or(declaration))?;
    let name = program.show_type(&exception);
    if program.is_subtype(&exception, &Type::raw(ClassId("java/lang/Throwable".into()))) == Ok(false) {
        return Err(Rejection::bad_key("type", format!("`{name}` is no exception")));
    }
    let is_declared = program.signature(method).throws.contains(&exception);
    let obstacles = [
        (is_declared && !needs_entry, &*format!("already declares `{name}`")),
        (!is_declared && needs_entry, &format!("does not declare `{name}`")),
        (clause_start(declaration).is_none(), "is a compact constructor"),
        (program.class(method.class).kind == ClassKind::Annotation, "is an annotation's element"),
        (super::family::accessed_component(program, method).is_some(), "is a record's accessor"),
    ];
    unless(program, Symbol::Method(method), &obstacles, Entry { method, exception })
}

/// Behind the parameters, and behind the brackets of `int m()[]`.
fn clause_start(method: Cursor) -> Option<u32> {
    let Node::Method(parts) = method.node() else { return None };
    Some(layout::brackets_end(method, parts.parameter_list?.end, parts.dimensions))
}

fn entries(method: Cursor<'_>) -> Vec<Cursor<'_>> {
    let Node::Method(parts) = method.node() else { return Vec::new() };
    parts.throws.iter().map(|&entry| method.to(entry)).collect()
}

fn never_thrown(program: &Program, Entry { method, exception }: &Entry) -> Result<(), Failure> {
    let symbol = Symbol::Method(*method);
    let (name, declaration) = (program.show(symbol), select::declaration(program, symbol)?);
    let covers = |entry: &Type, thrown: &Type| program.is_subtype(thrown, entry) != Ok(false);
    let needs_entry = |thrown: &Type| {
        covers(exception, thrown)
            && !program
                .signature(*method)
                .throws
                .iter()
                .any(|it| it != exception && program.is_subtype(thrown, it) == Ok(true))
    };
    let clauses = program.written_cases(*method).into_iter().flat_map(Cursor::descendants);
    let signalled = clauses.filter(|it| it.clause_kind() == Some(ClauseKind::SignalsOnly)).flat_map(Cursor::children);
    let signalled = signalled.map(|it| (it.site, it.ty())).filter(|(_, ty)| program.is_checked_exception(ty));
    if program.method(*method).flags.contains(Flags::NATIVE) {
        return Err(Failure::about(program, symbol, format!("`{name}` is native, and may throw anything")));
    }
    let need = declaration.checked_exceptions().into_iter().chain(signalled).find(|(_, ty)| needs_entry(ty));
    need.filter(|_| program.is_checked_exception(exception)).map_or(Ok(()), |(site, _)| {
        Err(Failure::at(
            program.at(site).name_place(),
            format!("`{name}` may throw `{}` here", program.show_type(exception)),
        ))
    })
}

fn introduce(program: &Program, entry: &Entry) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for declaration in select::declarations(program, Symbol::Method(entry.method)) {
        match (entries(declaration).last(), clause_start(declaration)) {
            (Some(&last), _) => edits.suffix(last, code![", ", entry.exception.clone()]),
            (None, Some(start)) => {
                edits.insert(declaration.site.file, start, code![" throws ", entry.exception.clone()])
            }
            (None, None) => {}
        }
    }
    Ok(edits)
}

fn eliminate(program: &Program, entry: &Entry) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let is_it = |written: Cursor| written.ty() == entry.exception;
    for declaration in select::declarations(program, Symbol::Method(entry.method)) {
        let entries = entries(declaration);
        match (entries.last(), clause_start(declaration)) {
            (Some(last), Some(start)) if entries.iter().copied().all(is_it) => {
                edits.replace(last.place_of(Span::new(start, last.span().end)), "");
            }
            _ => edits.remove_from_list(&entries, is_it),
        }
        let tags = super::javadoc::references(declaration).filter(|link| link.children().next().is_some_and(is_it));
        tags.for_each(|link| super::javadoc::remove_tag(&mut edits, link, &["@throws", "@exception"]));
    }
    Ok(edits)
}

fn undo(law: &str, program: &Program, entry: &Entry) -> Vec<Step> {
    vec![Step::on_method(law, program, entry.method).with("type", select::type_text(program, &entry.exception))]
}
