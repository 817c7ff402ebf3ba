//! The cost of energy in a solve: its responses, and what is said of its optimum.

use super::{Optimizer, Stop, staged};
use crate::flow::Observation;
use crate::lp::Product;
use crate::manage::Stage;
use crate::manage::assembly::Assembly;
use crate::manage::trial::Trial;
use crate::model::ResponseMatrix;

impl Optimizer<'_> {
    /// The cost of energy about `base`. It takes the responses of the pumps' heads off the end of `columns`, or
    /// finds them if they are not there.
    pub(super) fn energy_products(
        &mut self,
        base: &Trial,
        columns: &mut [Vec<f64>],
    ) -> Result<Vec<Product>, Stop> {
        let (pumps, states) = (&self.problem.pumps, base.states.len());
        if pumps.priced().is_empty() {
            return Ok(Vec::new());
        }
        let responses = if columns.iter().all(|column| column.len() > states) {
            columns.iter_mut().map(|column| column.split_off(states)).collect()
        } else {
            let heads: Vec<_> = pumps.priced().iter().map(|pump| pump.head.clone()).collect();
            self.head_responses(base, &heads)?
        };
        Ok(pumps.products(&base.rates, &base.run, &responses))
    }

    /// For each well, the response of each of `heads`.
    pub(super) fn head_responses(
        &mut self,
        base: &Trial,
        heads: &[Observation],
    ) -> Result<Vec<Vec<f64>>, Stop> {
        let columns = self.flow.head_responses(base, heads, &mut staged(self.observer, Stage::Responses));
        columns.map_err(|failure| Stop::by(failure.into(), "While computing responses"))
    }

    /// The program that is kept is linear: it has the slopes of the cost at the plan, or without one at the base.
    pub(super) fn add_energy_tangents(&self, assembly: &mut Assembly, response: &ResponseMatrix) {
        let plan: Vec<f64> = self.solution.variables.iter().map(|variable| variable.value).collect();
        if !assembly.products.is_empty() {
            let values = if plan.is_empty() { &response.base_rates } else { &plan };
            assembly.program.add_tangents(&assembly.products, values);
        }
    }

    pub(super) fn warn_of_other_optima(&mut self) {
        if self.solution.may_have_other_optima {
            self.solution.warn(
                "This optimum is local: no plan near it is better, but one far from it may be. The cost of energy \
                 need not be convex where a well without a lift, or with none left to pay for, changes another's."
                    .to_owned(),
            );
        }
    }
}
