//! RIV: leakage through a bed, which stops growing once the head is below it.

use super::CellBoundary;
use crate::model::River;

impl CellBoundary for River {
    fn inflow(&self, head: f64) -> (f64, f64) {
        let slope = if head > self.bottom { -self.conductance } else { 0.0 };
        (self.conductance * (self.stage - head.max(self.bottom)), slope)
    }
}
