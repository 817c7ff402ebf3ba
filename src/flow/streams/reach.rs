//! The water balance of one reach, solved for its depth.

use super::channel::Rating;
use crate::flow::dual::Dual;
use crate::model::Cell;

/// What a [`Dual`] is differentiated by here: the reach's depth, its inflow and the head beneath it.
const DEPTH: usize = 0;
const INFLOW: usize = 1;
pub const HEAD: usize = 2;

const MOST_ITERATIONS: usize = 200;
/// A reach that loses all that it gets has a bed that is wet, and no deeper than this.
const LEAST_DEPTH: f64 = 1e-13;

pub struct Reach<'a> {
    pub cell: Cell,
    /// The active node that it leaks to.
    pub node: Option<usize>,
    pub rating: Rating<'a>,
    pub bed_top: f64,
    pub bed_bottom: f64,
    /// For a unit of wetted perimeter.
    pub conductance: f64,
    /// What the soil beneath can take while the head is below the bed.
    pub most_perched_leakage: f64,
    pub runoff: f64,
    /// Precipitation less evaporation, for a unit of width.
    pub rainfall: f64,
    /// STR: with no inflow the stage is the bed's top, whatever the reach gains.
    pub needs_inflow: bool,
    /// STR: the diversions from its outflow. Depth follows from what they leave.
    pub diversions: &'a [f64],
}

/// A reach's flows, with their derivatives by its inflow and the head beneath it.
#[derive(Clone, Copy, Debug)]
pub struct Routed {
    pub cell: Cell,
    pub node: Option<usize>,
    pub inflow: f64,
    pub stage: f64,
    /// The leakage's fall for a unit rise of head, were the stage held.
    pub conductance: f64,
    pub leakage: Response,
    /// What the cell gets: the leakage, unless an unsaturated zone delays it.
    pub recharge: Response,
    pub outflow: Response,
}

#[derive(Clone, Copy, Debug)]
pub struct Response {
    pub value: f64,
    pub by_inflow: f64,
    pub by_head: f64,
}

impl From<Dual> for Response {
    fn from(Dual { value, by }: Dual) -> Self {
        Self { value, by_inflow: by[INFLOW], by_head: by[HEAD] }
    }
}

struct Balance {
    conductance: f64,
    leakage: Dual,
    /// Before any diversion.
    outflow: Dual,
    /// What the channel carries at this depth, less the flow at the reach's middle.
    excess: Dual,
}

impl Reach<'_> {
    /// The reach's flows, and whether its outflow met every diversion.
    pub fn route(&self, inflow: f64, heads: &[f64]) -> (Routed, bool) {
        self.route_through(inflow, heads, |leakage, _| leakage)
    }

    /// The same, where `recharge` gives what reaches the cell from the leakage and the stage.
    pub fn route_through(
        &self,
        inflow: f64,
        heads: &[f64],
        recharge: impl FnOnce(Dual, Dual) -> Dual,
    ) -> (Routed, bool) {
        let head = self.node.map(|node| heads[node]);
        let depth = match self.rating {
            _ if self.needs_inflow && inflow <= 0.0 => Dual::default(),
            Rating::Fixed { depth, width } if inflow + self.runoff + self.rainfall * width > 0.0 => {
                depth.into()
            }
            Rating::Fixed { .. } => Dual::default(),
            _ => self.depth(inflow, head),
        };
        let Balance { conductance, leakage, outflow, .. } = self.balance(depth, inflow, head);
        let (left, is_met) = divert(outflow, self.diversions);
        let (cell, node, stage) = (self.cell, self.node, self.bed_top + depth.value);
        let [leakage, recharge, outflow] =
            [leakage, recharge(leakage, depth + self.bed_top), left].map(Response::from);
        (Routed { cell, node, inflow, stage, conductance, leakage, recharge, outflow }, is_met)
    }

    fn balance(&self, depth: Dual, inflow: f64, head: Option<f64>) -> Balance {
        let (section, inflow) = (self.rating.section(depth), Dual::variable(inflow, INFLOW));
        let supply = inflow + self.runoff + section.width * self.rainfall;
        let (mut leakage, mut conductance) = (Dual::default(), 0.0);
        if let Some(head) = head {
            let bed = section.wetted_perimeter * self.conductance;
            let possible = bed * (depth + self.bed_top - Dual::variable(head, HEAD).max(self.bed_bottom));
            leakage = possible.min(supply.max(0.0));
            if head < self.bed_bottom {
                leakage = leakage.min(self.most_perched_leakage);
            }
            if head > self.bed_bottom && leakage.value == possible.value {
                conductance = bed.value;
            }
        }
        let outflow = (supply - leakage).max(0.0);
        let middle = (inflow + divert(outflow, self.diversions).0) * 0.5;
        Balance { conductance, leakage, outflow, excess: section.flow - middle }
    }

    /// Newton's method within a bracket; then the root's derivatives by the implicit function theorem.
    fn depth(&self, inflow: f64, head: Option<f64>) -> Dual {
        let is_gaining = head.is_some_and(|head| head > self.bed_top);
        if inflow <= 0.0 && self.runoff <= 0.0 && self.rainfall <= 0.0 && !is_gaining {
            return Dual::default();
        }
        let (mut low, mut high) = (0.0, f64::INFINITY);
        let mut depth = self.rating.rough_depth(inflow);
        for _ in 0..MOST_ITERATIONS {
            let Dual { value: excess, by } = self.balance(Dual::variable(depth, DEPTH), inflow, head).excess;
            *(if excess > 0.0 { &mut high } else { &mut low }) = depth;
            let next = depth - excess / by[DEPTH];
            if (next - depth).abs() <= 1e-8 * depth && by[DEPTH] > 0.0 {
                return Dual { value: next, by: [0.0, -by[INFLOW] / by[DEPTH], -by[HEAD] / by[DEPTH]] };
            }
            if high < LEAST_DEPTH {
                return high.into();
            }
            let fallback = if high.is_finite() { (low + high) / 2.0 } else { 2.0 * depth };
            depth = if low < next && next < high { next } else { fallback };
        }
        depth.into()
    }
}

/// What is left after each request that can be met in full is taken, and whether all were.
fn divert(flow: Dual, requests: &[f64]) -> (Dual, bool) {
    let take = |(left, is_met): (Dual, bool), &request: &f64| {
        if left.value >= request { (left - request, is_met) } else { (left, false) }
    };
    requests.iter().fold((flow, true), take)
}
