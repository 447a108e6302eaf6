//! Equal members in sibling classes: they can go to the superclass, or to a new one.

use std::collections::BTreeMap;

use super::{Suggestion, members, size, step_on_member};
use crate::equality::Equality;
use crate::prelude::*;

/// One equal method alone is worth a new class only from this size on.
const LARGE_METHOD: usize = 40;

pub(super) fn suggestions(program: &Program, classes: &[ClassId]) -> Vec<Suggestion> {
    // Below a library's class, only the classes of one package count as siblings.
    let mut families: BTreeMap<(ClassId, Option<Name>), Vec<ClassId>> = BTreeMap::new();
    for &class in classes.iter().filter(|&&class| program.class(class).kind == ClassKind::Class) {
        let Some(superclass) = program.superclass(class) else { continue };
        let package = program.class(superclass).site.is_none().then_some(program.class(class).package);
        families.entry((superclass, package)).or_default().push(class);
    }
    let mut found = Vec::new();
    for ((superclass, package), siblings) in families {
        let groups = equal_members(program, &siblings);
        let all = if package.is_none() { program.direct_subclasses(superclass).len() } else { usize::MAX };
        let common: Vec<&Vec<Symbol>> = groups.iter().filter(|group| group.len() == all).collect();
        found.extend(pull_ups(program, superclass, &common));
        found.extend(extractions(program, &groups, all));
    }
    found
}

/// Groups of two or more equal members, the fields first.
fn equal_members(program: &Program, siblings: &[ClassId]) -> Vec<Vec<Symbol>> {
    let mut by_name: BTreeMap<(bool, Name), Vec<Vec<Symbol>>> = BTreeMap::new();
    for member in siblings.iter().flat_map(|&class| members(program, class)) {
        let groups = by_name.entry((matches!(member, Symbol::Method(_)), program.name(member))).or_default();
        match groups.iter_mut().find(|group| are_equal(program, group[0], member)) {
            Some(group) => group.push(member),
            None => groups.push(vec![member]),
        }
    }
    by_name.into_values().flatten().filter(|group| group.len() > 1).collect()
}

/// Methods may differ in using their own classes' equal fields, since those go up first.
fn are_equal(program: &Program, one: Symbol, other: Symbol) -> bool {
    match (one, other) {
        (Symbol::Field(one), Symbol::Field(other)) => {
            let equality = Equality::between(program, one.class, other.class);
            program.field(one).name == program.field(other).name
                && equality.types(program.field_type(one), program.field_type(other))
        }
        (Symbol::Method(one), Symbol::Method(other)) if one.class != other.class => {
            let mut equality = Equality::between(program, one.class, other.class);
            for ours in program.fields(one.class).into_iter().map(Symbol::Field) {
                let twins = program.fields(other.class).into_iter().map(Symbol::Field);
                twins
                    .filter(|&theirs| are_equal(program, ours, theirs))
                    .for_each(|theirs| equality.identify(ours, theirs));
            }
            equality.methods(one, other).is_ok()
        }
        _ => false,
    }
}

fn saving(program: &Program, group: &[Symbol]) -> usize {
    group.iter().skip(1).map(|&member| size(program, member)).sum()
}

fn pull_ups(program: &Program, superclass: ClassId, groups: &[&Vec<Symbol>]) -> Vec<Suggestion> {
    let total: usize = groups.iter().map(|group| saving(program, group)).sum();
    let suggest = |group: &&Vec<Symbol>| {
        let (name, superclass) = (program.name(group[0]), program.show(Symbol::Class(superclass)));
        let reason = format!("Every subclass of `{superclass}` has the same `{name}`.");
        // A field must go before the methods that use it.
        let worth = if matches!(group[0], Symbol::Field(_)) { total } else { saving(program, group) };
        Some(Suggestion::new(step_on_member("pull-up", program, group[0])?, reason, worth).removing(program, group))
    };
    groups.iter().filter_map(suggest).collect()
}

/// Each class joins one new superclass at most. `all` is how many subclasses the present one has.
fn extractions(program: &Program, groups: &[Vec<Symbol>], all: usize) -> Vec<Suggestion> {
    let classes_of =
        |group: &Vec<Symbol>| -> Vec<ClassId> { group.iter().copied().filter_map(Symbol::declaring_class).collect() };
    let sets = groups.iter().filter(|group| matches!(group[0], Symbol::Method(_)) && group.len() < all);
    let mut found: Vec<(Vec<ClassId>, Suggestion)> =
        sets.filter_map(|group| Some((classes_of(group), extraction(program, groups, group, all)?))).collect();
    found.sort_by_key(|(_, suggestion)| std::cmp::Reverse(suggestion.worth));
    let mut taken: Vec<ClassId> = Vec::new();
    found.retain(|(classes, _)| {
        let is_free = classes.iter().all(|class| !taken.contains(class));
        taken.extend(classes.iter().filter(|_| is_free));
        is_free
    });
    found.into_iter().map(|(_, suggestion)| suggestion).collect()
}

/// A superclass for the classes that have the `method`.
fn extraction(program: &Program, groups: &[Vec<Symbol>], method: &[Symbol], all: usize) -> Option<Suggestion> {
    let classes: Vec<ClassId> = method.iter().copied().filter_map(Symbol::declaring_class).collect();
    let is_in = |group: &[Symbol], class: ClassId| group.iter().any(|&member| member.declaring_class() == Some(class));
    let shared = groups.iter().filter(|group| group.len() < all && classes.iter().all(|&class| is_in(group, class)));
    let shared: Vec<Symbol> = shared.map(|group| group[0]).collect();
    if shared.len() == 1 && size(program, method[0]) < LARGE_METHOD {
        return None;
    }
    let spellings: Vec<String> = classes.iter().map(|&class| select::spelling(program, class)).collect();
    let step = Step::new("extract-superclass").with("classes", spellings).with("name", shared_name(program, &classes)?);
    let reason = match shared.len() - 1 {
        0 => format!("These classes have the same `{}`.", program.name(method[0])),
        others => format!("These classes have the same `{}`, and {others} more alike.", program.name(method[0])),
    };
    let worth = shared.iter().map(|&member| size(program, member)).sum::<usize>() * (classes.len() - 1);
    Some(Suggestion::new(step, reason, worth).removing(program, method))
}

/// A free name from the words that all the classes' names end or begin with. Without any, they are unlikely to be kin.
fn shared_name(program: &Program, classes: &[ClassId]) -> Option<String> {
    let names: Vec<&str> = classes.iter().map(|&class| program.class(class).name.as_str()).collect();
    let cuts = || names[0].char_indices().filter(|(_, letter)| letter.is_uppercase()).map(|(start, _)| start);
    let end = cuts().map(|cut| &names[0][cut..]).find(|end| names.iter().all(|name| name.ends_with(end)));
    let starts = cuts().map(|cut| &names[0][..cut]).chain([names[0]]);
    let start = starts.rev().find(|start| !start.is_empty() && names.iter().all(|name| name.starts_with(start)));
    let choices = match end {
        Some(end) => [end.to_owned(), format!("Abstract{end}")],
        None => [format!("{}Base", start?), format!("Abstract{}", start?)],
    };
    let mentions = |name: &str| program.files_mentioning(&[Name::from(name)]);
    let name = choices.into_iter().find(|name| mentions(name).is_empty())?;
    let package = program.class(classes[0]).package;
    Some(if package.is_empty() { name } else { format!("{package}.{name}") })
}
