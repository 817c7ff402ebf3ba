//! Limits on a set of cells: over an area, and on rivers and drains.

use std::sync::Arc;

use gwm::model::{Cell, CellStatus, FlowModel, Item, Measure, cell_set};

use super::draft::Draft;
use super::moving::with_other_periods;
use super::placing::check_site;
use super::{Checked, LimitKind};
use crate::plan::site;

/// Whether such a limit, were it drawn over `cell`, would take it in.
fn is_fit(flow: &FlowModel, kind: LimitKind, cell: Cell) -> bool {
    // A constant head inside an edge is no hole in it.
    check_site(flow, cell).is_ok() || (kind.is_arrow() && flow.status(cell) == CellStatus::ConstantHead)
}

/// The cells of rivers and drains, of any layer, above or below `drawn`.
pub(super) fn depleted_cells(flow: &FlowModel, drawn: &[Cell], period: usize) -> Vec<Cell> {
    let sites = cell_set(drawn.iter().map(|&cell| site(cell)));
    let mut cells = flow.river_and_drain_cells(period).to_vec();
    cells.retain(|&cell| sites.binary_search(&site(cell)).is_ok() && check_site(flow, cell).is_ok());
    cells
}

/// One measure of `kind` on those of the cells `drawn` that can have it.
pub(super) fn measure_over(
    flow: &FlowModel,
    kind: LimitKind,
    drawn: &[Cell],
    period: usize,
) -> Checked<Measure> {
    let Some(area) = kind.over_area() else {
        let cells = cell_set(depleted_cells(flow, drawn, period));
        return match cells.is_empty() {
            true => {
                Err("A depletion limit goes on a stream, a river or a drain, and none is here.".to_owned())
            }
            false => Ok(Measure::BoundaryDepletion { cells }),
        };
    };
    match cell_set(drawn.iter().copied().filter(|&cell| is_fit(flow, kind, cell))) {
        cells if cells.is_empty() => Err("No cell here has a head that wells can change.".to_owned()),
        cells => Ok(Measure::Area { kind: area, cells }),
    }
}

impl Draft {
    /// Gives the cells of `measure` to the limit `item`, and to its repeats in other periods.
    pub(super) fn extend_limit(&mut self, item: Item, measure: &Measure) {
        for item in with_other_periods(self.problem(), &[item]) {
            if let Item::Limit(index) = item
                && let Some(cells) = self.problem().limits[index].measure.cell_set_mut()
            {
                *cells = cell_set(cells.iter().copied().chain(measure.cells()));
            }
        }
    }

    /// Takes cells out of those of `items` that are on a set of cells. Returns those that lost some, and those
    /// that would have lost all, which are left as they are.
    pub(super) fn trim_limits(&mut self, items: &[Item], keeps: &dyn Fn(Cell) -> bool) -> [Vec<Item>; 2] {
        let [mut trimmed, mut emptied] = [Vec::new(), Vec::new()];
        for &item in items {
            let Item::Limit(index) = item else { continue };
            let Some(cells) = self.problem().limits[index].measure.cell_set_mut() else { continue };
            match cells.iter().filter(|&&cell| keeps(cell)).count() {
                0 => emptied.push(item),
                count if count < cells.len() => {
                    Arc::make_mut(cells).retain(|&cell| keeps(cell));
                    trimmed.push(item);
                }
                _ => {}
            }
        }
        [trimmed, emptied]
    }

    /// A cell that has been switched off since `before` has no head, so it leaves its areas.
    pub(super) fn drop_inactive_cells(&mut self, before: &FlowModel) {
        let flow = self.project.flow.clone();
        let is_off =
            |flow: &FlowModel, cell| flow.contains(cell) && flow.status(cell) == CellStatus::Inactive;
        let all = self.items_where(|_| true);
        let [trimmed, _] = self.trim_limits(&all, &|cell| !is_off(&flow, cell) || is_off(before, cell));
        self.note("Left with only the cells that are active", trimmed);
    }
}
