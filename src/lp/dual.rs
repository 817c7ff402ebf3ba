//! The dual simplex method, with steepest-edge pricing and a ratio test that flips bounds.

use super::Status;
use super::kernel::Pivot;
use super::matrix::{add_multiple, dot};
use super::simplex::{Place, STALL, Simplex, TOLERANCE, perturbation};

/// A violation this small that no pivot can mend comes of nearly redundant rows, not of a conflict.
const MARGINAL_VIOLATION: f64 = 1e-7;
/// Bounds further apart stand for "no limit"; a flip between them would wipe out the other values' digits.
const WIDEST_FLIP: f64 = 1e7;

/// A nonbasic variable that could move the leaving one toward its bound.
struct Candidate {
    variable: usize,
    /// The size of its entry in the pivot row.
    slope: f64,
    /// The dual step at which its reduced cost changes sign.
    ratio: f64,
}

impl Simplex<'_> {
    /// Reaches feasibility while staying optimal for `costs`, which it shifts where it must.
    /// `Optimal` means no more than that.
    pub fn dual(&mut self, mut costs: Vec<f64>) -> Status {
        if costs != self.costs {
            self.refresh(&costs);
        }
        self.make_dual_feasible(&mut costs);
        let mut stalled = 0;
        while let Some((leaving, violation)) = self.choose_leaving() {
            if self.is_out_of_pivots() {
                return Status::PivotLimit;
            }
            let sign = if self.values[leaving] < self.lower[leaving] { 1.0 } else { -1.0 };
            let row = self.tableau_row(leaving);
            let Some((entering, flips)) = self.choose_entering(&row, sign, violation) else {
                if !self.fresh {
                    self.refresh(&costs);
                } else if violation <= MARGINAL_VIOLATION
                    && !self.really_differs(leaving, &row, self.nearest_bound(leaving))
                {
                    self.tolerances[leaving] = 2.0 * violation;
                } else {
                    self.record_proof(leaving, &row, sign);
                    return Status::Infeasible;
                }
                continue;
            };
            let column = self.tableau_column(entering.variable);
            let pivot = Pivot { entering: entering.variable, leaving, row, column };
            if !self.accept(&pivot) {
                self.refresh(&costs);
                self.make_dual_feasible(&mut costs);
                continue;
            }
            if entering.ratio < 0.0 {
                self.shift_cost(&mut costs, pivot.entering, 0.0);
            }
            self.flip(&flips);
            self.update_edge_weights(&pivot);
            self.exchange(&pivot, if sign > 0.0 { Place::Lower } else { Place::Upper });
            stalled = if entering.ratio > TOLERANCE { 0 } else { stalled + 1 };
            if stalled >= STALL {
                self.perturb_costs(&mut costs);
                stalled = 0;
            }
        }
        self.restore();
        Status::Optimal
    }

    fn make_dual_feasible(&mut self, costs: &mut [f64]) {
        let attractive = self.variables().filter(|&variable| self.is_attractive(variable));
        let (boxed, open): (Vec<usize>, _) =
            attractive.partition(|&variable| self.width(variable).is_finite());
        for variable in open {
            let reversed = -self.reduced_costs[variable].signum() * perturbation(variable, self.pivots);
            let is_free = self.can_move(variable, 1.0) && self.can_move(variable, -1.0);
            self.shift_cost(costs, variable, if is_free { 0.0 } else { reversed });
        }
        self.flip(&boxed);
    }

    /// Infinite for a variable that is not to be flipped.
    fn width(&self, variable: usize) -> f64 {
        let width = self.upper[variable] - self.lower[variable];
        if width <= WIDEST_FLIP { width } else { f64::INFINITY }
    }

    fn shift_cost(&mut self, costs: &mut [f64], variable: usize, reduced_cost: f64) {
        costs[variable] += reduced_cost - self.reduced_costs[variable];
        self.reduced_costs[variable] = reduced_cost;
    }

    fn perturb_costs(&mut self, costs: &mut [f64]) {
        for variable in self.variables() {
            let (up, down) = (self.can_move(variable, 1.0), self.can_move(variable, -1.0));
            if !self.is_basic(variable) && up != down {
                let change = perturbation(variable, self.pivots) * if up { 1.0 } else { -1.0 };
                self.shift_cost(costs, variable, self.reduced_costs[variable] + change);
            }
        }
    }

    fn choose_leaving(&self) -> Option<(usize, f64)> {
        let merit =
            |&(variable, violation): &(usize, f64)| violation * violation / self.edge_weights[variable];
        let violated = self.variables().filter_map(|variable| Some((variable, self.violation(variable)?)));
        violated.max_by(|a, b| merit(a).total_cmp(&merit(b)))
    }

    /// The entering variable, and those that go to their other bound on the way to it.
    fn choose_entering(&self, row: &[f64], sign: f64, violation: f64) -> Option<(Candidate, Vec<usize>)> {
        let mut candidates = self.candidates(row, sign);
        let mut flips = Vec::new();
        let mut remaining = violation;
        // Harris's rule: of the ratios that tie within the tolerance, the largest pivot is the safest.
        while let Some(limit) =
            candidates.iter().map(|c| c.ratio.max(0.0) + 0.5 * TOLERANCE / c.slope).reduce(f64::min)
        {
            let tied: Vec<Candidate> = candidates.extract_if(.., |c| c.ratio <= limit).collect();
            remaining -= tied.iter().map(|c| c.slope * self.width(c.variable)).sum::<f64>();
            if remaining <= TOLERANCE || candidates.is_empty() || tied.is_empty() {
                let entering = tied.into_iter().max_by(|a, b| a.slope.total_cmp(&b.slope))?;
                let is_hopeless = remaining > MARGINAL_VIOLATION;
                return (!is_hopeless).then_some((entering, flips));
            }
            flips.extend(tied.iter().map(|c| c.variable));
        }
        None
    }

    fn candidates(&self, row: &[f64], sign: f64) -> Vec<Candidate> {
        let least = self.least_pivot(row);
        let movable =
            |&(variable, entry): &(usize, &f64)| entry.abs() > least && self.can_move(variable, sign * entry);
        let candidate = |(variable, entry): (usize, &f64)| Candidate {
            variable,
            slope: entry.abs(),
            ratio: self.reduced_costs[variable] / (sign * entry),
        };
        row.iter().enumerate().filter(movable).map(candidate).collect()
    }

    /// Sends nonbasic variables to their other bounds.
    fn flip(&mut self, variables: &[usize]) {
        if variables.is_empty() {
            return;
        }
        let mut changes = vec![0.0; self.values.len()];
        let other = |place| if place == Place::Lower { Place::Upper } else { Place::Lower };
        for &variable in variables {
            let sign = if self.places[variable] == Place::Lower { 1.0 } else { -1.0 };
            changes[variable] = sign * self.width(variable);
        }
        self.kernel.complete(&self.matrix, &mut changes, 1);
        add_multiple(&mut self.values, 1.0, &changes);
        variables.iter().for_each(|&variable| self.rest_at(variable, other(self.places[variable])));
        self.fresh = false;
    }

    /// Forrest and Goldfarb's recurrence.
    fn update_edge_weights(&mut self, pivot: &Pivot) {
        let first_row = self.program.columns.len();
        let multipliers = &pivot.row[first_row..];
        let weight = dot(multipliers, multipliers) + if pivot.leaving < first_row { 0.0 } else { 1.0 };
        let mut products = pivot.row.clone();
        products[..first_row].fill(0.0);
        self.kernel.complete(&self.matrix, &mut products, 1);
        let reciprocal = pivot.element().recip();
        for ((edge, entry), product) in self.edge_weights.iter_mut().zip(&pivot.column).zip(products) {
            let ratio = entry * reciprocal;
            *edge = (*edge + ratio * (ratio * weight - 2.0 * product)).max(1e-4);
        }
        self.edge_weights[pivot.entering] = (weight * reciprocal * reciprocal).max(1e-4);
    }

    /// With every variable of `row` at the bound that helps most, `leaving` still misses its own.
    fn record_proof(&mut self, leaving: usize, row: &[f64], sign: f64) {
        let least = self.least_pivot(row);
        let bound = |direction: f64| if direction > 0.0 { Place::Upper } else { Place::Lower };
        let involved = row.iter().enumerate().filter(|(_, entry)| entry.abs() > least);
        self.proof = involved.map(|(variable, entry)| (variable, bound(sign * entry))).collect();
        self.proof.push((leaving, bound(-sign)));
    }
}
