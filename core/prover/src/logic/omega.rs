//! Solves a conjunction of linear inequalities over the integers, by Pugh's Omega test.

use std::collections::{BTreeMap, BTreeSet};

use super::linear::{Linear, Variable};

/// How many constraints one search may look at before it gives up.
const WORK_LIMIT: usize = 1_000_000;
/// Looking for a constraint's variables is this much cheaper than normalising it.
const SCANS_PER_UNIT: usize = 16;

/// Positions in the list of inequalities that was given.
pub(super) type Origins = BTreeSet<usize>;

pub(super) enum Failure {
    /// These inequalities alone have no solution.
    Conflict(Origins),
    TooHard,
}

/// `sum >= 0`, or `sum == 0`.
#[derive(Clone)]
struct Constraint {
    sum: Linear,
    is_equation: bool,
    origins: Origins,
}

pub(super) struct Omega {
    work_left: usize,
}

type Solution = Result<Vec<i128>, Failure>;

fn checked<T>(value: Option<T>) -> Result<T, Failure> {
    value.ok_or(Failure::TooHard)
}

impl Omega {
    pub fn new() -> Omega {
        Omega { work_left: WORK_LIMIT }
    }

    /// Values, near zero, for which no sum is negative. Sums that share no variables are solved apart.
    pub fn solve(&mut self, sums: Vec<Linear>, variable_count: usize) -> Solution {
        let mut waiting: Vec<_> = (sums.into_iter().enumerate())
            .map(|(origin, sum)| Constraint { sum, is_equation: false, origins: Origins::from([origin]) })
            .collect();
        let mut values = vec![0; variable_count];
        while let Some(first) = waiting.pop() {
            let (mut group, mut variables, mut seen) = (vec![first], BTreeSet::new(), 0);
            while seen < group.len() {
                variables.extend(group[seen..].iter().flat_map(|it| &it.sum.terms).map(|term| term.0));
                seen = group.len();
                self.work_left = checked(self.work_left.checked_sub(waiting.len() / SCANS_PER_UNIT))?;
                group.extend(waiting.extract_if(.., |it| it.sum.terms.iter().any(|term| variables.contains(&term.0))));
            }
            let found = self.reduce(group, variable_count)?;
            variables.into_iter().for_each(|variable| values[variable] = found[variable]);
        }
        Ok(values)
    }

    fn reduce(&mut self, constraints: Vec<Constraint>, count: usize) -> Solution {
        self.work_left = checked(self.work_left.checked_sub(constraints.len() + 1))?;
        let constraints = normalise(constraints)?;
        let smallest = |equation: &&Constraint| equation.sum.terms.iter().map(|term| term.1.abs()).min();
        if let Some(equation) = constraints.iter().filter(|it| it.is_equation).min_by_key(smallest).cloned() {
            return self.eliminate_equation(&equation, constraints, count);
        }
        match cheapest_variable(&constraints) {
            Some(variable) => self.eliminate_variable(variable, constraints, count),
            None => Ok(vec![0; count]),
        }
    }

    /// Solves the equation for a variable or, failing that, changes variables so that its coefficients shrink.
    fn eliminate_equation(
        &mut self,
        equation: &Constraint,
        mut constraints: Vec<Constraint>,
        count: usize,
    ) -> Solution {
        let (variable, coefficient) = *checked(equation.sum.terms.iter().min_by_key(|term| term.1.abs()))?;
        let is_solved = coefficient.abs() == 1;
        let mut shift = checked(equation.sum.times(coefficient.signum()))?.floor(coefficient.abs());
        if !is_solved {
            shift.terms.retain(|term| term.0 != variable);
        }
        for constraint in &mut constraints {
            let factor = constraint.sum.coefficient(variable);
            if factor != 0 {
                constraint.sum = checked(constraint.sum.plus_times(-factor, &shift))?;
                constraint.origins.extend(equation.origins.iter().filter(|_| is_solved));
            }
        }
        let mut values = self.reduce(constraints, count)?;
        values[variable] = checked(values[variable].checked_sub(checked(shift.evaluate(&values))?))?;
        Ok(values)
    }

    fn eliminate_variable(&mut self, variable: Variable, constraints: Vec<Constraint>, count: usize) -> Solution {
        let (bounds, others): (Vec<_>, Vec<_>) =
            constraints.into_iter().partition(|constraint| constraint.sum.coefficient(variable) != 0);
        let real = self.reduce(self.shadow(variable, &bounds, &others, false)?, count)?;
        if let Some(values) = fit(variable, &bounds, real)? {
            return Ok(values);
        }
        let mut origins = match self.reduce(self.shadow(variable, &bounds, &others, true)?, count) {
            Ok(dark) => return checked(fit(variable, &bounds, dark)?),
            Err(Failure::Conflict(origins)) => origins,
            Err(Failure::TooHard) => return Err(Failure::TooHard),
        };
        // What the dark shadow misses lies close to a lower bound.
        let widest = checked(bounds.iter().map(|bound| -bound.sum.coefficient(variable)).max())?;
        for bound in &bounds {
            origins.extend(&bound.origins);
            let coefficient = bound.sum.coefficient(variable).max(0);
            for distance in 0..coefficient - coefficient / widest {
                let splinter =
                    Constraint { sum: checked(bound.sum.plus(-distance))?, is_equation: true, ..bound.clone() };
                match self.reduce([&bounds[..], &others, &[splinter]].concat(), count) {
                    Err(Failure::Conflict(more)) => origins.extend(more),
                    answer => return answer,
                }
            }
        }
        Err(Failure::Conflict(origins))
    }

