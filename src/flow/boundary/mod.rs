//! What enters or leaves the aquifer's cells other than through their faces.

mod drains;
mod evapotranspiration;
mod general_heads;
mod recharge;
mod return_drains;
mod rivers;
mod specified_heads;
mod storage;
mod time_series;
mod wells;

pub use specified_heads::{set_specified_heads, specified_cells};
pub use storage::Capacity;

use super::BudgetKind;
use super::step::Snapshot;
use crate::model::{Boundaries, Cell, Schedule};

/// A flow into one active node.
#[derive(Clone, Copy, Debug)]
pub struct BoundaryFlow {
    pub node: usize,
    pub inflow: f64,
    /// The derivative of the inflow by the head of `driver`.
    pub slope: f64,
    pub driver: usize,
}

impl BoundaryFlow {
    /// One that depends on no other node's head.
    pub fn local(node: usize, (inflow, slope): (f64, f64)) -> Self {
        Self { node, inflow, slope, driver: node }
    }
}

pub trait Boundary {
    /// Calls `add` with each of the package's flows at the snapshot's heads.
    fn flows_into_cells(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow));

    /// Whether no slope depends on a head.
    fn is_linear(&self) -> bool;
}

/// An entry of a package that is a list of cells, each on its own.
pub trait CellBoundary {
    const IS_LINEAR: bool;

    fn cell(&self) -> Cell;

    /// The flow into the cell at `head`, and its derivative.
    fn inflow(&self, head: f64) -> (f64, f64);
}

impl<T: CellBoundary> Boundary for Schedule<Vec<T>> {
    fn flows_into_cells(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        for entry in self.list(at.step.period) {
            if let Some(node) = at.active_node(entry.cell()) {
                add(BoundaryFlow::local(node, entry.inflow(at.heads[node])));
            }
        }
    }

    fn is_linear(&self) -> bool {
        T::IS_LINEAR || self.values().all(Vec::is_empty)
    }
}

/// The model's packages, in the budget's order. Streams are routed apart.
pub fn packages(all: &Boundaries) -> impl Iterator<Item = (BudgetKind, &dyn Boundary)> {
    fn used<T>(schedule: &Schedule<T>) -> Option<&dyn Boundary>
    where
        Schedule<T>: Boundary,
    {
        (!schedule.is_empty()).then_some(schedule)
    }
    let flow_series = all.time_series.as_ref().filter(|series| !series.flows.is_empty());
    [
        (BudgetKind::Wells, used(&all.wells)),
        (BudgetKind::Drains, used(&all.drains)),
        (BudgetKind::Rivers, used(&all.rivers)),
        (BudgetKind::Evapotranspiration, used(&all.evapotranspiration)),
        (BudgetKind::GeneralHeads, used(&all.general_heads)),
        (BudgetKind::Recharge, used(&all.recharge)),
        (BudgetKind::SpecifiedFlows, flow_series.map(|series| series as &dyn Boundary)),
        (BudgetKind::SegmentedEvapotranspiration, used(&all.segmented_evapotranspiration)),
        (BudgetKind::ReturnDrains, used(&all.return_drains)),
    ]
    .into_iter()
    .filter_map(|(kind, package)| Some((kind, package?)))
}

/// Whether every flow to or from a boundary is linear in the heads.
pub fn are_linear(all: &Boundaries) -> bool {
    all.streams.is_none() && packages(all).all(|(_, package)| package.is_linear())
}

/// The packages, with storage and the managed wells.
pub fn terms(all: &Boundaries) -> impl Iterator<Item = (BudgetKind, &dyn Boundary)> {
    let storage = (BudgetKind::Storage, &storage::Storage as &dyn Boundary);
    let managed = (BudgetKind::ManagedWells, &wells::ManagedWells as &dyn Boundary);
    [storage].into_iter().chain(packages(all)).chain([managed])
}
