//! A layer's boundary cells, and the courses of its streams.

use gwm::model::{Cell, CellStatus, Field, FlowModel, PackageKind, ReachId, ReturnDrain, Streams, kind};

use super::{Plan, Point};

/// Reaches further apart than this many rows or columns are not joined by a line.
const LONGEST_LINK: usize = 3;

/// Whether the cell of `layer` at a plan index takes part in flow. An inactive one does if it can rewet.
pub fn holds_water(flow: &FlowModel, layer: usize) -> impl Fn(usize) -> bool + Copy {
    let stratum = &flow.aquifer.layers[layer];
    let thresholds = stratum.wetting_threshold.as_ref().filter(|_| flow.aquifer.rewetting.is_some());
    move |index| {
        stratum.status.at(index) != CellStatus::Inactive
            || thresholds.is_some_and(|field| field.at(index) != 0.0)
    }
}

/// [`holds_water`] for the whole layer.
pub fn water_mask(flow: &FlowModel, layer: usize) -> Field<bool> {
    if !flow.aquifer.layers[layer].status.stored().contains(&CellStatus::Inactive) {
        return Field::Uniform(true);
    }
    Field::from_cells((0..flow.grid.cells_per_layer()).map(holds_water(flow, layer)).collect())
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

    /// Its cells in one layer and period, in order and without repeats.
    pub fn cells(self, flow: &FlowModel, layer: usize, period: usize) -> Vec<Cell> {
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

/// Every reach in `period`, by segment and reach.
pub fn courses(flow: &FlowModel, plan: &Plan, period: usize) -> Vec<Course> {
    let Some(streams) = flow.boundaries.streams() else { return Vec::new() };
    let at_centre = |(reach, cell)| {
        let through = plan.centre(cell);
        Course { reach, cell, from: through, through, to: through }
    };
    let mut courses: Vec<Course> = streams.reach_cells(period).into_iter().map(at_centre).collect();
    let start = |segment: usize| courses.partition_point(|course| course.reach.segment < segment);
    let ends = |segment: usize| {
        (start(segment) < start(segment + 1)).then(|| (start(segment), start(segment + 1) - 1))
    };
    let within =
        (1..courses.len()).filter(|&next| courses[next].reach.reach > 0).map(|next| (next - 1, next));
    let across = junctions(streams, period)
        .into_iter()
        .filter_map(|(upper, lower)| Some((ends(upper)?.1, ends(lower)?.0)));
    for (upper, lower) in within.chain(across).collect::<Vec<_>>() {
        let (above, below) = (courses[upper], courses[lower]);
        if above.cell.row().abs_diff(below.cell.row()).max(above.cell.column().abs_diff(below.cell.column()))
            > LONGEST_LINK
        {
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

/// Each pair of a segment and one that it feeds.
fn junctions(streams: &Streams, period: usize) -> Vec<(usize, usize)> {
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
