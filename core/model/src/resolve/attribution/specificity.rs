//! The most specific of the methods that apply (JLS 15.12.2.5).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Attribution;
use super::operands::{Form, Operand};
use super::overloads::{Choice, Failure, parameter_at};
use crate::types::Solver;
use crate::{ClassId, Flags, MethodId, Program, Signature, Type};

impl<'p> Attribution<'p> {
    pub(super) fn most_specific(
        &mut self,
        mut applicable: Vec<Choice<'p>>,
        arguments: &[Operand<'p>],
    ) -> Result<Choice<'p>, Failure> {
        let all = 0..applicable.len();
        let mut beats = |one: usize, other: usize| {
            one == other || self.is_more_specific(&applicable[one], &applicable[other], arguments)
        };
        let best: Vec<_> = all.clone().filter(|&one| all.clone().all(|other| beats(one, other))).collect();
        match best[..] {
            [] => Err(Failure::Ambiguous(applicable[0].candidate.method, applicable[1].candidate.method)),
            [only] => Ok(applicable.swap_remove(only)),
            _ => self.break_tie(best.into_iter().map(|position| applicable[position].clone()).collect()),
        }
    }

    /// Of methods with equivalent signatures: the one with a body or, of abstract ones, that with the narrowest result.
    fn break_tie(&self, mut tied: Vec<Choice<'p>>) -> Result<Choice<'p>, Failure> {
        let program = self.program;
        let ambiguity = Failure::Ambiguous(tied[0].candidate.method, tied[1].candidate.method);
        let erased = |choice: &Choice| self.declared_signature(choice).map(|ty| program.erasure(ty));
        if tied.iter().any(|choice| erased(choice).parameters != erased(&tied[0]).parameters) {
            return Err(ambiguity);
        }
        let methods: Vec<_> = tied.iter().map(|choice| choice.candidate.method).collect();
        tied.retain(|choice| !methods.iter().any(|&other| program.overrides(other, choice.candidate.method)));
        // To javac, a body in a superclass implements the interfaces' methods even where it is made abstract again.
        let has_body = |it: &MethodId| {
            it.class != ClassId::object() && !program.method(*it).flags.intersects(Flags::ABSTRACT | Flags::DEFAULT)
        };
        let is_in_class = |method: MethodId| !program.class(method.class).is_interface();
        if methods.iter().any(|&method| is_in_class(method) && program.overridden(method).iter().any(has_body)) {
            tied.retain(|choice| is_in_class(choice.candidate.method));
        }
        let is_concrete = |choice: &&Choice| {
            !program.method(choice.candidate.method).flags.intersects(Flags::ABSTRACT | Flags::DEFAULT)
        };
        match tied.iter().filter(is_concrete).collect::<Vec<_>>()[..] {
            [] => self.sort_as_javac(&mut tied),
            [only] => return Ok(only.clone()),
            _ => return Err(ambiguity),
        }
        let narrowest = |read: &dyn Fn(&Choice) -> Signature| {
            tied.iter().find(|one| {
                tied.iter().all(|other| program.is_subtype(&read(one).result, &read(other).result) != Ok(false))
            })
        };
        let mut chosen =
            narrowest(&|it| self.declared_signature(it)).or_else(|| narrowest(&erased)).ok_or(ambiguity)?.clone();
        chosen.signature.throws = self.thrown_by_all(&tied, &chosen);
        Ok(chosen)
    }

    /// The language leaves open which of several abstract methods a call names. javac meets those of classes first,
    /// then those of the interfaces furthest from `Object`, and prefers the second that it meets.
    fn sort_as_javac(&self, tied: &mut [Choice<'p>]) {
        let program = self.program;
        tied.sort_by_cached_key(|choice| {
            let owner = choice.candidate.method.class;
            (
                program.class(owner).is_interface(),
                Reverse(rank(program, owner, &mut FxHashMap::default())),
                program.qualified_name(owner),
            )
        });
        if tied.len() > 1 {
            tied.swap(0, 1);
        }
    }

    fn thrown_by_all(&self, tied: &[Choice<'p>], chosen: &Choice<'p>) -> Vec<Type> {
        let declared = |choice: &Choice| self.declared_signature(choice).throws;
        if chosen.signature.throws.iter().any(Type::has_inference_variables) {
            return chosen.signature.throws.clone();
        }
        let allows =
            |choice: &Choice, ty: &Type| declared(choice).iter().any(|it| self.program.is_subtype(ty, it) != Ok(false));
        let mut thrown = Vec::new();
        for ty in tied.iter().flat_map(declared) {
            if !thrown.contains(&ty) && tied.iter().all(|choice| allows(choice, &ty)) {
                thrown.push(ty);
            }
        }
        thrown
    }

    /// With the method's own type variables left in.
    fn declared_signature(&self, choice: &Choice) -> Signature {
        self.signature_under(&choice.candidate, choice.candidate.view.as_ref())
    }

    fn is_more_specific(&mut self, one: &Choice<'p>, other: &Choice<'p>, arguments: &[Operand<'p>]) -> bool {
        let mut solver = Solver::new(self.program);
        let own = self.declared_signature(one).parameters;
        let Some(rival) = self.instantiate(&other.candidate, &[], &mut solver) else { return false };
        let spreads = one.spreads_varargs;
        (0..arguments.len().max(own.len()).max(rival.parameters.len())).all(|position| {
            let (own, rival) =
                (parameter_at(&own, position, spreads), parameter_at(&rival.parameters, position, spreads));
            self.is_better_type(&mut solver, own, rival, arguments.get(position))
        })
    }

    fn is_better_type(&self, solver: &mut Solver, own: &Type, rival: &Type, argument: Option<&Operand>) -> bool {
        let program = self.program;
        let are_unrelated = own
            .class()
            .zip(rival.class())
            .is_some_and(|(own, rival)| !program.is_subclass(own, rival) && !program.is_subclass(rival, own));
        let function = argument.filter(|it| are_unrelated && it.is_pertinent() && it.is_function());
        let signatures = function.and_then(|_| program.function_type(own).zip(program.function_type(rival)));
        match function.zip(signatures) {
            Some((function, ((_, own), (_, rival)))) => {
                solver.are_same_types(&own.parameters, &rival.parameters)
                    && self.is_better_result(solver, &own.result, &rival.result, function)
            }
            None => solver.is_subtype(own, rival),
        }
    }

    /// Compares the result types of two functional interfaces, for an explicit lambda or an exact method reference.
    fn is_better_result(&self, solver: &mut Solver, own: &Type, rival: &Type, function: &Operand) -> bool {
        if *rival == Type::Void || *own == Type::Void {
            return *rival == Type::Void;
        }
        let differ_in_boxing = own.is_primitive() != rival.is_primitive();
        match &function.form {
            Form::Branches(branches) => branches.iter().all(|it| self.is_better_result(solver, own, rival, it)),
            Form::Reference(reference) if differ_in_boxing => {
                reference.has_primitive_result(self.program) == own.is_primitive()
            }
            Form::Lambda(lambda) if !lambda.results().is_empty() => lambda.results().iter().all(|result| {
                let is_primitive = matches!(&result.form, Form::Value(ty) if ty.is_primitive());
                match differ_in_boxing {
                    true => is_primitive == own.is_primitive(),
                    false => self.is_better_type(solver, own, rival, Some(result)),
                }
            }),
            _ => solver.is_subtype(own, rival),
        }
    }
}

/// The length of the longest path of supertypes from the class.
fn rank(program: &Program, class: ClassId, known: &mut FxHashMap<ClassId, usize>) -> usize {
    if let Some(&rank) = known.get(&class) {
        return rank;
    }
    let above = program.direct_superclasses(class).filter(|&parent| parent != ClassId::object());
    let own = above.map(|parent| rank(program, parent, known) + 1).max().unwrap_or(0);
    known.insert(class, own);
    own
}

impl Operand<'_> {
    fn is_function(&self) -> bool {
        match &self.form {
            Form::Branches(branches) => branches.iter().all(Operand::is_function),
            form => matches!(form, Form::Lambda(_) | Form::Reference(_)),
        }
    }
}
