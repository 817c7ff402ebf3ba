//! SFR: segments in any order, five kinds of channel and four rules for diversions.

use super::Routing;
use super::channel::Rating;
use super::reach::Reach;
use crate::flow::numbering::GridNodes;
use crate::flow::step::Snapshot;
use crate::model::{Channel, DiversionRule, SfrBed, SfrEnd, SfrNetwork, SfrReach, SfrSegment};

/// Stands in for a slope that is flat, uphill or over no length.
const LEAST_SLOPE: f64 = 1e-6;

pub fn route(network: &SfrNetwork, grid: &GridNodes, at: Snapshot) -> Routing {
    let segments = network.segments.list(at.step.period);
    let mut routing = Routing::new(segments.len());
    let mut diversions = vec![Vec::new(); segments.len()];
    let mut arriving: Vec<f64> = segments.iter().map(|segment| segment.inflow).collect();
    for (index, segment) in segments.iter().enumerate() {
        if let Some(diversion) = segment.diversion {
            diversions[diversion.from_segment].push((index, diversion.rule));
            arriving[index] = 0.0;
        }
    }
    for index in SfrSegment::order(segments) {
        let (segment, reaches) = (&segments[index], &network.reaches[index]);
        let length: f64 = reaches.iter().map(|reach| reach.length).sum();
        let (mut flow, mut passed) = (arriving[index].max(0.0), 0.0);
        for data in reaches {
            let (along, share) = if length > 0.0 {
                ((passed + data.length / 2.0) / length, data.length / length)
            } else {
                (0.5, 1.0 / reaches.len() as f64)
            };
            let place = Midpoint { segment, length, along, share };
            let (routed, _) = place.reach(data, network.manning_constant, grid, at).route(flow, at.heads);
            (flow, passed) = (routed.outflow.value, passed + data.length);
            routing.reaches.push(routed);
        }
        routing.end_segment(index);
        // The derivative of what is left by the segment's outflow.
        let mut share = 1.0;
        for &(receiver, rule) in &diversions[index] {
            let (taken, slope) = diverted(rule, segments[receiver].inflow, flow);
            arriving[receiver] += taken;
            routing.join(index, receiver, slope * share);
            (flow, share) = (flow - taken, share * (1.0 - slope));
        }
        if let Some(receiver) = segment.flows_into {
            arriving[receiver] += flow;
            routing.join(index, receiver, share);
        }
    }
    routing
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
    fn between_ends(&self, value: impl Fn(&SfrEnd) -> f64) -> f64 {
        let (upstream, downstream) = (value(&self.segment.upstream), value(&self.segment.downstream));
        upstream + (downstream - upstream) * self.along
    }

    fn reach(&self, data: &SfrReach, manning_constant: f64, grid: &GridNodes, at: Snapshot) -> Reach<'a> {
        let segment = self.segment;
        let bed = data.bed.unwrap_or_else(|| SfrBed {
            top: self.between_ends(|end| end.bed_top),
            slope: (segment.upstream.bed_top - segment.downstream.bed_top) / self.length,
            thickness: self.between_ends(|end| end.bed_thickness),
            conductivity: self.between_ends(|end| end.bed_conductivity),
        });
        let thickness = if bed.thickness > 0.0 { bed.thickness } else { 1.0 };
        let slope = if bed.slope > 0.0 && bed.slope.is_finite() { bed.slope } else { LEAST_SLOPE };
        Reach {
            cell: grid.among_all(data.cell),
            node: at.highest_active(grid, data.cell.layer, grid.grid.plan_index(data.cell)),
            rating: self.rating(manning_constant * slope.sqrt()),
            bed_top: bed.top,
            bed_bottom: bed.top - bed.thickness,
            conductance: bed.conductivity * data.length / thickness,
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
