//! The trust-region method. It first lowers the violation until the plan is feasible, and from then on takes only
//! steps that are feasible and better.

use super::cuts::Cuts;
use super::ending::{Ending, Obstacle, Optimum};
use super::guards::Guards;
use super::plain::is_close;
use super::step::{Outcome, Proposal, Restraints};
use super::{Point, Region, Sequence};
use crate::lp;
use crate::manage::ResponseMethod;
use crate::manage::assembly::{Assembly, NO_MAXIMUM};
use crate::manage::results::Plan;
use crate::manage::solver::{Linearization, Stop};
use crate::manage::trial::Trouble;

/// After this many refusals in a row the region is far below any tolerance.
const MOST_REFUSALS: usize = 40;
/// A plan on the very edge of drying a cell would dry it once its rates were rounded.
const TOLERANCE_NEAR_DRYING: f64 = 1e-4;
const SCOUTING_TOLERANCE: f64 = 1e-3;
/// Restoring gives up when it can promise no more than this share of the violation.
const LEAST_RESTORATION: f64 = 1e-3;
/// Rates that are still improving at this many times their scale have nothing to stop them.
const ENDLESS: f64 = 1e6;
/// Trouble within this many iterations of the end is what stopped the descent; earlier trouble was overcome.
const RECENT: usize = 4;

/// What the method carries from one centre to the next.
struct Course {
    restraints: Restraints,
    /// The last plan that could not be simulated, and the iterations since.
    trouble: Option<(Trouble, usize)>,
}

impl Sequence<'_, '_> {
    pub(super) fn safeguarded(&mut self, mut centre: Point, region: Region) -> Result<Ending, Stop> {
        let restraints = Restraints { region, guards: Guards::default(), cuts: Cuts::default() };
        let mut course = Course { restraints, trouble: None };
        loop {
            let linearization = self.linearize(&centre)?;
            self.respond(&mut course.restraints.guards.0, &centre)?;
            course.restraints.cuts.move_to(&centre);
            centre = match self.iterate(linearization, &centre, &mut course)? {
                Ok(next) => next,
                Err(ending) => return Ok(ending),
            };
            course.trouble =
                course.trouble.map(|(trouble, age)| (trouble, age + 1)).filter(|entry| entry.1 <= RECENT);
            let wells = self.solver.problem.wells().iter().zip(&self.scales).zip(&centre.trial.rates);
            let mut endless =
                wells.map(|((well, scale), rate)| well.maximum >= NO_MAXIMUM && *rate > ENDLESS * scale);
            if centre.is_feasible() && endless.any(|is_endless| is_endless) {
                return Ok(Ending::Unbounded);
            } else if self.is_out_of_iterations() {
                return Ok(Ending::OutOfIterations {
                    last: Box::new(centre),
                    is_plain: false,
                    obstacle: course.obstacle(),
                });
            }
        }
    }

