//! Keys that name classes and types.

use jmlaw_model::{ClassId, Cursor, Program, Symbol, Type};

use super::{suggestion, values};
use crate::framework::{Failure, Rejection, Step};

/// The class of the sources that a key names.
pub(crate) fn class(program: &Program, step: &Step, key: &'static str) -> Result<ClassId, Rejection> {
    class_named(program, key, values::text(step, key)?)
}

pub(crate) fn classes(program: &Program, step: &Step, key: &'static str) -> Result<Vec<ClassId>, Rejection> {
    let mut classes = Vec::new();
    for name in values::list(step, key).unwrap_or_default() {
        let class = class_named(program, key, &name)?;
        if classes.contains(&class) {
            return Err(Rejection::bad_key(key, format!("`{name}` is listed twice")));
        }
        classes.push(class);
    }
    Ok(classes)
}

/// `a.b.Outer.Inner`, any end of it that only one class has, or `a.b.Outer$2` for the second local or anonymous class
/// in it.
pub(crate) fn class_named(program: &Program, key: &'static str, name: &str) -> Result<ClassId, Rejection> {
    let name: String = name.split_whitespace().collect();
    let mut found = candidates(program, &name);
    if found.is_empty() {
        found = candidates(program, &name.replace('$', "."));
    }
    if let (true, Some((outer, Ok(number)))) =
        (found.is_empty(), name.rsplit_once('$').map(|(outer, n)| (outer, n.parse::<usize>())))
    {
        found.extend(local_classes(program, class_named(program, key, outer)?).get(number.wrapping_sub(1)));
    }
    match found.as_slice() {
        [class] => Ok(*class),
        [] => match program.find_class(&name) {
            Some(class) => {
                let why = format!("`{name}` is a library class, and only the sources can change");
                Err(Failure::about(program, Symbol::Class(class), why).into())
            }
            None => {
                Err(Rejection::bad_key(key, format!("there is no class `{name}`{}", nearest_class(program, &name))))
            }
        },
        several => {
            let names: Vec<String> = several.iter().map(|&class| format!("`{}`", spelling(program, class))).collect();
            Err(Rejection::bad_key(key, format!("`{name}` may be {}: write the full name", names.join(" or "))))
        }
    }
}

fn candidates(program: &Program, name: &str) -> Vec<ClassId> {
    let exact = program.find_class(name).filter(|&class| program.class(class).site.is_some());
    exact.map_or_else(|| program.source_classes_named(name), |class| vec![class])
}

fn nearest_class(program: &Program, name: &str) -> String {
    let known = program.source_class_names();
    let depth = name.split('.').count();
    let ends = known
        .iter()
        .map(|full| full.rmatch_indices('.').nth(depth - 1).map_or(full.as_str(), |(dot, _)| &full[dot + 1..]));
    let simple = name.rsplit('.').next();
    match known.iter().find(|full| full.rsplit('.').next() == simple) {
        Some(elsewhere) => suggestion(elsewhere, [elsewhere.as_str()]),
        None => suggestion(name, ends),
    }
}

/// The classes without a qualified name inside a class that has one, in source order.
fn local_classes(program: &Program, named: ClassId) -> Vec<ClassId> {
    let in_file = program.class(named).site.map_or(Vec::new(), |site| program.classes_in(site.file));
    let mut local: Vec<ClassId> =
        in_file.into_iter().filter(|&class| class != named && named_around(program, class) == named).collect();
    local.sort_by_key(|&class| class_node(program, class).map(Cursor::span).ok());
    local
}

pub(super) fn named_around(program: &Program, class: ClassId) -> ClassId {
    program.class_and_outer_classes(class).find(|&class| program.qualified_name(class).is_some()).unwrap_or(class)
}

/// As a plan names the class.
pub(crate) fn spelling(program: &Program, class: ClassId) -> String {
    program.qualified_name(class).unwrap_or_else(|| {
        let named = named_around(program, class);
        let number = local_classes(program, named).iter().position(|&other| other == class).unwrap_or(0) + 1;
        format!("{}${number}", program.qualified_name(named).unwrap_or_default())
    })
}

/// The `Class` node of a class that is in the sources.
pub(crate) fn class_node(program: &Program, class: ClassId) -> Result<Cursor<'_>, Failure> {
    super::declaration(program, Symbol::Class(class))
}

/// The direct superclass, where members can be moved to it.
pub(crate) fn source_superclass(program: &Program, class: ClassId) -> Result<ClassId, Failure> {
    let (symbol, name) = (Symbol::Class(class), program.show(Symbol::Class(class)));
    let why = match program.supertypes(class).superclass {
        Some(Type::Unknown(reason)) => format!("the superclass of `{name}` is not known, because {}", reason.0),
        superclass => match superclass.and_then(|ty| ty.class()) {
            Some(superclass) if program.class(superclass).site.is_some() && superclass != ClassId::object() => {
                return Ok(superclass);
            }
            Some(library) => {
                format!(
                    "the superclass of `{name}` is `{}`, a library class, which cannot change",
                    spelling(program, library)
                )
            }
            None => format!("`{name}` is an interface, and has no superclass"),
        },
    };
    Err(Failure::about(program, symbol, why))
}

/// The class that a key names, which must extend `of` directly.
pub(crate) fn direct_subclass(
    program: &Program,
    step: &Step,
    key: &'static str,
    of: ClassId,
) -> Result<ClassId, Rejection> {
    let class = class(program, step, key)?;
    if program.superclass(class) == Some(of) {
        return Ok(class);
    }
    let [below, above] = [class, of].map(|class| program.show(Symbol::Class(class)));
    Err(Failure::about(program, Symbol::Class(class), format!("`{below}` is no direct subclass of `{above}`")).into())
}
