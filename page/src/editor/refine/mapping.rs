//! Which cells of a refined grid stand for each of the old one's.

use std::ops::Range;

use gwm::model::{Cell, Field, Lattice};

use crate::plan::Edges;

/// The rows, or the columns, before and after.
pub(super) struct Axis {
    old: Edges,
    new: Edges,
    /// For each new cell, the old one that holds its centre.
    sources: Vec<usize>,
}

impl Axis {
    fn new(old: &[f64], new: &[f64]) -> Self {
        let (old, new) = (Edges::new(old), Edges::new(new));
        Self { sources: (0..new.cells()).map(|cell| old.nearest(new.centre(cell))).collect(), old, new }
    }

    /// The new cell that holds the centre of an old one, or else the nearest that has its centre in that one.
    pub fn middle(&self, old: usize) -> usize {
        let (holder, own) = (self.new.nearest(self.old.centre(old)), self.own(old));
        if own.is_empty() { holder } else { holder.clamp(own.start, own.end - 1) }
    }

    /// The new cells whose centres are in an old one. A narrow one may have none.
    pub fn own(&self, old: usize) -> Range<usize> {
        self.sources.partition_point(|&source| source < old)
            ..self.sources.partition_point(|&source| source <= old)
    }

    /// As [`Self::own`], and never empty.
    pub fn parts(&self, old: usize) -> Range<usize> {
        Some(self.own(old))
            .filter(|own| !own.is_empty())
            .unwrap_or_else(|| self.middle(old)..self.middle(old) + 1)
    }

    pub fn width(&self, new: usize) -> f64 {
        self.new.width(new)
    }

    pub fn cells(&self) -> usize {
        self.new.cells()
    }

    fn shares(&self, old: usize) -> impl Iterator<Item = (usize, f64)> {
        let parts = self.parts(old);
        let whole: f64 = parts.clone().map(|part| self.width(part)).sum();
        parts.map(move |part| (part, self.width(part) / whole))
    }

    /// The old cells that a new one overlaps, with the share of it that each is.
    fn overlaps(&self, new: usize) -> Vec<(usize, f64)> {
        let (from, to) = (self.new.edge(new), self.new.edge(new + 1));
        let share =
            |old: usize| (self.old.edge(old + 1).min(to) - self.old.edge(old).max(from)) / (to - from);
        self.old.between(from, to).map(|old| (old, share(old))).filter(|&(_, share)| share > 1e-6).collect()
    }
}

pub(super) struct Mapping {
    pub rows: Axis,
    pub columns: Axis,
}

impl Mapping {
    pub fn new(old: &Lattice, new: &Lattice) -> Self {
        Self {
            rows: Axis::new(&old.row_heights, &new.row_heights),
            columns: Axis::new(&old.column_widths, &new.column_widths),
        }
    }

    /// Where a thing goes that stands at one point.
    pub fn point(&self, cell: Cell) -> Cell {
        cell.moved_to(self.rows.middle(cell.row()), self.columns.middle(cell.column()))
    }

    /// Where a thing goes that is spread over its cell, with shares by area that add up to 1.
    pub fn parts(&self, cell: Cell) -> Vec<(Cell, f64)> {
        let in_row = |(row, of_row): (usize, f64)| {
            self.columns
                .shares(cell.column())
                .map(move |(column, share)| (cell.moved_to(row, column), of_row * share))
        };
        self.rows.shares(cell.row()).flat_map(in_row).collect()
    }

    /// Those that have their centres in `cell`, and so belong to no other.
    pub fn own(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        let in_row = move |row| self.columns.own(cell.column()).map(move |column| cell.moved_to(row, column));
        self.rows.own(cell.row()).flat_map(in_row)
    }

    /// Each new cell takes the value at its centre, so that zones stay zones.
    pub fn sample<T: Copy + PartialEq>(&self, field: &mut Field<T>) {
        if let Field::Cells(values) = field {
            let (values, width) = (&*values, self.columns.old.cells());
            let in_row =
                |&row: &usize| self.columns.sources.iter().map(move |column| values[row * width + column]);
            *field = Field::from_cells(self.rows.sources.iter().flat_map(in_row).collect());
        }
    }

    /// Each new cell takes the mean over its area, so that the total stays.
    pub fn average(&self, field: &mut Field) {
        let Field::Cells(values) = field else { return };
        let [rows, columns] = [&self.rows, &self.columns]
            .map(|axis| Vec::from_iter((0..axis.cells()).map(|new| axis.overlaps(new))));
        let width = self.columns.old.cells();
        let mean = |rows: &[(usize, f64)], columns: &[(usize, f64)]| {
            // From the first, so that equal values come out exactly.
            let first = values[rows[0].0 * width + columns[0].0];
            let in_row = |&(row, of_row): &(usize, f64)| {
                columns
                    .iter()
                    .map(|&(column, share)| (values[row * width + column] - first) * of_row * share)
                    .sum::<f64>()
            };
            first + rows.iter().map(in_row).sum::<f64>()
        };
        let means = rows.iter().flat_map(|rows| columns.iter().map(|columns| mean(rows, columns))).collect();
        *field = Field::from_cells(means);
    }
}
