//! What the optimizer asks of the aquifer, and how one flow model answers.

use std::sync::Arc;

use super::Iteration;
use super::flow_cache::FlowCache;
use super::problem::Problem;
use super::trial::{Trial, Trouble};
use crate::flow::{Failure, Observation, Progress, Run};

/// Gives a [`Problem`]'s states, and their responses to its wells.
pub(super) trait Flow {
    /// Whether every state is exactly linear in the rates.
    fn is_linear(&self) -> bool;

    fn has_derivatives(&self) -> bool;

    /// See [`Simulator::effort`](crate::flow::Simulator::effort).
    fn effort(&self) -> u64;

    /// Simulates the reference rates, before anything else. None if that fails and no state needs it.
    fn simulate_reference(&mut self, progress: Progress) -> Result<Option<Arc<Run>>, Failure>;

    /// See [`Problem::datums`].
    fn datums(&self) -> &[Option<f64>];

    fn simulate(&mut self, rates: &[f64], near: Option<&Run>, progress: Progress) -> Result<Trial, Failure>;

    /// For each well, the response of each state: by perturbation if there is an iteration to record it in.
    /// Derivatives go on past the states, with the heads of the pumps that are paid for.
    fn linearize(
        &mut self,
        base: &Trial,
        perturbed: Option<&mut Iteration>,
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Trouble>;

    /// For each well, the response of each of `heads` in the run of `base`.
    fn head_responses(
        &mut self,
        base: &Trial,
        heads: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure>;
}

/// A problem's wells in one flow model.
pub(super) struct OneModel<'a> {
    pub problem: &'a Problem<'a>,
    pub flow: &'a mut FlowCache,
    pub datums: Vec<Option<f64>>,
}

impl<'a> OneModel<'a> {
    pub fn new(problem: &'a Problem<'a>, flow: &'a mut FlowCache) -> Self {
        Self { problem, flow, datums: Vec::new() }
    }
}

impl Flow for OneModel<'_> {
    fn is_linear(&self) -> bool {
        self.flow.simulator.is_linear()
    }

    fn has_derivatives(&self) -> bool {
        self.flow.simulator.has_derivatives()
    }

    fn effort(&self) -> u64 {
        self.flow.simulator.effort()
    }

    fn simulate_reference(&mut self, progress: Progress) -> Result<Option<Arc<Run>>, Failure> {
        let run = match self.flow.run(&self.problem.sources, &self.problem.reference_rates(), None, progress)
        {
            // Only maps of drawdown would have used it.
            Err(Failure::NotConverged { .. }) if !self.problem.needs_reference() => None,
            run => Some(run?),
        };
        self.datums = self.problem.datums(run.as_deref());
        Ok(run)
    }

    fn datums(&self) -> &[Option<f64>] {
        &self.datums
    }

    fn simulate(&mut self, rates: &[f64], near: Option<&Run>, progress: Progress) -> Result<Trial, Failure> {
        let run = self.flow.run(&self.problem.sources, rates, near, progress)?;
        let states = (self.problem.observations.iter().zip(&self.datums))
            .map(|(observation, &datum)| Some(run.observe(observation)? - datum?))
            .collect();
        Ok(Trial { rates: rates.to_vec(), run, states, trouble_elsewhere: None, dry_elsewhere: Vec::new() })
    }

    fn linearize(
        &mut self,
        base: &Trial,
        perturbed: Option<&mut Iteration>,
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Trouble> {
        let Some(iteration) = perturbed else {
            let FlowCache { simulator, derivatives, .. } = &mut *self.flow;
            let Problem { sources, observations, pumps, .. } = self.problem;
            let heads = pumps.priced().iter().map(|pump| &pump.head);
            let observations = &observations.iter().chain(heads).cloned().collect::<Vec<_>>();
            return Ok(derivatives.columns(simulator, &base.run, sources, observations, progress)?);
        };
        let columns = self.perturb(base, iteration.number - 1, progress)?;
        let digits: Vec<usize> = columns.iter().flat_map(|column| column.digits.iter().copied()).collect();
        iteration.significant_digits =
            (!digits.is_empty()).then(|| digits.iter().sum::<usize>() as f64 / digits.len() as f64);
        iteration.perturbations = columns.iter().map(|column| column.step).collect();
        Ok(columns.into_iter().map(|column| column.coefficients).collect())
    }

    fn head_responses(
        &mut self,
        base: &Trial,
        heads: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure> {
        if self.has_derivatives() {
            self.flow.simulator.derivatives(&base.run, &self.problem.sources, heads, progress)
        } else {
            self.head_differences(base, heads, progress)
        }
    }
}
