//! Nothing is lost that code outside the sources may rely on.

use jmlaw_laws::general_provisos::{API, BINDINGS, OTHER_LANGUAGES, PLATFORM, REFLECTION, SERIAL_FORM};
use jmlaw_laws::{Failure, ProvisoEntry, Rewrite, Spot, Unmet};
use jmlaw_model::edge::{Evidence, Reliance};
use jmlaw_model::{ClassId, Flags, MethodId, Program, Site, Symbol, Type, Visibility};

use super::api;
use super::changes::{Changes, former_class, former_type};

/// What becomes of a declaration, from the gravest change down. A later one breaks fewer kinds of use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Renamed,
    Removed,
    Moved,
    Retyped,
    /// It becomes or ceases to be static or transient.
    Restructured,
    /// It becomes less visible, final or abstract.
    Restricted,
    /// It becomes more visible, or a field ceases to be final.
    Widened,
}

type Question = fn(&Program, Symbol) -> Option<Reliance>;

/// Who may rely on a declaration, and the mildest fate that they would notice.
const RELIANCES: [(Question, Fate, ProvisoEntry); 7] = [
    (may_override_unknown, Fate::Restricted, BINDINGS),
    (Program::used_by_lombok, Fate::Restricted, PLATFORM),
    (Program::found_by_platform, Fate::Widened, REFLECTION),
    (Program::found_by_framework, Fate::Restricted, REFLECTION),
    (Program::found_by_reflection, Fate::Restricted, REFLECTION),
    (Program::name_is_printed, Fate::Renamed, REFLECTION),
    (Program::named_in_other_language, Fate::Restricted, OTHER_LANGUAGES),
];

/// Who may notice a member under a name, or in a class, where there was none.
const DISCOVERIES: [(Question, ProvisoEntry); 5] = [
    (Program::in_serial_form, SERIAL_FORM),
    (is_derived_from, PLATFORM),
    (is_hook, REFLECTION),
    (is_mapped, REFLECTION),
    (Program::found_by_reflection, REFLECTION),
];

pub(super) fn check(rewrite: &Rewrite, changes: &Changes) -> Vec<Unmet> {
    let mut unmet: Vec<Unmet> = api::check(rewrite, changes).err().map(|it| Unmet::of(API, it)).into_iter().collect();
    // One finding for each proviso is enough, and the questions are not cheap.
    let mut ask = |proviso: ProvisoEntry, failure: &dyn Fn() -> Option<Failure>| {
        if unmet.iter().all(|known| known.proviso != proviso.name) {
            unmet.extend(failure().map(|failure| Unmet::of(proviso, failure)));
        }
    };
    for (old, fate) in fates(rewrite, changes) {
        for (question, _, proviso) in RELIANCES.into_iter().filter(|&(_, mildest, _)| fate <= mildest) {
            ask(proviso, &|| question(rewrite.before, old).map(|reliance| loss(reliance, fate)));
        }
        ask(SERIAL_FORM, &|| leaves_serial_form(rewrite, changes, old, fate).map(|reliance| loss(reliance, fate)));
    }
    for (method, parameter) in renamed_parameters(rewrite) {
        let renamed = |reliance| loss(reliance, Fate::Renamed);
        ask(PLATFORM, &|| rewrite.before.parameter_used_by_lombok(method, parameter).map(renamed));
        ask(REFLECTION, &|| rewrite.before.parameter_found_by_framework(method, parameter).map(renamed));
    }
    for &new in &changes.arrived {
        if let Symbol::Class(class) = new {
            ask(SERIAL_FORM, &|| changes_serializability(rewrite, class));
        } else if is_newcomer(rewrite, new) {
            for (question, proviso) in DISCOVERIES {
                ask(proviso, &|| question(&rewrite.after, new).map(|reliance| discovery(rewrite, reliance)));
            }
        } else {
            ask(REFLECTION, &|| comes_into_view(rewrite, new).map(|reliance| discovery(rewrite, reliance)));
        }
    }
    unmet
}

