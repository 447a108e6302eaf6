//! Erasure, the supertypes of a type, and the types that members have in it (JLS 4.5.2, 4.6, 4.8).

use std::sync::Arc;

use jmlaw_syntax::ClassKind;

use super::{ClassType, Substitution, Type, Unknown};
use crate::{ClassId, FieldId, Flags, MethodId, Program, Signature, TypeVariable};

/// Only cyclic declarations, which javac rejects, lead through more bounds or supertypes than this.
const LONGEST_CHAIN: usize = 4096;

impl Program {
    pub fn erasure(&self, ty: &Type) -> Type {
        match ty {
            Type::Class(class) if ty.is_parameterized() => Type::raw(class.class),
            Type::Array(element) => Type::array(self.erasure(element)),
            Type::Variable(_) | Type::Captured(_) | Type::Wildcard { .. } | Type::Intersection(_) => {
                self.erasure(&self.upper_bounds(ty)[0])
            }
            _ => ty.clone(),
        }
    }

    /// The types that bound a variable, a capture, a wildcard or an intersection, and are none of these themselves. For
    /// any other type, the type. Never empty.
    pub(crate) fn upper_bounds(&self, ty: &Type) -> Vec<Type> {
        let mut found = Vec::new();
        let mut open = vec![ty.clone()];
        for _ in 0..LONGEST_CHAIN {
            let Some(next) = open.pop() else { break };
            match self.direct_upper_bounds(&next) {
                Some(bounds) => open.extend(bounds.into_iter().rev()),
                None => found.push(next),
            }
        }
        if found.is_empty() {
            found.push(Type::object());
        }
        found
    }

    /// Absent for a type that stands for itself.
    pub(crate) fn direct_upper_bounds(&self, ty: &Type) -> Option<Vec<Type>> {
        match ty {
            Type::Variable(variable) => Some(self.bounds(*variable)),
            Type::Captured(capture) => Some(self.capture_bounds(capture)),
            Type::Wildcard { bound: Some(bound), is_super: false } => Some(vec![Type::clone(bound)]),
            Type::Wildcard { .. } => Some(Vec::new()),
            Type::Intersection(parts) => Some(parts.to_vec()),
            _ => None,
        }
    }

    /// The type of `this` in the class.
    pub fn this_type(&self, class: ClassId) -> Type {
        let arguments = self.class_variables(class).map(Type::Variable).collect();
        let outer = self.instance_outer(class).map(|outer| self.this_type(outer)).filter(Type::is_parameterized);
        Type::Class(Arc::new(ClassType { class, arguments, outer }))
    }

    pub(crate) fn class_variables(&self, class: ClassId) -> impl Iterator<Item = TypeVariable> + use<> {
        (0..self.class(class).type_parameters.len() as u16).map(move |index| TypeVariable::OfClass(class, index))
    }

    pub(crate) fn method_variables(&self, method: MethodId) -> impl Iterator<Item = TypeVariable> + use<> {
        (0..self.method(method).type_parameters.len() as u16).map(move |index| TypeVariable::OfMethod(method, index))
    }

    /// The class around an inner member class.
    pub(crate) fn instance_outer(&self, class: ClassId) -> Option<ClassId> {
        let info = self.class(class);
        info.outer.filter(|_| info.kind == ClassKind::Class && !info.flags.intersects(Flags::STATIC | Flags::LOCAL))
    }

    pub(crate) fn is_interface_type(&self, ty: &Type) -> bool {
        ty.class().is_some_and(|class| self.class(class).is_interface())
    }

    /// Whether the class, or one that it is an inner member of, has type parameters.
    pub(crate) fn takes_type_arguments(&self, class: ClassId) -> bool {
        !self.class(class).type_parameters.is_empty()
            || self.instance_outer(class).is_some_and(|outer| self.takes_type_arguments(outer))
    }

    pub(crate) fn is_raw(&self, ty: &Type) -> bool {
        !ty.is_parameterized() && ty.class().is_some_and(|class| self.takes_type_arguments(class))
    }

    /// The supertype of `ty` whose class is `class`, with its type arguments.
    pub fn as_super(&self, ty: &Type, class: ClassId) -> Option<Type> {
        match ty {
            Type::Class(own) if own.class == class => Some(ty.clone()),
            Type::Primitive(_) | Type::Void | Type::Null | Type::Jml(_) | Type::Unknown(_) | Type::Inference(_) => None,
            _ if class == ClassId::object() => Some(Type::object()),
            Type::Class(own) => self.is_subclass(own.class, class).then(|| self.climb(ty, class))?,
            Type::Array(_) => {
                matches!(class.0.as_str(), "java/lang/Cloneable" | "java/io/Serializable").then(|| Type::raw(class))
            }
            _ => self.upper_bounds(ty).iter().find_map(|bound| self.as_super(bound, class)),
        }
    }

