//! Looks for values that make a formula true: the SAT solver picks inequalities, and the Omega test tries them.

use batsat::{Lit, SolverInterface, lbool};
use rustc_hash::FxHashSet;

use super::encoding::{Encoding, Gate};
use super::linear::Linear;
use super::omega::{Failure, Omega};
use super::term::{Shape, Term};

const TOO_HARD: &str = "the arithmetic is too involved";
pub(crate) const UNMODELLED: &str = "it depends on an operation that the prover does not model";

pub(crate) enum Search {
    /// No values make the formula true.
    Impossible,
    /// The value of each watched term, where the formula has it; true is 1.
    Found(Vec<Option<i128>>),
    /// With a phrase that can follow "because".
    Undecided(&'static str),
}

pub(crate) fn search(formula: &Term, watched: &[Term]) -> Search {
    let Some(mut encoding) = Encoding::of(formula) else { return Search::Undecided(TOO_HARD) };
    let mut omega = Omega::new();
    while encoding.solver.solve_limited(&[]) == lbool::TRUE {
        let Some((literals, sums)) = needed_inequalities(&encoding) else { return Search::Undecided(TOO_HARD) };
        match omega.solve(sums, encoding.variable_count) {
            Ok(values) => return Model { encoding, values }.judge(watched),
            Err(Failure::Conflict(origins)) => encoding.add_clause(origins.into_iter().map(|origin| !literals[origin])),
            Err(Failure::TooHard) => return Search::Undecided(TOO_HARD),
        }
    }
    Search::Impossible
}

/// Inequalities of the solver's assignment that suffice to make the roots true.
fn needed_inequalities(encoding: &Encoding) -> Option<(Vec<Lit>, Vec<Linear>)> {
    let (mut literals, mut sums) = (Vec::new(), Vec::new());
    let (mut pending, mut seen) = (encoding.roots.clone(), FxHashSet::default());
    while let Some(literal) = pending.pop() {
        if !seen.insert(literal) {
            continue;
        }
        match &encoding.gates[literal.var().idx() as usize] {
            Gate::Free => {}
            &Gate::And(a, b) if literal.sign() => pending.extend([a, b]),
            &Gate::And(a, b) => pending.push(if encoding.is_true(a) || seen.contains(&!b) { !b } else { !a }),
            Gate::NotNegative(sum) => {
                literals.push(literal);
                sums.push(if literal.sign() { sum.clone() } else { sum.times(-1)?.plus(-1)? });
            }
        }
    }
    Some((literals, sums))
}

struct Model {
    encoding: Encoding,
    values: Vec<i128>,
}

impl Model {
    /// The values count only if nothing that the encoding left out could rule them out.
    fn judge(&self, watched: &[Term]) -> Search {
        if self.encoding.quantifiers.iter().any(|quantifier| self.value(quantifier) == Some(1)) {
            Search::Undecided("it depends on what a quantifier implies")
        } else if !self.encoding.non_linear.iter().all(|term| self.is_computed_rightly(term) == Some(true)) {
            Search::Undecided("the arithmetic is not linear")
        } else if self.encoding.has_approximations {
            Search::Undecided(UNMODELLED)
        } else {
            Search::Found(watched.iter().map(|term| self.value(term)).collect())
        }
    }

    fn is_computed_rightly(&self, term: &Term) -> Option<bool> {
        let right = match term.shape() {
            Shape::Product(a, b) => self.value(a)?.checked_mul(self.value(b)?)?,
            Shape::Quotient(a, b) => self.value(a)?.checked_div(self.value(b)?).or(self.value(term))?,
            _ => return None,
        };
        Some(right == self.value(term)?)
    }

    fn value(&self, term: &Term) -> Option<i128> {
        match term.shape() {
            Shape::Apply(..) | Shape::ForAll(..) if term.is_boolean() => {
                Some(self.encoding.is_true(*self.encoding.literals.get(term)?).into())
            }
            _ => self.encoding.sums.get(term)?.evaluate(&self.values),
        }
    }
}
