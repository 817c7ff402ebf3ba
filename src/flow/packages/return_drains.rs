//! DRT: drains that give part of their discharge back to another cell.

use std::sync::Arc;

use super::{BoundaryFlow, CellBoundary, Package, Snapshot};
use crate::flow::build::{Build, Builder};
use crate::flow::numbering::GridNodes;
use crate::model::{Drain, ReturnDrain, kind};

#[derive(Debug)]
struct ReturnDrains {
    drains: Arc<kind::ReturnDrains>,
    grid: Arc<GridNodes>,
}

impl Build for kind::ReturnDrains {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        builder.add(ReturnDrains { drains: self.clone(), grid: builder.nodes.clone() });
    }
}

impl Package for ReturnDrains {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        for &ReturnDrain { cell, elevation, conductance, return_flow } in self.drains.list(at.step.period) {
            let Some(driver) = at.active_node(&self.grid, cell) else { continue };
            let (inflow, slope) = Drain { cell, elevation, conductance, tag: None }.inflow(at.heads[driver]);
            add(BoundaryFlow::local(driver, (inflow, slope)));
            if let Some(back) = return_flow
                && let Some(node) = at.active_node(&self.grid, back.cell)
            {
                add(BoundaryFlow {
                    node,
                    inflow: -back.proportion * inflow,
                    slope: -back.proportion * slope,
                    driver,
                });
            }
        }
    }
}
