//! Subtyping, containment and equality of types (JLS 4.10, 4.5.1). Where a type holds inference variables, asking
//! records the bounds that make the answer yes (JLS 18.2).

use super::conversions::widens;
use super::{ClassType, Solver, Type, Unknown};
use crate::{Program, TypeVariable};

impl Program {
    pub fn is_subtype(&self, ty: &Type, of: &Type) -> Result<bool, Unknown> {
        Solver::decide(self, |solver| solver.is_subtype(ty, of))
    }
}

impl Solver<'_> {
    pub fn is_subtype(&mut self, ty: &Type, of: &Type) -> bool {
        let (ty, of) = (&self.shallow(ty), &self.shallow(of));
        match (ty, of) {
            (Type::Class(_) | Type::Array(_) | Type::Variable(_) | Type::Captured(_), _) if of.is_object() => true,
            (Type::Unknown(reason), other) | (other, Type::Unknown(reason)) => self.assume(reason, other),
            (Type::Primitive(from), Type::Primitive(to)) => widens(*from, *to),
            (Type::Jml(_), Type::Inference(variable)) => self.instantiate(*variable, ty),
            (Type::Jml(_), _) | (_, Type::Jml(_)) => is_jml_subtype(ty, of),
            (Type::Primitive(_) | Type::Void, _) | (_, Type::Primitive(_) | Type::Void) => ty == of,
            (Type::Null, _) => true,
            _ if ty == of && !ty.has_inference_variables() => true,
            (Type::Inference(_), _) | (_, Type::Inference(_)) => self.nested(|solver| solver.add_bound(ty, of)),
            _ => self.nested(|solver| solver.is_reference_subtype(ty, of)),
        }
    }

    fn is_reference_subtype(&mut self, ty: &Type, of: &Type) -> bool {
        match (ty, of) {
            (_, Type::Intersection(parts)) => parts.iter().all(|part| self.is_subtype(ty, part)),
            (_, Type::Wildcard { bound, is_super }) => *is_super && bound.iter().any(|it| self.is_subtype(ty, it)),
            (Type::Class(_), Type::Class(goal)) => self.is_class_subtype(ty, goal),
            (Type::Array(_), Type::Class(goal)) => self.program.as_super(ty, goal.class).is_some(),
            (Type::Array(element), Type::Array(goal)) if element.is_primitive() || goal.is_primitive() => {
                self.is_same_type(element, goal)
            }
            (Type::Array(element), Type::Array(goal)) => self.is_subtype(element, goal),
            (_, Type::Captured(capture)) => {
                ty == of
                    || capture.lower_bound().is_some_and(|lower| self.attempt(|solver| solver.is_subtype(ty, lower)))
                    || self.is_any_bound_subtype(ty, of)
            }
            _ => self.is_any_bound_subtype(ty, of),
        }
    }

    fn is_any_bound_subtype(&mut self, ty: &Type, of: &Type) -> bool {
        let Some(bounds) = self.program.direct_upper_bounds(ty) else { return false };
        match &bounds[..] {
            [] => of.is_object(),
            [only] => self.is_subtype(only, of),
            _ => bounds.iter().any(|bound| self.attempt(|solver| solver.is_subtype(bound, of))),
        }
    }

    fn is_class_subtype(&mut self, ty: &Type, goal: &ClassType) -> bool {
        let needs_arguments = !goal.arguments.iter().all(Type::is_unbounded) || goal.outer.is_some();
        let ty = &if needs_arguments { ty.capture() } else { ty.clone() };
        let Some(Type::Class(found)) = self.program.as_super(ty, goal.class) else {
            let goal = goal.with_arguments(goal.arguments.clone());
            return self.program.check_supertypes(ty).is_err_and(|reason| self.assume(&reason, &goal));
        };
        let arguments_fit = goal.arguments.is_empty()
            || found.arguments.len() == goal.arguments.len()
                && found.arguments.iter().zip(&goal.arguments).all(|(own, wanted)| self.contains(wanted, own));
        arguments_fit
            && match (&found.outer, &goal.outer) {
                (Some(own), Some(wanted)) => self.is_subtype(own, wanted),
                _ => true,
            }
    }

    /// Whether the type argument `outer` admits all that `inner` does.
    pub fn contains(&mut self, outer: &Type, inner: &Type) -> bool {
        let Type::Wildcard { bound, is_super } = outer else { return self.is_same_type(inner, outer) };
        let Some(bound) = bound else { return true };
        match (is_super, inner) {
            (false, Type::Wildcard { bound: Some(own), is_super: false }) => self.is_within_bound(own, bound),
            (false, Type::Wildcard { .. }) => self.is_subtype(&Type::object(), bound),
            (false, _) => self.is_within_bound(inner, bound),
            (true, Type::Wildcard { bound: Some(own), is_super: true }) => self.is_subtype(bound, own),
            (true, Type::Wildcard { .. }) => false,
            // As in javac, an inference variable is bounded by what the capture is known to be above.
            (true, Type::Captured(capture)) if matches!(self.shallow(bound), Type::Inference(_)) => {
                self.is_subtype(bound, capture.lower_bound().unwrap_or(inner))
            }
            (true, _) => self.is_subtype(bound, inner),
        }
    }

    /// javac does not capture a type argument, so `List<? extends T>` within `? extends List<? extends U>` gives `U`
    /// the lower bound `T`, and not a capture of it.
    fn is_within_bound(&mut self, argument: &Type, bound: &Type) -> bool {
        let is_extends = |ty: &Type| matches!(ty, Type::Wildcard { bound: Some(_), is_super: false });
        if let Type::Class(goal) = bound
            && bound.has_inference_variables()
            && goal.outer.is_none()
            && let Some(Type::Class(own)) = self.sole_class_bound(argument)
            && (own.class, own.arguments.len()) == (goal.class, goal.arguments.len())
            && let pairs = own.arguments.iter().zip(&goal.arguments)
            && pairs.clone().all(|(own, wanted)| !own.is_wildcard() || is_extends(own) && is_extends(wanted))
        {
            return self.nested(|solver| pairs.clone().all(|(own, wanted)| solver.contains(wanted, own)));
        }
        self.is_subtype(argument, bound)
    }

    /// The type, or the one bound of a variable or a capture.
    fn sole_class_bound(&self, ty: &Type) -> Option<Type> {
        let Some(mut bounds) = self.program.direct_upper_bounds(ty) else { return Some(ty.clone()) };
        bounds.retain(|bound| !bound.is_object());
        bounds.pop().filter(|_| bounds.is_empty())
    }

    pub fn is_same_type(&mut self, one: &Type, other: &Type) -> bool {
        let (one, other) = (&self.shallow(one), &self.shallow(other));
        match (one, other) {
            (Type::Unknown(reason), ty) | (ty, Type::Unknown(reason)) => self.assume(reason, ty),
            _ if one == other => true,
            (Type::Inference(_), Type::Wildcard { .. } | Type::Primitive(_) | Type::Void) => false,
            (Type::Wildcard { .. } | Type::Primitive(_) | Type::Void, Type::Inference(_)) => false,
            (ty, Type::Inference(variable)) | (Type::Inference(variable), ty) => {
                self.nested(|solver| solver.instantiate(*variable, ty))
            }
            (Type::Class(one), Type::Class(other)) => {
                one.class == other.class
                    && self.have_same_arguments(one, other)
                    && one.outer.iter().zip(&other.outer).all(|(one, other)| self.is_same_type(one, other))
            }
            (Type::Array(one), Type::Array(other)) => self.is_same_type(one, other),
            // The capture of `? super Object` can be nothing but `Object`.
            (captured @ Type::Captured(capture), ty) | (ty, captured @ Type::Captured(capture)) => {
                capture.lower_bound().is_some_and(|lower| *lower == *ty && self.is_subtype(captured, ty))
            }
            (Type::Wildcard { bound: one, is_super }, Type::Wildcard { bound: other, is_super: other_is_super }) => {
                let bound = |bound: &Option<_>| bound.as_deref().cloned().unwrap_or_else(Type::object);
                is_super == other_is_super && self.is_same_type(&bound(one), &bound(other))
            }
            (Type::Intersection(one), Type::Intersection(other)) => {
                let mut has = |part| other.iter().any(|it| self.attempt(|solver| solver.is_same_type(part, it)));
                one.len() == other.len() && one.iter().all(&mut has)
            }
            _ => false,
        }
    }

    /// As in javac, `?` is the same as a wildcard whose bound the type parameter's implies.
    fn have_same_arguments(&mut self, one: &ClassType, other: &ClassType) -> bool {
        let mut pairs = one.arguments.iter().zip(&other.arguments).zip(0..);
        one.arguments.len() == other.arguments.len()
            && pairs.all(|(pair, index)| match pair {
                (Type::Wildcard { bound: None, .. }, Type::Wildcard { bound: Some(bound), is_super: false })
                | (Type::Wildcard { bound: Some(bound), is_super: false }, Type::Wildcard { bound: None, .. })
                    if !bound.has_inference_variables() =>
                {
                    self.is_subtype(&Type::Variable(TypeVariable::OfClass(one.class, index)), bound)
                }
                (one, other) => self.is_same_type(one, other),
            })
    }

    pub fn are_same_types(&mut self, ones: &[Type], others: &[Type]) -> bool {
        ones.len() == others.len() && ones.iter().zip(others).all(|(one, other)| self.is_same_type(one, other))
    }
}

/// JML's numbers hold Java's. Its other types are related to none but themselves.
fn is_jml_subtype(ty: &Type, of: &Type) -> bool {
    match (ty, of) {
        (Type::Primitive(from), Type::Jml(to)) if *to == "\\bigint" => widens(*from, jmlaw_syntax::Primitive::Long),
        (Type::Primitive(from), Type::Jml(to)) if *to == "\\real" => widens(*from, jmlaw_syntax::Primitive::Double),
        (Type::Jml(from), Type::Jml(to)) => from == to || *from == "\\bigint" && *to == "\\real",
        (Type::Jml(_), _) => of.is_object(),
        _ => matches!(ty, Type::Inference(_)),
    }
}
