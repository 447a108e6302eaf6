//! Method references (JLS 15.13).

use jmlaw_syntax::{Name, NodeId};

use super::Attribution;
use super::calls::{Callee, Object};
use super::creation::Construction;
use super::inference::{Inference, Note, OpenCall};
use super::operands::{Form, Operand};
use super::overloads::{Arguments, Candidate, Choice, Failure};
use crate::{Cursor, Flags, Invocation, ProblemKind, Program, Receiver, Signature, Symbol, Type};

pub(super) struct Reference {
    callee: Callee,
    name: Name,
    type_arguments: Vec<Type>,
    /// Empty for an array's constructor and `clone`.
    candidates: Vec<Candidate>,
    /// Whether the method is known without the target.
    pub is_exact: bool,
}

impl Reference {
    fn is_constructor(&self) -> bool {
        self.name == "new"
    }

    /// Whether the first parameter of the function may be the object.
    fn may_be_unbound(&self) -> bool {
        self.callee.object == Object::Absent && !self.is_constructor()
    }

    fn is_array_member(&self) -> bool {
        matches!(self.callee.owner, Type::Array(_)) && (self.is_constructor() || self.name == "clone")
    }

    pub fn has_arity(&self, program: &Program, count: usize) -> bool {
        let takes = |candidate: &Candidate| {
            let is_static = program.method(candidate.method).flags.contains(Flags::STATIC);
            let count = if self.may_be_unbound() && !is_static { count.checked_sub(1) } else { Some(count) };
            count.is_some_and(|count| program.accepts_arity(candidate.method, count))
        };
        self.candidates.is_empty() || self.candidates.iter().any(takes)
    }

    /// For an exact reference.
    pub fn has_primitive_result(&self, program: &Program) -> bool {
        self.candidates.first().is_some_and(|candidate| program.signature(candidate.method).result.is_primitive())
    }
}

impl<'p> Attribution<'p> {
    pub(super) fn reference(
        &mut self,
        at: Cursor<'p>,
        target: NodeId,
        type_arguments: &[NodeId],
        name: Name,
    ) -> Reference {
        let program = self.program;
        let callee = match name.as_str() {
            "new" => {
                Callee { owner: self.written_type(at.to(target)), receiver: Receiver::Context, object: Object::Absent }
            }
            _ => self.callee(at.to(target)),
        };
        let type_arguments = self.written_types(at, type_arguments);
        let mut reference = Reference { callee, name, type_arguments, candidates: Vec::new(), is_exact: true };
        let owner = &reference.callee.owner;
        if reference.is_array_member() {
            return reference;
        }
        let is_raw = reference.callee.object == Object::Absent && program.is_raw(owner);
        reference.candidates = if reference.is_constructor() {
            if let Some(class) = owner.class() {
                self.require_instantiable(at, class, false);
                self.require_outer_object(at, class, None);
            }
            let infers_arguments =
                owner.class().is_some_and(|class| program.class(class).type_parameters.len() > owner.arguments().len());
            self.constructors(at, owner, Construction { infers_arguments, is_for_subclass: false })
        } else {
            self.candidates(at, &reference.callee, name)
        };
        if reference.candidates.iter().any(|candidate| candidate.is_accessible) {
            reference.candidates.retain(|candidate| candidate.is_accessible);
        }
        reference.is_exact = matches!(&reference.candidates[..], [only] if {
            let info = program.method(only.method);
            !is_raw
                && !info.flags.contains(Flags::VARARGS)
                && info.type_parameters.len() <= reference.type_arguments.len()
                && program.check_supertypes(owner).is_ok()
        });
        if let (true, [only]) = (reference.is_exact, &reference.candidates[..]) {
            self.check_reference(at, &reference, only);
        }
        reference
    }

