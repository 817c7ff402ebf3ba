//! Flows between cells, for arrows on a map and for the cell-by-cell file.

use super::build::conductance::Conductances;
use crate::model::{Cell, FlowModel, Place, Sides};

/// The three faces through which a cell of a rectangular grid leads to a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    East,
    South,
    Down,
}

impl Face {
    pub const ALL: [Self; 3] = [Self::East, Self::South, Self::Down];

    /// The cell beyond the face, which may be outside the grid.
    pub fn beyond(self, cell: Cell) -> Cell {
        let (row, column) = (cell.row(), cell.column());
        match self {
            Self::East => Cell { place: Place::Crossing { row, column: column + 1 }, ..cell },
            Self::South => Cell { place: Place::Crossing { row: row + 1, column }, ..cell },
            Self::Down => cell.below(),
        }
    }
}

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
fn face_flow(model: &FlowModel, heads: &[f64]) -> impl Fn(Cell, Face) -> f64 {
    let flow = flow_between(model, heads);
    move |cell, face| flow(cell, face.beyond(cell))
}

/// The flow from one of a model's own cells to one beside or below it, and 0 to any other. `heads` start with
/// that model's.
pub fn flow_between(model: &FlowModel, heads: &[f64]) -> impl Fn(Cell, Cell) -> f64 {
    let (conductances, sides) = (Conductances::new(model), Sides::of(&model.grid));
    move |from, to| {
        if !model.contains(to) {
            return 0.0;
        }
        let pair = [from, to].map(|cell| heads[model.index(cell)]);
        let mut flow = 0.0;
        if pair[0].is_nan() || pair[1].is_nan() {
            return flow;
        }
        if to == from.below() {
            flow = conductances.down(from).map_or(0.0, |conductance| conductance.flow(pair));
        }
        sides.for_each(from.place, |side| {
            if to == (Cell { place: side.beyond, ..from }) {
                flow += conductances.across(from, side).map_or(0.0, |conductance| conductance.flow(pair));
            }
        });
        flow
    }
}
