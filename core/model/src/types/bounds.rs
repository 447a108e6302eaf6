//! Inference variables, their bounds, and what follows from them (JLS 18.1, 18.3).
//!
//! An equality binds its variable at once, even to a type with other variables in it, so only the bounds from above
//! and below are kept.

use rustc_hash::FxHashMap;

use super::{Type, Unknown};
use crate::Program;

/// Questions nest deeper than this only for types that expand without end.
const DEEPEST_QUESTION: u32 = 64;
/// The most nested questions that one question may lead to.
const MOST_STEPS: u32 = 200_000;

/// Answers questions about types, and collects what the answers demand of inference variables.
#[derive(Clone)]
pub(crate) struct Solver<'p> {
    pub program: &'p Program,
    pub(super) variables: FxHashMap<u32, Bounds>,
    /// Set once a yes rests on something unknown.
    pub doubt: Option<Unknown>,
    /// Set once a yes rests on an unchecked conversion.
    pub is_unchecked: bool,
    depth: u32,
    steps: u32,
}

#[derive(Clone, Default)]
pub(super) struct Bounds {
    pub value: Option<Type>,
    pub lower: Vec<Type>,
    pub upper: Vec<Type>,
    pub is_thrown: bool,
}

impl<'p> Solver<'p> {
    pub fn new(program: &'p Program) -> Solver<'p> {
        Solver { program, variables: FxHashMap::default(), doubt: None, is_unchecked: false, depth: 0, steps: 0 }
    }

    /// A no is certain, since all that is unknown was assumed to fit.
    pub fn decide(program: &'p Program, question: impl FnOnce(&mut Solver<'p>) -> bool) -> Result<bool, Unknown> {
        let mut solver = Solver::new(program);
        let answer = question(&mut solver);
        solver.doubt.filter(|_| answer).map_or(Ok(answer), Err)
    }

    pub fn declare(&mut self, variable: u32) -> Type {
        self.variables.insert(variable, Bounds::default());
        Type::Inference(variable)
    }

    pub fn has_variables(&self) -> bool {
        !self.variables.is_empty()
    }

    pub fn mark_thrown(&mut self, ty: &Type) {
        if let Type::Inference(variable) = self.shallow(ty) {
            self.bounds_of(variable).is_thrown = true;
        }
    }

    /// Takes over the variables of a nested inference.
    pub fn absorb(&mut self, nested: &Solver<'p>) {
        self.variables.extend(nested.variables.iter().map(|(variable, bounds)| (*variable, bounds.clone())));
    }

    /// Says yes for want of knowledge, which makes the variables in `other` unknown too.
    pub fn assume(&mut self, reason: &Unknown, other: &Type) -> bool {
        self.doubt.get_or_insert_with(|| reason.clone());
        for variable in self.open_variables(other) {
            self.instantiate(variable, &Type::Unknown(reason.clone()));
        }
        true
    }

    /// Asks a question that leaves no bounds behind if the answer is no.
    pub fn attempt(&mut self, question: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = (self.variables.clone(), self.doubt.clone(), self.is_unchecked);
        let answer = question(self);
        if !answer {
            (self.variables, self.doubt, self.is_unchecked) = before;
        }
        answer
    }

    pub(super) fn nested(&mut self, question: impl FnOnce(&mut Self) -> bool) -> bool {
        self.steps = if self.depth == 0 { 0 } else { self.steps + 1 };
        if self.depth > DEEPEST_QUESTION || self.steps > MOST_STEPS {
            self.doubt.get_or_insert_with(|| Unknown("the types there expand without end".into()));
            return true;
        }
        self.depth += 1;
        let answer = question(self);
        self.depth -= 1;
        answer
    }

    pub(super) fn bounds_of(&mut self, variable: u32) -> &mut Bounds {
        self.variables.entry(variable).or_default()
    }

    fn value(&self, ty: &Type) -> Option<&Type> {
        let Type::Inference(variable) = ty else { return None };
        self.variables.get(variable)?.value.as_ref()
    }

    /// The type or, for a bound variable, what it is bound to.
    pub fn shallow(&self, ty: &Type) -> Type {
        let mut current = ty;
        while let Some(value) = self.value(current) {
            current = value;
        }
        current.clone()
    }

