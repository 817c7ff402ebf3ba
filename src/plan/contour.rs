//! Contour lines of cell-centred values.
//!
//! On a rectangular grid, marching squares runs on quarters of cells, between a cell's centre, the middles of two faces and a
//! corner. Lines so reach the faces of inactive and dry cells, meet them at a right angle as equipotentials
//! meet a no-flow boundary, and never enter them. A child takes the values along its frame from its parent, so
//! that their lines meet. Polygons are contoured on triangles.

use std::collections::{BTreeMap, BTreeSet};

use super::blend::{Facets, Mean, with_covered_cells};
use super::{Edges, Mesh, Plan, Point, Ruling};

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

/// The lines at ascending `levels` through `values`, which go by the plan's index and are NaN where there is none.
pub fn contours(plan: &Plan, values: &[f64], levels: &[f64]) -> Vec<Contour> {
    let mut contours: Vec<_> = levels.iter().map(|&level| Contour { level, lines: Vec::new() }).collect();
    let mut add = |pieces: Vec<Pieces>| {
        contours.iter_mut().zip(pieces).for_each(|(contour, pieces)| contour.lines.extend(joined(pieces)));
    };
    if let Some(mesh) = plan.mesh() {
        add(cut_polygons(mesh, values, levels));
    }
    let filled = with_covered_cells(plan, values);
    let lattices =
        || plan.rulings().map(|grid| Lattice { plan, grid, values: filled.as_deref().unwrap_or(values) });
    lattices().for_each(|lattice| add(lattice.pieces(levels)));
    contours
}

/// The places in `levels` of those that lie among `values`.
#[inline]
fn crossed(levels: &[f64], values: &[f64]) -> std::ops::Range<usize> {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for &value in values {
        (low, high) = (if value < low { value } else { low }, if value > high { value } else { high });
    }
    let first = levels.partition_point(|&level| level <= low);
    first..first + levels[first..].iter().take_while(|&&level| level <= high).count()
}

fn cut_polygons(mesh: &Mesh, values: &[f64], levels: &[f64]) -> Vec<Pieces> {
    let (facets, mut pieces) = (Facets::new(mesh, values), vec![Pieces::new(); levels.len()]);
    let cells = (0..mesh.centres.len()).filter(|&cell| !values[cell].is_nan());
    for nodes in cells.flat_map(|cell| facets.of(mesh, cell)) {
        let values = nodes.map(|node| facets.nodes[node].1);
        for place in crossed(levels, &values) {
            let (level, high) = (levels[place], |corner: usize| values[corner % 3] >= levels[place]);
            let crossing = |falls: bool| {
                let side = (0..3).find(|&side| high(side) == falls && high(side + 1) != falls)?;
                let ends = [nodes[side], nodes[(side + 1) % 3]];
                let key = (ends[0].min(ends[1]), ends[0].max(ends[1]));
                let ((from, first), (to, second)) = (facets.nodes[key.0], facets.nodes[key.1]);
                Some((key, from.towards(to, (level - first) / (second - first))))
            };
            if let Some(((first, from), (last, to))) = crossing(true).zip(crossing(false)) {
                pieces[place].insert(first, ([from, to], last));
            }
        }
    }
    pieces
}

#[derive(Clone, Copy)]
struct Lattice<'a> {
    plan: &'a Plan,
    grid: &'a Ruling,
    values: &'a [f64],
}

/// The cells before and after a lattice line, which are the same cell if the line is its centre line.
fn beside(line: usize) -> [usize; 2] {
    [line.div_ceil(2).wrapping_sub(1), line / 2]
}

impl Lattice<'_> {
    fn pieces(&self, levels: &[f64]) -> Vec<Pieces> {
        let (rows, columns) = (self.grid.rows.cells(), self.grid.columns.cells());
        let mut pieces = vec![Pieces::new(); levels.len()];
        for row in 0..=rows {
            for column in 0..=columns {
                let corner = (2 * row, 2 * column);
                let around = self.around(corner);
                // The frame's values may lie outside those of the cells.
                let on_frame = self.grid.model > 0 && (row % rows == 0 || column % columns == 0);
                for place in if on_frame { 0..levels.len() } else { crossed(levels, &around) } {
                    self.cut_around(corner, around, levels[place], &mut pieces[place]);
                }
            }
        }
        pieces
    }

    /// The values north-west, north-east, south-west and south-east of a node.
    #[inline]
    fn around(&self, (row, column): Node) -> [f64; 4] {
        let ([north, south], [west, east]) = (beside(row), beside(column));
        let at = |row: usize, column: usize| {
            let inside = row < self.grid.rows.cells() && column < self.grid.columns.cells();
            if inside { self.values[self.grid.index(row, column)] } else { f64::NAN }
        };
        [at(north, west), at(north, east), at(south, west), at(south, east)]
    }

    fn position(&self, (row, column): Node) -> Point {
        let along = |edges: &Edges, line: usize| {
            if line.is_multiple_of(2) { edges.edge(line / 2) } else { edges.centre(line / 2) }
        };
        Point::new(along(&self.grid.columns, column), along(&self.grid.rows, row))
    }

    /// The parent's value at a node on a child's frame, if the parent has a cell with a value there.
    fn frame_value(&self, (row, column): Node) -> Option<f64> {
        let block = self.grid.refinement.as_ref()?;
        if row % (2 * self.grid.rows.cells()) != 0 && column % (2 * self.grid.columns.cells()) != 0 {
            return None;
        }
        let (parent, parts) = (Self { grid: self.plan.rulings().next()?, ..*self }, block.cells_across);
        let before = (2 * block.rows.start + row / parts, 2 * block.columns.start + column / parts);
        let after =
            (2 * block.rows.start + row.div_ceil(parts), 2 * block.columns.start + column.div_ceil(parts));
        let has_outside = |node: Node| {
            parent.around(node).iter().enumerate().any(|(quarter, value)| {
                let (row, column) = (beside(node.0)[quarter / 2], beside(node.1)[quarter % 2]);
                !(value.is_nan() || block.rows.contains(&row) && block.columns.contains(&column))
            })
        };
        let (first, fraction) = (parent.value(before), (row % parts + column % parts) as f64 / parts as f64);
        (has_outside(before) && has_outside(after)).then(|| first + (parent.value(after) - first) * fraction)
    }

    /// Bilinear between the centres of the cells that have a value.
    fn value(&self, node: Node) -> f64 {
        if let Some(value) = self.frame_value(node) {
            return value;
        }
        let weights = |edges: &Edges, line: usize| {
            beside(line).map(|cell| 1.0 / edges.width(cell.min(edges.cells() - 1)))
        };
        let ([north, south], [west, east]) =
            (weights(&self.grid.rows, node.0), weights(&self.grid.columns, node.1));
        let weighted =
            self.around(node).into_iter().zip([north * west, north * east, south * west, south * east]);
        let mut mean = Mean::default();
        weighted.for_each(|(value, weight)| mean.add(value, weight));
        mean.value()
    }

    fn cut_around(&self, corner: Node, around: [f64; 4], level: f64, pieces: &mut Pieces) {
        for (quarter, value) in around.into_iter().enumerate() {
            // Cells that touch only at a corner exchange no water, and no line runs between them.
            if value.is_nan() || [1, 2, 3].map(|turn| around[quarter ^ turn].is_nan()) == [true, true, false]
            {
                continue;
            }
            let (row, column) = (corner.0 + quarter / 2 - 1, corner.1 + quarter % 2 - 1);
            if self.plan.hides(self.grid.index(row / 2, column / 2)) {
                continue;
            }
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