fn fates(rewrite: &Rewrite, changes: &Changes) -> Vec<(Symbol, Fate)> {
    let before = rewrite.before;
    let mut altered = changes.altered.clone();
    // A member class keeps its header when its outer class is renamed, but not its full name.
    let mut next = 0;
    while let Some(&symbol) = altered.get(next) {
        if let Symbol::Class(class) = symbol {
            let members = before.class(class).member_classes.iter().map(|&(_, member)| Symbol::Class(member));
            altered.extend(members.filter(|member| !changes.altered.contains(member)));
        }
        next += 1;
    }
    let fate_of = |old: Symbol| match changes.images(old).as_slice() {
        [] if is_replaced_default_constructor(rewrite, changes, old) => None,
        [] => Some(Fate::Removed),
        images => images.iter().filter_map(|&new| fate(rewrite, old, new)).min(),
    };
    let named = altered.into_iter().filter(|&old| is_named(before, old));
    let mut fates: Vec<(Symbol, Fate)> = named.filter_map(|old| Some((old, fate_of(old)?))).collect();
    // Reflection cannot use the constructors of a class that has become abstract.
    for (old, _) in fates.clone().into_iter().filter(|&(_, fate)| fate == Fate::Restricted) {
        let Symbol::Class(class) = old else { continue };
        let constructors = before.members(class).filter(|&it| before.flags(it).contains(Flags::CONSTRUCTOR));
        fates.extend(constructors.map(|constructor| (constructor, Fate::Restricted)));
    }
    fates
}

/// In the old program, each with its method.
fn renamed_parameters(rewrite: &Rewrite) -> Vec<(MethodId, Site)> {
    let after = &rewrite.after;
    let classes = rewrite.files.iter().filter(|&&file| after.has_file(file)).flat_map(|&file| after.classes_in(file));
    let methods = classes.flat_map(|class| after.methods(class)).filter_map(|method| after.method(method).site);
    let parameters = methods.flat_map(|site| after.at(site).parameter_variables());
    let renamed = parameters.filter(|new| !rewrite.is_untouched(new.place())).filter_map(|new| {
        let old = rewrite.former(new).filter(|old| old.ident().map(|it| it.name) != new.ident().map(|it| it.name))?;
        Some((old.parameter_position()?.0, old.site))
    });
    renamed.collect()
}

/// Whether compiled code can know it by a name. What only JML declares is not compiled.
fn is_named(program: &Program, symbol: Symbol) -> bool {
    !program.name(symbol).is_empty() && !program.flags(symbol).intersects(Flags::MODEL | Flags::GHOST)
}

fn fate(rewrite: &Rewrite, old: Symbol, new: Symbol) -> Option<Fate> {
    let (before, after) = (rewrite.before, &rewrite.after);
    let ((had_visibility, had), (visibility, has)) =
        ((before.visibility(old), before.flags(old)), (after.visibility(new), after.flags(new)));
    let is_renamed = match (old, new) {
        (Symbol::Class(old), Symbol::Class(new)) if !had.contains(Flags::LOCAL) => {
            before.qualified_name(old) != after.qualified_name(new)
        }
        _ => !had.contains(Flags::CONSTRUCTOR) && before.name(old) != after.name(new),
    };
    let new_types = value_types(after, new).into_iter().map(|ty| former_type(rewrite, &ty));
    let is_field = matches!(old, Symbol::Field(_));
    // Serialization reads it whatever its visibility.
    let visibility = if is_field && before.name(old) == "serialVersionUID" { had_visibility } else { visibility };
    let fates = [
        (is_renamed, Fate::Renamed),
        (before.owner(old) != after.owner(new).and_then(|class| former_class(rewrite, class)), Fate::Moved),
        (!new_types.eq(value_types(before, old)), Fate::Retyped),
        ((had ^ has).intersects(Flags::STATIC | Flags::TRANSIENT), Fate::Restructured),
        (visibility < had_visibility || (has - had).intersects(Flags::FINAL | Flags::ABSTRACT), Fate::Restricted),
        (visibility > had_visibility || is_field && (had - has).contains(Flags::FINAL), Fate::Widened),
    ];
    fates.into_iter().find_map(|(applies, fate)| applies.then_some(fate))
}

/// The erased types in a member's descriptor.
fn value_types(program: &Program, member: Symbol) -> Vec<Type> {
    match member {
        Symbol::Field(field) => vec![program.erasure(program.field_type(field))],
        Symbol::Method(method) => {
            let signature = program.signature(method);
            signature.parameters.iter().chain([&signature.result]).map(|ty| program.erasure(ty)).collect()
        }
        _ => Vec::new(),
    }
}

fn is_plain_constructor(program: &Program, symbol: Symbol) -> bool {
    program.flags(symbol).contains(Flags::CONSTRUCTOR) && value_types(program, symbol).len() == 1
}

