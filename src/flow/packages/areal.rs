//! Stresses over a model's area, which reach one cell of each vertical column.

use std::sync::Arc;

use super::Snapshot;
use crate::flow::numbering::GridNodes;
use crate::model::ArealTarget;

#[derive(Debug)]
pub struct Areal<T> {
    pub data: Arc<T>,
    pub grid: Arc<GridNodes>,
}

impl<T> Areal<T> {
    /// Calls `visit` with each active node that is reached, its place in plan and its area.
    pub fn for_each_target(
        &self,
        at: Snapshot,
        target: &ArealTarget,
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        let in_layer = |layer, place| self.grid.node_in_plan(layer, place).filter(|&node| at.is_active(node));
        for (place, &area) in self.grid.areas.iter().enumerate() {
            let node = match target {
                ArealTarget::TopLayer => in_layer(0, place),
                ArealTarget::Layers(layers) => in_layer(layers.at(place) as usize, place),
                ArealTarget::HighestActive => at.highest_active(&self.grid, 0, place),
            };
            if let Some(node) = node {
                visit(node, place, area);
            }
        }
    }
}
