//! Identities of files, nodes and declarations.

use jmlaw_syntax::{Name, NodeId, Span};

/// Stays the same through edits and renames of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A node of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub file: FileId,
    pub node: NodeId,
}

/// A range of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub file: FileId,
    pub span: Span,
}

/// A class or interface, by its binary name (`a/b/Outer$Inner`), so that class files mean the same in every program.
/// Local, anonymous and duplicate classes get names that hold their site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub Name);

/// A position in [`crate::ClassInfo::fields`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FieldId {
    pub class: ClassId,
    pub index: u32,
}

/// A position in [`crate::ClassInfo::methods`]: a method or a constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MethodId {
    pub class: ClassId,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TypeVariable {
    OfClass(ClassId, u16),
    OfMethod(MethodId, u16),
}

/// What a name can mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Package(Name),
    Class(ClassId),
    TypeVariable(TypeVariable),
    Field(FieldId),
    Method(MethodId),
    /// Any variable that is no field, by its `Variable` node.
    Local(Site),
    /// An array's `length` or `clone()`.
    ArrayMember,
}

impl Symbol {
    /// The class of a field or a method.
    pub fn declaring_class(self) -> Option<ClassId> {
        match self {
            Symbol::Field(field) => Some(field.class),
            Symbol::Method(method) => Some(method.class),
            _ => None,
        }
    }
}
