//! Merges a class into its superclass: its members go up, its mentions name the superclass, and it goes.

use jmlaw_syntax::ClauseKind;

use super::empty_class::empty_class;
use super::finish::finish;
use crate::hierarchy;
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
    empty_class(run, program, class, superclass)?;
    let lifted = lift_history_clauses(run, program, class)?;
    let is_abstract = |program: &Program, name: &str| {
        select::class_named(program, "class", name).is_ok_and(|it| program.class(it).flags.contains(Flags::ABSTRACT))
    };
    if is_abstract(run.current(), &above) && !(is_abstract(program, &name) && is_abstract(program, &above)) {
        run.apply_prepared(&Step::new("make-class-concrete").with("class", above.as_str()))?;
    }
    run.apply_prepared(&exchange)?;
    run.apply(&Step::new("eliminate-class").with("class", name.as_str()))?;
    for (kind, word) in lifted {
        // The guards now name the superclass itself. The step is refused for a clause that has none.
        for position in 1..=run.current().own_clauses(superclass, kind).len() {
            run.apply(&Step::new(&format!("unguard-{word}")).with("class", above.as_str()).with(word, position)).ok();
        }
    }
    restore_initialisers(run, start, &above);
    drop_unused_default_constructor(run, program, superclass);
    finish(run, program, start);
    Ok(())
}

/// Moves the `constraint` and `initially` clauses up under a guard, and gives the kinds that there were.
fn lift_history_clauses(
    run: &mut Run,
    original: &Program,
    class: ClassId,
) -> Result<Vec<(ClauseKind, &'static str)>, Halt> {
    let mut kinds = vec![(ClauseKind::Constraint, "constraint"), (ClauseKind::Initially, "initially")];
    kinds.retain(|&(kind, _)| !original.own_clauses(class, kind).is_empty());
    for &(kind, word) in &kinds {
        let on_first = |law: String| Step::on_class(&law, original, class).with(word, 1);
        for _ in original.own_clauses(class, kind) {
            // It is refused where the clause has the guard already.
            run.apply(&on_first(format!("guard-{word}"))).ok();
            run.apply_prepared(&on_first(format!("move-{word}-to-superclass")))?;
        }
    }
    Ok(kinds)
}

/// The initialisers that waited in the constructors go back, the last to leave first, where all constructors run them.
fn restore_initialisers(run: &mut Run, start: usize, class: &str) {
    let waiting = run.applied_since(start).into_iter().filter(|it| it.step.name == "move-initialiser-to-constructors");
    let steps: Vec<Step> = waiting.flat_map(|it| it.undo.clone()).collect();
    steps.into_iter().rev().for_each(|step| drop(run.apply(&step.with("class", class))));
}

/// The superclass's default constructor was written out so that others could join it.
fn drop_unused_default_constructor(run: &mut Run, original: &Program, superclass: ClassId) {
    let is_implicit = |it: &MethodId| original.method(*it).flags.contains(Flags::IMPLICIT);
    for constructor in hierarchy::constructors(original, superclass).into_iter().filter(is_implicit) {
        let step = Step::on_method("eliminate-constructor", original, constructor);
        let is_empty = |it: MethodId| {
            let node = run.current().method(it).site.map(|site| run.current().at(site));
            node.and_then(hierarchy::body).is_some_and(|body| body.children().next().is_none())
        };
        if select::method(run.current(), &step, "method").is_ok_and(is_empty) {
            run.apply(&step).ok();
        }
    }
}
