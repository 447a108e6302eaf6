//! Text from a plan, resolved in its place: the program as it would be after the edit.

use jmlaw_syntax::{Fragment, Primitive};

use super::predicates::Formula;
use crate::edit::Rewrite;
use crate::prelude::*;

pub(crate) struct Trial {
    program: Program,
    site: Site,
}

impl Trial {
    /// Finds the first new node that passes the test.
    pub fn new(
        program: &Program,
        edits: &Edits,
        key: &'static str,
        test: fn(Cursor) -> bool,
    ) -> Result<Trial, Rejection> {
        Trial::at(program, edits, key, |rewrite| rewrite.written_nodes().find(|&node| test(node)).map(|node| node.site))
    }

    /// An error in the node that `locate` finds is an error of the key.
    pub fn at(
        program: &Program,
        edits: &Edits,
        key: &'static str,
        locate: impl Fn(&Rewrite) -> Option<Site>,
    ) -> Result<Trial, Rejection> {
        let rewrite = edits.apply(program).map_err(|why| Rejection::bad_key(key, why))?;
        let node = locate(&rewrite).map(|site| rewrite.after.at(site));
        let node = node.ok_or_else(|| Rejection::bad_key(key, "the text cannot stand in a JML comment here"))?;
        let is_inside = |site: Site| node.span().contains(node.to(site.node).span());
        if let Some(problem) =
            rewrite.after.typing_problems_in(node.site).iter().find(|problem| is_inside(problem.site))
        {
            return Err(Rejection::bad_key(key, problem.message.clone()));
        }
        let site = node.site;
        Ok(Trial { program: rewrite.after, site })
    }

    /// The first new expression, which must be a predicate.
    pub fn of_predicate(program: &Program, edits: &Edits, key: &'static str) -> Result<Trial, Rejection> {
        let is_in_clause = |node: Cursor| node.ancestors().skip(1).any(|outer| outer.clause().is_some());
        let trial = Trial::new(program, edits, key, is_in_clause)?;
        match trial.program.unboxed(&trial.node().ty()) {
            Some(Primitive::Boolean) => Ok(trial),
            _ => Err(Rejection::bad_key(key, format!("`{}` is not boolean", layout::one_line(trial.node())))),
        }
    }

    pub fn node(&self) -> Cursor<'_> {
        self.program.at(self.site)
    }
}

/// The expression that a key gives.
pub(crate) fn formula(step: &Step, key: &'static str) -> Result<Formula, Rejection> {
    let tree = select::fragment(step, key, Fragment::Expression)?;
    let text = &select::text(step, key)?[tree.span(tree.root()).range()];
    Ok(Formula::new(Code::typed(text), tree.precedence(tree.root())))
}
