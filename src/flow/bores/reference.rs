//! The head of an earlier time, from which MNW1 measures a drawdown.
//!
//! Pumping before that time moves it, so it is carried from step to step as an unknown, and derivatives follow it.

use crate::flow::packages::BoundaryFlow;
use crate::flow::step::Snapshot;

#[derive(Clone, Copy, Debug)]
pub struct Reference {
    /// Its own unknown.
    pub node: usize,
    /// It is the head at the node `cell`, at the start of this period's step of this number.
    pub step: (usize, usize),
    pub cell: usize,
    /// It stands in if that cell is dry.
    pub bottom: f64,
    /// Href, which it is instead if any head is then as large in size.
    pub given: Option<f64>,
}

impl Reference {
    /// From its step on: the head, and the node whose head at the step's start moves it.
    pub fn head(&self, at: Snapshot) -> (f64, Option<usize>) {
        if (at.step.period, at.step.number) != self.step {
            return (at.previous[self.node], Some(self.node));
        }
        let cells = &at.previous[..at.network.numbering.cell_nodes];
        match self.given.filter(|given| cells.iter().any(|head| head.abs() >= given.abs())) {
            Some(given) => (given, None),
            None if cells[self.cell].is_nan() => (self.bottom, None),
            None => {
                (cells[self.cell], (!at.network.is_constant(self.cell, self.step.0)).then_some(self.cell))
            }
        }
    }

    fn is_set(&self, at: Snapshot) -> bool {
        (at.step.period, at.step.number) >= self.step
    }

    pub fn start_step(&self, at: Snapshot, heads: &mut [f64]) {
        if self.is_set(at) {
            heads[self.node] = self.head(at).0;
        }
    }

    /// What holds its unknown at its head.
    pub fn flow(&self, at: Snapshot) -> Option<BoundaryFlow> {
        self.is_set(at).then(|| BoundaryFlow::local(self.node, (self.head(at).0 - at.heads[self.node], -1.0)))
    }

    pub fn slope_by_previous(&self, at: Snapshot, add: &mut dyn FnMut(usize, usize, f64)) {
        if let Some(driver) = self.is_set(at).then(|| self.head(at).1).flatten() {
            add(self.node, driver, 1.0);
        }
    }
}
