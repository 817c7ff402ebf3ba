//! Where the cells of an even or uneven grid lie.

use std::ops::{Add, Mul, Range, Sub};

use gwm::model::{Cell, Grid};

/// East and south of the grid's north-west corner, or right and down on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub fn towards(self, other: Self, fraction: f64) -> Self {
        self + (other - self) * fraction
    }

    pub fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        let (along, offset) = (to - from, self - from);
        let fraction =
            (offset.x * along.x + offset.y * along.y) / along.length().powi(2).max(f64::MIN_POSITIVE);
        (self - from.towards(to, fraction.clamp(0.0, 1.0))).length()
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub const fn new(left: f64, top: f64, right: f64, bottom: f64) -> Self {
        Self { min: Point::new(left, top), max: Point::new(right, bottom) }
    }

    pub fn around(centre: Point, size: Point) -> Self {
        Self { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn grown(self, margin: f64) -> Self {
        Self::new(self.min.x - margin, self.min.y - margin, self.max.x + margin, self.max.y + margin)
    }

    pub fn contains(self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    pub fn intersection(self, other: Self) -> Self {
        let (min, max) = (self.min, self.max);
        Self::new(
            min.x.max(other.min.x),
            min.y.max(other.min.y),
            max.x.min(other.max.x),
            max.y.min(other.max.y),
        )
    }
}

/// The lines between a grid's columns, or between its rows, from 0 to its extent.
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

    pub fn all(&self) -> &[f64] {
        &self.0
    }

    pub fn cells(&self) -> usize {
        self.0.len() - 1
    }

    pub fn extent(&self) -> f64 {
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
        (0.0..self.extent()).contains(&position).then(|| self.nearest(position))
    }

    /// The cells that lie at least partly between two positions.
    pub fn between(&self, from: f64, to: f64) -> Range<usize> {
        if to < 0.0 || from > self.extent() { 0..0 } else { self.nearest(from)..self.nearest(to) + 1 }
    }
}

/// A grid seen from above.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub columns: Edges,
    pub rows: Edges,
}

impl Plan {
    pub fn new(grid: &Grid) -> Self {
        Self {
            columns: Edges::new(&grid.lattice().expect("a rectangular grid").column_widths),
            rows: Edges::new(&grid.lattice().expect("a rectangular grid").row_heights),
        }
    }

    pub fn bounds(&self) -> Rect {
        Rect::new(0.0, 0.0, self.columns.extent(), self.rows.extent())
    }

    pub fn cells(&self) -> usize {
        self.rows.cells() * self.columns.cells()
    }

    pub fn index(&self, row: usize, column: usize) -> usize {
        row * self.columns.cells() + column
    }

    pub fn contains(&self, cell: Cell) -> bool {
        cell.row() < self.rows.cells() && cell.column() < self.columns.cells()
    }

    pub fn centre(&self, cell: Cell) -> Point {
        Point::new(self.columns.centre(cell.column()), self.rows.centre(cell.row()))
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Rect {
        let (x, y) = (&self.columns, &self.rows);
        Rect::new(x.edge(columns.start), y.edge(rows.start), x.edge(columns.end), y.edge(rows.end))
    }

    pub fn rect(&self, cell: Cell) -> Rect {
        self.block(cell.row()..cell.row() + 1, cell.column()..cell.column() + 1)
    }

    pub fn cell_at(&self, layer: usize, point: Point) -> Option<Cell> {
        Some(Cell::new(layer, self.rows.find(point.y)?, self.columns.find(point.x)?))
    }

    pub fn nearest_cell(&self, layer: usize, point: Point) -> Cell {
        Cell::new(layer, self.rows.nearest(point.y), self.columns.nearest(point.x))
    }

    /// The shorter side of a cell of mean size.
    pub fn typical_side(&self) -> f64 {
        let mean = |edges: &Edges| edges.extent() / edges.cells().max(1) as f64;
        mean(&self.columns).min(mean(&self.rows))
    }

    /// Rectangles that cover the cells for whose index `inside` holds: one for each run along a row.
    pub fn cover(&self, inside: impl Fn(usize) -> bool) -> Vec<Rect> {
        let mut rects = Vec::new();
        for row in 0..self.rows.cells() {
            let found = runs(self.columns.cells(), |column| inside(self.index(row, column)));
            rects.extend(found.map(|columns| self.block(row..row + 1, columns)));
        }
        rects
    }

    /// The straight stretches of the border of the cells for whose index `inside` holds.
    pub fn outline(&self, inside: impl Fn(usize) -> bool) -> Vec<[Point; 2]> {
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

    /// The face that two neighbouring cells share.
    pub fn face(&self, [first, second]: [Cell; 2]) -> [Point; 2] {
        let shared = self.rect(first).intersection(self.rect(second));
        [shared.min, shared.max]
    }
}

/// The unbroken stretches of `0..count` on which `holds` is true.
pub(super) fn runs(count: usize, holds: impl Fn(usize) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = (end..count).find(|&index| holds(index))?;
        end = (start..count).find(|&index| !holds(index)).unwrap_or(count);
        Some(start..end)
    })
}
