//! A layer's boundary cells, and the courses of its streams.

use crate::model::{
    Cell, CellStatus, Field, FlowModel, PackageKind, ReachId, ReturnDrain, StreamCrossing, Streams, kind,
};

use super::{Level, Plan, Point, reaches};

/// Reaches further apart than this many cells are not joined by a line.
const LONGEST_LINK: f64 = 3.0;

/// Whether the cell of `layer` at a plan index takes part in flow. An inactive one does if it can rewet.
pub fn holds_water(flow: &FlowModel, layer: usize) -> impl Fn(usize) -> bool + Copy {
    let stratum = &flow.aquifer.layers[layer];
    let thresholds = stratum.wetting_threshold.as_ref().filter(|_| flow.aquifer.rewetting.is_some());
    move |index| {
        stratum.status.at(index) != CellStatus::Inactive
            || thresholds.is_some_and(|field| field.at(index) != 0.0)
    }
}

/// [`holds_water`] by the plan's index. It is true of cells that are not on show.
pub fn water_mask(flow: &FlowModel, level: Level) -> Field<bool> {
    let has_inactive = |(_, model, layer): (usize, &FlowModel, usize)| {
        model.aquifer.layers[layer].status.stored().contains(&CellStatus::Inactive)
    };
    let of_grid = |number, layer| {
        let model = flow.model(number).filter(|_| level.grids(flow).any(has_inactive))?;
        Some((0..model.grid.cells_per_layer()).map(holds_water(model, layer)).collect())
    };
    level.gather(flow, true, of_grid).map_or(Field::Uniform(true), Field::from_cells)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    ConstantHead,
    GeneralHead,
    River,
    Drain,
    ReturnFlow,
    SpecifiedFlow,
    FixedWell,
}

impl Feature {
    pub const ALL: [Self; 7] = [
        Self::ConstantHead,
        Self::GeneralHead,
        Self::River,
        Self::Drain,
        Self::ReturnFlow,
        Self::SpecifiedFlow,
        Self::FixedWell,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::ConstantHead => "Constant head",
            Self::GeneralHead => "General head",
            Self::River => "River",
            Self::Drain => "Drain",
            Self::ReturnFlow => "Drain return",
            Self::SpecifiedFlow => "Specified flow",
            Self::FixedWell => "Fixed well",
        }
    }

    /// Its cells on show in one period, in order and without repeats.
    pub fn cells(self, flow: &FlowModel, level: Level, period: usize) -> Vec<Cell> {
        let of_grid = |(model, own, layer)| {
            self.own_cells(own, layer, period).into_iter().map(move |cell| Cell { model, ..cell })
        };
        level.grids(flow).flat_map(of_grid).filter(|&cell| flow.covering_child(cell).is_none()).collect()
    }

    fn own_cells(self, flow: &FlowModel, layer: usize, period: usize) -> Vec<Cell> {
        let boundaries = &flow.boundaries;
        let listed = |kind| {
            let packages = boundaries.packages().filter(move |package| package.kind() == kind);
            packages.flat_map(|package| package.cells(period..period + 1))
        };
        let mut cells: Vec<Cell> = match self {
            Self::ConstantHead => {
                let status = &flow.aquifer.layers[layer].status;
                let fixed = (0..flow.grid.cells_per_layer())
                    .filter(|&index| status.at(index) == CellStatus::ConstantHead);
                (fixed.map(|index| Cell { layer, ..flow.grid.cell(index) }))
                    .chain(boundaries.specified_cells(period))
                    .collect()
            }
            Self::GeneralHead => listed(PackageKind::GeneralHeads).collect(),
            Self::River => listed(PackageKind::Rivers).collect(),
            Self::Drain => listed(PackageKind::Drains).chain(listed(PackageKind::ReturnDrains)).collect(),
            Self::ReturnFlow => boundaries
                .entries(period)
                .filter_map(|drain: &ReturnDrain| Some(drain.return_flow?.cell))
                .collect(),
            Self::SpecifiedFlow => boundaries
                .all::<kind::TimeSeries>()
                .flat_map(|series| &series.flows)
                .map(|flow| flow.cell)
                .collect(),
            Self::FixedWell => [PackageKind::Wells, PackageKind::LimitedWells, PackageKind::MultiNodeWells]
                .into_iter()
                .flat_map(listed)
                .collect(),
        };
        cells.retain(|&cell| cell.layer == layer && flow.contains(cell));
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}

