//! A result as the memo and the GIS layers take it: wells and limits in their places, and surfaces to contour.

mod limits;
mod surface;
mod wells;

pub(super) use limits::{Ground, PlacedLimit, Standing, outline};
pub(super) use surface::{Scene, Surface, Topic};
pub(super) use wells::PlacedWell;

use crate::flow::Simulation;
use crate::manage::{ConstraintState, Solution, Status};
use crate::model::Project;
use crate::plan::{Level, Plan};

pub struct Study<'a> {
    pub(super) project: &'a Project,
    pub(super) solution: &'a Solution,
    /// Names a plan that is not the project's own solution, such as a scenario.
    pub(super) label: Option<&'a str>,
    /// Of the plan, if that was simulated.
    pub(super) simulation: Option<&'a Simulation>,
    pub(super) reference: Option<&'a Simulation>,
    pub(super) plan: Plan,
    pub(super) wells: Vec<PlacedWell<'a>>,
    pub(super) limits: Vec<PlacedLimit<'a>>,
}

impl<'a> Study<'a> {
    /// `simulation` and `reference` are those of [`Solution::run`] and [`Solution::reference_run`].
    pub fn new(
        project: &'a Project,
        solution: &'a Solution,
        simulation: Option<&'a Simulation>,
        reference: Option<&'a Simulation>,
    ) -> Self {
        let plan = Plan::new(&project.flow, Level::default());
        Self {
            project,
            solution,
            label: None,
            simulation: simulation.filter(|_| was_simulated(solution)),
            reference,
            wells: wells::place(project, solution, &plan),
            limits: limits::place(project, solution),
            plan,
        }
    }

    pub fn labelled(self, label: Option<&'a str>) -> Self {
        Self { label, ..self }
    }

    pub(super) fn has_plan(&self) -> bool {
        self.solution.objective.is_some()
    }

    /// Whether the plan was found for a reliability.
    pub(super) fn is_tuned(&self) -> bool {
        self.solution.assessment.as_ref().is_some_and(|assessment| assessment.asked.is_some())
    }

    /// Whether prices belong to a plan that holds.
    pub(super) fn has_prices(&self) -> bool {
        self.solution.status == Status::Optimal
    }

    /// The plan's simulation, or else the one at the reference rates.
    pub(super) fn shown(&self) -> Option<&'a Simulation> {
        self.simulation.or(self.reference)
    }

    /// `with no managed pumping`, unless some well has a reference rate.
    pub(super) fn reference_words(&self) -> &'static str {
        let wells = &self.project.management.flow_variables;
        match wells.iter().all(|well| well.reference_rate == 0.0) {
            true => "with no managed pumping",
            false => "at the reference rates",
        }
    }

    /// Its dates, if the project has them; else `period 3`.
    pub(super) fn period_name(&self, period: usize) -> String {
        self.project.calendar().period_label(period).unwrap_or_else(|| format!("period {}", period + 1))
    }
}

/// A solve that could not simulate its plan keeps the run of its base rates.
fn was_simulated(solution: &Solution) -> bool {
    let mut constraints = solution.constraints.iter();
    matches!(solution.status, Status::Optimal | Status::Evaluated)
        || constraints.any(|result| result.simulated.is_some() || result.state == ConstraintState::Broken)
        || solution.state_variables.iter().any(|result| result.simulated.is_some())
}