    fn climb(&self, ty: &Type, goal: ClassId) -> Option<Type> {
        if !self.takes_type_arguments(goal) {
            return Some(Type::raw(goal));
        }
        let mut current = ty.clone();
        for _ in 0..LONGEST_CHAIN {
            let Type::Class(own) = &current else { break };
            if own.class == goal {
                return Some(current);
            }
            if self.is_raw(&current) {
                return Some(Type::raw(goal));
            }
            let supertypes = self.supertypes(own.class);
            let mut direct = supertypes.superclass.iter().chain(&supertypes.interfaces);
            let next = direct.find(|next| next.class().is_some_and(|class| self.is_subclass(class, goal)))?;
            current = next.substitute(&own.substitution());
        }
        None
    }

    /// Whether all the supertypes of the type are known.
    pub(crate) fn check_supertypes(&self, ty: &Type) -> Result<(), Unknown> {
        match ty {
            Type::Class(own) => self.check_ancestors(own.class),
            Type::Unknown(reason) => Err(reason.clone()),
            _ if self.direct_upper_bounds(ty).is_none() => Ok(()),
            _ => self.upper_bounds(ty).iter().try_for_each(|bound| self.check_supertypes(bound)),
        }
    }

    /// What the type variables of `class`, and of the classes around it, are for a value of type `ty`. For a raw type,
    /// their erasures.
    pub fn substitution(&self, ty: &Type, class: ClassId) -> Substitution {
        match self.as_super(ty, class) {
            Some(Type::Class(own)) if !own.arguments.is_empty() || own.outer.is_some() => own.substitution(),
            Some(_) => std::iter::successors(Some(class), |&inner| self.instance_outer(inner))
                .flat_map(|owner| self.class_variables(owner))
                .map(|variable| (variable, self.erasure(&Type::Variable(variable))))
                .collect(),
            None => Vec::new(),
        }
    }

    /// How the types in an instance member of `owner` read through a value of type `ty`. Absent if they are erased.
    pub(crate) fn member_view(&self, ty: &Type, owner: ClassId) -> Option<Substitution> {
        if !self.takes_type_arguments(owner) {
            return Some(Vec::new());
        }
        match self.as_super(ty, owner) {
            Some(Type::Class(own)) if own.arguments.is_empty() && own.outer.is_none() => None,
            Some(Type::Class(own)) => Some(own.substitution()),
            _ => Some(Vec::new()),
        }
    }

    /// The type of the field in a value of type `ty`.
    pub fn field_type_in(&self, ty: &Type, field: FieldId) -> Type {
        let declared = self.field_type(field);
        if self.field(field).flags.contains(Flags::STATIC) {
            return declared.clone();
        }
        self.member_view(ty, field.class).map_or_else(|| self.erasure(declared), |view| declared.substitute(&view))
    }

    /// The signature of the method in a value of type `ty`.
    pub fn signature_in(&self, ty: &Type, method: MethodId) -> Signature {
        let declared = self.signature(method);
        if self.method(method).flags.contains(Flags::STATIC) {
            return declared.clone();
        }
        match self.member_view(ty, method.class) {
            Some(view) => declared.map(|part| part.substitute(&view)),
            None => declared.map(|part| self.erasure(part)),
        }
    }

    /// Whether all of the type is there at run time (JLS 4.7).
    pub(crate) fn is_reifiable(&self, ty: &Type) -> bool {
        match ty {
            Type::Class(own) => {
                own.arguments.iter().all(Type::is_unbounded) && own.outer.iter().all(|outer| self.is_reifiable(outer))
            }
            Type::Array(element) => self.is_reifiable(element),
            Type::Variable(_) | Type::Captured(_) | Type::Intersection(_) => false,
            _ => true,
        }
    }
}

impl Type {
    /// Whether it is `?` or `? extends Object`.
    pub(crate) fn is_unbounded(&self) -> bool {
        match self {
            Type::Wildcard { bound: Some(bound), is_super } => !is_super && bound.is_object(),
            _ => self.is_wildcard(),
        }
    }
}

impl ClassType {
    /// Each type variable of the class and of those around it, with its argument.
    pub(crate) fn substitution(&self) -> Substitution {
        let mut pairs = match &self.outer {
            Some(Type::Class(outer)) => outer.substitution(),
            _ => Vec::with_capacity(self.arguments.len()),
        };
        pairs.extend((0..).map(|index| TypeVariable::OfClass(self.class, index)).zip(self.arguments.iter().cloned()));
        pairs
    }

    pub(crate) fn with_arguments(&self, arguments: Vec<Type>) -> Type {
        Type::Class(Arc::new(ClassType { class: self.class, arguments, outer: self.outer.clone() }))
    }
}
