//! The report's iteration (equations 67 to 73): each linear program's plan is the next base.
//!
//! Near a vertex this is Newton's method. A filter watches it: an iterate must shorten the step, or beat every
//! earlier one in cost or in violation.

use super::{Ending, Point, Sequence};
use crate::lp;
use crate::manage::assembly::Assembly;
use crate::manage::infeasibility;
use crate::manage::results::Plan;
use crate::manage::solver::{Linearization, Stop, largest_change};
use crate::manage::trial::{Trial, Trouble};

/// A step that is shorter than this share of every earlier one shows convergence.
const CONTRACTION: f64 = 0.7;
/// The iterations that may show none. One that had to retreat counts twice.
const MOST_SETBACKS: usize = 6;

/// The iteration has stopped making progress.
pub(super) struct Stall {
    /// How far its linear programs can be trusted.
    pub radius: f64,
}

/// The cost and violation of each iterate.
#[derive(Default)]
struct Filter(Vec<(f64, f64)>);

impl Filter {
    fn admits(&mut self, cost: f64, violation: f64) -> bool {
        let beats = |&(old_cost, old_violation): &(f64, f64)| {
            cost < old_cost - 1e-6 * old_cost.abs() || violation < 0.9 * old_violation
        };
        let is_admitted = self.0.iter().all(beats);
        self.0.push((cost, violation));
        is_admitted
    }
}

impl Sequence<'_, '_> {
    pub(super) fn plain(&mut self, mut base: Point) -> Result<Result<Ending, Stall>, Stop> {
        let (mut filter, mut setbacks, mut infeasible_in_a_row) = (Filter::default(), 0, 0);
        let mut shortest = f64::INFINITY;
        loop {
            let stall = Stall { radius: 0.5 * shortest.min(self.largest_scale()) };
            let linearization = self.linearize(&base)?;
            let Assembly { program, products, .. } = &linearization.assembly;
            let outcome = self.solver.optimize_until_cancelled(program, products, &base.decisions)?;
            let is_feasible = outcome.optimum.is_some();
            infeasible_in_a_row = if is_feasible { 0 } else { infeasible_in_a_row + 1 };
            let optimum = match (outcome.optimum, outcome.status) {
                (Some(optimum), _) => Some(optimum),
                (None, lp::Status::Infeasible)
                    if infeasible_in_a_row <= self.solver.method.max_infeasible_iterations =>
                {
                    self.nearest_to_feasible(&linearization, &base)?
                }
                (None, lp::Status::Infeasible | lp::Status::Unbounded) => None,
                (None, status) => return Ok(Ok(Ending::Interrupted(status))),
            };
            let Some(optimum) = optimum else { return Ok(Err(stall)) };

            let Linearization { response, assembly, mut iteration } = linearization;
            iteration.objective = is_feasible.then_some(optimum.objective);
            let plan = Plan { response, assembly, optimum };
            self.solver.estimate(&mut iteration, &plan, &base.trial)?;
            let step = iteration.step;
            let Some((reached, is_whole)) = self.approach(&plan, &base)? else { return Ok(Err(stall)) };
            self.solver.conclude_iteration(iteration, &reached.trial, &reached.readings)?;

            if is_feasible && outcome.status != lp::Status::Optimal {
                return Ok(Ok(Ending::Interrupted(outcome.status)));
            } else if is_feasible && is_whole && reached.is_feasible() && self.has_settled(&base) {
                return Ok(Ok(Ending::at_vertex(plan, reached, base)));
            } else if self.is_out_of_iterations() {
                return Ok(Ok(Ending::OutOfIterations {
                    last: Box::new(reached),
                    is_plain: true,
                    obstacle: None,
                }));
            }
            let is_admitted = filter.admits(reached.cost, self.ledger.violation(&reached));
            if !is_whole || step > CONTRACTION * shortest {
                setbacks += if is_whole { 1 } else { 2 };
                if !is_admitted {
                    return Ok(Err(stall));
                }
            }
            let taken = largest_change(&base.trial.rates, &reached.trial.rates);
            shortest = if taken > 0.0 { shortest.min(taken) } else { shortest };
            setbacks += usize::from(taken == 0.0);
            base = reached;
            if setbacks > MOST_SETBACKS {
                return Ok(Err(stall));
            }
        }
    }

