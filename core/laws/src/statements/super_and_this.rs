//! `super.a`  =  `this.a`, and `super.m(x)`  =  `this.m(x)` where no object has another `m`

use super::pieces::KEYS;
use crate::prelude::*;

pub(super) const TO_THIS: Law<Swap> = Law {
    name: "replace-super-with-this",
    inverse: "replace-this-with-super",
    summary: "Reaches an inherited member through `this` in place of `super`.",
    keys: KEYS,
    find: |program, step| find(program, step, "super", "this"),
    provisos: &[proviso(
        "member-is-the-inherited-one",
        "The class inherits the member, and nothing at or below it overrides that.",
        is_inherited,
    )],
    edit,
    undo: |program, swap| undo(program, swap, "replace-this-with-super"),
};

pub(super) const TO_SUPER: Law<Swap> = Law {
    name: "replace-this-with-super",
    inverse: "replace-super-with-this",
    summary: "Reaches an inherited member through `super` in place of `this`.",
    find: |program, step| find(program, step, "this", "super"),
    undo: |program, swap| undo(program, swap, "replace-super-with-this"),
    ..TO_THIS
};

pub(super) struct Swap {
    /// Each use of a member, and the keyword before it.
    uses: Vec<(Site, Site)>,
    keyword: &'static str,
}

fn find(program: &Program, step: &Step, old: &str, keyword: &'static str) -> Result<Swap, Rejection> {
    let pair = |site| match program.at(site).receiver() {
        Some(Receiver::Written(receiver)) if program.at(receiver).text() == old => Ok((site, receiver)),
        _ => Err(Rejection::bad_key("code", format!("the code must be a field or a call behind `{old}.`"))),
    };
    Ok(Swap { uses: select::code(program, step)?.into_iter().map(pair).collect::<Result<_, _>>()?, keyword })
}

fn is_inherited(program: &Program, swap: &Swap) -> Result<(), Failure> {
    for usage in swap.uses.iter().map(|&(usage, _)| program.at(usage)) {
        let (Some(class), Some(symbol)) = (usage.enclosing_class(), usage.symbol()) else { continue };
        let (declarer, rival) = match symbol {
            Symbol::Field(field) => (field.class, program.find_field(class, program.name(symbol)).map(Symbol::Field)),
            Symbol::Method(method) if program.has_unseen_overriders(method).is_some() => {
                return Err(Failure::at(
                    usage.place(),
                    format!("code outside the build may override `{}`", program.show(symbol)),
                ));
            }
            Symbol::Method(method) => {
                let bodies =
                    program.class_and_subclasses(class).into_iter().map(|below| program.dispatch(below, method));
                (method.class, bodies.map(Symbol::Method).find(|body| *body != symbol))
            }
            _ => continue,
        };
        if let Some(rival) = rival.filter(|rival| *rival != symbol).or(Some(symbol).filter(|_| declarer == class)) {
            return Err(Failure::at(
                usage.place(),
                format!("through `this` it would be `{}`, and through `super` not", program.show(rival)),
            ));
        }
    }
    Ok(())
}

fn edit(program: &Program, swap: &Swap) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    for keyword in swap.uses.iter().map(|&(_, keyword)| program.at(keyword)) {
        edits.replace(keyword.place(), Code::alias(keyword, swap.keyword));
    }
    Ok(edits)
}

/// The last use first, so that each step leaves the others' `occurrence` as it is.
fn undo(program: &Program, swap: &Swap, law: &str) -> Vec<Step> {
    let Some(trial) = edit(program, swap).ok().and_then(|edits| edits.apply(program).ok()) else { return Vec::new() };
    let nodes =
        trial.files.iter().flat_map(|&file| trial.after.unit(file).descendants()).filter(|node| node.ident().is_some());
    let mut swapped: Vec<Cursor> = nodes
        .filter(|&node| trial.former(node).is_some_and(|old| swap.uses.iter().any(|(usage, _)| *usage == old.site)))
        .collect();
    swapped.sort_by_key(|node| std::cmp::Reverse(node.span()));
    swapped.into_iter().filter_map(|node| Step::on_code(law, node)).collect()
}
