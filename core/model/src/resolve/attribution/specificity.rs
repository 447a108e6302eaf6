//! The most specific of the methods that apply (JLS 15.12.2.5).

use super::Attribution;
use super::operands::{Form, Operand};
use super::overloads::{Choice, Failure, parameter_at};
use crate::types::Solver;
use crate::{Flags, Signature, Type};

impl<'p> Attribution<'p> {
    /// A position in `applicable`.
    pub(super) fn most_specific(&mut self, applicable: &[Choice<'p>], arguments: &[Operand<'p>]) -> Result<usize, Failure> {
        let all = 0..applicable.len();
        if all.len() == 1 {
            return Ok(0);
        }
        let mut beats = |one: usize, other: usize| {
            one == other || self.is_more_specific(&applicable[one], &applicable[other], arguments)
        };
        let best: Vec<_> = all.clone().filter(|&one| all.clone().all(|other| beats(one, other))).collect();
        let ambiguous = |one: usize, other: usize| {
            Failure::Ambiguous(applicable[one].candidate.method, applicable[other].candidate.method)
        };
        match best[..] {
            [] => Err(ambiguous(0, 1)),
            [only] => Ok(only),
            [one, other, ..] => self.preferred(applicable, &best).ok_or_else(|| ambiguous(one, other)),
        }
    }

    /// Of methods with equivalent signatures: the one with a body or, of abstract ones, that with the narrowest result.
    fn preferred(&self, applicable: &[Choice<'p>], tied: &[usize]) -> Option<usize> {
        let program = self.program;
        let method = |position: usize| applicable[position].candidate.method;
        let erased = |position: usize| self.declared_signature(&applicable[position]).map(|ty| program.erasure(ty));
        if !tied.iter().all(|&position| erased(position).parameters == erased(tied[0]).parameters) {
            return None;
        }
        let is_overridden = |&one: &usize| {
            let owner = method(one).class;
            tied.iter().any(|&other| method(other).class != owner && program.is_subclass(method(other).class, owner))
        };
        let tied: Vec<_> = tied.iter().copied().filter(|position| !is_overridden(position)).collect();
        let is_concrete = |&&it: &&usize| !program.method(method(it)).flags.intersects(Flags::ABSTRACT | Flags::DEFAULT);
        match tied.iter().filter(is_concrete).collect::<Vec<_>>()[..] {
            [] => {}
            [&only] => return Some(only),
            _ => return None,
        }
        let result = |position: usize| self.declared_signature(&applicable[position]).result;
        let is_narrowest = |read: &dyn Fn(usize) -> Type, one: usize| {
            tied.iter().all(|&other| program.is_subtype(&read(one), &read(other)) != Ok(false))
        };
        let narrowest = |read: &dyn Fn(usize) -> Type| tied.iter().copied().find(|&one| is_narrowest(read, one));
        narrowest(&result).or_else(|| narrowest(&|position| erased(position).result))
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
            let (own, rival) = (parameter_at(&own, position, spreads), parameter_at(&rival.parameters, position, spreads));
            self.is_better_type(&mut solver, own, rival, arguments.get(position))
        })
    }

    fn is_better_type(&self, solver: &mut Solver, own: &Type, rival: &Type, argument: Option<&Operand>) -> bool {
        let program = self.program;
        let are_unrelated = own.class().zip(rival.class()).is_some_and(|(own, rival)| {
            !program.is_subclass(own, rival) && !program.is_subclass(rival, own)
        });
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

impl Operand<'_> {
    fn is_function(&self) -> bool {
        match &self.form {
            Form::Branches(branches) => branches.iter().all(Operand::is_function),
            form => matches!(form, Form::Lambda(_) | Form::Reference(_)),
        }
    }
}
