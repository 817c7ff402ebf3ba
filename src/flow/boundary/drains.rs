//! DRN: discharge while the head is above the drain.

use super::CellBoundary;
use crate::model::{Cell, Drain};

impl CellBoundary for Drain {
    const IS_LINEAR: bool = false;

    fn cell(&self) -> Cell {
        self.cell
    }

    fn inflow(&self, head: f64) -> (f64, f64) {
        if head > self.elevation {
            (self.conductance * (self.elevation - head), -self.conductance)
        } else {
            (0.0, 0.0)
        }
    }
}
