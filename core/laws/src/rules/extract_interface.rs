//! Gives a class a new interface that declares some of its methods, with their contracts.

use jmlaw_model::contracts::Nullity;

use super::new_supertype::Header;
use super::tidy::tidy;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "extract-interface",
    summary: "Gives a class a new interface that declares some of its methods; the contracts go with them.",
    keys: &[CLASS, Key::text("name"), Key::required("members", Shape::List)],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let (class, name, methods) = read(program, step).map_err(|it| run.reject(step, it))?;
    let header = Header::for_methods(program, class, &methods);
    run.apply_prepared(&header.introduce(program, name, &[class]).with("interface", true))
        .map_err(|halt| halt.blaming("class", "name"))?;
    run.apply_prepared(
        &Step::on_class("introduce-interface-use", program, class)
            .with("interface", header.as_supertype(program, name, 0)),
    )?;

    let (accessors, methods): (Vec<MethodId>, Vec<MethodId>) =
        methods.into_iter().partition(|&it| is_implicit_accessor(program, it));
    accessors.into_iter().try_for_each(|accessor| declare_accessor(run, program, accessor, name))?;

    // A contract can go only after the methods that it calls.
    let mut waiting: Vec<Step> = methods
        .iter()
        .map(|&it| Step::on_method("declare-method-in-supertype", program, it).with("to", name))
        .collect();
    while let Some(first) = waiting.first().cloned() {
        match waiting.iter().position(|declare| run.apply_prepared(declare).is_ok()) {
            Some(position) => drop(waiting.remove(position)),
            None => return run.apply_prepared(&first),
        }
    }
    tidy(run, start);
    Ok(())
}

fn is_implicit_accessor(program: &Program, method: MethodId) -> bool {
    let info = program.method(method);
    info.site.is_none()
        && program.class(method.class).kind == ClassKind::Record
        && program.find_field(method.class, info.name).is_some()
}

/// A record's accessor has no text that a law could copy.
fn declare_accessor(run: &mut Run, original: &Program, accessor: MethodId, interface: &str) -> Result<(), Halt> {
    let (name, result) = (original.method(accessor).name, &original.signature(accessor).result);
    let is_nullable = original.uses_jml() && original.nullity(Symbol::Method(accessor)) == Some(Nullity::Nullable);
    let mark = if is_nullable { "/*@ nullable @*/ " } else { "" };
    let introduce = Step::new("introduce-method").with("class", interface);
    run.apply_prepared(
        &introduce.clone().with("declaration", format!("{mark}{} {name}();", select::type_text(original, result))),
    )?;

    let program = &*run.program();
    let declared = select::method(program, &introduce.with("method", name.as_str()), "method").ok();
    let nodes = declared.and_then(|it| program.method(it).site).into_iter().flat_map(|it| program.at(it).descendants());
    let qualified =
        nodes.filter(|it| matches!((it.node(), it.symbol()), (Node::Select { .. }, Some(Symbol::Class(_)))));
    let steps: Vec<Step> = qualified.filter_map(|it| Step::on_code("unqualify-name", it)).collect();
    // The last first, so that each leaves the others' `occurrence` as it is.
    steps.iter().rev().for_each(|step| drop(run.apply(step)));
    Ok(())
}

fn read<'s>(program: &Program, step: &'s Step) -> Result<(ClassId, &'s str, Vec<MethodId>), Rejection> {
    let class = select::class(program, step, "class")?;
    let listed = select::list(step, "members").unwrap_or_default();
    let methods =
        listed.iter().map(|text| select::method_named(program, class, "members", text)).collect::<Result<_, _>>()?;
    Ok((class, select::text(step, "name")?, methods))
}
