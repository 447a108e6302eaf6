//! Types, and the operations on them that laws need.
#![expect(unused_variables)]

use std::sync::Arc;

use jmlaw_syntax::{Name, Primitive};

use crate::{ClassId, Program, TypeVariable};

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
    /// `\bigint` and the like, with the backslash.
    Jml(Name),
    Unknown(Unknown),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ClassType {
    pub class: ClassId,
    /// Empty for a raw type.
    pub arguments: Vec<Type>,
    /// The enclosing type of an inner class, where that has type arguments.
    pub outer: Option<Type>,
}

/// Why there is no answer: a phrase that can follow "because", such as "the type `a.B` is not on the classpath".
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unknown(pub Arc<str>);

/// Type variables and what stands for them.
pub type Substitution = Vec<(TypeVariable, Type)>;

impl Type {
    /// The class without type arguments.
    pub fn raw(class: ClassId) -> Type {
        todo!()
    }
    /// The class of a class type.
    pub fn class(&self) -> Option<ClassId> {
        todo!()
    }
    pub fn substitute(&self, substitution: &Substitution) -> Type {
        todo!()
    }
    /// The type with every class and type variable in it replaced.
    pub fn map_names(&self, class: &dyn Fn(ClassId) -> ClassId, variable: &dyn Fn(TypeVariable) -> Type) -> Type {
        todo!()
    }
    /// Whether the type, or a type inside it, passes the test.
    pub fn any(&self, test: &mut dyn FnMut(&Type) -> bool) -> bool {
        todo!()
    }
}

impl Program {
    pub fn erasure(&self, ty: &Type) -> Type {
        todo!()
    }
    /// The type of `this` in the class.
    pub fn this_type(&self, class: ClassId) -> Type {
        todo!()
    }
    /// The supertype of `ty` whose class is `class`, with its type arguments.
    pub fn as_super(&self, ty: &Type, class: ClassId) -> Option<Type> {
        todo!()
    }
    /// What the type variables of `class`, and of the classes around it, are for a value of type `ty`. For a raw type,
    /// their erasures.
    pub fn substitution(&self, ty: &Type, class: ClassId) -> Substitution {
        todo!()
    }
    pub fn is_subtype(&self, ty: &Type, of: &Type) -> Result<bool, Unknown> {
        todo!()
    }
    /// With boxing and unchecked conversion, without the narrowing of constants.
    pub fn is_assignable(&self, ty: &Type, to: &Type) -> Result<bool, Unknown> {
        todo!()
    }
    pub fn is_castable(&self, ty: &Type, to: &Type) -> Result<bool, Unknown> {
        todo!()
    }
    /// The nearest supertype that can be written in source, if there is one.
    pub fn denotable(&self, ty: &Type) -> Option<Type> {
        todo!()
    }
    /// For messages, with simple names.
    pub fn show_type(&self, ty: &Type) -> String {
        todo!()
    }
}
