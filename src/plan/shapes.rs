//! The cells that a polygon covers, and that a line crosses.

use super::mesh::crossing;
use super::{Plan, Point, Rect};
use crate::model::Cell;
use crate::ordered::Ordered;

/// A line that cuts less than this share of the narrowest cell off a corner may miss that cell.
const GRAZE: f64 = 1e-3;

impl Plan {
    /// The cells on show whose centres are inside an odd number of `rings`, so that a ring within another is a
    /// hole. A ring need not repeat its first point. They are in ascending order, and may be inactive.
    pub fn cells_within(&self, rings: &[Vec<Point>]) -> Vec<Cell> {
        let mut cells = Vec::new();
        if rings.iter().all(Vec::is_empty) {
            return cells;
        }
        let (mut line, mut passes) = (f64::NAN, Vec::new());
        self.visit_within(Rect::holding(rings.iter().flatten().copied()), &mut |cell| {
            let centre = self.centre(cell);
            if centre.y != line {
                let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
                line = centre.y;
                passes = edges.filter_map(|(&from, &to)| crossing([from, to], line)).collect();
            }
            if passes.iter().filter(|&&x| x <= centre.x).count() % 2 == 1 {
                cells.push(cell);
            }
        });
        cells.order();
        cells
    }

    /// The cells on show that `path` passes through, in its order, and again if it comes back. They may be inactive.
    pub fn cells_along(&self, path: &[Point]) -> Vec<Cell> {
        let mut cells: Vec<Cell> = path.first().and_then(|&start| self.cell_at(start)).into_iter().collect();
        let (bounds, narrowest) = (self.bounds(), self.narrowest());
        for leg in path.windows(2) {
            let mut pending = vec![[leg[0], leg[1]]];
            while let Some([from, to]) = pending.pop() {
                let (length, middle) = ((to - from).length(), from.towards(to, 0.5));
                let (first, last) = (self.cell_at(from), self.cell_at(to));
                let is_settled = match (first, last) {
                    (None, None) => length < 0.25 * narrowest || !Rect::holding([from, to]).meets(bounds),
                    _ => first == last || length < GRAZE * narrowest,
                };
                if is_settled || !length.is_finite() || middle == from || middle == to {
                    cells.extend(last.filter(|cell| cells.last() != Some(cell)));
                } else {
                    pending.extend([[middle, to], [from, middle]]);
                }
            }
        }
        cells
    }
}
