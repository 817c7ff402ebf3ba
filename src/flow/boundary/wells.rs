//! WEL, and the wells that the optimizer manages.

use super::{Boundary, BoundaryFlow, CellBoundary, Snapshot};
use crate::model::{Cell, Well};

impl CellBoundary for Well {
    const IS_LINEAR: bool = true;

    fn cell(&self) -> Cell {
        self.cell
    }

    fn inflow(&self, _head: f64) -> (f64, f64) {
        (self.rate, 0.0)
    }
}

pub struct ManagedWells;

impl Boundary for ManagedWells {
    fn flows_into_cells(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        for &(node, rate) in at.managed.iter().filter(|&&(node, _)| at.is_active(node)) {
            add(BoundaryFlow::local(node, (rate, 0.0)));
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}
