//! Questions about the last solution, whose answers are too large to send with every solve.

use std::sync::Arc;

use gwm::flow::Run;
use gwm::manage::{Solution, unobserved};
use gwm::model::{Cell, ResponseMatrix};
use gwm::reports::{self, Footing};
use serde::{Deserialize, Serialize};

use super::{Engine, Host, Question};

/// The GWM report of a solution of the project.
#[derive(Serialize, Deserialize)]
pub struct Report(pub Solution, pub Footing);

impl Question for Report {
    const NAME: &'static str = "report";
    const IN_ANNEX: bool = true;
    type Answer = String;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<String, String> {
        Ok(reports::report_on(&*engine.project()?, &self.0, &self.1))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Hydrograph {
    pub cell: Cell,
    /// Those of an iteration, in place of the solution's.
    pub rates: Option<Vec<f64>>,
}

/// Time and head at the end of every step; empty without that simulation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Heads {
    pub plan: Vec<(f64, f64)>,
    pub reference: Vec<(f64, f64)>,
}

impl Question for Hydrograph {
    const NAME: &'static str = "hydrograph";
    const OF_SOLUTION: bool = true;
    type Answer = Heads;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Heads, String> {
        let (project, solution) = engine.solved()?;
        if !project.flow.contains(self.cell) {
            return Err(format!("The model that was solved has no cell at {}.", self.cell));
        }
        let heads =
            |run: &Option<Arc<Run>>| run.as_ref().map(|run| run.hydrograph(self.cell)).unwrap_or_default();
        let (mut plan, reference) = (heads(&solution.run), heads(&solution.reference_run));
        if let Some(rates) = self.rates {
            let project = project.clone();
            plan = heads(&engine.session.simulate(&project, &rates, &mut unobserved).ok());
        }
        Ok(Heads { plan, reference })
    }
}

/// Every table of a solution of the project, as an `.xlsx` file.
#[derive(Serialize, Deserialize)]
pub struct Workbook(pub Solution);

impl Question for Workbook {
    const NAME: &'static str = "workbook";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    type Answer = Vec<u8>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Vec<u8>, String> {
        reports::tables::workbook(&*engine.project()?, &self.0)
    }
}

/// The last response matrix.
#[derive(Serialize, Deserialize)]
pub struct Responses;

impl Question for Responses {
    const NAME: &'static str = "responses";
    type Answer = Option<Arc<ResponseMatrix>>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        Ok(engine.solved()?.1.response.clone())
    }
}
