//! The function type of a functional interface (JLS 9.9, 18.5.3).

use super::{Solver, Type};
use crate::{MethodId, Program, Signature, TypeVariable};

impl Program {
    /// The functional interface in a lambda's target type, and its abstract method.
    pub(crate) fn functional_part(&self, ty: &Type) -> Option<(Type, MethodId)> {
        match ty {
            Type::Class(own) if self.is_interface_type(ty) => Some((ty.clone(), self.functional_method(own.class)?)),
            Type::Intersection(parts) => parts.iter().find_map(|part| self.functional_part(part)),
            _ => None,
        }
    }

    /// The method that a lambda of this type implements, with the signature that it has there.
    pub fn function_type(&self, ty: &Type) -> Option<(MethodId, Signature)> {
        let (interface, method) = self.functional_part(ty)?;
        Some((method, self.signature_in(&self.without_wildcards(&interface), method)))
    }

    /// The parameterization that a lambda of this type has.
    pub(crate) fn without_wildcards(&self, interface: &Type) -> Type {
        let Type::Class(own) = interface else { return interface.clone() };
        if !own.arguments.iter().any(Type::is_wildcard) {
            return interface.clone();
        }
        let arguments = own.arguments.iter().zip(self.class_variables(own.class)).map(|(argument, variable)| {
            let Type::Wildcard { bound, is_super } = argument else { return argument.clone() };
            let mut bounds = self.bounds(variable);
            let is_sibling = |ty: &Type| matches!(ty, Type::Variable(TypeVariable::OfClass(it, _)) if *it == own.class);
            bounds.retain(|bound| !bound.any(&mut |part| is_sibling(part)));
            match bound.as_deref() {
                Some(bound) if *is_super || bound.has_inference_variables() => bound.clone(),
                Some(bound) => self.greatest_lower_bound(&[vec![bound.clone()], bounds].concat()),
                None => self.greatest_lower_bound(&bounds),
            }
        });
        own.with_arguments(arguments.collect())
    }

    /// The parameterization that a lambda with these written parameter types has.
    pub(crate) fn fitted_to_parameters(&self, interface: &Type, method: MethodId, parameters: &[Type]) -> Type {
        let Type::Class(own) = interface else { return interface.clone() };
        if !own.arguments.iter().any(Type::is_wildcard) {
            return interface.clone();
        }
        let mut solver = Solver::new(self);
        let variables: Vec<_> = (0..own.arguments.len() as u32).map(Type::Inference).collect();
        let open = self.signature_in(&own.with_arguments(variables.clone()), method);
        solver.are_same_types(&open.parameters, parameters);
        let arguments =
            own.arguments.iter().zip(&variables).map(|(argument, variable)| match solver.current(variable) {
                value if argument.is_wildcard() && !value.has_inference_variables() => value,
                _ => argument.clone(),
            });
        self.without_wildcards(&own.with_arguments(arguments.collect()))
    }
}
