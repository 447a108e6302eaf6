//! Finds steps that may be worth taking. It only guesses: the caller tries each, and keeps those that apply.

mod duplicates;
mod leftovers;

use std::cmp::Reverse;

use jmlaw_model::FileId;

use crate::prelude::*;

pub struct Suggestion {
    pub step: Step,
    /// Why it is worth taking, in one sentence.
    pub reason: String,
    /// About how many nodes of code it saves or puts in a better place.
    worth: usize,
    /// The members that it is meant to take out of their classes, by [`Program::member_key`].
    removes: Vec<(ClassId, String)>,
}

impl Suggestion {
    fn new(step: Step, reason: String, worth: usize) -> Suggestion {
        Suggestion { step, reason, worth, removes: Vec::new() }
    }

    fn removing(self, program: &Program, members: &[Symbol]) -> Suggestion {
        let entry = |&member: &Symbol| Some((member.declaring_class()?, program.member_key(member)?));
        Suggestion { removes: members.iter().filter_map(entry).collect(), ..self }
    }

    /// Whether the step's result is what it was suggested for. A rule may apply and yet leave a duplicate behind.
    pub fn is_met_by(&self, result: &Program) -> bool {
        let stays = |(class, key): &(ClassId, String)| {
            members(result, *class).into_iter().any(|member| result.member_key(member).as_ref() == Some(key))
        };
        !self.removes.iter().any(stays)
    }
}

/// For the classes of these files, the best first.
pub fn suggestions(program: &Program, files: &[FileId]) -> Vec<Suggestion> {
    let mut classes: Vec<ClassId> = files.iter().flat_map(|&file| program.classes_in(file)).collect();
    classes.retain(|&class| program.qualified_name(class).is_some());
    let mut found = duplicates::suggestions(program, &classes);
    found.extend(classes.iter().flat_map(|&class| leftovers::suggestions(program, class, &classes)));
    found.sort_by_key(|suggestion| Reverse(suggestion.worth));
    found
}

/// The written instance fields and methods.
fn members(program: &Program, class: ClassId) -> Vec<Symbol> {
    let other_kinds = Flags::STATIC | Flags::CONSTRUCTOR | Flags::IMPLICIT;
    program.members(class).filter(|&it| !program.flags(it).intersects(other_kinds)).collect()
}

fn size(program: &Program, member: Symbol) -> usize {
    program.site(member).map_or(0, |site| program.at(site).descendants().count())
}

/// The step of the rule `VERB-field` or `VERB-method`.
fn step_on_member(verb: &str, program: &Program, member: Symbol) -> Option<Step> {
    let kind = if matches!(member, Symbol::Field(_)) { "field" } else { "method" };
    Step::on_symbol(&format!("{verb}-{kind}"), program, member)
}
