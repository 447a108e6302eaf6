//! `a`  =  `this.a`, `super.a`, `C.a`, and for a type `C`  =  `p.C`

use super::constants::CONSTANTS_STAY;
use super::expression::Expression;
use super::pieces::{KEYS, Picked, in_place, step_on};
use crate::prelude::*;

pub(super) const QUALIFY: Law<Picked> = Law {
    name: "qualify-name",
    inverse: "unqualify-name",
    summary: "Writes the object, class or package before a name. Applied to `this.a`, it gives `super.a` for an inherited field.",
    keys: KEYS,
    find: |program, step| {
        Picked::nodes(program, step, "a name that can take a qualifier", |it| qualifier(it).is_some())
    },
    provisos: &[proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, qualify))],
    edit: |program, picked| picked.edit(program, qualify),
    undo: |program, picked| {
        picked.undo(program, qualify, in_place, |old, new| {
            if matches!(old[0].node(), Node::Select { .. }) {
                return step_on("replace-super-with-this", new);
            }
            let step = step_on("unqualify-name", new)?;
            Some(if needs_permission(new[0]) && old[0].receiver().is_none_or(|it| it == Receiver::Imported) {
                step.with("import", true)
            } else {
                step
            })
        })
    },
};

pub(super) const UNQUALIFY: Law<Picked<MayImport>> = Law {
    name: "unqualify-name",
    inverse: "qualify-name",
    summary: "Drops the `this`, `super`, class or package before a name. A top-level class is imported if need be; a member only with `import`.",
    keys: &[
        CLASS,
        METHOD.optional(),
        FIELD.optional(),
        CODE,
        OCCURRENCE,
        Key::required("import", Shape::Flag).optional(),
    ],
    find: |program, step| {
        Picked::nodes(program, step, "a name behind `this`, `super`, a class or a package", |it| {
            idle_qualifier(it).is_some()
        })
        .map(|picked| picked.with(MayImport(select::flag(step, "import") == Some(true))))
    },
    provisos: &[
        proviso(
            "simple-name-means-it",
            "The simple name means the same member of the same object.",
            simple_name_means_it,
        ),
        proviso("constants-stay", CONSTANTS_STAY, |program, picked| picked.keeps_constants(program, unqualify)),
    ],
    edit: |program, picked| picked.edit(program, unqualify),
    undo: |program, picked| picked.undo(program, unqualify, in_place, |_, new| step_on("qualify-name", new)),
};

/// Whether the step lets a member of a class be imported.
pub(super) struct MayImport(bool);

/// `this`, or `Outer.this`, for the object of a class around the place.
pub(super) fn object_of(place: Cursor, class: ClassId) -> Expression {
    let code = if place.enclosing_class() == Some(class) { code!["this"] } else { code![Type::raw(class), ".this"] };
    Expression::new(code, Precedence::Primary, place.program.this_type(class))
}

/// Whether the simple name of the member that `usage` means would, at `place`, be sought in the class, which is around
/// it: no local variable and no nearer class has the name.
pub(super) fn is_found_on(usage: Cursor, place: Cursor, class: ClassId) -> bool {
    let (program, Some(symbol)) = (usage.program, usage.symbol()) else { return false };
    let name = program.name(symbol);
    let has_name = |&around: &ClassId| match symbol {
        Symbol::Field(_) => program.find_field(around, name).is_some(),
        _ => !program.find_methods(around, name).is_empty(),
    };
    let mut around = place.enclosing_class().into_iter().flat_map(|it| program.class_and_outer_classes(it));
    around.find(has_name) == Some(class)
        && (matches!(symbol, Symbol::Method(_)) || place.lookup_variable(name) == Ok(Some(symbol)))
}

fn member_of(program: &Program, symbol: Symbol) -> Option<(ClassId, Flags)> {
    match symbol {
        Symbol::Field(field) => Some((field.class, program.field(field).flags)),
        Symbol::Method(method) => Some((method.class, program.method(method).flags)),
        _ => None,
    }
}

