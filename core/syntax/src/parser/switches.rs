//! Switch statements and switch expressions.

use thin_vec::thin_vec;

use super::Parser;
use crate::{Node, Nodes, Parsed};

impl Parser<'_> {
    pub(super) fn switch(&mut self, is_expression: bool) -> Parsed<Node> {
        self.expect("switch")?;
        let selector = self.condition()?;
        let mut cases = Nodes::new();
        self.enclosed("{", "}", |parser| {
            while parser.has_more() {
                cases.push(parser.case()?);
            }
            Ok(())
        })?;
        Ok(Node::Switch { selector, cases, is_expression })
    }

    pub(super) fn at_case(&self) -> bool {
        self.at("case") || self.at("default")
    }

    fn case(&mut self) -> Parsed {
        let start = self.start();
        if !self.at_case() {
            return Err(self.expected("`case` or `default`"));
        }
        self.in_case_label = true;
        let (labels, is_default) = self.labels()?;
        let guard = self.after("when", Self::expression)?;
        self.in_case_label = false;
        let is_arrow = self.eat("->");
        if !is_arrow {
            self.expect(":")?;
        }
        let body = self.case_body(is_arrow)?;
        Ok(self.add(start, Node::Case { labels, is_default, guard, is_arrow, body }))
    }

    fn case_body(&mut self, is_arrow: bool) -> Parsed<Nodes> {
        if !is_arrow {
            return self.statements();
        }
        let is_statement = self.at("{") || self.at("throw") || self.at_jml();
        Ok(thin_vec![if is_statement { self.body_statement()? } else { self.expression_statement()? }])
    }

    /// The labels, and whether `default` is among them.
    fn labels(&mut self) -> Parsed<(Nodes, bool)> {
        let mut labels = Nodes::new();
        self.eat("case");
        while !self.eat("default") {
            labels.push(if self.at_pattern() { self.pattern()? } else { self.conditional()? });
            if !self.eat(",") {
                return Ok((labels, false));
            }
        }
        Ok((labels, true))
    }
}
