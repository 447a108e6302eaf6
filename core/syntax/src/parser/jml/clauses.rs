//! One clause: a keyword, its arguments and a semicolon.

use thin_vec::thin_vec;

use crate::keywords::{ClauseSyntax, Shape};
use crate::lexer::TokenKind;
use crate::parser::Parser;
use crate::{Clause, ClauseKind, Declaration, Ident, Modifiers, Name, Node, NodeId, Nodes, Parsed, VariableKind};

impl Parser<'_> {
    pub(in crate::parser) fn lone_clause(&mut self) -> Parsed {
        let prefix = self.modifiers()?;
        let syntax = self.clause_at(self.next).ok_or_else(|| self.expected("the keyword of a JML clause"))?;
        self.clause(prefix.start, prefix.modifiers, syntax)
    }

    pub(super) fn clause(&mut self, start: u32, modifiers: Modifiers, syntax: ClauseSyntax) -> Parsed {
        let keyword = self.word();
        let mut kind = syntax.kind;
        let stands_alone = matches!(self.peek(0), ";" | "") || self.peek(0) == keyword.name;
        let shape = if syntax.shape == Shape::OptionalList && stands_alone { Shape::Nothing } else { syntax.shape };
        let mut marks = Vec::new();
        let arguments = match shape {
            Shape::Represents => self.represents(&mut kind)?,
            _ => self.clause_arguments(shape, &mut marks)?,
        };
        match shape {
            Shape::Nothing => drop(self.eat(";")),
            Shape::Statement | Shape::Alternatives => {}
            _ => self.end_clause()?,
        }
        Ok(self.add(start, Node::Clause(Box::new(Clause { kind, modifiers, keyword, arguments, marks }))))
    }

    pub(super) fn add_clause(
        &mut self,
        start: u32,
        kind: ClauseKind,
        modifiers: Modifiers,
        keyword: Ident,
        arguments: Nodes,
    ) -> NodeId {
        self.add(start, Node::Clause(Box::new(Clause { kind, modifiers, keyword, arguments, marks: Vec::new() })))
    }

    /// As in OpenJML, the last clause before Java resumes may lack its semicolon.
    pub(in crate::parser) fn end_clause(&mut self) -> Parsed<()> {
        if self.token().kind == TokenKind::End { Ok(()) } else { self.expect(";").map(drop) }
    }

    fn clause_arguments(&mut self, shape: Shape, marks: &mut Vec<Name>) -> Parsed<Nodes> {
        let (mut arguments, link) = match shape {
            Shape::Predicate => (thin_vec![self.predicate()?], None),
            Shape::PredicateThen(link) => (thin_vec![self.predicate()?], Some(link)),
            Shape::ListThen(link) => (self.locations()?, Some(link)),

            Shape::List | Shape::OptionalList | Shape::Represents => (self.locations()?, None),
            Shape::Types => (self.separated(",", |parser| parser.keyword_or(Self::ty))?, None),
            Shape::Methods => (self.method_names()?, None),
            Shape::Constraint => (self.constraint(marks)?, None),
            Shape::Signals => (self.signals()?, None),
            Shape::Binding => (self.bound_variables()?, None),
            Shape::Statement => (thin_vec![self.nested(Self::clause_statement)?], None),
            Shape::Alternatives => (self.alternatives()?, None),
            Shape::Words => {
                marks.extend(std::iter::from_fn(|| self.optional_ident()).map(|word| word.name));
                (Nodes::new(), None)
            }
            Shape::Nothing => (Nodes::new(), None),
        };
        if link.is_some_and(|link| self.eat(link)) {
            arguments.extend(self.locations()?);
        }
        Ok(arguments)
    }

    fn predicate(&mut self) -> Parsed {
        // A clause's name, as in `requires positive: x > 0`, only labels messages.
        if self.is_word_at(self.next) && self.peek(1) == ":" && self.raw_at(self.next + 2).kind != TokenKind::Literal {
            self.bump();
            self.bump();
        }
        self.expression()
    }

    fn locations(&mut self) -> Parsed<Nodes> {
        self.separated(",", Self::expression_or_range)
    }

    /// `\nothing` and the like, or else what the rule reads.
    fn keyword_or(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        if self.token().kind == TokenKind::Backslashed { self.backslashed() } else { rule(self) }
    }

    fn clause_statement(&mut self) -> Parsed {
        if self.token().kind == TokenKind::Reserved && !self.at("this")
            || self.at("{")
            || self.is_variable_at(self.next)
        {
            return self.java_statement();
        }
        let start = self.start();
        let expression = self.expression()?;
        self.end_clause()?;
        Ok(self.add(start, Node::ExpressionStatement(expression)))
    }

    fn alternatives(&mut self) -> Parsed<Nodes> {
        let mut blocks = self.separated("or", Self::block)?;
        blocks.extend(self.after("else", Self::block)?);
        Ok(blocks)
    }

    fn represents(&mut self, kind: &mut ClauseKind) -> Parsed<Nodes> {
        let field = self.postfix()?;
        if self.eat("\\such_that") {
            *kind = ClauseKind::RepresentsSuchThat;
        } else {
            // `<-` is the older spelling of `=`.
            let symbol = if self.eat("<") { "-" } else { "=" };
            self.expect(symbol)?;
        }
        let values = if *kind == ClauseKind::Other { self.locations()? } else { thin_vec![self.expression()?] };
        Ok(std::iter::once(field).chain(values).collect())
    }

    fn constraint(&mut self, marks: &mut Vec<Name>) -> Parsed<Nodes> {
        let mut arguments = thin_vec![self.predicate()?];
        if self.eat("for") {
            marks.extend(self.eat("!").then(|| Name::from("!")));
            arguments.extend(self.method_names()?);
        }
        Ok(arguments)
    }

    fn signals(&mut self) -> Parsed<Nodes> {
        let exception = self.enclosed("(", ")", |parser| {
            let mut prefix = parser.modifiers()?;
            let ty = Some(parser.joined_types("|", Node::UnionType)?);
            let variables = parser.list_before(")", |parser| parser.variable(&mut prefix.modifiers, false))?;
            let declaration = Declaration::new(VariableKind::Bound, prefix.modifiers, ty, variables);
            Ok(parser.add(prefix.start, Node::Declaration(declaration)))
        })?;
        let is_bare = self.token().kind == TokenKind::End;
        let predicate = if is_bare { None } else { self.expression_before(";")? };
        Ok([exception].into_iter().chain(predicate).collect())
    }

    fn method_names(&mut self) -> Parsed<Nodes> {
        self.separated(",", |parser| parser.keyword_or(Self::method_name))
    }

    /// `m`, `this.m(int)`, `T.m(U, V)`, `new T(int)` or `T.*`.
    fn method_name(&mut self) -> Parsed {
        let start = self.start();
        let mut ty = self.after("new", Self::ty)?;
        let is_constructor = ty.is_some();
        while !is_constructor && self.peek(1) == "." {
            let node = match ty {
                _ if self.eat("this") => Node::This { qualifier: ty },
                _ if self.eat("super") => Node::Super { qualifier: ty },
                Some(target) => Node::Select { target, name: self.ident()? },
                None => Node::Name(self.ident()?),
            };
            ty = Some(self.add(start, node));
            self.bump();
        }
        let member = if is_constructor || self.eat("*") { None } else { Some(self.ident()?) };
        let parameters = self.at("(").then(|| self.parenthesized_list(Self::ty)).transpose()?;
        Ok(self.add(start, Node::MemberLink { ty, member, parameters }))
    }
}
