//! Text to be written. It is laid out, and its types are spelt, only once its destination is known.

use jmlaw_model::{Cursor, Place, Program, Site, Substitution, Symbol, Type};
use jmlaw_syntax::{Language, Node, Precedence, Span};

use super::edits::{Change, Edits};
use super::layout;

/// In its text, `\n` starts a line under the code's first one, and each `\t` behind it indents by one level.
#[derive(Clone, Debug, Default)]
pub(crate) struct Code(pub(super) Vec<Piece>);

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Text(String),
    /// A new line of Java with this indentation, or one level more.
    Line {
        indentation: String,
        is_deeper: bool,
    },
    Group(Code),
    Copy {
        node: Site,
        span: Span,
        changes: Vec<Change>,
    },
    Alias {
        node: Site,
        text: String,
    },
    Name(Symbol),
    Type(Type),
    /// A simple name that `import` or `import static` provides where it can.
    Imported {
        owner: Type,
        symbol: Symbol,
        node: Site,
    },
    Substituting(Substitution, Code),
    Jml {
        comment: JmlComment,
        inner: Code,
    },
}

#[derive(Clone, Debug)]
pub(super) struct JmlComment {
    pub is_block: bool,
    pub keys: String,
}

/// Joins strings, types, cursors (which are copied) and other code: `code!["((", ty, ") ", operand, ")"]`.
macro_rules! code {
    ($($part:expr),* $(,)?) => { $crate::edit::Code::default()$(.then($part))* };
}
pub(crate) use code;

pub(crate) trait Part {
    fn append_to(self, code: &mut Code);
}

impl Code {
    pub fn then(mut self, part: impl Part) -> Code {
        part.append_to(&mut self);
        self
    }

