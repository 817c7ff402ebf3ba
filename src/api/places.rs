//! Cells and reaches.

use super::Project;
use crate::model::{self, FlowModel, Place, ReachId};

/// A cell of the flow model. Its numbers count from 0, while messages and files count from 1.
///
/// A grid that is not rectangular has one row, and its cells are the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Cell {
    /// 0, unless it is in a refined grid inside the first.
    pub grid: usize,
    pub layer: usize,
    pub row: usize,
    pub column: usize,
}

impl Cell {
    pub const fn new(layer: usize, row: usize, column: usize) -> Self {
        Self { grid: 0, layer, row, column }
    }

    pub const fn in_grid(self, grid: usize) -> Self {
        Self { grid, ..self }
    }

    pub(super) fn of(cell: model::Cell) -> Self {
        Self::new(cell.layer, cell.row(), cell.column()).in_grid(cell.model)
    }

    /// It may be outside the grid, which validation tells.
    pub(super) fn within(self, flow: &FlowModel) -> model::Cell {
        let Self { grid, layer, row, column } = self;
        let place = match flow.model(grid) {
            Some(model) if row == 0 => model.grid.place_at(row, column),
            _ => Place::Crossing { row, column },
        };
        model::Cell { model: grid, layer, place }
    }
}

/// A reach of a stream (STR or SFR). Its numbers count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Reach {
    /// As [`Cell::grid`].
    pub grid: usize,
    pub segment: usize,
    pub reach: usize,
}

impl Reach {
    pub const fn new(segment: usize, reach: usize) -> Self {
        Self { grid: 0, segment, reach }
    }

    pub const fn in_grid(self, grid: usize) -> Self {
        Self { grid, ..self }
    }

    pub(super) fn of(id: ReachId) -> Self {
        Self::new(id.segment, id.reach).in_grid(id.model)
    }

    pub(super) fn id(self) -> ReachId {
        ReachId { model: self.grid, segment: self.segment, reach: self.reach }
    }
}

impl Project {
    /// The numbers of layers, rows and columns of each grid, in the order of heads and maps.
    pub fn shapes(&self) -> Vec<[usize; 3]> {
        self.0.flow.models().map(|model| [model.layers(), model.grid.rows(), model.grid.columns()]).collect()
    }

    /// The length of each stress period.
    pub fn periods(&self) -> Vec<f64> {
        self.0.flow.periods.iter().map(|period| period.length).collect()
    }
}
