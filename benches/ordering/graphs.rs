//! Seeded graphs like those of groundwater models. The tests of the linear solvers use them too.

use std::collections::HashMap;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

#[derive(Clone, Default)]
pub struct Graph {
    pub unknowns: usize,
    pub links: Vec<[u32; 2]>,
    pub lattice: Vec<[u32; 3]>,
}

impl Graph {
    pub fn new(unknowns: u32, links: impl IntoIterator<Item = [u32; 2]>) -> Self {
        Self { unknowns: unknowns as usize, links: links.into_iter().collect(), lattice: Vec::new() }
    }

    pub fn lattice(layers: u32, side: u32) -> Self {
        let lattice = (0..layers * side * side).map(|at| [at / side / side, at / side % side, at % side]);
        Self { lattice: lattice.collect(), ..Self::of_squares(side, |_, _| 1).layered(layers) }
    }

    /// Squares split into triangles by either diagonal.
    pub fn triangles(side: u32) -> Self {
        let mut random = Pcg64::seed_from_u64(1);
        // A square's first triangle has its west side; the other has its east side.
        let northern: Vec<u32> = (0..side * side).map(|_| random.random_range(0..2)).collect();
        let mut links = Vec::new();
        for at in 0..side * side {
            links.push([2 * at, 2 * at + 1]);
            links.extend((at % side > 0).then(|| [2 * at - 1, 2 * at]));
            if let Some(north) = at.checked_sub(side) {
                links.push([2 * north + 1 - northern[north as usize], 2 * at + northern[at as usize]]);
            }
        }
        Self::new(2 * side * side, links)
    }

    /// The Voronoi cells of one random point in each square.
    pub fn voronoi(side: u32) -> Self {
        let mut random = Pcg64::seed_from_u64(2);
        let within = |at: u32| [at / side, at % side].map(|x| f64::from(x) + random.random::<f64>());
        let points: Vec<[f64; 2]> = (0..side * side).map(within).collect();
        let near = |x: u32| x.saturating_sub(3)..side.min(x + 4);
        let mut links = Vec::new();
        for at in 0..side * side {
            let others =
                near(at / side).flat_map(|row| near(at % side).map(move |column| row * side + column));
            let offset =
                |other: u32| [0, 1].map(|axis| points[other as usize][axis] - points[at as usize][axis]);
            let offsets: Vec<_> = others.clone().map(offset).collect();
            links.extend(
                others
                    .filter(|&other| other > at && has_face(offset(other), &offsets))
                    .map(|other| [at, other]),
            );
        }
        Self::new(side * side, links)
    }

    /// Squares 8 wide, halved three times towards a winding river.
    pub fn quadtree(side: u32) -> Self {
        Self::of_squares(8 * side, |row, column| {
            let is_whole = |&width: &u32| {
                let [y, x] =
                    [row, column].map(|at| f64::from(at / width * width + width / 2) / f64::from(8 * side));
                (y - 0.5 - 0.25 * (9.0 * x).sin()).abs() > 0.01 * f64::from(width)
            };
            [8, 4, 2].into_iter().find(is_whole).unwrap_or(1)
        })
    }

    /// A lattice whose middle ninth is three times as fine.
    pub fn parent_and_child(side: u32) -> Self {
        let is_inside = |at: u32| (side / 3..2 * side / 3).contains(&(at / 3));
        Self::of_squares(3 * side, |row, column| if is_inside(row) && is_inside(column) { 1 } else { 3 })
    }

    /// Copies of this graph, each cell linked to the one beneath.
    pub fn layered(self, layers: u32) -> Self {
        let cells = self.unknowns as u32;
        let within = (0..layers)
            .flat_map(|layer| self.links.iter().map(move |link| link.map(|at| at + layer * cells)));
        Self::new(layers * cells, within.chain((cells..layers * cells).map(|at| [at - cells, at])))
    }

    /// Adds to a full lattice the bores of wells through all its layers. Every tenth runs along a row instead.
    pub fn with_wells(mut self, wells: u32) -> Self {
        let mut random = Pcg64::seed_from_u64(3);
        let [layers, side, _] = self.lattice[self.lattice.len() - 1].map(|last| last + 1);
        for well in 0..wells {
            let top = random.random_range(0..side * side);
            let length = random.random_range(2..=side.min(100) / 2).min(side - top % side);
            let (cells, stride) = if well % 10 == 9 { (length, 1) } else { (layers, side * side) };
            self = self.with_hub((0..cells).map(|cell| top + cell * stride));
        }
        self
    }

    /// Adds an unknown that is linked to these.
    pub fn with_hub(mut self, cells: impl Iterator<Item = u32>) -> Self {
        self.links.extend(cells.map(|cell| [self.unknowns as u32, cell]));
        self.unknowns += 1;
        self
    }

    /// Adds a lake over a square of the top layer, a third of the grid's `side` across.
    pub fn with_lake(self, side: u32) -> Self {
        let shore = side / 4..side / 4 + side / 3;
        self.with_hub(
            (0..side * side).filter(|at| shore.contains(&(at / side)) && shore.contains(&(at % side))),
        )
    }

    pub fn without_hint(self) -> Self {
        Self { lattice: Vec::new(), ..self }
    }

    /// `width` gives the size of the square that covers a row and column.
    fn of_squares(side: u32, width: impl Fn(u32, u32) -> u32) -> Self {
        let mut numbers = HashMap::new();
        let (mut cells, mut links) = (Vec::new(), Vec::new());
        for at in 0..side * side {
            let (row, column) = (at / side, at % side);
            let (width, next) = (width(row, column), numbers.len() as u32);
            let cell = *numbers.entry([row - row % width, column - column % width]).or_insert(next);
            cells.push(cell);
            let earlier = [(column > 0).then(|| at - 1), at.checked_sub(side)].into_iter().flatten();
            links.extend(earlier.map(|at| [cells[at as usize], cell]).filter(|link| link[0] != cell));
        }
        links.sort_unstable();
        links.dedup();
        Self::new(numbers.len() as u32, links)
    }
}

/// Whether some of the bisector between the origin and `point` is no nearer to any of `others`.
fn has_face(point: [f64; 2], others: &[[f64; 2]]) -> bool {
    // The limits keep the cells on the grid's edge from meeting far outside it.
    let (mut low, mut high) = (-2.0 / point[0].hypot(point[1]), 2.0 / point[0].hypot(point[1]));
    for &[x, y] in others.iter().filter(|&&other| other != point && other != [0.0; 2]) {
        let slope = point[0] * y - point[1] * x;
        let limit = (x * (x - point[0]) + y * (y - point[1])) / (2.0 * slope);
        if slope > 0.0 { high = high.min(limit) } else { low = low.max(limit) }
    }
    low < high
}
