//! Looks for values that make a formula true: the SAT solver picks inequalities, and the Omega test tries them.

use batsat::{Lit, SolverInterface, lbool};
use rustc_hash::{FxHashMap, FxHashSet};

use super::encoding::{Encoding, Gate, instance};
use super::linear::Linear;
use super::omega::{Failure, Omega};
use super::term::{Shape, Term};

/// The rounds of one search, each counted by the size of the encoding.
const WORK_LIMIT: usize = 2_000_000;
const INSTANCE_LIMIT: usize = 60;

const TOO_HARD: &str = "the question is too large";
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
    search_within_limits(formula, watched).unwrap_or(Search::Undecided(TOO_HARD))
}

/// That functions are functions, and what quantifiers imply, is stated only where found values go against it.
fn search_within_limits(formula: &Term, watched: &[Term]) -> Option<Search> {
    let (mut encoding, mut omega, mut instances) = (Encoding::default(), Omega::new(), FxHashSet::default());
    let mut work_left = WORK_LIMIT;
    encoding.assert(formula.clone())?;
    while encoding.solver.solve_limited(&[]) == lbool::TRUE {
        work_left = work_left.checked_sub(encoding.gates.len())?;
        let (literals, sums) = needed_inequalities(&encoding)?;
        let model = match omega.solve(sums, encoding.variable_count) {
            Ok(values) => Model { encoding: &encoding, values },
            Err(Failure::Conflict(origins)) => {
                encoding.add_clause(origins.into_iter().map(|origin| !literals[origin]));
                continue;
            }
            Err(Failure::TooHard) => return None,
        };
        let mut lemmas = model.broken_congruences()?;
        if lemmas.is_empty() {
            let room = INSTANCE_LIMIT - instances.len();
            lemmas.extend(model.instances().filter(|it| instances.insert(it.clone())).take(room));
        }
        if lemmas.is_empty() {
            return Some(model.judge(watched));
        }
        lemmas.into_iter().try_for_each(|lemma| encoding.assert(lemma))?;
    }
    Some(Search::Impossible)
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

struct Model<'e> {
    encoding: &'e Encoding,
    values: Vec<i128>,
}

impl Model<'_> {
    /// For each application whose result differs from that of an earlier one with equal arguments: that it must not.
    fn broken_congruences(&self) -> Option<Vec<Term>> {
        let (mut first_uses, mut lemmas) = (FxHashMap::default(), Vec::new());
        for term in &self.encoding.applications {
            let Shape::Apply(function, arguments) = term.shape() else { continue };
            let values = arguments.iter().map(|argument| self.value(argument)).collect::<Option<Vec<_>>>()?;
            let first: &Term = first_uses.entry((function, values)).or_insert(term);
            if self.value(first) != self.value(term) {
                let same = Term::all(arguments.iter().zip(first.shape().operands()).map(|(a, b)| a.equals(b)));
                lemmas.push(same.implies(&term.equals(first)));
            }
        }
        Some(lemmas)
    }

    /// That each true quantifier holds of the values for which the false ones fail.
    fn instances(&self) -> impl Iterator<Item = Term> {
        let which = move |value| self.encoding.quantifiers.iter().filter(move |(it, _)| self.value(it) == Some(value));
        which(0).flat_map(move |(_, witness)| which(1).map(move |(it, _)| it.implies(&instance(it, witness))))
    }

    /// The values count only if nothing that the encoding left out could rule them out.
    fn judge(&self, watched: &[Term]) -> Search {
        if self.encoding.quantifiers.iter().any(|(quantifier, _)| self.value(quantifier) == Some(1)) {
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
