//! What the laws share that give a class other supertypes: the header's edits, and the provisos.

use jmlaw_prover::Prover;
use jmlaw_syntax::ClauseKind;

use super::type_tests::no_type_test;
use crate::hierarchy;
use crate::prelude::*;

/// Edits of class headers, and the supertypes that classes gain or lose by them.
pub(crate) struct Reparenting {
    pub edits: Edits,
    /// The highest class whose header changes.
    pub class: ClassId,
    /// Its first direct supertype afterwards.
    pub superclass: Option<ClassId>,
    /// All the classes whose header changes.
    pub edited: Vec<ClassId>,
    /// A class, and a supertype that it has only before or only after.
    pub differences: Vec<(ClassId, ClassId)>,
    pub undo: Vec<Step>,
}

pub(super) const NO_TYPE_TEST: Proviso<Reparenting> = proviso(
    "no-type-test-sees-it",
    "No `instanceof`, cast, pattern, `catch`, array or library can tell whether an object has a supertype that comes or goes.",
    |program, change| no_type_test(program, &change.differences),
);

pub(super) const NO_INITIALISATION: Proviso<Reparenting> = proviso(
    "classes-initialise-alike",
    "A supertype that comes or goes has no static initialiser with an effect.",
    initialise_alike,
);

pub(super) const SAME_CONTRACTS: Proviso<Reparenting> = proviso(
    "contracts-are-kept",
    "A supertype that comes or goes adds nothing to the invariants and method contracts that the classes owe.",
    contracts_are_kept,
)
.assumable();

impl Reparenting {
    /// `top` is the highest class whose header changes. Each of `direct` is a class and its direct supertypes
    /// afterwards.
    pub fn new(
        program: &Program,
        mut edits: Edits,
        top: ClassId,
        direct: &[(ClassId, Vec<ClassId>)],
        undo: Vec<Step>,
    ) -> Result<Reparenting, Failure> {
        let classes = program.class_and_subclasses(top);
        let mut differences = Vec::new();
        for &class in &classes {
            let mut has = vec![class, ClassId::object()];
            for index in 0.. {
                let Some(&next) = has.get(index) else { break };
                program.check_ancestors(next).map_err(|reason| {
                    Failure::about(
                        program,
                        Symbol::Class(class),
                        format!("its supertypes are not all known, because {}", reason.0),
                    )
                })?;
                let changed = direct.iter().find(|(other, _)| *other == next).map(|(_, above)| above.clone());
                let above = changed.unwrap_or_else(|| direct_supertypes(program, next));
                if above.contains(&class) {
                    return Err(Failure::about(
                        program,
                        Symbol::Class(class),
                        format!("`{}` would be its own supertype", program.show(Symbol::Class(class))),
                    ));
                }
                has.extend(above.into_iter().filter(|supertype| !has.contains(supertype)).collect::<Vec<_>>());
            }
            let had = program.ancestors(class);
            differences.extend(
                had.iter().chain(&has).filter(|it| !had.contains(it) || !has.contains(it)).map(|&it| (class, it)),
            );
        }
        hierarchy::mend_also(program, &mut edits, &classes);
        let superclass = direct.iter().find(|(class, _)| *class == top).and_then(|(_, above)| above.first().copied());
        let edited = direct.iter().map(|(class, _)| *class).collect();
        Ok(Reparenting { edits, class: top, superclass, edited, differences, undo })
    }
}

pub(super) fn direct_supertypes(program: &Program, class: ClassId) -> Vec<ClassId> {
    let supertypes = program.supertypes(class);
    supertypes.superclass.iter().chain(&supertypes.interfaces).filter_map(Type::class).collect()
}

/// Where the text before `implements`, or before `extends`, ends.
pub(super) fn end_of(class: Cursor, parts: impl Iterator<Item = jmlaw_syntax::NodeId>) -> u32 {
    let Node::Class(header) = class.node() else { return class.span().end };
    let text = &*class.program.source(class.site.file).text;
    let closing = |last: Option<&jmlaw_syntax::NodeId>, from: u32, bracket: char| {
        let from = last.map_or(from, |&id| class.to(id).span().end);
        text[from as usize..].find(bracket).map_or(from, |length| from + length as u32 + 1)
    };
    let mut end = header.name.span.end;
    if !header.type_parameters.is_empty() {
        end = closing(header.type_parameters.last(), end, '>');
    }
    if header.kind == ClassKind::Record {
        end = closing(header.components.last(), end, ')');
    }
    parts.map(|id| class.to(id).span().end).fold(end, u32::max)
}

