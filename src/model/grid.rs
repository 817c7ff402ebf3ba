//! The finite-difference grid and the addresses of its cells.

use std::fmt;

use serde::{Deserialize, Serialize};

/// One block of the grid. Row 0 is the north edge, column 0 the west, layer 0 the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Cell {
    pub layer: usize,
    pub row: usize,
    pub column: usize,
}

impl Cell {
    pub const fn new(layer: usize, row: usize, column: usize) -> Self {
        Self { layer, row, column }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [layer, row, column] = [self.layer, self.row, self.column].map(|index| index.saturating_add(1));
        write!(f, "layer {layer}, row {row}, column {column}")
    }
}

/// The grid in plan. Its layers are those of the [`Aquifer`](super::Aquifer).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// West to east (DELR).
    pub column_widths: Vec<f64>,
    /// North to south (DELC).
    pub row_heights: Vec<f64>,
    pub length_unit: LengthUnit,
}

impl Grid {
    pub fn rows(&self) -> usize {
        self.row_heights.len()
    }

    pub fn columns(&self) -> usize {
        self.column_widths.len()
    }

    pub fn cells_per_layer(&self) -> usize {
        self.rows() * self.columns()
    }

    pub fn contains(&self, cell: Cell) -> bool {
        cell.row < self.rows() && cell.column < self.columns()
    }

    /// The cell's place in a [`Field`](super::Field).
    pub fn plan_index(&self, cell: Cell) -> usize {
        cell.row * self.columns() + cell.column
    }

    /// The cell's place among all cells, by layer, row and column.
    pub fn index(&self, cell: Cell) -> usize {
        cell.layer * self.cells_per_layer() + self.plan_index(cell)
    }

    /// The inverse of [`Self::index`].
    pub fn cell(&self, index: usize) -> Cell {
        let in_plan = index % self.cells_per_layer();
        Cell::new(index / self.cells_per_layer(), in_plan / self.columns(), in_plan % self.columns())
    }

    pub fn area(&self, cell: Cell) -> f64 {
        self.row_heights[cell.row] * self.column_widths[cell.column]
    }
}

/// LENUNI. A label only: nothing is converted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LengthUnit {
    #[default]
    Undefined,
    Feet,
    Meters,
    Centimeters,
}

impl LengthUnit {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Undefined => "L",
            Self::Feet => "ft",
            Self::Meters => "m",
            Self::Centimeters => "cm",
        }
    }
}
