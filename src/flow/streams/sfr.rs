//! SFR: segments in any order, five kinds of channel and four rules for diversions.

use super::Routing;
use super::channel::Rating;
use super::column::Medium;
use super::reach::{HEAD, Reach, Routed};
use super::zone::{Percolation, Seepage, Zone, compartment_widths};
use crate::flow::build::Builder;
use crate::flow::dual::Dual;
use crate::flow::numbering::GridNodes;
use crate::flow::step::{Snapshot, TimeStep};
use crate::model::{
    Channel, DiversionRule, SegmentId, SfrBed, SfrEnd, SfrNetwork, SfrReach, SfrSegment, Soil,
};

/// Stands in for a slope that is flat, uphill or over no length.
const LEAST_SLOPE: f64 = 1e-6;

/// By segment and reach, the number of its unsaturated zone.
type Zones = [Vec<Option<usize>>];

/// A segment in one time step. Segments are numbered through all grids.
struct Course<'a> {
    segment: &'a SfrSegment,
    reaches: &'a [SfrReach],
    /// By reach. Empty if there are none.
    zones: &'a [Option<usize>],
    manning_constant: f64,
    grid: &'a GridNodes,
    /// What is added at its head; for a diversion, what its rule asks for.
    inflow: f64,
    diversions: Vec<(usize, DiversionRule)>,
    /// Each gets all that the diversions leave.
    receivers: Vec<usize>,
}

/// Gives a zone to each reach that can leak into one.
pub fn add_zones(network: &SfrNetwork, builder: &mut Builder) -> Vec<Vec<Option<usize>>> {
    let (Some(options), model) = (network.unsaturated_zone, builder.model) else { return Vec::new() };
    let mut add = |(data, place): (&SfrReach, Midpoint)| {
        let channel = &place.segment.channel;
        let cell = model.soil_cell(data.cell).filter(|_| channel.can_have_unsaturated_zone())?;
        let soil = place.bed(data).soil;
        let medium = Medium {
            conductivity: if options.conductivity_from_layer {
                model.vertical_conductivity(cell)
            } else {
                soil.conductivity
            },
            drainable: model.drainable_content(cell),
            exponent: soil.exponent,
            fan_size: options.trailing_waves,
        };
        let widths = compartment_widths(channel, place.between_ends(|end| end.width), options.compartments);
        let areas: Vec<f64> = widths.iter().map(|width| width * data.length).collect();
        (*areas.first()? > 0.0).then(|| builder.add_zone(Zone::new(medium, soil, areas)))
    };
    let segments = network.segments.list(0).iter().zip(&network.reaches);
    segments.map(|(segment, reaches)| Midpoint::of_each(segment, reaches).map(&mut add).collect()).collect()
}

/// The networks of all grids are routed together, since water may pass from one to another and back.
pub fn route(routing: &mut Routing, networks: &[(&SfrNetwork, &GridNodes, &Zones)], at: Snapshot) {
    let (first, mut courses) = (routing.segments.len(), Vec::new());
    for &(network, grid, zones) in networks {
        add_courses(&mut courses, network, grid, zones, at.step);
        routing.add_segments(grid.model, network.reaches.len());
    }
    let number = |id: SegmentId| routing.models[id.model].start + id.segment - first;
    let crossings: Vec<_> =
        at.network.stream_crossings.iter().map(|crossing| [crossing.from, crossing.to].map(number)).collect();
    crossings.iter().for_each(|&[source, receiver]| courses[source].receivers.push(receiver));
    let mut arriving: Vec<f64> = courses
        .iter()
        .map(|course| if course.segment.diversion.is_some() { 0.0 } else { course.inflow })
        .collect();
    let segments: Vec<_> =
        networks.iter().map(|(network, ..)| network.segments.list(at.step.period)).collect();
    for index in SfrSegment::order(&segments, &crossings) {
        let mut flow = courses[index].route(arriving[index].max(0.0), at, routing);
        routing.end_segment(first + index);
        // The derivative of what is left by the segment's outflow.
        let mut share = 1.0;
        for &(receiver, rule) in &courses[index].diversions {
            let (taken, slope) = diverted(rule, courses[receiver].inflow, flow);
            arriving[receiver] += taken;
            routing.join(first + index, first + receiver, slope * share);
            (flow, share) = (flow - taken, share * (1.0 - slope));
        }
        for &receiver in &courses[index].receivers {
            arriving[receiver] += flow;
            routing.join(first + index, first + receiver, share);
        }
    }
}

