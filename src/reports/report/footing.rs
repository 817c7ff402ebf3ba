//! What the report needs of the parts of a solution that stay with its solver.

use serde::{Deserialize, Serialize};

use crate::flow::Observation;
use crate::lp::Sense;
use crate::manage::Solution;
use crate::model::{Measure, Project, Quantity};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Footing {
    /// Of the last linear program: its variables, slacks among them, and its rows.
    pub(super) size: Option<[usize; 2]>,
    /// Of its columns.
    pub(super) costs: Vec<f64>,
    /// For each limit, the head or flow that it is measured from; 0 if there is none.
    pub(super) references: Vec<f64>,
}

impl Footing {
    pub fn of(project: &Project, solution: &Solution) -> Self {
        let program = solution.program.as_deref();
        let size = program.map(|program| {
            let slacks = program.rows.iter().filter(|row| row.sense != Sense::Equal).count();
            [program.columns.len() + slacks, program.rows.len()]
        });
        let costs = program.map(|program| program.columns.iter().map(|column| column.cost).collect());
        let references = project.management.limits.iter().enumerate().map(|(index, limit)| {
            let measure = solution.area(index).map_or(&limit.measure, |area| &area.worst.measure);
            reference_state(measure, limit.period, solution).unwrap_or(0.0)
        });
        Self { size, costs: costs.unwrap_or_default(), references: references.collect() }
    }
}

fn reference_state(measure: &Measure, period: usize, solution: &Solution) -> Option<f64> {
    let quantity = match *measure {
        Measure::BoundaryDepletion { ref cells } => Quantity::Discharge { cells: cells.clone(), period },
        Measure::Drawdown { cell } => Quantity::Head { cell, period },
        Measure::Depletion { reach } => Quantity::Streamflow { reach, period },
        _ => return None,
    };
    solution.reference_run.as_ref()?.observe(&Observation { terms: vec![(quantity, 1.0)] })
}
