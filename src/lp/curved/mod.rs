//! A program whose objective is made worse by [`Product`]s, and so is curved.

mod convexity;
mod descent;
mod quadratic;
mod step;
mod tree;

use super::{Options, Outcome, Program, Status, Watch};
use descent::{Descent, Found};

/// A search from other starts tries this many, or only the second number if there are many columns.
const STARTS: [usize; 2] = [10, 2];
const MANY_COLUMNS: usize = 60;

/// `weight × value of column × max(0, factor)`, whose factor is linear in the columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Product {
    /// It is never negative, and neither is the weight.
    pub column: usize,
    pub weight: f64,
    /// The factor with every column at 0, and its slopes by the first columns.
    pub constant: f64,
    pub slopes: Vec<f64>,
}

impl Product {
    pub fn factor(&self, values: &[f64]) -> f64 {
        self.constant + dot(&self.slopes, values)
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.weight * values[self.column] * self.factor(values).max(0.0)
    }

    /// Adds its slopes at `values`, where `share` of a change in the factor counts.
    fn add_gradient(&self, values: &[f64], share: f64, gradient: &mut [f64]) {
        gradient[self.column] += self.weight * self.factor(values).max(0.0);
        add_multiple(gradient, share * self.weight * values[self.column], &self.slopes);
    }
}

impl Program {
    /// Makes it the linear program whose objective touches the curved one at `values`.
    pub fn add_tangents(&mut self, products: &[Product], values: &[f64]) {
        let (mut gradient, mut total) = (vec![0.0; self.columns.len()], 0.0);
        for product in products {
            product.add_gradient(values, f64::from(product.factor(values) > 0.0), &mut gradient);
            total += product.value(values);
        }
        let sign = self.sign();
        self.constant += sign * (total - dot(&gradient, values));
        self.columns.iter_mut().zip(gradient).for_each(|(column, slope)| column.cost += sign * slope);
    }
}

pub struct CurvedOutcome {
    /// Its optimum has prices, and no basis. [`Status::PivotLimit`] means that the descent did not settle.
    pub outcome: Outcome,
    /// Whether the objective was shown to be convex, so that no other optimum is better.
    pub is_global: bool,
}

/// Descends from `start`, which need not be feasible. If that shows no global optimum and `may_scatter`, it
/// descends from other starts too.
pub fn solve_curved(
    program: &Program,
    products: &[Product],
    start: &[f64],
    may_scatter: bool,
    options: Options,
    watch: Watch,
) -> CurvedOutcome {
    let mut descent = Descent::new(program, products, options, watch);
    if !program.binary_columns().is_empty() {
        return tree::search(&mut descent, start);
    }
    let mut found = descent.run(start);
    if let Ok(best) = &mut found
        && may_scatter
        && !best.is_global
    {
        let reach = 4.0 * best.optimum.values.iter().copied().fold(0.0, f64::max);
        for turn in 1..=STARTS[usize::from(program.columns.len() > MANY_COLUMNS)] {
            // Multiples of unrelated irrational numbers visit the corners evenly.
            let is_on = |column: usize| (turn as f64 * (4.0 * column as f64 + 2.0).sqrt()).fract() < 0.5;
            let corner: Vec<f64> =
                (0..program.columns.len()).map(|column| reach * f64::from(is_on(column))).collect();
            match descent.run(&corner) {
                Ok(other) if other.beats(best.cost, 0.0) => *best = other,
                Err(Status::Cancelled) => return descent.conclude(Status::Cancelled, found.ok(), false),
                _ => {}
            }
        }
    }
    let is_global = found.as_ref().is_ok_and(|found: &Found| found.is_global);
    descent.conclude(found.as_ref().err().copied().unwrap_or(Status::Optimal), found.ok(), is_global)
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(first, second)| first * second).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    if factor != 0.0 {
        sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
    }
}
