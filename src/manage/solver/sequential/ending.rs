//! How a descent ends, and the verdict that this earns.

use super::{Point, Sequence};
use crate::flow::Observation;
use crate::lp;
use crate::manage::results::Plan;
use crate::manage::solver::{Stop, figure, sentence};
use crate::manage::trial::Trouble;
use crate::manage::{Iteration, Stage, Status, infeasibility};
use crate::model::{Cell, Direction, Limit, Measure, Quantity, Relation};

/// A limit that is offered keeps this share more water in its cell than the best plan leaves.
const OFFERED_MARGIN: f64 = 0.1;

pub(super) enum Ending {
    Converged(Box<Optimum>),
    /// No step improves on this feasible plan, and there is no program that prices it.
    Unpriced(Point),
    /// No step lowers the violation.
    Stuck(Option<Obstacle>),
    Unbounded,
    OutOfIterations {
        last: Box<Point>,
        is_plain: bool,
        obstacle: Option<Obstacle>,
    },
    /// A linear program met one of its own limits, or was cancelled.
    Interrupted(lp::Status),
}

/// A local optimum.
pub(super) struct Optimum {
    pub plan: Plan,
    pub point: Point,
    /// Where its responses were found.
    pub base: Point,
    /// It rests on a curve, a kink or a cell that would dry, and not on a vertex of the constraints.
    pub is_held: bool,
    pub obstacle: Option<Obstacle>,
}

/// Why better rates cannot be simulated.
pub(super) struct Obstacle {
    pub trouble: Trouble,
    /// Every cell that has dried on the way, with its period.
    pub guarded: Vec<(Cell, usize)>,
}

impl Ending {
    pub fn at_vertex(plan: Plan, point: Point, base: Point) -> Self {
        Self::Converged(Box::new(Optimum { plan, point, base, is_held: false, obstacle: None }))
    }

    /// The feasible plan at which the descent came to rest.
    pub fn plan(&self) -> Option<&Point> {
        match self {
            Self::Converged(optimum) => Some(&optimum.point),
            Self::Unpriced(point) => Some(point),
            _ => None,
        }
    }

    /// Whether other starts would only meet the same end.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::Unbounded | Self::Interrupted(_) | Self::OutOfIterations { is_plain: true, .. })
    }
}

impl Sequence<'_, '_> {
    pub(super) fn conclude(&mut self, ending: Ending) -> Result<(), Stop> {
        match ending {
            Ending::Converged(optimum) => return self.accept(*optimum),
            Ending::Stuck(obstacle) if self.ledger.best.is_none() => return self.give_up(obstacle),
            Ending::Unbounded => self.solver.end_without_plan(lp::Status::Unbounded),
            Ending::Interrupted(status) => {
                self.keep_best();
                self.solver.end_by_program(status);
            }
            Ending::OutOfIterations { obstacle: Some(obstacle), .. } => {
                self.keep_best();
                self.stop_short(&obstacle);
            }
            Ending::OutOfIterations { last, .. } => {
                self.keep_best();
                let restless = self.most_restless_well().map_or(String::new(), |well| format!("; {well}"));
                let reason = format!(
                    "SLP did not converge in {} iterations{restless}. Raise that limit (SLPITMAX), or loosen the \
                     tolerances (SLPVCRIT, SLPZCRIT).",
                    self.solver.method.max_iterations
                );
                self.solver.solution.end_early(Status::NotConverged, &reason);
                // With no plan that holds, the last one at least shows what is still broken.
                if self.ledger.best.is_none() {
                    self.record(&last);
                }
            }
            Ending::Unpriced(_) | Ending::Stuck(_) => {
                self.keep_best();
                let reason = "SLP found no better plan, but the last linear program does not confirm that.";
                self.solver.solution.end_early(Status::NotConverged, reason);
            }
        }
        Ok(())
    }

    /// Records the best plan that meets every limit, if there is one. It has no prices.
    pub(super) fn keep_best(&mut self) {
        if let Some(best) = self.ledger.best.clone() {
            self.record(&best);
        }
    }

    fn record(&mut self, Point { decisions, trial, readings, .. }: &Point) {
        self.solver.solution.record_trial(self.solver.problem, decisions, trial, readings);
    }

    fn accept(&mut self, Optimum { plan, point, base, is_held, obstacle }: Optimum) -> Result<(), Stop> {
        self.solver.warn_of_dry_wells(&base.trial);
        self.solver.record(plan, Some((&point.trial, &point.readings)))?;
        self.solver.end_by_program(lp::Status::Optimal);
        self.solver.memory.runs.push(base.trial.run);
        match &obstacle {
            Some(obstacle) if !self.is_foreseen(&obstacle.trouble, &point) => {
                self.stop_short(obstacle);
                return Ok(());
            }
            Some(obstacle) => {
                self.offer_limits(obstacle, &point);
                let when = "The optimum is held by the aquifer before its limits are reached: at better rates";
                self.solver.solution.warn(sentence(when, &obstacle.trouble));
            }
            None if is_held => self.solver.solution.warn(
                "The optimum lies on a curve or a kink, and not at a vertex of the constraints, so ranges and \
                 reduced costs hold only very near it."
                    .to_owned(),
            ),
            None => {}
        }
        self.solver.memory.last_base = Some(base.trial.rates);
        Ok(())
    }

