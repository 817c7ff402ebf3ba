//! Time steps, and the aquifer as it stands at the end of one.

use super::Failure;
use super::network::Network;
use super::numbering::GridNodes;
use super::streams::Percolation;
use crate::model::{Cell, StressPeriod};
use crate::sparse;

#[derive(Clone, Copy, Debug)]
pub struct TimeStep {
    pub period: usize,
    /// Counted within the period.
    pub number: usize,
    pub length: f64,
    /// Since the start of the first period.
    pub end_time: f64,
    /// How much of the period has passed at the step's end.
    pub period_fraction: f64,
    pub steady: bool,
}

impl TimeStep {
    pub fn all(periods: &[StressPeriod]) -> Vec<Self> {
        let mut steps = Vec::new();
        let mut start = 0.0;
        for (period, data) in periods.iter().enumerate() {
            let mut passed = 0.0;
            for (number, length) in data.step_lengths().enumerate() {
                passed = if number + 1 == data.steps { data.length } else { passed + length };
                let period_fraction = if data.length > 0.0 { passed / data.length } else { 1.0 };
                let end_time = start + passed;
                steps.push(Self { period, number, length, end_time, period_fraction, steady: data.steady });
            }
            start += data.length;
        }
        steps
    }

    /// What turns a stored volume into a flow: zero if the step is steady.
    pub fn storage_rate(&self) -> f64 {
        if self.steady { 0.0 } else { 1.0 / self.length }
    }
}

/// What a step's equations are given.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub network: &'a Network,
    pub step: &'a TimeStep,
    /// The heads at the step's start.
    pub previous: &'a [f64],
    /// Inflows from managed wells, by node.
    pub managed: &'a [(usize, f64)],
    pub percolation: Percolation<'a>,
}

impl<'a> Setting<'a> {
    pub fn at(self, heads: &'a [f64]) -> Snapshot<'a> {
        let Self { network, step, previous, managed, percolation } = self;
        Snapshot { network, step, previous, managed, percolation, heads }
    }

    pub fn not_converged(&self, node: usize) -> Failure {
        Failure::NotConverged {
            period: self.step.period,
            step: self.step.number,
            cell: self.network.cell(node),
        }
    }

    pub fn no_boundary(&self, node: usize) -> Failure {
        Failure::NoBoundary { period: self.step.period, cell: self.network.cell(node) }
    }

    pub fn failure(&self, error: sparse::Error) -> Failure {
        match error {
            // Parts with no boundary are found before any solve, so a singular matrix is a numerical failure.
            sparse::Error::Singular { unknown } | sparse::Error::NotConverged { unknown } => {
                self.not_converged(unknown)
            }
            sparse::Error::TooLarge { bytes } => Failure::TooLarge { bytes },
        }
    }
}

/// A [`Setting`] with heads for the step's end. Heads are by node, and NaN where it is dry.
#[derive(Clone, Copy)]
pub struct Snapshot<'a> {
    pub network: &'a Network,
    pub step: &'a TimeStep,
    pub previous: &'a [f64],
    pub managed: &'a [(usize, f64)],
    pub percolation: Percolation<'a>,
    pub heads: &'a [f64],
}

impl Snapshot<'_> {
    #[inline]
    pub fn is_constant(&self, node: usize) -> bool {
        self.network.is_constant(node, self.step.period)
    }

    /// Whether the node's head is an unknown: it is neither dry nor constant.
    #[inline]
    pub fn is_active(&self, node: usize) -> bool {
        !self.heads[node].is_nan() && !self.is_constant(node)
    }

    pub fn active_node(&self, grid: &GridNodes, cell: Cell) -> Option<usize> {
        grid.node(cell).filter(|&node| self.is_active(node))
    }

    /// The first node that holds water at or below `layer` in one vertical column, if it is active.
    pub fn highest_active(&self, grid: &GridNodes, layer: usize, plan_index: usize) -> Option<usize> {
        (layer..grid.layers)
            .filter_map(|layer| grid.node_in_plan(layer, plan_index))
            .find(|&node| !self.heads[node].is_nan())
            .filter(|&node| !self.is_constant(node))
    }
}
