//! The term language. A term is a truth value or an unbounded integer; a reference is an integer, and null is 0.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// Immutable and cheap to clone. Two terms are equal when their shapes are.
#[derive(Clone)]
pub(crate) struct Term(Rc<Shared>);

struct Shared {
    shape: Shape,
    hash: u64,
    is_boolean: bool,
    /// One bit for each level of bound variable that no quantifier inside the term binds.
    open_levels: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Truth(bool),
    Not(Term),
    And(Term, Term),
    AtMost(Term, Term),
    /// Binds the variable whose level is the number of quantifiers around this one.
    ForAll(u8, Term),
    Number(i128),
    Bound(u8),
    Sum(Term, Term),
    Product(Term, Term),
    /// The quotient by a positive number, rounded down.
    Floor(Term, i128),
    /// Java's quotient, by a term that is no number.
    Quotient(Term, Term),
    Choice(Term, Term, Term),
    /// The arguments are integers.
    Apply(Function, Vec<Term>),
}

/// A function of which only this is known: equal arguments give equal results.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Function {
    pub name: Rc<str>,
    pub sort: Sort,
    /// It stands for something with a meaning of its own, so values found for it may be impossible.
    pub is_approximate: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Boolean,
    Integer(Option<Range>),
}

/// The least and the greatest value.
pub(crate) type Range = (i128, i128);

impl Function {
    pub fn new(name: impl Into<Rc<str>>, sort: Sort) -> Function {
        Function { name: name.into(), sort, is_approximate: false }
    }

    pub fn approximate(self) -> Function {
        Function { is_approximate: true, ..self }
    }

    pub fn of(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Shape::Apply(self, arguments.into_iter().map(|argument| argument.as_integer()).collect()))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || (self.0.hash == other.0.hash && self.0.shape == other.0.shape)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Shape {
    pub fn operands(&self) -> Vec<&Term> {
        match self {
            Shape::Truth(_) | Shape::Number(_) | Shape::Bound(_) => Vec::new(),
            Shape::Not(a) | Shape::ForAll(_, a) | Shape::Floor(a, _) => vec![a],
            Shape::And(a, b) | Shape::AtMost(a, b) => vec![a, b],
            Shape::Sum(a, b) | Shape::Product(a, b) | Shape::Quotient(a, b) => vec![a, b],
            Shape::Choice(condition, a, b) => vec![condition, a, b],
            Shape::Apply(_, arguments) => arguments.iter().collect(),
        }
    }
}

impl Term {
    pub const MAX_QUANTIFIER_DEPTH: u8 = 63;

    fn new(shape: Shape) -> Term {
        let inner = shape.operands().iter().fold(0, |levels, operand| levels | operand.0.open_levels);
        let (is_boolean, open_levels) = match &shape {
            Shape::Bound(level) => (false, 1 << level),
            Shape::ForAll(level, _) => (true, inner & !(1 << level)),
            Shape::Truth(_) | Shape::Not(_) | Shape::And(..) | Shape::AtMost(..) => (true, inner),
            Shape::Apply(function, _) => (function.sort == Sort::Boolean, inner),
            _ => (false, inner),
        };
        Term(Rc::new(Shared { hash: FxBuildHasher.hash_one(&shape), shape, is_boolean, open_levels }))
    }

    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    pub fn is_boolean(&self) -> bool {
        self.0.is_boolean
    }

    /// Whether it has a value outside all quantifiers.
    pub fn is_closed(&self) -> bool {
        self.0.open_levels == 0
    }

    /// The distinct terms in this one, operands before what is made of them.
    pub fn subterms(&self) -> Vec<&Term> {
        let (mut seen, mut ordered) = (FxHashSet::default(), Vec::new());
        let mut pending = vec![(self, false)];
        while let Some((term, is_expanded)) = pending.pop() {
            if is_expanded {
                ordered.push(term);
            } else if seen.insert(term) {
                pending.push((term, true));
                pending.extend(term.shape().operands().into_iter().map(|operand| (operand, false)));
            }
        }
        ordered
    }

    pub fn truth(value: bool) -> Term {
        Term::new(Shape::Truth(value))
    }

    pub fn is(&self, value: bool) -> bool {
        *self.shape() == Shape::Truth(value)
    }

    pub fn not(&self) -> Term {
        match self.shape() {
            Shape::Truth(value) => Term::truth(!value),
            Shape::Not(inner) => inner.clone(),
            _ => Term::new(Shape::Not(self.as_boolean())),
        }
    }

    pub fn and(&self, other: &Term) -> Term {
        if self.is(true) || other.is(false) || self == other {
            other.as_boolean()
        } else if self.is(false) || other.is(true) {
            self.as_boolean()
        } else {
            Term::new(Shape::And(self.as_boolean(), other.as_boolean()))
        }
    }

    pub fn or(&self, other: &Term) -> Term {
        self.not().and(&other.not()).not()
    }

    pub fn implies(&self, other: &Term) -> Term {
        self.not().or(other)
    }

    pub fn all(terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().fold(Term::truth(true), |all, term| all.and(&term))
    }

    pub fn any(terms: impl IntoIterator<Item = Term>) -> Term {
        Term::all(terms.into_iter().map(|term| term.not())).not()
    }

    pub fn equals(&self, other: &Term) -> Term {
        if self == other {
            Term::truth(true)
        } else if self.is_boolean() && other.is_boolean() {
            self.implies(other).and(&other.implies(self))
        } else {
            self.at_most(other).and(&other.at_most(self))
        }
    }

