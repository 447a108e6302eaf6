//! What every law that moves a member between a class and its superclass must mind.

use jmlaw_model::effects::{Effect, Location};
use jmlaw_model::{Substitution, TypeVariable};

use crate::prelude::*;

/// What the type variables of `superclass` are inside `subclass`.
pub(crate) fn substitution_down(program: &Program, superclass: ClassId, subclass: ClassId) -> Substitution {
    program.substitution(&program.this_type(subclass), superclass)
}

/// The class, and those around it whose type variables it may use.
pub(crate) fn variable_owners(program: &Program, class: ClassId) -> impl Iterator<Item = ClassId> {
    std::iter::successors(Some(class), |&inner| {
        let info = program.class(inner);
        info.outer.filter(|_| info.kind == ClassKind::Class && !info.flags.contains(Flags::STATIC))
    })
}

/// Whether the type variables of `owner` are in scope in `subclass`, but not in `superclass`.
fn is_left_behind(program: &Program, owner: ClassId, subclass: ClassId, superclass: ClassId) -> bool {
    let sees = |class| variable_owners(program, class).any(|it| it == owner);
    owner == subclass || sees(subclass) && !sees(superclass)
}

/// The type variables of `subclass` that it passes on to `superclass`, and what they are called there.
pub(crate) fn substitution_up(program: &Program, subclass: ClassId, superclass: ClassId) -> Substitution {
    let passed =
        substitution_down(program, superclass, subclass).into_iter().filter_map(|(above, below)| match below {
            Type::Variable(below @ TypeVariable::OfClass(class, _))
                if is_left_behind(program, class, subclass, superclass) =>
            {
                Some((below, Type::Variable(above)))
            }
            _ => None,
        });
    passed.collect()
}

/// What the type variables of a class are in another, above or below it.
pub(crate) fn substitution_between(program: &Program, from: ClassId, to: ClassId) -> Substitution {
    if program.is_subclass(to, from) {
        substitution_down(program, from, to)
    } else {
        substitution_up(program, from, to)
    }
}

