//! Eastings and northings, as people read them.

use super::{Level, Plan, Point};
use crate::model::{Cell, FlowModel, Frame, Placement, Tiling};

/// The easting and northing of the centre of a cell that the model has, rounded to a hundredth of its side or less.
pub fn cell_position(flow: &FlowModel, cell: Cell) -> [f64; 2] {
    let unplaced = Placement::default();
    let Placement { origin, rotation, scale, .. } = *flow.grid.placement.as_ref().unwrap_or(&unplaced);
    // A plan of polygons is too dear to make for one cell.
    if let Tiling::Vertices(polygons) = &flow.grid.tiling {
        let [x, y] = polygons.cells[cell.column()].centre;
        let world = Frame::from_upper_left(origin, rotation, scale).to_world([x, -y]);
        return rounded(world, 0.01 * scale * polygons.area(cell.column()).sqrt());
    }
    let plan = Plan::new(flow, Level::default());
    let size = plan.rect(cell).size();
    position(flow, plan.centre(cell), (0.01 * size.x.min(size.y)).min(0.1))
}

/// The easting and northing of `point`, with only the decimals that tell `step` of the model's lengths.
pub fn position(flow: &FlowModel, point: Point, step: f64) -> [f64; 2] {
    let scale = flow.grid.placement.as_ref().map_or(1.0, |placement| placement.scale);
    rounded(flow.grid.frame().to_world([point.x, point.y]), step * scale)
}

fn rounded(world: [f64; 2], step: f64) -> [f64; 2] {
    let parts = 10f64.powi((-step.log10()).ceil().clamp(0.0, 9.0) as i32);
    world.map(|value| (value * parts).round() / parts + 0.0)
}
