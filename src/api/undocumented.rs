//! What the command needs beyond the documented items. It shows the engine's types, so it may change.

use std::sync::Arc;

use super::{Project, Solution, Solver};
use crate::flow::Run;
use crate::manage::{self, Candidate, Observer, Options, Session, SimulationError, Sweep, Tradeoff};
use crate::model::{self, Diagnostic};

#[doc(hidden)]
impl Project {
    pub fn from_model(project: model::Project) -> Self {
        Self(project)
    }

    pub fn model(&self) -> &model::Project {
        &self.0
    }
}

#[doc(hidden)]
impl Solution {
    pub fn details(&self) -> &manage::Solution {
        &self.found
    }

    pub fn into_details(self) -> manage::Solution {
        self.found
    }
}

#[doc(hidden)]
impl Solver {
    pub fn with_options(options: Options) -> Self {
        Self(Session::new(options), Default::default())
    }

    pub fn solve_observed(
        &mut self,
        project: &Project,
        observer: Observer,
    ) -> Result<Solution, Vec<Diagnostic>> {
        Ok(self.solve_as_asked(project, observer)?)
    }

    pub fn simulate_observed(
        &mut self,
        project: &Project,
        observer: Observer,
    ) -> Result<Arc<Run>, SimulationError> {
        self.0.simulate(&project.0, &[], observer)
    }

    pub fn tradeoff(
        &mut self,
        project: &Project,
        sweep: &Sweep,
        observer: Observer,
    ) -> Result<Tradeoff, Vec<Diagnostic>> {
        self.0.tradeoff(&project.0, sweep, observer)
    }

    /// For each cell, what `candidate` would do there to the limit of that index, or else to the objective.
    pub fn candidate_map(
        &mut self,
        Solution { project, found }: &Solution,
        limit: Option<usize>,
        candidate: &Candidate,
        observer: Observer,
    ) -> Result<Vec<f64>, SimulationError> {
        match limit {
            Some(limit) => self.0.response_map(&project.0, found, limit, candidate, observer),
            None => self.0.next_well_map(&project.0, found, candidate, observer),
        }
    }
}
