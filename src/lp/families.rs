//! Rows that share one bound, and are many. Few of them bind, so a program is solved on a *working set* of its
//! rows, to which those that a solution breaks are added until it breaks none.

use std::ops::{ControlFlow, Range};

use super::simplex::Place;
use super::{Basis, Conflict, Event, Optimum, Options, Outcome, Program, Row, Status, Watch};

/// A family is cut in so many runs, and a round takes the worst row of each. Neighbours are nearly the same row.
const RUNS: usize = 16;
/// A miss below this share of a row's two sides is rounding.
const ROUNDING: f64 = 1e-11;
/// For each column. A working set that has grown past this is not handed on to the next solve.
const MOST_KEPT: usize = 32;

impl Program {
    /// The family of `row`, or else that row alone.
    pub fn family_of(&self, row: usize) -> Range<usize> {
        let next = self.families.get(self.families.partition_point(|family| family.end <= row));
        next.filter(|family| family.contains(&row)).cloned().unwrap_or(row..row + 1)
    }

    /// Every family, and every other row by itself, in order.
    pub fn row_groups(&self) -> impl Iterator<Item = Range<usize>> {
        let from = |row: usize| (row < self.rows.len()).then(|| self.family_of(row));
        std::iter::successors(from(0), move |last| from(last.end))
    }
}

impl Row {
    /// How far a left-hand side lies outside the row; negative if it lies inside.
    pub fn miss(&self, activity: f64) -> f64 {
        let (lower, upper) = self.bounds();
        (lower - activity).max(activity - upper)
    }
}

pub(super) fn solve(program: &Program, options: Options, watch: Watch) -> Outcome {
    let mut working = WorkingSet::new(program, options.start);
    let mut outcome = working.solve(options, watch);
    if let Some(optimum) = &mut outcome.optimum {
        optimum.basis.working_rows = working.rows();
    }
    outcome
}

