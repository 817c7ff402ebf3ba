//! Which columns of a table are on show. Copying and pasting go by what is seen.

use std::ops::Range;

use gwm::model::FlowModel;

use super::{Attribute, Column, TableKind};
use crate::editor::Editor;

/// A rectangle of a table's cells. Columns count as in [`TableKind::columns`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub kind: TableKind,
    /// Places in [`TableKind::columns`], ascending. The first is always 0.
    shown: Vec<usize>,
    /// Those that the model's kind of grid has a use for.
    existing: Vec<usize>,
}

/// Every column.
impl From<TableKind> for Layout {
    fn from(kind: TableKind) -> Self {
        let all: Vec<usize> = (0..kind.columns().len()).collect();
        Self { kind, shown: all.clone(), existing: all }
    }
}

impl Layout {
    /// Without the columns that are for other kinds of grid.
    pub(super) fn fitted_to(mut self, flow: &FlowModel) -> Self {
        for places in [&mut self.shown, &mut self.existing] {
            places.retain(|&place| self.kind.column_at(place).attribute.exists(flow));
        }
        self
    }

    /// Shown or not.
    pub(super) fn columns(&self) -> impl Iterator<Item = &'static Column> {
        self.existing.iter().map(|&place| self.kind.column_at(place))
    }

    pub fn shown(&self) -> &[usize] {
        &self.shown
    }

    /// The hidden columns that can be typed in. The others appear with the first row that needs them.
    pub fn addable(&self) -> Vec<usize> {
        let hidden = self.existing.iter().copied().filter(|place| !self.shown.contains(place));
        hidden.filter(|_| self.kind == TableKind::Wells).collect()
    }

    /// The shown column at `place`, or else the nearest before it.
    pub fn at_or_before(&self, place: usize) -> usize {
        self.shown.iter().copied().rfind(|&shown| shown <= place).unwrap_or(0)
    }

    /// The next shown column, if there is one.
    pub fn after(&self, place: usize) -> Option<usize> {
        self.shown.iter().copied().find(|&shown| shown > place)
    }

    pub fn within(&self, places: &Range<usize>) -> Vec<&'static Column> {
        let inside = self.shown.iter().filter(|place| places.contains(place));
        inside.map(|&place| self.kind.column_at(place)).collect()
    }

    /// Where the cells of a line go from `start` on: to the shown columns, and then to those beyond the last.
    pub(super) fn onward(&self, start: usize) -> Vec<&'static Column> {
        let beyond = self
            .columns()
            .skip(self.existing.partition_point(|&place| place <= self.at_or_before(usize::MAX)));
        self.within(&(start..usize::MAX)).into_iter().chain(beyond).collect()
    }
}

/// What the cells of a column read while it is unused; none for a column that always shows.
fn idle_text(kind: TableKind, attribute: Attribute) -> Option<&'static str> {
    use Attribute::*;
    match attribute {
        Available => Some("yes"),
        ReferenceRate => Some("0"),
        BuildCost | BaseRate | Cells | Radius | Screens | Well | Distance => Some(""),
        _ if attribute.of_lower_cell().is_some() => Some(""),
        Description if kind != TableKind::Method => Some(""),
        Locked => Some("no"),
        _ => None,
    }
}

impl Editor {
    /// The columns that some row uses, and those at the places `wanted`.
    pub fn layout(&self, kind: TableKind, wanted: &[usize]) -> Layout {
        if kind == TableKind::Schedule {
            let all: Vec<usize> = (0..self.schedule_width()).collect();
            return Layout { kind, shown: all.clone(), existing: all };
        }
        let rows = kind.rows(&self.project);
        let is_shown = |place: &usize| {
            let attribute = kind.columns()[*place].attribute;
            let is_used = |idle: &str| {
                let mut cells = rows.iter().map(|&row| self.cell_view(row, attribute));
                cells.any(|cell| cell.text != idle || cell.rejection.is_some())
            };
            wanted.contains(place) || idle_text(kind, attribute).is_none_or(is_used)
        };
        let mut layout = Layout::from(kind).fitted_to(&self.project.flow);
        layout.shown.retain(is_shown);
        layout
    }
}
