//! Shapes in the plan's own units, kept as paths that the canvas draws in one call each.

use gwm::model::{Cell, Field, FlowModel};
use web_sys::Path2d;
use workbench::plot::ticks::Tick;
use workbench::plot::{
    Contour, Course, Feature, Plan, Point, Surface, Texture, contours, courses, water_mask,
};

use super::pen::lines_path;

/// The cells of one layer that take part in flow.
pub struct Footprint {
    pub active: Path2d,
    pub border: Path2d,
    pub has_inactive: bool,
}

/// What the model puts in one layer and period.
pub struct Terrain {
    /// Only the kinds that have cells.
    pub features: Vec<(Feature, Vec<CellGroup>)>,
    pub barriers: Option<Path2d>,
    pub courses: Vec<Course>,
}

/// Some cells of one grid, in order.
pub struct CellGroup {
    pub cells: Vec<Cell>,
    pub path: Path2d,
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
pub fn dry_cells([solved, edited]: [&FlowModel; 2], plan: &Plan, surface: &Surface) -> Option<Path2d> {
    if surface.texture != Texture::Smooth || !surface.values.iter().any(|value| value.is_nan()) {
        return None;
    }
    let (could, can) = (water_mask(solved, plan.level), water_mask(edited, plan.level));
    let dry = plan.cover(|index| surface.values[index].is_nan() && could.at(index) && can.at(index));
    (!dry.is_empty()).then(|| lines_path(&dry))
}

pub fn footprint(mask: &Field<bool>, plan: &Plan) -> Footprint {
    Footprint {
        active: lines_path(&plan.cover(|index| mask.at(index))),
        border: lines_path(&plan.outline(|index| mask.at(index))),
        has_inactive: *mask != Field::Uniform(true),
    }
}

pub fn terrain(flow: &FlowModel, period: usize, plan: &Plan) -> Terrain {
    let group =
        |cells: &[Cell]| CellGroup { cells: cells.to_vec(), path: lines_path(&plan.cover_cells(cells)) };
    let feature = |feature: Feature| {
        let cells = Some(feature.cells(flow, plan.level, period)).filter(|cells| !cells.is_empty())?;
        Some((feature, cells.chunk_by(|a, b| a.model == b.model).map(group).collect()))
    };
    let mut barriers: Vec<[Point; 2]> = Vec::new();
    for (model, own, layer) in plan.level.grids(flow) {
        let shown = own.aquifer.barriers.iter().filter(|barrier| barrier.between[0].layer == layer);
        barriers.extend(shown.map(|barrier| plan.face(barrier.between.map(|cell| Cell { model, ..cell }))));
    }
    Terrain {
        features: Feature::ALL.into_iter().filter_map(feature).collect(),
        barriers: (!barriers.is_empty()).then(|| lines_path(&barriers)),
        courses: courses(flow, plan, period),
    }
}
