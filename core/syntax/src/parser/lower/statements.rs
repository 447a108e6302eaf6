//! Statements, with the JML between them.

use super::cst::{Children, Cst, Kind};
use crate::parser::Parser;
use crate::{Node, NodeId, Parsed, VariableKind};

impl Parser<'_> {
    pub(super) fn lower_block(&mut self, cst: Cst) -> Parsed {
        let start = self.expect("{")?.start;
        let statements = self.lower_statements(&mut cst.children())?;
        self.expect("}")?;
        self.close(cst, start, Node::Block(statements))
    }

    fn lower_statements(&mut self, children: &mut Children) -> Parsed<Vec<NodeId>> {
        self.statements_by(|parser| parser.lower_next_statement(children))
    }

    fn lower_body(&mut self, children: &mut Children) -> Parsed {
        self.body_statement_by(|parser| parser.lower_next_statement(children))
    }

    fn lower_next_statement(&mut self, children: &mut Children) -> Parsed {
        // Tree-sitter has no node for either.
        if self.at_jml_statement() || self.at(";") {
            return self.statement();
        }
        let cst = self.next_child(children)?;
        self.nested(|parser| parser.lower_statement(cst))
    }

    fn lower_statement(&mut self, cst: Cst) -> Parsed {
        let start = self.start();
        let children = &mut cst.children();
        let node = match cst.kind() {
            Kind::Block => return self.lower_block(cst),
            Kind::Class => return self.modifiers().and_then(|prefix| self.lower_member(cst, prefix)),
            Kind::Local => {
                return self.modifiers().and_then(|prefix| self.lower_variables(cst, prefix, VariableKind::Local));
            }
            // A switch statement with an empty statement behind it.
            Kind::ExpressionStatement if self.at("switch") => return self.lower_next_statement(children),
            Kind::ExpressionStatement if !self.at("yield") => self.lower_expression_statement(cst)?,
            Kind::ConstructorCall if self.peek(1) == "(" && (self.at("this") || self.at("super")) => {
                self.lower_constructor_call(cst)?
            }
            Kind::Switch => self.lower_switch(cst, false)?,
            Kind::Labeled => {
                let label = self.ident()?;
                self.expect(":")?;
                Node::Labeled { label, body: self.lower_body(children)? }
            }
            Kind::If | Kind::While | Kind::Do | Kind::For | Kind::Return | Kind::Throw | Kind::Try => {
                self.bump();
                self.lower_behind_keyword(cst.kind(), children)?
            }
            _ => return self.java_statement(),
        };
        self.close(cst, start, node)
    }

    fn lower_behind_keyword(&mut self, kind: Kind, children: &mut Children) -> Parsed<Node> {
        let spec = Vec::new();
        let node = match kind {
            Kind::If => Node::If {
                condition: self.lower_condition(children)?,
                then: self.lower_body(children)?,
                otherwise: self.after("else", |parser| parser.lower_body(children))?,
            },
            Kind::While => {
                Node::While { spec, condition: self.lower_condition(children)?, body: self.lower_body(children)? }
            }
            Kind::For => self.for_loop(|parser| parser.lower_body(children))?,
            Kind::Try => self.try_blocks(|parser| parser.lower_try_block(children))?,
            Kind::Do => {
                let body = self.lower_body(children)?;
                self.expect("while")?;
                Node::DoWhile { spec, body, condition: self.lower_condition(children)? }
            }
            Kind::Throw => Node::Throw(self.lower_next(children)?),
            _ => Node::Return(children.peek().map(|_| self.lower_next(children)).transpose()?),
        };
        if matches!(kind, Kind::Do | Kind::Throw | Kind::Return) {
            self.expect(";")?;
        }
        Ok(node)
    }

    fn lower_try_block(&mut self, children: &mut Children) -> Parsed {
        let part = self.next_child(children)?;
        let is_wrapped = matches!(part.kind(), Kind::Catch | Kind::Finally);
        self.lower_block(if is_wrapped { self.next_child(&mut part.children())? } else { part })
    }

    fn lower_condition(&mut self, children: &mut Children) -> Parsed {
        let parenthesized = self.next_child(children)?;
        self.enclosed("(", ")", |parser| parser.lower_next(&mut parenthesized.children()))
    }

    fn lower_expression_statement(&mut self, cst: Cst) -> Parsed<Node> {
        let expression = self.lower_next(&mut cst.children())?;
        self.expect(";")?;
        Ok(Node::ExpressionStatement(expression))
    }

    fn lower_constructor_call(&mut self, cst: Cst) -> Parsed<Node> {
        let is_super = self.at("super");
        let start = self.bump().start;
        let arguments = self.lower_arguments(cst)?;
        let call =
            self.add(start, Node::ConstructorCall { outer: None, type_arguments: Vec::new(), is_super, arguments });
        self.expect(";")?;
        Ok(Node::ExpressionStatement(call))
    }

    pub(super) fn lower_switch(&mut self, cst: Cst, is_expression: bool) -> Parsed<Node> {
        let children = &mut cst.children();
        self.expect("switch")?;
        let selector = self.lower_condition(children)?;
        let groups = self.next_child(children)?.children();
        self.expect("{")?;
        let mut cases = Vec::new();
        for mut parts in groups.map(Cst::children) {
            while parts.any(|part| part.kind() == Kind::SwitchLabel) {
                cases.push(self.case(|parser, is_arrow| match parts.peek() {
                    _ if !is_arrow => parser.lower_statements(&mut parts),
                    Some(Kind::ExpressionStatement) => {
                        let value = parser.next_child(&mut parts)?;
                        let node = parser.lower_expression_statement(value)?;
                        Ok(vec![parser.close(value, value.span().start, node)?])
                    }
                    _ => Ok(vec![parser.lower_body(&mut parts)?]),
                })?);
            }
        }
        self.expect("}")?;
        Ok(Node::Switch { selector, cases, is_expression })
    }
}