    /// Tries ever shorter steps on one set of responses. Gives the next centre, or how the descent ends.
    fn iterate(
        &mut self,
        linearization: Linearization,
        centre: &Point,
        course: &mut Course,
    ) -> Result<Result<Point, Ending>, Stop> {
        let (from, unshifted) = (&centre.trial.rates, vec![0.0; centre.readings.len()]);
        let mut refusals = 0;
        loop {
            let proposal =
                match self.propose(&linearization.assembly, centre, &course.restraints, &unshifted)? {
                    Ok(proposal) => proposal,
                    Err(lp::Status::Infeasible) if centre.is_feasible() => {
                        return Ok(Err(Ending::Unpriced(centre.clone())));
                    }
                    Err(lp::Status::Infeasible) => return Ok(Err(Ending::Stuck(course.obstacle()))),
                    Err(lp::Status::Unbounded) => return Ok(Err(Ending::Unbounded)),
                    Err(status) => return Ok(Err(Ending::Interrupted(status))),
                };
            if refusals == MOST_REFUSALS || self.is_stationary(&proposal, centre, course, refusals > 0) {
                return Ok(Err(match centre.is_feasible() {
                    true => self.settle(linearization, proposal, centre, course)?,
                    false => Ending::Stuck(course.obstacle()),
                }));
            }
            let (promised, to) = (proposal.gain, proposal.optimum.values[..from.len()].to_vec());
            match self.attempt(proposal, &linearization.assembly, centre, &course.restraints)? {
                Outcome::Taken(proposal, reached) => {
                    let Restraints { region, guards, .. } = &mut course.restraints;
                    self.announce(linearization, *proposal, region.widest(), centre, &reached)?;
                    let ratio = self.achieved(centre, &reached).unwrap_or(0.0) / promised;
                    region.advance(from, &reached.trial.rates, ratio, refusals > 0);
                    guards.advance(from, &reached.trial.rates, refusals > 0);
                    return Ok(Ok(reached));
                }
                Outcome::Refused(refused) => {
                    if let Some(dried) = refused.trial.run.first_to_dry(&centre.trial.run) {
                        self.guard(&mut course.restraints.guards, dried, None, centre, &to)?;
                    } else if refusals > 0 || course.restraints.region.is_tested {
                        self.cut(&mut course.restraints.cuts, &linearization.assembly, &refused, centre)?;
                    }
                    course.restraints.region.shrink(from, &to);
                }
                Outcome::Failed(trouble) => {
                    let can_dry = |&(cell, _): &_| centre.trial.run.drying_head(cell).is_some();
                    let is_guarded = match (&trouble, trouble.place().filter(can_dry)) {
                        (Trouble::DryBore { bore, cell, period, .. }, _) => self.guard(
                            &mut course.restraints.guards,
                            (*cell, *period),
                            Some(bore),
                            centre,
                            &to,
                        )?,
                        (_, Some(place)) => {
                            self.guard(&mut course.restraints.guards, place, None, centre, &to)?
                        }
                        (_, None) => false,
                    };
                    if !is_guarded {
                        course.restraints.region.shrink(from, &to);
                    }
                    course.restraints.region.is_tested = true;
                    course.trouble = Some((trouble, 0));
                }
            }
            refusals += 1;
        }
    }

    /// Whether the proposal promises too little to go on.
    fn is_stationary(&self, proposal: &Proposal, centre: &Point, course: &Course, was_refused: bool) -> bool {
        let (method, Restraints { region, guards, .. }) = (self.solver.method, &course.restraints);
        let (from, to) = (&centre.trial.rates, &proposal.optimum.values[..centre.trial.rates.len()]);
        let is_held = region.holds(from, to) || guards.hold(from, to);
        if !centre.is_feasible() {
            let share = proposal.gain / self.ledger.violation(centre);
            return share <= 1e-9 || (share <= LEAST_RESTORATION && (was_refused || !is_held));
        }
        let terms = proposal.program.columns.iter().zip(&centre.decisions);
        let size =
            terms.map(|(column, value)| (column.cost * value).abs()).sum::<f64>().max(centre.cost.abs());
        let tolerance = (method.objective_tolerance)
            .max(if course.trouble.is_some() { TOLERANCE_NEAR_DRYING } else { 0.0 })
            .max(if self.is_scouting { SCOUTING_TOLERANCE } else { 0.0 });
        let (is_slight, is_short) =
            (proposal.gain <= tolerance * size, is_close(from, to, method.rate_tolerance));
        proposal.gain <= 1e-12 * size
            || (was_refused && (is_slight || is_short))
            || (is_slight && if is_held { region.is_tested } else { is_short || self.is_scouting })
    }

