//! GHB: flow in proportion to the difference from an outside head.

use super::CellBoundary;
use crate::model::GeneralHead;

impl CellBoundary for GeneralHead {
    fn inflow(&self, head: f64) -> (f64, f64) {
        (self.conductance * (self.head - head), -self.conductance)
    }
}
