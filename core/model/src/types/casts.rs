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

    /// JLS 4.5.
    fn are_provably_distinct(&self, one: &Type, other: &Type) -> bool {
        let is_exact = |ty: &Type| matches!(ty, Type::Class(_) | Type::Array(_) | Type::Primitive(_));
        let erased = |ty: &Type| self.erasure(ty);
        match (one, other) {
            (Type::Class(left), Type::Class(right)) => {
                left.class != right.class || self.have_distinct_arguments(one, other)
            }
            (Type::Array(one), Type::Array(other)) => self.are_provably_distinct(one, other),
            _ if is_exact(one) && is_exact(other) => one != other,
            (Type::Wildcard { bound: Some(lower), is_super: true }, exact)
            | (exact, Type::Wildcard { bound: Some(lower), is_super: true }) => {
                is_exact(exact) && is_exact(lower) && self.is_subtype(&erased(lower), &erased(exact)) == Ok(false)
            }
            (open @ Type::Wildcard { bound: Some(upper), .. }, exact)
            | (exact, open @ Type::Wildcard { bound: Some(upper), .. })
                if is_exact(exact) && is_exact(upper) =>
            {
                self.is_subtype(&erased(exact), &erased(open)) == Ok(false)
            }
            _ => self.is_castable(&erased(one), &erased(other)) == Ok(false),
        }
    }
}
