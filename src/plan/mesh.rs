//! Where the cells of a grid of vertices lie.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::model::Polygons;

use super::box_tree::BoxTree;
use super::{Point, Rect};

/// A cell's edge between two vertices, clockwise on the map.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub beyond: Option<usize>,
}

#[derive(Debug)]
pub struct Mesh {
    pub(super) source: Arc<Polygons>,
    pub vertices: Vec<Point>,
    pub centres: Vec<Point>,
    /// Around each cell.
    pub rects: Vec<Rect>,
    pub(super) bounds: Rect,
    pub(super) narrowest: f64,
    edges: Vec<Edge>,
    /// Where each cell's edges start, and where the last cell's end.
    starts: Vec<usize>,
    tree: BoxTree,
}

/// One is made for each grid, and is too large to compare.
impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Mesh {
    pub(super) fn new(source: &Arc<Polygons>) -> Self {
        let flipped = |[east, north]: [f64; 2]| Point::new(east, -north);
        let corners = source.cells.iter().flat_map(|cell| &cell.corners);
        let Rect { min: origin, max } =
            Rect::holding(corners.map(|&corner| flipped(source.vertices[corner])));
        let vertices: Vec<Point> = source.vertices.iter().map(|&vertex| flipped(vertex) - origin).collect();
        let centres: Vec<Point> = source.cells.iter().map(|cell| flipped(cell.centre) - origin).collect();
        let (mut edges, mut starts, mut rects) = (Vec::new(), vec![0], Vec::new());
        for (cell, &centre) in source.cells.iter().zip(&centres) {
            let mut own: Vec<Edge> = cell.edges().map(|[from, to]| Edge { from, to, beyond: None }).collect();
            let turn = |edge: &Edge| (vertices[edge.from] - centre).cross(vertices[edge.to] - centre);
            if own.iter().map(turn).sum::<f64>() < 0.0 {
                own = own.iter().rev().map(|edge| Edge { from: edge.to, to: edge.from, ..*edge }).collect();
            }
            rects.push(Rect::holding(own.iter().map(|edge| vertices[edge.from])));
            edges.extend(own);
            starts.push(edges.len());
        }
        link(&mut edges, &starts, vertices.len());
        let narrowest =
            rects.iter().map(|rect| rect.size().x.min(rect.size().y)).fold(f64::INFINITY, f64::min);
        let (bounds, tree) = (Rect { min: Point::default(), max: max - origin }, BoxTree::new(&rects));
        Self { source: source.clone(), vertices, centres, rects, bounds, narrowest, edges, starts, tree }
    }

    #[inline]
    pub fn edges(&self, cell: usize) -> &[Edge] {
        &self.edges[self.starts[cell]..self.starts[cell + 1]]
    }

    #[inline]
    pub fn ends(&self, edge: &Edge) -> [Point; 2] {
        [self.vertices[edge.from], self.vertices[edge.to]]
    }

    pub fn area(&self, cell: usize) -> f64 {
        self.source.area(cell)
    }

    /// Every cell whose rectangle meets `area`.
    pub fn visit(&self, area: Rect, mut visit: impl FnMut(usize)) {
        self.tree.visit(area, &mut visit);
    }

    pub(super) fn find(&self, point: Point) -> Option<usize> {
        let mut found = None;
        self.visit(Rect { min: point, max: point }, |cell| {
            let edges = self.edges(cell).iter().map(|edge| self.ends(edge));
            let passed = edges.filter_map(|ends| crossing(ends, point.y)).filter(|&x| x > point.x);
            if passed.count() % 2 == 1 {
                found = Some(cell);
            }
        });
        found
    }

    /// The cell that holds `point`, or else the one with the nearest centre.
    pub(super) fn nearest(&self, point: Point) -> usize {
        let distances = self.centres.iter().map(|&centre| (centre - point).length()).enumerate();
        self.find(point).or_else(|| Some(distances.min_by(|a, b| a.1.total_cmp(&b.1))?.0)).unwrap_or(0)
    }

    /// The closed borders of the cells for which `inside` holds. Those of holes run the other way round.
    pub(super) fn borders(&self, inside: impl Fn(usize) -> bool) -> Vec<Vec<Point>> {
        let edges = (0..self.centres.len()).filter(|&cell| inside(cell)).flat_map(|cell| self.edges(cell));
        let mut left: BTreeSet<(usize, usize)> =
            edges.filter(|edge| !edge.beyond.is_some_and(&inside)).map(|edge| (edge.from, edge.to)).collect();
        let mut rings = Vec::new();
        while let Some(&(mut at, _)) = left.first() {
            let mut ring = vec![self.vertices[at]];
            while let Some(&edge) = left.range((at, 0)..(at + 1, 0)).next() {
                left.remove(&edge);
                at = edge.1;
                ring.push(self.vertices[at]);
            }
            rings.push(ring);
        }
        rings
    }
}

/// Where an edge passes the height `y`. Both cells that share the edge get the same answer, and a line through
/// a vertex passes only the edges that lie south of it.
pub(super) fn crossing([from, to]: [Point; 2], y: f64) -> Option<f64> {
    let (upper, lower) = if from.y < to.y { (from, to) } else { (to, from) };
    (upper.y <= y && y < lower.y).then(|| upper.x + (lower.x - upper.x) * (y - upper.y) / (lower.y - upper.y))
}

/// Finds the cell beyond each edge: the one that has it the other way round.
fn link(edges: &mut [Edge], starts: &[usize], vertices: usize) {
    let mut leaving: Vec<Vec<(usize, usize)>> = vec![Vec::new(); vertices];
    for (cell, own) in starts.windows(2).enumerate() {
        edges[own[0]..own[1]].iter().for_each(|edge| leaving[edge.from].push((edge.to, cell)));
    }
    for edge in edges {
        edge.beyond = leaving[edge.to].iter().find(|back| back.0 == edge.from).map(|back| back.1);
    }
}
