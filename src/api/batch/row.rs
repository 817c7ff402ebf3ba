//! What is kept of one scenario's solve.

use serde::{Deserialize, Serialize};

use crate::api::setting::Change;
use crate::api::{Project, Solver, Status};
use crate::manage::{self, ConstraintState, Observer};
use crate::model;

/// How one scenario ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScenarioResult {
    pub name: String,
    /// None if it failed: its changes could not be made, or leave a project that cannot be used.
    pub status: Option<Status>,
    /// Unless it is optimal: what happened.
    pub message: Option<String>,
    pub objective: Option<f64>,
    /// As [`Solution::gap`](crate::api::Solution::gap).
    pub gap: Option<f64>,
    /// If it asks for a reliability: the share of realizations in which its plan holds.
    pub reliability: Option<f64>,
    /// Names and values, in the project's order; none without a plan.
    pub variables: Vec<(String, f64)>,
    /// The names of the constraints that bind, and their shadow prices.
    pub binding: Vec<(String, f64)>,
    pub warnings: Vec<String>,
}

/// As a [`ScenarioResult`], in the form that travels and is stored.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub status: Option<manage::Status>,
    pub message: Option<String>,
    pub objective: Option<f64>,
    pub gap: Option<f64>,
    pub reliability: Option<f64>,
    pub fresh_reliability: Option<f64>,
    pub variables: Vec<f64>,
    pub binding: Vec<(String, f64)>,
    pub warnings: Vec<String>,
}

impl Row {
    pub fn cancelled() -> Self {
        Self { status: Some(manage::Status::Cancelled), ..Self::default() }
    }

    fn of(solution: manage::Solution) -> Self {
        let assessment = solution.assessment.as_deref();
        let binding = solution.constraints.iter().filter(|found| found.state == ConstraintState::Binding);
        Self {
            status: Some(solution.status),
            objective: solution.objective,
            gap: solution.gap(),
            reliability: assessment.map(|found| found.reliability),
            fresh_reliability: assessment.and_then(|found| Some(found.fresh.as_ref()?.reliability)),
            variables: solution.variables.iter().map(|found| found.value).collect(),
            binding: binding.map(|found| (found.name.clone(), found.shadow_price)).collect(),
            message: solution.message,
            warnings: solution.warnings,
        }
    }
}

impl ScenarioResult {
    pub(super) fn of(project: &model::Project, name: &str, row: Row) -> Self {
        let names = project.management.variables().map(|(_, name)| name.to_owned());
        Self {
            name: name.to_owned(),
            status: row.status.map(Status::of),
            message: row.message,
            objective: row.objective,
            gap: row.gap,
            reliability: row.reliability,
            variables: names.zip(row.variables).collect(),
            binding: row.binding,
            warnings: row.warnings,
        }
    }
}

impl Solver {
    /// What a new solver would give. None if it was cancelled.
    pub(in crate::api) fn solve_row(
        &mut self,
        project: &Project,
        changes: &[Change],
        observer: Observer,
    ) -> Option<Row> {
        // A search that is cancelled may still end with a plan, which is not the row's answer.
        let mut is_cancelled = false;
        let solved = project.changed(changes).and_then(|project| {
            self.forget_last_plan(&project);
            let noting = &mut |event: manage::Event| {
                let flow = observer(event);
                is_cancelled |= flow.is_break();
                flow
            };
            self.solve_as_asked(&project, noting).map_err(|setback| setback.into_error(&project))
        });
        (!is_cancelled).then(|| match solved {
            Ok(solution) => Row::of(solution.found),
            Err(error) => Row { message: Some(error.faults().join("; ")), ..Row::default() },
        })
    }
}
