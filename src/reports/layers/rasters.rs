//! Heads and drawdowns as rasters whose pixels run along the grid's rows, and hold the value of their cell.

use crate::formats::Bundle;
use crate::formats::gis::Georeference;
use crate::plan::{Edges, Level, Plan, Point, sublayers};
use crate::reports::Study;
use crate::reports::study::{Scene, Topic};

/// Of one raster, unless the grid has more cells than that itself.
const MOST_PIXELS: f64 = 4e6;
/// Where pixels cannot follow the cells' edges, so many fit across the narrowest cell.
const PIXELS_IN_CELL: f64 = 4.0;
/// Past these, of all rasters together, only one period is written.
const MOST_RASTERS: usize = 200;
const MOST_PIXELS_IN_ALL: usize = 40_000_000;

/// Adds one of each topic for each layer and period, and gives the warnings.
pub fn add(study: &Study, files: &mut Bundle) -> Result<Vec<String>, String> {
    let (flow, mut warnings) = (&*study.project.flow, Vec::new());
    let ([columns, rows], is_coarse) = size(&study.plan);
    let (frame, extent) = (flow.grid.frame(), study.plan.bounds().size());
    let pixel = Point::new(extent.x / columns as f64, extent.y / rows as f64);
    let [corner, right, below] = [[0.0, 0.0], [extent.x, 0.0], [0.0, extent.y]].map(|at| frame.to_world(at));
    let steps = |axis: usize| {
        [
            corner[axis],
            (right[axis] - corner[axis]) / columns as f64,
            (below[axis] - corner[axis]) / rows as f64,
        ]
    };
    let ([x, x_by_column, x_by_row], [y, y_by_column, y_by_row]) = (steps(0), steps(1));
    let place = Georeference {
        size: [columns as u32, rows as u32],
        transform: [x, x_by_column, x_by_row, y, y_by_column, y_by_row],
        crs: flow.grid.crs(),
    };

    let mut periods = 0..flow.periods.len();
    let count = 2 * Level::all(flow).count() * periods.len();
    if periods.len() > 1
        && (count > MOST_RASTERS || count.saturating_mul(columns * rows) > MOST_PIXELS_IN_ALL)
    {
        let period = study.telling_scene().period;
        periods = period..period + 1;
        warnings.push(format!("There would be too many rasters, so they are only of period {}.", period + 1));
    }
    if is_coarse {
        warnings.push("The rasters' pixels are too large to show each of the smallest cells.".into());
    }
    if study.shown().is_none() {
        return Ok(vec!["There are no rasters or contours, since no simulation succeeded.".into()]);
    }
    let (mut plan, mut cells) = (None::<Plan>, Vec::new());
    for level in Level::all(flow) {
        let next = study.plan.renewed(flow, level);
        // The cells under the pixels change only where a refined grid ends.
        if plan.as_ref().is_none_or(|plan| plan.rulings().count() != next.rulings().count()) {
            let centre = |index: usize| {
                Point::new(
                    ((index % columns) as f64 + 0.5) * pixel.x,
                    ((index / columns) as f64 + 0.5) * pixel.y,
                )
            };
            cells = (0..columns * rows)
                .map(|index| next.cell_at(centre(index)).map(|cell| next.index(cell) as u32))
                .collect();
        }
        plan = Some(next);
        for (period, topic) in
            periods.clone().flat_map(|period| [(period, Topic::Head), (period, Topic::Drawdown)])
        {
            let scene = Scene { period, level };
            let Some(surface) = study.surface(topic, scene) else { continue };
            let values =
                cells.iter().map(|cell| cell.map_or(f64::NAN, |index| surface.values[index as usize]));
            let name = file_name(study, topic, scene);
            files.files.extend(place.side_file().map(|text| (format!("{name}.aux.xml"), text.into_bytes())));
            files.files.insert(name, place.geotiff(values)?);
        }
    }
    Ok(warnings)
}

/// `head-layer-1.tif`, `drawdown-layer-2.1-period-03.tif`; `reference-head…` without a plan.
fn file_name(study: &Study, topic: Topic, Scene { period, level }: Scene) -> String {
    let flow = &study.project.flow;
    let padded = |place: usize, of: usize| format!("{:01$}", place + 1, of.to_string().len());
    let whose = if study.simulation.is_some() { "" } else { "reference-" };
    let mut name = format!("{whose}{}-layer-{}", topic.word(), padded(level.layer, flow.layers()));
    if sublayers(flow, level.layer) > 1 {
        name += &format!(".{}", level.sublayer + 1);
    }
    if flow.periods.len() > 1 {
        name += &format!("-period-{}", padded(period, flow.periods.len()));
    }
    name + ".tif"
}

/// Columns and rows, and whether some cell's centre may fall in another's pixel.
fn size(plan: &Plan) -> ([usize; 2], bool) {
    let extent = plan.bounds().size();
    let wanted = match plan.mesh() {
        Some(_) => [extent.x, extent.y].map(|length| length / plan.narrowest() * PIXELS_IN_CELL),
        None => [
            pixels_along(extent.x, &Vec::from_iter(plan.rulings().map(|grid| &grid.columns))),
            pixels_along(extent.y, &Vec::from_iter(plan.rulings().map(|grid| &grid.rows))),
        ],
    };
    let shrinking = (MOST_PIXELS.max(plan.cells() as f64) / (wanted[0] * wanted[1])).sqrt().min(1.0);
    let size = wanted.map(|count| (count * shrinking).round().clamp(1.0, MOST_PIXELS) as usize);
    let pixel = (extent.x / size[0] as f64).max(extent.y / size[1] as f64);
    (size, shrinking < 1.0 && pixel > plan.narrowest())
}

/// The fewest that have an edge at each of the cells' edges, if a few in the narrowest cell do that.
fn pixels_along(length: f64, edges: &[&Edges]) -> f64 {
    let narrowest = edges.iter().map(|edges| edges.narrowest()).fold(f64::INFINITY, f64::min);
    let fits = |&count: &f64| {
        let places = edges.iter().flat_map(|edges| edges.all()).map(|edge| edge / length * count);
        places.into_iter().all(|place| (place - place.round()).abs() < 1e-3)
    };
    let mut counts = (1..=PIXELS_IN_CELL as usize).map(|parts| (length / narrowest * parts as f64).round());
    counts.find(fits).unwrap_or((length / narrowest * PIXELS_IN_CELL).round())
}
