//! Types, and the relations between them.

mod bounds;
mod capture;
mod casts;
mod conversions;
mod functional;
mod lattice;
mod members;
mod show;
mod solving;
mod subtyping;

use std::sync::{Arc, LazyLock};

use jmlaw_syntax::{Name, Primitive};

pub(crate) use bounds::Solver;
pub use capture::Capture;
pub(crate) use conversions::{BOXES, promote, promote_both};

use crate::{ClassId, Signature, TypeVariable};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Primitive(Primitive),
    Void,
    Null,
    Class(Arc<ClassType>),
    Array(Arc<Type>),
    Variable(TypeVariable),
    /// Only as a type argument.
    Wildcard {
        bound: Option<Arc<Type>>,
        is_super: bool,
    },
    Intersection(Arc<[Type]>),
    /// What a wildcard stands for in one value. No two captures are equal, not even across two readings of one text.
    Captured(Arc<Capture>),
    /// A type argument that is being inferred. No answer holds one.
    Inference(u32),
    /// `\bigint` and the like, with the backslash.
    Jml(Name),
    Unknown(Unknown),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassType {
    pub class: ClassId,
    /// Empty for a raw type.
    pub arguments: Vec<Type>,
    /// The enclosing type of an inner member class, where that has type arguments.
    pub outer: Option<Type>,
}

/// Why there is no answer: a phrase that can follow "because", such as "the type `a.B` is not on the classpath".
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unknown(pub Arc<str>);

/// Type variables and what stands for them.
pub type Substitution = Vec<(TypeVariable, Type)>;

impl ClassId {
    pub fn object() -> ClassId {
        static OBJECT: LazyLock<ClassId> = LazyLock::new(|| ClassId(Name::from("java/lang/Object")));
        *OBJECT
    }
}

impl Type {
    pub(crate) const BOOLEAN: Type = Type::Primitive(Primitive::Boolean);
    pub(crate) const INT: Type = Type::Primitive(Primitive::Int);
    pub(crate) const ANY: Type = Type::Wildcard { bound: None, is_super: false };

    /// The class without type arguments.
    pub fn raw(class: ClassId) -> Type {
        Type::generic(class, Vec::new())
    }

    pub fn generic(class: ClassId, arguments: Vec<Type>) -> Type {
        Type::Class(Arc::new(ClassType { class, arguments, outer: None }))
    }

    pub fn array(element: Type) -> Type {
        Type::Array(Arc::new(element))
    }

    pub fn object() -> Type {
        thread_local!(static OBJECT: Type = Type::raw(ClassId::object()));
        OBJECT.with(Type::clone)
    }

    pub fn string() -> Type {
        thread_local!(static STRING: Type = Type::named("java/lang/String"));
        STRING.with(Type::clone)
    }

    pub fn unknown(reason: impl Into<Arc<str>>) -> Type {
        Type::Unknown(Unknown(reason.into()))
    }

    /// The raw type of the class with this binary name.
    pub(crate) fn named(binary_name: &str) -> Type {
        Type::raw(ClassId(Name::from(binary_name)))
    }

    pub(crate) fn extending(bound: Type) -> Type {
        Type::Wildcard { bound: Some(Arc::new(bound)), is_super: false }
    }

    /// The class of a class type.
    pub fn class(&self) -> Option<ClassId> {
        match self {
            Type::Class(ty) => Some(ty.class),
            _ => None,
        }
    }

    /// The type arguments of a class type.
    pub fn arguments(&self) -> &[Type] {
        match self {
            Type::Class(ty) => &ty.arguments,
            _ => &[],
        }
    }