    /// Learns the responses at a plan that was refused.
    fn cut(&mut self, cuts: &mut Cuts, here: &Assembly, refused: &Point, centre: &Point) -> Result<(), Stop> {
        // By perturbation they would cost a whole iteration.
        if !centre.is_feasible() || self.solver.options.response != ResponseMethod::Auto {
            return Ok(());
        }
        let beyond = self.solver.linearize(&refused.trial)?.assembly.program;
        cuts.add_constraints(&beyond, refused, centre);
        let is_linear_in_states =
            here.products.is_empty() && self.solver.problem.state_costs.iter().any(|&cost| cost != 0.0);
        if refused.cost >= centre.cost && is_linear_in_states {
            cuts.add_objective(&beyond, &here.program, centre);
        }
        Ok(())
    }

    /// Ends at `centre` or, where that is all but a vertex, at the vertex itself.
    fn settle(
        &mut self,
        linearization: Linearization,
        proposal: Proposal,
        centre: &Point,
        course: &mut Course,
    ) -> Result<Ending, Stop> {
        if self.is_scouting {
            return Ok(Ending::Unpriced(centre.clone()));
        }
        let (from, program) = (&centre.trial.rates, &linearization.assembly.program);
        let is_near = |free: &lp::Optimum| is_close(from, &free.values[..from.len()], 1e-3);
        if let Some(free) = self
            .solver
            .optimize(program, &linearization.assembly.products, &centre.decisions)?
            .optimum
            .filter(is_near)
            && let Ok(trial) = self.simulate(&free.values[..from.len()], centre)?
            && let vertex = self.note_plan(&free.values, trial, program)
            && vertex.is_feasible()
            && vertex.cost <= centre.cost + super::WORTHWHILE_GAIN * centre.cost.abs()
        {
            let free = Proposal { program: program.clone(), optimum: free, violation: 0.0, gain: 0.0 };
            let plan = self.announce(linearization, free, None, centre, &vertex)?;
            return Ok(Ending::at_vertex(plan, vertex, centre.clone()));
        }

        let Proposal { program, mut optimum, .. } = proposal;
        let (Restraints { region, guards, cuts }, first_cut) =
            (&course.restraints, linearization.assembly.program.rows.len());
        let to = &optimum.values[..from.len()];
        let is_held = region.holds(from, to) || guards.hold(from, to) || cuts.hold(&optimum, first_cut);
        let obstacle = course.obstacle().filter(|_| is_held);
        cuts.fold_prices(&mut optimum, first_cut);
        // The prices are those of the last program, whose own plan was not simulated.
        optimum.activities = program.rows.iter().map(|row| row.activity(&centre.decisions)).collect();
        (optimum.values, optimum.objective) = (centre.decisions.clone(), self.cost_of(centre.cost));
        optimum.bound = optimum.bound.filter(|_| !is_held);
        let priced = Proposal { program, optimum, violation: 0.0, gain: 0.0 };
        let plan = self.announce(linearization, priced, region.widest(), centre, centre)?;
        let (point, base) = (centre.clone(), centre.clone());
        Ok(Ending::Converged(Box::new(Optimum { plan, point, base, is_held, obstacle })))
    }

    /// Records the iteration that led from `centre` to `reached`.
    fn announce(
        &mut self,
        Linearization { response, assembly, mut iteration }: Linearization,
        Proposal { program, optimum, violation, .. }: Proposal,
        move_limit: Option<f64>,
        centre: &Point,
        reached: &Point,
    ) -> Result<Plan, Stop> {
        (iteration.objective, iteration.move_limit) =
            ((violation == 0.0).then_some(optimum.objective), move_limit);
        let plan = Plan { response, assembly: Assembly { program, ..assembly }, optimum };
        self.solver.estimate(&mut iteration, &plan, &centre.trial)?;
        self.solver.conclude_iteration(iteration, &reached.trial, &reached.readings)?;
        Ok(plan)
    }
}

impl Course {
    fn obstacle(&self) -> Option<Obstacle> {
        let guarded = self.restraints.guards.0.iter().map(|guard| (guard.cell, guard.period)).collect();
        Some(Obstacle { trouble: self.trouble.clone()?.0, guarded })
    }
}
