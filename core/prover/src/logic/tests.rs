//! The search against brute force, on random formulas over small domains.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Function, Range, Search, Sort, Term, search};

const RANGES: [Range; 3] = [(-4, 3), (0, 5), (-3, 3)];
const WORD: Range = (-4, 3);

/// A formula or a number, with Rust's own arithmetic for its meaning. Truth is 1.
#[derive(Clone, Debug)]
enum Sample {
    Number(i128),
    Variable(usize),
    Unary(&'static str, Box<Sample>),
    ByNumber(&'static str, Box<Sample>, i128),
    Binary(&'static str, Box<Sample>, Box<Sample>),
}

fn variable(index: usize) -> Term {
    Function::new(format!("v{index}"), Sort::Integer(Some(RANGES[index]))).of([])
}

impl Sample {
    fn term(&self) -> Term {
        let apply = |operator, a: Term, b: Term| match operator {
            "+" => a.plus(&b),
            "-" => a.minus(&b),
            "*" => a.times(&b),
            "/" => a.quotient(&b),
            "%" => a.remainder(&b),
            "max" => a.less(&b).choose(&b, &a),
            "<" => a.less(&b),
            "==" => a.equals(&b),
            "&&" => a.and(&b),
            _ => a.or(&b),
        };
        match self {
            Sample::Number(value) => Term::number(*value),
            Sample::Variable(index) => variable(*index),
            Sample::Unary("!", a) => a.term().not(),
            Sample::Unary("f", a) => Function::new("f", Sort::Integer(Some((0, 1)))).of([a.term().wrapped((0, 1))]),
            Sample::Unary(_, a) => a.term().wrapped(WORD),
            Sample::ByNumber(operator, a, b) => apply(*operator, a.term(), Term::number(*b)),
            Sample::Binary(operator, a, b) => apply(*operator, a.term(), b.term()),
        }
    }

    /// The two bits of `f` are that function's values.
    fn value(&self, variables: [i128; 3], f: i128) -> i128 {
        let apply = |operator, a: i128, b: i128| match operator {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "%" => a % b,
            "max" => a.max(b),
            "<" => (a < b).into(),
            "==" => (a == b).into(),
            "&&" => a & b,
            _ => a | b,
        };
        match self {
            Sample::Number(value) => *value,
            Sample::Variable(index) => variables[*index],
            Sample::Unary("!", a) => 1 - a.value(variables, f),
            Sample::Unary("f", a) => (f >> (a.value(variables, f) & 1)) & 1,
            Sample::Unary(_, a) => a.value(variables, f) << 125 >> 125,
            Sample::ByNumber(operator, a, b) => apply(*operator, a.value(variables, f), *b),
            Sample::Binary(operator, a, b) => apply(*operator, a.value(variables, f), b.value(variables, f)),
        }
    }

    fn holds_at(&self, variables: [i128; 3]) -> bool {
        (0..4).any(|f| self.value(variables, f) == 1)
    }
}

fn binary(operators: &'static [&str], operand: BoxedStrategy<Sample>) -> impl Strategy<Value = Sample> {
    let parts = (prop::sample::select(operators), operand.clone(), operand);
    parts.prop_map(|(operator, a, b)| Sample::Binary(operator, a.into(), b.into()))
}

fn formulas(operators: &'static [&str]) -> impl Strategy<Value = Sample> {
    let leaf = prop_oneof![(-6..7i128).prop_map(Sample::Number), (0..3usize).prop_map(Sample::Variable)];
    let number = leaf.prop_recursive(3, 8, 2, move |inner| {
        let by_number =
            (prop::sample::select(&["*", "/", "%"]), inner.clone(), prop::sample::select(&[-3, 2, 3, 5, 7]));
        prop_oneof![
            (prop::sample::select(&["f", "wrap"]), inner.clone()).prop_map(|(name, a)| Sample::Unary(name, a.into())),
            by_number.prop_map(|(operator, a, b)| Sample::ByNumber(operator, a.into(), b)),
            binary(operators, inner),
        ]
    });
    binary(&["<", "=="], number.boxed()).prop_recursive(3, 8, 2, |inner| {
        prop_oneof![inner.clone().prop_map(|a| Sample::Unary("!", a.into())), binary(&["&&", "&&", "||"], inner)]
    })
}

/// Whether the search decided; it fails the test if the decision is wrong.
fn agrees_with_brute_force(sample: &Sample) -> bool {
    let values = |index: usize| RANGES[index].0..=RANGES[index].1;
    match search(&sample.term(), &[0, 1, 2].map(variable)) {
        Search::Impossible => {
            let mut points = values(0).flat_map(|a| values(1).flat_map(move |b| values(2).map(move |c| [a, b, c])));
            assert_eq!(points.find(|&point| sample.holds_at(point)), None);
        }
        Search::Found(found) => {
            let point = [0, 1, 2].map(|index| found[index].unwrap_or(0));
            assert!(sample.holds_at(point) && (0..3).all(|index| values(index).contains(&point[index])), "{point:?}");
        }
        Search::Undecided(_) => return false,
    }
    true
}

proptest! {
    #![proptest_config(Config { cases: 800, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn linear_formulas_are_decided_as_by_brute_force(sample in formulas(&["+", "-", "max"])) {
        prop_assert!(agrees_with_brute_force(&sample));
    }

    #[test]
    fn products_are_never_decided_wrongly(sample in formulas(&["+", "*"])) {
        agrees_with_brute_force(&sample);
    }
}

#[test]
fn a_quantifier_implies_a_weaker_one_but_not_a_stronger_one() {
    let element = Function::new("element", Sort::Integer(None)).of([Term::bound(0)]);
    let all_above = |least| Term::for_all(0, Term::number(least).less(&element));
    assert!(matches!(search(&all_above(5).and(&all_above(2).not()), &[]), Search::Impossible));
    assert!(!matches!(search(&all_above(2).and(&all_above(5).not()), &[]), Search::Impossible));
}
