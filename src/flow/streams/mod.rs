//! Routed streams: their flows at given heads, and how a change of head travels down them.

mod channel;
mod column;
mod reach;
mod sfr;
mod str;
mod zone;

use std::ops::Range;
use std::sync::Arc;

use column::Column;
pub use reach::{Response, Routed};
pub use zone::{Percolation, Zone};

use super::ReachFlow;
use super::build::{Build, Builder};
use super::numbering::GridNodes;
use super::packages::BoundaryFlow;
use super::step::Snapshot;
use super::vectors::add_scaled;
use crate::model::{ReachId, Streams};

/// Where a node's values are in a block, in units of the block's width.
pub type Placement<'a> = &'a dyn Fn(usize) -> usize;

/// The streams of one model.
#[derive(Debug)]
pub struct StreamNetwork {
    streams: Arc<Streams>,
    grid: Arc<GridNodes>,
    /// By segment and reach, the number of its unsaturated zone. Empty if the streams have none.
    zones: Vec<Vec<Option<usize>>>,
}

impl Build for Streams {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        let zones = self.sfr().map(|network| sfr::add_zones(network, builder)).unwrap_or_default();
        builder.route(StreamNetwork { streams: self.clone(), grid: builder.nodes.clone(), zones });
    }
}

/// Moves each zone's `columns` on through a step that is solved, and returns the recharge from each.
pub fn percolate(at: Snapshot, columns: &mut [Vec<Column>]) -> Vec<f64> {
    let mut recharges = vec![0.0; columns.len()];
    if at.network.delays_seepage() {
        let passed = Routing::at(Snapshot { percolation: Percolation::From(columns), ..at }).passed;
        for (zone, recharge, after) in passed {
            (recharges[zone], columns[zone]) = (recharge, after);
        }
    }
    recharges
}

#[derive(Clone, Debug, Default)]
pub struct Routing {
    /// Each comes after all that feed it.
    pub reaches: Vec<Routed>,
    segments: Vec<Segment>,
    /// Which of those each model has.
    models: Vec<Range<usize>>,
    /// The segments in the order of `reaches`.
    order: Vec<usize>,
    /// While a step is being solved: each zone in use, its recharge, and its compartments at the step's end.
    passed: Vec<(usize, f64, Vec<Column>)>,
}

#[derive(Clone, Debug, Default)]
struct Segment {
    reaches: Range<usize>,
    /// The segments that it feeds, and the derivative of what each gets by its outflow.
    outlets: Vec<(usize, f64)>,
}

impl Routing {
    pub fn at(snapshot: Snapshot) -> Self {
        let (mut routing, mut joined) = (Self::default(), Vec::new());
        for StreamNetwork { streams, grid, zones } in &snapshot.network.streams {
            match &**streams {
                Streams::Str(network) => str::route(&mut routing, network, grid, snapshot),
                Streams::Sfr(network) => joined.push((network, &**grid, &zones[..])),
            }
        }
        if !joined.is_empty() {
            sfr::route(&mut routing, &joined, snapshot);
        }
        routing
    }

    /// Makes room for a model's segments, and returns the number of its first.
    fn add_segments(&mut self, model: usize, count: usize) -> usize {
        let first = self.segments.len();
        self.segments.resize(first + count, Segment::default());
        self.models.resize(self.models.len().max(model + 1), 0..0);
        self.models[model] = first..first + count;
        first
    }

    /// Gives `segment` the reaches added since the last one ended.
    fn end_segment(&mut self, segment: usize) {
        let start = self.order.last().map_or(0, |&last| self.segments[last].reaches.end);
        self.segments[segment].reaches = start..self.reaches.len();
        self.order.push(segment);
    }

    fn join(&mut self, from: usize, to: usize, share: f64) {
        self.segments[from].outlets.push((to, share));
    }

    fn outflow(&self, segment: usize) -> f64 {
        self.reaches[self.segments[segment].reaches.clone()].last().map_or(0.0, |reach| reach.outflow.value)
    }

    /// The reach's place in [`Self::reaches`].
    pub fn find(&self, id: ReachId) -> Option<usize> {
        self.segments[self.models.get(id.model)?.clone().nth(id.segment)?].reaches.clone().nth(id.reach)
    }

