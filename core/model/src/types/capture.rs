//! Capture conversion (JLS 5.1.10), and the way back to types that can be written (JLS 4.10.5).

use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use jmlaw_syntax::ClassKind;

use super::{ClassType, Type};
use crate::{Program, TypeVariable};

/// One wildcard of a captured type. Its bounds may mention it, so they are worked out on demand.
#[derive(Debug)]
pub struct Capture {
    /// Shared by the wildcards that were captured together.
    conversion: u64,
    /// The type that was captured, or a lone wildcard.
    origin: Type,
    position: usize,
    has_inference_variables: bool,
}

impl PartialEq for Capture {
    fn eq(&self, other: &Capture) -> bool {
        (self.conversion, self.position) == (other.conversion, other.position)
    }
}

impl Eq for Capture {}

impl Hash for Capture {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.conversion, self.position).hash(state);
    }
}

impl Capture {
    pub fn wildcard(&self) -> &Type {
        self.origin.arguments().get(self.position).unwrap_or(&self.origin)
    }

    pub(super) fn lower_bound(&self) -> Option<&Type> {
        match self.wildcard() {
            Type::Wildcard { bound: Some(bound), is_super: true } => Some(bound),
            _ => None,
        }
    }

    /// The captured type, while inference may still change it.
    pub(super) fn open_origin(&self) -> Option<&Type> {
        self.has_inference_variables.then_some(&self.origin)
    }

    pub(super) fn with_origin(&self, origin: Type) -> Type {
        captured(self.conversion, origin, self.position)
    }

    /// A new type of which nothing is known but its bound.
    pub(super) fn below(bound: Type) -> Type {
        captured(next_conversion(), Type::extending(bound), 0)
    }
}

fn captured(conversion: u64, origin: Type, position: usize) -> Type {
    let has_inference_variables = origin.has_inference_variables();
    Type::Captured(Arc::new(Capture { conversion, origin, position, has_inference_variables }))
}

fn next_conversion() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

fn captured_arguments(conversion: u64, ty: &Type) -> Vec<Type> {
    let convert = |(position, argument): (usize, &Type)| match argument {
        Type::Wildcard { .. } => captured(conversion, ty.clone(), position),
        _ => argument.clone(),
    };
    ty.arguments().iter().enumerate().map(convert).collect()
}

impl Type {
    pub(crate) fn has_wildcard_arguments(&self) -> bool {
        let Type::Class(own) = self else { return false };
        own.arguments.iter().any(Type::is_wildcard) || own.outer.as_ref().is_some_and(Type::has_wildcard_arguments)
    }

    /// The type with a new capture for each wildcard among its arguments.
    pub fn capture(&self) -> Type {
        match self {
            Type::Class(own) if self.has_wildcard_arguments() => {
                let outer = own.outer.as_ref().map(Type::capture);
                let origin = ClassType { class: own.class, arguments: own.arguments.clone(), outer: outer.clone() };
                let arguments = captured_arguments(next_conversion(), &Type::Class(Arc::new(origin)));
                Type::Class(Arc::new(ClassType { class: own.class, arguments, outer }))
            }
            _ => self.clone(),
        }
    }

    fn has_captures(&self) -> bool {
        self.any(&mut |part| matches!(part, Type::Captured(_)))
    }
}

impl Program {
    /// The wildcard's own upper bound and those of its type parameter, without the ones that another implies.
    pub(super) fn capture_bounds(&self, capture: &Capture) -> Vec<Type> {
        let mut bounds = self.direct_upper_bounds(capture.wildcard()).unwrap_or_default();
        let Type::Class(origin) = &capture.origin else { return bounds };
        if capture.position >= self.class(origin.class).type_parameters.len() {
            return bounds;
        }
        let mut declared = self.bounds(TypeVariable::OfClass(origin.class, capture.position as u16));
        declared.retain(|bound| !bound.is_object());
        if declared.is_empty() {
            return bounds;
        }
        let arguments = captured_arguments(capture.conversion, &capture.origin);
        let view = ClassType { class: origin.class, arguments, outer: origin.outer.clone() }.substitution();
        let implies = |one: &Type, other: &Type| match (one.class(), other.class()) {
            (Some(one), Some(other)) => one != other && self.is_subclass(one, other),
            _ => false,
        };
        for bound in declared.iter().map(|bound| bound.substitute(&view)) {
            bounds.retain(|known| !(known.is_object() || implies(&bound, known) && !known.is_parameterized()));
            let is_class_above_interface = !self.is_interface_type(&bound)
                && bounds.first().is_some_and(|first| self.is_interface_type(first) || implies(&bound, first));
            bounds.insert(if is_class_above_interface { 0 } else { bounds.len() }, bound);
        }
        bounds
    }

