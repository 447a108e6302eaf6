//! The one tree that Java, JML and Javadoc references are lowered into.
//!
//! A node's span is its own text. Its Javadoc, its specification, the JML modifiers before it and a field's `in`
//! clauses are its children too, but lie outside that span; [`Tree::extent`] covers them.

mod contracts;
mod declarations;
mod node;
mod operators;

pub use contracts::{Clause, ClauseKind, Spec, SpecCase};
pub use declarations::{Class, ClassKind, Declaration, Import, ImportKind, Method, Modifier, Modifiers, VariableKind};
pub use node::{Ident, Literal, Node, Primitive};
pub use operators::{BinaryOp, Precedence, UnaryOp};

use crate::Span;

/// Dense, from 0 to [`Tree::node_count`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Java,
    Jml,
    Javadoc,
}

#[derive(Clone, Debug)]
pub struct Comment {
    /// Without the line end.
    pub span: Span,
    pub language: Option<Language>,
    pub is_block: bool,
    /// The `+KEY` and `-KEY` of conditional JML; empty otherwise.
    pub keys: Span,
}

#[derive(Debug)]
pub struct Tree {}

#[expect(unused_variables)]
impl Tree {
    pub fn root(&self) -> NodeId {
        todo!()
    }
    pub fn node_count(&self) -> usize {
        todo!()
    }
    pub fn node(&self, id: NodeId) -> &Node {
        todo!()
    }
    pub fn span(&self, id: NodeId) -> Span {
        todo!()
    }
    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        todo!()
    }
    pub fn language(&self, id: NodeId) -> Language {
        todo!()
    }
    /// In source order.
    pub fn children(&self, id: NodeId) -> Vec<NodeId> {
        todo!()
    }
    /// The node and all below it, parents first.
    pub fn descendants(&self, id: NodeId) -> Box<dyn Iterator<Item = NodeId> + '_> {
        todo!()
    }
    /// The span with all that belongs to the node: its children, the whole comments that hold nothing else, the plain
    /// comments directly above a member or statement, and one behind it on its last line.
    pub fn extent(&self, id: NodeId) -> Span {
        todo!()
    }
    /// In source order.
    pub fn comments(&self) -> &[Comment] {
        todo!()
    }
    /// Every token inside JML comments, in source order. What lies between two is layout.
    pub fn jml_tokens(&self) -> &[Span] {
        todo!()
    }
    /// How tightly an expression binds.
    pub fn precedence(&self, id: NodeId) -> Precedence {
        todo!()
    }
    /// The least precedence that an expression in this node's place may have without parentheses.
    pub fn required_precedence(&self, id: NodeId) -> Precedence {
        todo!()
    }
    /// Whether two pieces of code are the same as parsed: layout, comments, Javadoc, parentheses and the spelling of
    /// synonyms are free.
    pub fn same_syntax(&self, id: NodeId, other: &Tree, other_id: NodeId) -> bool {
        todo!()
    }
}

#[expect(unused_variables)]
impl Node {
    /// The name that the node itself declares or uses.
    pub fn ident(&self) -> Option<Ident> {
        todo!()
    }
    pub fn modifiers(&self) -> Option<&Modifiers> {
        todo!()
    }
    /// Whether two nodes agree in all but their `ident`, their positions, their Javadoc and what their children are.
    pub fn same_form(&self, other: &Node) -> bool {
        todo!()
    }
}