    pub fn is_array_of_references(&self) -> bool {
        matches!(self, Type::Array(element) if !element.is_primitive())
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Type::Primitive(_))
    }

    pub(crate) fn is_object(&self) -> bool {
        self.class() == Some(ClassId::object())
    }

    pub(crate) fn is_wildcard(&self) -> bool {
        matches!(self, Type::Wildcard { .. })
    }

    /// Whether the type has type arguments, of its own or of the type around it.
    pub(crate) fn is_parameterized(&self) -> bool {
        matches!(self, Type::Class(ty) if !ty.arguments.is_empty() || ty.outer.is_some())
    }

    pub(crate) fn has_inference_variables(&self) -> bool {
        self.any(&mut |part| matches!(part, Type::Inference(_)))
    }

    /// Why the type, or a type inside it, is unknown.
    pub fn unknown_part(&self) -> Option<Unknown> {
        let mut reason = None;
        self.any(&mut |part| {
            if let Type::Unknown(unknown) = part {
                reason = Some(unknown.clone());
            }
            reason.is_some()
        });
        reason
    }

    pub fn substitute(&self, substitution: &Substitution) -> Type {
        if substitution.is_empty() {
            return self.clone();
        }
        self.replace(&mut |part| match part {
            Type::Variable(variable) => substitution.iter().find(|(key, _)| key == variable).map(|(_, ty)| ty.clone()),
            _ => None,
        })
    }

    /// The type with every class and type variable in it replaced.
    pub fn map_names(&self, class: &dyn Fn(ClassId) -> ClassId, variable: &dyn Fn(TypeVariable) -> Type) -> Type {
        self.replace(&mut |part| match part {
            Type::Variable(name) => Some(variable(*name)),
            Type::Class(ty) => Some(Type::Class(Arc::new(ClassType {
                class: class(ty.class),
                arguments: ty.arguments.iter().map(|argument| argument.map_names(class, variable)).collect(),
                outer: ty.outer.as_ref().map(|outer| outer.map_names(class, variable)),
            }))),
            _ => None,
        })
    }

    /// Whether the type, or a type inside it, passes the test.
    pub fn any(&self, test: &mut dyn FnMut(&Type) -> bool) -> bool {
        test(self)
            || match self {
                Type::Class(ty) => ty.arguments.iter().chain(&ty.outer).any(|part| part.any(test)),
                Type::Array(part) | Type::Wildcard { bound: Some(part), .. } => part.any(test),
                Type::Intersection(parts) => parts.iter().any(|part| part.any(test)),
                Type::Captured(capture) => capture.open_origin().is_some_and(|origin| origin.any(test)),
                _ => false,
            }
    }

    /// The type with the outermost parts for which `replacement` has an answer replaced.
    pub(crate) fn replace(&self, replacement: &mut dyn FnMut(&Type) -> Option<Type>) -> Type {
        self.replaced(replacement).unwrap_or_else(|| self.clone())
    }

    /// Absent if nothing changes, so that unchanged parts are shared.
    fn replaced(&self, replacement: &mut dyn FnMut(&Type) -> Option<Type>) -> Option<Type> {
        if let Some(new) = replacement(self) {
            return Some(new);
        }
        match self {
            Type::Class(ty) => {
                let arguments = replaced_all(&ty.arguments, replacement);
                let outer = ty.outer.as_ref().and_then(|outer| outer.replaced(replacement));
                (arguments.is_some() || outer.is_some()).then(|| {
                    let arguments = arguments.unwrap_or_else(|| ty.arguments.clone());
                    Type::Class(Arc::new(ClassType { class: ty.class, arguments, outer: outer.or(ty.outer.clone()) }))
                })
            }
            Type::Array(element) => Some(match element.replaced(replacement)? {
                Type::Wildcard { bound: Some(bound), is_super } => {
                    Type::Wildcard { bound: Some(Arc::new(Type::Array(bound))), is_super }
                }
                Type::Wildcard { .. } => Type::extending(Type::array(Type::object())),
                element => Type::array(element),
            }),
            Type::Wildcard { bound: Some(bound), is_super } => Some(match bound.replaced(replacement)? {
                Type::Wildcard { bound, is_super: inner } if inner == *is_super => {
                    Type::Wildcard { bound, is_super: inner }
                }
                Type::Wildcard { .. } => Type::ANY,
                bound => Type::Wildcard { bound: Some(Arc::new(bound)), is_super: *is_super },
            }),
            Type::Intersection(parts) => Some(Type::Intersection(replaced_all(parts, replacement)?.into())),
            Type::Captured(capture) => Some(capture.with_origin(capture.open_origin()?.replaced(replacement)?)),
            _ => None,
        }
    }
}

fn replaced_all(types: &[Type], replacement: &mut dyn FnMut(&Type) -> Option<Type>) -> Option<Vec<Type>> {
    let mut result = None;
    for (index, ty) in types.iter().enumerate() {
        if let Some(new) = ty.replaced(replacement) {
            result.get_or_insert_with(|| types.to_vec())[index] = new;
        }
    }
    result
}

impl Signature {
    /// The signature with each of its types changed.
    pub fn map(&self, mut change: impl FnMut(&Type) -> Type) -> Signature {
        Signature {
            parameters: self.parameters.iter().map(&mut change).collect(),
            result: change(&self.result),
            throws: self.throws.iter().map(change).collect(),
        }
    }
}
