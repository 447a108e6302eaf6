//! The inference of type arguments across nested calls, lambdas and method references (JLS 18.5.2).

use super::Attribution;
use super::operands::{Form, Operand};
use crate::types::Solver;
use crate::{ClassId, Cursor, Invocation, MethodId, Program, Receiver, Symbol, Type, Unknown};

#[derive(Clone)]
pub(super) struct Inference<'p> {
    pub solver: Solver<'p>,
    /// The operands that are yet to be fitted, with their targets.
    pub pending: Vec<(Operand<'p>, Type)>,
    notes: Vec<(Cursor<'p>, Note)>,
}

/// What to record about a node once the inference is complete.
#[derive(Clone)]
pub(super) enum Note {
    Type(Type),
    Expected(Type),
    Invocation(Invocation),
    /// A call or `new`: its type is the result. After an unchecked conversion, that and what it throws are erased.
    Call {
        invocation: Invocation,
        is_erased: bool,
    },
    Binding(Result<Symbol, Unknown>),
    Receiver(Receiver, Option<ClassId>),
    Implements(Result<MethodId, Unknown>),
}

/// A call whose method is chosen, and whose type arguments are not.
pub(super) struct OpenCall<'p> {
    pub inference: Inference<'p>,
    pub result: Type,
    pub throws: Vec<Type>,
}

