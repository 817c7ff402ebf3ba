//! Simulated plans, and the ledger that keeps the best of them.

use super::Sequence;
use crate::lp::Program;
use crate::manage::infeasibility::total_miss;
use crate::manage::results::{self, Reading};
use crate::manage::trial::Trial;
use crate::model::Goal;

/// A value for every decision, and their simulation.
#[derive(Clone)]
pub(super) struct Point {
    pub decisions: Vec<f64>,
    pub trial: Trial,
    pub readings: Vec<Reading>,
    /// The simulated objective, with the sign that makes less better.
    pub cost: f64,
    /// Rates between two plans, or those that the deck gives, may break a variable's own bounds.
    is_within_bounds: bool,
}

impl Point {
    pub fn is_feasible(&self) -> bool {
        self.is_within_bounds && self.broken().next().is_none()
    }

    /// The constraints that it breaks.
    pub fn broken(&self) -> impl Iterator<Item = usize> {
        (0..self.readings.len()).filter(|&row| self.readings[row].is_broken())
    }
}

#[derive(Default)]
pub(super) struct Ledger {
    /// For each constraint, what a unit of miss adds to a violation.
    pub weights: Vec<(usize, f64)>,
    /// As the problem's: each counts by its worst miss.
    pub families: Vec<std::ops::Range<usize>>,
    /// Of all descents: the best feasible plan and, for as long as there is none, the nearest to feasible.
    pub best: Option<Point>,
    pub nearest: Option<Point>,
    /// Of the present descent: the best feasible plan, and the others.
    local_best: Option<Point>,
    local_nearest: Option<Point>,
}

impl Ledger {
    /// The weighted sum of what a plan misses its constraints by: 0 if it is feasible.
    pub fn violation(&self, point: &Point) -> f64 {
        let weight = |row: usize| self.weights.get(row).map_or(1.0, |entry| entry.1);
        let misses = point.broken().map(|row| (row, weight(row) * point.readings[row].miss()));
        total_miss(&self.families, misses) + f64::from(!point.is_within_bounds)
    }

    pub fn begin_descent(&mut self, start: &Point) {
        (self.local_best, self.local_nearest) = (start.is_feasible().then(|| start.clone()), None);
    }

    pub fn has_found_feasible(&self) -> bool {
        self.local_best.is_some()
    }

    /// Whether it is better than every feasible plan of this descent.
    pub fn is_promising(&self, point: &Point) -> bool {
        self.local_best.as_ref().is_none_or(|best| point.cost < best.cost)
    }

    /// Where a descent that has stalled may go on from, in the order to try.
    pub fn fallbacks(&self, start: Point) -> Vec<Point> {
        self.local_nearest.iter().cloned().chain([self.local_best.clone().unwrap_or(start)]).collect()
    }

    fn enter(&mut self, point: &Point) {
        let is_nearer = |held: &Option<Point>| {
            held.as_ref().is_none_or(|held| self.violation(point) < self.violation(held))
        };
        if point.is_feasible() {
            for held in [&mut self.best, &mut self.local_best] {
                if held.as_ref().is_none_or(|held| point.cost < held.cost) {
                    *held = Some(point.clone());
                }
            }
            self.nearest = None;
            self.local_nearest = self.local_nearest.take().filter(|held| self.is_promising(held));
        } else {
            let (overall, locally) = (is_nearer(&self.nearest), is_nearer(&self.local_nearest));
            if overall && self.best.is_none() {
                self.nearest = Some(point.clone());
            }
            if locally && self.is_promising(point) {
                self.local_nearest = Some(point.clone());
            }
        }
    }
}

impl Sequence<'_, '_> {
    /// Enters the solution of a linear program, which `trial` simulated.
    pub(super) fn note_plan(&mut self, decisions: &[f64], trial: Trial, program: &Program) -> Point {
        self.note(decisions.to_vec(), trial, Some(program), true)
    }

    /// Enters rates that no linear program chose. Every external variable is 0.
    pub(super) fn note_rates(&mut self, trial: Trial) -> Point {
        let problem = self.solver.problem;
        let decisions = problem.with_sites(trial.rates.clone());
        let is_within_bounds = problem.broken_bounds(&decisions).is_empty();
        self.note(decisions, trial, None, is_within_bounds)
    }

    fn note(
        &mut self,
        decisions: Vec<f64>,
        trial: Trial,
        program: Option<&Program>,
        is_within_bounds: bool,
    ) -> Point {
        let problem = self.solver.problem;
        let readings = results::read(problem, &decisions, &trial.states, self.solver.flow.datums(), program);
        let cost = self.cost_of(problem.objective(&decisions, &trial));
        let point = Point { decisions, trial, readings, cost, is_within_bounds };
        self.ledger.enter(&point);
        point
    }

    /// An objective as a cost, or a cost as an objective.
    pub(super) fn cost_of(&self, objective: f64) -> f64 {
        if self.solver.problem.management.objective.goal == Goal::Maximize { -objective } else { objective }
    }

    /// Whether `to` breaks a constraint that no longer responds there, as when its stream has dried, though it did
    /// at `from`. No linear program would find the way back.
    pub(super) fn is_stranded(&self, from: &Point, to: &Point) -> bool {
        let problem = self.solver.problem;
        let is_flat = |point: &Point, row: usize| {
            let mut states = problem.constraints[row].state_terms.iter();
            states.all(|&(state, _)| point.trial.run.is_flat(problem.observation(state)))
        };
        to.broken().any(|row| is_flat(to, row) && !is_flat(from, row))
    }
}
