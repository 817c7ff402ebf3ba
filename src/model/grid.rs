//! A model's grid, in plan.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Cell, Place, Placement, Polygons};

/// Its layers are those of the [`Aquifer`](super::Aquifer).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub tiling: Tiling,
    pub length_unit: LengthUnit,
    /// Of the first model only: its children follow from it.
    pub placement: Option<Placement>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tiling {
    Rectangular(Lattice),
    Vertices(Arc<Polygons>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lattice {
    /// West to east (DELR).
    pub column_widths: Vec<f64>,
    /// North to south (DELC).
    pub row_heights: Vec<f64>,
}

impl Grid {
    pub fn rectangular(column_widths: Vec<f64>, row_heights: Vec<f64>, length_unit: LengthUnit) -> Self {
        Self {
            tiling: Tiling::Rectangular(Lattice { column_widths, row_heights }),
            length_unit,
            placement: None,
        }
    }

    pub fn lattice(&self) -> Option<&Lattice> {
        if let Tiling::Rectangular(lattice) = &self.tiling { Some(lattice) } else { None }
    }

    pub fn lattice_mut(&mut self) -> Option<&mut Lattice> {
        if let Tiling::Rectangular(lattice) = &mut self.tiling { Some(lattice) } else { None }
    }

    /// Of its arrays in a file: see [`Cell::row`].
    pub fn rows(&self) -> usize {
        self.lattice().map_or(1, |lattice| lattice.row_heights.len())
    }

    pub fn columns(&self) -> usize {
        match &self.tiling {
            Tiling::Rectangular(lattice) => lattice.column_widths.len(),
            Tiling::Vertices(polygons) => polygons.cells.len(),
        }
    }

    /// The place that files and tables give by this row and column, which are inside the grid.
    pub fn place_at(&self, row: usize, column: usize) -> Place {
        if self.lattice().is_some() { Place::Crossing { row, column } } else { Place::Numbered(column) }
    }

    /// In the order of a [`Field`](super::Field).
    pub fn places(&self) -> impl Iterator<Item = Place> + Clone {
        (0..self.rows())
            .flat_map(move |row| (0..self.columns()).map(move |column| self.place_at(row, column)))
    }

    pub fn cells_per_layer(&self) -> usize {
        self.rows() * self.columns()
    }

    pub fn contains(&self, place: Place) -> bool {
        match (&self.tiling, place) {
            (Tiling::Rectangular(lattice), Place::Crossing { row, column }) => {
                row < lattice.row_heights.len() && column < lattice.column_widths.len()
            }
            (Tiling::Vertices(polygons), Place::Numbered(number)) => number < polygons.cells.len(),
            _ => false,
        }
    }

    /// The cell's place in a [`Field`](super::Field).
    #[inline]
    pub fn plan_index(&self, cell: Cell) -> usize {
        cell.row() * self.columns() + cell.column()
    }

    /// The cell at `index` among this grid's, by layer and place.
    pub fn cell(&self, index: usize) -> Cell {
        let (layer, in_plan) = (index / self.cells_per_layer(), index % self.cells_per_layer());
        Cell { model: 0, layer, place: self.place_at(in_plan / self.columns(), in_plan % self.columns()) }
    }

    pub fn area(&self, cell: Cell) -> f64 {
        match &self.tiling {
            Tiling::Rectangular(lattice) => {
                lattice.row_heights[cell.row()] * lattice.column_widths[cell.column()]
            }
            Tiling::Vertices(polygons) => polygons.area(cell.column()),
        }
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
