//! One iteration: the tangents at a plan, the best plan by them within reach, and what that plan really does.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::lp::{self, Program, Sense};
use gwm::manage::{Session, Solution, unobserved};
use gwm::model::Project;
use serde::{Deserialize, Serialize};

use super::Region;
use crate::teach::by_hand::faults;
use crate::wording::{self, amount};

/// A step under this share of every well's scale is none.
const NO_MOVE: f64 = 1e-5;

/// A plan that has been simulated, and the linear program of its derivatives.
#[derive(Clone)]
pub struct Tangent {
    pub plan: Solution,
    program: Arc<Program>,
}

impl Tangent {
    /// An error is a sentence for the user.
    pub fn at(session: &mut Session, project: &Project, values: &[f64]) -> Result<Self, String> {
        crate::teach::require_linear_objective(project)?;
        let plan = session.linearize(project, values, &mut unobserved).map_err(|errors| {
            let error = errors.iter().find(|found| found.is_error());
            format!("The plan cannot be simulated: {}.", error.map_or("", |error| &error.message))
        })?;
        match plan.program.clone() {
            Some(program) => Ok(Self { plan, program }),
            None => Err(plan.message.unwrap_or_default()),
        }
    }

    pub fn values(&self) -> Vec<f64> {
        self.plan.variables.iter().map(|variable| variable.value).collect()
    }

    /// What the tangents say of each constraint at `values`.
    pub fn predict(&self, values: &[f64]) -> Vec<f64> {
        let worst = |rows: std::ops::Range<usize>| {
            let miss = |row: &&lp::Row| row.miss(row.activity(values));
            self.program.rows[rows].iter().max_by(|a, b| miss(a).total_cmp(&miss(b)))
        };
        let rows = self.plan.constraints.iter().zip(self.program.row_groups().filter_map(worst));
        rows.map(|(constraint, row)| row.activity(values) + constraint.bound - row.rhs).collect()
    }

    /// The best plan by the tangents, inside the region.
    pub fn step(&self, region: &Region) -> Result<Step, String> {
        let Region { scales, radius } = region;
        let (from, mut program) = (self.values(), Program::clone(&self.program));
        for ((column, rate), scale) in program.columns.iter_mut().zip(&from).zip(scales) {
            let rate = rate.min(column.upper);
            column.lower = (rate - radius * scale).max(0.0);
            column.upper = (rate + radius * scale).min(column.upper);
        }
        let solve = |program: &Program| {
            lp::solve(program, lp::Options::default(), &mut |_| ControlFlow::Continue(()))
        };
        let mut outcome = solve(&program);
        let is_eased = outcome.status == lp::Status::Infeasible;
        if is_eased {
            self.ease(&mut program, scales);
            outcome = solve(&program);
        }
        let optimum = outcome.optimum.ok_or(match outcome.status {
            lp::Status::Unbounded => {
                "The linear program improves without end. Give every variable a maximum."
            }
            _ => "The linear program has no plan in this region. Make the region larger.",
        })?;
        Ok(Step {
            predicted: self.predict(&optimum.values),
            length: region.largest_move(&from, &optimum.values).1,
            objective: optimum.objective,
            values: optimum.values,
            is_eased,
        })
    }

    /// Moves the bounds by the least that lets a plan in. Each counts by how far the wells can move it.
    fn ease(&self, program: &mut Program, scales: &[f64]) {
        let weight = |(index, row): (usize, &lp::Row)| {
            let reach = |&(column, slope): &(usize, f64)| slope.abs() * scales.get(column).unwrap_or(&1.0);
            let reach: f64 = row.terms.iter().map(reach).sum();
            (index, if reach > 0.0 { 1.0 / reach } else { 1.0 })
        };
        let weights: Vec<_> = (program.row_groups().take(self.plan.constraints.len()))
            .map(|rows| weight((rows.start, &program.rows[rows.start])))
            .collect();
        for (row, rhs) in lp::least_relaxation(program, &weights, lp::Options::default()).unwrap_or_default()
        {
            let row = &mut program.rows[row];
            // The margin keeps rounding from making it infeasible again.
            row.rhs = rhs + if row.sense == Sense::Equal { 0.0 } else { 1e-7 * (rhs - row.rhs) };
        }
    }
}

/// The plan of one linear program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub values: Vec<f64>,
    pub objective: f64,
    /// Of each constraint.
    pub predicted: Vec<f64>,
    /// The largest move, as a share of that well's scale.
    pub length: f64,
    /// The tangents allow no plan in the region, so this is the nearest to one.
    pub is_eased: bool,
}

/// How much of an iteration the student has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Linearized,
    Solved,
    Simulated,
}

impl Step {
    pub fn is_still(&self) -> bool {
        self.length <= NO_MOVE
    }

    /// The limit whose tangent errs most for the size of its bound, and which the plan breaks if it breaks any.
    pub fn worst_predicted(&self, project: &Project, found: &Solution) -> usize {
        let badness = |limit: usize| {
            let (result, predicted) = (found.constraints.get(limit)?, self.predicted[limit]);
            let size = result.bound.abs().max(predicted.abs()).max(f64::MIN_POSITIVE);
            let relation = project.management.limits[limit].relation;
            let error = (result.simulated? - predicted).abs() / size;
            let slack = relation.slack(result.simulated?, result.bound) / size;
            Some(if slack < 0.0 { error } else { -slack })
        };
        let limits = (0..project.management.limits.len()).filter_map(|limit| Some((limit, badness(limit)?)));
        limits.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |worst| worst.0)
    }

    /// What has happened by `stage`, on the way from the plan `here` to the plan `found`.
    pub fn story(
        &self,
        project: &Project,
        here: &Solution,
        found: Result<&Solution, &str>,
        stage: Stage,
    ) -> String {
        let worth = |objective: f64| amount(objective, &wording::objective_unit(project));
        let standing = |plan: &Solution| match faults(project, plan) {
            faults if faults.is_empty() => "It meets every limit.".to_owned(),
            faults => faults,
        };
        let present = worth(here.objective.unwrap_or(f64::NAN));
        match (stage, found) {
            (Stage::Linearized, _) => format!("This plan's objective is {present}. {}", standing(here)),
            (Stage::Solved, _) if self.is_eased => {
                "By the tangents, no plan in the region meets every limit. This one comes nearest.".to_owned()
            }
            (Stage::Solved, _) => format!(
                "By the tangents, {} is the best in the region, and meets every limit.",
                worth(self.objective)
            ),
            (Stage::Simulated, Err(why)) => format!("{why} Make the region smaller."),
            (Stage::Simulated, Ok(_)) if self.is_still() && self.is_eased => {
                format!(
                    "The plan no longer moves, and no slope leads to the limits. {} Try another start.",
                    standing(here)
                )
            }
            (Stage::Simulated, Ok(_)) if self.is_still() => {
                format!("The plan no longer moves: {present} is a local optimum.")
            }
            (Stage::Simulated, Ok(found)) => {
                format!(
                    "The simulation finds {}. {}",
                    worth(found.objective.unwrap_or(f64::NAN)),
                    standing(found)
                )
            }
        }
    }
}
