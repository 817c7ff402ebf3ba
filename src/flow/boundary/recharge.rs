//! RCH: a flux over the model's area.

use super::{Boundary, Exchange, Snapshot};
use crate::model::{Recharge, Schedule};

impl Boundary for Schedule<Recharge> {
    fn exchanges(&self, at: Snapshot, add: &mut dyn FnMut(Exchange)) {
        let Some(Recharge { flux, target }) = self.at(at.step.period) else { return };
        at.for_each_target(target, |node, place, area| {
            add(Exchange::local(node, (flux.at(place) * area, 0.0)))
        });
    }

    fn is_linear(&self) -> bool {
        true
    }
}
