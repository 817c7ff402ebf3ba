//! Values between the centres of cells, as colours and contours both take them.

use super::{Mesh, Plan, Point};

/// Gives each of the parent's covered cells the mean of the child's cells in it, so that the field runs on to
/// the child's frame.
pub fn with_covered_cells(plan: &Plan, values: &[f64]) -> Option<Vec<f64>> {
    let (parent, _) = plan.rulings().next().zip(plan.rulings().nth(1))?;
    let mut filled = values.to_vec();
    for child in plan.rulings() {
        let Some(block) = &child.refinement else { continue };
        let parts = block.cells_across;
        for (down, row) in block.rows.clone().enumerate() {
            for (across, column) in block.columns.clone().enumerate() {
                let rows = (0..parts).map(|part| child.index(down * parts + part, across * parts));
                let mut mean = Mean::default();
                rows.flat_map(|start| &values[start..start + parts]).for_each(|&value| mean.add(value, 1.0));
                filled[parent.index(row, column)] = mean.value();
            }
        }
    }
    Some(filled)
}

/// A running mean, so that equal values give exactly that value. It passes over NaN.
#[derive(Clone, Copy, Default)]
pub(super) struct Mean {
    mean: f64,
    weight: f64,
}

impl Mean {
    #[inline]
    pub fn add(&mut self, value: f64, weight: f64) {
        if !value.is_nan() {
            self.weight += weight;
            self.mean += (value - self.mean) * (weight / self.weight);
        }
    }

    pub fn value(self) -> f64 {
        if self.weight > 0.0 { self.mean } else { f64::NAN }
    }
}

/// Triangles that cover the polygons that have a value, with a value at each corner.
///
/// The corners are the centres of cells, and a hub for each vertex. A hub is the mean of the centres around its
/// vertex, so a plane stays a plane and no value overshoots. On a border it is the vertex itself.
#[derive(Clone, Debug)]
pub struct Facets {
    /// The cells, and then the hubs.
    pub nodes: Vec<(Point, f64)>,
}

impl Facets {
    pub fn new(mesh: &Mesh, values: &[f64]) -> Self {
        let mut means = vec![[Mean::default(); 3]; mesh.vertices.len()];
        let mut on_border = vec![false; mesh.vertices.len()];
        let mut nodes: Vec<(Point, f64)> = mesh.centres.iter().copied().zip(values.iter().copied()).collect();
        for (cell, &(centre, value)) in nodes.iter().enumerate().filter(|(_, node)| !node.1.is_nan()) {
            for edge in mesh.edges(cell) {
                let [x, y, mean] = &mut means[edge.from];
                x.add(centre.x, 1.0);
                y.add(centre.y, 1.0);
                mean.add(value, 1.0);
                on_border[edge.from] |= edge.beyond.is_none_or(|other| values[other].is_nan());
            }
        }
        nodes.extend(means.into_iter().enumerate().map(|(vertex, [x, y, mean])| {
            (
                if on_border[vertex] { mesh.vertices[vertex] } else { Point::new(x.value(), y.value()) },
                mean.value(),
            )
        }));
        Self { nodes }
    }

    /// The nodes of one triangle for each edge of `cell`, clockwise.
    pub fn of(&self, mesh: &Mesh, cell: usize) -> impl Iterator<Item = [usize; 3]> {
        let hubs = mesh.centres.len();
        mesh.edges(cell).iter().map(move |edge| {
            let beyond = edge.beyond.filter(|&other| !self.nodes[other].1.is_nan());
            [cell, beyond.unwrap_or(hubs + edge.from), hubs + edge.to]
        })
    }
}
