//! What fixed tolerances miss in a program whose numbers span many powers of ten: a cost of 1e-3 beside
//! a penalty of 1e12, or a minimum of 1e-8 beside a maximum of 1e3.
//!
//! Once the simplex has an optimum, each small value and reduced cost is compared with the terms that it
//! is the sum of. If it is more than their rounding, its tolerance shrinks and the simplex goes on.

use super::matrix::{largest_magnitude, smallest_magnitude};
use super::simplex::{Simplex, TOLERANCE};
use super::{Member, Status};

/// Scaled bounds and costs above this are well served by the fixed tolerances.
const COARSE: f64 = 1e-3;
/// A sum above this share of its terms is no rounding error.
const SIGNIFICANT: f64 = 1e-7;
const MOST_ROUNDS: usize = 8;

impl Simplex<'_> {
    /// Continues from an optimum. That stands if the finer search does not finish.
    pub fn mind_fine_points(&mut self) -> Status {
        let has_fine_bounds = smallest_magnitude(&self.lower).min(smallest_magnitude(&self.upper)) < COARSE;
        for _ in 0..MOST_ROUNDS {
            let tolerances = (self.tolerances.clone(), self.cost_tolerances.clone());
            let misses_bounds = has_fine_bounds && self.sharpen_values();
            if !(self.sharpen_costs() || misses_bounds) {
                break;
            }
            let basis = self.basis();
            self.allow_pivots(100 + 4 * self.places.len());
            match self.iterate() {
                Status::Optimal => {}
                Status::Infeasible => return Status::Infeasible,
                Status::Unbounded if self.has_real_gain() => return Status::Unbounded,
                _ => {
                    (self.tolerances, self.cost_tolerances) = tolerances;
                    self.load(&basis);
                    self.restore();
                    break;
                }
            }
        }
        Status::Optimal
    }

    /// Whether a basic variable, whose tableau row this is, differs from `bound` by more than rounding.
    pub fn really_differs(&self, variable: usize, row: &[f64], bound: f64) -> bool {
        let size_of = |variable: usize, value: f64| match self.program.member(variable) {
            Member::Row(row) if self.program.rows[row].is_rounded => value.abs().max(1.0),
            _ => value.abs(),
        };
        let least = self.least_pivot(row);
        let (mut value, mut size) = (0.0, size_of(variable, bound));
        for (other, entry) in row.iter().enumerate().filter(|(_, entry)| entry.abs() > least) {
            value += entry * self.values[other];
            size += entry.abs() * size_of(other, self.values[other]);
        }
        let (miss, found) = (value - bound, self.values[variable] - bound);
        miss.abs() > SIGNIFICANT * size && (found - miss).abs() < 0.5 * miss.abs()
    }

    /// True if some value is now outside its bounds.
    fn sharpen_values(&mut self) -> bool {
        for variable in self.variables() {
            let bound = self.nearest_bound(variable);
            let distance = (self.values[variable] - bound).abs();
            let is_hidden = 0.0 < distance && distance <= self.tolerances[variable];
            if is_hidden && self.really_differs(variable, &self.tableau_row(variable), bound) {
                self.tolerances[variable] = SIGNIFICANT * distance;
            }
        }
        !self.is_feasible()
    }

    /// True if some variable is now worth moving.
    fn sharpen_costs(&mut self) -> bool {
        let finest = smallest_magnitude(&self.costs);
        if finest >= COARSE {
            return false;
        }
        // Updates leave errors where a new inverse has exact zeros.
        if self.kernel.updates > 0 {
            self.factor();
            self.restore();
        }
        let sizes = self.kernel.sizes_of_reduced_costs(&self.matrix, &self.costs);
        for (tolerance, size) in self.cost_tolerances.iter_mut().zip(sizes) {
            *tolerance = TOLERANCE * size.clamp(finest, 1.0);
        }
        !self.is_optimal()
    }

    /// Whether what the simplex sees to gain is beyond the rounding of the largest basic cost.
    fn has_real_gain(&self) -> bool {
        let basic: Vec<f64> = self.kernel.columns.iter().map(|&column| self.costs[column]).collect();
        let mut attractive = self.variables().filter(|&variable| self.is_attractive(variable));
        attractive.all(|variable| self.reduced_costs[variable].abs() > 1e-12 * largest_magnitude(&basic))
    }
}
