//! Collects nodes, children before their parents, and links them into a tree.

use super::{Entry, Language, Node, NodeId, Tree};
use crate::lexer::Lexed;
use crate::{MAX_NESTING, Parsed, Span, SyntaxError};

pub(crate) struct Builder {
    entries: Vec<Entry>,
}

impl Builder {
    pub fn for_tokens(count: usize) -> Builder {
        Builder { entries: Vec::with_capacity(count * 3 / 4) }
    }

    pub fn add(&mut self, node: Node, span: Span, language: Language) -> NodeId {
        let id = NodeId(self.entries.len() as u32);
        self.entries.push(Entry { node, span, language, parent: id, subtree: Span::default() });
        id
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.entries[id.0 as usize].node
    }

    pub fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.entries[id.0 as usize].node
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.entries[id.0 as usize].span
    }

    /// The innermost method or class that holds the span.
    pub fn member_around(&self, span: Span) -> Option<NodeId> {
        let holds = |entry: &Entry| entry.span.contains(span) && matches!(entry.node, Node::Method(_) | Node::Class(_));
        self.entries.iter().position(holds).map(|index| NodeId(index as u32))
    }

    /// Keeps the nodes that `build` adds only if it succeeds.
    pub fn attempt<T>(&mut self, build: impl FnOnce(&mut Builder) -> Option<T>) -> Option<T> {
        let known = self.entries.len();
        let built = build(self);
        if built.is_none() {
            self.entries.truncate(known);
        }
        built
    }

    pub fn finish(mut self, root: NodeId, lexed: Lexed, jml_tokens: Vec<Span>) -> Parsed<Tree> {
        let preorder = self.link(root)?;
        self.entries.shrink_to_fit();
        let Lexed { comments, surroundings, .. } = lexed;
        let tree =
            Tree { entries: self.entries, preorder, comments, surroundings, jml_tokens, names: Default::default() };
        tree.validate()?;
        Ok(tree)
    }

    fn link(&mut self, root: NodeId) -> Parsed<Vec<NodeId>> {
        let mut preorder = Vec::with_capacity(self.entries.len());
        let mut pending = vec![(root, 1)];
        let mut children = Vec::new();
        while let Some((id, depth)) = pending.pop() {
            if depth > MAX_NESTING {
                return Err(SyntaxError::too_deep(self.span(id)));
            }
            let position = preorder.len() as u32;
            self.entries[id.0 as usize].subtree = Span::new(position, position + 1);
            preorder.push(id);
            let node = self.node(id);
            children.extend(node.modifiers().iter().flat_map(|modifiers| &modifiers.doc));
            node.each_part(&mut |part| children.extend(part));
            children.sort_by_key(|&child| self.span(child).start);
            for child in children.drain(..).rev() {
                self.entries[child.0 as usize].parent = id;
                pending.push((child, depth + 1));
            }
        }
        for id in preorder.iter().rev() {
            let Entry { parent, subtree, .. } = self.entries[id.0 as usize];
            let parent = &mut self.entries[parent.0 as usize];
            parent.subtree = parent.subtree.cover(subtree);
        }
        Ok(preorder)
    }
}
