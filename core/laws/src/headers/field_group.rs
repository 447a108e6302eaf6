//! Fields that change together, because invariants tie them: the key `field`, and those listed in `with`.

use crate::prelude::*;

pub(super) const WITH: Key = Key::required("with", Shape::List).optional();

pub(super) fn find(program: &Program, step: &Step) -> Result<Vec<FieldId>, Rejection> {
    let first = select::field(program, step, "field")?;
    let mut fields = vec![first];
    for name in select::list(step, "with").unwrap_or_default() {
        let other = select::field_named(program, first.class, "with", &name)?;
        if fields.contains(&other) {
            return Err(Rejection::bad_key("with", format!("`{name}` is listed twice")));
        }
        fields.push(other);
    }
    Ok(fields)
}

pub(super) fn step(law: &str, program: &Program, fields: &[FieldId]) -> Option<Step> {
    let (&first, others) = fields.split_first()?;
    let names: Vec<String> = others.iter().map(|&field| program.field(field).name.to_string()).collect();
    let step = Step::on_field(law, program, first);
    Some(if names.is_empty() { step } else { step.with("with", crate::Value::List(names)) })
}

/// The nodes whose modifiers to edit. A declaration whose variables all change stands for them.
pub(super) fn once_each<'p>(nodes: &[Cursor<'p>]) -> Result<Vec<Cursor<'p>>, Failure> {
    let mut edited: Vec<Cursor> = Vec::new();
    for &node in nodes {
        let parent = node.parent().unwrap_or(node);
        let changing = parent.children().filter(|child| nodes.iter().any(|it| it.site == child.site)).count();
        match (parent.node(), node.declared()) {
            _ if changing == 1 => edited.push(node),
            (Node::Declaration(all), Some(Symbol::Field(field))) if changing < all.variables.len() => {
                let failure =
                    Failure::at(node.name_place(), "only some of the fields in this declaration would change");
                return Err(failure.prepare_with(Step::on_field("split-field-declaration", node.program, field)));
            }
            _ if edited.iter().all(|it| it.site != parent.site) => edited.push(parent),
            _ => {}
        }
    }
    Ok(edited)
}

/// A field that changed alone left the declaration that it shared. These steps, once the change is undone, bring it
/// back.
pub(super) fn rejoin(program: &Program, fields: &[FieldId]) -> Vec<Step> {
    if let [field] = fields { crate::fields::undo_split(program, field) } else { Vec::new() }
}

/// The law on the same fields, and then [`rejoin`].
pub(super) fn undo(law: &str, program: &Program, fields: &[FieldId]) -> Vec<Step> {
    step(law, program, fields).into_iter().chain(rejoin(program, fields)).collect()
}
