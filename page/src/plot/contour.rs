//! Contour lines of cell-centred values.
//!
//! Marching squares runs on quarters of cells, between a cell's centre, the middles of two faces and a
//! corner. Lines so reach the faces of inactive and dry cells, meet them at a right angle as equipotentials
//! meet a no-flow boundary, and never enter them.

use std::collections::{BTreeMap, BTreeSet};

use super::{Edges, Plan, Point};

#[derive(Clone, Debug, PartialEq)]
pub struct Contour {
    pub level: f64,
    /// A closed line ends at its first point.
    pub lines: Vec<Vec<Point>>,
}

/// A point of the lattice of quarter cells, as row and column: even on cells' edges, odd at their centres.
type Node = (usize, usize);

/// The pieces of one level's lines. Each is keyed by the lattice side on which it starts, and holds its
/// two ends and the side on which it stops.
type Pieces = BTreeMap<Node, ([Point; 2], Node)>;

/// The lines at ascending `levels` through one layer's `values`, which are NaN where there is none.
pub fn contours(plan: &Plan, values: &[f64], levels: &[f64]) -> Vec<Contour> {
    let lattice = Lattice { plan, values };
    let mut pieces = vec![Pieces::new(); levels.len()];
    for row in 0..=plan.rows.cells() {
        for column in 0..=plan.columns.cells() {
            let corner = (2 * row, 2 * column);
            let around = lattice.around(corner);
            let low =
                around.into_iter().fold(f64::INFINITY, |low, value| if value < low { value } else { low });
            let first = levels.partition_point(|&level| level <= low);
            let crossed = |level: &&f64| around.iter().any(|value| value >= level);
            for (&level, pieces) in levels[first..].iter().take_while(crossed).zip(&mut pieces[first..]) {
                lattice.cut_around(corner, around, level, pieces);
            }
        }
    }
    levels.iter().zip(pieces).map(|(&level, pieces)| Contour { level, lines: joined(pieces) }).collect()
}

struct Lattice<'a> {
    plan: &'a Plan,
    values: &'a [f64],
}

/// The cells before and after a lattice line, which are the same cell if the line is its centre line.
fn beside(line: usize) -> [usize; 2] {
    [line.div_ceil(2).wrapping_sub(1), line / 2]
}

impl Lattice<'_> {
    /// The values north-west, north-east, south-west and south-east of a node.
    #[inline]
    fn around(&self, (row, column): Node) -> [f64; 4] {
        let ([north, south], [west, east]) = (beside(row), beside(column));
        let at = |row: usize, column: usize| {
            let inside = row < self.plan.rows.cells() && column < self.plan.columns.cells();
            if inside { self.values[self.plan.index(row, column)] } else { f64::NAN }
        };
        [at(north, west), at(north, east), at(south, west), at(south, east)]
    }

    fn position(&self, (row, column): Node) -> Point {
        let along = |edges: &Edges, line: usize| {
            if line.is_multiple_of(2) { edges.edge(line / 2) } else { edges.centre(line / 2) }
        };
        Point::new(along(&self.plan.columns, column), along(&self.plan.rows, row))
    }

    /// Bilinear between the centres of the cells that have a value.
    fn value(&self, node: Node) -> f64 {
        let weights = |edges: &Edges, line: usize| {
            beside(line).map(|cell| 1.0 / edges.width(cell.min(edges.cells() - 1)))
        };
        let ([north, south], [west, east]) =
            (weights(&self.plan.rows, node.0), weights(&self.plan.columns, node.1));
        let weighted =
            self.around(node).into_iter().zip([north * west, north * east, south * west, south * east]);
        let (mut mean, mut total) = (0.0, 0.0);
        // A running mean, so that equal values give exactly that value.
        for (value, weight) in weighted.filter(|(value, _)| !value.is_nan()) {
            total += weight;
            mean += (value - mean) * (weight / total);
        }
        mean
    }

    fn cut_around(&self, corner: Node, around: [f64; 4], level: f64, pieces: &mut Pieces) {
        for (quarter, value) in around.into_iter().enumerate() {
            // Cells that touch only at a corner exchange no water, and no line runs between them.
            if value.is_nan() || (around[quarter ^ 1].is_nan() && around[quarter ^ 2].is_nan()) {
                continue;
            }
            let (row, column) = (corner.0 + quarter / 2 - 1, corner.1 + quarter % 2 - 1);
            self.cut(
                [(row, column), (row, column + 1), (row + 1, column + 1), (row + 1, column)],
                level,
                pieces,
            );
        }
    }

    /// Adds the pieces in one quarter cell, whose `nodes` run clockwise. Higher values lie on their left.
    fn cut(&self, nodes: [Node; 4], level: f64, pieces: &mut Pieces) {
        let values = nodes.map(|node| self.value(node));
        let high = |index: usize| values[index % 4] >= level;
        let crossing = |side: usize| {
            let (from, to) = (side % 4, (side + 1) % 4);
            let fraction = (level - values[from]) / (values[to] - values[from]);
            let key = (nodes[from].0 + nodes[to].0, nodes[from].1 + nodes[to].1);
            (key, self.position(nodes[from]).towards(self.position(nodes[to]), fraction))
        };
        // At a saddle, the mean decides which pair of opposite nodes is connected.
        let turns = if values.iter().sum::<f64>() / 4.0 >= level { [1, 2, 3] } else { [3, 2, 1] };
        for start in (0..4).filter(|&side| high(side) && !high(side + 1)) {
            let rising =
                turns.into_iter().map(|turn| start + turn).find(|&side| !high(side) && high(side + 1));
            if let Some(stop) = rising {
                let ((first, from), (last, to)) = (crossing(start), crossing(stop));
                pieces.insert(first, ([from, to], last));
            }
        }
    }
}

/// Open lines are followed from their free ends; what is left is closed.
fn joined(mut pieces: Pieces) -> Vec<Vec<Point>> {
    let stops: BTreeSet<Node> = pieces.values().map(|&(_, stop)| stop).collect();
    let (closed, open): (Vec<Node>, Vec<Node>) = pieces.keys().partition(|start| stops.contains(start));
    let mut lines = Vec::new();
    for mut side in open.into_iter().chain(closed) {
        let mut line = Vec::new();
        while let Some(([from, to], stop)) = pieces.remove(&side) {
            if line.is_empty() {
                line.push(from);
            }
            line.push(to);
            side = stop;
        }
        line.dedup();
        if line.len() > 1 {
            lines.push(line);
        }
    }
    lines
}
