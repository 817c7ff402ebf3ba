//! STR: segments in any order, with a given stage or one by Manning's equation.

use super::Routing;
use super::channel::Rating;
use super::reach::Reach;
use crate::flow::numbering::GridNodes;
use crate::flow::step::Snapshot;
use crate::model::{StrNetwork, StrReach, StrSegment};

pub fn route(routing: &mut Routing, network: &StrNetwork, grid: &GridNodes, at: Snapshot) {
    let segments = network.segments.list(at.step.period);
    let first = routing.add_segments(grid.model, segments.len());
    let mut requests = vec![Vec::new(); segments.len()];
    for segment in segments {
        if let Some(source) = segment.diverted_from {
            requests[source].push(segment.inflow);
        }
    }
    // If one diversion from a segment is not met, MODFLOW gives water to none of them.
    let mut is_short = vec![false; segments.len()];
    for index in StrSegment::order(segments) {
        let segment = &segments[index];
        let is_cut_off = segment.diverted_from.is_some_and(|source| is_short[source]);
        let mut flow = if is_cut_off { 0.0 } else { segment.inflow };
        if flow < 0.0 {
            flow = segment.tributaries.iter().map(|&tributary| routing.outflow(first + tributary)).sum();
            segment
                .tributaries
                .iter()
                .for_each(|&tributary| routing.join(first + tributary, first + index, 1.0));
        }
        for (number, data) in segment.reaches.iter().enumerate() {
            let diversions: &[f64] = if number + 1 == segment.reaches.len() { &requests[index] } else { &[] };
            let (mut routed, is_met) =
                reach(data, network.manning_constant, diversions, grid, at).route(flow, at.heads);
            if network.manning_constant.is_none() {
                routed.stage = data.stage;
            }
            is_short[index] = !is_met;
            flow = routed.outflow.value;
            routing.reaches.push(routed);
        }
        routing.end_segment(first + index);
    }
}

fn reach<'a>(
    data: &StrReach,
    manning_constant: Option<f64>,
    diversions: &'a [f64],
    grid: &GridNodes,
    at: Snapshot,
) -> Reach<'a> {
    // The conductance is given whole, so the width that it is multiplied by is one.
    let width = 1.0;
    let rating = match manning_constant {
        Some(constant) => Rating::Rectangular {
            conveyance: constant * data.width * data.slope.sqrt() / data.roughness,
            width,
        },
        None => Rating::Fixed { depth: data.stage - data.bed_top, width },
    };
    Reach {
        cell: grid.among_all(data.cell),
        node: at.active_node(grid, data.cell),
        rating,
        bed_top: data.bed_top,
        bed_bottom: data.bed_bottom,
        conductance: data.conductance,
        most_perched_leakage: f64::INFINITY,
        runoff: 0.0,
        rainfall: 0.0,
        needs_inflow: true,
        diversions,
    }
}
