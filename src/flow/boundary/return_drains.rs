//! DRT: drains that give part of their discharge back to another cell.

use super::{Boundary, BoundaryFlow, CellBoundary, Snapshot};
use crate::model::{Drain, ReturnDrain, Schedule};

impl Boundary for Schedule<Vec<ReturnDrain>> {
    fn flows_into_cells(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        for &ReturnDrain { cell, elevation, conductance, return_flow } in self.list(at.step.period) {
            let Some(driver) = at.active_node(cell) else { continue };
            let (inflow, slope) = Drain { cell, elevation, conductance, tag: None }.inflow(at.heads[driver]);
            add(BoundaryFlow::local(driver, (inflow, slope)));
            if let Some(back) = return_flow
                && let Some(node) = at.active_node(back.cell)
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

    fn is_linear(&self) -> bool {
        self.values().all(Vec::is_empty)
    }
}
