//! Arrows that show where groundwater flows.

use super::{Plan, Point, Viewport};
use crate::flow::FaceFlows;

/// The least distance between arrows, in pixels.
const SPACING: f64 = 34.0;

#[derive(Clone, Debug)]
pub struct FlowField {
    flows: FaceFlows,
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

impl FlowField {
    pub fn new(plan: &Plan, flows: FaceFlows) -> Self {
        let mut field = Self { flows, strong: 0.0 };
        let stride = |cells: usize| (0..cells).step_by(cells.div_ceil(64).max(1));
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
        let cell = plan.cell_at(0, point)?;
        let (index, rect) = (plan.index(cell.row, cell.column), plan.rect(cell));
        let (size, offset) = (rect.size(), point - rect.min);
        let west = if cell.column == 0 { 0.0 } else { self.flows.east[index - 1] };
        let north = if cell.row == 0 { 0.0 } else { self.flows.south[index - plan.columns.cells()] };
        let eastward = west + (self.flows.east[index] - west) * offset.x / size.x;
        let southward = north + (self.flows.south[index] - north) * offset.y / size.y;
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
