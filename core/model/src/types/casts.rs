//! Which casts javac accepts (JLS 5.5, 5.1.6).

use jmlaw_syntax::Primitive;

use super::{Solver, Type, Unknown};
use crate::{ClassId, Flags, Program};

impl Program {
    pub fn is_castable(&self, ty: &Type, to: &Type) -> Result<bool, Unknown> {
        match (ty, to) {
            (Type::Unknown(reason), _) | (_, Type::Unknown(reason)) => Err(reason.clone()),
            (Type::Void, _) | (_, Type::Void) => Ok(false),
            (Type::Jml(_), _) | (_, Type::Jml(_)) => Ok(true),
            (Type::Primitive(from), Type::Primitive(to)) => {
                Ok((*from == Primitive::Boolean) == (*to == Primitive::Boolean))
            }
            (Type::Primitive(_), _) => self.is_assignable(ty, to),
            (Type::Null, _) => Ok(!to.is_primitive()),
            (_, Type::Primitive(_)) if self.unboxed(ty).is_some() => self.is_assignable(ty, to),
            (_, Type::Primitive(_)) => self.is_castable(ty, &to.boxed()),
            (_, Type::Null) => Ok(true),
            _ => {
                let (sources, targets) = (self.upper_bounds(ty), self.upper_bounds(to));
                let pairs = sources.iter().flat_map(|source| targets.iter().map(move |target| (source, target)));
                pairs.into_iter().try_fold(true, |all, (source, target)| Ok(all && self.may_overlap(source, target)?))
            }
        }
    }

    /// What is known of the type arguments of `class`, for a value of type `ty` that is of that class (JLS 18.5.5).
    pub(crate) fn narrowed(&self, ty: &Type, class: ClassId) -> Type {
        let count = self.class(class).type_parameters.len() as u32;
        let open = Type::generic(class, (0..count).map(Type::Inference).collect());
        let mut solver = Solver::new(self);
        for known in self.upper_bounds(ty).iter().map(Type::capture) {
            if let Some(view) = known.class().and_then(|class| self.as_super(&open, class)) {
                solver.are_same_types(view.arguments(), known.arguments());
            }
        }
        self.without_captures(
            &solver.current(&open).replace(&mut |it| matches!(it, Type::Inference(_)).then_some(Type::ANY)),
        )
    }

    /// Whether the test at run time, which sees only classes, settles that the value is of the type (JLS 5.1.6.2).
    pub(crate) fn is_checked_cast(&self, ty: &Type, to: &Type) -> bool {
        let follows = |known: &Type| self.is_subtype(known, to) != Ok(false);
        self.is_reifiable(to)
            || follows(ty)
            || match (ty, to) {
                (Type::Array(element), Type::Array(goal)) => self.is_checked_cast(element, goal),
                (_, Type::Class(goal)) => goal.outer.is_some() || follows(&self.narrowed(ty, goal.class)),
                _ => false,
            }
    }

    /// Whether an object can be of both types, each a class or an array type.
    fn may_overlap(&self, one: &Type, other: &Type) -> Result<bool, Unknown> {
        match (one, other) {
            (Type::Unknown(reason), _) | (_, Type::Unknown(reason)) => Err(reason.clone()),
            (Type::Array(one), Type::Array(other)) if one.is_primitive() || other.is_primitive() => Ok(one == other),
            (Type::Array(one), Type::Array(other)) => self.is_castable(one, other),
            (array @ Type::Array(_), Type::Class(own)) | (Type::Class(own), array @ Type::Array(_)) => {
                Ok(self.as_super(array, own.class).is_some())
            }
            (Type::Class(left), Type::Class(right)) => {
                if self.are_disjoint(left.class, right.class, 0) {
                    self.check_ancestors(left.class)?;
                    self.check_ancestors(right.class)?;
                    return Ok(false);
                }
                let generic = |class: &ClassId| !self.class(*class).type_parameters.is_empty();
                Ok(!self.lineage(left.class).iter().copied().filter(generic).any(|class| {
                    let views = self.as_super(one, class).zip(self.as_super(other, class));
                    views.is_some_and(|(one, other)| self.have_distinct_arguments(&one, &other))
                }))
            }
            _ => Ok(true),
        }
    }

    fn are_disjoint(&self, one: ClassId, other: ClassId, depth: usize) -> bool {
        // Sealed types that permit each other, which javac rejects, would lead on for ever.
        const DEEPEST_PERMITS: usize = 16;
        let is_related = |low, high| high == ClassId::object() || self.is_subclass(low, high);
        if is_related(one, other) || is_related(other, one) || depth > DEEPEST_PERMITS {
            return false;
        }
        let is_class = |class| !self.is_interface_type(&Type::raw(class));
        let excludes = |closed: ClassId, rival| {
            let flags = self.class(closed).flags;
            let permitted = if flags.contains(Flags::SEALED) { self.permitted_subclasses(closed) } else { Vec::new() };
            flags.contains(Flags::FINAL)
                || !permitted.is_empty() && permitted.iter().all(|&it| self.are_disjoint(it, rival, depth + 1))
        };
        is_class(one) && is_class(other) || excludes(one, other) || excludes(other, one)
    }

    fn have_distinct_arguments(&self, one: &Type, other: &Type) -> bool {
        one.arguments().iter().zip(other.arguments()).any(|(one, other)| self.are_provably_distinct(one, other))
    }

    /// JLS 4.5 as javac reads it: only a variable that is a whole type argument may stand for another type.
    fn are_provably_distinct(&self, one: &Type, other: &Type) -> bool {
        let range = |ty: &Type| match ty {
            Type::Wildcard { bound, is_super: true } => (bound.as_deref().cloned(), None),
            Type::Wildcard { bound, is_super: false } => (None, bound.as_deref().cloned()),
            Type::Captured(_) => (None, Some(self.erasure(ty))),
            exact => (Some(exact.clone()), Some(exact.clone())),
        };
        let is_above =
            |low: &Option<Type>, high: &Option<Type>| low.iter().zip(high).any(|it| self.is_never_below(it.0, it.1));
        match (range(one), range(other)) {
            ((None, Some(one)), (None, Some(other))) => self.is_castable(&one, &other) == Ok(false),
            ((low, high), (other_low, other_high)) => is_above(&low, &other_high) || is_above(&other_low, &high),
        }
    }

    fn is_never_below(&self, low: &Type, high: &Type) -> bool {
        // The variables in a variable's bounds are left open, which also ends the recursion of `T extends Comparable<T>`.
        let relaxed = |ty: &Type| match ty {
            Type::Variable(_) => {
                let below = |it: &Type| Type::Wildcard { bound: Some(self.erasure(it).into()), is_super: false };
                let open = |bound: &Type| bound.replace(&mut |it| matches!(it, Type::Variable(_)).then(|| below(it)));
                self.upper_bounds(ty).iter().map(open).collect()
            }
            _ => vec![ty.clone()],
        };
        let fits = |high: &Type| match low {
            Type::Variable(_) => relaxed(low).iter().all(|bound| self.is_castable(bound, high) != Ok(false)),
            _ => self.is_subtype(low, high) != Ok(false),
        };
        low != high && !relaxed(high).iter().all(fits)
    }
}