    pub fn at_most(&self, other: &Term) -> Term {
        match (self.as_number(), other.as_number()) {
            (Some(a), Some(b)) => Term::truth(a <= b),
            _ => Term::new(Shape::AtMost(self.as_integer(), other.as_integer())),
        }
    }

    pub fn less(&self, other: &Term) -> Term {
        other.at_most(self).not()
    }

    pub fn within(&self, (least, greatest): Range) -> Term {
        Term::number(least).at_most(self).and(&self.at_most(&Term::number(greatest)))
    }

    pub fn choose(&self, then: &Term, otherwise: &Term) -> Term {
        if self.is(true) || then == otherwise {
            then.clone()
        } else if self.is(false) {
            otherwise.clone()
        } else if then.is_boolean() && otherwise.is_boolean() {
            self.and(then).or(&self.not().and(otherwise))
        } else {
            Term::new(Shape::Choice(self.as_boolean(), then.as_integer(), otherwise.as_integer()))
        }
    }

    pub fn bound(level: u8) -> Term {
        Term::new(Shape::Bound(level))
    }

    pub fn for_all(level: u8, body: Term) -> Term {
        let is_used = body.0.open_levels & (1 << level) != 0;
        if is_used { Term::new(Shape::ForAll(level, body.as_boolean())) } else { body }
    }

    pub fn number(value: i128) -> Term {
        Term::new(Shape::Number(value))
    }

    pub fn as_number(&self) -> Option<i128> {
        match self.shape() {
            Shape::Number(value) => Some(*value),
            _ => None,
        }
    }

    pub fn null() -> Term {
        Term::number(0)
    }

    /// True for a reference that is not null, and for a number that is not 0.
    pub fn as_boolean(&self) -> Term {
        if self.is_boolean() { self.clone() } else { self.equals(&Term::null()).not() }
    }

    pub fn as_integer(&self) -> Term {
        if self.is_boolean() { self.choose(&Term::number(1), &Term::number(0)) } else { self.clone() }
    }

    fn fold(&self, other: &Term, operation: fn(i128, i128) -> Option<i128>, shape: fn(Term, Term) -> Shape) -> Term {
        match self.as_number().zip(other.as_number()).and_then(|(a, b)| operation(a, b)) {
            Some(value) => Term::number(value),
            None => Term::new(shape(self.as_integer(), other.as_integer())),
        }
    }

    pub fn plus(&self, other: &Term) -> Term {
        self.fold(other, i128::checked_add, Shape::Sum)
    }

    pub fn minus(&self, other: &Term) -> Term {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Term {
        self.times(&Term::number(-1))
    }

    pub fn times(&self, other: &Term) -> Term {
        let (first, second) = if self.0.hash <= other.0.hash { (self, other) } else { (other, self) };
        first.fold(second, i128::checked_mul, Shape::Product)
    }

    pub fn floor(&self, divisor: i128) -> Term {
        match self.as_number() {
            Some(value) => Term::number(value.div_euclid(divisor)),
            None => Term::new(Shape::Floor(self.as_integer(), divisor)),
        }
    }

    /// Rounded towards zero, as in Java.
    pub fn quotient(&self, divisor: &Term) -> Term {
        let Some(size) = divisor.as_number().and_then(i128::checked_abs).filter(|&size| size != 0) else {
            return Term::new(Shape::Quotient(self.as_integer(), divisor.as_integer()));
        };
        let by_size = Term::number(0).at_most(self).choose(&self.floor(size), &self.negated().floor(size).negated());
        if divisor.as_number() == Some(size) { by_size } else { by_size.negated() }
    }

    /// With the sign of the dividend, as in Java.
    pub fn remainder(&self, divisor: &Term) -> Term {
        self.minus(&self.quotient(divisor).times(divisor))
    }

    /// The value in the range that differs from this one by a multiple of the range's size.
    pub fn wrapped(&self, (least, greatest): Range) -> Term {
        let size = greatest - least + 1;
        self.minus(&self.minus(&Term::number(least)).floor(size).times(&Term::number(size)))
    }

    /// The term with a closed one in place of the bound variable of this level.
    pub fn instantiate(&self, level: u8, value: &Term) -> Term {
        let mut done: FxHashMap<&Term, Term> = FxHashMap::default();
        for term in self.subterms().into_iter().filter(|term| term.0.open_levels & (1 << level) != 0) {
            let new = |operand: &Term| done.get(operand).unwrap_or(operand).clone();
            let replaced = match term.shape() {
                Shape::Truth(_) | Shape::Number(_) | Shape::Bound(_) => value.clone(),
                Shape::Not(a) => new(a).not(),
                Shape::And(a, b) => new(a).and(&new(b)),
                Shape::AtMost(a, b) => new(a).at_most(&new(b)),
                Shape::ForAll(inner, body) => Term::for_all(*inner, new(body)),
                Shape::Sum(a, b) => new(a).plus(&new(b)),
                Shape::Product(a, b) => new(a).times(&new(b)),
                Shape::Floor(a, divisor) => new(a).floor(*divisor),
                Shape::Quotient(a, b) => new(a).quotient(&new(b)),
                Shape::Choice(condition, a, b) => new(condition).choose(&new(a), &new(b)),
                Shape::Apply(function, arguments) => function.clone().of(arguments.iter().map(new)),
            };
            done.insert(term, replaced);
        }
        done.get(self).unwrap_or(self).clone()
    }
}
