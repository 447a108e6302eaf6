//! Merges a class into its superclass: its members go up, its mentions name the superclass, and it goes.

use super::empty_class::{drop_unused_default_constructor, empty_class};
use super::finish::finish;
use crate::class_specs::KINDS;
use crate::prelude::*;

pub(super) const RULE: Rule = Rule {
    name: "collapse-hierarchy",
    summary: "Merges a class into its superclass, which takes its members and its place.",
    keys: &[CLASS],
    expand,
};

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (program, start) = (&*run.program(), run.length());
    let class = select::class(program, step, "class").map_err(|it| run.reject(step, it))?;
    let superclass = select::source_superclass(program, class).map_err(|it| run.reject(step, it))?;
    let (name, above) = (select::spelling(program, class), select::spelling(program, superclass));
    let exchange = Step::new("use-superclass").with("class", name.as_str());
    // No step on the way can mend a type test, so that is the first thing to say.
    if let Some(halt) = run.clone().apply(&exchange).err().and_then(|halt| halt.about("classes-are-not-told-apart")) {
        return Err(halt);
    }

    // It names the class's own serial form, which ends with the class.
    if let Ok(version) = select::field_named(program, class, "class", "serialVersionUID") {
        run.apply(&Step::on_field("eliminate-field", program, version))?;
    }
    let blocks =
        program.initialisers(class, false).into_iter().filter(|it| matches!(it.node(), Node::Initializer { .. }));
    for _ in blocks {
        run.apply_prepared(&Step::on_class("move-initialiser-block-to-constructors", program, class))?;
    }
    drop_covered_throws(run, program, class, superclass);
    empty_class(run, program, class, superclass)?;
    let is_abstract = |program: &Program, name: &str| {
        select::class_named(program, "class", name).is_ok_and(|it| program.class(it).flags.contains(Flags::ABSTRACT))
    };
    if is_abstract(run.current(), &above) && !(is_abstract(program, &name) && is_abstract(program, &above)) {
        run.apply_prepared(&Step::new("make-class-concrete").with("class", above.as_str()))?;
    }
    run.apply_prepared(&exchange)?;
    run.apply(&Step::new("eliminate-class").with("class", name.as_str()))?;
    restore_initialisers(run, start, &above);
    drop_unused_default_constructor(run, program, superclass);
    restore_contracts(run, program, class, superclass);
    finish(run, program, start);
    Ok(())
}

/// `throws C, B` would name the superclass twice.
fn drop_covered_throws(run: &mut Run, original: &Program, class: ClassId, superclass: ClassId) {
    for mention in original.uses(Symbol::Class(class)).into_iter().flatten() {
        let Some(Symbol::Method(method)) = original.at(mention).parent().and_then(Cursor::declared) else { continue };
        if [class, superclass].into_iter().all(|it| original.signature(method).throws.contains(&Type::raw(it))) {
            let step = Step::on_method("eliminate-throws", original, method);
            run.apply(&step.with("type", select::spelling(original, class))).ok();
        }
    }
}

/// The initialisers that waited in the constructors go back, the last to leave first, where all constructors run them.
fn restore_initialisers(run: &mut Run, start: usize, class: &str) {
    let laws = ["move-initialiser-to-constructors", "move-initialiser-block-to-constructors"];
    let waiting = run.applied_since(start).into_iter().filter(|it| laws.contains(&it.step.name.as_str()));
    let steps: Vec<Step> = waiting.flat_map(|it| it.undo.clone()).collect();
    steps.into_iter().rev().for_each(|step| drop(run.apply(&step.with("class", class))));
}

/// The guards now name the superclass itself, and fields that were non-null can be so again. Each step is refused where
/// there is nothing for it to do.
fn restore_contracts(run: &mut Run, original: &Program, class: ClassId, superclass: ClassId) {
    let on_superclass = |law: &str| Step::on_class(law, original, superclass);
    for (word, kind) in KINDS {
        for position in 1..=run.current().own_clauses(superclass, kind).len() {
            run.apply(&on_superclass(&format!("unguard-{word}")).with(word, position)).ok();
        }
    }
    for field in original.fields(class).into_iter().filter(|&it| original.is_non_null(Symbol::Field(it))) {
        run.apply(&on_superclass("make-field-non-null").with("field", original.field(field).name.as_str())).ok();
    }
}