    pub fn join(parts: impl IntoIterator<Item = impl Part>, separator: &str) -> Code {
        let add = |code: Code, (index, part)| code.then(if index == 0 { "" } else { separator }).then(part);
        parts.into_iter().enumerate().fold(Code::default(), add)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Text from a plan. Its lines keep their indentation relative to each other.
    pub fn typed(text: &str) -> Code {
        code![layout::dedent(text)]
    }

    /// A copy that means what the node meant: its types and static members are imported or qualified as needed,
    /// and a nullity that came from its class is written out.
    pub fn copy(node: Cursor) -> Code {
        Code::copy_span(node, node.span(), Edits::default())
    }

    /// A copy with edits, which lie inside it and leave the original alone.
    pub fn copy_with(node: Cursor, edits: Edits) -> Code {
        Code::copy_span(node, node.span(), edits)
    }

    /// A copy of a part of the node's extent. Edits outside the part are left out.
    pub fn copy_span(node: Cursor, span: Span, edits: Edits) -> Code {
        let mut changes = edits.changes;
        changes.retain(|change| change.place.file == node.site.file && span.contains(change.place.span));
        Code(vec![Piece::Copy { node: node.site, span, changes }])
    }

    /// A copy of a member, statement or clause with its comments and JML. JML gets a comment where it needs one.
    pub fn copy_whole(node: Cursor, edits: Edits) -> Code {
        let extent = node.extent().span;
        let opening = layout::jml_comment_at(node.tree, extent.start);
        let closing = layout::jml_comment_at(node.tree, extent.end).filter(|comment| extent.end < comment.span.end);
        let tokens = layout::jml_tokens_in(node.tree, extent);
        if let (Language::Jml, Some(_), Some(first), Some(last)) =
            (node.language(), opening.or(closing), tokens.first(), tokens.last())
        {
            let own_start = layout::with_whole_comments(node.tree, *first).start.max(extent.start);
            let remarks = layout::trimmed(node.program, node.place_of(Span::new(extent.start, own_start)));
            let above = if remarks.is_empty() {
                Code::default()
            } else {
                code![Code::copy_span(node, remarks, Edits::default()), "\n"]
            };
            return code![above, Code::jml_like(node, Code::copy_span(node, first.cover(*last), edits))];
        }
        // A Java member whose JML shares a comment with its neighbour's.
        let mut code = code![opening.map_or(String::new(), |comment| {
            format!(
                "{}{}@ ",
                if comment.is_block { "/*" } else { "//" },
                node.program.text(node.place_of(comment.keys))
            )
        })];
        code.0.extend(Code::copy_span(node, extent, edits).0);
        code.then(if closing.is_some_and(|comment| comment.is_block) { " @*/" } else { "" })
    }

    /// A copy of what stands between a block's braces, or of a statement that is no block.
    pub fn copy_statements(block: Cursor, edits: Edits) -> Code {
        if !matches!(block.node(), Node::Block(_)) {
            return Code::copy_whole(block, edits);
        }
        let inside = layout::trimmed(block.program, block.place_of(layout::inside_braces(block.span())));
        if inside.is_empty() { Code::default() } else { Code::copy_span(block, inside, edits) }
    }

    /// A copy of an expression, in parentheses if it binds less tightly than `required`.
    pub fn operand(expression: Cursor, required: Precedence) -> Code {
        Code::copy(expression).parenthesized_if(expression.tree.precedence(expression.site.node) < required)
    }

    pub fn parenthesized_if(self, is_needed: bool) -> Code {
        if is_needed { code!["(", self, ")"] } else { self }
    }

    /// `{`, the code on lines of its own, and `}`.
    pub fn block(self) -> Code {
        if self.is_empty() { code!["{\n}"] } else { code!["{\n\t", self, "\n}"] }
    }

    /// One token that takes the place of the node's name: the guard takes it for the same use or declaration.
    pub fn alias(node: Cursor, text: &str) -> Code {
        Code(vec![Piece::Alias { node: node.site, text: text.to_owned() }])
    }

    /// The symbol's simple name. The guard checks that it binds to the symbol.
    pub fn name(symbol: Symbol) -> Code {
        Code(vec![Piece::Name(symbol)])
    }

    /// The same code, with the type variables in its copies and types replaced.
    pub fn substituting(self, substitution: Substitution) -> Code {
        Code(vec![Piece::Substituting(substitution, self)])
    }

    /// `//@` lines, which nothing may follow on the last line. Inside a JML comment, just the code.
    pub fn jml(inner: Code) -> Code {
        Code(vec![Piece::Jml { comment: JmlComment { is_block: false, keys: String::new() }, inner }])
    }

    /// `/*@ ... @*/`. Inside a JML comment, just the code.
    pub fn jml_block(inner: Code) -> Code {
        Code(vec![Piece::Jml { comment: JmlComment { is_block: true, keys: String::new() }, inner }])
    }

    /// `//@` lines under the keys (`//+KEY@`) of the comment that holds a node.
    pub fn jml_like(node: Cursor, inner: Code) -> Code {
        let comment = layout::jml_comment_at(node.tree, node.span().start);
        let keys = comment.map_or("", |comment| node.program.text(node.place_of(comment.keys)));
        Code(vec![Piece::Jml { comment: JmlComment { is_block: false, keys: keys.to_owned() }, inner }])
    }

    pub(super) fn line(indentation: &str) -> Code {
        Code(vec![Piece::Line { indentation: indentation.to_owned(), is_deeper: false }])
    }

    pub(super) fn indented_line(outer: &str) -> Code {
        Code(vec![Piece::Line { indentation: outer.to_owned(), is_deeper: true }])
    }

    pub(super) fn is_only_layout(&self) -> bool {
        self.0.iter().all(|piece| {
            matches!(piece, Piece::Line { .. }) || matches!(piece, Piece::Group(inner) if inner.is_only_layout())
        })
    }

    /// Whether other code can share a line with it.
    pub fn fits_in_line(&self, program: &Program) -> bool {
        let is_inline = |text: &str| !text.contains(['\n', '\r']) && !text.contains("//");
        self.0.iter().all(|piece| match piece {
            Piece::Text(text) => is_inline(text),
            Piece::Line { .. } => false,
            Piece::Group(inner) | Piece::Substituting(_, inner) => inner.fits_in_line(program),
            Piece::Jml { comment, inner } => comment.is_block && inner.fits_in_line(program),
            Piece::Copy { node, span, changes } => {
                is_inline(program.text(Place { file: node.file, span: *span }))
                    && changes.iter().filter_map(|change| change.code.as_ref()).all(|code| code.fits_in_line(program))
            }
            Piece::Alias { .. } | Piece::Name(_) | Piece::Type(_) | Piece::Imported { .. } => true,
        })
    }
}

impl Part for &str {
    fn append_to(self, code: &mut Code) {
        if !self.is_empty() {
            code.0.push(Piece::Text(self.to_owned()));
        }
    }
}

impl Part for String {
    fn append_to(self, code: &mut Code) {
        self.as_str().append_to(code);
    }
}

impl Part for Code {
    fn append_to(self, code: &mut Code) {
        match self.0.as_slice() {
            // A new line sets the margin of the code that it is part of.
            [] | [Piece::Line { .. }] => code.0.extend(self.0),
            _ => code.0.push(Piece::Group(self)),
        }
    }
}

impl Part for Type {
    fn append_to(self, code: &mut Code) {
        code.0.push(Piece::Type(self));
    }
}

impl Part for Cursor<'_> {
    fn append_to(self, code: &mut Code) {
        code.0.extend(Code::copy(self).0);
    }
}
