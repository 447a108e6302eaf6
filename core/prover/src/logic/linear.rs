//! Sums of multiples of integer variables. An operation that would overflow gives nothing.

/// A position in a list of values.
pub(super) type Variable = usize;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Linear {
    /// Sorted by variable; no coefficient is 0.
    pub terms: Vec<(Variable, i128)>,
    pub constant: i128,
}

impl Linear {
    pub fn constant(constant: i128) -> Linear {
        Linear { terms: Vec::new(), constant }
    }

    pub fn variable(variable: Variable) -> Linear {
        Linear { terms: vec![(variable, 1)], constant: 0 }
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn coefficient(&self, variable: Variable) -> i128 {
        self.terms.iter().find(|term| term.0 == variable).map_or(0, |term| term.1)
    }

    /// `self + factor * other`
    pub fn plus_times(&self, factor: i128, other: &Linear) -> Option<Linear> {
        let mut terms = self.terms.clone();
        for &(variable, coefficient) in &other.terms {
            let added = coefficient.checked_mul(factor)?;
            match terms.binary_search_by_key(&variable, |term| term.0) {
                Ok(position) => terms[position].1 = terms[position].1.checked_add(added)?,
                Err(position) => terms.insert(position, (variable, added)),
            }
        }
        terms.retain(|term| term.1 != 0);
        let constant = self.constant.checked_add(other.constant.checked_mul(factor)?)?;
        // Every number must have a negation.
        let is_safe = constant != i128::MIN && terms.iter().all(|term| term.1 != i128::MIN);
        is_safe.then_some(Linear { terms, constant })
    }

    pub fn times(&self, factor: i128) -> Option<Linear> {
        Linear::default().plus_times(factor, self)
    }

    pub fn plus(&self, constant: i128) -> Option<Linear> {
        self.plus_times(1, &Linear::constant(constant))
    }

    /// The greatest common divisor of the coefficients; 0 if there are none.
    pub fn common_divisor(&self) -> i128 {
        self.terms.iter().fold(0, |mut divisor, term| {
            let mut rest = term.1.abs();
            while rest != 0 {
                (divisor, rest) = (rest, divisor % rest);
            }
            divisor
        })
    }

    /// Each coefficient, and the constant, divided by a positive number and rounded down.
    pub fn floor(&self, divisor: i128) -> Linear {
        let terms = self.terms.iter().map(|&(variable, coefficient)| (variable, coefficient.div_euclid(divisor)));
        Linear { terms: terms.filter(|term| term.1 != 0).collect(), constant: self.constant.div_euclid(divisor) }
    }

    pub fn evaluate(&self, values: &[i128]) -> Option<i128> {
        let add = |sum: i128, &(variable, coefficient): &(Variable, i128)| {
            sum.checked_add(coefficient.checked_mul(values[variable])?)
        };
        self.terms.iter().try_fold(self.constant, add)
    }
}
