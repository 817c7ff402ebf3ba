//! Where the cells of a rectangular grid lie.

use std::ops::Range;

use crate::model::{Cell, Lattice, Place, Refinement};

use super::{Point, Rect};

/// The lines between a grid's columns, or between its rows.
#[derive(Clone, Debug, PartialEq)]
pub struct Edges(Vec<f64>);

impl Edges {
    /// A width of 0, or one that validation will refuse, counts as 1, so that the model can still be looked at.
    pub fn new(widths: &[f64]) -> Self {
        let ends = widths.iter().scan(0.0, |end, &width| {
            *end += if width.is_finite() && width > 0.0 { width } else { 1.0 };
            Some(*end)
        });
        Self(std::iter::once(0.0).chain(ends).collect())
    }

    /// Each of `cells`, split into `parts`.
    pub(super) fn refined(&self, cells: &Range<usize>, parts: usize) -> Self {
        let edge = |fine: usize| {
            let cell = cells.start + fine / parts;
            self.edge(cell) + self.width(cell) * (fine % parts) as f64 / parts as f64
        };
        Self((0..=cells.len() * parts).map(edge).collect())
    }

    pub fn all(&self) -> &[f64] {
        &self.0
    }

    pub fn cells(&self) -> usize {
        self.0.len() - 1
    }

    fn end(&self) -> f64 {
        self.0[self.cells()]
    }

    pub fn edge(&self, index: usize) -> f64 {
        self.0[index.min(self.cells())]
    }

    pub fn width(&self, cell: usize) -> f64 {
        self.edge(cell + 1) - self.edge(cell)
    }

    pub fn centre(&self, cell: usize) -> f64 {
        self.edge(cell) + self.width(cell) / 2.0
    }

    pub fn narrowest(&self) -> f64 {
        (0..self.cells()).map(|cell| self.width(cell)).fold(f64::INFINITY, f64::min)
    }

    /// The cell that holds `position`, or the end cell on that side.
    pub fn nearest(&self, position: f64) -> usize {
        self.0.partition_point(|&edge| edge <= position).min(self.cells()).saturating_sub(1)
    }

    pub fn find(&self, position: f64) -> Option<usize> {
        (self.0[0]..self.end()).contains(&position).then(|| self.nearest(position))
    }

    /// The cells that lie at least partly between two positions.
    pub fn between(&self, from: f64, to: f64) -> Range<usize> {
        if to < self.0[0] || from > self.end() { 0..0 } else { self.nearest(from)..self.nearest(to) + 1 }
    }
}

/// A rectangular grid in the plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Ruling {
    pub columns: Edges,
    pub rows: Edges,
    pub model: usize,
    /// The one on show; none beneath a child's lowest.
    pub layer: Option<usize>,
    /// The [index](super::Plan::index) of its first cell.
    pub first: usize,
    /// Of a child.
    pub refinement: Option<Refinement>,
}

impl Ruling {
    pub(super) fn new(lattice: &Lattice, layer: usize) -> Self {
        let (columns, rows) = (Edges::new(&lattice.column_widths), Edges::new(&lattice.row_heights));
        Self { columns, rows, model: 0, layer: Some(layer), first: 0, refinement: None }
    }

    pub fn bounds(&self) -> Rect {
        self.block(0..self.rows.cells(), 0..self.columns.cells())
    }

    pub fn cells(&self) -> usize {
        self.rows.cells() * self.columns.cells()
    }

    /// Among the cells of the whole plan.
    #[inline]
    pub fn index(&self, row: usize, column: usize) -> usize {
        self.first + row * self.columns.cells() + column
    }

    pub fn cell(&self, row: usize, column: usize) -> Cell {
        Cell { model: self.model, layer: self.layer.unwrap_or(0), place: Place::Crossing { row, column } }
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Rect {
        let (x, y) = (&self.columns, &self.rows);
        Rect::new(x.edge(columns.start), y.edge(rows.start), x.edge(columns.end), y.edge(rows.end))
    }

    pub(super) fn cell_at(&self, point: Point) -> Option<Cell> {
        Some(self.cell(self.rows.find(point.y)?, self.columns.find(point.x)?))
    }

    /// The shorter side of a cell of mean size.
    pub fn typical_side(&self) -> f64 {
        let size = self.bounds().size();
        (size.x / self.columns.cells().max(1) as f64).min(size.y / self.rows.cells().max(1) as f64)
    }

    /// Rectangles that cover the cells for whose index `inside` holds: one for each run along a row.
    pub(super) fn cover(&self, inside: impl Fn(usize) -> bool) -> Vec<Rect> {
        let mut rects = Vec::new();
        for row in 0..self.rows.cells() {
            let found = runs(self.columns.cells(), |column| inside(self.index(row, column)));
            rects.extend(found.map(|columns| self.block(row..row + 1, columns)));
        }
        rects
    }

    /// The straight stretches of the border of the cells for whose index `inside` holds.
    pub(super) fn outline(&self, inside: impl Fn(usize) -> bool) -> Vec<[Point; 2]> {
        let (mut sides, mut upright, mut above) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..=self.rows.cells() {
            let columns = if row < self.rows.cells() { self.columns.cells() } else { 0 };
            let found = runs(columns, |column| inside(self.index(row, column)));
            let ends: Vec<usize> = found.flat_map(|run| [run.start, run.end]).collect();
            upright.extend(ends.iter().map(|&column| (column, row)));
            // The border along a row starts and stops where just one of the rows beside it has an end.
            above.extend(&ends);
            above.sort_unstable();
            let turns: Vec<usize> =
                above.chunk_by(usize::eq).filter(|same| same.len() == 1).map(|lone| lone[0]).collect();
            sides.extend(turns.chunks(2).map(|pair| self.block(row..row, pair[0]..pair[1])));
            above = ends;
        }
        upright.sort_unstable();
        for run in upright.chunk_by(|upper, lower| (upper.0, upper.1 + 1) == *lower) {
            let (column, row) = run[0];
            sides.push(self.block(row..row + run.len(), column..column));
        }
        sides.into_iter().map(|side| [side.min, side.max]).collect()
    }
}

/// The unbroken stretches of `0..count` on which `holds` is true.
pub fn runs(count: usize, holds: impl Fn(usize) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = (end..count).find(|&index| holds(index))?;
        end = (start..count).find(|&index| !holds(index)).unwrap_or(count);
        Some(start..end)
    })
}