    fn check_reference(&mut self, at: Cursor<'p>, reference: &Reference, candidate: &Candidate) {
        let symbol = Symbol::Method(candidate.method);
        let is_static = self.program.method(candidate.method).flags.contains(Flags::STATIC);
        if is_static && reference.callee.object != Object::Absent {
            let message = format!("`{}` is static, so an object cannot refer to it", self.program.show(symbol));
            self.report(at, ProblemKind::Unresolved, message);
        }
        let object = if reference.callee.object == Object::Absent && !is_static {
            Object::Present
        } else {
            reference.callee.object
        };
        self.check_method_use(at, &Callee { object, ..reference.callee.clone() }, candidate);
    }

    pub(super) fn reference_fits(
        &mut self,
        inference: &mut Inference<'p>,
        at: Cursor<'p>,
        reference: &Reference,
        target: &Type,
    ) -> bool {
        let program = self.program;
        let Some((implemented, function)) = program.function_type(target) else {
            let (reason, fits) = self.not_functional(inference, target);
            let only = reference.candidates.first().filter(|_| reference.is_exact);
            inference.note(at, Note::Binding(only.map(|it| Symbol::Method(it.method)).ok_or(reason.clone())));
            inference.note(at, Note::Receiver(reference.callee.receiver, only.and_then(|only| only.through)));
            inference.note(at, Note::Implements(Err(reason.clone())));
            inference.note(at, Note::Type(Type::Unknown(reason)));
            return fits;
        };
        inference.note(at, Note::Implements(Ok(implemented)));
        inference.note(at, Note::Type(program.without_wildcards(target)));
        if reference.is_array_member() {
            inference.note(at, Note::Binding(Ok(Symbol::ArrayMember)));
            return array_member_fits(inference, reference, &function);
        }
        let (choice, mut fits) = match &reference.candidates[..] {
            [only] if reference.is_exact => self.apply_exactly(inference, reference, only, &function.parameters),
            _ => (self.choose_referenced(at, reference, &function.parameters), true),
        };
        let Some(choice) = choice else {
            let unknown = self.answers.bindings.get(&at.site.node).and_then(|binding| binding.clone().err());
            return fits && unknown.is_some_and(|reason| inference.solver.assume(&reason, &function.result));
        };
        let is_erased = choice.is_erased();
        let Choice { candidate, inference: own, signature, spreads_varargs } = choice;
        let result = if is_erased {
            program.erasure(&program.signature(candidate.method).result)
        } else {
            signature.result.clone()
        };
        let result =
            if is_erased && reference.is_constructor() { program.erasure(&reference.callee.owner) } else { result };
        match function.result {
            Type::Void => inference.absorb(&own),
            _ => fits &= inference.join(&OpenCall { inference: own, result, throws: Vec::new() }, &function.result),
        }
        fits &= self.may_throw(inference, &function, &signature.throws);
        inference.note(at, Note::Binding(Ok(Symbol::Method(candidate.method))));
        inference.note(at, Note::Receiver(reference.callee.receiver, candidate.through));
        inference.note(at, Note::Invocation(Invocation { signature, spreads_varargs }));
        fits
    }

    /// The parameters may hold inference variables (JLS 18.2.1).
    fn apply_exactly(
        &mut self,
        inference: &mut Inference<'p>,
        reference: &Reference,
        only: &Candidate,
        parameters: &[Type],
    ) -> (Option<Choice<'p>>, bool) {
        let mut own = Inference::new(self.program);
        let Some(signature) = self.instantiate(only, &reference.type_arguments, &mut own.solver) else {
            return (None, false);
        };
        let is_unbound = reference.may_be_unbound() && !self.program.method(only.method).flags.contains(Flags::STATIC);
        let solver = &mut inference.solver;
        let fits = parameters.len() == signature.parameters.len() + usize::from(is_unbound) && {
            let (object, arguments) = parameters.split_at(usize::from(is_unbound));
            object.iter().all(|object| solver.is_subtype_unchecked(object, &reference.callee.owner))
                && arguments.iter().zip(&signature.parameters).all(|(given, taken)| solver.is_compatible(given, taken))
        };
        (Some(Choice { candidate: only.clone(), inference: own, signature, spreads_varargs: false }), fits)
    }

