//! A recursive-descent parser for Java and the JML in its comments.
//!
//! The parser is in Java or in JML at any moment, and sees a token of the other language as the end of the text. So an
//! expression can never run into a comment or out of one. Only the rules that allow JML look across.

mod expressions;
mod jml;
mod lookahead;
mod members;
mod modifiers;
mod primaries;
mod statements;
mod switches;
mod types;
mod units;
mod variables;

use thin_vec::thin_vec;

use crate::lexer::{Dialect, Lexed, Token, TokenKind, lex};
use crate::names::intern;
use crate::source::Source;
use crate::tree::Builder;
use crate::{FileKind, Fragment, Ident, Language, MAX_NESTING, Node, NodeId, Nodes, Parsed, Span, SyntaxError, Tree};

pub(crate) struct Parser<'a> {
    source: &'a Source<'a>,
    lexed: Lexed<'a>,
    jml_tokens: Vec<Span>,
    builder: Builder,
    kind: FileKind,
    dialect: Dialect,
    /// The index of the next token.
    next: usize,
    /// Where the last token that was read ends.
    end: u32,
    in_jml: bool,
    /// An arrow ahead belongs to a `case`, not to a lambda.
    in_case_label: bool,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source<'a>, dialect: Dialect) -> Parsed<Parser<'a>> {
        let lexed = lex(source, dialect)?;
        let jml_tokens = lexed.tokens.iter().filter(|token| token.is_jml).map(|token| token.span).collect();
        let (builder, in_jml) = (Builder::for_tokens(lexed.tokens.len()), dialect == Dialect::Jml);
        Ok(Parser {
            source,
            lexed,
            jml_tokens,
            builder,
            kind: FileKind::Java,
            dialect,
            next: 0,
            end: 0,
            in_jml,
            in_case_label: false,
            depth: 0,
        })
    }

    pub fn file(mut self, kind: FileKind) -> Parsed<Tree> {
        self.kind = kind;
        let root = self.unit()?;
        self.finish(root)
    }

    pub fn fragment(mut self, fragment: Fragment) -> Parsed<Tree> {
        let root = match fragment {
            Fragment::Type => self.ty(),
            Fragment::Expression => self.initializer(),
            Fragment::Statement => self.lone_statement(),
            Fragment::Member => self.member(),
            Fragment::Clause => self.lone_clause(),
            Fragment::SpecCase => self.lone_case(),
        }?;
        self.finish(root)
    }

    fn finish(mut self, root: NodeId) -> Parsed<Tree> {
        if self.raw().kind != TokenKind::End {
            return Err(self.expected("nothing more"));
        }
        self.link_line_annotations();
        self.builder.finish(root, self.lexed, self.jml_tokens)
    }

    /// The token at the index, whatever its language.
    fn raw_at(&self, index: usize) -> Token<'a> {
        self.lexed.tokens[index.min(self.lexed.tokens.len() - 1)]
    }

    fn raw(&self) -> Token<'a> {
        self.raw_at(self.next)
    }

    fn token_at(&self, index: usize) -> Token<'a> {
        let token = self.raw_at(index);
        if token.is_jml == self.in_jml { token } else { Token { kind: TokenKind::End, text: "", ..token } }
    }

    fn token(&self) -> Token<'a> {
        self.token_at(self.next)
    }

    fn text_at(&self, index: usize) -> &'a str {
        self.token_at(index).text
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.text_at(self.next + ahead)
    }

    fn is_word_at(&self, index: usize) -> bool {
        self.token_at(index).kind == TokenKind::Word
    }

    fn at(&self, text: &str) -> bool {
        self.peek(0) == text
    }

    /// Whether a JML comment comes next, in Java.
    fn at_jml(&self) -> bool {
        !self.in_jml && self.raw().is_jml
    }

    fn start(&self) -> u32 {
        self.raw().span.start
    }

    fn bump(&mut self) -> Span {
        let span = self.raw().span;
        self.next += 1;
        self.end = span.end;
        span
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.at(text);
        if is_there {
            self.bump();
        }
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<Span> {
        if self.at(text) {
            return Ok(self.bump());
        }
        let mut error = self.expected(&format!("`{text}`"));
        // What lacks its close is before the gap, perhaps lines before the next token.
        if matches!(text, ";" | ")" | "]") {
            error.span = self.last_span();
        }
        Err(error)
    }

    fn last_span(&self) -> Span {
        self.raw_at(self.next.saturating_sub(1)).span
    }

    fn expected(&self, what: &str) -> SyntaxError {
        let token = self.raw();
        let shown: String = token.text.chars().take_while(|c| !c.is_control()).take(40).collect();
        let (span, found) = match token.kind {
            _ if self.in_jml && !token.is_jml => (self.last_span(), "the end of the JML".to_owned()),
            TokenKind::End => (self.last_span(), "the end of the text".to_owned()),
            _ if self.at_jml() => (token.span, format!("`{shown}` in a JML comment")),
            _ => (token.span, format!("`{shown}`")),
        };
        SyntaxError::new(span, format!("expected {what}, but found {found}"))
    }

    /// Takes the next token as a name, whatever it is.
    fn word(&mut self) -> Ident {
        Ident { name: intern(self.raw().text), span: self.bump() }
    }

    fn ident(&mut self) -> Parsed<Ident> {
        self.optional_ident().ok_or_else(|| self.expected("a name"))
    }

    fn optional_ident(&mut self) -> Option<Ident> {
        self.is_word_at(self.next).then(|| self.word())
    }

    /// Adds a node that runs from `start` to the last token read.
    fn add(&mut self, start: u32, node: Node) -> NodeId {
        let language = if self.in_jml { Language::Jml } else { Language::Java };
        self.builder.add(node, Span::new(start.min(self.end), self.end), language)
    }

    /// Adds a node for the next token.
    fn leaf(&mut self, node: Node) -> NodeId {
        self.leaf_from(self.start(), node)
    }

    /// Adds a node that ends with the next token.
    fn leaf_from(&mut self, start: u32, node: Node) -> NodeId {
        self.bump();
        self.add(start, node)
    }

    fn in_language<T>(&mut self, is_jml: bool, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = std::mem::replace(&mut self.in_jml, is_jml);
        let result = rule(self);
        self.in_jml = outer;
        result
    }

    /// Every cycle of rules passes through here, which bounds the stack.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(SyntaxError::too_deep(self.raw().span));
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    /// What `rule` reads, if `opening` comes first.
    fn after<T>(&mut self, opening: &str, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.eat(opening).then(|| rule(self)).transpose()
    }

    fn enclosed<T>(&mut self, open: &str, close: &str, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(open)?;
        let in_case_label = std::mem::take(&mut self.in_case_label);
        let inside = rule(self)?;
        self.in_case_label = in_case_label;
        self.expect(close)?;
        Ok(inside)
    }

    /// One or more.
    fn separated(&mut self, separator: &str, mut rule: impl FnMut(&mut Self) -> Parsed) -> Parsed<Nodes> {
        let mut items = thin_vec![rule(self)?];
        while self.eat(separator) {
            items.push(rule(self)?);
        }
        Ok(items)
    }

    /// None or more, with commas between them, up to `close`.
    fn list_before(&mut self, close: &str, rule: impl FnMut(&mut Self) -> Parsed) -> Parsed<Nodes> {
        if self.at(close) { Ok(Nodes::new()) } else { self.separated(",", rule) }
    }

    fn parenthesized_list(&mut self, rule: impl FnMut(&mut Self) -> Parsed) -> Parsed<Nodes> {
        self.enclosed("(", ")", |parser| parser.list_before(")", rule))
    }

    /// Whether more comes before a closing brace.
    fn has_more(&self) -> bool {
        !self.at("}") && (self.token().kind != TokenKind::End || self.at_jml())
    }
}
