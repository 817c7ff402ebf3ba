//! WEL, and the wells that the optimizer manages.

use super::{Boundary, CellBoundary, Exchange, Snapshot};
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
    fn exchanges(&self, at: Snapshot, add: &mut dyn FnMut(Exchange)) {
        for &(node, rate) in at.managed.iter().filter(|&&(node, _)| at.is_active(node)) {
            add(Exchange::local(node, (rate, 0.0)));
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}
