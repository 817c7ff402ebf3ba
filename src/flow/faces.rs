//! Flows between cells, for arrows on a map and for the cell-by-cell file.

use super::build::conductance::{Conductances, Face};
use crate::model::{Cell, FlowModel};

/// Flow out of each cell of a layer through its east, south and lower face.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FaceFlows {
    pub east: Vec<f64>,
    pub south: Vec<f64>,
    pub down: Vec<f64>,
}

/// The flows between cells at [`State::heads`](super::State::heads).
pub fn face_flows(model: &FlowModel, heads: &[f64], layer: usize) -> FaceFlows {
    let (grid, flow) = (&model.grid, face_flow(model, heads));
    let cells = layer * grid.cells_per_layer()..(layer + 1) * grid.cells_per_layer();
    let [east, south, down] =
        Face::ALL.map(|face| cells.clone().map(|index| flow(grid.cell(index), face)).collect());
    FaceFlows { east, south, down }
}

/// The same for any one face, found when it is asked for.
pub fn face_flow(model: &FlowModel, heads: &[f64]) -> impl Fn(Cell, Face) -> f64 {
    let conductances = Conductances::new(model);
    let flow = move |cell: Cell, face: Face| {
        let beyond = Some(face.beyond(cell)).filter(|&beyond| model.contains(beyond))?;
        let pair = [heads[model.grid.index(cell)], heads[model.grid.index(beyond)]];
        let is_wet = !pair[0].is_nan() && !pair[1].is_nan();
        Some(is_wet.then(|| conductances.through(cell, face))??.flow(pair))
    };
    move |cell, face| flow(cell, face).unwrap_or(0.0)
}