pub(crate) fn set_superclass(class: Cursor, superclass: &Type, edits: &mut Edits) {
    let Node::Class(header) = class.node() else { return };
    let start = end_of(class, std::iter::empty());
    match (header.superclass.map(|id| class.to(id)), *superclass == Type::object()) {
        (Some(old), false) => edits.replace(old.place(), superclass.clone()),
        (Some(old), true) => edits.replace(class.place_of(Span::new(start, old.span().end)), ""),
        (None, _) => edits.insert(class.site.file, start, code![" extends ", superclass.clone()]),
    }
}

pub(crate) fn add_interfaces(class: Cursor, interfaces: Vec<Type>, edits: &mut Edits) {
    let Node::Class(header) = class.node() else { return };
    let keyword = match (header.interfaces.is_empty(), header.kind) {
        _ if interfaces.is_empty() => return,
        (false, _) => ", ",
        (true, ClassKind::Interface) => " extends ",
        (true, _) => " implements ",
    };
    let end = end_of(class, header.superclass.iter().chain(&header.interfaces).copied());
    edits.insert(class.site.file, end, code![keyword, Code::join(interfaces, ", ")]);
}

pub(crate) fn remove_interfaces(class: Cursor, interfaces: &[ClassId], edits: &mut Edits) {
    let Node::Class(header) = class.node() else { return };
    let listed: Vec<Cursor> = header.interfaces.iter().map(|&id| class.to(id)).collect();
    let is_removed = |entry: Cursor| entry.ty().class().is_some_and(|interface| interfaces.contains(&interface));
    match listed.last() {
        Some(last) if listed.iter().all(|&entry| is_removed(entry)) => {
            edits.replace(class.place_of(Span::new(end_of(class, header.superclass.into_iter()), last.span().end)), "");
        }
        _ => edits.remove_from_list(&listed, is_removed),
    }
}

/// The interface that the key `interface` names among those that the class lists, with its type arguments.
pub(super) fn listed_interface(program: &Program, step: &Step, class: ClassId) -> Result<(ClassId, Type), Rejection> {
    let named = select::ty(step, "interface", select::class_node(program, class)?)?;
    let listed = program.supertypes(class).interfaces.into_iter().find(|ty| ty.class() == named.class());
    let absent = || format!("`{}` does not list `{}`", program.show(Symbol::Class(class)), program.show_type(&named));
    named.class().zip(listed).ok_or_else(|| Rejection::bad_key("interface", absent()))
}

fn initialise_alike(program: &Program, change: &Reparenting) -> Result<(), Failure> {
    let mut initialised = change.differences.iter().filter(|&&(_, it)| program.initialises_with_subclasses(it));
    initialised.find_map(|&(_, supertype)| hierarchy::own_static_effect(program, supertype)).map_or(Ok(()), Err)
}

fn contracts_are_kept(program: &Program, change: &Reparenting) -> Result<(), Failure> {
    for &(class, supertype) in change.differences.iter().filter(|_| program.uses_jml()) {
        let own = program.show(Symbol::Class(class));
        let kinds = [ClauseKind::Invariant, ClauseKind::Constraint, ClauseKind::Initially];
        if let Some(clause) =
            kinds.into_iter().flat_map(|kind| program.own_clauses(supertype, kind)).find(|it| !it.is_static_clause())
        {
            return Err(Failure::at(
                clause.place(),
                format!("`{own}` would owe this clause on only one side of the step"),
            ));
        }
        for above in program.methods(supertype).into_iter().filter(|&method| program.is_virtual(method)) {
            let mut own_methods = program.find_methods(class, program.method(above).name).into_iter();
            let Some(below) =
                own_methods.find(|&it| it.class != supertype && program.is_subsignature(it, above, class))
            else {
                continue;
            };
            let (mut given, wanted) = (program.all_cases(below), program.own_cases(above));
            given.retain(|case| case.method != above);
            let is_unspecified = |method| program.written_cases(method).is_empty();
            let keeps_default = !is_unspecified(below)
                || is_unspecified(above)
                || !program.overridden(below).iter().all(|&it| it == above);
            let is_implied = || {
                (given.is_empty() && is_unspecified(above))
                    || Prover::for_methods(program, &[below, above]).refines(&given, &wanted).is_yes()
            };
            if !keeps_default || !is_implied() {
                let [below_name, above_name] = [below, above].map(|method| program.show(Symbol::Method(method)));
                return Err(Failure::about(
                    program,
                    Symbol::Method(above),
                    format!("the contract of `{above_name}` adds to that of `{below_name}`"),
                ));
            }
        }
    }
    Ok(())
}
