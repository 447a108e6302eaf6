//! The expressions that only JML has.

use thin_vec::thin_vec;

use crate::keywords::{self, is_jml_type, is_quantifier};
use crate::lexer::TokenKind;
use crate::parser::Parser;
use crate::{Ident, Literal, Name, Node, NodeId, Nodes, Parsed, VariableKind};

impl Parser<'_> {
    /// What starts with a backslash.
    pub(in crate::parser) fn backslashed(&mut self) -> Parsed {
        let word = self.peek(0);
        let has_arguments = self.peek(1) == "(";
        if is_jml_type(word) && !has_arguments {
            return self.element_type();
        }
        let is_parenthesized = self.next > 0 && self.text_at(self.next - 1) == "(";
        let keyword = self.word();
        let node = match word {
            _ if is_quantifier(word) && !has_arguments => self.quantified(keyword, is_parenthesized)?,
            "\\lbl" | "\\lblpos" | "\\lblneg" if !has_arguments => {
                Node::Builtin { keyword, label: Some(self.ident()?), arguments: thin_vec![self.expression()?] }
            }
            _ if has_arguments => self.enclosed("(", ")", |parser| parser.builtin_arguments(keyword))?,
            _ => Node::Builtin { keyword, label: None, arguments: Nodes::new() },
        };
        Ok(self.add(keyword.span.start, node))
    }

    fn builtin_arguments(&mut self, keyword: Ident) -> Parsed<Node> {
        let (label, arguments) = match keyword.name.as_str() {
            "\\type" => (None, thin_vec![self.ty()?]),
            "\\old" | "\\pre" | "\\past" => {
                let arguments = thin_vec![self.expression()?];
                (self.after(",", Self::state_label)?, arguments)
            }
            "\\lbl" | "\\lblpos" | "\\lblneg" => {
                let label = self.ident()?;
                self.expect(",")?;
                (Some(label), thin_vec![self.expression()?])
            }
            "\\key" => (None, self.separated(",", Self::key)?),
            _ => (None, self.list_before(")", Self::expression_or_range)?),
        };
        Ok(Node::Builtin { keyword, label, arguments })
    }

    /// A statement's label, or a built-in one such as `\Pre`.
    fn state_label(&mut self) -> Parsed<Ident> {
        if self.token().kind == TokenKind::Backslashed { Ok(self.word()) } else { self.ident() }
    }

    /// A key names nothing in the program, so it is kept as text.
    fn key(&mut self) -> Parsed {
        let text = self.peek(0).trim_matches('"');
        if text.is_empty() {
            Err(self.expected("a key"))
        } else {
            Ok(self.leaf(Node::Literal(Literal::String(text.into()))))
        }
    }

    /// `e@label`, which is short for `\old(e, label)`.
    pub(in crate::parser) fn in_state_of_label(&mut self, operand: NodeId) -> Parsed<Node> {
        let keyword = Ident { name: Name::from("\\old"), span: self.bump() };
        Ok(Node::Builtin { keyword, label: Some(self.state_label()?), arguments: thin_vec![operand] })
    }

    pub(super) fn bound_variables(&mut self) -> Parsed<Nodes> {
        self.separated(",", |parser| parser.declaration(VariableKind::Bound))
    }

    fn quantified(&mut self, keyword: Ident, is_parenthesized: bool) -> Parsed<Node> {
        let declarations = self.bound_variables()?;
        self.expect(";")?;
        let lacks_range = self.eat(";") || keyword.name == "\\let";
        let (mut range, mut body) = (None, self.expression()?);
        if !lacks_range && (is_parenthesized || !self.clause_ends_here()) && self.eat(";") {
            (range, body) = (Some(body), self.expression()?);
        }
        let has_triggers = matches!(keyword.name.as_str(), "\\forall" | "\\exists") && self.eat(":");
        let triggers = if has_triggers { self.separated(",", Self::expression)? } else { Nodes::new() };
        Ok(Node::Quantified { keyword, declarations, range, body, triggers })
    }

    /// Without parentheses, only what follows a semicolon tells whether it ends a quantifier's range or the clause.
    fn clause_ends_here(&self) -> bool {
        let index = self.next + 1;
        let token = self.token_at(index);
        match token.kind {
            TokenKind::End => true,
            TokenKind::Symbol => matches!(token.text, "}" | "|}" | "{|" | "@" | ";"),
            TokenKind::Reserved => !matches!(token.text, "this" | "super" | "new" | "switch"),
            _ => keywords::starts_jml(token.text) && !self.is_used_as_name(index) || self.is_variable_at(index),
        }
    }

    /// `new T { U x | predicate }`, which is kept as a cast of a quantifier to the set's type.
    pub(in crate::parser) fn set_comprehension(&mut self, ty: NodeId) -> Parsed<Node> {
        let keyword = Ident { name: Name::from("{"), span: self.raw().span };
        let (declarations, body) = self.enclosed("{", "}", |parser| {
            let variable = parser.parameter(VariableKind::Bound)?;
            parser.expect("|")?;
            Ok((thin_vec![variable], parser.expression()?))
        })?;
        let set = Node::Quantified { keyword, declarations, range: None, body, triggers: Nodes::new() };
        Ok(Node::Cast { ty, operand: self.add(keyword.span.start, set) })
    }

    /// An expression, or one of `i..j`, `i..`, `..j` and `*`.
    pub(in crate::parser) fn expression_or_range(&mut self) -> Parsed {
        let start = self.start();
        if self.at("*") {
            return Ok(self.leaf(Node::Range { from: None, to: None }));
        }
        let from = self.expression_before("..")?;
        if let Some(only) = from.filter(|_| !self.at("..")) {
            return Ok(only);
        }
        self.bump();
        let to = if self.eat("*") { None } else { self.expression_before("]")? };
        Ok(self.add(start, Node::Range { from, to }))
    }
}
