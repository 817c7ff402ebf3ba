//! Shapes in the plan's own units, kept as paths that the canvas draws in one call each.

use gwm::model::{Cell, Field, FlowModel};
use web_sys::Path2d;
use workbench::plot::ticks::Tick;
use workbench::plot::{
    Contour, Course, Feature, Plan, Point, Surface, Texture, contours, courses, holds_water,
};

use super::pen::{lines_path, rects_path};

/// The cells of one layer that take part in flow.
pub struct Footprint {
    pub active: Path2d,
    pub border: Path2d,
    pub has_inactive: bool,
}

/// What the model puts in one layer and period.
pub struct Terrain {
    /// Only the kinds that have cells.
    pub features: Vec<(Feature, Vec<Cell>, Path2d)>,
    pub barriers: Option<Path2d>,
    pub courses: Vec<Course>,
}

pub struct Isoline {
    pub level: Tick,
    pub lines: Vec<Vec<Point>>,
    pub path: Path2d,
}

pub fn isolines(plan: &Plan, surface: &Surface) -> Vec<Isoline> {
    let levels = surface.contour_levels();
    if levels.is_empty() {
        return Vec::new();
    }
    let traced = contours(plan, &surface.values, &levels.iter().map(|level| level.value).collect::<Vec<_>>());
    let isoline = |(level, Contour { lines, .. })| Isoline { level, path: lines_path(&lines), lines };
    levels.into_iter().zip(traced).map(isoline).collect()
}

/// The cells that have no head, though they could hold water in the model that was `solved` and still can.
pub fn dry_cells(
    [solved, edited]: [&FlowModel; 2],
    layer: usize,
    plan: &Plan,
    surface: &Surface,
) -> Option<Path2d> {
    if surface.texture != Texture::Smooth || !surface.values.iter().any(|value| value.is_nan()) {
        return None;
    }
    let (could, can) = (holds_water(solved, layer), holds_water(edited, layer));
    let dry = plan.cover(|index| surface.values[index].is_nan() && could(index) && can(index));
    (!dry.is_empty()).then(|| rects_path(dry))
}

pub fn footprint(mask: &Field<bool>, plan: &Plan) -> Footprint {
    Footprint {
        active: rects_path(plan.cover(|index| mask.at(index))),
        border: lines_path(&plan.outline(|index| mask.at(index))),
        has_inactive: *mask != Field::Uniform(true),
    }
}

pub fn terrain(flow: &FlowModel, layer: usize, period: usize, plan: &Plan) -> Terrain {
    let feature = |feature: Feature| {
        let cells = Some(feature.cells(flow, layer, period)).filter(|cells| !cells.is_empty())?;
        let runs =
            cells.chunk_by(|left, right| left.row() == right.row() && left.column() + 1 == right.column());
        let path = rects_path(runs.map(|run| {
            plan.block(run[0].row()..run[0].row() + 1, run[0].column()..run[0].column() + run.len())
        }));
        Some((feature, cells, path))
    };
    let barriers = flow.aquifer.barriers.iter().filter(|barrier| barrier.between[0].layer == layer);
    let barriers: Vec<[Point; 2]> = barriers.map(|barrier| plan.face(barrier.between)).collect();
    Terrain {
        features: Feature::ALL.into_iter().filter_map(feature).collect(),
        barriers: (!barriers.is_empty()).then(|| lines_path(&barriers)),
        courses: courses(flow, plan, period),
    }
}
