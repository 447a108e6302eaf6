//! Turns a term into clauses over linear inequalities. An integer that is not linear becomes a variable, with the
//! facts that define it.

use std::collections::BTreeMap;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use rustc_hash::FxHashMap;

use super::linear::{Linear, Variable};
use super::term::{Function, Shape, Sort, Term};

const GATE_LIMIT: usize = 50_000;

/// What a propositional variable stands for.
pub(super) enum Gate {
    Free,
    And(Lit, Lit),
    NotNegative(Linear),
}

#[derive(Default)]
pub(super) struct Encoding {
    pub solver: BasicSolver,
    /// By propositional variable.
    pub gates: Vec<Gate>,
    /// What must be true.
    pub roots: Vec<Lit>,
    pub literals: FxHashMap<Term, Lit>,
    pub sums: FxHashMap<Term, Linear>,
    pub variable_count: usize,
    /// The products and quotients that were taken for arbitrary functions.
    pub non_linear: Vec<Term>,
    /// Each with the value for which it fails, if it does.
    pub quantifiers: Vec<(Term, Term)>,
    pub applications: Vec<Term>,
    pub has_approximations: bool,
    /// Those that differ only in their constant imply one another.
    inequalities: FxHashMap<Vec<(Variable, i128)>, BTreeMap<i128, Lit>>,
    pending_facts: Vec<Term>,
}

impl Encoding {
    /// Absent if a number or the encoding is too large.
    pub fn assert(&mut self, formula: Term) -> Option<()> {
        self.pending_facts.push(formula);
        while let Some(fact) = self.pending_facts.pop() {
            // Operands come first, so that a deep term needs no deep recursion.
            for term in fact.subterms().into_iter().filter(|term| term.is_closed()) {
                if term.is_boolean() { self.literal(term).map(drop)? } else { self.sum(term).map(drop)? }
            }
            let root = self.literal(&fact).filter(|_| self.gates.len() <= GATE_LIMIT)?;
            self.roots.push(root);
            self.add_clause([root]);
        }
        Some(())
    }

    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut literals.into_iter().collect());
    }

    pub fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }

    fn gate(&mut self, gate: Gate) -> Lit {
        self.gates.push(gate);
        Lit::new(self.solver.new_var_default(), true)
    }

    fn literal(&mut self, term: &Term) -> Option<Lit> {
        if let Some(&known) = self.literals.get(term) {
            return Some(known);
        }
        let literal = match term.shape() {
            Shape::Truth(value) => self.inequality(Linear::constant(if *value { 0 } else { -1 }))?,
            Shape::Not(inner) => !self.literal(inner)?,
            Shape::And(a, b) => {
                let (a, b) = (self.literal(a)?, self.literal(b)?);
                let both = self.gate(Gate::And(a, b));
                self.add_clause([!both, a]);
                self.add_clause([!both, b]);
                self.add_clause([both, !a, !b]);
                both
            }
            Shape::AtMost(a, b) => {
                let difference = self.sum(b)?.plus_times(-1, &self.sum(a)?)?;
                self.inequality(difference)?
            }
            Shape::ForAll(..) => {
                let witness = Function::new(format!("witness {}", self.quantifiers.len()), Sort::Integer(None)).of([]);
                self.pending_facts.push(instance(term, &witness).implies(term));
                self.quantifiers.push((term.clone(), witness));
                self.gate(Gate::Free)
            }
            _ => {
                self.note_application(term);
                self.gate(Gate::Free)
            }
        };
        self.literals.insert(term.clone(), literal);
        Some(literal)
    }

    /// An inequality and its negation share one variable.
    fn inequality(&mut self, sum: Linear) -> Option<Lit> {
        if sum.terms.first().map_or(sum.constant, |term| term.1) < 0 {
            return Some(!self.inequality(sum.times(-1)?.plus(-1)?)?);
        }
        let parallel = self.inequalities.entry(sum.terms.clone()).or_default();
        if let Some(&known) = parallel.get(&sum.constant) {
            return Some(known);
        }
        let stronger = parallel.range(..sum.constant).next_back().map(|(_, &it)| it);
        let weaker = parallel.range(sum.constant..).next().map(|(_, &it)| it);
        let literal = self.gate(Gate::NotNegative(sum.clone()));
        if sum.terms.is_empty() {
            self.add_clause([literal]);
        }
        for [premise, consequence] in stronger.map(|it| [it, literal]).into_iter().chain(weaker.map(|it| [literal, it]))
        {
            self.add_clause([!premise, consequence]);
        }
        self.inequalities.entry(sum.terms).or_default().insert(sum.constant, literal);
        Some(literal)
    }

    fn sum(&mut self, term: &Term) -> Option<Linear> {
        if let Some(known) = self.sums.get(term) {
            return Some(known.clone());
        }
        let sum = match term.shape() {
            Shape::Number(value) => Linear::constant(*value),
            Shape::Sum(a, b) => self.sum(a)?.plus_times(1, &self.sum(b)?)?,
            Shape::Product(a, b) => match (self.sum(a)?, self.sum(b)?) {
                (a, b) if a.as_constant().is_some() => b.times(a.constant)?,
                (a, b) if b.as_constant().is_some() => a.times(b.constant)?,
                _ => self.define(term),
            },
            _ => self.define(term),
        };
        self.sums.insert(term.clone(), sum.clone());
        Some(sum)
    }

    fn define(&mut self, term: &Term) -> Linear {
        match term.shape() {
            Shape::Choice(condition, a, b) => {
                self.pending_facts.push(condition.choose(&term.equals(a), &term.equals(b)))
            }
            Shape::Floor(a, divisor) => {
                self.pending_facts.push(a.minus(&term.times(&Term::number(*divisor))).within((0, divisor - 1)));
            }
            Shape::Product(a, b) | Shape::Quotient(a, b) => {
                let is_product = matches!(term.shape(), Shape::Product(..));
                let function = Function::new(if is_product { "*" } else { "/" }, Sort::Integer(None));
                self.pending_facts.push(term.equals(&function.clone().of([a.clone(), b.clone()])));
                self.pending_facts.extend(is_product.then(|| term.equals(&function.of([b.clone(), a.clone()]))));
                self.non_linear.push(term.clone());
            }
            _ => self.note_application(term),
        }
        self.variable_count += 1;
        Linear::variable(self.variable_count - 1)
    }

    fn note_application(&mut self, term: &Term) {
        let Shape::Apply(function, _) = term.shape() else { return };
        self.has_approximations |= function.is_approximate;
        if let Sort::Integer(Some(range)) = function.sort {
            self.pending_facts.push(term.within(range));
        }
        self.applications.push(term.clone());
    }
}

/// A quantifier's body for one value.
pub(super) fn instance(quantifier: &Term, value: &Term) -> Term {
    match quantifier.shape() {
        Shape::ForAll(level, body) => body.instantiate(*level, value),
        _ => quantifier.clone(),
    }
}
