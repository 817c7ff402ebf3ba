//! The cells along a line, and how far apart two are.

use crate::model::{Cell, Place};
use crate::ordered::Ordered;

use super::mesh::crossing;
use super::{Plan, Point, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bearing {
    East,
    South,
}

impl Bearing {
    /// `point` with x along the bearing and y across it, or the reverse.
    pub fn turn(self, point: Point) -> Point {
        if self == Self::East { point } else { Point::new(point.y, point.x) }
    }
}

/// Where a line enters and leaves a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub cell: Cell,
    pub from: f64,
    pub to: f64,
}

/// How many rows and columns apart two cells of one rectangular grid are.
fn steps_between(a: Cell, b: Cell) -> Option<[usize; 2]> {
    (a.model == b.model && matches!(a.place, Place::Crossing { .. }))
        .then(|| [a.row().abs_diff(b.row()), a.column().abs_diff(b.column())])
}

impl Plan {
    /// The line through `point` from one side of the plan to the other.
    pub fn line_through(&self, point: Point, bearing: Bearing) -> [Point; 2] {
        let Rect { min, max } = self.bounds();
        [min, max].map(|end| bearing.turn(Point::new(bearing.turn(end).x, bearing.turn(point).y)))
    }

    /// The cells on show along that line, in order.
    pub fn cut(&self, point: Point, bearing: Bearing) -> Vec<Stretch> {
        let (mut stretches, across) = (Vec::new(), bearing.turn(point).y);
        if let Some(mesh) = self.mesh() {
            mesh.visit(Rect::holding(self.line_through(point, bearing)), |number| {
                let edges =
                    mesh.edges(number).iter().map(|edge| mesh.ends(edge).map(|end| bearing.turn(end)));
                let mut passes: Vec<f64> = edges.filter_map(|ends| crossing(ends, across)).collect();
                passes.order_by(f64::total_cmp);
                let (cell, pairs) =
                    (self.numbered(number), passes.chunks_exact(2).filter(|pair| pair[0] < pair[1]));
                stretches.extend(pairs.map(|pair| Stretch { cell, from: pair[0], to: pair[1] }));
            });
        }
        for grid in self.rulings() {
            let is_row = bearing == Bearing::East;
            let (along, beside) =
                if is_row { (&grid.columns, &grid.rows) } else { (&grid.rows, &grid.columns) };
            let Some(line) = beside.find(across) else { continue };
            let all = (0..along.cells()).map(|place| Stretch {
                cell: if is_row { grid.cell(line, place) } else { grid.cell(place, line) },
                from: along.edge(place),
                to: along.edge(place + 1),
            });
            stretches.extend(all.filter(|stretch| !self.hides(self.index(stretch.cell))));
        }
        stretches.order_by(|a, b| a.from.total_cmp(&b.from));
        stretches
    }

    /// The cell `count` further along the line through the centre of `cell`, or the last that way.
    pub fn step(&self, cell: Cell, bearing: Bearing, count: isize) -> Cell {
        let cut = self.cut(self.centre(cell), bearing);
        let here = cut.iter().position(|stretch| stretch.cell == cell);
        here.map_or(cell, |here| cut[here.saturating_add_signed(count).min(cut.len() - 1)].cell)
    }

    /// The cells on show along a straight line between two, with both ends. Each touches the next.
    pub fn line(&self, from: Cell, to: Cell) -> Vec<Cell> {
        if let Some([rows, columns]) = steps_between(from, to) {
            let steps = rows.max(columns);
            let cell = |step: usize| {
                let fraction = step as f64 / steps.max(1) as f64;
                let along =
                    |a: usize, b: usize| (a as f64 + (b as f64 - a as f64) * fraction).round() as usize;
                from.moved_to(along(from.row(), to.row()), along(from.column(), to.column()))
            };
            let cells: Vec<Cell> = (0..=steps).map(cell).collect();
            if !cells.iter().any(|&cell| self.hides(self.index(cell))) {
                return cells;
            }
        }
        let mut cells = vec![from];
        self.bisect([from, to].map(|cell| (cell, self.centre(cell))), 30, &mut cells);
        cells.dedup();
        cells
    }

    /// Adds the cells after the first end. `depth` stops the search at a hole in the grid.
    fn bisect(&self, [first, last]: [(Cell, Point); 2], depth: usize, cells: &mut Vec<Cell>) {
        if depth == 0 || self.touch(first.0, last.0) {
            return cells.push(last.0);
        }
        let point = first.1.towards(last.1, 0.5);
        let middle = (self.nearest_cell(point), point);
        self.bisect([first, middle], depth - 1, cells);
        self.bisect([middle, last], depth - 1, cells);
    }

    /// Whether two cells have at least a corner in common, seen from above.
    pub fn touch(&self, a: Cell, b: Cell) -> bool {
        match (steps_between(a, b), self.mesh()) {
            (Some([rows, columns]), _) => rows.max(columns) <= 1,
            (_, Some(_)) => {
                let corners = self.ring(b);
                self.ring(a).iter().any(|corner| corners.contains(corner))
            }
            _ => self.rect(a).meets(self.rect(b)),
        }
    }

    /// How many cells apart two are, eastward and southward; roughly, unless one rectangular grid has both.
    pub fn apart(&self, a: Cell, b: Cell) -> Point {
        if let Some([rows, columns]) = steps_between(a, b) {
            return Point::new(columns as f64, rows as f64);
        }
        let gap = (self.centre(a) - self.centre(b)) * (1.0 / self.side_near(a).max(self.side_near(b)));
        Point::new(gap.x.abs(), gap.y.abs())
    }
}
