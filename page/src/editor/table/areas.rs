//! The cells of the row of a limit that is on a set of cells.

use gwm::model::{Cell, FlowModel, Limit, Measure, Relation, cell_set};

use super::limits::HEAD_KINDS;
use super::places::{coordinate_view, type_coordinate};
use super::{Attribute, CellView, Input};
use crate::editor::{Checked, LimitKind, parse};
use crate::wording;

/// Those of [`HEAD_KINDS`] that an area can have come first.
const AREA_KINDS: usize = 4;

/// Of its kind and its place. An area in one layer can be given another.
pub(super) fn view(measure: &Measure, cells: &[Cell], attribute: Attribute) -> Option<CellView> {
    let (first, last) = (*cells.first()?, *cells.last()?);
    let is_level = (first.model, first.layer) == (last.model, last.layer);
    match attribute {
        Attribute::Kind if measure.is_area() => {
            Some(CellView::choice(LimitKind::of(measure), &HEAD_KINDS[..AREA_KINDS]))
        }
        Attribute::Kind => Some(CellView::new(Input::ReadOnly, measure.label())),
        Attribute::Layer if is_level => coordinate_view(first, attribute),
        Attribute::Description => Some(CellView::new(Input::ReadOnly, wording::extent(measure)?)),
        _ => None,
    }
}

pub(super) fn set(flow: &FlowModel, limit: &mut Limit, attribute: Attribute, text: &str) -> Checked {
    let Measure::Area { kind, cells } = &mut limit.measure else { return Ok(()) };
    if attribute == Attribute::Kind {
        *kind = parse::choice(text, &HEAD_KINDS[..AREA_KINDS])?.over_area().unwrap_or(*kind);
        limit.relation = if kind.is_on_edge() { Relation::AtLeast } else { limit.relation };
    } else if let Some(mut moved) = cells.first().copied() {
        type_coordinate(flow, &mut moved, attribute, text)?;
        *cells = cell_set(cells.iter().map(|&cell| Cell { layer: moved.layer, ..cell }));
    }
    Ok(())
}
