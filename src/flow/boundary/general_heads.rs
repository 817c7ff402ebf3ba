//! GHB: flow in proportion to the difference from an outside head.

use super::CellBoundary;
use crate::model::{Cell, GeneralHead};

impl CellBoundary for GeneralHead {
    const IS_LINEAR: bool = true;

    fn cell(&self) -> Cell {
        self.cell
    }

    fn inflow(&self, head: f64) -> (f64, f64) {
        (self.conductance * (self.head - head), -self.conductance)
    }
}
