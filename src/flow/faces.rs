//! Flows between cells, for arrows on a map and for the cell-by-cell file.

use super::conductance::{Conductances, Face};
use crate::model::FlowModel;

/// Flow out of each cell of a layer through its east, south and lower face.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FaceFlows {
    pub east: Vec<f64>,
    pub south: Vec<f64>,
    pub down: Vec<f64>,
}

/// The flows between cells at [`State::heads`](super::State::heads).
pub fn face_flows(model: &FlowModel, heads: &[f64], layer: usize) -> FaceFlows {
    let (grid, conductances) = (&model.grid, Conductances::new(model));
    let flow = |index: usize, face: Face| {
        let cell = grid.cell(index);
        let beyond = Some(face.beyond(cell)).filter(|&beyond| model.contains(beyond))?;
        let pair = [heads[index], heads[grid.index(beyond)]];
        let is_wet = !pair[0].is_nan() && !pair[1].is_nan();
        Some(is_wet.then(|| conductances.through(cell, face))??.flow(pair))
    };
    let cells = layer * grid.cells_per_layer()..(layer + 1) * grid.cells_per_layer();
    let [east, south, down] =
        Face::ALL.map(|face| cells.clone().map(|index| flow(index, face).unwrap_or(0.0)).collect());
    FaceFlows { east, south, down }
}
