//! Chooses among overloads, in three phases (JLS 15.12.2).

use std::rc::Rc;

use super::Attribution;
use super::inference::{Inference, Note, OpenCall};
use super::operands::{Context, Form, Operand};
use crate::types::Solver;
use crate::{ClassId, Cursor, Flags, Invocation, MethodId, ProblemKind, Signature, Substitution};
use crate::{Symbol, Type, TypeVariable, Unknown};

/// A method or constructor, as a call sees it.
#[derive(Clone)]
pub(super) struct Candidate {
    pub method: MethodId,
    /// What its class's type variables stand for; absent if it is the member of a raw type.
    pub view: Option<Substitution>,
    pub result: Outcome,
    /// The class that it was found in.
    pub through: Option<ClassId>,
    pub is_accessible: bool,
}

#[derive(Clone)]
pub(super) enum Outcome {
    Declared,
    /// The type after `new`, or the special type of `getClass()`.
    Fixed(Type),
    /// An object of the class, whose type arguments are inferred.
    Diamond(ClassId),
}

/// What a call offers.
pub(super) struct Arguments<'a, 'p> {
    pub types: &'a [Type],
    pub values: &'a [Operand<'p>],
}

/// A candidate that applies.
#[derive(Clone)]
pub(super) struct Choice<'p> {
    pub candidate: Candidate,
    pub inference: Inference<'p>,
    pub signature: Signature,
    pub spreads_varargs: bool,
}

pub(super) enum Failure {
    NoneApplies,
    Ambiguous(MethodId, MethodId),
    Unknown(Unknown),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Strict,
    Loose,
    Varargs,
}

const PHASES: [Phase; 3] = [Phase::Strict, Phase::Loose, Phase::Varargs];

/// The type of the parameter that takes the argument at a position.
pub(super) fn parameter_at(parameters: &[Type], position: usize, spreads_varargs: bool) -> &Type {
    match &parameters[position.min(parameters.len() - 1)] {
        Type::Array(element) if spreads_varargs && position + 1 >= parameters.len() => element,
        parameter => parameter,
    }
}