    /// The type with all bound variables replaced.
    pub fn current(&self, ty: &Type) -> Type {
        if self.variables.is_empty() {
            return ty.clone();
        }
        ty.replace(&mut |part| self.value(part).map(|value| self.current(value)))
    }

    /// The variables in the type that are not bound yet.
    pub fn open_variables(&self, ty: &Type) -> Vec<u32> {
        let mut found = Vec::new();
        self.collect_open_variables(ty, &mut found);
        found
    }

    pub(super) fn collect_open_variables(&self, ty: &Type, found: &mut Vec<u32>) {
        ty.any(&mut |part| {
            match (part, self.value(part)) {
                (_, Some(value)) => self.collect_open_variables(value, found),
                (Type::Inference(variable), None) if !found.contains(variable) => found.push(*variable),
                _ => {}
            }
            false
        });
    }

    /// Records `lower <: upper`, where one or both are open variables.
    pub(super) fn add_bound(&mut self, lower: &Type, upper: &Type) -> bool {
        if lower == upper {
            return true;
        }
        let (lower, upper) = (self.current(lower), self.current(upper));
        if let (Type::Inference(_), Type::Intersection(parts)) = (&lower, &upper) {
            return parts.iter().all(|part| self.is_subtype(&lower, part));
        }
        let (mut below, mut above, mut beside) = (Vec::new(), Vec::new(), Vec::new());
        if let Type::Inference(variable) = lower {
            let bounds = self.bounds_of(variable);
            if bounds.upper.contains(&upper) {
                return true;
            }
            (below, beside) = (bounds.lower.clone(), bounds.upper.clone());
            bounds.upper.push(upper.clone());
        }
        if let Type::Inference(variable) = upper {
            let bounds = self.bounds_of(variable);
            if bounds.lower.contains(&lower) {
                return true;
            }
            above = bounds.upper.clone();
            bounds.lower.push(lower.clone());
        }
        // As in javac, a raw type is within a parameterized bound.
        below.iter().all(|bound| self.is_subtype_unchecked(bound, &upper))
            && above.iter().all(|bound| self.is_subtype_unchecked(&lower, bound))
            && beside.iter().all(|bound| self.agree_on_arguments(bound, &upper))
    }

    /// Two upper bounds of one variable give each generic supertype that they share the same arguments.
    fn agree_on_arguments(&mut self, one: &Type, other: &Type) -> bool {
        let program = self.program;
        let (one, other) = (self.shallow(one), self.shallow(other));
        let (Some(class), Some(other_class)) = (one.class(), other.class()) else { return true };
        if one.is_object() || other.is_object() || one == other {
            return true;
        }
        let shared = program.lineage(class).iter().copied().filter(|&ancestor| {
            !program.class(ancestor).type_parameters.is_empty() && program.is_subclass(other_class, ancestor)
        });
        shared.filter_map(|ancestor| program.as_super(&one, ancestor).zip(program.as_super(&other, ancestor))).all(
            |(one, other)| {
                let mut pairs = one.arguments().iter().zip(other.arguments());
                pairs.all(|(one, other)| one.is_wildcard() || other.is_wildcard() || self.is_same_type(one, other))
            },
        )
    }

    /// Binds an open variable, and checks the value against its bounds.
    pub(super) fn instantiate(&mut self, variable: u32, value: &Type) -> bool {
        if let Some(bound) = self.bounds_of(variable).value.clone() {
            return self.is_same_type(&bound, value);
        }
        if self.open_variables(value).contains(&variable) {
            return self.shallow(value) == Type::Inference(variable);
        }
        let bounds =
            std::mem::replace(self.bounds_of(variable), Bounds { value: Some(value.clone()), ..Bounds::default() });
        if bounds.is_thrown {
            self.mark_thrown(value);
        }
        // A bound has been checked against those opposite already; asking again would capture its wildcards anew.
        let is_checked = bounds.lower.contains(value);
        bounds.lower.iter().all(|lower| self.is_subtype_unchecked(lower, value))
            && (is_checked || bounds.upper.iter().all(|upper| self.is_subtype_unchecked(value, upper)))
    }
}