/// A written constructor without parameters and the default one stand for each other.
fn is_replaced_default_constructor(rewrite: &Rewrite, changes: &Changes, old: Symbol) -> bool {
    let (before, after) = (rewrite.before, &rewrite.after);
    let class = before.owner(old).and_then(|class| changes.class_image(class));
    let mut methods = class.into_iter().flat_map(|class| after.methods(class)).map(Symbol::Method);
    is_plain_constructor(before, old)
        && methods.any(|new| is_plain_constructor(after, new) && after.visibility(new) >= before.visibility(old))
}

fn is_newcomer(rewrite: &Rewrite, new: Symbol) -> bool {
    let is_new_here = |old| fate(rewrite, old, new).is_some_and(|fate| fate <= Fate::Restructured);
    is_named(&rewrite.after, new)
        && !rewrite.after.flags(new).intersects(Flags::CONSTRUCTOR | Flags::IMPLICIT)
        && rewrite.former_symbol(new).is_none_or(is_new_here)
}

/// `getMethods()` and its like find only what is public.
fn comes_into_view(rewrite: &Rewrite, new: Symbol) -> Option<Reliance> {
    let (before, after) = (rewrite.before, &rewrite.after);
    let is_public = |program, member| Program::visibility(program, member) == Visibility::Public;
    let old = rewrite.former_symbol(new).filter(|&old| is_public(after, new) && !is_public(before, old))?;
    after.found_by_reflection(new).filter(|_| before.found_by_reflection(old).is_none())
}

/// The check of dispatch sees the library methods that are known.
fn may_override_unknown(program: &Program, symbol: Symbol) -> Option<Reliance> {
    let Symbol::Method(method) = symbol else { return None };
    program.check_ancestors(method.class).err().and_then(|_| program.overrides_library(method))
}

fn is_derived_from(program: &Program, member: Symbol) -> Option<Reliance> {
    matches!(member, Symbol::Field(_)).then(|| program.used_by_lombok(member))?
}

fn is_mapped(program: &Program, member: Symbol) -> Option<Reliance> {
    let is_stored = matches!(member, Symbol::Field(_)) && !program.flags(member).contains(Flags::TRANSIENT);
    is_stored.then(|| program.found_by_framework(member))?
}

/// A new `main` runs only when someone asks for it.
fn is_hook(program: &Program, member: Symbol) -> Option<Reliance> {
    (program.name(member) != "main").then(|| program.found_by_platform(member))?
}

/// A class that goes without a successor had no objects, so no stream holds it.
fn leaves_serial_form(rewrite: &Rewrite, changes: &Changes, old: Symbol, fate: Fate) -> Option<Reliance> {
    let has_successor = |class| rewrite.intent.redirects.iter().any(|&(from, _)| from == Symbol::Class(class));
    let matters = match old {
        Symbol::Class(class) => fate == Fate::Renamed || fate == Fate::Removed && has_successor(class),
        Symbol::Field(field) => {
            fate <= Fate::Restructured && (changes.class_image(field.class).is_some() || has_successor(field.class))
        }
        _ => false,
    };
    matters.then(|| rewrite.before.in_serial_form(old))?
}

fn changes_serializability(rewrite: &Rewrite, class: ClassId) -> Option<Failure> {
    let former = former_class(rewrite, class)?;
    let was_serialized = rewrite.before.is_serialized(former);
    (was_serialized != rewrite.after.is_serialized(class)).then(|| {
        let verb = if was_serialized { "no longer be" } else { "become" };
        let why = format!("`{}` would {verb} `Serializable`", rewrite.before.show(Symbol::Class(former)));
        Failure::about(rewrite.before, Symbol::Class(former), why)
    })
}

fn loss(reliance: Reliance, fate: Fate) -> Failure {
    let change = match fate {
        Fate::Renamed => "renames it",
        Fate::Removed => "removes it",
        Fate::Moved => "moves it",
        Fate::Retyped => "changes its type or signature",
        Fate::Restructured | Fate::Restricted | Fate::Widened => "changes its modifiers",
    };
    let spot = match reliance.evidence {
        Evidence::Source(place) => Spot::Source(place),
        Evidence::Foreign { file, span } => Spot::Foreign { file, span },
    };
    Failure { spot: Some(spot), why: format!("{}, and the step {change}", reliance.phrase), prepare: Vec::new() }
}

fn discovery(rewrite: &Rewrite, reliance: Reliance) -> Failure {
    let spot = match reliance.evidence {
        Evidence::Source(place) => rewrite.former_place(place).map(Spot::Source),
        Evidence::Foreign { file, span } => Some(Spot::Foreign { file, span }),
    };
    Failure { spot, why: format!("after the step, {}", reliance.phrase), prepare: Vec::new() }
}
