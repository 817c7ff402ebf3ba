//! Routed streams, as STR or SFR defines them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Cell, InflowTable, Schedule, Soil, UnsaturatedZone};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ReachId {
    /// As [`Cell::model`].
    pub model: usize,
    pub segment: usize,
    pub reach: usize,
}

impl fmt::Display for ReachId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.model > 0 {
            write!(f, "grid {}, ", self.model.saturating_add(1))?;
        }
        write!(f, "segment {}, reach {}", self.segment.saturating_add(1), self.reach.saturating_add(1))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Streams {
    Str(StrNetwork),
    Sfr(SfrNetwork),
}

impl Streams {
    pub fn sfr(&self) -> Option<&SfrNetwork> {
        if let Self::Sfr(network) = self { Some(network) } else { None }
    }

    /// Every reach in `period` with its cell, by segment and reach.
    pub fn reach_cells(&self, period: usize) -> Vec<(ReachId, Cell)> {
        fn numbered(
            segment: usize,
            cells: impl Iterator<Item = Cell>,
        ) -> impl Iterator<Item = (ReachId, Cell)> {
            cells.enumerate().map(move |(reach, cell)| (ReachId { model: 0, segment, reach }, cell))
        }
        match self {
            Self::Str(network) => (network.segments.list(period).iter().enumerate())
                .flat_map(|(index, segment)| numbered(index, segment.reaches.iter().map(|reach| reach.cell)))
                .collect(),
            Self::Sfr(network) => (network.reaches.iter().enumerate())
                .flat_map(|(index, reaches)| numbered(index, reaches.iter().map(|reach| reach.cell)))
                .collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StrNetwork {
    /// CONST, where stage follows from flow by Manning's equation (ICALC > 0).
    pub manning_constant: Option<f64>,
    pub segments: Schedule<Vec<StrSegment>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StrSegment {
    /// What enters the first reach. Negative: the outflow of the tributaries. For a diversion, the amount asked for.
    pub inflow: f64,
    pub tributaries: Vec<usize>,
    pub diverted_from: Option<usize>,
    pub reaches: Vec<StrReach>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct StrReach {
    pub cell: Cell,
    pub stage: f64,
    pub conductance: f64,
    pub bed_bottom: f64,
    pub bed_top: f64,
    pub width: f64,
    pub slope: f64,
    pub roughness: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SfrNetwork {
    /// CONST.
    pub manning_constant: f64,
    /// DLEAK: MODFLOW's closure for stream depth, kept for export.
    pub depth_tolerance: f64,
    /// The reaches of each segment.
    pub reaches: Vec<Vec<SfrReach>>,
    /// Every segment, whenever one changes.
    pub segments: Schedule<Vec<SfrSegment>>,
    /// TABFILES.
    pub inflow_tables: Vec<InflowTable>,
    pub unsaturated_zone: Option<UnsaturatedZone>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SfrReach {
    pub cell: Cell,
    pub length: f64,
    /// Given by reach (ISFROPT 1 to 3), in place of values interpolated between the segment's ends.
    pub bed: Option<SfrBed>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SfrBed {
    pub top: f64,
    pub slope: f64,
    pub thickness: f64,
    pub conductivity: f64,
    pub soil: Soil,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SfrSegment {
    pub channel: Channel,
    /// OUTSEG.
    pub flows_into: Option<usize>,
    pub diversion: Option<Diversion>,
    /// FLOW: added at the head of the segment; for a diversion, what its rule asks for.
    pub inflow: f64,
    /// Volume per time, over the whole segment.
    pub runoff: f64,
    /// Length per time, from the stream's surface.
    pub evaporation: f64,
    pub precipitation: f64,
    pub upstream: SfrEnd,
    pub downstream: SfrEnd,
}

/// How depth and width follow from flow (ICALC 0 to 4).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Channel {
    SpecifiedDepth,
    Rectangular { roughness: f64 },
    EightPoint { channel_roughness: f64, bank_roughness: f64, offsets: [f64; 8], elevations: [f64; 8] },
    PowerLaw { depth_coefficient: f64, depth_exponent: f64, width_coefficient: f64, width_exponent: f64 },
    Table { flows: Vec<f64>, depths: Vec<f64>, widths: Vec<f64> },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SfrEnd {
    pub bed_conductivity: f64,
    pub bed_thickness: f64,
    pub bed_top: f64,
    pub width: f64,
    pub depth: f64,
    pub soil: Soil,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diversion {
    pub from_segment: usize,
    pub rule: DiversionRule,
}

/// IPRIOR 0, -1, -2 and -3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DiversionRule {
    UpToAvailable,
    AllOrNothing,
    Fraction,
    Excess,
}

impl StrSegment {
    /// The segments whose water it takes. MODFLOW looks at the tributaries only where the inflow is negative.
    pub fn sources(&self) -> impl Iterator<Item = usize> {
        self.tributaries.iter().filter(|_| self.inflow < 0.0).chain(&self.diverted_from).copied()
    }

    /// See [`downstream_order`].
    pub fn order(segments: &[Self]) -> Vec<usize> {
        let mut receivers = vec![Vec::new(); segments.len()];
        for (index, segment) in segments.iter().enumerate() {
            segment.sources().for_each(|source| receivers[source].push(index));
        }
        downstream_order(&receivers)
    }
}

impl SfrSegment {
    /// See [`downstream_order`]. The segments of `networks` are numbered one list after another, and so are
    /// the source and the receiver of each of the `crossings` between them.
    pub fn order(networks: &[&[Self]], crossings: &[[usize; 2]]) -> Vec<usize> {
        let mut receivers = Vec::new();
        for segments in networks {
            let first = receivers.len();
            receivers.resize(first + segments.len(), Vec::new());
            for (index, segment) in (first..).zip(*segments) {
                if let Some(diversion) = segment.diversion {
                    receivers[first + diversion.from_segment].push(index);
                }
            }
            for (index, segment) in (first..).zip(*segments) {
                receivers[index].extend(segment.flows_into.map(|receiver| first + receiver));
            }
        }
        crossings.iter().for_each(|&[source, receiver]| receivers[source].push(receiver));
        downstream_order(&receivers)
    }
}

/// Each segment after those that feed it. Those in or below a loop are left out.
fn downstream_order(receivers: &[Vec<usize>]) -> Vec<usize> {
    let mut waiting = vec![0_usize; receivers.len()];
    receivers.iter().flatten().for_each(|&receiver| waiting[receiver] += 1);
    let mut order: Vec<usize> = (0..receivers.len()).filter(|&index| waiting[index] == 0).collect();
    let mut done = 0;
    while let Some(&index) = order.get(done) {
        for &receiver in &receivers[index] {
            waiting[receiver] -= 1;
            order.extend((waiting[receiver] == 0).then_some(receiver));
        }
        done += 1;
    }
    order
}
