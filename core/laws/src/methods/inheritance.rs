//! Keeps each class's extended specification where a method starts or stops being overridden.

use jmlaw_model::contracts::{Behavior, FlatCase, Nullity};
use jmlaw_prover::Prover;

use super::cases::{self, Guarding, TypeTest};
use super::facts::{self, name};
use super::transfer::Transfer;
use crate::hierarchy;
use crate::prelude::*;

/// The method's written cases; `None` is its default case.
pub(super) fn own_cases(program: &Program, method: MethodId) -> Vec<Option<Cursor<'_>>> {
    let mut cases: Vec<_> = program.own_cases(method).into_iter().map(|case| case.written).collect();
    cases.dedup_by_key(|case| case.map(|it| it.site));
    cases
}

pub(super) fn flattened(case: Option<Cursor<'_>>, method: MethodId) -> Vec<FlatCase<'_>> {
    let default = FlatCase { method, written: None, behavior: Behavior::Lightweight, clauses: Vec::new() };
    case.map_or(vec![default], |case| case.flat_cases(method))
}

/// Whether the `wanted` cases add nothing to the `given` ones for a call of the method.
pub(super) fn implies(program: &Program, method: MethodId, given: &[FlatCase], wanted: &[FlatCase]) -> bool {
    wanted.is_empty() || Prover::for_method(program, method).refines(given, wanted).is_yes()
}

/// The nullity of each parameter, then of the result.
pub(super) fn nullities(program: &Program, method: MethodId) -> Vec<Option<Nullity>> {
    let parameters = facts::parameters(program, method).into_iter().map(|variable| Symbol::Local(variable.site));
    parameters.chain([Symbol::Method(method)]).map(|symbol| program.nullity(symbol)).collect()
}

pub(super) fn nullity_agrees(program: &Program, method: MethodId, other: MethodId) -> Result<(), Failure> {
    if nullities(program, method) == nullities(program, other) {
        return Ok(());
    }
    let why = format!("`{}` and `{}` differ in what is `nullable`", name(program, method), name(program, other));
    Err(Failure::about(program, Symbol::Method(other), why))
}

/// The methods of other classes below `supertype` that would override or implement the method if it were declared
/// there.
pub(crate) fn rivals(program: &Program, method: MethodId, supertype: ClassId) -> Vec<MethodId> {
    let upwards = hierarchy::substitution_up(program, method.class, supertype);
    let erased = |types: &[Type]| types.iter().map(|ty| program.erasure(ty)).collect::<Vec<_>>();
    let in_class = |class: ClassId| {
        let downwards = hierarchy::substitution_down(program, supertype, class);
        let signature = program.signature(method).map(|ty| ty.substitute(&upwards).substitute(&downwards));
        let is_own = move |it: &MethodId| {
            it.class == class || !(program.class(it.class).is_interface() || program.is_subclass(supertype, it.class))
        };
        let namesakes = program.find_methods(class, program.method(method).name).into_iter().filter(is_own);
        namesakes
            .filter(move |&it| erased(&program.member_signature(it, class).parameters) == erased(&signature.parameters))
    };
    let others = program.class_and_subclasses(supertype).into_iter().skip(1);
    let mut seen = rustc_hash::FxHashSet::default();
    others
        .filter(|&class| !program.is_subclass(class, method.class))
        .flat_map(in_class)
        .filter(|&it| seen.insert(it))
        .collect()
}

/// What a method's contract must become in a supertype, whose other subclasses then inherit it.
pub(super) struct Ascent<'p> {
    program: &'p Program,
    method: MethodId,
    supertype: ClassId,
    pub rivals: Vec<MethodId>,
    /// Whether it overrides a method there too.
    pub overrides: bool,
    /// As in [`own_cases`], for the method in the supertype.
    pub cases: Vec<Option<Cursor<'p>>>,
}

