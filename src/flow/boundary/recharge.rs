//! RCH: a flux over the model's area.

use super::{Boundary, BoundaryFlow, Snapshot};
use crate::model::{Recharge, Schedule};

impl Boundary for Schedule<Recharge> {
    fn flows_into_cells(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        let Some(Recharge { flux, target }) = self.at(at.step.period) else { return };
        at.for_each_target(target, |node, place, area| {
            add(BoundaryFlow::local(node, (flux.at(place) * area, 0.0)))
        });
    }

    fn is_linear(&self) -> bool {
        true
    }
}
