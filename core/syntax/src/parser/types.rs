//! Types, type parameters and qualified names.

use super::Parser;
use super::modifiers::Prefix;
use crate::lexer::TokenKind;
use crate::names::primitive;
use crate::{Modifiers, Node, NodeId, Nodes, Parsed, SyntaxError};

impl Parser<'_> {
    pub(super) fn qualified_name(&mut self) -> Parsed {
        let first = self.ident()?;
        let mut target = self.add(first.span.start, Node::Name(first));
        while self.at(".") && self.is_word_at(self.next + 1) {
            self.bump();
            let name = self.word();
            target = self.add(first.span.start, Node::Select { target, name });
        }
        Ok(target)
    }

    pub(super) fn ty(&mut self) -> Parsed {
        self.with_modifiers(Self::unannotated_type)
    }

    fn with_modifiers(&mut self, rule: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let Prefix { start, modifiers, .. } = self.modifiers()?;
        let ty = self.nested(rule)?;
        Ok(self.annotated(start, modifiers, ty))
    }

    pub(super) fn annotated(&mut self, start: u32, modifiers: Modifiers, ty: NodeId) -> NodeId {
        let is_bare = modifiers.words.is_empty() && modifiers.annotations.is_empty();
        if is_bare { ty } else { self.add(start, Node::AnnotatedType { modifiers, ty }) }
    }

    /// A type where `var` may stand.
    pub(super) fn local_type(&mut self) -> Parsed {
        if self.at("var") && self.is_word_at(self.next + 1) { Ok(self.leaf(Node::InferredType)) } else { self.ty() }
    }

    /// As in Java, what stands before the first brackets is said of the whole array.
    fn unannotated_type(&mut self) -> Parsed {
        let start = self.start();
        let mut element = self.element_type()?;
        let (mut outer, mut inner) = (Modifiers::default(), Modifiers::default());
        let mut is_first = true;
        while self.brackets(if is_first { &mut outer } else { &mut inner })? {
            element = self.annotated(start, std::mem::take(&mut inner), element);
            element = self.add(start, Node::ArrayType { element });
            is_first = false;
        }
        Ok(self.annotated(start, outer, element))
    }

    /// A type without brackets.
    pub(super) fn element_type(&mut self) -> Parsed {
        let start = self.start();
        let token = self.token();
        let mut ty = match primitive(token.text) {
            Some(primitive) => return Ok(self.leaf(Node::PrimitiveType(primitive))),
            None if token.text == "void" => return Ok(self.leaf(Node::VoidType)),
            None if !self.starts_type(self.next) => return Err(self.expected("a type")),
            None => {
                let name = self.word();
                self.add(start, if token.kind == TokenKind::Word { Node::Name(name) } else { Node::JmlType(name) })
            }
        };
        loop {
            if self.at("<") {
                let arguments = self.type_arguments()?;
                ty = self.add(start, Node::GenericType { base: ty, arguments });
            }
            if self.next_part_of_type(self.next).is_none() {
                return Ok(ty);
            }
            self.bump();
            let mut modifiers = Modifiers::default();
            self.bracket_modifiers(&mut modifiers)?;
            let name = self.ident()?;
            let select = self.add(start, Node::Select { target: ty, name });
            ty = self.annotated(start, modifiers, select);
        }
    }

    pub(super) fn bracket_modifiers(&mut self, modifiers: &mut Modifiers) -> Parsed<()> {
        let end = self.skip_bracket_modifiers(self.next);
        while self.next < end {
            self.read_modifier(modifiers)?;
        }
        Ok(())
    }

    /// Reads one empty pair of brackets, if there is one.
    fn brackets(&mut self, modifiers: &mut Modifiers) -> Parsed<bool> {
        if self.skip_brackets(self.next).is_none() {
            return Ok(false);
        }
        self.bracket_modifiers(modifiers)?;
        self.enclosed("[", "]", |_| Ok(true))
    }

    /// Counts empty pairs of brackets, on top of `known`. Their annotations join `modifiers`.
    pub(super) fn dimensions(&mut self, known: usize, modifiers: &mut Modifiers) -> Parsed<u8> {
        let mut count = known;
        while self.brackets(modifiers)? {
            count += 1;
        }
        u8::try_from(count).map_err(|_| SyntaxError::new(self.last_span(), "an array has at most 255 dimensions"))
    }

    /// Empty if no `<` comes next.
    pub(super) fn type_arguments(&mut self) -> Parsed<Nodes> {
        self.angled(|parser| {
            parser.with_modifiers(|parser| if parser.at("?") { parser.wildcard() } else { parser.unannotated_type() })
        })
    }

    fn wildcard(&mut self) -> Parsed {
        let start = self.bump().start;
        let is_super = self.at("super");
        let bound = self.after(if is_super { "super" } else { "extends" }, Self::ty)?;
        Ok(self.add(start, Node::Wildcard { bound, is_super }))
    }

    /// Empty if no `<` comes next.
    pub(super) fn type_parameters(&mut self) -> Parsed<Nodes> {
        self.angled(|parser| {
            let Prefix { start, modifiers, .. } = parser.modifiers()?;
            let name = parser.ident()?;
            let bounds = parser.after("extends", |parser| parser.separated("&", Self::ty))?.unwrap_or_default();
            Ok(parser.add(start, Node::TypeParameter { annotations: modifiers.annotations, name, bounds }))
        })
    }

    fn angled(&mut self, rule: impl FnMut(&mut Self) -> Parsed) -> Parsed<Nodes> {
        let Some(items) = self.after("<", |parser| parser.list_before(">", rule))? else { return Ok(Nodes::new()) };
        if self.peek(0).len() > 1 && self.peek(0).starts_with('>') {
            // The lexer took this `>` for the start of an operator such as `>>`.
            let token = &mut self.lexed.tokens[self.next];
            token.span.start += token.span.len() / token.text.len() as u32;
            token.text = &token.text[1..];
            self.end = token.span.start;
        } else {
            self.expect(">")?;
        }
        Ok(items)
    }

    /// One type, or several joined as in `A & B` or `A | B`.
    pub(super) fn joined_types(&mut self, separator: &str, join: fn(Nodes) -> Node) -> Parsed {
        let types = self.separated(separator, Self::ty)?;
        let first = types[0];
        Ok(if types.len() == 1 { first } else { self.add(self.builder.span(first).start, join(types)) })
    }
}
