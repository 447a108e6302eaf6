//! Specifications and their cases.

use thin_vec::thin_vec;

use crate::keywords::{self, ClauseSyntax, Place};
use crate::lexer::TokenKind;
use crate::parser::Parser;
use crate::{ClauseKind, Ident, Modifiers, Name, Node, Nodes, Parsed, Span, Spec, SpecCase};

impl Parser<'_> {
    pub(in crate::parser) fn at_spec(&self) -> bool {
        self.is_spec_at(self.skip_modifiers(self.next))
    }

    fn is_spec_at(&self, index: usize) -> bool {
        let token = self.raw_at(index);
        let opens_case = keywords::is_behavior(token.text) || separates_cases(token.text);
        token.is_jml && opens_case || self.is_case_clause_at(index)
    }

    fn case_clause_at(&self, index: usize) -> Option<ClauseSyntax> {
        self.clause_at(index).filter(|syntax| matches!(syntax.place, Place::Case | Place::CaseOrLoop))
    }

    fn is_case_clause_at(&self, index: usize) -> bool {
        self.raw_at(index).text == "{|" || self.case_clause_at(index).is_some()
    }

    /// `owner` holds the modifiers read so far. The first case takes its own from there, and the modifiers that stand
    /// between clauses are added to it.
    pub(in crate::parser) fn spec(&mut self, owner: &mut Modifiers) -> Parsed {
        let mut spec = Spec { cases: Nodes::new(), redundant: Nodes::new() };
        let mut start = self.start();
        let mut is_redundant = false;
        loop {
            if keywords::opens_redundant_cases(self.peek(0)) {
                self.bump();
                is_redundant = true;
            }
            let case = self.spec_case(owner)?;
            start = start.min(self.builder.span(case).start);
            if is_redundant { &mut spec.redundant } else { &mut spec.cases }.push(case);
            // OpenJML takes a heavyweight case without an `also` before it, and an `also` with nothing behind it.
            if self.at("also") && self.token_at(self.next + 1).kind == TokenKind::End {
                self.bump();
            }
            if !self.at_spec() {
                return Ok(self.add(start, Node::Spec(spec)));
            }
            self.read_modifiers(owner)?;
        }
    }

    pub(in crate::parser) fn lone_case(&mut self) -> Parsed {
        let mut misplaced = Modifiers::default();
        let case = self.spec_case(&mut misplaced)?;
        if let Node::SpecCase(case) = self.builder.node_mut(case) {
            case.modifiers.words.append(&mut misplaced.words);
            case.modifiers.annotations.append(&mut misplaced.annotations);
        }
        Ok(case)
    }

    fn spec_case(&mut self, owner: &mut Modifiers) -> Parsed {
        let also = self.at("also").then(|| self.bump());
        self.read_modifiers(owner)?;
        let is_heavy = keywords::is_behavior(self.peek(0));
        let modifiers =
            if is_heavy || self.at("model_program") { self.case_modifiers(owner) } else { Modifiers::default() };
        let start = modifiers.words.first().map_or(self.start(), |first| first.word.span.start);
        let behavior = is_heavy.then(|| self.word());
        let mut clauses = Nodes::new();
        while self.is_case_clause_at(self.skip_modifiers(self.next)) {
            self.read_modifiers(owner)?;
            clauses.push(match self.case_clause_at(self.next) {
                Some(syntax) => self.clause(self.start(), Modifiers::default(), syntax)?,
                None => self.nested(|parser| parser.spec_group(owner))?,
            });
        }
        if self.at("{") {
            clauses.push(self.nested(Self::model_program)?);
        }
        if !is_heavy && clauses.is_empty() {
            return Err(self.expected("a specification case"));
        }
        Ok(self.add(start, Node::SpecCase(Box::new(SpecCase { also, modifiers, behavior, clauses }))))
    }

    /// A block at the end of a case, which says what the method does in the form of code.
    fn model_program(&mut self) -> Parsed {
        let keyword = Ident { name: Name::from("model_program"), span: Span::empty(self.start()) };
        let arguments = thin_vec![self.block()?];
        Ok(self.add_clause(keyword.span.start, ClauseKind::Other, Modifiers::default(), keyword, arguments))
    }

    /// Takes away the visibility and the `code` that stand right before the next token.
    fn case_modifiers(&self, owner: &mut Modifiers) -> Modifiers {
        let tokens = (0..self.next).rev().map(|index| self.token_at(index));
        let count =
            tokens.take_while(|token| matches!(token.text, "public" | "protected" | "private" | "code")).count();
        Modifiers { words: owner.words.split_off(owner.words.len().saturating_sub(count)), ..Modifiers::default() }
    }

    fn spec_group(&mut self, owner: &mut Modifiers) -> Parsed {
        let start = self.start();
        let mut cases: Nodes = Nodes::new();
        self.enclosed("{|", "|}", |parser| {
            while cases.is_empty() || parser.at("also") {
                cases.push(parser.spec_case(owner)?);
            }
            Ok(())
        })?;
        Ok(self.add(start, Node::SpecGroup { cases }))
    }
}

fn separates_cases(word: &str) -> bool {
    word == "also" || keywords::opens_redundant_cases(word)
}
