//! The primal simplex method, with Devex pricing and Harris's ratio test.

use super::Status;
use super::kernel::Pivot;
use super::matrix::add_multiple;
use super::simplex::{Place, STALL, Simplex, TOLERANCE, perturbation};

impl Simplex<'_> {
    /// Improves a feasible vertex. Bounds are widened on the way and put back at the end, so an
    /// `Optimal` basis may need a few dual pivots.
    pub fn primal(&mut self) -> Status {
        let bounds = (self.lower.clone(), self.upper.clone());
        let status = self.improve();
        (self.lower, self.upper) = bounds;
        self.edge_weights.fill(1.0);
        self.restore();
        status
    }

    fn improve(&mut self) -> Status {
        let mut weights = vec![1.0; self.values.len()];
        let mut stalled = 0;
        while let Some(entering) = self.most_attractive(&weights) {
            if self.is_out_of_pivots() {
                return Status::PivotLimit;
            }
            let sign = -self.reduced_costs[entering].signum();
            let column = self.tableau_column(entering);
            let own_room = self.room(entering, sign);
            match self.choose_blocking(&column, sign).filter(|&(_, step)| step < own_room) {
                Some((leaving, step)) => {
                    let pivot = Pivot { entering, leaving, row: self.tableau_row(leaving), column };
                    self.step_to_block(&pivot, sign, &mut weights);
                    stalled = if step > TOLERANCE { 0 } else { stalled + 1 };
                }
                None if own_room.is_finite() => {
                    add_multiple(&mut self.values, sign * own_room, &column);
                    self.rest_at(entering, if sign > 0.0 { Place::Upper } else { Place::Lower });
                    self.count_step();
                }
                None if self.fresh => return Status::Unbounded,
                None => self.restore(),
            }
            if stalled >= STALL {
                self.perturb_bounds();
                stalled = 0;
            }
        }
        Status::Optimal
    }

    fn most_attractive(&self, weights: &[f64]) -> Option<usize> {
        let merit = |variable: usize| self.reduced_costs[variable].powi(2) / weights[variable];
        let attractive = self.variables().filter(|&variable| self.is_attractive(variable));
        attractive.max_by(|&a, &b| merit(a).total_cmp(&merit(b)))
    }

    /// The basic variable that stops a move along `column`, and the length of that move.
    fn choose_blocking(&self, column: &[f64], sign: f64) -> Option<(usize, f64)> {
        let least = self.least_pivot(column);
        let moving = || self.variables().filter(|&v| self.is_basic(v) && column[v].abs() > least);
        let step = |variable: usize, allowance: f64| {
            (self.room(variable, sign * column[variable]).max(0.0) + allowance) / column[variable].abs()
        };
        let limit = moving().map(|v| step(v, 0.5 * self.tolerances[v])).fold(f64::INFINITY, f64::min);
        let tied = moving().filter(|&variable| limit.is_finite() && step(variable, 0.0) <= limit);
        let leaving = tied.max_by(|&a, &b| column[a].abs().total_cmp(&column[b].abs()))?;
        Some((leaving, step(leaving, 0.0)))
    }

    fn step_to_block(&mut self, pivot: &Pivot, sign: f64, weights: &mut [f64]) {
        if !self.accept(pivot) {
            return self.restore();
        }
        let (leaving, value) = (pivot.leaving, self.values[pivot.leaving]);
        // A variable already past its bound takes the bound with it, lest the step go backward.
        let place = if sign * pivot.element() > 0.0 {
            self.upper[leaving] = self.upper[leaving].max(value);
            Place::Upper
        } else {
            self.lower[leaving] = self.lower[leaving].min(value);
            Place::Lower
        };
        let reference = weights[pivot.entering] / pivot.element().powi(2);
        for (weight, entry) in weights.iter_mut().zip(&pivot.row) {
            *weight = weight.max(entry * entry * reference);
        }
        weights[leaving] = reference.max(1.0);
        if reference > 1e8 {
            weights.fill(1.0);
        }
        self.exchange(pivot, place);
    }

    fn perturb_bounds(&mut self) {
        for variable in self.variables() {
            if self.is_basic(variable) {
                let change = perturbation(variable, self.pivots);
                self.lower[variable] -= change;
                self.upper[variable] += change;
            }
        }
    }
}
