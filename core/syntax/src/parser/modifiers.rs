//! What stands before a declaration: Javadoc, a specification, modifiers and annotations, in any mixture.

use super::Parser;
use crate::{Ident, Language, Modifier, Modifiers, Name, Node, NodeId, Nodes, Parsed, SyntaxError, javadoc};

#[derive(Default)]
pub(super) struct Prefix {
    /// Where the declaration's own text starts.
    pub start: u32,
    pub modifiers: Modifiers,
    pub spec: Option<NodeId>,
}

impl Parser<'_> {
    /// The modifiers of a local declaration, a parameter or a type.
    pub(super) fn modifiers(&mut self) -> Parsed<Prefix> {
        let first = self.next;
        let mut modifiers = Modifiers::default();
        self.read_modifiers(&mut modifiers)?;
        Ok(Prefix { start: self.own_start(first), modifiers, spec: None })
    }

    pub(super) fn member_prefix(&mut self) -> Parsed<Prefix> {
        let (first, previous_end) = (self.next, self.end);
        let mut modifiers = Modifiers::default();
        self.read_modifiers(&mut modifiers)?;
        let spec = self.at_spec().then(|| self.in_language(true, |parser| parser.spec(&mut modifiers))).transpose()?;
        let behind_spec = if spec.is_some() { self.next } else { first };
        self.read_modifiers(&mut modifiers)?;
        let start = self.own_start(if self.raw().is_jml { behind_spec } else { first });
        modifiers.doc = self.javadoc_between(previous_end, start);
        Ok(Prefix { start, modifiers, spec })
    }

    /// The start of the first token, from the index on, that is in the language of the next one.
    fn own_start(&self, first: usize) -> u32 {
        let own = (first..self.next).map(|index| self.raw_at(index)).find(|token| token.is_jml == self.raw().is_jml);
        own.unwrap_or(self.raw()).span.start
    }

    pub(super) fn read_modifiers(&mut self, modifiers: &mut Modifiers) -> Parsed<()> {
        while self.modifier_length(self.next) > 0 || self.is_annotation_at(self.next) {
            self.read_modifier(modifiers)?;
        }
        Ok(())
    }

    pub(super) fn read_modifier(&mut self, modifiers: &mut Modifiers) -> Parsed<()> {
        let is_jml = self.raw().is_jml;
        if self.is_annotation_at(self.next) {
            modifiers.annotations.push(self.in_language(is_jml, Self::annotation)?);
            return Ok(());
        }
        let mut word = self.word();
        if word.name == "non" {
            self.bump();
            word = Ident { name: Name::from("non-sealed"), span: word.span.cover(self.bump()) };
        }
        modifiers.words.push(Modifier { word, is_jml });
        Ok(())
    }

    /// The references in the last documentation comment between two offsets.
    fn javadoc_between(&mut self, from: u32, to: u32) -> Nodes {
        let comments = &self.lexed.comments;
        let index_of = |offset: u32| comments.partition_point(|comment| comment.span.start < offset);
        let is_doc = |&index: &usize| comments[index].language == Some(Language::Javadoc);
        let mut candidates = (index_of(from)..index_of(to)).rev().skip_while(|index| !is_doc(index));
        let Some(last) = candidates.next() else { return Nodes::new() };
        let is_same_run = |index: &usize| is_doc(index) && !comments[*index].is_block && !comments[last].is_block;
        let first = candidates.take_while(is_same_run).last().unwrap_or(last);
        let range = self.lexed.comment_ranges[first].start..self.lexed.comment_ranges[last].end;
        javadoc::references(self.source, range, &mut self.builder)
    }

    pub(super) fn without_spec(&self, prefix: Prefix) -> Parsed<Modifiers> {
        match prefix.spec {
            Some(spec) => {
                let message = "a specification must stand before a method, a constructor or an initializer";
                Err(SyntaxError::new(self.builder.span(spec), message))
            }
            None => Ok(prefix.modifiers),
        }
    }

    fn annotation(&mut self) -> Parsed {
        let start = self.expect("@")?.start;
        let name = self.qualified_name()?;
        let elements = if self.at("(") { self.parenthesized_list(Self::element)? } else { Nodes::new() };
        Ok(self.add(start, Node::Annotation { name, elements }))
    }

    fn element(&mut self) -> Parsed {
        let start = self.start();
        let name = if self.peek(1) == "=" { Some(self.ident()?) } else { None };
        self.eat("=");
        let value = self.element_value()?;
        Ok(self.add(start, Node::Element { name, value }))
    }

    pub(super) fn element_value(&mut self) -> Parsed {
        self.nested(|parser| match parser.peek(0) {
            "@" => parser.annotation(),
            "{" => parser.array_init(Self::element_value),
            _ => parser.expression(),
        })
    }
}
