//! RCH: a flux over the model's area.

use std::sync::Arc;

use super::areal::Areal;
use super::{BoundaryFlow, Package, Snapshot};
use crate::flow::Run;
use crate::flow::build::{Build, Builder};
use crate::model::{ArealTarget, CellStatus, Recharge, Schedule};

impl Build for Schedule<Recharge> {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        builder.add(Areal { data: self.clone(), grid: builder.nodes.clone() });
    }
}

impl Package for Areal<Schedule<Recharge>> {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        let Some(Recharge { flux, target }) = self.data.at(at.step.period) else { return };
        self.for_each_target(at, target, |node, place, area| {
            add(BoundaryFlow::local(node, (flux.at(place) * area, 0.0)))
        });
    }

    fn warning(&self, run: &Run) -> Option<String> {
        run.periods_with_dry_cells().find_map(|period| self.lost_recharge(run, period))
    }
}

impl Areal<Schedule<Recharge>> {
    /// Recharge that would have reached a cell, had it not gone dry.
    fn lost_recharge(&self, run: &Run, period: usize) -> Option<String> {
        let (recharge, network) = (self.data.at(period)?, &run.network);
        let (mut first, mut count, mut lost, mut total) = (None, 0, 0.0, 0.0);
        for (place, area) in
            self.grid.areas.iter().enumerate().filter(|&(place, _)| recharge.flux.at(place) != 0.0)
        {
            let layers = match &recharge.target {
                ArealTarget::TopLayer => 0..1,
                ArealTarget::Layers(layers) => layers.at(place) as usize..layers.at(place) as usize + 1,
                ArealTarget::HighestActive => 0..self.grid.layers,
            };
            let mut nodes = layers.filter_map(|layer| self.grid.node_in_plan(layer, place));
            let highest = nodes.clone().find(|&node| network.statuses[node] != CellStatus::Inactive);
            let Some(node) = highest.filter(|&node| network.statuses[node] == CellStatus::Active) else {
                continue;
            };
            let flow = (recharge.flux.at(place) * area).abs();
            total += flow;
            if nodes.all(|node| run.is_node_dry(node, period)) {
                (first, count, lost) = (first.or(Some(network.cell(node))), count + 1, lost + flow);
            }
        }
        let cells = match count {
            1 => format!("{} is dry, and its", first?),
            _ => format!("{} and {} more are dry, and their", first?, count - 1),
        };
        let share = 100.0 * lost / total;
        Some(format!(
            "In stress period {}, the cell at {cells} recharge is lost: {share:.digits$}% of all. Check the cells' \
             bottoms and starting heads, or let them rewet.",
            period + 1,
            digits = if share < 10.0 { 2 } else { 0 },
        ))
    }
}