impl<'p> Ascent<'p> {
    pub fn of(program: &'p Program, method: MethodId, supertype: ClassId) -> Ascent<'p> {
        let is_inherited = program.uses_jml() && program.is_virtual(method);
        let mut rivals = if is_inherited { rivals(program, method, supertype) } else { Vec::new() };
        rivals.retain(|&rival| program.is_virtual(rival));
        let overrides = program.overridden(method).iter().any(|it| program.is_subclass(supertype, it.class));
        let mut cases: Vec<_> = program.written_cases(method).into_iter().map(Some).collect();
        if program.uses_jml() && cases.is_empty() && !overrides {
            cases.push(None);
        }
        Ascent { program, method, supertype, rivals, overrides, cases }
    }

    /// What no guard can keep from other classes, and what the method's own class would gain.
    pub fn check(&self) -> Result<(), Failure> {
        let (program, method) = (self.program, self.method);
        for &rival in &self.rivals {
            nullity_agrees(program, method, rival)?;
            if program.written_purity(method).is_some() && !program.is_pure(rival) {
                let why = format!("`{}` is not pure, and would override a pure method", name(program, rival));
                let failure = Failure::about(program, Symbol::Method(rival), why);
                return Err(failure.prepare_with(Step::on_method("make-method-pure", program, rival)));
            }
        }
        let gains_default = matches!(self.cases[..], [None]) && program.own_cases(method).is_empty();
        if gains_default && !implies(program, method, &program.all_cases(method), &flattened(None, method)) {
            let why = format!(
                "`{}` has only an inherited contract, and in `{}` it would get the default case, which allows more calls",
                name(program, method),
                program.show(Symbol::Class(self.supertype))
            );
            let failure = Failure::about(program, Symbol::Method(method), why);
            return Err(restating_inherited_cases(program, method).into_iter().fold(failure, Failure::prepare_with));
        }
        Ok(())
    }

    /// A guard where the method `casts` its object, or another class would owe more than it does.
    pub fn guarding(&self, case: Option<Cursor>, casts: bool) -> Guarding {
        let (program, method) = (self.program, self.method);
        let is_guarded = case
            .and_then(TypeTest::of_case)
            .is_some_and(|it| !it.is_negated && program.is_subclass(it.class, method.class));
        let is_owed = |&rival: &MethodId| implies(program, rival, &program.all_cases(rival), &flattened(case, method));
        if is_guarded || (!casts && self.rivals.iter().all(is_owed)) {
            Guarding::Keep
        } else {
            Guarding::Add(TypeTest::is(method.class))
        }
    }

    /// Writes the cases into the copy, one guarding for each. The other classes' methods get their `also`, and their
    /// default case where the copy lacks it.
    pub fn restate(&self, guardings: &[Guarding], copy: &mut Transfer, edits: &mut Edits) -> Result<(), Failure> {
        let (program, is_kept) = (self.program, guardings.iter().all(|it| matches!(it, Guarding::Keep)));
        if is_kept {
            cases::set_also(&mut copy.edits, program, self.method, self.overrides);
        } else {
            let guarded =
                self.cases.iter().zip(guardings).map(|(&case, &guarding)| copy.case(case, guarding)).collect();
            cases::replace(&mut copy.edits, cases::holder(program, self.method)?, guarded, self.overrides)?;
        }
        let has_default = is_kept && matches!(self.cases[..], [None]);
        let mut below = self.rivals.iter().filter(|rival| program.is_subclass(rival.class, self.supertype));
        below.try_for_each(|&rival| start_overriding(program, rival, has_default, edits))
    }
}

/// The steps that write the inherited cases on the method itself, if their text can stand there.
fn restating_inherited_cases(program: &Program, method: MethodId) -> Vec<Step> {
    let names = |it| facts::parameters(program, it).into_iter().filter_map(Cursor::ident).map(|ident| ident.name);
    let overridden = program.overridden(method);
    let is_alike = overridden.iter().all(|&it| names(it).eq(names(method)));
    let cases = overridden.into_iter().filter(|_| is_alike).flat_map(|it| program.written_cases(it));
    cases
        .map(|case| Step::on_method("introduce-spec-case", program, method).with("declaration", layout::one_line(case)))
        .collect()
}

/// For a method that is about to override one with, or without, the default case.
pub(super) fn start_overriding(
    program: &Program,
    method: MethodId,
    inherits_default: bool,
    edits: &mut Edits,
) -> Result<(), Failure> {
    cases::set_also(edits, program, method, true);
    if matches!(own_cases(program, method)[..], [None]) && !inherits_default {
        let default = cases::written(None, Guarding::Keep, &Edits::default());
        cases::replace(edits, cases::holder(program, method)?, vec![default], true)?;
    }
    Ok(())
}

/// A method that overrides one that goes.
struct Heir<'p> {
    method: MethodId,
    /// The methods that it still overrides.
    others: Vec<MethodId>,
    /// The cases that it inherited, and that nothing else implies.
    lost: Vec<Option<Cursor<'p>>>,
    /// Whether the default case is all its contract, so that it needs no specification.
    is_plain: bool,
}

