//! Least upper and greatest lower bounds of reference types (JLS 4.10.4, 5.1.10).

use std::sync::Arc;

use super::{Solver, Type};
use crate::{ClassId, Program};

/// A least upper bound may be infinite. Type arguments nested deeper than this become `?`.
const DEEPEST_MERGE: usize = 4;

impl Program {
    pub(crate) fn least_upper_bound(&self, types: &[Type]) -> Type {
        self.join(types, &mut Vec::new())
    }

    /// `merging` holds the pairs of types whose arguments are being joined.
    fn join(&self, types: &[Type], merging: &mut Vec<(Type, Type)>) -> Type {
        let types: Vec<_> = types.iter().filter(|ty| **ty != Type::Null).collect();
        let Some(&first) = types.first() else { return Type::Null };
        if types.iter().all(|&ty| ty == first) {
            return first.clone();
        }
        if let Some(reason) = types.iter().find_map(|ty| self.check_supertypes(ty).err()) {
            return Type::Unknown(reason);
        }
        let is_top = |top: &Type| types.iter().all(|ty| self.is_subtype(ty, top) == Ok(true));
        if let Some(&top) = types.iter().find(|top| is_top(top)) {
            return top.clone();
        }
        let element = |ty: &&Type| match &self.upper_bounds(ty)[0] {
            Type::Array(element) if !element.is_primitive() => Some(Type::clone(element)),
            _ => None,
        };
        if let Some(elements) = types.iter().map(element).collect::<Option<Vec<_>>>() {
            return Type::array(self.join(&elements, merging));
        }
        let mut variables = std::iter::successors(Some(first.clone()), |ty| self.direct_upper_bounds(ty)?.pop());
        if let Some(top) = variables.by_ref().take(64).find(|it| matches!(it, Type::Variable(_)) && is_top(it)) {
            return top;
        }
        let mut shared = self.erased_supertypes(first);
        shared.retain(|&class| types.iter().all(|ty| self.as_super(ty, class).is_some()));
        let is_minimal = |&&class: &&ClassId| !shared.iter().any(|&it| it != class && self.is_subclass(it, class));
        let parts = shared.iter().filter(is_minimal).filter_map(|&class| {
            let views = types.iter().filter_map(|ty| self.as_super(ty, class));
            views.reduce(|one, other| self.merge(&one, &other, merging))
        });
        self.intersection(parts.collect())
    }

    fn erased_supertypes(&self, ty: &Type) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for bound in self.upper_bounds(ty) {
            let own = match bound.class() {
                Some(class) => self.ancestors(class),
                None => ["java/io/Serializable", "java/lang/Cloneable"].map(|name| ClassId(name.into())).to_vec(),
            };
            for class in own {
                if class != ClassId::object() && !classes.contains(&class) {
                    classes.push(class);
                }
            }
        }
        classes
    }

    /// The least parameterization of one class that contains both.
    fn merge(&self, one: &Type, other: &Type, merging: &mut Vec<(Type, Type)>) -> Type {
        let Type::Class(own) = one else { return one.clone() };
        if own.arguments.len() != other.arguments().len() {
            return Type::raw(own.class);
        }
        let contains = |outer, inner| Solver::decide(self, |solver| solver.contains(outer, inner)) == Ok(true);
        let upper = |argument: &Type| match argument {
            Type::Wildcard { bound: Some(bound), is_super: false } => Type::clone(bound),
            Type::Wildcard { .. } => Type::object(),
            _ => argument.clone(),
        };
        let pair = (one.clone(), other.clone());
        let arguments = own.arguments.iter().zip(other.arguments()).map(|(left, right)| {
            if contains(left, right) {
                return left.clone();
            }
            if contains(right, left) {
                return right.clone();
            }
            if merging.len() >= DEEPEST_MERGE || merging.contains(&pair) {
                return Type::ANY;
            }
            merging.push(pair.clone());
            let bound = self.join(&[upper(left), upper(right)], merging);
            merging.pop();
            if bound.is_object() { Type::ANY } else { Type::extending(bound) }
        });
        own.with_arguments(arguments.collect())
    }

    pub(crate) fn greatest_lower_bound(&self, types: &[Type]) -> Type {
        let mut parts: Vec<Type> = Vec::new();
        let flat = types.iter().flat_map(|ty| match ty {
            Type::Intersection(parts) => parts,
            _ => std::slice::from_ref(ty),
        });
        for ty in flat {
            if matches!(ty, Type::Unknown(_)) {
                return ty.clone();
            }
            if !parts.iter().any(|part| self.is_subtype(part, ty) == Ok(true)) {
                parts.retain(|part| self.is_subtype(ty, part) != Ok(true));
                parts.push(ty.clone());
            }
        }
        self.intersection(parts)
    }

    /// The class, if there is one, comes first.
    fn intersection(&self, mut parts: Vec<Type>) -> Type {
        if parts.len() < 2 {
            return parts.pop().unwrap_or_else(Type::object);
        }
        parts.sort_by_key(|part| self.is_interface_type(part));
        Type::Intersection(Arc::from(parts))
    }
}