fn add_courses<'a>(
    courses: &mut Vec<Course<'a>>,
    network: &'a SfrNetwork,
    grid: &'a GridNodes,
    zones: &'a Zones,
    step: &TimeStep,
) {
    let (first, segments) = (courses.len(), network.segments.list(step.period));
    courses.extend(segments.iter().zip(&network.reaches).enumerate().map(|(index, (segment, reaches))| {
        Course {
            segment,
            reaches,
            zones: zones.get(index).map_or(&[], Vec::as_slice),
            manning_constant: network.manning_constant,
            grid,
            inflow: segment.inflow,
            diversions: Vec::new(),
            receivers: segment.flows_into.iter().map(|receiver| first + receiver).collect(),
        }
    }));
    for (index, segment) in (first..).zip(segments) {
        if let Some(diversion) = segment.diversion {
            courses[first + diversion.from_segment].diversions.push((index, diversion.rule));
        }
    }
    for table in &network.inflow_tables {
        courses[first + table.segment].inflow = table.mean(step.end_time - step.length, step.end_time);
    }
}

impl Course<'_> {
    /// Adds its reaches to `routing`, and returns what leaves the last.
    fn route(&self, mut flow: f64, at: Snapshot, routing: &mut Routing) -> f64 {
        for (index, (data, place)) in Midpoint::of_each(self.segment, self.reaches).enumerate() {
            let bed = place.bed(data);
            let reach = place.reach(data, bed, self.manning_constant, self.grid, at);
            let routed = match self.zones.get(index).copied().flatten().zip(reach.node) {
                Some((zone, node)) => route_over_zone(reach, bed, (zone, node), flow, at, routing),
                None => reach.route(flow, at.heads).0,
            };
            flow = routed.outflow.value;
            routing.reaches.push(routed);
        }
        flow
    }
}

/// Routes a reach that leaks through the zone of that `number` to `node`.
fn route_over_zone(
    reach: Reach,
    bed: SfrBed,
    (number, node): (usize, usize),
    inflow: f64,
    at: Snapshot,
    routing: &mut Routing,
) -> Routed {
    let (zone, bottom) = (&at.network.zones[number], reach.bed_bottom);
    let recharge = |leakage: Dual, stage: Dual| match at.percolation {
        Percolation::Gave(_) if at.step.steady => leakage,
        Percolation::Gave(recharges) => recharges[number].into(),
        Percolation::From(columns) => {
            let seepage = Seepage {
                leakage,
                leakance: bed.conductivity / thickness(bed),
                fall: stage - bottom,
                depth_before: bottom - at.previous[node],
                depth: Dual::from(bottom) - Dual::variable(at.heads[node], HEAD),
            };
            let (recharge, after) = zone.pass(&columns[number], &seepage, at.step);
            routing.passed.push((number, recharge.value, after));
            recharge
        }
    };
    Reach { most_perched_leakage: zone.capacity(), ..reach }.route_through(inflow, at.heads, recharge).0
}

/// A bed with none conducts as one of unit thickness, as in MODFLOW.
fn thickness(bed: SfrBed) -> f64 {
    if bed.thickness > 0.0 { bed.thickness } else { 1.0 }
}

/// What a diversion takes, and its derivative by what is available.
fn diverted(rule: DiversionRule, request: f64, available: f64) -> (f64, f64) {
    match rule {
        DiversionRule::UpToAvailable if available < request => (available, 1.0),
        DiversionRule::AllOrNothing if available < request => (0.0, 0.0),
        DiversionRule::UpToAvailable | DiversionRule::AllOrNothing => (request, 0.0),
        DiversionRule::Fraction => (available * request, request),
        DiversionRule::Excess if available > request => (available - request, 1.0),
        DiversionRule::Excess => (0.0, 0.0),
    }
}

