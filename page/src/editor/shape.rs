//! Strokes as sets of cells.

use std::ops::Range;

use gwm::model::{Cell, Grid};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Shape {
    #[default]
    Brush,
    Line,
    Rectangle,
}

/// A rectangle of cells in plan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Block {
    pub(super) fn whole(grid: &Grid) -> Self {
        Self { rows: 0..grid.rows(), columns: 0..grid.columns() }
    }

    pub(super) fn between(a: Cell, b: Cell) -> Self {
        let span = |a: usize, b: usize| a.min(b)..a.max(b) + 1;
        Self { rows: span(a.row(), b.row()), columns: span(a.column(), b.column()) }
    }

    /// The square of side `size` around `cell`, cut at the grid's edges.
    pub(super) fn around(cell: Cell, size: usize, grid: &Grid) -> Self {
        let span = |centre: usize, count: usize| {
            centre.saturating_sub(size.saturating_sub(1) / 2)..(centre + size / 2 + 1).min(count)
        };
        Self { rows: span(cell.row(), grid.rows()), columns: span(cell.column(), grid.columns()) }
    }

    pub(super) fn contains(&self, cell: Cell) -> bool {
        self.rows.contains(&cell.row()) && self.columns.contains(&cell.column())
    }
}

/// The cells of one layer that some blocks cover.
pub(super) struct Region {
    pub layer: usize,
    columns: usize,
    covered: Vec<bool>,
}

impl Region {
    pub fn new(grid: &Grid, layer: usize, blocks: &[Block]) -> Self {
        let columns = grid.columns();
        let mut covered = vec![false; grid.cells_per_layer()];
        for block in blocks {
            for row in block.rows.clone() {
                covered[row * columns..][block.columns.clone()].fill(true);
            }
        }
        Self { layer, columns, covered }
    }

    pub fn contains(&self, cell: Cell) -> bool {
        cell.layer == self.layer && self.covered[cell.row() * self.columns + cell.column()]
    }

    pub fn plan_size(&self) -> usize {
        self.covered.len()
    }

    pub fn plan_indices(&self) -> impl Iterator<Item = usize> {
        self.covered.iter().enumerate().filter_map(|(index, &covered)| covered.then_some(index))
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.plan_indices().map(|index| Cell::new(self.layer, index / self.columns, index % self.columns))
    }
}

/// The cells along a straight line, with both ends, in the layer of `from`.
pub(super) fn line(from: Cell, to: Cell) -> impl Iterator<Item = Cell> {
    let steps = from.row().abs_diff(to.row()).max(from.column().abs_diff(to.column()));
    (0..=steps).map(move |step| {
        let fraction = step as f64 / steps.max(1) as f64;
        let along = |a: usize, b: usize| (a as f64 + (b as f64 - a as f64) * fraction).round() as usize;
        Cell::new(from.layer, along(from.row(), to.row()), along(from.column(), to.column()))
    })
}
