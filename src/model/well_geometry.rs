//! What a cell is to a bore within it.

use super::{Cell, FlowModel, Grid, Tiling};

impl Grid {
    /// A cell's extent along a row, and along a column. A polygon counts as a square of its area.
    pub(crate) fn sizes(&self, cell: Cell) -> [f64; 2] {
        match self.lattice() {
            Some(lattice) => [lattice.column_widths[cell.column()], lattice.row_heights[cell.row()]],
            None => [self.area(cell).sqrt(); 2],
        }
    }

    /// From some fixed point, along a row and along a column.
    pub(crate) fn centre(&self, cell: Cell) -> [f64; 2] {
        let middle = |sizes: &[f64], index: usize| sizes[..index].iter().sum::<f64>() + sizes[index] / 2.0;
        match &self.tiling {
            Tiling::Rectangular(lattice) => {
                [middle(&lattice.column_widths, cell.column()), middle(&lattice.row_heights, cell.row())]
            }
            Tiling::Vertices(polygons) => polygons.cells[cell.column()].centre,
        }
    }
}

impl FlowModel {
    /// How far from a bore in `cell` the head is the cell's. A bore must be narrower.
    pub fn equivalent_radius(&self, cell: Cell) -> f64 {
        let Self { aquifer, grid, .. } = self.model_of(cell);
        let anisotropy = aquifer.layers[cell.layer].anisotropy.at(grid.plan_index(cell));
        equivalent_radius(grid.sizes(cell), anisotropy)
    }
}

/// Peaceman's (1983).
pub(crate) fn equivalent_radius([along_row, along_column]: [f64; 2], anisotropy: f64) -> f64 {
    let ratio = anisotropy.sqrt().sqrt();
    0.28 * (along_row * ratio).hypot(along_column / ratio) / (ratio + 1.0 / ratio)
}