    /// The report retries an infeasible program with another perturbation. Moving to the plan that is nearest to
    /// feasible does that too, and also helps where the responses are exact. None if the base is that plan already.
    fn nearest_to_feasible(
        &mut self,
        linearization: &Linearization,
        base: &Point,
    ) -> Result<Option<lp::Optimum>, Stop> {
        let program = &linearization.assembly.program;
        let relaxed = infeasibility::relaxed(program, &self.ledger.weights, self.solver.lp_options(None));
        let Some(relaxed) = relaxed else { return Ok(None) };
        let rates = &base.trial.rates;
        let moved = |optimum: &lp::Optimum| !is_close(rates, &optimum.values[..rates.len()], 1e-7);
        Ok(self
            .solver
            .optimize(&relaxed, &linearization.assembly.products, &base.decisions)?
            .optimum
            .filter(moved))
    }

    /// Simulates the plan, and while that fails or strands a limit, retreats towards the base (equation 73).
    /// Also tells whether the plan itself was reached.
    fn approach(&mut self, plan: &Plan, base: &Point) -> Result<Option<(Point, bool)>, Stop> {
        let (mut rates, factor) = (plan.rates().to_vec(), self.solver.method.base_retry_factor);
        for retries in 0..=self.solver.method.max_retries {
            if let Ok(trial) = self.simulate(&rates, base)? {
                let reached = match retries {
                    0 => self.note_plan(&plan.optimum.values, trial, &plan.assembly.program),
                    _ => self.note_rates(trial),
                };
                if !self.is_stranded(base, &reached) {
                    return Ok(Some((reached, retries == 0)));
                }
            }
            if !(0.0 < factor && factor < 1.0) {
                break;
            }
            for (rate, old) in rates.iter_mut().zip(&base.trial.rates) {
                *rate = (1.0 - factor) * *rate + factor * old;
            }
        }
        Ok(None)
    }

    /// A simulation in which every state exists and every pumping well has water.
    pub(super) fn simulate(&mut self, rates: &[f64], near: &Point) -> Result<Result<Trial, Trouble>, Stop> {
        let simulated = self.solver.simulate_plan(rates, &near.trial)?;
        let simulated = self.solver.if_wet(simulated, rates)?;
        self.is_rough =
            self.is_rough || !simulated.as_ref().is_ok_and(|trial| self.is_alike(&near.trial, trial));
        Ok(simulated)
    }

    /// Equations 69A and 69B. As in GWM, each kind of variable is tested on its own.
    fn has_settled(&self, base: &Point) -> bool {
        let (problem, method) = (self.solver.problem, self.solver.method);
        let [.., previous, last] = self.solver.solution.iterations.as_slice() else { return false };
        let (Some(old), Some(new)) = (previous.objective, last.objective) else { return false };
        let (wells, continuous) = (problem.wells().len(), problem.continuous_count());
        let settled = |kind: std::ops::Range<usize>| {
            is_close(&previous.values[kind.clone()], &last.values[kind], method.rate_tolerance)
        };
        is_close(&[old], &[new], method.objective_tolerance)
            && is_close(&base.trial.rates, &last.values[..wells], method.rate_tolerance)
            && [wells..continuous, continuous..last.values.len()].into_iter().all(settled)
    }
}

pub(super) fn is_close(old: &[f64], new: &[f64], tolerance: f64) -> bool {
    largest_change(old, new) <= tolerance * (1.0 + new.iter().map(|value| value.abs()).fold(0.0, f64::max))
}
