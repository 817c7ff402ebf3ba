//! Sequential linear programming (equations 67 to 73).

use super::{Linearization, Solver, Stop, largest_change, sentence};
use crate::lp;
use crate::manage::move_limits::MoveLimits;
use crate::manage::results::{Plan, Reading};
use crate::manage::trial::{Trial, Trouble};
use crate::manage::{Iteration, Status, infeasibility};

/// Trouble within this many iterations of the end is what stopped SLP; earlier trouble was overcome.
const RECENT: usize = 8;

/// What an iteration made of its base.
struct Step {
    plan: Plan,
    /// The plan met the constraints of its linear program, and is not just the nearest to doing so.
    feasible: bool,
    /// The simulation of the plan or, after trouble, of rates between it and the base.
    reached: Trial,
    trouble: Option<Trouble>,
    readings: Vec<Reading>,
}

impl Solver<'_> {
    pub(super) fn solve_sequentially(&mut self, mut base: Trial) -> Result<(), Stop> {
        let mut moves = MoveLimits::new(self.problem.wells().iter().map(|well| well.maximum), &base.rates);
        let mut infeasible_in_a_row = 0;
        let mut obstacle: Option<(usize, Trouble)> = None;
        loop {
            let Some(mut step) = self.step(&base, &mut moves, infeasible_in_a_row)? else { return Ok(()) };
            infeasible_in_a_row = if step.feasible { 0 } else { infeasible_in_a_row + 1 };
            let clean =
                step.feasible && step.trouble.is_none() && !step.readings.iter().any(Reading::is_broken);
            let count = self.solution.iterations.len();
            obstacle = step
                .trouble
                .clone()
                .map(|trouble| (count, trouble))
                .or(obstacle.filter(|&(when, _)| when + RECENT > count));

            let converged = clean && self.has_settled(&base);
            if converged || count >= self.method.max_iterations {
                let held_back = self.holds_back(&step.plan);
                self.end_sequence(converged, held_back, obstacle.map(|(_, trouble)| trouble));
                self.memory.last_base = (self.solution.status == Status::Optimal).then_some(base.rates);
                self.memory.runs.push(base.run);
                let check = step.trouble.is_none().then_some((&step.reached, step.readings.as_slice()));
                return if step.feasible { self.record(step.plan, check) } else { Ok(()) };
            }
            if step.feasible {
                moves.advance(&step.reached.rates, step.trouble.take().is_some());
            }
            base = step.reached;
        }
    }

    /// One iteration. None if it ended the solve, for want of an optimum.
    fn step(
        &mut self,
        base: &Trial,
        moves: &mut MoveLimits,
        infeasible_in_a_row: usize,
    ) -> Result<Option<Step>, Stop> {
        let mut linearization = self.linearize(base)?;
        let outcome = self.optimize_within(moves, &mut linearization)?;
        let feasible = outcome.status == lp::Status::Optimal;
        // The report retries an infeasible program with another perturbation. Moving to the plan that is nearest
        // to feasible does that too, and also helps where the responses are exact.
        let may_retry = outcome.status == lp::Status::Infeasible
            && infeasible_in_a_row < self.method.max_infeasible_iterations
            && linearization.iteration.number < self.method.max_iterations;
        let optimum = match outcome.optimum {
            Some(optimum) if feasible => Some(optimum),
            _ if may_retry => self.nearest_to_feasible(&linearization, base)?,
            _ => None,
        };
        let Some(optimum) = optimum else {
            return self.end_without_optimum(outcome.status, linearization).map(|()| None);
        };

        let Linearization { response, assembly, mut iteration } = linearization;
        iteration.objective = feasible.then_some(optimum.objective);
        let plan = Plan { response, assembly, optimum };
        self.estimate(&mut iteration, &plan, base)?;
        let (reached, trouble) = self.approach(plan.rates(), base)?;
        let readings = self.compare(iteration, &plan, &reached)?;
        self.solution.run = Some(reached.run.clone());
        Ok(Some(Step { plan, feasible, reached, trouble, readings }))
    }

    /// Solves within the move limits, widening them for as long as they are what makes the program infeasible.
    fn optimize_within(
        &mut self,
        moves: &mut MoveLimits,
        linearization: &mut Linearization,
    ) -> Result<lp::Outcome, Stop> {
        let program = &mut linearization.assembly.program;
        let unrestricted = program.columns.clone();
        loop {
            moves.restrict(&mut program.columns);
            linearization.iteration.move_limit = moves.widest();
            let outcome = self.optimize(program)?;
            if outcome.status != lp::Status::Infeasible || !moves.widen() {
                return Ok(outcome);
            }
            program.columns.clone_from(&unrestricted);
        }
    }

    /// None if the base is that plan already.
    fn nearest_to_feasible(
        &mut self,
        linearization: &Linearization,
        base: &Trial,
    ) -> Result<Option<lp::Optimum>, Stop> {
        let relaxed = infeasibility::relaxed(self.problem, &linearization.assembly, self.lp_options(None));
        let Some(relaxed) = relaxed else { return Ok(None) };
        let moved = |optimum: &lp::Optimum| !is_close(&base.rates, &optimum.values[..base.rates.len()], 1e-7);
        Ok(self.optimize(&relaxed)?.optimum.filter(moved))
    }

    /// Simulates `target`, and while that fails retreats towards the base (equation 73). Also gives the first failure.
    fn approach(&mut self, target: &[f64], base: &Trial) -> Result<(Trial, Option<Trouble>), Stop> {
        let (mut rates, mut first_trouble, mut retries) = (target.to_vec(), None, 0);
        loop {
            let trouble = match self.simulate_plan(&rates, base)? {
                Ok(trial) => match trial.dryness(self.problem) {
                    None => return Ok((trial, first_trouble)),
                    Some(trouble) => trouble,
                },
                Err(failure) => failure.into(),
            };
            let first = first_trouble.get_or_insert(trouble);
            if retries == self.method.max_retries {
                let when = format!("At the rates of SLP iteration {}", self.solution.iterations.len() + 1);
                return Err(Stop::by(first.clone(), &when));
            }
            retries += 1;
            let factor = self.method.base_retry_factor;
            rates
                .iter_mut()
                .zip(&base.rates)
                .for_each(|(rate, old)| *rate = (1.0 - factor) * *rate + factor * old);
        }
    }

    /// Equations 69A and 69B. As in GWM, each kind of variable is tested on its own.
    fn has_settled(&self, base: &Trial) -> bool {
        let [.., previous, last] = self.solution.iterations.as_slice() else { return false };
        let (Some(old), Some(new)) = (previous.objective, last.objective) else { return false };
        let (wells, continuous) = (self.problem.wells().len(), self.problem.continuous_count());
        let settled = |kind: std::ops::Range<usize>| {
            is_close(&previous.values[kind.clone()], &last.values[kind], self.method.rate_tolerance)
        };
        is_close(&[old], &[new], self.method.objective_tolerance)
            && is_close(&base.rates, &last.values[..wells], self.method.rate_tolerance)
            && [wells..continuous, continuous..last.values.len()].into_iter().all(settled)
    }

    /// Whether a move limit, and not the problem, stopped some rate.
    fn holds_back(&self, plan: &Plan) -> bool {
        let columns = plan.assembly.program.columns.iter().zip(plan.rates()).zip(self.problem.wells());
        columns.into_iter().any(|((column, &rate), well)| {
            rate > 0.0 && rate < well.maximum && (rate == column.lower || rate == column.upper)
        })
    }

    fn end_sequence(&mut self, converged: bool, held_back: bool, obstacle: Option<Trouble>) {
        let count = self.solution.iterations.len();
        match obstacle {
            Some(trouble) if held_back || !converged => {
                let when =
                    format!("SLP stopped short of an optimum after {count} iterations: at better rates");
                self.end(Status::NotConverged, sentence(&when, &trouble));
            }
            _ if converged => self.end_by_program(lp::Status::Optimal),
            _ => {
                let restless = self.most_restless_well().map_or(String::new(), |well| format!("; {well}"));
                let advice = "Raise that limit (SLPITMAX), or loosen the tolerances (SLPVCRIT, SLPZCRIT)";
                self.end(
                    Status::NotConverged,
                    format!("SLP did not converge in {count} iterations{restless}. {advice}."),
                );
            }
        }
        if converged && held_back {
            self.solution.warn(
                "SLP oscillated, and converged under move limits: the optimum is not at a vertex of the \
                 constraints, so ranges and reduced costs hold only very near it."
                    .to_owned(),
            );
        }
    }

    fn most_restless_well(&self) -> Option<String> {
        let [.., Iteration { values: old, .. }, Iteration { values: new, .. }] =
            self.solution.iterations.as_slice()
        else {
            return None;
        };
        let changes = old.iter().zip(new).map(|(old, new)| (new - old).abs());
        let (well, change) = self.problem.wells().iter().zip(changes).max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(format!("the rate of {} still changed by {change:.3e}", well.name))
    }
}

fn is_close(old: &[f64], new: &[f64], tolerance: f64) -> bool {
    largest_change(old, new) <= tolerance * (1.0 + new.iter().map(|value| value.abs()).fold(0.0, f64::max))
}
