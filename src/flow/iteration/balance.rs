//! The test that every step must pass: what enters the aquifer leaves it.

use super::{CLOSURE, Iteration};
use crate::flow::run::Solved;
use crate::flow::vectors::largest;
use crate::flow::{Failure, budget};

/// In percent. MODFLOW's own guidance; a converged step is some ten digits better.
const ACCEPTED_DISCREPANCY: f64 = 1.0;

impl Iteration<'_> {
    /// Fails if the budget is out by more than that, than the deck's CRITMFC, and than rounding explains.
    pub(super) fn check_balance(&self, solved: &Solved, heads: &[f64]) -> Result<(), Failure> {
        let terms = solved.budget(self.setting.at(heads));
        let discrepancy = budget::discrepancy(terms).abs();
        let imbalance = terms.iter().map(|term| term.inflow - term.outflow).sum::<f64>().abs();
        if discrepancy <= self.accepted_discrepancy.max(ACCEPTED_DISCREPANCY)
            || imbalance <= self.rounding(heads)
        {
            return Ok(());
        }
        let step = self.setting.step;
        let cell = self.setting.network.cell(largest(&self.equations.diagonal).0);
        Err(Failure::Unbalanced { period: step.period, step: step.number, discrepancy, cell })
    }

    /// Whether the equations, as last assembled, leave no doubt that the budget closes.
    pub(super) fn is_plainly_balanced(&self) -> bool {
        let imbalance: f64 = self.equations.residual.iter().sum();
        imbalance.abs() < 1e-6 * self.equations.turnover
    }

    /// The flow that the error in the heads could drive. Where nothing flows, that is all that a budget shows.
    fn rounding(&self, heads: &[f64]) -> f64 {
        let active =
            self.equations.roles.iter().zip(&self.equations.diagonal).filter(|(role, _)| role.is_active());
        let mut conductances: Vec<f64> = active.map(|(_, entry)| entry.abs()).collect();
        let count = conductances.len();
        if count == 0 {
            return f64::INFINITY;
        }
        // The median, since one absurd conductance is what usually spoils a budget.
        let typical = *conductances.select_nth_unstable_by((count - 1) / 2, f64::total_cmp).1;
        let highest = heads.iter().fold(1.0, |most, head| head.abs().max(most));
        CLOSURE * highest * typical * count as f64
    }
}
