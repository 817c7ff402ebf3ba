//! Solves a subproblem's relaxation, and proves what the tableau says of it.
//!
//! A tableau drifts as it is copied and pivoted. So it only proposes prices: every bound that closes a
//! subproblem or fixes a column is computed from those prices and the model's own rows.

use super::dual::Ending;
use super::model::Model;
use super::tableau::{Slot, Tableau};
use crate::lp::simplex::TOLERANCE;
use crate::sparse::vectorized;

/// A tableau takes in no more rows once it is this large.
const MOST_BYTES: usize = 256 << 20;

/// What is known of a subproblem's solutions.
pub struct Proof {
    /// None costs less. Infinite if there are none.
    pub bound: f64,
    /// By column: for a free binary one, what its being 1 adds to the bound, or if negative, its being 0.
    pub penalties: Vec<f64>,
    /// The tableau is at the relaxation's optimum, or the bound is at the cutoff.
    pub is_final: bool,
}

impl Tableau {
    /// Optimizes, and takes in rows until none is broken.
    pub fn solve(&mut self, model: &Model, cutoff: f64, pivots: &mut usize, most_pivots: usize) -> Ending {
        let last_pivot = pivots.saturating_add(most_pivots);
        loop {
            match self.optimize(model, cutoff, pivots, last_pivot) {
                Ending::Optimal if self.bytes() > MOST_BYTES => return Ending::Unfinished,
                Ending::Optimal if self.add_broken_rows(model) => {}
                ending => return ending,
            }
        }
    }

    /// Takes in the worst few; mending those tends to mend their neighbours.
    fn add_broken_rows(&mut self, model: &Model) -> bool {
        self.locate(model);
        let first_row = model.first_row();
        let bounds = model.lower[first_row..].iter().zip(&model.upper[first_row..]);
        let mut broken = Vec::new();
        for (row, (activity, (lower, upper))) in self.activities.iter().zip(bounds).enumerate() {
            let violation = (lower - activity).max(activity - upper);
            if violation > 2.0 * TOLERANCE && self.slots[first_row + row] == Slot::Absent {
                broken.push((violation * model.weights[row], row));
            }
        }
        broken.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        broken.iter().take(4 + self.basic.len() / 4).for_each(|&(_, row)| self.add_row(model, row));
        !broken.is_empty()
    }

    /// What an ending of `solve` shows.
    pub fn prove(&self, model: &Model, ending: &Ending, cutoff: f64) -> Proof {
        if let Ending::Infeasible { row, sign } = *ending {
            let prices = self.row_weights(model, row).map(|(row, weight)| (row, sign * weight));
            let (excess, size, _) = self.lagrangian(model, vec![0.0; model.first_row()], prices);
            if excess > 1e-11 * size {
                return Proof { bound: f64::INFINITY, penalties: Vec::new(), is_final: true };
            }
        }
        let (bound, size, penalties) =
            self.lagrangian(model, model.costs.clone(), self.on_rows(model, self.reduced_costs()));
        let is_optimal = matches!(ending, Ending::Optimal)
            && size.is_finite()
            && (bound - self.cost).abs() <= 1e-6 * (1.0 + size);
        let bound = if bound.is_nan() { f64::NEG_INFINITY } else { bound };
        Proof { bound, penalties, is_final: is_optimal || bound >= cutoff }
    }

    /// The multiples of the model's rows that add up to a row of the tableau.
    pub fn row_weights(&self, model: &Model, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let own = self.basic[row].checked_sub(model.first_row()).map(|row| (row, 1.0));
        self.on_rows(model, self.row(row)).map(|(row, entry)| (row, -entry)).chain(own)
    }

    /// The entries of a line that belong to binding rows, by the model's row.
    fn on_rows(&self, model: &Model, line: &[f64]) -> impl Iterator<Item = (usize, f64)> {
        let entries = self.nonbasic.iter().zip(line);
        entries.filter_map(|(variable, &entry)| Some((variable.checked_sub(model.first_row())?, entry)))
    }

    /// The least of `costs` less priced rows over the bounds and ties, the size of its terms, and the penalties.
    fn lagrangian(
        &self,
        model: &Model,
        mut costs: Vec<f64>,
        prices: impl Iterator<Item = (usize, f64)>,
    ) -> (f64, f64, Vec<f64>) {
        let (mut total, mut size) = (0.0, 0.0);
        let mut add = |term: f64| (total, size) = (total + term, size + term.abs());
        vectorized(
            #[inline(always)]
            || {
                for (row, price) in prices {
                    let side = if price > 0.0 { &model.lower } else { &model.upper }[model.first_row() + row];
                    if side.is_finite() {
                        add(price * side);
                        model.rows[row].add_to(&mut costs, -price);
                    }
                }
            },
        );
        for (column, tie) in model.ties.iter().enumerate() {
            let cost = costs[column];
            if let Some(tie) = tie {
                costs[tie.binary] += (cost * tie.minimum).min(cost * tie.maximum);
            } else if !model.is_binary[column] && self.upper[column] > self.lower[column] {
                let own = if cost > 0.0 { self.lower[column] } else { self.upper[column] };
                let given = if cost > 0.0 { model.lower[column] } else { model.upper[column] };
                // Rounding in a reduced cost must not be multiplied by a bound that stands for none.
                let is_rounding = cost.abs() <= TOLERANCE && own.abs() > 1e3;
                add(cost * if is_rounding { self.values[column] } else { given });
            } else if !model.is_binary[column] {
                add(cost * self.lower[column]);
            }
        }
        for &binary in &model.binaries {
            add((costs[binary] * self.lower[binary]).min(costs[binary] * self.upper[binary]));
        }
        (total, size, costs)
    }
}
