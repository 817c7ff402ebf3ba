//! What-if questions. Those that solve other problems stand alone, and leave the main worker's session as it is.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::formats;
use gwm::manage::{Candidate, SimulationError, Slice, Solution, Sweep, Tradeoff, unobserved};
use gwm::model::{CellStatus, Diagnostic};
use serde::{Deserialize, Serialize};

use super::{Engine, Host, Opening, Question};
use crate::teach::{Equations, require_linear_objective};

/// A curve that takes longer is given as far as it has come.
const CURVE_MILLISECONDS: f64 = 60_000.0;

pub(super) fn first_error(diagnostics: Vec<Diagnostic>) -> String {
    let error = diagnostics.iter().find(|found| found.is_error());
    format!("The problem cannot be solved as it is: {}.", error.map_or("", |error| &error.message))
}

#[derive(Serialize, Deserialize)]
pub struct TraceTradeoff(pub Sweep);

impl Question for TraceTradeoff {
    const NAME: &'static str = "tradeoff";
    const STANDS_ALONE: bool = true;
    type Answer = (Sweep, Tradeoff);

    fn answer(self, engine: &mut Engine, host: &mut dyn Host) -> Result<Self::Answer, String> {
        let (project, deadline) = (engine.project()?, host.now() + CURVE_MILLISECONDS);
        let in_time = &mut |_: gwm::manage::Event| {
            if host.now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let curve = engine.session.tradeoff(&project, &self.0, in_time).map_err(first_error)?;
        Ok((self.0, curve))
    }
}

/// A solution with the heads of its last simulation.
#[derive(Clone, Serialize, Deserialize)]
pub struct Simulated {
    pub solution: Arc<Solution>,
    pub simulation: Option<Arc<Simulation>>,
}

impl From<Solution> for Simulated {
    fn from(solution: Solution) -> Self {
        Self {
            simulation: solution.run.as_ref().map(|run| Arc::new(run.simulation())),
            solution: Arc::new(solution),
        }
    }
}

/// Solves a project that is not the one being edited.
#[derive(Serialize, Deserialize)]
pub struct SolveAside;

impl Question for SolveAside {
    const NAME: &'static str = "solve aside";
    const STANDS_ALONE: bool = true;
    type Answer = Simulated;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Simulated, String> {
        let project = engine.project()?;
        engine.session.solve(&project, &mut unobserved).map(Simulated::from).map_err(first_error)
    }
}

/// Simulates the flow and external variables at values chosen by hand.
#[derive(Serialize, Deserialize)]
pub struct Evaluate(pub Vec<f64>);

impl Question for Evaluate {
    const NAME: &'static str = "evaluate";
    type Answer = Simulated;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Simulated, String> {
        let project = engine.project()?;
        engine.session.evaluate(&project, &self.0, &mut unobserved).map(Simulated::from).map_err(first_error)
    }
}

/// What a unit of a candidate well in each cell would do to a limit, or without one to the objective.
#[derive(Serialize, Deserialize)]
pub struct WellMap {
    pub candidate: Candidate,
    pub limit: Option<String>,
}

impl Question for WellMap {
    const NAME: &'static str = "well map";
    /// NaN where no well can stand.
    type Answer = Arc<Vec<f64>>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let (project, solution) = engine.solved.as_ref().ok_or("Solve the problem to see this.")?;
        let map = match &self.limit {
            None => engine.session.next_well_map(project, solution, &self.candidate, &mut unobserved),
            Some(name) => {
                let limit = project.management.limits.iter().position(|limit| limit.name == *name);
                let limit = limit.ok_or_else(|| format!("{name} is no longer part of the problem."))?;
                engine.session.response_map(project, solution, limit, &self.candidate, &mut unobserved)
            }
        };
        let mut values = map.map_err(|error| match error {
            SimulationError::Unusable(errors) => {
                format!("There is no map: {}.", errors.first().map_or("", |error| &error.message))
            }
            SimulationError::Failed(failure) => failure.to_string(),
        })?;
        for (index, value) in values.iter_mut().enumerate() {
            if project.flow.status(project.flow.cell(index)) != CellStatus::Active {
                *value = f64::NAN;
            }
        }
        Ok(Arc::new(values))
    }
}

/// The plane of the two variables with these names.
#[derive(Serialize, Deserialize)]
pub struct SliceOf(pub [String; 2]);

impl Question for SliceOf {
    const NAME: &'static str = "slice";
    type Answer = Option<Slice>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let (project, solution) = engine.solved()?;
        require_linear_objective(project)?;
        let [x, y] = self.0.map(|name| solution.variables.iter().position(|variable| variable.name == name));
        Ok(x.zip(y).and_then(|axes| solution.slice(axes.into())))
    }
}

#[derive(Serialize, Deserialize)]
pub struct WriteEquations;

impl Question for WriteEquations {
    const NAME: &'static str = "equations";
    type Answer = Option<Equations>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let (project, solution) = engine.solved()?;
        require_linear_objective(project)?;
        Ok(Equations::of(project, solution))
    }
}

/// The project as the text of a link; none if it is too large.
#[derive(Serialize, Deserialize)]
pub struct WriteLink;

impl Question for WriteLink {
    const NAME: &'static str = "write link";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    type Answer = Option<String>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        Ok(formats::write_link(&*engine.project()?))
    }
}

#[derive(Serialize, Deserialize)]
pub struct OpenLink(pub String);

impl Question for OpenLink {
    const NAME: &'static str = "open link";
    const STANDS_ALONE: bool = true;
    type Answer = Opening;

    fn answer(self, _: &mut Engine, _: &mut dyn Host) -> Result<Opening, String> {
        formats::read_link(&self.0).map(Opening::clean)
    }
}
