//! DRN: discharge while the head is above the drain.

use super::CellBoundary;
use crate::model::Drain;

impl CellBoundary for Drain {
    fn inflow(&self, head: f64) -> (f64, f64) {
        if head > self.elevation {
            (self.conductance * (self.elevation - head), -self.conductance)
        } else {
            (0.0, 0.0)
        }
    }
}
