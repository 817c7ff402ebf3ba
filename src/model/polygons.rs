//! A grid of vertices, whose cells are any polygons (MODFLOW 6's DISV).

use serde::{Deserialize, Serialize};

/// East and north.
pub type Vertex = [f64; 2];

/// Two cells are neighbours where both have an edge between the same two vertices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Polygons {
    pub vertices: Vec<Vertex>,
    pub cells: Vec<Polygon>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Polygon {
    /// Where its head is.
    pub centre: Vertex,
    /// Its vertices, in order either way round.
    pub corners: Vec<usize>,
}

impl Polygon {
    /// Pairs of vertices. The first corner may be given again as the last.
    pub fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        let next = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(next).map(|(&from, &to)| [from, to]).filter(|[from, to]| from != to)
    }
}

impl Polygons {
    pub fn area(&self, cell: usize) -> f64 {
        self.fan(cell).sum::<f64>().abs()
    }

    /// The signed area between the cell's centre and each of its edges. All have one sign if the centre sees
    /// every edge from within.
    pub(super) fn fan(&self, cell: usize) -> impl Iterator<Item = f64> {
        let polygon = &self.cells[cell];
        polygon.edges().map(|edge| self.triangle(polygon.centre, edge))
    }

    pub(super) fn triangle(&self, [x, y]: Vertex, edge: [usize; 2]) -> f64 {
        let [from, to] = edge.map(|vertex| self.vertices[vertex]);
        ((from[0] - x) * (to[1] - y) - (to[0] - x) * (from[1] - y)) / 2.0
    }

    /// Every edge, from its lower vertex, with its cell. The cells that share one come together.
    pub(super) fn sorted_edges(&self) -> Vec<([usize; 2], usize)> {
        let mut edges = Vec::new();
        for (cell, polygon) in self.cells.iter().enumerate() {
            edges.extend(polygon.edges().map(|[from, to]| ([from.min(to), from.max(to)], cell)));
        }
        edges.sort_unstable();
        edges
    }
}
