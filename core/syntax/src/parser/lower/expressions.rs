//! Expressions.

use super::cst::{Children, Cst, Kind};
use crate::parser::Parser;
use crate::{BinaryOp, Node, NodeId, Parsed, UnaryOp};

impl Parser<'_> {
    /// Lowers the expression among the children that starts at the next token.
    pub(super) fn lower_next(&mut self, children: &mut Children) -> Parsed {
        let cst = self.next_child(children)?;
        self.nested(|parser| parser.lower_expression(cst))
    }

    fn lower_expression(&mut self, cst: Cst) -> Parsed {
        let start = self.start();
        let children = &mut cst.children();
        let node = match cst.kind() {
            Kind::Parenthesized => Node::Parenthesized(self.enclosed("(", ")", |parser| parser.lower_next(children))?),
            Kind::ArrayInit => return self.array_init(|parser| parser.lower_next(children)),
            Kind::Unary => self.lower_unary(children)?,
            // The grammar cannot tell `(a) - b` from a cast.
            Kind::Cast if self.at_cast() => Node::Cast { ty: self.cast_type()?, operand: self.lower_next(children)? },
            Kind::Cast => return Err(self.misfit()),
            Kind::Lambda => Node::Lambda { parameters: self.lambda_parameters()?, body: self.lower_next(children)? },
            Kind::Block => return self.lower_block(cst),
            Kind::Switch => self.lower_switch(cst, true)?,
            Kind::Call | Kind::FieldAccess => self.lower_selection(cst)?,
            Kind::New => self.lower_creation(cst)?,
            Kind::Assignment
            | Kind::Binary
            | Kind::Conditional
            | Kind::Index
            | Kind::InstanceOf
            | Kind::MethodReference => {
                let first = self.lower_next(children)?;
                self.lower_behind_operand(cst.kind(), first, children)?
            }
            Kind::Type => return self.ty(),
            _ => return self.operand_ending_at(cst.span().end),
        };
        self.close(cst, start, node)
    }

    fn lower_unary(&mut self, children: &mut Children) -> Parsed<Node> {
        if let Some(op) = UnaryOp::prefix(self.peek(0)) {
            self.bump();
            return Ok(Node::Unary { op, operand: self.lower_next(children)? });
        }
        let operand = self.lower_next(children)?;
        Ok(Node::Unary { op: self.symbol(UnaryOp::postfix)?, operand })
    }

    fn lower_behind_operand(&mut self, kind: Kind, first: NodeId, children: &mut Children) -> Parsed<Node> {
        let mut next = |parser: &mut Self| parser.lower_next(children);
        Ok(match kind {
            Kind::Assignment => {
                let op = if self.eat("=") { None } else { Some(self.symbol(BinaryOp::from_assignment)?) };
                Node::Assign { op, target: first, value: next(self)? }
            }
            Kind::Binary => Node::Binary { op: self.symbol(BinaryOp::from_symbol)?, left: first, right: next(self)? },
            Kind::Conditional => Node::Conditional {
                condition: first,
                then: self.enclosed("?", ":", &mut next)?,
                otherwise: next(self)?,
            },
            Kind::Index => Node::Index { array: first, index: self.enclosed("[", "]", next)? },
            Kind::InstanceOf => self.instance_test(first)?,
            _ => self.method_reference(first)?,
        })
    }

    fn symbol<T>(&mut self, meaning: fn(&str) -> Option<T>) -> Parsed<T> {
        let op = meaning(self.peek(0)).ok_or_else(|| self.misfit())?;
        self.bump();
        Ok(op)
    }

    /// A field access or a call.
    fn lower_selection(&mut self, cst: Cst) -> Parsed<Node> {
        let start = self.start();
        let children = &mut cst.children();
        let mut target = None;
        if cst.kind() == Kind::FieldAccess || children.clone().count() > 2 {
            target = Some(self.lower_next(children)?);
            self.expect(".")?;
            if children.peek() == Some(Kind::Super) {
                target = Some(self.leaf_from(start, Node::Super { qualifier: target }));
                self.expect(".")?;
            }
        }
        if cst.kind() == Kind::FieldAccess {
            return self.selection(target);
        }
        let type_arguments = self.type_arguments()?;
        let name = self.ident()?;
        Ok(Node::Call { target, type_arguments, name, open: self.start(), arguments: self.lower_arguments(cst)? })
    }

    fn lower_creation(&mut self, cst: Cst) -> Parsed<Node> {
        let has_outer = cst.children().next().is_some_and(|first| first.span().start == cst.span().start);
        let outer = has_outer.then(|| self.lower_next(&mut cst.children())).transpose()?;
        self.eat(".");
        self.expect("new")?;
        let type_arguments = self.type_arguments()?;
        let ty = Some(self.with_modifiers(Self::element_type)?);
        let arguments = self.lower_arguments(cst)?;
        Ok(Node::New { outer, type_arguments, ty, arguments, body: self.lower_anonymous_class(cst)? })
    }

    pub(super) fn lower_arguments(&mut self, owner: Cst) -> Parsed<Vec<NodeId>> {
        let mut arguments = owner.child(Kind::Arguments).ok_or_else(|| self.misfit())?.children();
        self.parenthesized_list(|parser| parser.lower_next(&mut arguments))
    }
}
