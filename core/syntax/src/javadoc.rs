//! The references in a documentation comment. What is malformed is passed over.

use std::ops::Range;

use crate::names::{intern, is_reserved, leading_word, primitive};
use crate::source::Source;
use crate::tree::Builder;
use crate::{Ident, Language, Node, NodeId, Nodes, Span};

/// Type arguments deeper than this are taken for prose.
const MAX_TYPE_DEPTH: usize = 16;

/// The `MemberLink` and `ParamTag` nodes of a block comment, or of a run of `///` lines.
pub(crate) fn references(source: &Source, comment: Range<usize>, builder: &mut Builder) -> Nodes {
    let is_markdown = source.text[comment.start..].starts_with("///");
    let mut reader = Reader { source, text: &source.text[..comment.end], at: comment.start, start: comment.start };
    let mut found = Nodes::new();
    while let Some(next) = reader.next_marker(is_markdown) {
        let before = &reader.text[reader.start..next];
        reader.at = next + 1;
        found.extend(builder.attempt(|builder| match reader.text.as_bytes()[next] {
            b'@' => reader.tag(before, builder),
            b'[' => reader.markdown_link(builder),
            _ => reader.skip_code_span(),
        }));
    }
    found
}

/// A `MemberLink` for each exception in `allow A, b.B`. What `nowarn` lists are not types.
pub(crate) fn listed_types(source: &Source, list: Range<usize>, builder: &mut Builder) -> Nodes {
    let mut reader = Reader { source, text: &source.text[..list.end], at: list.start, start: list.start };
    let lists_types = reader.ident().is_some_and(|keyword| keyword.name != "nowarn");
    let next = || {
        reader.eat(",");
        reader.skip_layout();
        builder.attempt(|builder| reader.link(builder))
    };
    if lists_types { std::iter::from_fn(next).collect() } else { Nodes::new() }
}

