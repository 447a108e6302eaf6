//! Leaves out the facts that cannot bear on a question. That keeps formulas small, and never proves too much.

use rustc_hash::FxHashSet;

use super::term::{Function, Shape, Term};

/// The goal, with each conjunct of the facts that a chain of shared functions ties to it. A function that `is_common`
/// ties nothing, and a fact without any other is kept.
pub(crate) fn with_relevant(goal: &Term, facts: &[Term], is_common: fn(&Function) -> bool) -> Term {
    let functions = |term: &Term| -> FxHashSet<Function> {
        let function =
            |term: &Term| if let Shape::Apply(function, _) = term.shape() { Some(function.clone()) } else { None };
        term.subterms().into_iter().filter_map(function).filter(|function| !is_common(function)).collect()
    };
    let mut waiting: Vec<_> = conjuncts(facts).into_iter().map(|fact| (functions(&fact), fact)).collect();
    let (mut reached, mut formula) = (functions(goal), goal.clone());
    loop {
        let tied: Vec<_> = waiting.extract_if(.., |(own, _)| own.is_empty() || !own.is_disjoint(&reached)).collect();
        if tied.is_empty() {
            return formula;
        }
        for (own, fact) in tied {
            reached.extend(own);
            formula = formula.and(&fact);
        }
    }
}

fn conjuncts(facts: &[Term]) -> Vec<Term> {
    let (mut pending, mut seen, mut conjuncts) = (facts.to_vec(), FxHashSet::default(), Vec::new());
    while let Some(fact) = pending.pop() {
        match fact.shape() {
            _ if !seen.insert(fact.clone()) => {}
            Shape::And(a, b) => pending.extend([a.clone(), b.clone()]),
            _ => conjuncts.push(fact),
        }
    }
    conjuncts
}
