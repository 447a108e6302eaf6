//! The parts of Java declarations.

use thin_vec::ThinVec;

use super::{Ident, NodeId, Nodes};
use crate::Span;

#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    /// Java's keywords and JML's, in source order.
    pub words: ThinVec<Modifier>,
    pub annotations: Nodes,
    /// The `MemberLink` and `ParamTag` nodes of the declaration's Javadoc.
    pub doc: Nodes,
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
    pub type_parameters: Nodes,
    /// A record's components, each a `Declaration`.
    pub components: Nodes,
    pub superclass: Option<NodeId>,
    /// What a class implements, or an interface extends.
    pub interfaces: Nodes,
    pub permits: Nodes,
    /// In source order: enum constants, members, and JML's clauses and declarations.
    pub members: Nodes,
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
    pub type_parameters: Nodes,
    /// Absent in a constructor.
    pub result: Option<NodeId>,
    pub name: Ident,
    /// The type of an explicit `this` parameter.
    pub receiver: Option<NodeId>,
    /// Each a `Declaration` of one variable.
    pub parameters: Nodes,
    /// With its parentheses; absent in a record's compact constructor.
    pub parameter_list: Option<Span>,
    /// Brackets behind the parameter list.
    pub dimensions: u8,
    pub throws: Nodes,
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
    pub variables: Nodes,
    /// A field's `in` and `maps` clauses.
    pub clauses: Nodes,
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