impl<'p> Attribution<'p> {
    /// An inaccessible candidate is chosen only if no other applies.
    pub(super) fn choose(
        &mut self,
        candidates: &[Candidate],
        arguments: &Arguments<'_, 'p>,
    ) -> Result<Choice<'p>, Failure> {
        let program = self.program;
        let (accessible, hidden): (Vec<_>, Vec<_>) = candidates
            .iter()
            .filter(|candidate| program.accepts_arity(candidate.method, arguments.values.len()))
            .partition(|candidate| candidate.is_accessible);
        match self.choose_among(&accessible, arguments) {
            Err(Failure::NoneApplies) => self.choose_among(&hidden, arguments),
            outcome => outcome,
        }
    }

    fn choose_among(
        &mut self,
        candidates: &[&Candidate],
        arguments: &Arguments<'_, 'p>,
    ) -> Result<Choice<'p>, Failure> {
        for phase in PHASES {
            let applicable: Vec<_> = candidates.iter().filter_map(|it| self.apply(it, arguments, phase)).collect();
            if let Some(reason) = applicable.iter().find_map(|choice| choice.inference.solver.doubt.clone()) {
                let mut rivals = candidates.iter().filter(|rival| rival.method != applicable[0].candidate.method);
                if rivals.any(|rival| PHASES.iter().any(|&phase| self.apply(rival, arguments, phase).is_some())) {
                    return Err(Failure::Unknown(reason));
                }
            }
            if !applicable.is_empty() {
                return self.most_specific(applicable, arguments.values);
            }
        }
        Err(Failure::NoneApplies)
    }

    fn apply(&mut self, candidate: &Candidate, arguments: &Arguments<'_, 'p>, phase: Phase) -> Option<Choice<'p>> {
        let program = self.program;
        let spreads_varargs = phase == Phase::Varargs;
        let has_arity = match spreads_varargs {
            true => program.method(candidate.method).flags.contains(Flags::VARARGS),
            false => program.signature(candidate.method).parameters.len() == arguments.values.len(),
        };
        let mut inference = Inference::new(program);
        let signature = has_arity.then(|| self.instantiate(candidate, arguments.types, &mut inference.solver))??;
        let context = if phase == Phase::Strict { Context::Strict } else { Context::Loose };
        for (position, operand) in arguments.values.iter().enumerate() {
            let parameter = parameter_at(&signature.parameters, position, spreads_varargs);
            let applies = if operand.is_pertinent() {
                self.fits(&mut inference, operand, parameter, context)
            } else {
                inference.note(operand.at, Note::Expected(parameter.clone()));
                inference.pending.push((operand.clone(), parameter.clone()));
                self.may_fit(&mut inference.solver, operand, parameter)
            };
            if !applies {
                return None;
            }
        }
        Some(Choice { candidate: candidate.clone(), inference, signature, spreads_varargs })
    }

    /// Whether an operand has the shape for a parameter (JLS 15.12.2.1).
    fn may_fit(&self, solver: &mut Solver<'p>, operand: &Operand<'p>, parameter: &Type) -> bool {
        let function = || self.program.function_type(parameter).map(|(_, signature)| signature);
        match (&operand.form, parameter) {
            (Form::Branches(branches), _) => branches.iter().all(|it| self.may_fit(solver, it, parameter)),
            (Form::Value(_) | Form::Given(_) | Form::Call(_), _) => true,
            (_, Type::Inference(_)) => true,
            _ if function().is_none() => {
                self.program.check_supertypes(parameter).is_err_and(|reason| solver.assume(&reason, parameter))
            }
            (Form::Lambda(lambda), _) => function().is_some_and(|function| lambda.has_shape_of(&function)),
            (Form::Reference(reference), _) => {
                function().is_some_and(|function| reference.has_arity(self.program, function.parameters.len()))
            }
        }
    }

    /// The type variables that a call of the candidate gives arguments to.
    fn variables_of(&self, candidate: &Candidate) -> Vec<TypeVariable> {
        let mut variables: Vec<_> =
            candidate.view.iter().flat_map(|_| self.program.method_variables(candidate.method)).collect();
        if let Outcome::Diamond(class) = candidate.result {
            variables.extend(self.program.class_variables(class));
        }
        variables
    }

    /// The candidate's signature with the type arguments put in or, if there are none, new inference variables. Absent
    /// if the type arguments do not fit.
    pub(super) fn instantiate(
        &mut self,
        candidate: &Candidate,
        given: &[Type],
        solver: &mut Solver<'p>,
    ) -> Option<Signature> {
        let program = self.program;
        let variables = self.variables_of(candidate);
        let values: Vec<_> = match given {
            [_, ..] if given.len() == variables.len() => given.to_vec(),
            [_, ..] if !variables.is_empty() => return None,
            _ => variables.iter().map(|_| solver.declare(self.new_inference_variable())).collect(),
        };
        let own: Substitution = variables.iter().copied().zip(values).collect();
        let view = candidate.view.as_ref().map(|view| [&own[..], view].concat());
        let signature = self.signature_under(candidate, view.as_ref());
        for (variable, value) in &own {
            let bounds = program.bounds(*variable).into_iter().filter(|bound| !bound.is_object());
            let mut bounds = bounds.map(|bound| view.iter().fold(bound, |bound, view| bound.substitute(view)));
            if !bounds.all(|bound| solver.is_subtype_unchecked(value, &bound)) {
                return None;
            }
        }
        signature.throws.iter().for_each(|thrown| solver.mark_thrown(thrown));
        Some(signature)
    }

    pub(super) fn signature_under(&self, candidate: &Candidate, view: Option<&Substitution>) -> Signature {
        let program = self.program;
        let read = |ty: &Type| view.map_or_else(|| program.erasure(ty), |view| ty.substitute(view));
        let mut signature = program.signature(candidate.method).map(read);
        match &candidate.result {
            Outcome::Declared => {}
            Outcome::Fixed(ty) => signature.result = ty.clone(),
            Outcome::Diamond(class) => signature.result = read(&program.this_type(*class)),
        }
        signature
    }

    /// What a call is once its method is chosen: a value, unless its target can help to infer its type.
    pub(super) fn invoke(&mut self, at: Cursor<'p>, choice: Choice<'p>) -> Form<'p> {
        if let (true, Some(Type::Array(element))) = (choice.spreads_varargs, choice.signature.parameters.last()) {
            self.require_accessible_owner(at, element);
        }
        let is_erased = choice.is_erased();
        let Choice { mut inference, signature, spreads_varargs, .. } = choice;
        let open = (!is_erased && signature.result.has_inference_variables())
            .then(|| (signature.result.clone(), signature.throws.clone()));
        inference.note(at, Note::Call { invocation: Invocation { signature, spreads_varargs }, is_erased });
        match open {
            Some((result, throws)) => Form::Call(Rc::new(OpenCall { inference, result, throws })),
            None => Form::Value(self.complete_call(at, inference)),
        }
    }

    /// Records why no method of `owner` could be chosen for the call, and finishes its arguments.
    pub(super) fn fail(
        &mut self,
        at: Cursor<'p>,
        name: &str,
        owner: &Type,
        failure: Failure,
        arguments: &[Operand<'p>],
    ) -> Type {
        let unknown = match failure {
            Failure::Unknown(reason) => self.give_up(at, reason),
            Failure::Ambiguous(one, other) => {
                let [one, other] = [one, other].map(|method| self.program.show(Symbol::Method(method)));
                self.reject(at, ProblemKind::Ambiguous, format!("the call fits both `{one}` and `{other}`"))
            }
            Failure::NoneApplies => {
                let types = arguments.iter().map(|argument| match &argument.form {
                    Form::Value(ty) | Form::Given(ty) => self.show(ty),
                    _ => "...".to_owned(),
                });
                let call = format!("{name}({})", types.collect::<Vec<_>>().join(", "));
                self.missing_member(at, owner, format!("nothing in `{}` fits the call `{call}`", self.show(owner)))
            }
        };
        arguments.iter().for_each(|argument| self.convert(argument, &unknown, Context::Loose));
        unknown
    }
}

impl Choice<'_> {
    /// Whether an unchecked conversion erases the result.
    pub fn is_erased(&self) -> bool {
        self.inference.solver.is_unchecked && !matches!(self.candidate.result, Outcome::Fixed(_))
    }
}
