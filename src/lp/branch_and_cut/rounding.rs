//! Mixed-integer rounding (Marchand and Wolsey): a cut from any sum of rows.
//!
//! On a row of demand it gives the covers and the count of wells; on a row of the tableau, Gomory's cut.

use super::model::Model;
use super::tableau::Tableau;
use crate::lp::matrix::{dot, largest_magnitude};
use crate::ordered::Ordered;

/// A cut is no use unless the rounded side lies at least this far from a whole number.
const LEAST_FRACTION: f64 = 0.005;
const MOST_DIVISORS: usize = 12;
const MOST_TURNS: usize = 40;

/// `terms ≤ rhs`, of length 1.
pub struct Cut {
    /// By column.
    pub terms: Vec<f64>,
    pub rhs: f64,
    /// How far beyond it the relaxation's optimum lies.
    pub depth: f64,
}

/// A variable's distance from a bound or tie, never negative: `sign × (variable − anchor)`.
#[derive(Clone, Copy)]
struct Distance {
    variable: usize,
    sign: f64,
    /// A constant, or for a tied column a multiple of its binary one.
    anchor: f64,
    weight: f64,
    value: f64,
}

/// `Σ weight × distance ≤ rhs`. Continuous terms with a positive weight are left out.
struct Knapsack {
    binary: Vec<Distance>,
    continuous: Vec<Distance>,
    rhs: f64,
    /// The continuous terms' sum, and the sum of their squared weights.
    shortfall: f64,
    square: f64,
}

/// The deepest cut that rounding finds in `Σ weight × (row − its variable) ≤ 0`.
pub fn round(model: &Model, tableau: &Tableau, weights: &[(usize, f64)]) -> Option<Cut> {
    let mut knapsack = Knapsack::new(model, tableau, weights)?;
    let divisor = knapsack.best_divisor()?;
    knapsack.cut(model, tableau, divisor)
}

impl Knapsack {
    fn new(model: &Model, tableau: &Tableau, weights: &[(usize, f64)]) -> Option<Self> {
        let mut knapsack =
            Self { binary: Vec::new(), continuous: Vec::new(), rhs: 0.0, shortfall: 0.0, square: 0.0 };
        let mut sum = vec![0.0; model.first_row()];
        for &(row, weight) in weights {
            model.rows[row].add_to(&mut sum, weight);
            let variable = model.first_row() + row;
            knapsack.add_bounded(
                variable,
                -weight,
                tableau.activities[row],
                tableau.bounds(model, variable),
            )?;
        }
        for column in (0..sum.len()).filter(|&column| !model.is_binary[column]) {
            let (weight, value) = (sum[column], tableau.point[column]);
            match model.ties[column] {
                _ if weight == 0.0 => {}
                Some(tie) if tableau.upper[tie.binary] > 0.0 => {
                    let built = tableau.point[tie.binary];
                    let (above, below) = (value - tie.minimum * built, tie.maximum * built - value);
                    let is_near_maximum = if (above - below).abs() < 1e-9 {
                        tableau.from_maximum[column]
                    } else {
                        below < above
                    };
                    let (sign, anchor, value) =
                        if is_near_maximum { (-1.0, tie.maximum, below) } else { (1.0, tie.minimum, above) };
                    sum[tie.binary] += weight * anchor;
                    if tie.minimum < tie.maximum {
                        knapsack.add_continuous(Distance {
                            variable: column,
                            sign,
                            anchor,
                            weight: sign * weight,
                            value,
                        });
                    }
                }
                Some(_) => {}
                // A basic column's weight is rounding, and it may have no bound to give it to.
                None if weight.abs() < 1e-12 && value.abs() < 1e3 => knapsack.rhs += 1e-9,
                None => {
                    knapsack.add_bounded(column, weight, value, (model.lower[column], model.upper[column]))?
                }
            }
        }
        for &variable in model.binaries.iter().filter(|&&binary| sum[binary] != 0.0) {
            let (weight, value) = (sum[variable], tableau.point[variable]);
            if tableau.is_free(variable) {
                knapsack.binary.push(Distance { variable, sign: 1.0, anchor: 0.0, weight, value });
                if value > 0.5 {
                    knapsack.turn(knapsack.binary.len() - 1);
                }
            } else {
                knapsack.rhs -= weight * tableau.lower[variable];
            }
        }
        Some(knapsack)
    }

    fn add_bounded(
        &mut self,
        variable: usize,
        weight: f64,
        value: f64,
        (lower, upper): (f64, f64),
    ) -> Option<()> {
        let (sign, anchor) = if upper - value < value - lower { (-1.0, upper) } else { (1.0, lower) };
        self.rhs -= weight * anchor;
        if lower < upper {
            self.add_continuous(Distance {
                variable,
                sign,
                anchor,
                weight: sign * weight,
                value: sign * (value - anchor),
            });
        }
        (anchor.abs() < 1e6).then_some(())
    }

    fn add_continuous(&mut self, term: Distance) {
        if term.weight < 0.0 {
            self.shortfall += term.weight * term.value;
            self.square += term.weight * term.weight;
            self.continuous.push(term);
        }
    }

    /// Measures a binary column from its other bound.
    fn turn(&mut self, index: usize) {
        let term = &mut self.binary[index];
        self.rhs -= term.weight;
        (term.sign, term.anchor, term.weight, term.value) =
            (-term.sign, 1.0 - term.anchor, -term.weight, 1.0 - term.value);
    }