    /// By model, segment and reach.
    pub fn flows(&self) -> Vec<ReachFlow> {
        let of_segment = |(segment, data): (usize, &Segment)| {
            self.reaches[data.reaches.clone()].iter().enumerate().map(move |(reach, routed)| ReachFlow {
                reach: ReachId { model: routed.cell.model, segment, reach },
                cell: routed.cell,
                inflow: routed.inflow,
                leakage: routed.leakage.value,
                outflow: routed.outflow.value,
                stage: routed.stage,
            })
        };
        self.models
            .iter()
            .flat_map(|own| self.segments[own.clone()].iter().enumerate())
            .flat_map(of_segment)
            .collect()
    }

    /// The recharge, with its slope at the present inflow and, if `holds_stage`, the present stage.
    pub fn flows_into_cells(&self, holds_stage: bool) -> impl Iterator<Item = BoundaryFlow> {
        self.reaches.iter().filter_map(move |reach| {
            let slope = if holds_stage { -reach.conductance } else { reach.recharge.by_head };
            Some(BoundaryFlow::local(reach.node?, (reach.recharge.value, slope)))
        })
    }

    /// Whether any leakage can depend on a head upstream.
    pub fn is_coupled(&self) -> bool {
        self.reaches.iter().any(|reach| reach.recharge.by_inflow != 0.0)
    }

    /// Subtracts from block `y` the leakage that the changes of head `x` cause further downstream.
    pub fn couple(&self, x: &[f64], y: &mut [f64], width: usize, place: Placement) {
        let mut arriving = vec![0.0; self.segments.len() * width];
        let mut flow = vec![0.0; width];
        for &index in &self.order {
            let segment = &self.segments[index];
            flow.copy_from_slice(&arriving[index * width..][..width]);
            for Routed { node, recharge, outflow, .. } in &self.reaches[segment.reaches.clone()] {
                let start = node.map(|node| place(node) * width);
                if let Some(start) = start {
                    add_scaled(&mut y[start..], -recharge.by_inflow, &flow);
                }
                flow.iter_mut().for_each(|value| *value *= outflow.by_inflow);
                if let Some(start) = start {
                    add_scaled(&mut flow, outflow.by_head, &x[start..]);
                }
            }
            for &(receiver, share) in &segment.outlets {
                add_scaled(&mut arriving[receiver * width..], share, &flow);
            }
        }
    }

    /// The transpose of [`Self::couple`].
    pub fn couple_transposed(&self, x: &[f64], y: &mut [f64], width: usize, place: Placement) {
        self.walk_upstream(width, |_, Routed { node, recharge, outflow, .. }, worth| {
            let start = node.map(|node| place(node) * width);
            if let Some(start) = start {
                add_scaled(&mut y[start..], outflow.by_head, worth);
            }
            worth.iter_mut().for_each(|value| *value *= outflow.by_inflow);
            if let Some(start) = start {
                add_scaled(worth, -recharge.by_inflow, &x[start..]);
            }
        });
    }

    /// Calls `add` with each node whose head changes `response`, a flow of reach `target`, and the derivative.
    pub fn gradient(&self, target: usize, response: Response, mut add: impl FnMut(usize, f64)) {
        self.walk_upstream(1, |index, reach, worth| {
            let (mut by_head, mut by_inflow) =
                (worth[0] * reach.outflow.by_head, worth[0] * reach.outflow.by_inflow);
            if index == target {
                (by_head, by_inflow) = (by_head + response.by_head, by_inflow + response.by_inflow);
            }
            if let Some(node) = reach.node.filter(|_| by_head != 0.0) {
                add(node, by_head);
            }
            worth[0] = by_inflow;
        });
    }

    /// `visit` turns what a reach's outflow is worth into what its inflow is worth.
    fn walk_upstream(&self, width: usize, mut visit: impl FnMut(usize, &Routed, &mut [f64])) {
        let mut at_head = vec![0.0; self.segments.len() * width];
        let mut worth = vec![0.0; width];
        for &index in self.order.iter().rev() {
            let segment = &self.segments[index];
            worth.fill(0.0);
            for &(receiver, share) in &segment.outlets {
                add_scaled(&mut worth, share, &at_head[receiver * width..]);
            }
            for reach in segment.reaches.clone().rev() {
                visit(reach, &self.reaches[reach], &mut worth);
            }
            at_head[index * width..][..width].copy_from_slice(&worth);
        }
    }
}
