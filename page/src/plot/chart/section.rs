//! A cross-section of the aquifer.

use gwm::flow::Simulation;
use gwm::model::{Cell, Place, Project};
use gwm::ordered::Ordered;

use super::{Axis, BREAK, Chart, Series, Spacing, Style, Tone, titled};
use crate::plan::{Bearing, Level, Mesh, Plan, Stretch, runs};
use crate::plot::{Slice, holds_water};
use crate::wording;

/// The line through the centre of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transect {
    pub cell: Cell,
    pub bearing: Bearing,
}

impl Transect {
    fn title(self) -> String {
        let grid =
            if self.cell.model > 0 { format!("grid {}, ", self.cell.model + 1) } else { String::new() };
        match (self.cell.place, self.bearing) {
            (Place::Crossing { row, .. }, Bearing::East) => format!("Section: {grid}row {}", row + 1),
            (Place::Crossing { column, .. }, _) => format!("Section: {grid}column {}", column + 1),
            (place, Bearing::East) => format!("Section: west to east through {place}"),
            (place, Bearing::South) => format!("Section: north to south through {place}"),
        }
    }
}

/// What the line meets at one level.
struct Cut<'a> {
    slice: Slice<'a>,
    transect: Transect,
    plan: Plan,
    stretches: Vec<Stretch>,
}

impl<'a> Cut<'a> {
    fn new(slice: Slice<'a>, plan: &Plan, transect: Transect, level: Level) -> Self {
        let plan = plan.renewed(slice.flow, level);
        Self { slice, transect, stretches: plan.cut(plan.centre(transect.cell), transect.bearing), plan }
    }

    /// How far along the line the centre of `cell` is, if the line passes through the cell.
    fn place(&self, cell: Cell) -> Option<f64> {
        self.stretches.iter().any(|stretch| stretch.cell == cell).then(|| self.along(cell))
    }

    fn along(&self, cell: Cell) -> f64 {
        self.transect.bearing.turn(self.plan.centre(cell)).x
    }

    fn head(&self, simulation: Option<&Simulation>, cell: Cell) -> Option<f64> {
        simulation?.periods.get(self.slice.period)?.heads.get(self.slice.flow.index(cell)).copied()
    }

    fn heads(&self, simulation: Option<&Simulation>) -> Vec<(f64, f64)> {
        let head = |cell| self.head(simulation, cell).unwrap_or(f64::NAN);
        match self.plan.mesh() {
            _ if simulation.is_none() => Vec::new(),
            Some(mesh) => self.between_centres(mesh, &head),
            None => {
                self.stretches.iter().map(|stretch| (self.along(stretch.cell), head(stretch.cell))).collect()
            }
        }
    }

    /// The line misses most centres of polygons, so heads are taken where it passes between two neighbours'.
    fn between_centres(&self, mesh: &Mesh, head: &dyn Fn(Cell) -> f64) -> Vec<(f64, f64)> {
        let turned = |number: usize| self.transect.bearing.turn(mesh.centres[number]);
        let across = self.transect.bearing.turn(self.plan.centre(self.transect.cell)).y;
        let (mut points, mut last_end) = (Vec::new(), None);
        for &Stretch { cell, from, to } in &self.stretches {
            let (centre, own) = (turned(cell.column()), head(cell));
            if last_end.replace(to).is_some_and(|end| end < from) {
                points.push((from, f64::NAN));
            }
            let (before, mut is_on_border) = (points.len(), own.is_nan());
            for edge in mesh.edges(cell.column()).iter().filter(|_| !own.is_nan()) {
                let beyond = edge.beyond.map(|other| (turned(other), head(self.plan.numbered(other))));
                let Some((other, value)) = beyond.filter(|(_, value)| !value.is_nan()) else {
                    is_on_border = true;
                    continue;
                };
                let fraction =
                    if centre.y == across { 0.0 } else { (across - centre.y) / (other.y - centre.y) };
                let at = centre.towards(other, fraction).x;
                if (0.0..=1.0).contains(&fraction) && (from..=to).contains(&at) {
                    points.push((at, own + (value - own) * fraction));
                }
            }
            if is_on_border && points.len() == before {
                points.push((from.midpoint(to), own));
            }
        }
        points.order_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup();
        points
    }

