//! The columns that say where a cell is.

use gwm::model::{Cell, FlowModel, Place};

use super::{Attribute, CellView};
use crate::editor::{Checked, parse};

/// In the order in which they are written.
const COORDINATES: [Attribute; 5] =
    [Attribute::Grid, Attribute::Layer, Attribute::Row, Attribute::Column, Attribute::Cell];

impl Attribute {
    /// What it is of the lower cell of a difference or gradient, if it is of that.
    pub(super) fn of_lower_cell(self) -> Option<Self> {
        Some(match self {
            Self::LowerGrid => Self::Grid,
            Self::LowerLayer => Self::Layer,
            Self::LowerRow => Self::Row,
            Self::LowerColumn => Self::Column,
            Self::LowerCell => Self::Cell,
            _ => return None,
        })
    }

    pub(super) fn coordinate(self) -> Option<Self> {
        self.of_lower_cell().or(COORDINATES.contains(&self).then_some(self))
    }

    /// Whether the tables of this model have such a column.
    pub(super) fn exists(self, flow: &FlowModel) -> bool {
        match self.coordinate() {
            Some(Self::Grid) => !flow.children.is_empty(),
            Some(Self::Row | Self::Column) => flow.grid.lattice().is_some(),
            Some(Self::Cell) => flow.grid.lattice().is_none(),
            _ => flow.grid.placement.is_some() || !matches!(self, Self::X | Self::Y),
        }
    }
}

/// Those that together name a cell of this model.
pub(super) fn coordinates(flow: &FlowModel) -> Vec<Attribute> {
    COORDINATES.into_iter().filter(|attribute| attribute.exists(flow)).collect()
}

pub(super) fn coordinate_view(cell: Cell, attribute: Attribute) -> Option<CellView> {
    Some(CellView::index(match attribute.coordinate()? {
        Attribute::Grid => cell.model,
        Attribute::Layer => cell.layer,
        Attribute::Row => cell.row(),
        _ => cell.column(),
    }))
}

/// By its number, or a child by its name.
pub(super) fn parse_grid(flow: &FlowModel, text: &str) -> Checked<usize> {
    let named = flow.children.iter().position(|child| child.name.eq_ignore_ascii_case(text));
    parse::index(text, flow.children.len() + 1, "grid").or_else(|reason| Ok(named.ok_or(reason)? + 1))
}

/// On another grid a cell keeps its numbers, as far as that grid has them.
pub(super) fn type_coordinate(
    flow: &FlowModel,
    cell: &mut Cell,
    attribute: Attribute,
    text: &str,
) -> Checked {
    let own = flow.model(cell.model).unwrap_or(flow);
    match attribute.coordinate() {
        Some(Attribute::Grid) => {
            let model = parse_grid(flow, text)?;
            let own = flow.model(model).unwrap_or(flow);
            let place = own
                .grid
                .place_at(cell.row().min(own.grid.rows() - 1), cell.column().min(own.grid.columns() - 1));
            *cell = Cell { model, layer: cell.layer.min(own.layers() - 1), place };
        }
        Some(Attribute::Layer) => cell.layer = parse::index(text, own.layers(), "layer")?,
        Some(Attribute::Row) => {
            cell.place = own.grid.place_at(parse::index(text, own.grid.rows(), "row")?, cell.column())
        }
        Some(Attribute::Column) => {
            cell.place = own.grid.place_at(cell.row(), parse::index(text, own.grid.columns(), "column")?)
        }
        _ => cell.place = Place::Numbered(parse::index(text, own.grid.columns(), "cell")?),
    }
    Ok(())
}
