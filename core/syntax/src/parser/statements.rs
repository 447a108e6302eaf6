//! Statements and blocks.

use thin_vec::thin_vec;

use super::Parser;
use crate::lexer::TokenKind;
use crate::{Node, NodeId, Nodes, Parsed, VariableKind};

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed {
        let start = self.start();
        let statements = self.enclosed("{", "}", Self::statements)?;
        Ok(self.add(start, Node::Block(statements)))
    }

    /// Up to the end of a block or of a `case`.
    pub(super) fn statements(&mut self) -> Parsed<Nodes> {
        let mut statements = Nodes::new();
        while self.has_more() && !self.at_case() {
            let statement = self.statement()?;
            self.move_loop_spec(&mut statements, statement);
            statements.push(statement);
        }
        Ok(statements)
    }

    /// A statement that stands alone, with the JML statements before it.
    pub(super) fn body_statement(&mut self) -> Parsed {
        let start = self.start();
        let mut jml = Nodes::new();
        while self.at_jml_statement() || self.at_loop_clause() {
            jml.push(self.statement()?);
        }
        let statement = self.statement()?;
        self.move_loop_spec(&mut jml, statement);
        Ok(if jml.is_empty() { statement } else { self.add(start, Node::Specified { jml, statement }) })
    }

    /// A fragment, which may also be one JML statement.
    pub(super) fn lone_statement(&mut self) -> Parsed {
        let is_all_jml = self.lexed.tokens.iter().all(|token| token.is_jml || token.kind == TokenKind::End);
        if is_all_jml { self.statement() } else { self.body_statement() }
    }

    pub(super) fn statement(&mut self) -> Parsed {
        self.nested(|parser| {
            if parser.at_jml_statement() {
                parser.in_language(true, Self::jml_statement_in_java)
            } else if parser.in_jml && parser.at_jml_statement_keyword() {
                parser.jml_statement()
            } else {
                parser.java_statement()
            }
        })
    }

    pub(super) fn java_statement(&mut self) -> Parsed {
        let start = self.start();
        let node = match self.peek(0) {
            "{" => return self.block(),
            ";" => return Ok(self.leaf(Node::Empty)),
            _ if self.eat("if") => Node::If {
                condition: self.condition()?,
                then: self.body_statement()?,
                otherwise: self.after("else", Self::body_statement)?,
            },
            _ if self.eat("while") => {
                Node::While { spec: Nodes::new(), condition: self.condition()?, body: self.body_statement()? }
            }
            _ if self.eat("for") => self.for_loop()?,
            "switch" => self.switch(false)?,
            _ if self.eat("try") => self.try_blocks()?,
            _ if self.eat("synchronized") => Node::Synchronized { lock: self.condition()?, body: self.block()? },
            "do" | "break" | "continue" | "return" | "throw" | "assert" => self.terminated_statement()?,
            "yield" if self.at_yield() => self.terminated_statement()?,
            _ if self.is_word_at(self.next) && self.peek(1) == ":" => {
                let label = self.word();
                self.bump();
                Node::Labeled { label, body: self.body_statement()? }
            }
            _ if self.at_local_declaration() => return self.local_declaration(),
            _ => return self.expression_statement(),
        };
        Ok(self.add(start, node))
    }

    fn at_yield(&self) -> bool {
        match self.peek(1) {
            "++" | "--" => self.peek(2) != ";",
            "(" | "!" | "~" | "+" | "-" => true,
            _ => self.token_at(self.next + 1).kind != TokenKind::Symbol,
        }
    }

    fn at_local_declaration(&self) -> bool {
        self.skip_modifiers(self.next) > self.next || self.is_class_at(self.next) || self.is_variable_at(self.next)
    }

    fn local_declaration(&mut self) -> Parsed {
        let prefix = self.modifiers()?;
        if self.is_class_at(self.next) {
            return self.class(prefix);
        }
        let start = prefix.start;
        let ty = self.local_type()?;
        let declaration = self.variables(prefix.modifiers, VariableKind::Local, ty)?;
        self.expect(";")?;
        Ok(self.add(start, Node::Declaration(declaration)))
    }

    pub(super) fn expression_statement(&mut self) -> Parsed {
        let start = self.start();
        let expression = self.expression()?;
        self.expect(";")?;
        Ok(self.add(start, Node::ExpressionStatement(expression)))
    }

    /// One that starts with a keyword and ends with a semicolon.
    fn terminated_statement(&mut self) -> Parsed<Node> {
        let keyword = self.peek(0);
        self.bump();
        let node = match keyword {
            "do" => {
                let body = self.body_statement()?;
                self.expect("while")?;
                Node::DoWhile { spec: Nodes::new(), body, condition: self.condition()? }
            }
            "break" => Node::Break(self.optional_ident()),
            "continue" => Node::Continue(self.optional_ident()),
            "return" => Node::Return(self.expression_before(";")?),
            "throw" => Node::Throw(self.expression()?),
            "yield" => Node::Yield(self.expression()?),
            _ => Node::Assert { condition: self.expression()?, message: self.after(":", Self::expression)? },
        };
        self.expect(";")?;
        Ok(node)
    }

    pub(super) fn expression_before(&mut self, close: &str) -> Parsed<Option<NodeId>> {
        (!self.at(close)).then(|| self.expression()).transpose()
    }

    pub(super) fn condition(&mut self) -> Parsed {
        self.enclosed("(", ")", Self::expression)
    }

    /// What follows `for`.
    fn for_loop(&mut self) -> Parsed<Node> {
        self.expect("(")?;
        let declaration = self.is_variable_at(self.next).then(|| self.declaration(VariableKind::Local)).transpose()?;
        if let Some(variable) = declaration.filter(|_| self.eat(":")) {
            let source = self.expression()?;
            self.expect(")")?;
            return Ok(Node::ForEach { spec: Nodes::new(), variable, source, body: self.body_statement()? });
        }
        let init = declaration.map_or_else(|| self.list_before(";", Self::expression), |only| Ok(thin_vec![only]))?;
        let condition = self.enclosed(";", ";", |parser| parser.expression_before(";"))?;
        let update = self.list_before(")", Self::expression)?;
        self.expect(")")?;
        Ok(Node::For { spec: Nodes::new(), init, condition, update, body: self.body_statement()? })
    }

    /// What follows `try`.
    fn try_blocks(&mut self) -> Parsed<Node> {
        let resources = if self.at("(") { self.enclosed("(", ")", Self::resources)? } else { Nodes::new() };
        let body = self.block()?;
        let mut catches = Nodes::new();
        while self.at("catch") {
            let start = self.bump().start;
            let parameter = self.enclosed("(", ")", Self::caught)?;
            let body = self.block()?;
            catches.push(self.add(start, Node::Catch { parameter, body }));
        }
        let finally = self.after("finally", Self::block)?;
        if resources.is_empty() && catches.is_empty() && finally.is_none() {
            return Err(self.expected("`catch` or `finally`"));
        }
        Ok(Node::Try { resources, body, catches, finally })
    }

    fn resources(&mut self) -> Parsed<Nodes> {
        let mut resources = Nodes::new();
        while resources.is_empty() || self.eat(";") && !self.at(")") {
            let declares = self.is_variable_at(self.next);
            resources.push(if declares { self.declaration(VariableKind::Local)? } else { self.expression()? });
        }
        Ok(resources)
    }

    fn caught(&mut self) -> Parsed {
        let prefix = self.modifiers()?;
        let ty = self.joined_types("|", Node::UnionType)?;
        self.lone_variable(prefix, VariableKind::Caught, Some(ty), false)
    }
}
