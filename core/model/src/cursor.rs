//! A node together with its program: the way to read code.

use jmlaw_syntax::{Ident, Language, Node, NodeId, Span, Tree};

use crate::{FileId, Place, Program, Site};

#[derive(Clone, Copy)]
pub struct Cursor<'p> {
    pub program: &'p Program,
    pub tree: &'p Tree,
    pub site: Site,
}

impl Program {
    pub fn at(&self, site: Site) -> Cursor<'_> {
        Cursor { program: self, tree: self.tree(site.file), site }
    }

    pub fn unit(&self, file: FileId) -> Cursor<'_> {
        self.at(Site { file, node: self.tree(file).root() })
    }
}

impl<'p> Cursor<'p> {
    pub fn node(self) -> &'p Node {
        self.tree.node(self.site.node)
    }

    /// Another node of the same file.
    pub fn to(self, node: NodeId) -> Cursor<'p> {
        Cursor { site: Site { node, ..self.site }, ..self }
    }

    pub fn span(self) -> Span {
        self.tree.span(self.site.node)
    }

    pub fn place(self) -> Place {
        self.place_of(self.span())
    }

    /// A span of the same file.
    pub fn place_of(self, span: Span) -> Place {
        Place { file: self.site.file, span }
    }

    /// The place of the node's name, or of the node if it has none.
    pub fn name_place(self) -> Place {
        self.place_of(self.ident().map_or(self.span(), |ident| ident.span))
    }

    /// With the comments and JML that belong to the node.
    pub fn extent(self) -> Place {
        self.place_of(self.tree.extent(self.site.node))
    }

    pub fn text(self) -> &'p str {
        self.program.text(self.place())
    }

    pub fn ident(self) -> Option<Ident> {
        self.node().ident()
    }

    pub fn language(self) -> Language {
        self.tree.language(self.site.node)
    }

    pub fn parent(self) -> Option<Cursor<'p>> {
        self.tree.parent(self.site.node).map(|parent| self.to(parent))
    }

    /// The node, then the nodes around it.
    pub fn ancestors(self) -> impl Iterator<Item = Cursor<'p>> {
        std::iter::successors(Some(self), |cursor| cursor.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Cursor<'p>> {
        self.tree.children(self.site.node).into_iter().map(move |child| self.to(child))
    }

    /// The node, then all below it.
    pub fn descendants(self) -> impl Iterator<Item = Cursor<'p>> {
        self.tree.descendants(self.site.node).map(move |node| self.to(node))
    }

    pub fn without_parentheses(self) -> Cursor<'p> {
        match self.node() {
            Node::Parenthesized(inner) => self.to(*inner).without_parentheses(),
            _ => self,
        }
    }

    /// The outermost parentheses around the node, or the node.
    pub fn with_parentheses(self) -> Cursor<'p> {
        let parentheses = self.ancestors().skip(1).take_while(|outer| matches!(outer.node(), Node::Parenthesized(_)));
        parentheses.last().unwrap_or(self)
    }
}
