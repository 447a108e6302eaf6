//! `T m() { S }`  =  `T m() { if (!(this instanceof C)) { S1 } else { S2 } }`, where `S1` and `S2` are `S` without the
//! tests of `this` that each branch decides

use jmlaw_syntax::Fragment;

use super::facts::{self, name};
use super::folding::{Objects, tested_class};
use super::move_redefined::dispatching;
use crate::hierarchy;
use crate::prelude::*;

pub(super) const HOIST: Law<Test> = Law {
    name: "hoist-type-test",
    inverse: "sink-type-test",
    summary: "Makes a body one test of `this` for a subclass, and drops the tests that each branch then decides.",
    keys: &[CLASS, METHOD, TO],
    find,
    provisos: &[proviso(
        "subclass-is-tested",
        "The body tests `this` for the subclass, or for a class below it.",
        is_tested,
    )],
    edit: |program, it| Ok(hoist(program, it)),
    undo: |program, it| vec![it.step(SINK.name, program).with("body", layout::text_for_plan(program.at(it.body)))],
};

pub(super) const SINK: Law<(Test, String)> = Law {
    name: "sink-type-test",
    inverse: "hoist-type-test",
    summary: "Puts a body in the place of the one that hoisting its type test gives.",
    keys: &[CLASS, METHOD, TO, Key::text("body")],
    find: |program, step| {
        select::fragment(step, "body", Fragment::Statement)?;
        Ok((find(program, step)?, select::text(step, "body")?.to_owned()))
    },
    provisos: &[proviso(
        "hoisting-gives-the-body",
        "Hoisting the test out of the new body gives the present one.",
        hoisting_gives_the_body,
    )],
    edit: |program, (it, body)| Ok(sink(program, it, body)),
    undo: |program, (it, _)| vec![it.step(HOIST.name, program)],
};

pub(super) struct Test {
    method: MethodId,
    class: ClassId,
    body: Site,
}

impl Test {
    fn step(&self, law: &str, program: &Program) -> Step {
        Step::on_method(law, program, self.method).with("to", select::spelling(program, self.class))
    }
}

fn find(program: &Program, step: &Step) -> Result<Test, Rejection> {
    let method = facts::written_method(program, step)?;
    let class = select::class(program, step, "to")?;
    facts::extends(program, class, method.class)?;
    let lacks = || Failure::about(program, Symbol::Method(method), format!("`{}` has no body", name(program, method)));
    Ok(Test { method, class, body: hierarchy::body(facts::declaration(program, method)?).ok_or_else(lacks)?.site })
}

/// The classes that the method's body tests `this` for.
pub(crate) fn tested_classes(program: &Program, method: MethodId) -> Vec<ClassId> {
    let nodes = facts::code_of(program, method).filter(|node| node.language() == Language::Java);
    nodes.filter_map(|node| tested_class(node, method.class)).collect()
}

fn is_tested(program: &Program, it: &Test) -> Result<(), Failure> {
    if tested_classes(program, it.method).into_iter().any(|class| program.is_subclass(class, it.class)) {
        return Ok(());
    }
    let why =
        format!("`{}` does not test `this` for `{}`", name(program, it.method), program.show(Symbol::Class(it.class)));
    Err(Failure::about(program, Symbol::Method(it.method), why))
}

fn hoist(program: &Program, it: &Test) -> Edits {
    let (mut edits, body) = (Edits::default(), program.at(it.body));
    let branches = [false, true].map(|belong| Objects { host: it.method.class, class: it.class, belong }.block(body));
    edits.replace(body.place(), dispatching(it.class, branches));
    edits
}

fn sink(program: &Program, it: &Test, body: &str) -> Edits {
    let mut edits = Edits::default();
    edits.replace(program.at(it.body).place(), Code::typed(body));
    edits
}

fn hoisting_gives_the_body(program: &Program, (it, body): &(Test, String)) -> Result<(), Failure> {
    let (present, step) = (program.at(it.body), it.step(HOIST.name, program));
    let gives_it = || {
        let sunk = sink(program, it, body).apply(program).ok()?.after;
        let hoisted = hoist(&sunk, &find(&sunk, &step).ok()?).apply(&sunk).ok()?.after;
        let result = hoisted.at(find(&hoisted, &step).ok()?.body);
        present.tree.same_syntax(present.site.node, result.tree, result.site.node).then_some(())
    };
    gives_it().ok_or_else(|| Failure::at(present.place(), "hoisting the test out of `body` does not give this body"))
}
