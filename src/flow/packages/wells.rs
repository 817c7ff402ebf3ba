//! WEL, and the wells that the optimizer manages.

use super::{BoundaryFlow, CellBoundary, Listed, Package, Snapshot};
use crate::flow::Run;
use crate::model::Well;

impl CellBoundary for Well {
    fn inflow(&self, _head: f64) -> (f64, f64) {
        (self.rate, 0.0)
    }

    fn warning(wells: &Listed<Self>, run: &Run) -> Option<String> {
        run.periods_with_dry_cells().find_map(|period| dry_wells(wells, run, period))
    }
}

fn dry_wells(wells: &Listed<Well>, run: &Run, period: usize) -> Option<String> {
    let pumping = wells.entries(period).filter(|(_, well)| well.rate != 0.0);
    let mut dry =
        pumping.map(|(_, well)| wells.grid.among_all(well.cell)).filter(|&cell| run.is_dry(cell, period));
    let (period, first) = (period + 1, dry.next()?);
    Some(match dry.count() {
        0 => format!(
            "In stress period {period}, the fixed well at {first} is in a dry cell, so it does not pump. \
                 Lower its rate, or move it to a deeper layer."
        ),
        others => format!(
            "In stress period {period}, the fixed well at {first} and {others} more are in dry cells, so they \
                 do not pump. Lower their rates, or move them to a deeper layer."
        ),
    })
}

#[derive(Debug)]
pub struct ManagedWells;

impl Package for ManagedWells {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        for &(node, rate) in at.managed.iter().filter(|&&(node, _)| at.is_active(node)) {
            add(BoundaryFlow::local(node, (rate, 0.0)));
        }
    }
}
