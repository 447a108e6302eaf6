//! Moves a field to the superclass, and merges the siblings' equal fields into it.

use super::finish::finish;
use crate::classes::forwarding;
use crate::prelude::*;
use crate::{fields, hierarchy};

pub(super) const RULE: Rule = Rule {
    name: "pull-up-field",
    summary: "Moves a field to the direct superclass, and merges the siblings' equal fields into it.",
    keys: &[CLASS, FIELD],
    expand,
};

/// Names only, since ids do not outlast a step.
struct Plan {
    field: String,
    class: String,
    superclass: String,
    is_final: bool,
    /// Each with the name that its field has on the way up.
    siblings: Vec<(String, String)>,
}

/// What a field may give up in order to go: `final`, and the initialiser's place in its declaration.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Price {
    Any,
    None,
}

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let (original, start) = (run.program(), run.length());
    lift(run, step, Price::Any)?;
    finish(run, &original, start);
    Ok(())
}

fn on(law: &str, class: &str, field: &str) -> Step {
    Step::new(law).with("class", class).with("field", field)
}

/// The rule without its finish, for the rules that take it as one of their steps.
pub(super) fn lift(run: &mut Run, step: &Step, price: Price) -> Result<(), Halt> {
    let plan = plan(run.current(), step).map_err(|rejection| run.reject(step, rejection))?;
    if let Err(halt) = run.attempt(|run| move_and_merge(run, step, &plan)) {
        if price == Price::None || halt.unmet().iter().all(|unmet| unmet.proviso != "initialiser-can-move") {
            return Err(halt);
        }
        // An initialiser that cannot go stays behind, in the constructors.
        let classes = plan.siblings.iter().map(|(class, _)| class).chain([&plan.class]);
        for class in classes {
            run.apply_prepared(&on("move-initialiser-to-constructors", class, &plan.field))
                .map_err(|_| halt.clone())?;
        }
        move_and_merge(run, step, &plan)?;
    }
    if plan.is_final {
        run.attempt(|run| keep_final(run, &plan.superclass, &plan.field))
            .or_else(|halt| if price == Price::Any { Ok(()) } else { Err(halt) })?;
    }
    Ok(())
}

/// A field that the constructors below assign is final again once they pass its value up instead.
pub(super) fn keep_final(run: &mut Run, class: &str, name: &str) -> Result<(), Halt> {
    let (program, make_final) = (&*run.program(), on("make-field-final", class, name));
    let field = select::field(program, &make_final, "field").map_err(|it| run.reject(&make_final, it))?;
    if program.field(field).flags.contains(Flags::FINAL) {
        return Ok(());
    }
    let mut constructors = hierarchy::constructors(program, field.class);
    constructors.retain(|&it| forwarding::called(program, it).is_none_or(|(callee, _)| callee.class != field.class));
    // The longest first, so that none comes to have the parameters of one that is still waiting.
    constructors.sort_by_key(|&it| std::cmp::Reverse(program.signature(it).parameters.len()));
    for constructor in constructors {
        let pass = Step::on_method("move-assignment-to-super-constructor", program, constructor);
        run.apply_prepared(&pass.with("field", name))?;
    }
    run.apply(&make_final)
}

fn move_and_merge(run: &mut Run, step: &Step, plan: &Plan) -> Result<(), Halt> {
    let Plan { field, class, superclass, siblings, .. } = plan;
    // Law 2 does not move a field while a sibling declares its name.
    for (sibling, passing) in siblings {
        run.apply_prepared(&on("rename-field", sibling, field).with("to", passing.as_str()))
            .map_err(|halt| halt.reworded(step, "the step renames it", "the step moves it"))?;
    }
    run.apply_prepared(&on("move-field-to-superclass", class, field))?;
    for (sibling, passing) in siblings {
        run.apply_prepared(&on("move-field-to-superclass", sibling, passing))
            .map_err(|halt| halt.reworded(step, &format!(".{passing}`"), &format!(".{field}`")))?;
        let merge = on("merge-fields", superclass, passing).with("into", field.as_str());
        if let Some(widening) = widening(run.current(), &merge).map_err(|rejection| run.reject(step, rejection))? {
            run.apply_prepared(&widening)?;
        }
        run.apply_prepared(&merge)?;
    }
    Ok(())
}

fn plan(program: &Program, step: &Step) -> Result<Plan, Rejection> {
    let field = fields::ordinary_field(program, step, "field")?;
    let (name, superclass) = (program.field(field).name, select::source_superclass(program, field.class)?);
    fields::can_leave_its_class(program, field)?;
    let namesakes = program.direct_subclasses(superclass).into_iter().flat_map(|class| program.fields(class));
    let mut passing_names = fields::unused_names(program, name);
    let mut siblings = Vec::new();
    for other in namesakes.filter(|&other| other != field && program.field(other).name == name) {
        fields::are_alike(program, other, field)?;
        if fields::is_static(program, field) && !program.is_constant_field(field) {
            let why = format!(
                "and `{}` are static, so one field would have to hold both values",
                program.show(Symbol::Field(field))
            );
            return Err(fields::about(program, other, &why).into());
        }
        siblings.extend(passing_names.next().map(|passing| (select::spelling(program, other.class), passing)));
    }
    let [class, superclass] = [field.class, superclass].map(|class| select::spelling(program, class));
    let is_final = program.field(field).flags.contains(Flags::FINAL);
    Ok(Plan { field: name.to_string(), class, superclass, is_final, siblings })
}

/// The step that makes the less visible of two fields as visible as the other, so that their invariants agree too.
fn widening(program: &Program, merge: &Step) -> Result<Option<Step>, Rejection> {
    let mut pair = [select::field(program, merge, "field")?, select::field(program, merge, "into")?];
    pair.sort_by_key(|&field| program.field(field).visibility);
    let [narrow, wide] = pair.map(|field| program.field(field).visibility);
    Ok(Step::change_visibility(program, Symbol::Field(pair[0]), wide).filter(|_| narrow < wide))
}
