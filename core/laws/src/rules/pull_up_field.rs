//! Moves a field to the superclass, and merges the siblings' equal fields into it.

use super::tidy::tidy;
use crate::fields;
use crate::prelude::*;

pub(crate) const RULE: Rule = Rule {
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
    /// Each with the name that its field has on the way up.
    siblings: Vec<(String, String)>,
}

fn expand(run: &mut Run, step: &Step) -> Result<(), Halt> {
    let length = run.length();
    let Plan { field, class, superclass, siblings } =
        plan(run.current(), step).map_err(|rejection| run.reject(step, rejection))?;
    let on = |law, class: &str, field: &str| Step::new(law).with("class", class).with("field", field);
    // Law 2 does not move a field while a sibling declares its name.
    for (sibling, passing) in &siblings {
        run.apply_prepared(&on("rename-field", sibling, &field).with("to", passing.as_str()))?;
    }
    run.apply_prepared(&on("move-field-to-superclass", &class, &field))?;
    for (sibling, passing) in &siblings {
        run.apply_prepared(&on("move-field-to-superclass", sibling, passing))?;
        let merge = on("merge-fields", &superclass, passing).with("into", field.as_str());
        if let Some(widening) = widening(run.current(), &merge).map_err(|rejection| run.reject(step, rejection))? {
            run.apply_prepared(&widening)?;
        }
        run.apply_prepared(&merge)?;
    }
    tidy(run, length);
    Ok(())
}

fn plan(program: &Program, step: &Step) -> Result<Plan, Rejection> {
    let field = fields::ordinary_field(program, step, "field")?;
    let (name, superclass) = (program.field(field).name, select::source_superclass(program, field.class)?);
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
    Ok(Plan { field: name.to_string(), class, superclass, siblings })
}

/// The step that makes the less visible of two fields as visible as the other, so that their invariants agree too.
fn widening(program: &Program, merge: &Step) -> Result<Option<Step>, Rejection> {
    let mut pair = [select::field(program, merge, "field")?, select::field(program, merge, "into")?];
    pair.sort_by_key(|&field| program.field(field).visibility);
    let [narrow, wide] = pair.map(|field| program.field(field).visibility);
    Ok(Step::change_visibility(program, Symbol::Field(pair[0]), wide).filter(|_| narrow < wide))
}
