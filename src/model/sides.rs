//! The sides that the cells of a layer share.

use super::{Grid, Lattice, Place, Polygons, Tiling};

/// A side of one cell, through which water can pass to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    pub beyond: Place,
    pub width: f64,
    /// Twice the distance to it from each cell's centre: on a rectangular grid, the cells' lengths.
    pub lengths: [f64; 2],
    /// The squared sine of the angle between east and the way through it.
    pub northness: f64,
}

/// Finds the sides of any cell of a valid grid.
pub struct Sides<'a>(Source<'a>);

enum Source<'a> {
    Lattice(&'a Lattice),
    /// Each side with its own cell's number, in the order of those.
    Listed(Vec<(usize, Side)>),
}

impl<'a> Sides<'a> {
    pub fn of(grid: &'a Grid) -> Self {
        Self(match &grid.tiling {
            Tiling::Rectangular(lattice) => Source::Lattice(lattice),
            Tiling::Vertices(polygons) => Source::Listed(shared_sides(polygons)),
        })
    }

    /// On a rectangular grid: west, east, north and south.
    #[inline]
    pub fn for_each(&self, place: Place, mut visit: impl FnMut(Side)) {
        match (&self.0, place) {
            (Source::Lattice(Lattice { column_widths, row_heights }), Place::Crossing { row, column }) => {
                let (width, height) = (column_widths[column], row_heights[row]);
                for column in [column.wrapping_sub(1), column + 1] {
                    if let Some(&other) = column_widths.get(column) {
                        let beyond = Place::Crossing { row, column };
                        visit(Side { beyond, width: height, lengths: [width, other], northness: 0.0 });
                    }
                }
                for row in [row.wrapping_sub(1), row + 1] {
                    if let Some(&other) = row_heights.get(row) {
                        let beyond = Place::Crossing { row, column };
                        visit(Side { beyond, width, lengths: [height, other], northness: 1.0 });
                    }
                }
            }
            (Source::Listed(sides), Place::Numbered(cell)) => {
                let own = sides[sides.partition_point(|side| side.0 < cell)..].iter();
                own.take_while(|side| side.0 == cell).for_each(|side| visit(side.1));
            }
            _ => {}
        }
    }

    pub fn are_neighbours(&self, first: Place, second: Place) -> bool {
        let mut is_found = false;
        self.for_each(first, |side| is_found |= side.beyond == second);
        is_found
    }
}

fn shared_sides(polygons: &Polygons) -> Vec<(usize, Side)> {
    let mut sides = Vec::new();
    for pair in polygons.sorted_edges().windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        let (edge, cells) = (pair[0].0, [pair[0].1, pair[1].1]);
        let [from, to] = edge.map(|vertex| polygons.vertices[vertex]);
        let width = (to[0] - from[0]).hypot(to[1] - from[1]);
        if width > 0.0 {
            let [first, second] =
                cells.map(|cell| 4.0 * polygons.triangle(polygons.cells[cell].centre, edge).abs() / width);
            let northness = ((to[0] - from[0]) / width).powi(2);
            let side = |beyond, lengths| Side { beyond: Place::Numbered(beyond), width, lengths, northness };
            sides.extend([
                (cells[0], side(cells[1], [first, second])),
                (cells[1], side(cells[0], [second, first])),
            ]);
        }
    }
    sides.sort_by_key(|&(cell, side)| (cell, side.beyond));
    sides
}
