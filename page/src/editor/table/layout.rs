//! Which columns of a table are on show. Copying and pasting go by what is seen.

use std::ops::Range;

use super::{Attribute, Column, TableKind};
use crate::editor::Editor;

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub kind: TableKind,
    /// Places in [`TableKind::columns`], ascending. The first is always 0.
    shown: Vec<usize>,
}

/// Every column.
impl From<TableKind> for Layout {
    fn from(kind: TableKind) -> Self {
        Self { kind, shown: (0..kind.columns().len()).collect() }
    }
}

impl Layout {
    pub fn shown(&self) -> &[usize] {
        &self.shown
    }

    /// The hidden columns that can be typed in. The others appear with the first row that needs them.
    pub fn addable(&self) -> Vec<usize> {
        let hidden = (0..self.kind.columns().len()).filter(|place| !self.shown.contains(place));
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
        inside.map(|&place| &self.kind.columns()[place]).collect()
    }

    /// Where the cells of a line go from `start` on: to the shown columns, and then to those beyond the last.
    pub(super) fn onward(&self, start: usize) -> Vec<&'static Column> {
        let beyond = self.kind.columns().iter().skip(self.at_or_before(usize::MAX) + 1);
        self.within(&(start..usize::MAX)).into_iter().chain(beyond).collect()
    }
}

/// What the cells of a column read while it is unused; none for a column that always shows.
fn idle_text(kind: TableKind, attribute: Attribute) -> Option<&'static str> {
    use Attribute::*;
    match attribute {
        Available => Some("yes"),
        ReferenceRate => Some("0"),
        BuildCost | BaseRate | Cells | Radius | Screens | Well | LowerLayer | LowerRow | LowerColumn
        | Distance => Some(""),
        Description if kind == TableKind::States => Some(""),
        _ => None,
    }
}

impl Editor {
    /// The columns that some row uses, and those at the places `wanted`.
    pub fn layout(&self, kind: TableKind, wanted: &[usize]) -> Layout {
        let rows = kind.rows(&self.project);
        let is_shown = |place: &usize| {
            let attribute = kind.columns()[*place].attribute;
            let is_used = |idle: &str| {
                let mut cells = rows.iter().map(|&row| self.cell_view(row, attribute));
                cells.any(|cell| cell.text != idle || cell.rejection.is_some())
            };
            wanted.contains(place) || idle_text(kind, attribute).is_none_or(is_used)
        };
        Layout { kind, shown: (0..kind.columns().len()).filter(is_shown).collect() }
    }
}
