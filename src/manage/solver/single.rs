//! The methods that use one response matrix: LP, NS and MPS.

use super::{Linearization, Optimizer, Stop, figure, sentence};
use crate::lp;
use crate::manage::Status;
use crate::manage::assembly::Assembly;
use crate::manage::results::{self, Plan, Reading};
use crate::manage::trial::{Trial, Trouble};

const CHECK: &str = "When the linear program's optimum is simulated";

impl Optimizer<'_> {
    pub(super) fn formulate(&mut self, base: &Trial) -> Result<(), Stop> {
        let Linearization { response, assembly, iteration } = self.linearize(base)?;
        self.solution.iterations.push(iteration);
        self.keep(response, assembly);
        self.end(
            Status::Formulated,
            "The response matrix and its linear program were built; nothing was optimized.",
        );
        Ok(())
    }

    /// Simulates given decisions, and builds the linear program about them.
    pub fn formulate_at(&mut self, decisions: &[f64]) -> Result<(), Stop> {
        self.simulate_reference()?;
        let trial = self.simulate_given(&decisions[..self.problem.wells().len()])?;
        let trial = trial.map_err(|trouble| Stop::by_input(trouble, "At these rates"))?;
        self.formulate(&trial)?;
        let program = self.solution.program.as_deref();
        let readings = results::read(self.problem, decisions, &trial.states, self.flow.datums(), program);
        self.solution.record_trial(self.problem, decisions, &trial, &readings);
        Ok(())
    }

    pub(super) fn solve_once(&mut self, base: &Trial) -> Result<(), Stop> {
        let linearization = self.linearize(base)?;
        let Assembly { program, products, .. } = &linearization.assembly;
        let outcome = self.optimize_until_cancelled(program, products, &base.rates)?;
        self.solution.bound = outcome.bound;
        let Some(optimum) = outcome.optimum else {
            return self.end_without_optimum(outcome.status, linearization);
        };
        let Linearization { response, assembly, mut iteration } = linearization;
        iteration.objective = Some(optimum.objective);
        let plan = Plan { response, assembly, optimum };

        let simulated =
            self.estimate(&mut iteration, &plan, base).and_then(|()| self.simulate_plan(plan.rates(), base));
        let doubt = match simulated {
            Ok(Ok(trial)) => {
                // The plan is simulated, so there is nothing left to cancel.
                let readings = self.compare(iteration, &plan, &trial).unwrap_or_else(|_| {
                    let (values, program) = (&plan.optimum.values, &plan.assembly.program);
                    results::read(self.problem, values, &trial.states, self.flow.datums(), Some(program))
                });
                self.record(plan, Some((&trial, &readings)))?;
                self.doubt(&trial, &readings)
            }
            unchecked => {
                let rates = plan.rates().to_vec();
                self.solution.iterations.push(iteration);
                self.record(plan, None)?;
                let Ok(Err(failure)) = unchecked else {
                    self.end_by_program(lp::Status::Cancelled);
                    self.solution.warn("The plan was not simulated.".to_owned());
                    return Ok(());
                };
                Some(sentence(CHECK, &Trouble::of(failure, self.problem, &rates)))
            }
        };
        self.end_by_program(outcome.status);
        match doubt {
            Some(doubt) if outcome.status == lp::Status::Optimal => self.end(Status::Unconfirmed, doubt),
            Some(doubt) => self.solution.warn(doubt),
            None => {}
        }
        Ok(())
    }

    /// What the last simulation holds against the optimum.
    fn doubt(&self, trial: &Trial, readings: &[Reading]) -> Option<String> {
        if let Some(trouble) = trial.dryness(self.problem) {
            return Some(sentence(CHECK, &trouble));
        }
        let constraints = self.problem.constraints.iter().zip(readings);
        let mut items: Vec<_> =
            constraints.filter(|(_, reading)| reading.is_broken()).map(|(own, _)| own.item).collect();
        items.dedup();
        let broken = items.len();
        let (worst, miss) =
            self.solution.iterations.last()?.worst_violation.as_ref().filter(|_| broken > 0)?;
        let others = if broken > 1 { format!(", and {} more", broken - 1) } else { String::new() };
        let advice = match &self.method.saved_response {
            Some(saved) => format!(
                "The saved response matrix {} may not be this model's: compute it anew (IRM)",
                saved.file
            ),
            None => "The aquifer does not respond linearly: solve by sequential linear programming (SLP)"
                .to_owned(),
        };
        Some(format!("{CHECK}, it misses {} by {}{others}. {advice}.", worst.name, figure(*miss)))
    }
}