/// One reach of a stream: it comes `from` upstream, bends `through` its cell's centre and goes on `to` downstream.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Course {
    pub reach: ReachId,
    pub cell: Cell,
    pub from: Point,
    pub through: Point,
    pub to: Point,
}

/// Every reach in `period`, by grid, segment and reach.
pub fn courses(flow: &FlowModel, plan: &Plan, period: usize) -> Vec<Course> {
    let at_centre = |(reach, cell)| {
        let through = plan.centre(cell);
        Course { reach, cell, from: through, through, to: through }
    };
    let mut courses: Vec<Course> = reaches(flow, period).into_iter().map(at_centre).collect();
    let start =
        |id: Segment| courses.partition_point(|course| (course.reach.model, course.reach.segment) < id);
    let ends = |(model, segment): Segment| {
        let (first, end) = (start((model, segment)), start((model, segment + 1)));
        (first < end).then(|| (first, end - 1))
    };
    let within =
        (1..courses.len()).filter(|&next| courses[next].reach.reach > 0).map(|next| (next - 1, next));
    let across = junctions(flow, period)
        .into_iter()
        .filter_map(|(upper, lower)| Some((ends(upper)?.1, ends(lower)?.0)));
    for (upper, lower) in within.chain(across).collect::<Vec<_>>() {
        let (above, below) = (courses[upper], courses[lower]);
        let apart = plan.apart(above.cell, below.cell);
        if apart.x.max(apart.y) > LONGEST_LINK {
            continue;
        }
        // Two reaches meet half way, unless one already has its neighbour: then the other joins them there.
        let meeting = match (above.to == above.through, below.from == below.through) {
            (true, true) => above.through.towards(below.through, 0.5),
            (true, false) => below.middle(),
            (false, true) => above.middle(),
            (false, false) => continue,
        };
        if above.to == above.through {
            courses[upper].to = meeting;
        }
        if below.from == below.through {
            courses[lower].from = meeting;
        }
    }
    courses
}

impl Course {
    /// The middle of its curve.
    pub fn middle(&self) -> Point {
        self.from.towards(self.to, 0.5).towards(self.through, 0.5)
    }
}

/// A grid's number, and that of one of its segments.
type Segment = (usize, usize);

/// Each pair of a segment and one that it feeds.
fn junctions(flow: &FlowModel, period: usize) -> Vec<(Segment, Segment)> {
    let mut pairs = Vec::new();
    for (number, model) in flow.models().enumerate() {
        let own =
            model.boundaries.streams().map(|streams| own_junctions(streams, period)).unwrap_or_default();
        pairs.extend(own.into_iter().map(|(upper, lower)| ((number, upper), (number, lower))));
    }
    let crossings = flow.stream_crossings();
    pairs.extend(
        crossings.map(|StreamCrossing { from, to }| ((from.model, from.segment), (to.model, to.segment))),
    );
    pairs
}

fn own_junctions(streams: &Streams, period: usize) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    match streams {
        Streams::Str(network) => {
            for (lower, segment) in network.segments.list(period).iter().enumerate() {
                pairs.extend(
                    segment.tributaries.iter().chain(&segment.diverted_from).map(|&upper| (upper, lower)),
                );
            }
        }
        Streams::Sfr(network) => {
            for (index, segment) in network.segments.list(period).iter().enumerate() {
                pairs.extend(segment.flows_into.map(|lower| (index, lower)));
                pairs.extend(segment.diversion.map(|diversion| (diversion.from_segment, index)));
            }
        }
    }
    pairs
}
