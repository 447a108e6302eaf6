//! Which comments belong to a node, and so move with it.

use super::{Language, Node, NodeId, Tree, VariableKind};
use crate::Span;

/// How a comment stands among the text around it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surroundings {
    pub before: Gap,
    pub after: Gap,
    /// The comment is a line of dashes or the like, which sets off a group of members and belongs to none.
    pub is_ruler: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub span: Span,
    /// At least one at the start and the end of the text.
    pub line_ends: u32,
}

impl Tree {
    /// The span with all that belongs to the node: its children, the whole comments that hold nothing else, the plain
    /// comments directly above a member or statement, and one behind it on its last line.
    pub fn extent(&self, id: NodeId) -> Span {
        let parts = self.descendants(id).flat_map(|part| {
            let words = self.node(part).modifiers().into_iter().flat_map(|modifiers| &modifiers.words);
            words.map(|modifier| modifier.word.span).chain([self.span(part)])
        });
        let mut extent = parts.fold(self.span(id), Span::cover);
        if self.language(id) == Language::Javadoc {
            return extent;
        }
        for edge in [extent.start, extent.end] {
            extent = self.comment_owned_at(edge, extent).map_or(extent, |comment| extent.cover(comment));
        }
        if self.is_member_or_statement(id) {
            extent = Span::new(self.start_of_comments_above(id, extent), self.end_of_comment_behind(extent.end));
        }
        extent
    }

    /// The comment around the offset, unless it holds JML from outside the extent.
    fn comment_owned_at(&self, offset: u32, extent: Span) -> Option<Span> {
        let comment =
            self.comments[..self.comments.partition_point(|comment| comment.span.start < offset)].last()?.span;
        let token_index = |offset: u32| self.jml_tokens.partition_point(|token| token.start < offset);
        let tokens = &self.jml_tokens[token_index(comment.start)..token_index(comment.end)];
        let is_owned = tokens.first().into_iter().chain(tokens.last()).all(|&token| extent.contains(token));
        (offset <= comment.end && is_owned).then_some(comment)
    }

    fn is_member_or_statement(&self, id: NodeId) -> bool {
        match (self.parent(id).map(|parent| self.node(parent)), self.node(id)) {
            // The comment above the package is the file's header.
            (_, Node::Package { .. }) => false,
            (_, Node::Class(class)) => !class.name.name.is_empty(),
            (_, Node::Method(_) | Node::Initializer { .. }) => true,
            (None | Some(Node::Unit { .. } | Node::Block(_) | Node::Specified { .. }), _) => true,
            (Some(Node::Class(_)), Node::Clause(_)) => true,
            (Some(Node::Class(_)), Node::Declaration(declaration)) => declaration.kind != VariableKind::Component,
            (Some(Node::Case { body, .. }), _) => body.contains(&id),
            _ => false,
        }
    }

    fn start_of_comments_above(&self, id: NodeId, extent: Span) -> u32 {
        let mut start = extent.start;
        let above = self.comments.partition_point(|comment| comment.span.start < start);
        let mut before_own_text = self.comments[above..].iter().take_while(|c| c.span.start < self.span(id).start);
        let mut lacks_javadoc = self.node(id).modifiers().is_some()
            && !before_own_text.any(|comment| comment.language == Some(Language::Javadoc));
        for (comment, around) in self.comments[..above].iter().zip(&self.surroundings[..above]).rev() {
            let is_javadoc = comment.language == Some(Language::Javadoc);
            let is_own_javadoc = is_javadoc && comment.is_block && lacks_javadoc;
            let is_close = match around.after.line_ends {
                0 => true,
                1 => around.before.line_ends > 0,
                _ => false,
            };
            if around.after.span.end != start
                || around.is_ruler
                || comment.language == Some(Language::Jml)
                || !(is_close || is_own_javadoc)
            {
                break;
            }
            lacks_javadoc &= !is_javadoc;
            start = comment.span.start;
        }
        start
    }

    fn end_of_comment_behind(&self, end: u32) -> u32 {
        let next = self.comments.partition_point(|comment| comment.span.start < end);
        let behind = self.comments.get(next).zip(self.surroundings.get(next)).filter(|(comment, around)| {
            let is_plain =
                comment.language.is_none() || comment.language == Some(Language::Javadoc) && !comment.is_block;
            is_plain && around.before.span.start == end && around.before.line_ends == 0 && around.after.line_ends > 0
        });
        behind.map_or(end, |(comment, _)| comment.span.end)
    }
}