    /// Whether the problem limits the head in the cell that goes dry or, if flow fails elsewhere, in every pumped
    /// cell that could. If so it is complete, and its optimum is where the aquifer gives out first. If not, it
    /// lacks a limit.
    fn is_foreseen(&self, trouble: &Trouble, point: &Point) -> bool {
        let management = self.solver.problem.management;
        let is_limited = |cell: Cell| {
            management.limits.iter().any(|limit| match limit.measure {
                Measure::Head { cell: limited } => limited == cell && limit.relation == Relation::AtLeast,
                Measure::Drawdown { cell: limited } => limited == cell && limit.relation == Relation::AtMost,
                _ => false,
            })
        };
        if let Trouble::DryBore { bore, .. } = trouble {
            let head = Measure::WellHead { bore: bore.clone() };
            return management
                .limits
                .iter()
                .any(|limit| limit.measure == head && limit.relation == Relation::AtLeast);
        }
        if let Trouble::DryWell { cell, .. } | Trouble::DryState { cell, .. } = trouble {
            return is_limited(*cell);
        }
        let wells = management.flow_variables.iter().zip(&point.trial.rates);
        let pumping = wells.filter(|&(well, &rate)| rate > 0.0 && well.direction == Direction::Withdrawal);
        let mut cells = pumping.flat_map(|(well, _)| &well.cells).map(|part| part.cell);
        cells.all(|cell| point.trial.run.drying_head(cell).is_none() || is_limited(cell))
    }

    fn stop_short(&mut self, obstacle: &Obstacle) {
        if let Some(best) = self.ledger.best.clone() {
            self.offer_limits(obstacle, &best);
        }
        let mut reason = sentence("SLP stopped short of an optimum: at better rates", &obstacle.trouble);
        let is_blamed = |limit: &&Limit| {
            obstacle.trouble.place().is_some_and(|(cell, _)| limit.measure.cells() == [cell])
        };
        if let Some(limit) = self.solver.solution.offered_limits.iter().find(is_blamed) {
            reason += &format!(" A head of at least {} there would keep it wet.", limit.bound);
        }
        self.solver.solution.end_early(Status::NotConverged, &reason);
    }

    /// For each well whose cell has dried, a limit a little above the head that `point` leaves there.
    fn offer_limits(&mut self, obstacle: &Obstacle, point: &Point) {
        let (problem, run) = (self.solver.problem, &point.trial.run);
        let mut offered: Vec<Limit> = Vec::new();
        for &(cell, _) in &obstacle.guarded {
            let mut wells = problem.wells().iter();
            let Some(well) = wells.find(|well| well.cells.iter().any(|part| part.cell == cell)) else {
                continue;
            };
            let head =
                |period| run.observe(&Observation { terms: vec![(Quantity::Head { cell, period }, 1.0)] });
            let heads =
                (0..problem.project.flow.periods.len()).filter_map(|period| Some((period, head(period)?)));
            let (Some((period, lowest)), Some(bottom)) =
                (heads.min_by(|a, b| a.1.total_cmp(&b.1)), run.drying_head(cell))
            else {
                continue;
            };
            if offered.iter().any(|limit| limit.measure.cells() == [cell]) {
                continue;
            }
            let is_free = |name: &String| {
                problem.management.find_constraint(name).is_none()
                    && offered.iter().all(|limit| limit.name != *name)
            };
            // GWM's names have at most ten characters.
            let own = format!("{}wet", well.name);
            let mut names = [own]
                .into_iter()
                .filter(|name| name.len() <= 10)
                .chain((1..).map(|count| format!("wet{count}")));
            let name = names.find(is_free).unwrap_or_default();
            let bound = infeasibility::round_outwards(lowest, OFFERED_MARGIN * (lowest - bottom), 1);
            offered.push(Limit {
                name,
                measure: Measure::Head { cell },
                relation: Relation::AtLeast,
                bound,
                period,
                is_locked: false,
            });
        }
        self.solver.solution.offered_limits = offered;
    }

    /// No start led to a plan that meets every limit. Explains that from the plan that came nearest.
    fn give_up(&mut self, obstacle: Option<Obstacle>) -> Result<(), Stop> {
        let Some(nearest) = self.ledger.nearest.clone() else { return Ok(()) };
        let solver = &mut *self.solver;
        let linearization = solver.linearize(&nearest.trial)?;
        solver.warn_of_dry_wells(&nearest.trial);
        solver.begin(Stage::Explaining)?;
        let explained =
            infeasibility::explain(solver.problem, &linearization.assembly, false, solver.lp_options(None));
        solver.solution.run = Some(nearest.trial.run.clone());
        match (explained, obstacle) {
            (None, Some(obstacle)) => {
                let when = "SLP found no plan that meets every limit: nearer to one";
                solver.end(Status::NotConverged, sentence(when, &obstacle.trouble));
            }
            (explained, _) => {
                solver.solution.conflict =
                    Some(infeasibility::as_simulated(solver.problem, explained, &nearest.readings));
                solver.end_without_plan(lp::Status::Infeasible);
            }
        }
        solver.solution.iterations.push(linearization.iteration);
        solver.keep(linearization.response, linearization.assembly);
        Ok(())
    }

    fn most_restless_well(&self) -> Option<String> {
        let [.., Iteration { values: old, .. }, Iteration { values: new, .. }] =
            self.solver.solution.iterations.as_slice()
        else {
            return None;
        };
        let changes = old.iter().zip(new).map(|(old, new)| (new - old).abs());
        let (well, change) =
            self.solver.problem.wells().iter().zip(changes).max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(format!("the rate of {} still changed by {}", well.name, figure(change)))
    }
}
