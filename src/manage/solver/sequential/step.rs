//! One step within the trust region: its linear program, and the corrections that bring its plan back to the limits.

use super::cuts::Cuts;
use super::guards::Guards;
use super::{Point, Region, Sequence};
use crate::lp::{self, Optimum, Program, Sense};
use crate::manage::assembly::Assembly;
use crate::manage::infeasibility;
use crate::manage::solver::Stop;
use crate::manage::trial::Trouble;

/// A step is taken if it gives this share of what was predicted.
const SUFFICIENT: f64 = 0.1;
const MOST_CORRECTIONS: usize = 6;
/// A correction aims inside a limit by this share of the miss, so that its own error leaves the plan feasible.
const OVERSHOOT: f64 = 0.15;
/// The share of a constraint's rounding that one step may use up.
const FINE_ROUNDING: f64 = 1e-3;

/// All that bounds a step besides the problem.
pub(super) struct Restraints {
    pub region: Region,
    pub guards: Guards,
    pub cuts: Cuts,
}

pub(super) struct Proposal {
    /// The problem's rows, then the cuts, then the guards.
    pub program: Program,
    pub optimum: Optimum,
    /// The violation that it predicts: 0 unless the restraints leave no feasible plan.
    pub violation: f64,
    /// The predicted fall in cost or, from an infeasible centre, in violation.
    pub gain: f64,
}

pub(super) enum Outcome {
    Taken(Box<Proposal>, Point),
    /// With the first plan that was simulated.
    Refused(Point),
    Failed(Trouble),
}

impl Sequence<'_, '_> {
    /// The best step by the linear program whose constraints are moved by `shifts`, or why there is none.
    pub(super) fn propose(
        &mut self,
        assembly: &Assembly,
        centre: &Point,
        restraints: &Restraints,
        shifts: &[f64],
    ) -> Result<Result<Proposal, lp::Status>, Stop> {
        let mut program = assembly.program.clone();
        restraints.region.restrict(&mut program.columns, &centre.trial.rates, self.solver.problem);
        for ((row, reading), shift) in program.rows.iter_mut().zip(&centre.readings).zip(shifts) {
            // What is missed only by rounding must not make the centre infeasible.
            if reading.slack() < 0.0 && !reading.is_broken() {
                row.rhs = row.activity(&centre.decisions);
            }
            row.rhs -= shift;
        }
        program.rows.extend(restraints.cuts.rows().chain(restraints.guards.rows(&centre.trial.rates)));

        let (products, start) = (&assembly.products, &centre.decisions);
        let (mut outcome, mut violation) = (self.solver.optimize(&program, products, start)?, 0.0);
        let weights = &self.ledger.weights;
        if outcome.status == lp::Status::Infeasible
            && !centre.is_feasible()
            && let Some(relaxed) = infeasibility::relaxed(&program, weights, self.solver.lp_options(None))
        {
            let eased = |&(row, weight): &(usize, f64)| {
                (row, weight * (relaxed.rows[row].rhs - program.rows[row].rhs).abs())
            };
            violation = infeasibility::total_miss(&program.families, weights.iter().map(eased));
            (outcome, program) = (self.solver.optimize(&relaxed, products, start)?, relaxed);
        }
        let Some(optimum) = outcome.optimum.filter(|_| outcome.status == lp::Status::Optimal) else {
            return Ok(Err(outcome.status));
        };
        let gain = match centre.is_feasible() {
            true => centre.cost - self.cost_of(optimum.objective),
            false => self.ledger.violation(centre) - violation,
        };
        Ok(Ok(Proposal { program, optimum, violation, gain }))
    }

    /// Simulates the proposal. While its plan breaks a limit, solves again with each constraint moved by the error
    /// that the simulation showed: a second-order correction, which needs no new responses.
    pub(super) fn attempt(
        &mut self,
        mut proposal: Proposal,
        assembly: &Assembly,
        centre: &Point,
        restraints: &Restraints,
    ) -> Result<Outcome, Stop> {
        let mut shifts = vec![0.0; centre.readings.len()];
        let (mut first, mut last_violation) = (None, f64::INFINITY);
        for corrections in 0.. {
            let values = &proposal.optimum.values;
            let rates = &values[..centre.trial.rates.len()];
            let trial = match (self.simulate(rates, centre)?, &first) {
                (Ok(trial), _) => trial,
                (Err(trouble), None) => return Ok(Outcome::Failed(trouble)),
                (Err(_), Some(_)) => break,
            };
            let reached = self.note_plan(values, trial, &assembly.program);
            let violation = self.overstep(centre, &reached);
            if self.achieved(centre, &reached).is_some_and(|gain| gain >= SUFFICIENT * proposal.gain) {
                return Ok(Outcome::Taken(Box::new(proposal), reached));
            }
            correct(&mut shifts, assembly, &reached);
            first.get_or_insert(reached);
            let is_hopeful = violation > 0.0 && violation < 0.7 * last_violation && proposal.violation == 0.0;
            if !is_hopeful || corrections == MOST_CORRECTIONS {
                break;
            }
            last_violation = violation;
            match self.propose(assembly, centre, restraints, &shifts)? {
                Ok(next) if next.gain > 0.0 => proposal = next,
                _ => break,
            }
        }
        Ok(Outcome::Refused(first.unwrap_or_else(|| centre.clone())))
    }

    /// What moving to `reached` gains, as [`Proposal::gain`] counts. None if that is no place to go on from.
    pub(super) fn achieved(&self, centre: &Point, reached: &Point) -> Option<f64> {
        if centre.is_feasible() {
            let is_inside = reached.is_feasible() && self.overstep(centre, reached) == 0.0;
            return is_inside.then_some(centre.cost - reached.cost);
        }
        let gain = self.ledger.violation(centre) - self.ledger.violation(reached);
        (!self.is_stranded(centre, reached)).then_some(gain)
    }

    /// The violation of `reached`, by a finer measure than rounding. Steps could otherwise go on gaining by
    /// creeping into what rounding allows.
    fn overstep(&self, centre: &Point, reached: &Point) -> f64 {
        let readings = centre.readings.iter().zip(&reached.readings).zip(&self.ledger.weights);
        let oversteps = readings.map(|((before, now), &(row, weight))| {
            let allowed = if before.is_broken() { 0.0 } else { before.miss() };
            (row, weight * (now.miss() - allowed - FINE_ROUNDING * now.rounding()).max(0.0))
        });
        infeasibility::total_miss(&self.ledger.families, oversteps)
    }
}

/// Moves each constraint that `reached` found tighter than predicted.
fn correct(shifts: &mut [f64], assembly: &Assembly, reached: &Point) {
    for (index, (shift, reading)) in shifts.iter_mut().zip(&reached.readings).enumerate() {
        let (row, Some(value)) = (&assembly.program.rows[index], reading.value) else { continue };
        let error = value - assembly.offsets[index] - row.activity(&reached.decisions);
        let margin = OVERSHOOT * reading.miss();
        *shift = match row.sense {
            Sense::AtMost => shift.max(error + margin),
            Sense::AtLeast => shift.min(error - margin),
            Sense::Equal => error,
        };
    }
}
