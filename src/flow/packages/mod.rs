//! What enters or leaves the aquifer's cells other than through their faces.

mod areal;
mod drains;
mod evapotranspiration;
mod general_heads;
mod listed;
mod recharge;
mod return_drains;
mod rivers;
mod specified_heads;
mod storage;
mod time_series;
mod wells;

use std::any::Any;
use std::fmt::Debug;

pub use listed::{CellBoundary, Listed};
pub use storage::{Capacity, Storage};
pub use wells::ManagedWells;

use super::Run;
use super::link::LinkFlow;
use super::step::{Setting, Snapshot};

/// A flow into one active node.
#[derive(Clone, Copy, Debug)]
pub struct BoundaryFlow {
    pub node: usize,
    pub inflow: f64,
    /// The derivative of the inflow by the head of `driver`, which is active too.
    pub slope: f64,
    pub driver: usize,
}

impl BoundaryFlow {
    /// One that depends on no other node's head.
    pub fn local(node: usize, (inflow, slope): (f64, f64)) -> Self {
        Self { node, inflow, slope, driver: node }
    }
}

/// A part of each node's water balance, with its slopes. The equations, their derivatives, the budget and the
/// sharing of matrices between steps all follow from these methods alone.
pub trait Package: Any + Debug + Send + Sync {
    /// Gives each flow from outside the network. A slope by another node's head is an entry of the matrix if the
    /// two are linked by a package, and is otherwise applied beside it, which is slower.
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow));

    /// Gives the flow along each of its own links that is open, by the link's number. What passes from one of
    /// its own unknowns into a cell counts in its budget.
    fn link_flows(&self, _at: Snapshot, _add: &mut dyn FnMut(usize, LinkFlow)) {}

    /// Adds to each node's entry the derivative of its inflow by its own head at the step's start.
    fn add_slopes_by_previous(&self, _at: Snapshot, _slopes: &mut [f64]) {}

    /// The first period in which it has any of the slopes below, which may come in steady steps too.
    fn remembers_from(&self) -> Option<usize> {
        None
    }

    /// Gives an active node, another that was active at the step's start, and the derivative of the first's
    /// inflow by that head of the second.
    fn remote_slopes_by_previous(&self, _at: Snapshot, _add: &mut dyn FnMut(usize, usize, f64)) {}

    /// Sets the heads that it specifies, and those from which its own unknowns start: NaN for one that is idle.
    fn start_step(&self, _setting: Setting, _heads: &mut [f64]) {}

    /// Where `change` would take one of its own unknowns past a sharp bend in its law, sets a head just past it.
    /// The change is then dropped, and found again from there.
    fn catch(&self, _at: Snapshot, _change: &[f64], _set: &mut dyn FnMut(usize, f64)) {}

    /// Where a converged step trips one of its switches, sets the starting heads with which to solve it again.
    /// After the first time, a switch must not go back.
    fn switch(&self, _at: Snapshot, _is_first: bool, _set: &mut dyn FnMut(usize, f64)) {}

    fn has_budget(&self) -> bool {
        true
    }

    /// What is doubtful about its part in a run.
    fn warning(&self, _run: &Run) -> Option<String> {
        None
    }
}
