//! The one tree of Java, JML and Javadoc references.
//!
//! A node's span is its own text. Its Javadoc, its specification, the JML modifiers before it and a field's `in`
//! clauses are its children too, but lie outside that span; [`Tree::extent`] covers them.

mod builder;
mod compare;
mod contracts;
mod declarations;
mod extent;
mod node;
mod operators;
mod parts;
mod precedence;
mod validate;

pub(crate) use builder::Builder;
pub use contracts::{Clause, ClauseKind, Spec, SpecCase};
pub use declarations::{Class, ClassKind, Declaration, Import, ImportKind, Method, Modifier, Modifiers, VariableKind};
pub(crate) use extent::{Gap, Surroundings};
pub use node::{Ident, Literal, Node, Primitive};
pub use operators::{BinaryOp, Precedence, UnaryOp};

use std::sync::OnceLock;

use crate::{Name, Span};

/// Dense, from 0 to [`Tree::node_count`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

/// A list that takes one word of its node. The size of a node decides how fast a large program is read.
pub type Nodes = thin_vec::ThinVec<NodeId>;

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
pub struct Tree {
    entries: Vec<Entry>,
    /// Every node, parents first and siblings in source order, so that a node's descendants are one stretch.
    preorder: Vec<NodeId>,
    comments: Vec<Comment>,
    /// One for each comment.
    surroundings: Vec<Surroundings>,
    jml_tokens: Vec<Span>,
    names: OnceLock<Vec<(Name, NodeId)>>,
}

#[derive(Debug)]
struct Entry {
    node: Node,
    span: Span,
    language: Language,
    /// The root has itself.
    parent: NodeId,
    /// The stretch of `preorder` that holds the node and its descendants.
    subtree: Span,
}

impl Tree {
    fn entry(&self, id: NodeId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    pub fn root(&self) -> NodeId {
        self.preorder[0]
    }

    pub fn node_count(&self) -> usize {
        self.entries.len()
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.entry(id).node
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.entry(id).span
    }

    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        Some(self.entry(id).parent).filter(|&parent| parent != id)
    }

    pub fn language(&self, id: NodeId) -> Language {
        self.entry(id).language
    }

    /// In source order.
    pub fn children(&self, id: NodeId) -> Vec<NodeId> {
        let subtree = self.entry(id).subtree;
        let at = |position: u32| (position < subtree.end).then(|| self.preorder[position as usize]);
        std::iter::successors(at(subtree.start + 1), |&child| at(self.entry(child).subtree.end)).collect()
    }

    /// The node and all below it, parents first.
    pub fn descendants(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.preorder[self.entry(id).subtree.range()].iter().copied()
    }

    /// The nodes that have a [`Node::ident`], with their names, parents first. Far quicker to search than the nodes.
    pub fn names(&self) -> &[(Name, NodeId)] {
        let named = |&id: &NodeId| Some((self.node(id).ident()?.name, id));
        self.names.get_or_init(|| self.preorder.iter().filter_map(named).collect())
    }

    /// In source order.
    pub fn comments(&self) -> &[Comment] {
        &self.comments
    }

    /// Every token inside JML comments, in source order. What lies between two is layout.
    pub fn jml_tokens(&self) -> &[Span] {
        &self.jml_tokens
    }
}