    /// The constraints under which a real value, or for the dark shadow surely an integer, lies between the bounds.
    fn shadow(
        &self,
        variable: Variable,
        bounds: &[Constraint],
        others: &[Constraint],
        is_dark: bool,
    ) -> Result<Vec<Constraint>, Failure> {
        let side = |sign: i128| {
            let sized = bounds.iter().map(move |bound| (bound, sign * bound.sum.coefficient(variable)));
            sized.filter(|(_, size)| *size > 0)
        };
        checked(self.work_left.checked_sub(side(1).count() * side(-1).count()))?;
        let mut shadow = others.to_vec();
        for (lower, a) in side(1) {
            for (upper, b) in side(-1) {
                let gap = if is_dark { checked((a - 1).checked_mul(b - 1))? } else { 0 };
                let sum = lower.sum.times(b).and_then(|sum| sum.plus_times(a, &upper.sum)?.plus(-gap));
                shadow.push(Constraint {
                    sum: checked(sum)?,
                    is_equation: false,
                    origins: &lower.origins | &upper.origins,
                });
            }
        }
        Ok(shadow)
    }
}

/// Divides out common factors, keeps the tightest of parallel inequalities, and makes opposite ones an equation.
fn normalise(constraints: Vec<Constraint>) -> Result<Vec<Constraint>, Failure> {
    let mut kept = Vec::new();
    let mut tightest: BTreeMap<Vec<(Variable, i128)>, Constraint> = BTreeMap::new();
    for mut constraint in constraints {
        let (divisor, constant) = (constraint.sum.common_divisor(), constraint.sum.constant);
        let is_false = match (divisor, constraint.is_equation) {
            (0, false) => constant < 0,
            (0, true) => constant != 0,
            (_, is_equation) => is_equation && constant % divisor != 0,
        };
        if is_false {
            return Err(Failure::Conflict(constraint.origins));
        }
        match divisor {
            0 => continue,
            1 => {}
            _ => constraint.sum = constraint.sum.floor(divisor),
        }
        if constraint.is_equation {
            kept.push(constraint);
        } else if tightest.get(&constraint.sum.terms).is_none_or(|it| constraint.sum.constant < it.sum.constant) {
            tightest.insert(constraint.sum.terms.clone(), constraint);
        }
    }
    while let Some((mut terms, mut constraint)) = tightest.pop_first() {
        terms.iter_mut().for_each(|term| term.1 = -term.1);
        let opposite = tightest.get(&terms);
        let room = opposite.map_or(1, |it| it.sum.constant.saturating_add(constraint.sum.constant));
        if room <= 0 {
            constraint.origins.extend(tightest.remove(&terms).into_iter().flat_map(|it| it.origins));
            constraint.is_equation = true;
        }
        if room < 0 {
            return Err(Failure::Conflict(constraint.origins));
        }
        kept.push(constraint);
    }
    Ok(kept)
}

/// The variable whose elimination loses least, and then makes the fewest new constraints.
fn cheapest_variable(constraints: &[Constraint]) -> Option<Variable> {
    #[derive(Default, Clone, Copy)]
    struct Side {
        count: usize,
        widest: i128,
    }
    let mut sides: BTreeMap<Variable, [Side; 2]> = BTreeMap::new();
    for &(variable, coefficient) in constraints.iter().flat_map(|constraint| &constraint.sum.terms) {
        let side = &mut sides.entry(variable).or_default()[usize::from(coefficient < 0)];
        *side = Side { count: side.count + 1, widest: side.widest.max(coefficient.abs()) };
    }
    let cost = |[lower, upper]: [Side; 2]| {
        let is_exact = lower.widest.min(upper.widest) <= 1;
        (if is_exact { 0 } else { lower.widest }, lower.count * upper.count)
    };
    sides.into_iter().min_by_key(|&(_, sides)| cost(sides)).map(|(variable, _)| variable)
}

/// Gives the variable the value nearest to zero that its bounds allow, if they allow an integer.
fn fit(variable: Variable, bounds: &[Constraint], mut values: Vec<i128>) -> Result<Option<Vec<i128>>, Failure> {
    values[variable] = 0;
    let (mut least, mut greatest) = (i128::MIN, i128::MAX);
    for bound in bounds {
        let coefficient = bound.sum.coefficient(variable);
        let slack = checked(bound.sum.evaluate(&values))?.div_euclid(coefficient.abs());
        if coefficient > 0 {
            least = least.max(checked(slack.checked_neg())?);
        } else {
            greatest = greatest.min(slack);
        }
    }
    Ok((least <= greatest).then(|| {
        values[variable] = 0.clamp(least, greatest);
        values
    }))
}