/// The nearest overriders outside the classes that get a copy.
fn heirs<'p>(program: &'p Program, method: MethodId, copied_to: &[ClassId]) -> Vec<Heir<'p>> {
    let is_heir = |&heir: &MethodId| {
        program.overrides(heir, method)
            && !copied_to.iter().any(|&class| program.is_subclass(heir.class, class))
            && !program.overridden(heir).into_iter().any(|between| program.overrides(between, method))
    };
    let describe = |heir: MethodId| {
        let others: Vec<MethodId> = program.overridden(heir).into_iter().filter(|&it| it != method).collect();
        let kept: Vec<FlatCase> = others.iter().chain([&heir]).flat_map(|&it| program.own_cases(it)).collect();
        let mut lost = own_cases(program, method);
        lost.retain(|&case| !implies(program, heir, &kept, &flattened(case, method)));
        let is_trivial = |case: Cursor| cases::is_default(case) && TypeTest::of_case(case).is_none();
        let is_plain = others.is_empty()
            && program.written_cases(heir).into_iter().all(is_trivial)
            && lost.iter().all(Option::is_none);
        Heir { method: heir, others, lost, is_plain }
    };
    let overriders = if program.uses_jml() { program.overriders(method) } else { Vec::new() };
    overriders.into_iter().filter(is_heir).map(describe).collect()
}

/// Hands the contract of a method that goes to the methods that override it, outside the classes that get a copy.
pub(super) fn bequeath(
    program: &Program,
    method: MethodId,
    copied_to: &[ClassId],
    edits: &mut Edits,
) -> Result<(), Failure> {
    for heir in heirs(program, method, copied_to) {
        let (own, holder) = (program.written_cases(heir.method), || cases::holder(program, heir.method));
        if heir.is_plain && !own.is_empty() {
            cases::replace(edits, holder()?, Vec::new(), false)?;
        } else if heir.is_plain || heir.lost.is_empty() {
            cases::set_also(edits, program, heir.method, !heir.others.is_empty());
        } else {
            let carried = Transfer::between(program, method, heir.method, edits)?;
            let inherited = heir.lost.iter().map(|&case| carried.case(case, Guarding::Keep));
            let own = own.into_iter().map(|case| cases::written(Some(case), Guarding::Keep, &Edits::default()));
            cases::replace(edits, holder()?, inherited.chain(own).collect(), !heir.others.is_empty())?;
        }
        if program.pure_origin(heir.method) == Some(method) && !heir.others.iter().any(|&it| program.is_pure(it)) {
            edits.add_jml_modifier(holder()?, "pure");
        }
    }
    Ok(())
}

/// The steps that, once the method is back, take from its heirs the cases that they were handed.
pub(super) fn reclaiming(program: &Program, method: MethodId, copied_to: &[ClassId]) -> Vec<Step> {
    let steps = |heir: Heir| {
        vec![Step::on_method("eliminate-spec-case", program, heir.method).with("case", 1); heir.lost.len()]
    };
    heirs(program, method, copied_to).into_iter().filter(|heir| !heir.is_plain).flat_map(steps).collect()
}
