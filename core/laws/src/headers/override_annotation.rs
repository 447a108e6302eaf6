//! `@Override T m()`  =  `T m()`, where `m` overrides.

use crate::prelude::*;

pub(super) const ELIMINATE: Law<MethodId> = Law {
    name: "eliminate-override-annotation",
    inverse: "introduce-override-annotation",
    summary: "Drops a method's `@Override`.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, true),
    provisos: &[],
    edit: eliminate,
    undo: |program, &method| vec![Step::on_method("introduce-override-annotation", program, method)],
};

pub(super) const INTRODUCE: Law<MethodId> = Law {
    name: "introduce-override-annotation",
    inverse: "eliminate-override-annotation",
    summary: "Marks a method that overrides another with `@Override`.",
    keys: &[CLASS, METHOD],
    find: |program, step| find(program, step, false),
    provisos: &[],
    edit: introduce,
    undo: |program, &method| vec![Step::on_method("eliminate-override-annotation", program, method)],
};

fn find(program: &Program, step: &Step, needs_annotation: bool) -> Result<MethodId, Rejection> {
    let method = select::method(program, step, "method")?;
    let declaration = select::declaration(program, Symbol::Method(method))?;
    match (super::annotation(declaration, "Override").is_some(), needs_annotation) {
        (false, true) => Err(super::unfit(program, Symbol::Method(method), "has no `@Override`")),
        (true, false) => Err(super::unfit(program, Symbol::Method(method), "already has `@Override`")),
        _ => Ok(method),
    }
}

fn eliminate(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    let declarations = select::declarations(program, Symbol::Method(method)).into_iter();
    declarations.filter_map(|it| super::annotation(it, "Override")).for_each(|it| edits.remove(it.place()));
    Ok(edits)
}

fn introduce(program: &Program, &method: &MethodId) -> Result<Edits, Failure> {
    let declaration = select::declaration(program, Symbol::Method(method))?;
    let (text, start) = (&*program.source(declaration.site.file).text, declaration.span().start as usize);
    let mut edits = Edits::default();
    edits.prefix(declaration, if layout::starts_line(text, start) { "@Override\n" } else { "@Override " });
    Ok(edits)
}