    /// The outlines of the active cells, in steps as the model has them. A cell that lies at several levels
    /// belongs to the one on show, or else to the highest.
    fn outlines(&self) -> Vec<(f64, f64)> {
        let (flow, mut points) = (self.slice.flow, Vec::new());
        for piece in self.stretches.chunk_by(|a, b| a.cell.model == b.cell.model && a.to == b.from) {
            let (first, shown) = (piece[0].cell, self.slice.level);
            let model = flow.model_of(first);
            if self.plan.level != if shown.shows(flow, first) { shown } else { Level::of(flow, first) } {
                continue;
            }
            let index = |place: usize| model.grid.plan_index(piece[place].cell);
            let steps = |place: usize, height: f64| [(piece[place].from, height), (piece[place].to, height)];
            let (top, bottom) =
                (model.aquifer.layer_top(first.layer), &model.aquifer.layers[first.layer].bottom);
            for run in runs(piece.len(), |place| holds_water(model, first.layer)(index(place))) {
                let start = points.len();
                points.extend(run.clone().flat_map(|place| steps(place, top.at(index(place)))));
                points.extend(run.flat_map(|place| steps(place, bottom.at(index(place)))).rev());
                points.extend([points[start], BREAK]);
            }
        }
        points
    }
}

/// Heads along a line, with the limits and wells on it. Without `layers`, heads fill the height.
pub fn section_chart(
    project: &Project,
    slice: Slice,
    plan: &Plan,
    transect: Transect,
    layers: bool,
) -> Chart {
    let shown = Cut::new(slice, plan, transect, slice.level);
    let (mut series, mut others) = (Vec::new(), Vec::new());
    for level in Level::all(slice.flow) {
        let cut = Cut::new(slice, plan, transect, level);
        let tone = if level == slice.level { Tone::Warning } else { Tone::Muted };
        if layers {
            series
                .extend([Style::Area, Style::Thin].map(|style| Series::new("", style, tone, cut.outlines())));
        }
        if level != slice.level {
            others.extend(cut.heads(slice.simulation).into_iter().chain([BREAK]));
        }
    }
    let limits =
        project.management.limits.iter().filter(|limit| limit.period == slice.period).flat_map(|limit| {
            let cells = limit.measure.cells().into_iter().filter(|&cell| limit.measure.is_head_at(cell));
            cells.filter_map(|cell| Some((shown.place(cell)?, limit.bound)))
        });
    let wells = project.management.flow_variables.iter().filter(|well| well.periods.contains(&slice.period));
    let cells = wells.flat_map(|well| {
        let bores = well.bores.iter().map(|part| &part.bore).filter(|bore| bore.is_sound(slice.flow));
        well.cells.iter().map(|open| open.cell).chain(bores.flat_map(|bore| bore.cells(slice.flow)))
    });
    let wells = cells.filter_map(|cell| Some((shown.place(cell)?, shown.head(slice.simulation, cell)?)));
    series.extend([
        Series::new("Other layers", Style::Thin, Tone::Accent, others),
        Series::new("Reference", Style::Dashed, Tone::Muted, shown.heads(slice.reference)),
        Series::new("Head", Style::Line, Tone::Accent, shown.heads(slice.simulation)),
        Series::new("Limit", Style::Rings, Tone::Binding, limits),
        Series::new("Well", Style::Dots, Tone::Withdrawal, wells),
    ]);
    let from = if transect.bearing == Bearing::East { "From the west" } else { "From the north" };
    let (length, extent) = (wording::length_unit(slice.flow), transect.bearing.turn(plan.bounds().max).x);
    Chart {
        title: transect.title(),
        x: Axis::new(titled(from, &length), Spacing::Linear).between(0.0, extent),
        y: Axis::new(titled("Elevation", &length), Spacing::Linear),
        series,
        ..Chart::default()
    }
}
