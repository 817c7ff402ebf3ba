//! What an optimizer needs to know of the places where a run stops responding smoothly.

use super::{Observation, Run, quantity};
use crate::model::Cell;

impl Run {
    /// Whether no small change of the heads would change `observation`, as for a dry reach or drain.
    pub fn is_flat(&self, observation: &Observation) -> bool {
        self.heads_that_move(observation).is_empty()
    }

    /// Whether the two runs differ in which cells are dry, or in which reaches are dry or perched.
    pub fn dries_unlike(&self, other: &Self) -> bool {
        self.period_ends().any(|(_, index)| {
            let mut cells = self.heads(index).iter().zip(other.heads(index));
            let mut reaches = self.routing(index).reaches.iter().zip(&other.routing(index).reaches);
            cells.any(|(ours, theirs)| ours.is_nan() != theirs.is_nan())
                || reaches.any(|(ours, theirs)| (ours.conductance == 0.0) != (theirs.conductance == 0.0))
        })
    }

    /// Whether `observation` answers to other heads here than in `other`, as when one of its drains has dried.
    pub fn responds_unlike(&self, other: &Self, observation: &Observation) -> bool {
        self.heads_that_move(observation) != other.heads_that_move(observation)
    }

    /// By step and node.
    fn heads_that_move(&self, observation: &Observation) -> Vec<(usize, usize)> {
        let mut heads = Vec::new();
        for (term, _) in &observation.terms {
            quantity::gradient(self, term, |step, node, slope| {
                heads.extend((slope != 0.0).then_some((step, node)))
            });
        }
        heads
    }

    /// Of the cells that are dry here and wet in `before`, the one that had least water there, with its period.
    pub fn first_to_dry(&self, before: &Self) -> Option<(Cell, usize)> {
        let dried = self.period_ends().flat_map(|(period, index)| {
            let (now, then) = (self.heads(index), before.heads(index));
            let cells = self.network.water_table.iter().map(|&(node, bottom)| (node as usize, bottom));
            (cells.filter(move |&(node, _)| now[node].is_nan() && !then[node].is_nan()))
                .map(move |(node, bottom)| (then[node] - bottom, node, period))
        });
        dried.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node, period)| (self.network.cell(node), period))
    }

    /// The head at which `cell` goes dry, if it can.
    pub fn drying_head(&self, cell: Cell) -> Option<f64> {
        self.network.drying_head(self.network.node(cell)?)
    }

    /// A rate that makes itself felt: all that flows through the aquifer or, if that is more, what its cells
    /// typically pass on under a head as high as they are thick.
    pub fn telling_rate(&self) -> f64 {
        let inflow = |(_, index): (usize, usize)| -> f64 {
            self.steps[index].budget(self.snapshot(index)).iter().map(|term| term.inflow).sum()
        };
        let network = &self.network;
        let constant = network.constant_conductances.len();
        let passed = network.face_links().iter().enumerate().map(|(link, ends)| {
            let conductance = network.constant_conductances.get(link).copied().unwrap_or_else(|| {
                let heads = ends.map(|node| self.heads(0)[node as usize]);
                network.variable_conductances[link - constant].flow(heads).conductance
            });
            conductance * network.thicknesses[ends[0] as usize].max(1.0)
        });
        let logarithms = passed.filter(|flow| flow.is_normal()).map(|flow| flow.abs().ln());
        let (sum, count) = logarithms.fold((0.0, 0.0_f64), |(sum, count), next| (sum + next, count + 1.0));
        self.period_ends().map(inflow).fold((sum / count.max(1.0)).exp(), f64::max)
    }

    /// Each period, and its last step.
    fn period_ends(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.managed.len()).map(|period| (period, self.network.last_step(period)))
    }
}