    fn depth(&self, divisor: f64) -> f64 {
        let Some(rounding) = Rounding::new(self.rhs, divisor) else { return 0.0 };
        let (mut excess, mut square) =
            (self.shortfall * rounding.slope - rounding.rhs, self.square * rounding.slope.powi(2));
        for term in &self.binary {
            let weight = rounding.of(term.weight);
            (excess, square) = (excess + weight * term.value, square + weight * weight);
        }
        excess / square.sqrt().max(1e-9)
    }

    /// It also turns the binary columns for which that deepens the cut.
    fn best_divisor(&mut self) -> Option<f64> {
        let mut inner: Vec<usize> =
            (0..self.binary.len()).filter(|&index| self.binary[index].value > 1e-6).collect();
        inner.order_by(|&a, &b| self.binary[b].value.total_cmp(&self.binary[a].value));
        let largest = self.binary.iter().fold(0.0, |largest, term| term.weight.abs().max(largest));
        let mut divisors: Vec<f64> = Vec::new();
        for size in inner.iter().map(|&index| self.binary[index].weight.abs()) {
            let is_new = divisors.iter().all(|known| (known - size).abs() > 1e-6 * size);
            if is_new && size > 1e-4 * largest.max(1e-2) && divisors.len() < MOST_DIVISORS {
                divisors.push(size);
            }
        }
        if !divisors.is_empty() {
            divisors.extend([largest, 2.0 * largest]);
        }
        let deepest = |divisors: &[f64]| {
            divisors.iter().map(|&divisor| (self.depth(divisor), divisor)).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (_, first) = deepest(&divisors).filter(|&(depth, _)| depth > 1e-6)?;
        let (mut depth, divisor) = deepest(&[first / 8.0, first / 4.0, first / 2.0, first])?;
        for &index in inner.iter().take(MOST_TURNS) {
            self.turn(index);
            match self.depth(divisor) {
                turned if turned > depth => depth = turned,
                _ => self.turn(index),
            }
        }
        Some(divisor)
    }

    fn cut(&self, model: &Model, tableau: &Tableau, divisor: f64) -> Option<Cut> {
        let rounding = Rounding::new(self.rhs, divisor)?;
        let (mut terms, mut rhs) = (vec![0.0; model.first_row()], rounding.rhs);
        let binary = self.binary.iter().map(|term| (term, rounding.of(term.weight)));
        for (term, weight) in
            binary.chain(self.continuous.iter().map(|term| (term, rounding.slope * term.weight)))
        {
            let weight = weight * term.sign;
            match term.variable.checked_sub(model.first_row()) {
                Some(row) => model.rows[row].add_to(&mut terms, weight),
                None => terms[term.variable] += weight,
            }
            match model.tie(term.variable) {
                Some(tie) => terms[tie.binary] -= weight * term.anchor,
                None => rhs += weight * term.anchor,
            }
        }
        Cut::new(model, tableau, terms, rhs)
    }
}

impl Cut {
    /// Gives fixed columns and faint terms to the right-hand side, which also gains a margin for rounding.
    fn new(model: &Model, tableau: &Tableau, mut terms: Vec<f64>, mut rhs: f64) -> Option<Self> {
        let largest = largest_magnitude(&terms);
        for (column, weight) in terms.iter_mut().enumerate().filter(|(_, weight)| **weight != 0.0) {
            let least = (*weight * model.lower[column]).min(*weight * model.upper[column]);
            if !tableau.is_free(column) {
                rhs -= std::mem::take(weight) * tableau.lower[column];
            } else if weight.abs() < 1e-7 * largest && least > -1e-6 * largest {
                (rhs, *weight) = (rhs - least, 0.0);
            }
        }
        let length = dot(&terms, &terms).sqrt();
        terms.iter_mut().for_each(|weight| *weight /= length);
        let rhs = rhs / length + 1e-11 * (1.0 + (rhs / length).abs());
        let depth = dot(&terms, &tableau.point) - rhs;
        (length > 1e-3 && depth > 1e-5).then_some(Self { terms, rhs, depth })
    }
}

/// The rounding of a row divided by a divisor.
struct Rounding {
    reciprocal: f64,
    rhs: f64,
    fraction: f64,
    steepness: f64,
    /// What a continuous term's weight is multiplied by.
    slope: f64,
}

impl Rounding {
    fn new(rhs: f64, divisor: f64) -> Option<Self> {
        let scaled = rhs / divisor;
        let fraction = scaled - scaled.floor();
        let steepness = (1.0 - fraction).recip();
        let is_safe = (LEAST_FRACTION..1.0 - LEAST_FRACTION).contains(&fraction) && scaled.abs() < 1e6;
        is_safe.then(|| Self {
            reciprocal: divisor.recip(),
            rhs: scaled.floor(),
            fraction,
            steepness,
            slope: steepness / divisor,
        })
    }

    fn of(&self, weight: f64) -> f64 {
        let scaled = weight * self.reciprocal;
        // `floor` is a call on processors without SSE4.
        let truncated = f64::from(scaled as i32);
        let whole = truncated - f64::from(truncated > scaled);
        whole + (scaled - whole - self.fraction).max(0.0) * self.steepness
    }
}
