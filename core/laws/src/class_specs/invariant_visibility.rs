//! `private invariant P;`  =  `public invariant P;`, where what P names allows both.

use super::conjunct::{Conjunct, INVARIANT};
use crate::prelude::*;

pub(super) const LAW: Law<Change> = Law {
    name: "change-invariant-visibility",
    inverse: "change-invariant-visibility",
    summary: "Changes the visibility of an invariant.",
    keys: &[CLASS, INVARIANT, TO],
    find,
    provisos: &[proviso(
        "visibility-fits-members",
        "The invariant is no more visible than what it names, and exactly as visible as the fields that are not final.",
        fits_members,
    )],
    edit,
    undo,
};

pub(super) struct Change {
    target: Conjunct,
    from: Visibility,
    to: Visibility,
}

fn find(program: &Program, step: &Step) -> Result<Change, Rejection> {
    let (target, to) = (Conjunct::find(program, step)?, select::visibility(step, "to")?);
    let clause = program.at(target.clause);
    let from = clause.contract_visibility().unwrap_or(Visibility::Package);
    if !target.is_whole(program) {
        let split = target.step("split-invariant", program);
        return Err(Failure::at(clause.place(), "only a whole clause has a visibility").prepare_with(split).into());
    }
    if from == to {
        return Err(Rejection::bad_key(
            "to",
            format!("the invariant already has {} visibility", select::visibility_word(to)),
        ));
    }
    Ok(Change { target, from, to })
}

/// Each use of a member in the predicate, and whether the invariant must have exactly its visibility.
fn named_members(predicate: Cursor<'_>) -> impl Iterator<Item = (Cursor<'_>, Symbol, bool)> {
    predicate.descendants().filter_map(|node| match node.symbol()? {
        symbol @ Symbol::Field(field) => Some((node, symbol, !node.program.field(field).flags.contains(Flags::FINAL))),
        symbol @ Symbol::Method(_) => Some((node, symbol, false)),
        _ => None,
    })
}

/// The visibility that a new invariant gets: the least of the members that it names, and of its class.
pub(super) fn natural_visibility(predicate: Cursor) -> Visibility {
    let program = predicate.program;
    let least = named_members(predicate).map(|(_, symbol, _)| program.spec_visibility(symbol)).min();
    let is_exact = named_members(predicate).any(|(.., is_exact)| is_exact);
    let class = predicate.enclosing_class().map(|class| program.class(class));
    let of_class =
        class.map_or(Visibility::Package, |it| if it.is_interface() { Visibility::Public } else { it.visibility });
    least.map_or(of_class, |least| if is_exact { least } else { least.min(of_class) })
}

fn fits_members(program: &Program, change: &Change) -> Result<(), Failure> {
    named_members(program.at(change.target.part)).try_for_each(|(node, symbol, is_exact)| {
        let own = program.spec_visibility(symbol);
        if own == change.to || (own > change.to && !is_exact) {
            return Ok(());
        }
        let [own, to] = [own, change.to].map(select::visibility_word);
        let why = format!("a {to} invariant cannot name `{}`, which has {own} visibility", program.show(symbol));
        Err(Failure {
            prepare: Vec::from_iter(Step::change_visibility(program, symbol, change.to)),
            ..Failure::at(node.name_place(), why)
        })
    })
}

fn edit(program: &Program, change: &Change) -> Result<Edits, Failure> {
    let mut edits = Edits::default();
    edits.set_visibility(program.at(change.target.clause), change.to);
    Ok(edits)
}

fn undo(program: &Program, change: &Change) -> Vec<Step> {
    vec![change.target.step("change-invariant-visibility", program).with("to", select::visibility_word(change.from))]
}