struct Reader<'a> {
    source: &'a Source<'a>,
    /// The file, up to the end of the comment.
    text: &'a str,
    start: usize,
    at: usize,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn next_marker(&self, is_markdown: bool) -> Option<usize> {
        let rest = self.rest().as_bytes();
        let found = if is_markdown { memchr::memchr3(b'@', b'[', b'`', rest) } else { memchr::memchr(b'@', rest) };
        found.map(|offset| self.at + offset)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    /// Skips white space, and the stars or slashes that open a line.
    fn skip_layout(&mut self) {
        loop {
            let trimmed = self.rest().trim_ascii_start();
            let has_line_end = self.rest()[..self.rest().len() - trimmed.len()].contains(['\n', '\r']);
            let kept = if has_line_end { trimmed.trim_start_matches(['*', '/']) } else { trimmed };
            self.at = self.text.len() - kept.len();
            if kept.len() == trimmed.len() {
                return;
            }
        }
    }

    fn ident(&mut self) -> Option<Ident> {
        let word = Some(leading_word(self.rest())).filter(|word| !word.is_empty() && !is_reserved(word))?;
        self.at += word.len();
        Some(Ident { name: intern(word), span: self.span_from(self.at - word.len()) })
    }

    fn span_from(&self, start: usize) -> Span {
        self.source.span(start..self.at)
    }

    fn add(&self, builder: &mut Builder, start: usize, node: Node) -> NodeId {
        builder.add(node, self.span_from(start), Language::Javadoc)
    }

    fn tag(&mut self, before: &str, builder: &mut Builder) -> Option<NodeId> {
        let is_inline = before.ends_with('{');
        let margin = before.trim_end_matches([' ', '\t', '*', '/']);
        if !is_inline && !margin.is_empty() && !margin.ends_with(['\n', '\r']) {
            return None;
        }
        let tag = leading_word(self.rest());
        self.at += tag.len();
        self.skip_layout();
        match (is_inline, tag) {
            (true, "link" | "linkplain" | "value" | "inheritDoc")
            | (false, "see" | "throws" | "exception" | "uses" | "provides") => self.link(builder),
            (false, "param") => self.param(builder),
            (true, "code" | "literal" | "snippet") => self.skip_to_closing_brace(),
            _ => None,
        }
    }

    fn skip_to_closing_brace(&mut self) -> Option<NodeId> {
        let mut depth = 1;
        self.at += self.rest().bytes().position(|byte| {
            depth += i32::from(byte == b'{') - i32::from(byte == b'}');
            depth == 0
        })?;
        None
    }

    fn skip_code_span(&mut self) -> Option<NodeId> {
        let ticks = 1 + self.rest().bytes().take_while(|&byte| byte == b'`').count();
        let fence = &self.text[self.at - 1..][..ticks];
        self.at += ticks - 1;
        self.at += self.rest().find(fence)? + ticks;
        None
    }

    /// `[reference]`, also as the second half of `[text][reference]`.
    fn markdown_link(&mut self, builder: &mut Builder) -> Option<NodeId> {
        let is_index = self.text[..self.at - 1].ends_with(char::is_alphanumeric);
        let link = self.link(builder)?;
        let is_text = |rest: &str| rest.starts_with(['(', '[', ':']) && !rest.starts_with("[]");
        (!is_index && self.eat("]") && !is_text(self.rest())).then_some(link)
    }

    fn param(&mut self, builder: &mut Builder) -> Option<NodeId> {
        let is_type = self.eat("<");
        let name = self.ident()?;
        Some(builder.add(Node::ParamTag { name, is_type }, name.span, Language::Javadoc))
    }

    fn link(&mut self, builder: &mut Builder) -> Option<NodeId> {
        let module = self.rest().trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '.' | '_'));
        if module.starts_with('/') {
            self.at = self.text.len() - module.len() + 1;
        }
        let start = self.at;
        let is_bare_method = self.rest()[leading_word(self.rest()).len()..].starts_with('(');
        let ty = if is_bare_method || self.rest().starts_with('#') { None } else { Some(self.ty(builder, 0)?) };
        let has_member = is_bare_method || !self.rest().starts_with("##") && self.eat("#");
        let member = if has_member { Some(self.ident()?) } else { None };
        let parameters = if has_member && self.eat("(") { Some(self.types(builder, ")", 0)?) } else { None };
        (ty.is_some() || has_member).then(|| self.add(builder, start, Node::MemberLink { ty, member, parameters }))
    }

    fn types(&mut self, builder: &mut Builder, close: &str, depth: usize) -> Option<Nodes> {
        let mut types = Nodes::new();
        self.skip_layout();
        while !self.eat(close) {
            types.push(self.ty(builder, depth)?);
            self.skip_layout();
            // A parameter may have its name behind it.
            self.ident();
            self.skip_layout();
            self.eat(",");
            self.skip_layout();
        }
        Some(types)
    }

    fn ty(&mut self, builder: &mut Builder, depth: usize) -> Option<NodeId> {
        let start = self.at;
        if self.eat("?") {
            return self.wildcard(builder, start, depth);
        }
        let first = match primitive(leading_word(self.rest())) {
            Some(primitive) if self.eat(primitive.keyword()) => Node::PrimitiveType(primitive),
            _ => Node::Name(self.ident()?),
        };
        let mut ty = self.add(builder, start, first);
        for _ in 0..u8::MAX {
            let node = if self.eat("[]") || self.eat("...") || self.eat("\\[\\]") || self.eat(" []") || self.eat(" ...")
            {
                Node::ArrayType { element: ty }
            } else if self.rest().strip_prefix('.').is_some_and(|rest| !leading_word(rest).is_empty()) {
                self.at += 1;
                Node::Select { target: ty, name: self.ident()? }
            } else if let Some(arguments) = self.type_arguments(builder, depth) {
                Node::GenericType { base: ty, arguments }
            } else {
                return Some(ty);
            };
            ty = self.add(builder, start, node);
        }
        None
    }

    /// Leaves HTML, as in `@throws E<p>if`, unread.
    fn type_arguments(&mut self, builder: &mut Builder, depth: usize) -> Option<Nodes> {
        let start = self.at;
        let opens = depth < MAX_TYPE_DEPTH && self.eat("<");
        let arguments = builder.attempt(|builder| {
            let arguments = opens.then(|| self.types(builder, ">", depth + 1))??;
            leading_word(self.rest()).is_empty().then_some(arguments)
        });
        if arguments.is_none() {
            self.at = start;
        }
        arguments
    }

    fn wildcard(&mut self, builder: &mut Builder, start: usize, depth: usize) -> Option<NodeId> {
        let is_super = self.eat(" super ");
        let is_bounded = depth < MAX_TYPE_DEPTH && (is_super || self.eat(" extends "));
        let bound = if is_bounded { Some(self.ty(builder, depth + 1)?) } else { None };
        Some(self.add(builder, start, Node::Wildcard { bound, is_super }))
    }
}
