//! Operands: names, literals, calls, creations, and what may be selected from them.

use super::Parser;
use super::modifiers::Prefix;
use crate::lexer::TokenKind;
use crate::{Modifiers, Node, NodeId, Nodes, Parsed, SyntaxError, UnaryOp, literal};

impl Parser<'_> {
    /// An operand with all its suffixes.
    pub(super) fn postfix(&mut self) -> Parsed {
        let start = self.start();
        let mut operand = self.primary()?;
        while let Some(node) = self.suffix(operand)? {
            operand = self.add(start, node);
        }
        Ok(operand)
    }

    fn primary(&mut self) -> Parsed {
        let start = self.start();
        let token = self.token();
        let node = match (token.kind, token.text) {
            (TokenKind::Literal, _) => return self.literal(),
            (TokenKind::Informal, _) => return Ok(self.leaf(Node::Informal)),
            _ if self.is_annotation_at(self.next) || self.at_type_as_operand() => return self.ty(),
            (TokenKind::Backslashed, _) => return self.backslashed(),
            (TokenKind::Word, _) | (_, "this" | "super" | "<") => self.selection(None)?,
            (_, "(") => {
                let parts = self.enclosed("(", ")", |parser| parser.separated(",", Self::argument))?;
                match parts[..] {
                    [inner] => Node::Parenthesized(inner),
                    _ if self.in_jml => Node::Tuple(parts),
                    _ => return Err(SyntaxError::new(self.builder.span(parts[1]), "Java has no tuples")),
                }
            }
            (_, "new") => self.creation(None)?,
            (_, "switch") => self.switch(true)?,
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.add(start, node))
    }

    fn literal(&mut self) -> Parsed {
        let token = self.token();
        let value = literal::value(token.text).map_err(|reason| SyntaxError::new(token.span, reason))?;
        Ok(self.leaf(Node::Literal(value)))
    }

    fn suffix(&mut self, target: NodeId) -> Parsed<Option<Node>> {
        Ok(Some(match self.peek(0) {
            "." => {
                self.bump();
                match self.peek(0) {
                    "new" => self.creation(Some(target))?,
                    _ if self.eat("class") => Node::ClassLiteral { ty: target },
                    _ if self.in_jml && self.eat("*") => Node::AllFields { target },
                    _ => self.selection(Some(target))?,
                }
            }
            "[" => Node::Index { array: target, index: self.enclosed("[", "]", Self::argument)? },
            "::" => self.method_reference(target)?,
            "@" if self.in_jml && self.start() == self.end => self.in_state_of_label(target)?,
            symbol => {
                let Some(op) = UnaryOp::postfix(symbol) else { return Ok(None) };
                self.bump();
                Node::Unary { op, operand: target }
            }
        }))
    }

    fn method_reference(&mut self, target: NodeId) -> Parsed<Node> {
        self.expect("::")?;
        let type_arguments = self.type_arguments()?;
        let name = if self.at("new") { self.word() } else { self.ident()? };
        Ok(Node::MethodReference { target, type_arguments, name })
    }

    /// A name, a call, `this` or `super`: alone, or behind `target` and its dot.
    fn selection(&mut self, target: Option<NodeId>) -> Parsed<Node> {
        if target.is_none() && self.at("<") && !self.in_statement_position() {
            return Err(self.expected("an expression"));
        }
        let type_arguments = self.type_arguments()?;
        let is_call = self.peek(1) == "(" || !type_arguments.is_empty();
        let is_super = self.at("super");
        if self.eat("this") || self.eat("super") {
            return Ok(match (is_call, is_super) {
                (true, _) => {
                    Node::ConstructorCall { outer: target, type_arguments, is_super, arguments: self.arguments()? }
                }
                (false, true) => Node::Super { qualifier: target },
                (false, false) => Node::This { qualifier: target },
            });
        }
        let name = self.ident()?;
        Ok(match target {
            _ if is_call => {
                Node::Call { target, type_arguments, name, open: self.start(), arguments: self.arguments()? }
            }
            Some(target) => Node::Select { target, name },
            None => Node::Name(name),
        })
    }

    fn in_statement_position(&self) -> bool {
        matches!(self.raw_at(self.next.saturating_sub(1)).text, "{" | "}" | ";")
    }

    pub(super) fn arguments(&mut self) -> Parsed<Nodes> {
        self.parenthesized_list(Self::argument)
    }

    fn argument(&mut self) -> Parsed {
        if self.in_jml { self.expression_or_range() } else { self.expression() }
    }

    fn creation(&mut self, outer: Option<NodeId>) -> Parsed<Node> {
        self.expect("new")?;
        let type_arguments = self.type_arguments()?;
        let Prefix { start, modifiers, .. } = self.modifiers()?;
        let ty = self.element_type()?;
        let is_plain = outer.is_none() && type_arguments.is_empty();
        if is_plain && self.text_at(self.skip_bracket_modifiers(self.next)) == "[" {
            return self.array_creation(ty, start, modifiers);
        }
        let ty = self.annotated(start, modifiers, ty);
        if is_plain && self.in_jml && self.at("{") {
            return self.set_comprehension(ty);
        }
        let arguments = self.arguments()?;
        Ok(Node::New { outer, type_arguments, ty: Some(ty), arguments, body: self.anonymous_class()? })
    }

    /// The annotations of the brackets join those of the element type.
    fn array_creation(&mut self, element: NodeId, start: u32, mut modifiers: Modifiers) -> Parsed<Node> {
        let element_end = self.end;
        let mut sizes = Nodes::new();
        while self.text_at(self.skip_bracket_modifiers(self.next)) == "[" && self.skip_brackets(self.next).is_none() {
            self.bracket_modifiers(&mut modifiers)?;
            sizes.push(self.enclosed("[", "]", Self::expression)?);
        }
        let dimensions = self.dimensions(sizes.len(), &mut modifiers)?;
        let init = if sizes.is_empty() { Some(self.array_init(Self::initializer)?) } else { None };
        let end = std::mem::replace(&mut self.end, element_end);
        let element = self.annotated(start, modifiers, element);
        self.end = end;
        Ok(Node::NewArray { element, sizes, dimensions, init })
    }
}