/// As [`super::conflict`]. A family is needed or spared as a whole, and is named by its first row.
pub(super) fn conflict(program: &Program, candidates: &[usize], options: Options) -> Option<Conflict> {
    let is_infeasible = |working: &mut WorkingSet| {
        working.solve(options, &mut |_| ControlFlow::Continue(())).status == Status::Infeasible
    };
    let mut is_candidate = vec![false; program.rows.len()];
    candidates.iter().for_each(|&row| is_candidate[row] = true);
    let mut working = WorkingSet::new(program, None);
    working.frame = working.frame.without_costs();
    if !is_infeasible(&mut working) {
        return None;
    }
    loop {
        let rows = working.rows();
        let own: Vec<usize> = (0..rows.len()).filter(|&place| is_candidate[rows[place]]).collect();
        let mut found = super::conflict(&working.part(&rows), &own, options)?;
        found.rows.iter_mut().for_each(|row| *row = program.family_of(rows[*row]).start);
        found.rows.dedup();
        for group in program.row_groups() {
            if is_candidate[group.start] && !found.rows.contains(&group.start) {
                working.roles[group].fill(Role::Lifted);
            }
        }
        // Rows that are still waiting may make one of these needless.
        let spare = |&row: &usize| {
            let mut rest = working.clone();
            rest.roles[program.family_of(row)].fill(Role::Lifted);
            (rest.roles.contains(&Role::Waiting) && is_infeasible(&mut rest)).then_some(rest)
        };
        match found.rows.iter().find_map(spare) {
            Some(rest) => working = rest,
            None => return Some(found),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Working,
    Waiting,
    /// It need not hold.
    Lifted,
}

#[derive(Clone)]
struct WorkingSet<'a> {
    program: &'a Program,
    /// The objective and the columns that are solved for, without rows.
    frame: Program,
    roles: Vec<Role>,
    /// Of the whole program. Every row that is outside it is working.
    basis: Option<Basis>,
    pivots: usize,
}

impl<'a> WorkingSet<'a> {
    fn new(program: &'a Program, start: Option<&Basis>) -> Self {
        let Program { maximize, constant, ref columns, ref rows, .. } = *program;
        let mut roles = vec![Role::Working; rows.len()];
        program.families.iter().for_each(|family| roles[family.clone()].fill(Role::Waiting));
        let kept = start.map_or(&[][..], |start| &start.working_rows);
        if kept.len()
            <= roles.iter().filter(|&&role| role == Role::Working).count() + MOST_KEPT * columns.len()
        {
            kept.iter().filter(|&&row| row < rows.len()).for_each(|&row| roles[row] = Role::Working);
        }
        let basis = start.filter(|start| start.places.len() == columns.len() + rows.len()).cloned();
        for (role, &place) in
            roles.iter_mut().zip(basis.iter().flat_map(|basis| &basis.places[columns.len()..]))
        {
            if place != Place::Basic {
                *role = Role::Working;
            }
        }
        let frame = Program { maximize, constant, columns: columns.clone(), ..Program::default() };
        Self { program, frame, roles, basis, pivots: 0 }
    }

    fn rows(&self) -> Vec<usize> {
        (0..self.roles.len()).filter(|&row| self.roles[row] == Role::Working).collect()
    }

    fn part(&self, rows: &[usize]) -> Program {
        Program {
            rows: rows.iter().map(|&row| self.program.rows[row].clone()).collect(),
            ..self.frame.clone()
        }
    }

    fn solve(&mut self, options: Options, watch: Watch) -> Outcome {
        let mut outcome = match self.frame.binary_columns() {
            binaries if binaries.is_empty() => self.solve_linear(options),
            binaries => self.search(&binaries, options, watch),
        };
        outcome.pivots = self.pivots;
        outcome
    }

    /// Without a search: any binary columns are fixed.
    fn solve_linear(&mut self, options: Options) -> Outcome {
        loop {
            let outcome = self.solve_part(options, &mut |_| ControlFlow::Continue(()));
            let has_grown = match (outcome.status, &outcome.optimum) {
                (Status::Optimal, Some(optimum)) => self.admit(self.broken_rows(&optimum.activities)),
                (Status::Unbounded, _) => self.admit(self.spread_rows()),
                _ => false,
            };
            if !has_grown {
                return outcome;
            }
        }
    }

    /// Branch and bound, begun again with more rows whenever it finds a solution that breaks one. So the watcher
    /// hears only of solutions that hold.
    fn search(&mut self, binaries: &[usize], mut options: Options, watch: Watch) -> Outcome {
        let (columns, start) = (self.frame.columns.clone(), self.basis.clone());
        // The relaxation finds most of the rows that matter, for far less than a search would.
        binaries.iter().for_each(|&column| self.frame.columns[column].binary = false);
        self.solve_linear(options);
        (self.frame.columns, self.basis) = (columns, start);

        let (sign, mut subproblems) = (self.frame.sign(), 0);
        let mut best: Option<(f64, Vec<f64>)> = None;
        let mut outcome = loop {
            let (judge, mut broken, mut is_cancelled) = (self.clone(), Vec::new(), false);
            let outcome = self.solve_part(options, &mut |event| {
                if let Event::Best(values, standing) = event {
                    broken = judge.broken_rows(&judge.activities(values));
                    let cost = sign * standing.best.unwrap_or(f64::NAN);
                    if !broken.is_empty() {
                        return ControlFlow::Break(());
                    } else if best.as_ref().is_some_and(|best| best.0 <= cost) {
                        return ControlFlow::Continue(());
                    }
                    best = Some((cost, values.to_vec()));
                }
                let flow = watch(event);
                is_cancelled |= flow.is_break();
                flow
            });
            subproblems += outcome.subproblems;
            options.max_subproblems = options.max_subproblems.saturating_sub(outcome.subproblems);
            broken.extend(outcome.optimum.iter().flat_map(|optimum| self.broken_rows(&optimum.activities)));
            if outcome.status == Status::Unbounded {
                broken = self.spread_rows();
            }
            if !self.admit(broken) {
                break outcome;
            } else if is_cancelled || options.max_subproblems == 0 {
                let status = if is_cancelled { Status::Cancelled } else { Status::SubproblemLimit };
                break Outcome { status, optimum: None, ..outcome };
            }
        };
        let is_lost = |(cost, _): &(f64, _)| {
            outcome.optimum.as_ref().is_none_or(|found| *cost < sign * found.objective)
        };
        if let Some((_, values)) = best.filter(is_lost).filter(|_| outcome.status != Status::Optimal) {
            for &column in binaries {
                (self.frame.columns[column].lower, self.frame.columns[column].upper) =
                    (values[column], values[column]);
            }
            let fixed = self.solve_linear(Options { max_subproblems: usize::MAX, ..options });
            outcome.optimum = fixed.optimum.map(|optimum| Optimum { bound: outcome.bound, ..optimum });
        }
        Outcome { subproblems, ..outcome }
    }

    /// Solves on the working rows. The optimum has an entry for every row.
    fn solve_part(&mut self, options: Options, watch: Watch) -> Outcome {
        let (rows, first_row) = (self.rows(), self.frame.columns.len());
        let start = self.basis.as_ref().map(|whole| {
            let own = (0..first_row).chain(rows.iter().map(|row| first_row + row));
            let places = own.map(|variable| whole.places[variable]).collect();
            Basis { places, choices: whole.choices.clone(), working_rows: Vec::new() }
        });
        let mut outcome =
            super::solve(&self.part(&rows), Options { start: start.as_ref(), ..options }, watch);
        self.pivots += outcome.pivots;
        if let Some(optimum) = &mut outcome.optimum {
            let count = self.roles.len();
            let (mut duals, mut binding) = (vec![0.0; count], vec![false; count]);
            let places = optimum.basis.places.split_off(first_row);
            optimum.basis.places.resize(first_row + count, Place::Basic);
            for (own, &row) in rows.iter().enumerate() {
                (duals[row], binding[row]) = (optimum.duals[own], optimum.binding[own]);
                optimum.basis.places[first_row + row] = places[own];
            }
            (optimum.duals, optimum.binding, optimum.activities) =
                (duals, binding, self.activities(&optimum.values));
            self.basis = Some(optimum.basis.clone());
        }
        outcome
    }

    fn activities(&self, values: &[f64]) -> Vec<f64> {
        self.program.rows.iter().map(|row| row.activity(values)).collect()
    }

    /// The worst of each run of waiting rows, where it is broken.
    fn broken_rows(&self, activities: &[f64]) -> Vec<usize> {
        let mut broken = Vec::new();
        for family in &self.program.families {
            let length = family.len().div_ceil(RUNS).max(1);
            for first in family.clone().step_by(length) {
                let (mut worst, mut most) = (None, 0.0);
                for index in
                    (first..family.end.min(first + length)).filter(|&row| self.roles[row] == Role::Waiting)
                {
                    let (row, activity) = (&self.program.rows[index], activities[index]);
                    let miss = row.miss(activity);
                    if miss > most && miss > ROUNDING * (activity.abs() + row.rhs.abs()) {
                        (worst, most) = (Some(index), miss);
                    }
                }
                broken.extend(worst);
            }
        }
        broken
    }

    /// Waiting rows from all over each family, about as many as are working. An unbounded program has no solution
    /// to test rows by, and is believed only once none waits.
    fn spread_rows(&self) -> Vec<usize> {
        let mut spread = Vec::new();
        for family in &self.program.families {
            let waiting: Vec<usize> =
                family.clone().filter(|&row| self.roles[row] == Role::Waiting).collect();
            let wanted = (family.len() - waiting.len()).max(RUNS);
            spread.extend(waiting.iter().step_by(waiting.len().div_ceil(wanted).max(1)));
        }
        spread
    }

    /// Whether there were any.
    fn admit(&mut self, rows: Vec<usize>) -> bool {
        rows.iter().for_each(|&row| self.roles[row] = Role::Working);
        !rows.is_empty()
    }
}
