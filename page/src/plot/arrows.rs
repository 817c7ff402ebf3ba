//! Arrows that show where groundwater flows.

use gwm::flow::flow_between;
use gwm::model::{Cell, FlowModel};
use gwm::ordered::Ordered;

use super::{Plan, Point, Viewport};

/// The least distance between arrows, in pixels.
const SPACING: f64 = 34.0;

/// The flow from a cell to its neighbour in the same grid.
pub type Between<'a> = &'a dyn Fn(Cell, Cell) -> f64;

/// [`Between`] at `heads`, for every grid.
pub fn flows_at(flow: &FlowModel, heads: &[f64]) -> impl Fn(Cell, Cell) -> f64 {
    let of_grid = |(number, model)| flow_between(model, &heads[flow.first_cell(number)..]);
    let grids: Vec<_> = flow.models().enumerate().map(of_grid).collect();
    move |from, to| grids[from.model](from.local(), to.local())
}

/// The mean flow per unit of width in each polygon; empty for a rectangular grid.
pub fn polygon_flows(plan: &Plan, between: Between) -> Vec<Point> {
    let Some(mesh) = plan.mesh() else { return Vec::new() };
    let mut moments = vec![Point::default(); plan.cells()];
    for cell in 0..plan.cells() {
        let edges = mesh.edges(cell);
        for edge in edges {
            let Some(other) = edge.beyond.filter(|&other| other > cell) else { continue };
            // The flow between two cells is that through all the edges that they share.
            let length = |[from, to]: [Point; 2]| (to - from).length();
            let shared = edges.iter().filter(|shared| shared.beyond == edge.beyond);
            let width: f64 = shared.map(|shared| length(mesh.ends(shared))).sum();
            let [from, to] = mesh.ends(edge);
            let share = length([from, to]) / width.max(f64::MIN_POSITIVE);
            let flow = between(plan.numbered(cell), plan.numbered(other)) * share;
            for (cell, outflow) in [(cell, flow), (other, -flow)] {
                moments[cell] = moments[cell] + (from.towards(to, 0.5) - mesh.centres[cell]) * outflow;
            }
        }
    }
    moments.into_iter().enumerate().map(|(cell, moment)| moment * (1.0 / mesh.area(cell))).collect()
}

#[derive(Clone, Copy)]
pub enum Flows<'a> {
    /// Of rectangular grids. Only the faces under the arrows are looked at, so a large grid costs no more than
    /// a small one.
    Faces(Between<'a>),
    /// As [`polygon_flows`] gives them.
    Polygons(&'a [Point]),
}

pub struct FlowField<'a> {
    flows: Flows<'a>,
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
    pub fn new(plan: &Plan, flows: Flows<'a>) -> Self {
        let mut field = Self { flows, strong: 0.0 };
        let samples: Vec<Point> = match plan.rulings().next() {
            Some(grid) => {
                let stride = |cells: usize| (0..cells).step_by(cells.div_ceil(20).max(1));
                let row =
                    |row| stride(grid.columns.cells()).map(move |column| plan.centre(grid.cell(row, column)));
                stride(grid.rows.cells()).flat_map(row).collect()
            }
            // By area, since small cells crowd where the flow is strong.
            None => {
                let (size, share) = (plan.bounds().size(), |place: u16| (f64::from(place) + 0.5) / 20.0);
                (0..400)
                    .map(|place| Point::new(size.x * share(place % 20), size.y * share(place / 20)))
                    .collect()
            }
        };
        let mut strengths: Vec<f64> =
            samples.into_iter().filter_map(|at| field.at(plan, at)).map(Point::length).collect();
        strengths.retain(|&strength| strength > 0.0);
        strengths.order_by(f64::total_cmp);
        field.strong = strengths.get(strengths.len() * 9 / 10).copied().unwrap_or(f64::INFINITY);
        field
    }

    /// Flow per unit of width: linear between a rectangular cell's opposite faces.
    pub fn at(&self, plan: &Plan, point: Point) -> Option<Point> {
        let cell = plan.cell_at(point)?;
        let between = match self.flows {
            Flows::Faces(between) => between,
            Flows::Polygons(flows) => return flows.get(plan.index(cell)).copied(),
        };
        let (grid, rect) = (plan.ruling(cell)?, plan.rect(cell));
        // None across a child's frame, where the opposite face stands in.
        let outflow = |south: isize, east: isize| {
            let (row, column) =
                (cell.row().wrapping_add_signed(south), cell.column().wrapping_add_signed(east));
            if row < grid.rows.cells() && column < grid.columns.cells() {
                (!plan.hides(grid.index(row, column))).then(|| between(cell, cell.moved_to(row, column)))
            } else {
                (cell.model == 0).then_some(0.0)
            }
        };
        let along = |south: isize, east: isize, fraction: f64| {
            let (entering, leaving) = (outflow(-south, -east).map(|flow| -flow), outflow(south, east));
            let [entering, leaving] =
                [entering.or(leaving), leaving.or(entering)].map(|flow| flow.unwrap_or(0.0));
            entering + (leaving - entering) * fraction
        };
        let (size, offset) = (rect.size(), point - rect.min);
        Some(Point::new(along(0, 1, offset.x / size.x) / size.y, along(1, 0, offset.y / size.y) / size.x))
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
