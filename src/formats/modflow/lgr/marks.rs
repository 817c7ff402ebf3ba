//! The codes in a child's IBOUND by which MODFLOW finds the interface.

use super::control::{ChildEntry, mark};
use crate::formats::text::Result;
use crate::model::{CellStatus, Child, Field, FlowModel};

/// IBOUND of one layer of a child, whose `model` counts from 1.
pub fn status_codes(parent: &FlowModel, model: usize, layer: usize) -> Field<i32> {
    let child = &parent.children[model - 1];
    let statuses = child.flow.aquifer.layers[layer].status.iter(child.flow.grid.cells_per_layer());
    let code = |(status, is_marked)| i32::from(status) * if is_marked { mark(model) } else { 1 };
    Field::from_cells(statuses.zip(interface(parent, child, layer)).map(code).collect())
}

/// Fails if MODFLOW would join other cells to the parent than those on the child's edge.
pub(super) fn check(
    parent: &FlowModel,
    child: &Child,
    entry: &ChildEntry,
    codes: &[Field<i32>],
) -> Result<()> {
    let (flow, mark) = (&child.flow, entry.mark);
    let is_marked = |layer: usize, place| codes[layer].at(place).unsigned_abs() == mark.unsigned_abs();
    let mut contacts = child.contacts(parent).into_iter().map(|contact| contact.fine);
    let is_active = |cell| flow.status(cell) != CellStatus::Inactive;
    if let Some(cell) =
        contacts.find(|&cell| is_active(cell) && !is_marked(cell.layer, flow.grid.plan_index(cell)))
    {
        return Err(entry.flags.error(format!(
            "the cell at {cell} of {} meets the parent, so its IBOUND should be {mark} (IBFLG), or -{mark} for a \
             constant head; found {}",
            child.name,
            codes[cell.layer].at(flow.grid.plan_index(cell)),
        )));
    }
    for layer in 0..flow.layers() {
        let mut places = interface(parent, child, layer).into_iter().enumerate();
        if let Some((place, _)) = places.find(|&(place, is_on_edge)| is_marked(layer, place) && !is_on_edge) {
            return Err(entry.flags.error(format!(
                "the cell at {} of {} has {mark} (IBFLG) in IBOUND, and is not on the child's edge: give it another code",
                flow.grid.cell(layer * flow.grid.cells_per_layer() + place),
                child.name,
            )));
        }
    }
    Ok(())
}

/// By place: whether a cell is on the rim, beside inactive cells that reach the rim, or over the parent.
fn interface(parent: &FlowModel, child: &Child, layer: usize) -> Vec<bool> {
    let flow = &child.flow;
    let (rows, columns, status) = (flow.grid.rows(), flow.grid.columns(), &flow.aquifer.layers[layer].status);
    if layer + 1 == flow.layers() && child.ends_above_bottom(parent) {
        return vec![true; rows * columns];
    }
    let is_on_rim = |place: usize| {
        [0, rows - 1].contains(&(place / columns)) || [0, columns - 1].contains(&(place % columns))
    };
    let mut is_reached: Vec<bool> = (0..rows * columns).map(is_on_rim).collect();
    let mut waiting: Vec<usize> = (0..rows * columns).filter(|&place| is_reached[place]).collect();
    while let Some(place) = waiting.pop() {
        if status.at(place) != CellStatus::Inactive {
            continue;
        }
        let around = |index: usize, count: usize| index.saturating_sub(1)..(index + 2).min(count);
        for row in around(place / columns, rows) {
            for next in around(place % columns, columns).map(|column| row * columns + column) {
                waiting.extend((!std::mem::replace(&mut is_reached[next], true)).then_some(next));
            }
        }
    }
    is_reached
}
