//! Water released from storage over a step.

use super::{BoundaryFlow, Package, Snapshot};
use crate::model::{Cell, FlowModel, Formulation, LayerKind};

/// The volume that a cell stores for a unit rise of its head.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    top: f64,
    bottom: f64,
    above_top: f64,
    below_top: f64,
}

impl Capacity {
    pub fn of(model: &FlowModel, cell: Cell) -> Self {
        let (layer, place) = (&model.aquifer.layers[cell.layer], model.grid.plan_index(cell));
        let (top, bottom) = (model.aquifer.layer_top(cell.layer).at(place), layer.bottom.at(place));
        let thickness = match model.aquifer.formulation {
            Formulation::LayerProperty(options) if !options.storage_coefficient => top - bottom,
            _ => 1.0,
        };
        let confined = layer.storage.at(place) * thickness * model.grid.area(cell);
        let drainable = layer.specific_yield.at(place) * model.grid.area(cell);
        let (above_top, below_top) = match layer.kind {
            LayerKind::Unconfined => (drainable, drainable),
            kind if kind.converts() => (confined, drainable),
            _ => (confined, confined),
        };
        Self { top, bottom, above_top, below_top }
    }

    /// Zero while the cell is dry.
    #[inline]
    pub fn at(&self, head: f64) -> f64 {
        if head > self.top {
            self.above_top
        } else if head.is_nan() {
            0.0
        } else {
            self.below_top
        }
    }

    /// The volume given up from head `before` to head `after`. A cell that was dry fills from its bottom.
    #[inline]
    pub fn released(&self, before: f64, after: f64) -> f64 {
        let before = if before.is_nan() { self.bottom } else { before };
        let (old, new) = (self.at(before), self.at(after));
        if old == new { new * (before - after) } else { old * (before - self.top) + new * (self.top - after) }
    }
}

#[derive(Debug)]
pub struct Storage;

impl Package for Storage {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        if at.step.steady {
            return;
        }
        let rate = at.step.storage_rate();
        for (node, capacity) in
            at.network.capacities.iter().enumerate().filter(|&(node, _)| at.is_active(node))
        {
            let (before, head) = (at.previous[node], at.heads[node]);
            add(BoundaryFlow::local(
                node,
                (rate * capacity.released(before, head), -rate * capacity.at(head)),
            ));
        }
    }

    fn add_slopes_by_previous(&self, at: Snapshot, slopes: &mut [f64]) {
        let rate = at.step.storage_rate();
        for (node, capacity) in
            at.network.capacities.iter().enumerate().filter(|&(node, _)| at.is_active(node))
        {
            slopes[node] += rate * capacity.at(at.previous[node]);
        }
    }
}