/// The middle of a reach, as a fraction of its segment's length.
struct Midpoint<'a> {
    segment: &'a SfrSegment,
    length: f64,
    along: f64,
    /// The reach's part of the segment's runoff.
    share: f64,
}

impl<'a> Midpoint<'a> {
    fn of_each(
        segment: &'a SfrSegment,
        reaches: &'a [SfrReach],
    ) -> impl Iterator<Item = (&'a SfrReach, Self)> {
        let (length, mut passed) = (reaches.iter().map(|reach| reach.length).sum(), 0.0);
        reaches.iter().map(move |data| {
            let (along, share) = if length > 0.0 {
                ((passed + data.length / 2.0) / length, data.length / length)
            } else {
                (0.5, 1.0 / reaches.len() as f64)
            };
            passed += data.length;
            (data, Self { segment, length, along, share })
        })
    }

    fn between_ends(&self, value: impl Fn(&SfrEnd) -> f64) -> f64 {
        let (upstream, downstream) = (value(&self.segment.upstream), value(&self.segment.downstream));
        upstream + (downstream - upstream) * self.along
    }

    fn bed(&self, data: &SfrReach) -> SfrBed {
        let segment = self.segment;
        data.bed.unwrap_or_else(|| SfrBed {
            top: self.between_ends(|end| end.bed_top),
            slope: (segment.upstream.bed_top - segment.downstream.bed_top) / self.length,
            thickness: self.between_ends(|end| end.bed_thickness),
            conductivity: self.between_ends(|end| end.bed_conductivity),
            soil: Soil::of(std::array::from_fn(|index| self.between_ends(|end| end.soil.values()[index]))),
        })
    }

    fn reach(
        &self,
        data: &SfrReach,
        bed: SfrBed,
        manning_constant: f64,
        grid: &GridNodes,
        at: Snapshot,
    ) -> Reach<'a> {
        let segment = self.segment;
        let slope = if bed.slope > 0.0 && bed.slope.is_finite() { bed.slope } else { LEAST_SLOPE };
        Reach {
            cell: grid.among_all(data.cell),
            // Where there is a child, its own stream leaks, and the parent's does not pass it by.
            node: if grid.refinements.iter().any(|refinement| refinement.spans(data.cell.place)) {
                at.active_node(grid, data.cell)
            } else {
                at.highest_active(grid, data.cell.layer, grid.grid.plan_index(data.cell))
            },
            rating: self.rating(manning_constant * slope.sqrt()),
            bed_top: bed.top,
            bed_bottom: bed.top - bed.thickness,
            conductance: bed.conductivity * data.length / thickness(bed),
            most_perched_leakage: f64::INFINITY,
            runoff: segment.runoff * self.share,
            rainfall: (segment.precipitation - segment.evaporation) * data.length,
            needs_inflow: false,
            diversions: &[],
        }
    }

    /// `drive` is Manning's constant times the square root of the slope.
    fn rating(&self, drive: f64) -> Rating<'a> {
        let width = self.between_ends(|end| end.width);
        match &self.segment.channel {
            Channel::SpecifiedDepth => Rating::Fixed { depth: self.between_ends(|end| end.depth), width },
            Channel::Rectangular { roughness } => {
                Rating::Rectangular { conveyance: drive * width / roughness, width }
            }
            Channel::EightPoint { channel_roughness, bank_roughness, offsets, elevations } => {
                Rating::EightPoint {
                    channel_factor: drive / channel_roughness,
                    bank_factor: drive / bank_roughness,
                    offsets,
                    elevations,
                }
            }
            &Channel::PowerLaw { depth_coefficient, depth_exponent, width_coefficient, width_exponent } => {
                Rating::PowerLaw {
                    depth: (depth_coefficient, depth_exponent),
                    width: (width_coefficient, width_exponent),
                }
            }
            Channel::Table { flows, depths, widths } => Rating::Table { flows, depths, widths },
        }
    }
}
