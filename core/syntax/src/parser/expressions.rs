//! Expressions with operators, lambdas and patterns.

use thin_vec::thin_vec;

use super::Parser;
use super::modifiers::Prefix;
use crate::lexer::{Dialect, TokenKind};
use crate::{BinaryOp, Node, NodeId, Nodes, Parsed, Precedence, SyntaxError, UnaryOp, VariableKind};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed {
        self.nested(|parser| {
            let start = parser.start();
            let target = parser.conditional()?;
            let op = BinaryOp::from_assignment(parser.peek(0));
            if op.is_none() && !parser.at("=") {
                return Ok(target);
            }
            parser.bump();
            let value = parser.expression()?;
            Ok(parser.add(start, Node::Assign { op, target, value }))
        })
    }

    /// An expression, or an array's elements in braces.
    pub(super) fn initializer(&mut self) -> Parsed {
        if self.at("{") { self.nested(|parser| parser.array_init(Self::initializer)) } else { self.expression() }
    }

    pub(super) fn array_init(&mut self, mut element: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        let start = self.start();
        let mut elements = Nodes::new();
        self.enclosed("{", "}", |parser| {
            while !parser.at("}") && !parser.at(",") {
                elements.push(element(parser)?);
                if !parser.eat(",") {
                    break;
                }
            }
            Ok(elements.is_empty() && parser.eat(","))
        })?;
        Ok(self.add(start, Node::ArrayInit(elements)))
    }

    pub(super) fn conditional(&mut self) -> Parsed {
        let start = self.start();
        let condition = self.binary(Precedence::Equivalence)?;
        let Some(then) = self.after("?", Self::expression)? else { return Ok(condition) };
        self.expect(":")?;
        let otherwise = self.nested(Self::conditional)?;
        Ok(self.add(start, Node::Conditional { condition, then, otherwise }))
    }

    fn operator(&self) -> Option<BinaryOp> {
        let token = self.token();
        let may_be_one = token.kind == TokenKind::Symbol && !matches!(token.text, ";" | ")" | ",");
        may_be_one.then(|| BinaryOp::from_symbol(token.text))?
    }

    fn binary(&mut self, loosest: Precedence) -> Parsed {
        let start = self.start();
        let mut left = self.unary()?;
        loop {
            let node = match self.operator().filter(|op| op.precedence() >= loosest) {
                Some(op) => self.operation(left, op)?,
                None if loosest <= Precedence::Relation && self.at("instanceof") => self.instance_test(left)?,
                None => return Ok(left),
            };
            left = self.add(start, node);
        }
    }

    fn instance_test(&mut self, operand: NodeId) -> Parsed<Node> {
        self.expect("instanceof")?;
        Ok(Node::InstanceOf { operand, test: if self.at_pattern() { self.pattern()? } else { self.ty()? } })
    }

    fn operation(&mut self, left: NodeId, op: BinaryOp) -> Parsed<Node> {
        let symbol = self.bump();
        let level = if op == BinaryOp::Implies { Precedence::Implication } else { op.precedence().tighter() };
        let right =
            if op == BinaryOp::Implies { self.nested(|parser| parser.binary(level))? } else { self.binary(level)? };
        let is_reverse = |id| matches!(self.builder.node(id), Node::Binary { op: BinaryOp::ImpliedBy, .. });
        if op == BinaryOp::Implies && (is_reverse(left) || is_reverse(right)) {
            return Err(SyntaxError::new(symbol, "`==>` and `<==` need parentheses to stand together"));
        }
        let is_comparison = |op: &BinaryOp| {
            matches!(op, BinaryOp::Less | BinaryOp::LessEqual | BinaryOp::Greater | BinaryOp::GreaterEqual)
        };
        let may_chain = self.in_jml || self.dialect != Dialect::Java;
        if !may_chain || !is_comparison(&op) || self.operator().filter(is_comparison).is_none() {
            return Ok(Node::Binary { op, left, right });
        }
        let (mut operands, mut ops) = (thin_vec![left, right], thin_vec![op]);
        while let Some(op) = self.operator().filter(is_comparison) {
            self.bump();
            ops.push(op);
            operands.push(self.binary(level)?);
        }
        Ok(Node::Chain { operands, ops })
    }

    fn unary(&mut self) -> Parsed {
        let start = self.start();
        let node = if let Some(op) = UnaryOp::prefix(self.peek(0)) {
            self.bump();
            Node::Unary { op, operand: self.nested(Self::unary)? }
        } else if self.at_lambda() {
            let parameters = self.lambda_parameters()?;
            Node::Lambda { parameters, body: if self.at("{") { self.block()? } else { self.expression()? } }
        } else if self.at_cast() {
            Node::Cast { ty: self.cast_type()?, operand: self.nested(Self::unary)? }
        } else {
            return self.postfix();
        };
        Ok(self.add(start, node))
    }

    fn cast_type(&mut self) -> Parsed {
        self.enclosed("(", ")", |parser| parser.joined_types("&", Node::IntersectionType))
    }

    /// With the arrow behind them.
    fn lambda_parameters(&mut self) -> Parsed<Nodes> {
        let parameters = if self.at("(") {
            self.parenthesized_list(Self::lambda_parameter)?
        } else {
            thin_vec![self.lambda_parameter()?]
        };
        self.expect("->")?;
        Ok(parameters)
    }

    fn lambda_parameter(&mut self) -> Parsed {
        if matches!(self.peek(1), "," | ")" | "->") {
            self.untyped_variable(VariableKind::LambdaParameter)
        } else {
            self.parameter(VariableKind::LambdaParameter)
        }
    }

    fn untyped_variable(&mut self, kind: VariableKind) -> Parsed {
        self.lone_variable(Prefix { start: self.start(), ..Prefix::default() }, kind, None, false)
    }

    pub(super) fn pattern(&mut self) -> Parsed {
        if self.at("_") && matches!(self.peek(1), "," | ")") {
            return self.untyped_variable(VariableKind::Pattern);
        }
        let prefix = self.modifiers()?;
        let ty = self.local_type()?;
        if !self.at("(") {
            return self.lone_variable(prefix, VariableKind::Pattern, Some(ty), false);
        }
        let ty = self.annotated(prefix.start, prefix.modifiers, ty);
        let components = self.nested(|parser| parser.parenthesized_list(Self::pattern))?;
        Ok(self.add(prefix.start, Node::RecordPattern { ty, components }))
    }
}
