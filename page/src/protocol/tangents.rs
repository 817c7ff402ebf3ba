//! Questions of the view that steps through sequential linear programming.

use serde::{Deserialize, Serialize};

use super::{Engine, Host, Question, Simulated};
use crate::teach::tangents::{Curve, Descent, Region, Step, Tangent, descend};

/// A curve is left coarser than usual, and descents unsettled, if they would take longer.
const CURVE_MILLISECONDS: f64 = 2_000.0;
const DESCENTS_MILLISECONDS: f64 = 60_000.0;

/// One whole iteration from a plan. The page reveals it by stages.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct TakeStep {
    pub values: Vec<f64>,
    pub region: Region,
    /// The well along whose rate the curve runs; without one, it runs along the step.
    pub along: Option<usize>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct StepTaken {
    pub asked: TakeStep,
    pub here: Simulated,
    pub step: Step,
    /// The step's plan, or why it cannot be the next.
    pub found: Result<Simulated, String>,
    pub curve: Curve,
}

impl Question for TakeStep {
    const NAME: &'static str = "take step";
    const IN_ANNEX: bool = true;
    type Answer = StepTaken;

    fn answer(self, engine: &mut Engine, host: &mut dyn Host) -> Result<StepTaken, String> {
        let (project, session) = (engine.project()?, &mut engine.session);
        if self.region.scales.len() != project.management.flow_variables.len() {
            return Err("The wells have changed.".into());
        }
        let tangent = Tangent::at(session, &project, &self.values)?;
        let step = tangent.step(&self.region)?;
        let found = Tangent::at(session, &project, &step.values).map(|next| next.plan.into());
        let deadline = host.now() + CURVE_MILLISECONDS;
        let mut curve = Curve::through(&tangent, &step, self.along, &self.region);
        curve.trace(session, &project, &tangent, &|| host.now() < deadline);
        Ok(StepTaken { asked: self, here: tangent.plan.into(), step, found, curve })
    }
}

/// A whole descent from each start.
#[derive(Serialize, Deserialize)]
pub struct Descend {
    pub starts: Vec<Vec<f64>>,
    pub region: Region,
}

impl Question for Descend {
    const NAME: &'static str = "descend";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    type Answer = Vec<Result<(Descent, Simulated), String>>;

    fn answer(self, engine: &mut Engine, host: &mut dyn Host) -> Result<Self::Answer, String> {
        let (project, deadline) = (engine.project()?, host.now() + DESCENTS_MILLISECONDS);
        if self.region.scales.len() != project.management.flow_variables.len() {
            return Err("The wells have changed.".into());
        }
        let from = |start: &Vec<f64>| {
            let descent =
                descend(&mut engine.session, &project, start, &self.region, &|| host.now() < deadline)?;
            let simulated = descent.plan.clone().into();
            Ok((descent, simulated))
        };
        Ok(self.starts.iter().map(from).collect())
    }
}