impl<'p> Inference<'p> {
    pub fn new(program: &'p Program) -> Inference<'p> {
        Inference { solver: Solver::new(program), pending: Vec::new(), notes: Vec::new() }
    }

    pub fn note(&mut self, at: Cursor<'p>, note: Note) {
        self.notes.push((at, note));
    }

    pub fn absorb(&mut self, nested: &Inference<'p>) {
        self.solver.absorb(&nested.solver);
        self.pending.extend_from_slice(&nested.pending);
        self.notes.extend_from_slice(&nested.notes);
    }

    /// Takes over a nested call, whose result must be compatible with the target (JLS 18.5.2.1).
    pub fn join(&mut self, call: &OpenCall<'p>, target: &Type) -> bool {
        self.absorb(&call.inference);
        let result = self.solver.shallow(&call.result);
        let is_solved = !self.is_solved_before_its_target(&result, target) || self.solver.solve(&result);
        let result = self.solver.current(&result).capture();
        is_solved && self.solver.is_compatible(&result, target)
    }

    /// Whether the result is a variable that boxing, capture or unchecked conversion may lie between it and its target.
    fn is_solved_before_its_target(&self, result: &Type, target: &Type) -> bool {
        let Type::Inference(variable) = *result else { return false };
        let program = self.solver.program;
        let lower = self.solver.proper_bounds(variable, true);
        if target.is_primitive() {
            let upper = self.solver.proper_bounds(variable, false);
            return lower.iter().chain(&upper).any(|bound| program.unboxed(bound).is_some());
        }
        let is_raw_below =
            |bound| target.class().and_then(|it| program.as_super(bound, it)).is_some_and(|it| program.is_raw(&it));
        let differ = |one: &Type, other: &Type| {
            let ancestors = one.class().map(|class| program.ancestors(class)).unwrap_or_default();
            let mut views =
                ancestors.into_iter().filter_map(|it| program.as_super(one, it).zip(program.as_super(other, it)));
            views.any(|(one, other)| one.is_parameterized() && other.is_parameterized() && one != other)
        };
        target.is_parameterized() && lower.iter().any(is_raw_below)
            || !target.has_wildcard_arguments()
                && (lower.iter().any(Type::has_wildcard_arguments)
                    || lower.iter().skip(1).any(|other| differ(&lower[0], other)))
    }

    /// The variables that must be solved before a pending operand can be fitted.
    fn inputs(&self, operand: &Operand, target: &Type) -> Vec<u32> {
        match (&operand.form, self.solver.shallow(target)) {
            (Form::Lambda(_) | Form::Reference(_), Type::Inference(variable)) => vec![variable],
            (_, target) if operand.needs_parameter_types() && target.has_inference_variables() => {
                let function = self.solver.program.function_type(&self.solver.current(&target));
                let parameters = function.into_iter().flat_map(|(_, signature)| signature.parameters);
                parameters.flat_map(|parameter| self.solver.open_variables(&parameter)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The first pending operand that waits for nothing, or else for nothing that another could tell.
    fn next_pending(&self) -> Option<(usize, Vec<u32>)> {
        let mut inputs = Vec::new();
        for (position, (operand, target)) in self.pending.iter().enumerate() {
            inputs.push(self.inputs(operand, target));
            if inputs[position].is_empty() {
                return Some((position, Vec::new()));
            }
        }
        let outputs = |position: usize| {
            let mut outputs = self.solver.open_variables(&self.pending[position].1);
            outputs.retain(|variable| !inputs[position].contains(variable));
            outputs
        };
        let outputs: Vec<_> = (0..inputs.len()).map(outputs).collect();
        let is_independent = |&position: &usize| {
            let needed = self.solver.with_dependencies(inputs[position].clone());
            let mut others = outputs.iter().enumerate().filter(|(other, _)| *other != position);
            others.all(|(_, told)| !told.iter().any(|variable| needed.contains(variable)))
        };
        let position = (0..inputs.len()).find(is_independent).unwrap_or(0);
        Some((position, inputs.get(position)?.clone()))
    }
}

impl<'p> Attribution<'p> {
    pub(super) fn new_inference_variable(&mut self) -> u32 {
        self.inference_variables += 1;
        self.inference_variables
    }

    /// Completes the inference of the call `at`, and gives its type.
    pub(super) fn complete_call(&mut self, at: Cursor<'p>, inference: Inference<'p>) -> Type {
        self.complete(at, inference);
        self.answers.types.get(&at.site.node).cloned().unwrap_or(Type::Void)
    }

    /// Fits the pending operands, solves all variables, and records the notes.
    pub(super) fn complete(&mut self, at: Cursor<'p>, mut inference: Inference<'p>) {
        let mut is_consistent = true;
        while let Some((position, inputs)) = inference.next_pending() {
            let (operand, target) = inference.pending.remove(position);
            for variable in inputs {
                is_consistent &= inference.solver.solve(&Type::Inference(variable));
            }
            if !self.function_fits(&mut inference, &operand, &target) {
                self.report_misfit(&operand, &inference.solver.current(&target));
            }
        }
        if !(inference.solver.solve_all() && is_consistent) {
            self.mistyped(at, "no type arguments make the call fit".to_owned());
        }
        for (node, note) in inference.notes {
            self.record(node, note, &inference.solver);
        }
    }

    fn record(&mut self, at: Cursor<'p>, note: Note, solver: &Solver) {
        let node = at.site.node;
        let solved = |mut invocation: Invocation| {
            if solver.has_variables() {
                invocation.signature = invocation.signature.map(|ty| solver.current(ty));
            }
            invocation
        };
        match note {
            Note::Type(ty) => {
                let ty = self.typed(at, solver.current(&ty));
                self.restrict_function(at, &ty);
            }
            Note::Expected(ty) => drop(self.answers.expected_types.insert(node, solver.current(&ty))),
            Note::Invocation(invocation) => drop(self.answers.invocations.insert(node, solved(invocation))),
            Note::Call { invocation, is_erased } => {
                let mut invocation = solved(invocation);
                let signature = &mut invocation.signature;
                if is_erased {
                    signature
                        .throws
                        .iter_mut()
                        .chain([&mut signature.result])
                        .for_each(|it| *it = self.program.erasure(it));
                }
                let ty = self.created_type(at, signature.result.clone());
                self.typed(at, ty);
                self.answers.invocations.insert(node, invocation);
            }
            Note::Binding(binding) => drop(self.answers.bindings.insert(node, binding)),
            Note::Receiver(receiver, through) => drop(self.answers.receivers.insert(node, (receiver, through))),
            Note::Implements(method) => self.use_implicitly(at, method),
        }
    }
}
