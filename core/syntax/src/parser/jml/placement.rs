//! JML among members and among statements, and what it attaches to.

use thin_vec::thin_vec;

use crate::keywords::{self, Place};
use crate::parser::Parser;
use crate::parser::modifiers::Prefix;
use crate::{ClauseKind, Ident, Modifier, Modifiers, Name, Node, NodeId, Nodes, Parsed, Span, SyntaxError, javadoc};

impl Parser<'_> {
    /// A class clause, an initializer's specification, or a model or ghost declaration.
    pub(in crate::parser) fn jml_member(&mut self, mut prefix: Prefix) -> Parsed {
        let start = prefix.start;
        if let Some(syntax) = self.clause_at(self.next).filter(|syntax| syntax.place == Place::Class) {
            return self.clause(start, self.without_spec(prefix)?, syntax);
        }
        if keywords::is_initializer(self.peek(0)) {
            let keyword = self.word();
            if keyword.name == "static_initializer" {
                let word = Ident { name: Name::from("static"), span: keyword.span };
                prefix.modifiers.words.push(Modifier { word, is_jml: true });
            }
            return Ok(
                self.add(start, Node::Initializer { modifiers: prefix.modifiers, spec: prefix.spec, body: None })
            );
        }
        let is_marked = prefix.modifiers.has("model")
            || prefix.modifiers.has("ghost")
            || prefix.modifiers.annotations.iter().any(|&annotation| self.is_model_annotation(annotation));
        if !is_marked {
            return Err(self.misplaced("a clause, a specification, or a `model` or `ghost` declaration"));
        }
        self.member_behind(prefix)
    }

    fn is_model_annotation(&self, annotation: NodeId) -> bool {
        let Node::Annotation { name, .. } = self.builder.node(annotation) else { return false };
        self.builder.node(*name).ident().is_some_and(|ident| matches!(ident.name.as_str(), "Model" | "Ghost"))
    }

    fn misplaced(&self, wanted: &str) -> SyntaxError {
        let Some(syntax) = self.clause_at(self.next) else { return self.expected(wanted) };
        let place = match syntax.place {
            Place::Class => "among the members of a class",
            Place::Field => "behind a field",
            Place::Case | Place::CaseOrLoop => "in a method's specification",
            Place::Loop => "before a loop",
            Place::Statement => "among the statements of a body",
        };
        SyntaxError::new(self.raw().span, format!("`{}` belongs {place}", self.raw().text))
    }

    /// Gives a field the `in` and `maps` clauses behind it.
    pub(in crate::parser) fn field_clauses(&mut self, field: NodeId) -> Parsed<()> {
        while let Some(syntax) = self.clause_at(self.next).filter(|syntax| syntax.place == Place::Field) {
            let clause =
                self.in_language(true, |parser| parser.clause(parser.start(), Modifiers::default(), syntax))?;
            if let Node::Declaration(declaration) = self.builder.node_mut(field) {
                declaration.clauses.push(clause);
            }
        }
        Ok(())
    }

    /// The exceptions that line annotations name join the references in the Javadoc of the member around them.
    pub(in crate::parser) fn link_line_annotations(&mut self) {
        for range in std::mem::take(&mut self.lexed.line_annotations) {
            let Some(member) = self.builder.member_around(self.source.span(range.clone())) else { continue };
            let links = javadoc::listed_types(self.source, range, &mut self.builder);
            match self.builder.node_mut(member) {
                Node::Method(method) => method.modifiers.doc.extend(links),
                Node::Class(class) => class.modifiers.doc.extend(links),
                _ => {}
            }
        }
    }

    /// Whether JML comes next, in Java, and is more than the modifiers of a Java declaration.
    pub(in crate::parser) fn at_jml_statement(&self) -> bool {
        self.at_jml() && self.raw_at(self.skip_modifiers(self.next)).is_jml
    }

    pub(in crate::parser) fn at_loop_clause(&self) -> bool {
        self.clause_at(self.next).is_some_and(|syntax| matches!(syntax.place, Place::Loop | Place::CaseOrLoop))
    }

    /// Tells a JML statement from a Java one in a model method's body, where `check(x);` is a call.
    pub(in crate::parser) fn at_jml_statement_keyword(&self) -> bool {
        (self.at("refining") || keywords::is_behavior(self.peek(0))) && !self.is_used_as_name(self.next)
            || self.clause_at(self.next).is_some_and(|syntax| {
                let may_be_java = matches!(self.peek(1), "(" | "++" | "--") && syntax.kind == ClauseKind::Other
                    || self.peek(1) == "(" && syntax.kind == ClauseKind::Set;
                !may_be_java && matches!(syntax.place, Place::Statement | Place::Loop | Place::CaseOrLoop)
            })
    }

    /// Here a plain statement is an error, so that a misspelt keyword does not pass for the type of a variable.
    pub(in crate::parser) fn jml_statement_in_java(&mut self) -> Parsed {
        let behind = self.skip_modifiers(self.next);
        let declares = (self.next..behind).any(|index| matches!(self.text_at(index), "ghost" | "model" | "Ghost"));
        if self.is_word_at(self.next) && self.peek(1) == ":" {
            self.jml_label()
        } else if declares || self.at(";") {
            self.java_statement()
        } else {
            self.jml_statement()
        }
    }

    /// A label for `\old`, which needs no statement of its own.
    fn jml_label(&mut self) -> Parsed {
        let label = self.word();
        self.bump();
        let body = if self.has_more() { self.statement()? } else { self.add(self.end, Node::Empty) };
        Ok(self.add(label.span.start, Node::Labeled { label, body }))
    }

    pub(in crate::parser) fn jml_statement(&mut self) -> Parsed {
        let start = self.start();
        match self.clause_at(self.next) {
            Some(syntax) if matches!(syntax.place, Place::Statement | Place::Loop | Place::CaseOrLoop) => {
                self.clause(start, Modifiers::default(), syntax)
            }
            _ if self.at("refining") || self.at_spec() => {
                let implied = Ident { name: Name::from("refining"), span: Span::empty(start) };
                let keyword = if self.at("refining") { self.word() } else { implied };
                let mut modifiers = Modifiers::default();
                let arguments = thin_vec![self.spec(&mut modifiers)?];
                Ok(self.add_clause(start, ClauseKind::Other, modifiers, keyword, arguments))
            }
            _ => Err(self.misplaced("a JML statement or a `ghost` declaration")),
        }
    }

    /// If the statement is a loop, it takes its specification from the end of the list.
    pub(in crate::parser) fn move_loop_spec(&mut self, before: &mut Nodes, mut statement: NodeId) {
        let kind =
            |id: &NodeId| if let Node::Clause(clause) = self.builder.node(*id) { Some(clause.kind) } else { None };
        if before.last().and_then(kind).is_none() || kind(&statement).is_some() {
            return;
        }
        let clauses = before.len() - before.iter().rev().map_while(kind).count();
        let is_loop_clause =
            |id| matches!(kind(id), Some(ClauseKind::LoopInvariant | ClauseKind::Decreases | ClauseKind::Assignable));
        let Some(first) = before[clauses..].iter().position(is_loop_clause) else { return };
        while let Node::Labeled { body: inner, .. } | Node::Specified { statement: inner, .. } =
            self.builder.node(statement)
        {
            statement = *inner;
        }
        if let Node::While { spec, .. }
        | Node::DoWhile { spec, .. }
        | Node::For { spec, .. }
        | Node::ForEach { spec, .. } = self.builder.node_mut(statement)
        {
            spec.splice(..0, before.drain(clauses + first..));
        }
    }
}
