//! The parts of Java declarations.

use super::{Ident, NodeId};
use crate::Span;

#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    /// Java's keywords and JML's, in source order.
    pub words: Vec<Modifier>,
    pub annotations: Vec<NodeId>,
    /// The `MemberLink` and `ParamTag` nodes of the declaration's Javadoc.
    pub doc: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Modifier {
    pub word: Ident,
    pub is_jml: bool,
}

impl Modifiers {
    pub fn find(&self, word: &str) -> Option<&Modifier> {
        self.words.iter().find(|modifier| modifier.word.name == word)
    }

    pub fn has(&self, word: &str) -> bool {
        self.find(word).is_some()
    }
}

#[derive(Clone, Debug)]
pub struct Import {
    pub kind: ImportKind,
    /// Without the `.*`.
    pub name: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    Single,
    OnDemand,
    Static,
    StaticOnDemand,
    Module,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    /// A class without a name has the empty one, at its opening brace.
    pub name: Ident,
    pub type_parameters: Vec<NodeId>,
    /// A record's components, each a `Declaration`.
    pub components: Vec<NodeId>,
    pub superclass: Option<NodeId>,
    /// What a class implements, or an interface extends.
    pub interfaces: Vec<NodeId>,
    pub permits: Vec<NodeId>,
    /// In source order: enum constants, members, and JML's clauses and declarations.
    pub members: Vec<NodeId>,
    /// With its braces.
    pub body: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Enum,
    Record,
    Annotation,
    Anonymous,
    Implicit,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub modifiers: Modifiers,
    pub spec: Option<NodeId>,
    pub type_parameters: Vec<NodeId>,
    /// Absent in a constructor.
    pub result: Option<NodeId>,
    pub name: Ident,
    /// The type of an explicit `this` parameter.
    pub receiver: Option<NodeId>,
    /// Each a `Declaration` of one variable.
    pub parameters: Vec<NodeId>,
    /// With its parentheses; absent in a record's compact constructor.
    pub parameter_list: Option<Span>,
    /// Brackets behind the parameter list.
    pub dimensions: u8,
    pub throws: Vec<NodeId>,
    pub body: Option<NodeId>,
    /// An annotation element's default.
    pub default: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: VariableKind,
    pub modifiers: Modifiers,
    /// Absent for an enum constant and an implicitly typed lambda parameter. Without the `...` of varargs.
    pub ty: Option<NodeId>,
    pub is_varargs: bool,
    /// Empty only in `signals (Exception)`.
    pub variables: Vec<NodeId>,
    /// A field's `in` and `maps` clauses.
    pub clauses: Vec<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Field,
    EnumConstant,
    Component,
    Parameter,
    LambdaParameter,
    /// Also a loop's variable, a resource, and a ghost local.
    Local,
    Caught,
    Pattern,
    /// Bound by a quantifier, or by an `old`, `forall` or `signals` clause.
    Bound,
}
