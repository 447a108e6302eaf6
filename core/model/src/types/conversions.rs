//! Widening, boxing, unchecked conversion and numeric promotion (JLS 5).

use jmlaw_syntax::Primitive::{self, Boolean, Byte, Char, Double, Float, Int, Long, Short};

use super::{Solver, Type, Unknown};
use crate::Program;

const PRIMITIVES: [Primitive; 8] = [Boolean, Byte, Short, Char, Int, Long, Float, Double];
/// The classes that wrap [`PRIMITIVES`], in the same order.
pub(crate) const BOXES: [&str; 8] = [
    "java/lang/Boolean",
    "java/lang/Byte",
    "java/lang/Short",
    "java/lang/Character",
    "java/lang/Integer",
    "java/lang/Long",
    "java/lang/Float",
    "java/lang/Double",
];

/// Whether `from` is `to`, or widens to it.
pub(super) fn widens(from: Primitive, to: Primitive) -> bool {
    from == to || from != Boolean && to != Char && from < to
}

/// Unary numeric promotion.
pub(crate) fn promote(operand: Primitive) -> Primitive {
    operand.max(Int)
}

/// Binary numeric promotion.
pub(crate) fn promote_both(left: Primitive, right: Primitive) -> Primitive {
    promote(left.max(right))
}

impl Type {
    /// The class that wraps a primitive type; any other type as it is.
    pub fn boxed(&self) -> Type {
        let wrapper = PRIMITIVES.iter().zip(BOXES).find(|&(primitive, _)| *self == Type::Primitive(*primitive));
        wrapper.map_or_else(|| self.clone(), |(_, name)| Type::named(name))
    }
}

impl Program {
    /// The primitive type that the type is, or unboxes to.
    pub fn unboxed(&self, ty: &Type) -> Option<Primitive> {
        match ty {
            Type::Primitive(primitive) => Some(*primitive),
            Type::Class(own) => BOXES.iter().position(|name| own.class.0 == *name).map(|index| PRIMITIVES[index]),
            Type::Variable(_) | Type::Captured(_) | Type::Intersection(_) => self.unboxed(&self.upper_bounds(ty)[0]),
            _ => None,
        }
    }

    /// With boxing and unchecked conversion, without the narrowing of constants.
    pub fn is_assignable(&self, ty: &Type, to: &Type) -> Result<bool, Unknown> {
        Solver::decide(self, |solver| solver.is_compatible(ty, to))
    }
}

impl Solver<'_> {
    /// Compatibility in a loose invocation context.
    pub fn is_compatible(&mut self, ty: &Type, to: &Type) -> bool {
        match (&self.shallow(ty), &self.shallow(to)) {
            (Type::Void, _) => false,
            (ty @ Type::Unknown(_), to) | (ty, to @ Type::Unknown(_)) => self.is_subtype(ty, to),
            (ty @ Type::Primitive(_), to @ (Type::Primitive(_) | Type::Jml(_))) => self.is_subtype(ty, to),
            (ty @ Type::Primitive(_), to) => self.is_subtype(&ty.boxed(), to),
            (ty @ Type::Inference(_), to @ Type::Primitive(_)) => self.is_subtype(ty, &to.boxed()),
            (ty, to @ (Type::Primitive(_) | Type::Jml(_))) => match self.program.unboxed(ty) {
                Some(primitive) => self.is_subtype(&Type::Primitive(primitive), to),
                None => matches!(ty, Type::Jml(_)) && self.is_subtype(ty, to),
            },
            (ty, to) => self.is_subtype_unchecked(ty, to),
        }
    }

    /// Subtyping, or the conversion of a raw type to a parameterization.
    pub fn is_subtype_unchecked(&mut self, ty: &Type, of: &Type) -> bool {
        let (ty, of) = (&self.shallow(ty), &self.shallow(of));
        match (ty, of) {
            (Type::Array(element), Type::Array(goal)) if !element.is_primitive() && !goal.is_primitive() => {
                self.is_subtype_unchecked(element, goal)
            }
            (_, Type::Class(goal)) if of.is_parameterized() => match self.program.as_super(ty, goal.class) {
                Some(found) if !found.is_parameterized() => {
                    self.is_unchecked |= !self.program.is_reifiable(of);
                    true
                }
                _ => self.is_subtype(ty, of),
            },
            _ => self.is_subtype(ty, of),
        }
    }
}