/// The `C` of a node `C.this` or `C.super`, where that is this class.
pub(crate) fn qualifier_of_object(node: Cursor<'_>, class: ClassId) -> Option<Cursor<'_>> {
    let (Node::This { qualifier } | Node::Super { qualifier }) = *node.node() else { return None };
    qualifier.map(|name| node.to(name)).filter(|name| name.symbol() == Some(Symbol::Class(class)))
}

/// The code names no type variable of `subclass` that `superclass` has no name for.
pub(crate) fn type_variables_can_rise(code: Cursor, subclass: ClassId, superclass: ClassId) -> Result<(), Failure> {
    let program = code.program;
    let passed = substitution_up(program, subclass, superclass);
    let is_stuck = |node: &Cursor| match node.symbol() {
        Some(Symbol::TypeVariable(variable @ TypeVariable::OfClass(class, _))) => {
            is_left_behind(program, class, subclass, superclass)
                && node.language() != Language::Javadoc
                && passed.iter().all(|(other, _)| *other != variable)
        }
        _ => false,
    };
    code.descendants().filter(|node| matches!(node.node(), Node::Name(_))).find(is_stuck).map_or(Ok(()), |node| {
        let [below, above] = [subclass, superclass].map(|class| program.show(Symbol::Class(class)));
        Err(Failure::at(
            node.place(),
            format!("`{}` is a type variable of `{below}` that `{above}` has no name for", node.text()),
        ))
    })
}

/// Why it matters whether the class's own static initialisers have run, its supertypes' apart.
pub(crate) fn own_static_effect(program: &Program, class: ClassId) -> Option<Failure> {
    let is_seen = |effect| match effect {
        Effect::Write(Location::Field(field)) => field.class != class,
        Effect::Read(Location::Field(field)) => {
            field.class != class && !program.field(field).flags.contains(Flags::FINAL)
        }
        Effect::Read(location) => location == Location::Content,
        _ => !matches!(effect, Effect::Allocate | Effect::Declare(_)),
    };
    program.observable_initialisation(class)?;
    program.initialisers(class, true).into_iter().find_map(|initialiser| {
        let effects = initialiser.effects();
        let finding = effects.find(is_seen)?;
        let why = format!("the static initialiser of `{}` {}", program.show(Symbol::Class(class)), finding.phrase);
        Some(Failure::at(program.at(finding.site).place(), why))
    })
}

/// A use of a static member initialises the class that declares it. In the superclass it no longer wakes `subclass`,
/// and in `subclass` it newly does.
pub(crate) fn wakes_the_same_classes(program: &Program, member: Symbol, subclass: ClassId) -> Result<(), Failure> {
    let fills_member = || {
        let Symbol::Field(field) = member else { return None };
        let mut others =
            program.initialisers(subclass, true).into_iter().filter(|it| Some(it.site) != program.site(member));
        let writer =
            others.find(|it| it.traced_access(|effect| effect == Effect::Write(Location::Field(field))).is_some())?;
        Some(Failure::at(
            writer.place(),
            format!("the static initialiser of `{}` assigns it", program.show(Symbol::Class(subclass))),
        ))
    };
    let above = program.superclass(subclass).map_or(Vec::new(), |it| program.initialised_with(it));
    let mut woken = program.initialised_with(subclass).into_iter().filter(|it| !above.contains(it));
    let effect = woken.find_map(|class| own_static_effect(program, class));
    let Some(mut failure) = effect.or_else(fills_member) else { return Ok(()) };
    let is_awake = |usage: &Cursor| usage.enclosing_class().is_some_and(|class| program.is_subclass(class, subclass));
    if uses(program, member)?.iter().all(|usage| usage.language() != Language::Java || is_awake(usage)) {
        return Ok(());
    }
    failure.why =
        format!("a use of `{}` initialises the class that declares it, and {}", program.show(member), failure.why);
    Err(failure)
}

/// An instance field's initialiser gives the same object whether it runs with the initialisers of `superclass`, for all
/// of its objects, or with those of `subclass`. `others` are the initialisers of `subclass` that it changes places
/// with.
pub(crate) fn initialiser_can_move(
    field: FieldId,
    superclass: ClassId,
    others: &[Cursor],
    program: &Program,
) -> Result<(), Failure> {
    let variable = select::declaration(program, Symbol::Field(field))?;
    let Node::Variable { init: Some(value), .. } = variable.node() else { return Ok(()) };
    if program.is_constant_field(field) {
        return Ok(());
    }
    let (name, effects) = (program.show(Symbol::Field(field)), variable.to(*value).effects_as_operand());
    let is_static = program.field(field).flags.contains(Flags::STATIC);
    let is_unready = |effect| match effect {
        Effect::Read(Location::OwnField(other)) => !program.is_constant_field(other),
        Effect::Read(Location::Field(other)) => {
            let is_earlier = other.class == superclass && (field.class != superclass || other.index < field.index);
            is_static
                && !is_earlier
                && !program.is_constant_field(other)
                && program.is_subclass(other.class, superclass)
        }
        Effect::LeakThis | Effect::CallOverridable(_) => true,
        _ => false,
    };
    if let Some(finding) = effects.observable().or(effects.unstable_read()).or(effects.find(is_unready)) {
        let why = format!("the initialiser of `{name}` would run at another moment, and it {}", finding.phrase);
        return Err(Failure::at(program.at(finding.site).place(), why));
    }
    let constructors = constructors(program, superclass).into_iter().filter(|_| !is_static);
    let bodies = constructors.filter_map(|it| program.method(it).site).filter_map(|site| body(program.at(site)));
    let between = program.initialisers(superclass, is_static).into_iter().chain(bodies).chain(others.iter().copied());
    for code in between.filter(|code| code.site != variable.site) {
        let is_use = |effect| matches!(effect, Effect::Read(at) | Effect::Write(at) if at.field() == Some(field));
        let finding = match is_static {
            true => code.traced_access(is_use),
            false => code.effects().touches_during_construction(field).cloned(),
        };
        if let Some(finding) = finding {
            let why = format!("the initialiser of `{name}` would change places with code that {}", finding.phrase);
            return Err(Failure::at(program.at(finding.site).place(), why));
        }
    }
    Ok(())
}

/// Whether the symbol is anything but an instance field or method.
pub(crate) fn needs_no_object(program: &Program, symbol: Symbol) -> bool {
    symbol.declaring_class().is_none() || program.flags(symbol).contains(Flags::STATIC)
}

/// The block of a `Method` node.
pub(crate) fn body(method: Cursor<'_>) -> Option<Cursor<'_>> {
    if let Node::Method(parts) = method.node() { parts.body.map(|body| method.to(body)) } else { None }
}

/// Points the Javadoc links to a member that moves down at `subclass`, where they would no longer find it.
pub(crate) fn relink(program: &Program, member: Symbol, subclass: ClassId, edits: &mut Edits) -> Result<(), Failure> {
    let own = select::declaration(program, member)?;
    let own = own.parent().filter(|_| matches!(own.node(), Node::Variable { .. })).unwrap_or(own).extent();
    for link in uses(program, member)?.into_iter().filter(|it| it.language() == Language::Javadoc) {
        let Node::MemberLink { ty, .. } = link.node() else { continue };
        let through = match ty {
            Some(ty) => link.to(*ty).ty().class(),
            None => link.ancestors().find_map(Cursor::declared_class),
        };
        let travels = link.site.file == own.file && own.span.contains(link.span());
        if !travels && !through.is_some_and(|class| program.is_subclass(class, subclass)) {
            let start = link.span().start;
            edits.replace(
                link.place_of(Span::new(start, ty.map_or(start, |ty| link.to(ty).span().end))),
                Type::raw(subclass),
            );
        }
    }
    Ok(())
}

/// Adds or drops the leading `also` of the classes' methods that stay in place, and start or stop overriding by the
/// edits.
pub(crate) fn mend_also(program: &Program, edits: &mut Edits, classes: &[ClassId]) {
    let specified =
        classes.iter().flat_map(|&class| program.methods(class)).filter(|&it| !program.written_cases(it).is_empty());
    let specified: Vec<MethodId> = specified.collect();
    let Some(Ok(trial)) = (!specified.is_empty()).then(|| edits.apply(program)) else { return };
    let mut files: Vec<_> =
        specified.iter().filter_map(|method| program.class(method.class).site).map(|site| site.file).collect();
    files.sort();
    files.dedup();
    let classes =
        files.into_iter().filter(|&file| trial.after.has_file(file)).flat_map(|file| trial.after.classes_in(file));
    for method in classes.flat_map(|class| trial.after.methods(class)) {
        let Some(Symbol::Method(former)) = trial.former_symbol(Symbol::Method(method)) else { continue };
        let stays = trial.former_symbol(Symbol::Class(method.class)) == Some(Symbol::Class(former.class));
        let overrides = !trial.after.overridden(method).is_empty();
        if !specified.contains(&former) || !stays || overrides != program.overridden(former).is_empty() {
            continue;
        }
        crate::methods::set_also(edits, program, former, overrides);
    }
}

pub(crate) fn constructors(program: &Program, class: ClassId) -> Vec<MethodId> {
    program
        .methods(class)
        .into_iter()
        .filter(|&method| program.method(method).flags.contains(Flags::CONSTRUCTOR))
        .collect()
}