    /// The nearest supertype without captures: the type that `var` gives.
    pub(crate) fn without_captures(&self, ty: &Type) -> Type {
        self.project_up(ty, &mut Vec::new())
    }

    fn project_up(&self, ty: &Type, open: &mut Vec<Type>) -> Type {
        match ty {
            _ if !ty.has_captures() => ty.clone(),
            Type::Captured(_) if open.contains(ty) => Type::object(),
            Type::Captured(capture) => {
                open.push(ty.clone());
                let bounds: Vec<_> = self.capture_bounds(capture).iter().map(|it| self.project_up(it, open)).collect();
                open.pop();
                self.greatest_lower_bound(&bounds)
            }
            Type::Array(element) => Type::array(self.project_up(element, open)),
            Type::Intersection(parts) => Type::Intersection(parts.iter().map(|it| self.project_up(it, open)).collect()),
            Type::Class(own) => Type::Class(Arc::new(ClassType {
                class: own.class,
                arguments: own.arguments.iter().map(|argument| self.project_argument(argument, open)).collect(),
                outer: own.outer.as_ref().map(|outer| self.project_up(outer, open)),
            })),
            _ => ty.clone(),
        }
    }

    fn project_argument(&self, argument: &Type, open: &mut Vec<Type>) -> Type {
        let above = |ty: &Type| {
            let lowest = std::iter::successors(Some(ty), |ty| match ty {
                Type::Captured(capture) => capture.lower_bound(),
                _ => None,
            });
            let bound = lowest.last().filter(|bound| !bound.has_captures());
            bound.map_or(Type::ANY, |bound| Type::Wildcard { bound: Some(Arc::new(bound.clone())), is_super: true })
        };
        match argument {
            _ if !argument.has_captures() => argument.clone(),
            Type::Wildcard { bound: Some(bound), is_super: true } => above(bound),
            Type::Wildcard { bound: Some(bound), .. } => Type::extending(self.project_up(bound, open)),
            Type::Captured(capture) if capture.lower_bound().is_some() => above(argument),
            Type::Captured(capture) if capture.wildcard().is_unbounded() => Type::ANY,
            _ => Some(self.project_up(argument, open)).filter(|it| !it.is_object()).map_or(Type::ANY, Type::extending),
        }
    }

    /// The nearest supertype that can be written in source, if there is one.
    pub fn denotable(&self, ty: &Type) -> Option<Type> {
        match self.without_captures(ty) {
            Type::Null | Type::Unknown(_) | Type::Inference(_) | Type::Wildcard { .. } => None,
            Type::Intersection(parts) => self.denotable(&parts[0]),
            Type::Array(element) => self.denotable(&element).map(Type::array),
            Type::Class(own) if self.class(own.class).kind == ClassKind::Anonymous => {
                let supertypes = self.supertypes(own.class);
                self.denotable(supertypes.interfaces.first().or(supertypes.superclass.as_ref())?)
            }
            Type::Class(own) => {
                let arguments = own.arguments.iter().map(|argument| self.denotable_argument(argument));
                Some(own.with_arguments(arguments.collect::<Option<_>>()?))
            }
            other => Some(other),
        }
    }

    fn denotable_argument(&self, argument: &Type) -> Option<Type> {
        let (inner, is_super) = match argument {
            Type::Wildcard { bound: None, .. } => return Some(Type::ANY),
            Type::Wildcard { bound: Some(bound), is_super } => (&**bound, *is_super),
            _ => (argument, false),
        };
        Some(match self.denotable(inner)? {
            written if written == *inner => argument.clone(),
            _ if is_super => Type::ANY,
            written => Type::extending(written),
        })
    }
}
