//! CHD: cells whose head is given for each step.

use std::sync::Arc;

use super::{BoundaryFlow, Package, Setting, Snapshot};
use crate::flow::build::{Build, Builder};
use crate::flow::numbering::GridNodes;
use crate::model::{Cell, kind};

#[derive(Debug)]
struct SpecifiedHeads {
    heads: Arc<kind::SpecifiedHeads>,
    grid: Arc<GridNodes>,
}

impl Build for kind::SpecifiedHeads {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        for change in &self.changes {
            change.value.iter().for_each(|entry| builder.fix_head(entry.cell, change.from_period));
        }
        builder.add(SpecifiedHeads { heads: self.clone(), grid: builder.nodes.clone() });
    }
}

impl Package for SpecifiedHeads {
    /// What a constant head gives passes through its faces.
    fn flows(&self, _at: Snapshot, _add: &mut dyn FnMut(BoundaryFlow)) {}

    fn start_step(&self, setting: Setting, heads: &mut [f64]) {
        let listed = self.heads.list(setting.step.period).iter();
        let listed =
            listed.filter_map(|entry| Some((constant_node(setting, &self.grid, entry.cell)?, entry)));
        // The heads of a cell that is listed twice add up, as in MODFLOW.
        listed.clone().for_each(|(node, _)| heads[node] = 0.0);
        for (node, entry) in listed {
            heads[node] +=
                entry.start_head + (entry.end_head - entry.start_head) * setting.step.period_fraction;
        }
    }

    fn has_budget(&self) -> bool {
        false
    }
}

pub fn constant_node(setting: Setting, grid: &GridNodes, cell: Cell) -> Option<usize> {
    grid.node(cell).filter(|&node| setting.network.is_constant(node, setting.step.period))
}
