//! Puts statements, clauses and other whole lines beside, around and in place of others.

use jmlaw_model::Cursor;
use jmlaw_syntax::{Language, Node, Span};

use super::code::{Code, code};
use super::edits::Edits;
use super::layout;

/// Whether the statement is the whole body of an `if`, a loop, a label or an arrow case.
fn stands_alone(statement: Cursor) -> bool {
    statement.parent().is_some_and(|parent| {
        let is_arrow = matches!(parent.node(), Node::Case { is_arrow: true, .. });
        let is_loop = matches!(
            parent.node(),
            Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } | Node::ForEach { .. }
        );
        let is_clause = matches!(statement.node(), Node::Clause(_));
        !is_clause
            && (is_arrow
                || is_loop
                || matches!(parent.node(), Node::If { .. } | Node::Labeled { .. } | Node::Specified { .. }))
    })
}

impl Edits {
    /// Puts any number of statements in the place of one, in braces where only one may stand.
    pub fn replace_statement(&mut self, old: Cursor, mut statements: Vec<Code>) {
        statements.retain(|statement| !statement.is_empty());
        match (statements.len(), stands_alone(old)) {
            (0, false) => self.remove(old.extent()),
            (_, false) => self.replace(old.place(), Code::join(statements, "\n")),
            (_, true) => {
                let text = &*old.program.source(old.site.file).text;
                let header_end = text[..old.span().start as usize].trim_end().len() as u32;
                let follows_comment = old.tree.comments().iter().any(|comment| comment.span.end == header_end);
                let (start, space) = if follows_comment { (old.span().start, "") } else { (header_end, " ") };
                self.replace(
                    old.place_of(Span::new(start, old.span().end)),
                    code![space, Code::join(statements, "\n").block()],
                );
            }
        }
    }

    /// On a line of its own, before the node's comments. Beside a JML node that shares its comment, inside that
    /// comment.
    pub fn insert_before(&mut self, node: Cursor, code: Code) {
        if stands_alone(node) {
            return self.replace_statement(node, vec![code, Code::copy(node)]);
        }
        self.insert_line_before(node, node.extent().span.start, code);
    }

    /// On a line of its own between a declaration and its Javadoc, where a specification stands.
    pub fn insert_above(&mut self, declaration: Cursor, code: Code) {
        self.insert_line_before(declaration, layout::with_modifiers(declaration).start, code);
    }

    pub(super) fn insert_line_before(&mut self, node: Cursor, start: u32, code: Code) {
        let (file, text) = (node.site.file, &*node.program.source(node.site.file).text);
        let start = match node.language() {
            Language::Jml => start,
            _ => layout::with_whole_comments(node.tree, Span::empty(start)).start,
        };
        let is_first = layout::starts_line(text, start as usize);
        match layout::previous_line_end(text, start as usize).filter(|_| is_first) {
            Some(above) => {
                self.insert(file, above as u32, code![Code::line(layout::indentation(text, start as usize)), code])
            }
            None if !is_first && code.fits_in_line(node.program) => self.insert(file, start, code![code, " "]),
            None => self.insert(file, start, code![code, "\n"]),
        }
    }

    /// On a line of its own, behind the node's comments. Beside a JML node that shares its comment, inside that
    /// comment.
    pub fn insert_after(&mut self, node: Cursor, code: Code) {
        if stands_alone(node) {
            return self.replace_statement(node, vec![Code::copy(node), code]);
        }
        let (file, text, extent) = (node.site.file, &*node.program.source(node.site.file).text, node.extent().span);
        let is_shared =
            layout::jml_comment_at(node.tree, extent.end).is_some_and(|comment| extent.end < comment.span.end);
        let is_last = layout::ends_line(text, extent.end as usize);
        if is_shared {
            self.insert(file, extent.end, code!["\n", code]);
        } else if !is_last && code.fits_in_line(node.program) {
            self.insert(file, extent.end, code![" ", code]);
        } else {
            let line =
                Code::line(layout::indentation(text, layout::with_whole_comments(node.tree, extent).start as usize));
            let end = if is_last { layout::line_end(text, extent.end as usize) as u32 } else { extent.end };
            self.insert(file, end, code![line, code, if is_last { "" } else { "\n" }]);
        }
    }

    pub fn prepend_to_block(&mut self, block: Cursor, code: Code) {
        match block.children().next() {
            Some(first) if first.language() == block.language() => self.insert_before(first, code),
            Some(first) => {
                let start = layout::with_whole_comments(first.tree, first.extent().span).start;
                self.insert_line_before(block, start, code);
            }
            None => self.fill_braces(block, block.span(), code),
        }
    }

    pub fn append_to_block(&mut self, block: Cursor, code: Code) {
        match block.children().last() {
            Some(last) => self.insert_after(last, code),
            None => self.fill_braces(block, block.span(), code),
        }
    }

    /// Writes into braces that hold at most comments.
    pub(super) fn fill_braces(&mut self, owner: Cursor, braces: Span, code: Code) {
        let text = &*owner.program.source(owner.site.file).text;
        let inside = layout::inside_braces(braces);
        let last = inside.start + text[inside.range()].trim_end().len() as u32;
        let closes_own_line = layout::starts_line(text, inside.end as usize);
        let header =
            owner.parent().filter(|_| matches!(owner.node(), Node::Block(_))).unwrap_or(owner).name_place().span.start;
        let outer =
            layout::indentation(text, if closes_own_line { inside.end } else { header.min(braces.start) } as usize);
        let place = owner.place_of(Span::new(last, inside.end));
        if !closes_own_line && !layout::ends_line(text, braces.end as usize) && code.fits_in_line(owner.program) {
            return self.replace(place, code![" ", code, " "]);
        }
        // Insertions only, so that several can fill the same braces.
        self.insert(place.file, last, code![Code::indented_line(outer), code]);
        let closing = if closes_own_line { place.span.end - outer.len() as u32 } else { place.span.end };
        let spare = layout::previous_line_end(text, closing as usize)
            .filter(|_| closes_own_line)
            .map_or(closing, |end| end as u32);
        let rest = owner.place_of(Span::new(last, spare));
        self.changes.retain(|change| change.place != rest || !change.code.as_ref().is_some_and(Code::is_only_layout));
        self.replace(rest, if closes_own_line { Code::default() } else { Code::line(outer) });
    }
}
