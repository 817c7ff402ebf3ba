//! The cells that a well's screen is open to.

use gwm::model::{Cell, CellStatus, FlowModel, WellCell};

use crate::editor::Checked;
use crate::plan::site;
use crate::wording;

/// The cells above and below `cell`, from the top: a child's, and then the parent's under it.
fn column(flow: &FlowModel, cell: Cell) -> Vec<Cell> {
    let stack = |cell: Cell| (0..flow.model_of(cell).layers()).map(move |layer| Cell { layer, ..cell });
    let child = cell.model.checked_sub(1).map(|child| &flow.children[child].refinement);
    let under = child
        .into_iter()
        .flat_map(|block| stack(block.parent_cell(site(cell))).skip(block.child_layers.len()));
    stack(cell).chain(under).collect()
}

/// Its top and its bottom.
fn span(flow: &FlowModel, cell: Cell) -> [f64; 2] {
    let FlowModel { aquifer, grid, .. } = flow.model_of(cell);
    [aquifer.layer_top(cell.layer), &aquifer.layers[cell.layer].bottom]
        .map(|field| field.at(grid.plan_index(cell)))
}

/// The top of the model above `cell`.
pub fn model_top(flow: &FlowModel, cell: Cell) -> f64 {
    span(flow, site(cell))[0]
}

/// Each takes a share of the rate by the transmissivity of the saturated length that is open to it.
pub fn open_cells(flow: &FlowModel, cell: Cell, [top, bottom]: [f64; 2]) -> Checked<Vec<WellCell>> {
    let level = |value| wording::amount(value, &wording::length_unit(flow));
    if top <= bottom {
        return Err(format!(
            "Its screen's top, at {}, is not above its bottom, at {}.",
            level(top),
            level(bottom)
        ));
    }
    let open = |cell: Cell| {
        let FlowModel { aquifer, grid, .. } = flow.model_of(cell);
        let (layer, place) = (&aquifer.layers[cell.layer], grid.plan_index(cell));
        let [upper, lower] = span(flow, cell);
        let wet = if layer.kind.has_water_table() { upper.min(layer.starting_head.at(place)) } else { upper };
        let thickness = if aquifer.takes_transmissivity(cell.layer) { upper - lower } else { 1.0 };
        let share = (top.min(wet) - bottom.max(lower)).max(0.0) * layer.horizontal.at(place) / thickness;
        (share > 0.0 && flow.status(cell) == CellStatus::Active).then_some(WellCell { cell, share })
    };
    let mut cells: Vec<WellCell> = column(flow, cell).into_iter().filter_map(open).collect();
    let total: f64 = cells.iter().map(|part| part.share).sum();
    cells.iter_mut().for_each(|part| part.share /= total);
    if cells.is_empty() {
        return Err(format!(
            "Its screen, from {} to {}, is open to no active cell that holds water.",
            level(top),
            level(bottom)
        ));
    }
    Ok(cells)
}