    /// Searches with all parameters as arguments and, behind a type, with the first as the object (JLS 15.13.1). An
    /// inexact reference is pending until its call is chosen, so what this records stands.
    fn choose_referenced(&mut self, at: Cursor<'p>, reference: &Reference, parameters: &[Type]) -> Option<Choice<'p>> {
        let program = self.program;
        let values: Vec<_> = parameters.iter().map(|ty| Operand { at, form: Form::Given(ty.clone()) }).collect();
        let arguments = Arguments { types: &reference.type_arguments, values: &values };
        let bound = match reference.is_constructor() {
            true => self.choose(&reference.candidates, &arguments),
            false => self.choose_method(at, &reference.callee, reference.name, &arguments),
        };
        let is_static = |choice: &Choice| program.method(choice.candidate.method).flags.contains(Flags::STATIC);
        let outcome = match reference.may_be_unbound().then(|| self.choose_unbound(at, reference, &arguments)) {
            None => bound,
            Some(unbound) => match (bound, unbound) {
                (Ok(one), Ok(other)) if is_static(&one) && !is_static(&other) => {
                    let doubt = parameters.iter().find_map(Type::unknown_part);
                    Err(doubt
                        .map_or(Failure::Ambiguous(one.candidate.method, other.candidate.method), Failure::Unknown))
                }
                (Err(Failure::Unknown(reason)), _) | (_, Err(Failure::Unknown(reason))) => {
                    Err(Failure::Unknown(reason))
                }
                (Ok(choice), _) if is_static(&choice) => Ok(choice),
                (_, Ok(choice)) if !is_static(&choice) => Ok(choice),
                (Err(ambiguous @ Failure::Ambiguous(..)), _) | (_, Err(ambiguous)) => Err(ambiguous),
                _ => Err(Failure::NoneApplies),
            },
        };
        match outcome {
            Ok(choice) => {
                self.check_reference(at, reference, &choice.candidate);
                Some(choice)
            }
            Err(failure) => {
                self.fail(at, &reference.name, &reference.callee.owner, failure, &values);
                None
            }
        }
    }

    fn choose_unbound(
        &mut self,
        at: Cursor<'p>,
        reference: &Reference,
        arguments: &Arguments<'_, 'p>,
    ) -> Result<Choice<'p>, Failure> {
        let program = self.program;
        let named = &reference.callee.owner;
        let [Operand { form: Form::Given(object), .. }, values @ ..] = arguments.values else {
            return Err(Failure::NoneApplies);
        };
        if program.is_subtype(&program.erasure(object), &program.erasure(named)) == Ok(false)
            && program.is_subtype(object, &program.erasure(named)) == Ok(false)
        {
            return Err(Failure::NoneApplies);
        }
        let parameterized = named.class().filter(|_| program.is_raw(named)).and_then(|class| match object {
            Type::Unknown(_) => {
                Some(Type::generic(class, program.class_variables(class).map(|_| object.clone()).collect()))
            }
            _ => program.as_super(&object.capture(), class),
        });
        let callee = Callee { owner: parameterized.unwrap_or_else(|| named.clone()), ..reference.callee.clone() };
        self.choose_method(at, &callee, reference.name, &Arguments { types: arguments.types, values })
    }
}

fn array_member_fits(inference: &mut Inference, reference: &Reference, function: &Signature) -> bool {
    let array = &reference.callee.owner;
    let taken = match reference.callee.object {
        _ if reference.is_constructor() => vec![Type::INT],
        Object::Absent => vec![array.clone()],
        _ => Vec::new(),
    };
    let solver = &mut inference.solver;
    taken.len() == function.parameters.len()
        && function.parameters.iter().zip(&taken).all(|(given, taken)| solver.is_compatible(given, taken))
        && (function.result == Type::Void || solver.is_compatible(array, &function.result))
}
