//! What a result is handed over as: the memo, and layers for a GIS.

use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::manage::{Solution, Status, unobserved};
use gwm::model::Project;
use gwm::reports::{self, Study, layers};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::explore::first_error;
use super::{Engine, Host, Question};

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Deliverable {
    Memo,
    Layers,
}

/// Writes the plan on show. What the page does not hold of it is simulated here; nothing is solved again.
#[derive(Serialize, Deserialize)]
pub struct HandOver {
    pub deliverable: Deliverable,
    /// Names a plan that is not the project's own solution.
    pub label: Option<String>,
    /// None for an iteration or an estimate, which has only its `values`.
    pub solution: Option<Arc<Solution>>,
    pub values: Vec<f64>,
    pub simulation: Option<Arc<Simulation>>,
    pub reference: Option<Arc<Simulation>>,
}

impl Question for HandOver {
    const NAME: &'static str = "hand over";
    const STANDS_ALONE: bool = true;
    const IN_ANNEX: bool = true;
    /// The file, and the warnings that go with it.
    type Answer = (ByteBuf, String);

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        let (project, session) = (engine.project()?, &mut engine.session);
        let (solution, simulation) =
            match self.solution.filter(|own| self.label.is_none() || is_solve_of(&project, own)) {
                Some(solution) => (solution, self.simulation),
                None => {
                    let solution =
                        session.evaluate(&project, &self.values, &mut unobserved).map_err(first_error)?;
                    let simulation = solution.run.as_ref().map(|run| Arc::new(run.simulation()));
                    (Arc::new(solution), simulation)
                }
            };
        let reference = self.reference.or_else(|| {
            let wells = project.management.flow_variables.iter();
            let rates: Vec<f64> = wells.map(|well| well.reference_rate).collect();
            Some(Arc::new(session.simulate(&project, &rates, &mut unobserved).ok()?.simulation()))
        });
        let study = Study::new(&project, &solution, simulation.as_deref(), reference.as_deref());
        let study = study.labelled(self.label.as_deref());
        Ok(match self.deliverable {
            Deliverable::Memo => (reports::memo(&study).into_bytes().into(), String::new()),
            Deliverable::Layers => {
                let layers = layers::zipped(&study)?;
                (layers.bytes.into(), layers.warnings.join(" "))
            }
        })
    }
}

/// A lesson's view may show a plan that it has priced its own way, or that it solved with other bounds.
fn is_solve_of(project: &Project, solution: &Solution) -> bool {
    let management = &project.management;
    let posed = management.constraints().map(|(item, name)| (item, name, management.bound(item)));
    let solved = solution.constraints.iter().map(|result| (result.item, &*result.name, Some(result.bound)));
    let has_same_limits = solution.objective.is_none() || posed.eq(solved);
    has_same_limits && !matches!(solution.status, Status::Evaluated | Status::Formulated)
}
