//! The address of a cell.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One block of an aquifer. Layer 0 is the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Cell {
    /// See [`FlowModel::model`](super::FlowModel::model). A model's own packages hold only 0.
    pub model: usize,
    pub layer: usize,
    pub place: Place,
}

/// Where a cell is in the plan of its grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Place {
    /// In a rectangular grid. Row 0 is the north edge, and column 0 the west.
    Crossing { row: usize, column: usize },
    /// In any other.
    Numbered(usize),
}

impl Cell {
    /// A cell of the first model, whose grid is rectangular.
    pub const fn new(layer: usize, row: usize, column: usize) -> Self {
        Self { model: 0, layer, place: Place::Crossing { row, column } }
    }

    /// The same cell, as its own model names it.
    pub fn local(self) -> Self {
        Self { model: 0, ..self }
    }

    /// The cell under it, which may be outside the grid.
    pub fn below(self) -> Self {
        Self { layer: self.layer + 1, ..self }
    }

    /// As files and tables give it. There, numbered cells are the columns of one row.
    pub fn row(self) -> usize {
        if let Place::Crossing { row, .. } = self.place { row } else { 0 }
    }

    pub fn column(self) -> usize {
        let (Place::Crossing { column, .. } | Place::Numbered(column)) = self.place;
        column
    }

    /// The cell of the same layer that has this [`Self::row`] and [`Self::column`].
    pub fn moved_to(self, row: usize, column: usize) -> Self {
        let place = match self.place {
            Place::Crossing { .. } => Place::Crossing { row, column },
            Place::Numbered(_) => Place::Numbered(column),
        };
        Self { place, ..self }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crossing { row, column } => {
                write!(f, "row {}, column {}", row.saturating_add(1), column.saturating_add(1))
            }
            Self::Numbered(number) => write!(f, "cell {}", number.saturating_add(1)),
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.model > 0 {
            write!(f, "grid {}, ", self.model.saturating_add(1))?;
        }
        write!(f, "layer {}, {}", self.layer.saturating_add(1), self.place)
    }
}
