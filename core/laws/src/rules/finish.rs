//! Ends a rule that moves members: gives back the modifiers that they need not lose, and warns of what is left.

use super::tidy::tidy;
use crate::prelude::*;

/// A class or member as it is now, and what it was before the rule.
struct Heir {
    now: Symbol,
    was: Symbol,
    /// Its own former visibility, or that of the widest namesake that was merged into it.
    visibility: Visibility,
}

/// `original` is the program after the first `start` laws.
pub(super) fn finish(run: &mut Run, original: &Program, start: usize) {
    tidy(run, start);
    let program = &*run.program();
    for heir in heirs(run, original, start) {
        if let (Symbol::Field(field), true) = (heir.now, has_lost_final(program, original, &heir)) {
            run.apply(&Step::on_field("make-field-final", program, field)).ok();
        }
        narrowing(program, original, &heir).into_iter().for_each(|step| drop(run.apply(&step)));
    }
    let program = &*run.program();
    for heir in heirs(run, original, start) {
        warnings(run, program, original, &heir, start).into_iter().for_each(|warning| run.note(warning));
    }
}

fn declarations(program: &Program, file: jmlaw_model::FileId) -> Vec<(Symbol, Place)> {
    let members = |class| program.members(class).chain([Symbol::Class(class)]);
    let named = program.classes_in(file).into_iter().filter(|&class| program.qualified_name(class).is_some());
    named.flat_map(members).filter_map(|it| Some((it, landmark(program.at(program.site(it)?))))).collect()
}

/// A token that goes where the declaration goes. A constructor's name does not.
fn landmark(declaration: Cursor) -> Place {
    match declaration.node() {
        Node::Method(method) if let (None, Some(list)) = (method.result, method.parameter_list) => {
            declaration.place_of(Span::new(list.start, list.start + 1))
        }
        _ => declaration.name_place(),
    }
}

fn heirs(run: &Run, original: &Program, start: usize) -> Vec<Heir> {
    let (program, mut files) = (run.current(), run.files_changed_since(start));
    let current = files.iter().flat_map(|&file| declarations(program, file));
    let traced: Vec<(Symbol, Place)> =
        current.filter_map(|(symbol, place)| Some((symbol, run.origin(place, start, run.length())?))).collect();
    files.extend(traced.iter().map(|(_, origin)| origin.file));
    files.sort();
    files.dedup();
    files.retain(|&file| original.has_file(file));
    let mut gone: Vec<(Symbol, Place)> = files.into_iter().flat_map(|file| declarations(original, file)).collect();
    let former = |&(now, origin): &(Symbol, Place)| Some((now, gone.iter().find(|(_, place)| *place == origin)?.0));
    let pairs: Vec<(Symbol, Symbol)> = traced.iter().filter_map(former).collect();
    gone.retain(|(symbol, _)| pairs.iter().all(|(_, was)| was != symbol));
    let heir = |(now, was): (Symbol, Symbol)| {
        let is_constructor = original.flags(was).contains(Flags::CONSTRUCTOR);
        let merged =
            gone.iter().map(|&(it, _)| it).filter(|&it| !is_constructor && original.name(it) == original.name(was));
        Heir { now, was, visibility: merged.map(|it| original.visibility(it)).fold(original.visibility(was), Ord::max) }
    };
    pairs.into_iter().map(heir).collect()
}

fn has_lost_final(program: &Program, original: &Program, heir: &Heir) -> bool {
    let lost = match (heir.was, heir.now) {
        (Symbol::Field(was), Symbol::Field(now)) => original.field(was).flags - program.field(now).flags,
        (Symbol::Method(was), Symbol::Method(now)) => original.method(was).flags - program.method(now).flags,
        _ => return false,
    };
    lost.contains(Flags::FINAL)
}

/// The step to the least visibility that the uses allow, for a member that was widened on the way.
fn narrowing(program: &Program, original: &Program, heir: &Heir) -> Option<Step> {
    let owner = heir.now.declaring_class();
    let current = program.visibility(heir.now);
    let found = (heir.visibility < current).then(|| uses(program, heir.now).ok())??;
    let allows = |visibility: Visibility, usage: &Cursor| {
        // A subclass does not inherit what is private, even where it may use it.
        let is_inherited = owner.zip(usage.receiver_class()).is_some_and(|(owner, through)| owner != through);
        let is_accessible = |from| program.is_accessible_as(heir.now, visibility, from, usage.receiver_class());
        usage.language() == Language::Javadoc
            || (usage.enclosing_class().is_none_or(is_accessible)
                && !(is_inherited && visibility == Visibility::Private))
    };
    // In another package, package visibility would be for other classes than it was.
    let package = |program: &Program, symbol| program.site(symbol).map(|site| program.package(site.file));
    let is_apt = |it| it != Visibility::Package || package(program, heir.now) == package(original, heir.was);
    let mut choices = [heir.visibility, Visibility::Protected].into_iter().filter(|&it| it < current && is_apt(it));
    let least = choices.find(|&it| it >= heir.visibility && found.iter().all(|usage| allows(it, usage)))?;
    Step::change_visibility(program, heir.now, least)
}

fn warnings(run: &Run, program: &Program, original: &Program, heir: &Heir, start: usize) -> Vec<String> {
    let (name, mut warnings) = (|| program.show(heir.now), Vec::new());
    if heir.visibility < Visibility::Public && program.visibility(heir.now) == Visibility::Public {
        warnings.push(format!(
            "`{}` had {} visibility, and is now public",
            name(),
            select::visibility_word(heir.visibility)
        ));
    }
    if has_lost_final(program, original, heir) {
        warnings.push(format!("`{}` is no longer final", name()));
    }
    if let Symbol::Method(method) = heir.now
        && let Some(class) = cast_of_this(run, method, start)
    {
        let class = program.show(Symbol::Class(class));
        warnings.push(format!("`{}` casts `this`, so it fails on an object that is no `{class}`", name()));
    }
    warnings
}

/// The subclass that the rule has cast the method's object to.
fn cast_of_this(run: &Run, method: MethodId, start: usize) -> Option<ClassId> {
    let program = run.current();
    program.at(program.method(method).site?).descendants().find_map(|node| {
        let Node::Cast { operand, .. } = *node.node() else { return None };
        let is_new = || run.origin(node.place(), start, run.length()).is_none();
        let is_on_this = matches!(node.to(operand).without_parentheses().node(), Node::This { .. });
        let class = (is_on_this && is_new()).then(|| node.ty().class())??;
        (class != method.class && program.is_subclass(class, method.class)).then_some(class)
    })
}
