//! The target and the provisos of the laws that give a class other supertypes.

use jmlaw_prover::Prover;
use jmlaw_syntax::ClauseKind;

use super::supertypes::direct_supertypes;
use super::type_tests::no_type_test;
use crate::hierarchy;
use crate::prelude::*;

/// Edits of class headers, and the supertypes that classes gain or lose by them.
pub(super) struct Reparenting {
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
