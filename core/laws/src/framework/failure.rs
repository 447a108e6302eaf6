//! Why a law does not apply.

use jmlaw_model::{Cursor, Place, Program, Site, Symbol, Unknown, UnknownUse};
use jmlaw_syntax::Span;

use super::Step;

/// What a message points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Source(Place),
    /// In one of [`jmlaw_model::World::foreign_files`].
    Foreign {
        file: usize,
        span: Span,
    },
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub spot: Option<Spot>,
    /// A sentence without its capital and full stop, with names in backticks.
    pub why: String,
    /// The steps that would remove it.
    pub prepare: Vec<Step>,
}

impl Failure {
    pub fn at(place: Place, why: impl Into<String>) -> Failure {
        Failure { spot: Some(Spot::Source(place)), why: why.into(), prepare: Vec::new() }
    }

    /// At the name of the symbol's declaration; for an implicit member, of its class.
    pub fn about(program: &Program, symbol: Symbol, why: impl Into<String>) -> Failure {
        let owner = || match symbol {
            Symbol::Method(method) => program.site(Symbol::Class(method.class)),
            _ => None,
        };
        let spot = program.site(symbol).or_else(owner).map(|site| Spot::Source(program.at(site).name_place()));
        Failure { spot, why: why.into(), prepare: Vec::new() }
    }

    /// Something at the node cannot be resolved, and matters.
    pub fn unknown(node: Cursor, reason: &Unknown) -> Failure {
        let what = node.ident().map_or("this".to_owned(), |ident| format!("`{}`", ident.name));
        Failure::at(node.name_place(), format!("what {what} means here cannot be told, because {}", reason.0))
    }

    pub fn prepare_with(mut self, step: Step) -> Failure {
        self.prepare.push(step);
        self
    }
}

/// A proviso that does not hold, or cannot be shown to.
#[derive(Clone, Debug)]
pub struct Unmet {
    pub proviso: &'static str,
    pub failure: Failure,
    pub is_assumable: bool,
}

impl Unmet {
    pub fn of(proviso: super::ProvisoEntry, failure: Failure) -> Unmet {
        Unmet { proviso: proviso.name, failure, is_assumable: proviso.is_assumable }
    }

    /// The target cannot take the step at all.
    pub(crate) fn inapplicable(failure: Failure) -> Unmet {
        Unmet { proviso: "target-takes-the-step", failure, is_assumable: false }
    }
}

/// Why a step has no target.
#[derive(Clone, Debug)]
pub(crate) enum Rejection {
    /// The key's value names nothing, or is malformed.
    BadKey { key: &'static str, message: String },
    /// The keys name something that cannot take the step.
    Unfit(Failure),
}

impl Rejection {
    pub fn bad_key(key: &'static str, message: impl Into<String>) -> Rejection {
        Rejection::BadKey { key, message: message.into() }
    }
}

impl From<Failure> for Rejection {
    fn from(failure: Failure) -> Rejection {
        Rejection::Unfit(failure)
    }
}

/// Every use of the symbol, in code, contracts and Javadoc. It fails where a name that might be one is unknown.
pub(crate) fn uses(program: &Program, symbol: Symbol) -> Result<Vec<Cursor<'_>>, Failure> {
    Failure::unless_known(program, program.uses(symbol))
}

impl Failure {
    /// The nodes that a search for uses found.
    pub(crate) fn unless_known(
        program: &Program,
        uses: Result<Vec<Site>, UnknownUse>,
    ) -> Result<Vec<Cursor<'_>>, Failure> {
        let sites = uses.map_err(|unknown| Failure::unknown(program.at(unknown.site), &unknown.reason))?;
        Ok(sites.into_iter().map(|site| program.at(site)).collect())
    }
}
