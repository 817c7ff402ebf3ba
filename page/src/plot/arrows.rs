//! Arrows that show where groundwater flows.

use gwm::flow::Face;
use gwm::model::Cell;

use super::{Plan, Point, Viewport};

/// The least distance between arrows, in pixels.
const SPACING: f64 = 34.0;

/// Only the faces under the arrows are looked at, so a large grid costs no more than a small one.
pub struct FlowField<'a> {
    layer: usize,
    face_flow: &'a dyn Fn(Cell, Face) -> f64,
    /// The flow per unit of width that has an arrow of full length. Flow near wells far exceeds it.
    strong: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow {
    /// Its middle, in the plan.
    pub at: Point,
    /// Of length 1 where flow is strong, and shorter by the square root where it is weaker.
    pub vector: Point,
}

impl<'a> FlowField<'a> {
    pub fn new(plan: &Plan, layer: usize, face_flow: &'a dyn Fn(Cell, Face) -> f64) -> Self {
        let mut field = Self { layer, face_flow, strong: 0.0 };
        let stride = |cells: usize| (0..cells).step_by(cells.div_ceil(20).max(1));
        let centres = stride(plan.rows.cells()).flat_map(|row| {
            stride(plan.columns.cells())
                .map(move |column| Point::new(plan.columns.centre(column), plan.rows.centre(row)))
        });
        let mut strengths: Vec<f64> =
            centres.filter_map(|at| field.at(plan, at)).map(Point::length).collect();
        strengths.retain(|&strength| strength > 0.0);
        strengths.sort_by(f64::total_cmp);
        field.strong = strengths.get(strengths.len() * 9 / 10).copied().unwrap_or(f64::INFINITY);
        field
    }

    /// Flow per unit of width, linear between a cell's opposite faces.
    pub fn at(&self, plan: &Plan, point: Point) -> Option<Point> {
        let (cell, flow) = (plan.cell_at(self.layer, point)?, self.face_flow);
        let (size, offset) = (plan.rect(cell).size(), point - plan.rect(cell).min);
        let west = cell
            .column()
            .checked_sub(1)
            .map_or(0.0, |column| flow(cell.moved_to(cell.row(), column), Face::East));
        let north =
            cell.row().checked_sub(1).map_or(0.0, |row| flow(cell.moved_to(row, cell.column()), Face::South));
        let eastward = west + (flow(cell, Face::East) - west) * offset.x / size.x;
        let southward = north + (flow(cell, Face::South) - north) * offset.y / size.y;
        Some(Point::new(eastward / size.y, southward / size.x))
    }

    /// Arrows on a staggered lattice that is fixed to the plan, so that they move with it.
    pub fn arrows(&self, plan: &Plan, view: Viewport) -> Vec<Arrow> {
        let side = plan.typical_side();
        let step = side * ((2.0 * (SPACING / view.scale / side).log2()).ceil() / 2.0).exp2();
        let seen = view.visible().intersection(plan.bounds());
        let steps = |from: f64, to: f64| (from / step).floor() as i64..=(to / step) as i64;
        let points = steps(seen.min.y, seen.max.y).flat_map(|row| {
            let stagger = if row % 2 == 0 { 0.25 } else { 0.75 };
            steps(seen.min.x, seen.max.x)
                .map(move |column| Point::new(column as f64 + stagger, row as f64 + 0.5) * step)
        });
        let arrow = |at| {
            let flow = self.at(plan, at)?;
            let strength = flow.length() / self.strong;
            (strength > 0.004)
                .then(|| Arrow { at, vector: flow * (strength.sqrt().min(1.0) / flow.length()) })
        };
        points.filter_map(arrow).collect()
    }
}
