//! Lowers tree-sitter's tree of a Java file.
//!
//! Tree-sitter gives the structure: which member, statement or expression stands where. It does not see JML, so
//! the lowering walks the tokens alongside, and leaves to the parser's own rules both JML and the small parts that JML
//! may be mixed into: modifiers, types, parameters and patterns.

mod cst;
mod expressions;
mod members;
mod statements;

use cst::{Children, Cst};

use super::Parser;
use crate::{Node, Parsed, SyntaxError, Tree};

impl Parser<'_> {
    /// `None` where tree-sitter finds an error, or its tree does not fit the tokens.
    pub(crate) fn lowered_file(mut self) -> Option<Tree> {
        let entries = cst::parse(&self.lexed.tokens)?;
        let mut children = Cst(&entries).children();
        let root = self.unit(|parser, prefix| {
            let member = parser.next_child(&mut children)?;
            parser.lower_member(member, prefix)
        });
        self.finish(root.ok()?).ok()
    }

    /// The child that holds the next token.
    fn next_child<'c>(&self, children: &mut Children<'c>) -> Parsed<Cst<'c>> {
        children.find(|child| child.span().end > self.start()).ok_or_else(|| self.misfit())
    }

    /// Adds the node, if the tokens that were read end where tree-sitter's node does.
    fn close(&mut self, cst: Cst, start: u32, node: Node) -> Parsed {
        if self.end == cst.span().end { Ok(self.add(start, node)) } else { Err(self.misfit()) }
    }

    fn misfit(&self) -> SyntaxError {
        self.expected("what tree-sitter found")
    }
}

#[cfg(test)]
mod tests {
    use crate::lexer::Dialect;
    use crate::parser::Parser;
    use crate::source::Source;

    /// `parse` would hide a misfit, by reading the file again without tree-sitter.
    #[test]
    fn tree_sitters_tree_fits_the_tokens() {
        let odd = "cl\\u0061ss A { // note\r char c = '\0'; }";
        let samples = [
            include_str!("../../../tests/syntax/samples/Language.java"),
            include_str!("../../../tests/syntax/samples/Contracts.java"),
        ];
        for text in samples.into_iter().chain([odd, ""]) {
            assert!(Parser::new(&Source::new(text), Dialect::Java).unwrap().lowered_file().is_some(), "{text}");
        }
    }
}