/// What is to stand before the name.
fn qualifier(name: Cursor) -> Option<Code> {
    let (program, symbol) = (name.program, name.symbol()?);
    let can_name =
        |class: ClassId| !program.class(class).name.is_empty() && name.can_access(Symbol::Class(class), None);
    if let (Node::Name(_), Symbol::Class(class)) = (name.node(), symbol) {
        let info = program.class(class);
        return match info.outer {
            _ if info.flags.contains(Flags::LOCAL) => None,
            Some(outer) => can_name(outer).then(|| code![Type::raw(outer)]),
            None => (!info.package.is_empty()).then(|| code![info.package.as_str()]),
        };
    }
    let (owner, flags) = member_of(program, symbol)?;
    match (name.receiver()?, name.node()) {
        (Receiver::Imported, _) => Some(code![Type::raw(owner)]),
        (Receiver::Enclosing(class), _) if flags.contains(Flags::STATIC) => {
            [owner, class].into_iter().find(|&it| can_name(it)).map(|it| code![Type::raw(it)])
        }
        (Receiver::Enclosing(class), _) => {
            (name.enclosing_class() == Some(class) || can_name(class)).then(|| object_of(name, class).code)
        }
        (Receiver::Written(this), Node::Select { .. })
            if matches!(program.at(this).node(), Node::This { qualifier: None }) =>
        {
            (name.enclosing_class() != Some(owner)).then(|| code!["super"])
        }
        _ => None,
    }
}

fn qualify(piece: &[Cursor], (): &(), edits: &mut Edits) -> Result<(), Failure> {
    let name = piece[0];
    match (name.node(), qualifier(name)) {
        (Node::Select { target, .. }, Some(qualifier)) => edits.replace(name.to(*target).place(), qualifier),
        (_, Some(qualifier)) => edits.qualify(name, qualifier),
        (_, None) => {}
    }
    Ok(())
}

/// The qualifier, if evaluating it does nothing and leaving it out keeps the way of calling.
fn idle_qualifier(name: Cursor) -> Option<Cursor> {
    let qualifier = match name.node() {
        Node::Select { target, .. } => name.to(*target),
        Node::Call { target: Some(target), type_arguments, .. } if type_arguments.is_empty() => name.to(*target),
        _ => return None,
    };
    let is_idle = match qualifier.node() {
        Node::This { .. } => true,
        Node::Super { .. } => matches!(name.node(), Node::Select { .. }),
        Node::Name(_) | Node::Select { .. } => {
            matches!(qualifier.symbol(), Some(Symbol::Class(_) | Symbol::Package(_)))
        }
        _ => false,
    };
    (is_idle && matches!(name.symbol(), Some(Symbol::Class(_) | Symbol::Field(_) | Symbol::Method(_))))
        .then_some(qualifier)
}

/// The guard compares what names mean, but not the object that a qualifier stood for.
fn simple_name_means_it(program: &Program, picked: &Picked<MayImport>) -> Result<(), Failure> {
    picked.each(program).try_for_each(|name| {
        let (Some(qualifier), Some(symbol)) = (idle_qualifier(name), name.symbol()) else { return Ok(()) };
        match (qualifier.node(), qualifier.symbol()) {
            (Node::This { .. } | Node::Super { .. }, Some(Symbol::Class(class))) if !is_found_on(name, name, class) => {
                let (simple, full) = (program.name(symbol), program.show(symbol));
                Err(Failure::at(name.place(), format!("`{simple}` alone would not mean this object's `{full}` here")))
            }
            _ => Ok(()),
        }
    })
}

fn unqualify(piece: &[Cursor], may_import: &MayImport, edits: &mut Edits) -> Result<(), Failure> {
    let name = piece[0];
    edits.replace(name.place_of(Span::new(name.span().start, name.name_place().span.start)), "");
    if let Some(import) = missing_import(name).filter(|_| may_import.0 || !needs_permission(name)) {
        edits.import(name.site.file, import);
    }
    Ok(())
}

fn needs_permission(name: Cursor) -> bool {
    idle_qualifier(name).is_some_and(|qualifier| matches!(qualifier.symbol(), Some(Symbol::Class(_))))
}

/// What must be imported for the name to stand without its qualifier.
pub(crate) fn missing_import(name: Cursor) -> Option<String> {
    let (program, symbol) = (name.program, name.symbol()?);
    let simple = program.name(symbol);
    let is_free = match symbol {
        Symbol::Class(class) => return program.qualified_name(class).filter(|_| name.lookup_type(simple) == Ok(None)),
        Symbol::Field(_) => name.lookup_variable(simple) == Ok(None),
        _ => name.lookup_methods(simple).is_ok_and(|methods| methods.is_empty()),
    };
    let owner = name.receiver_class().filter(|&it| is_free && !program.class(it).package.is_empty())?;
    Some(format!("static {}.{simple}", program.qualified_name(owner)?))
}
