//! The columns X and Y, which give the centre of a row's cell on a grid that has been placed.

use gwm::model::{Cell, Item, Project};

use super::entering::Entry;
use super::places::{coordinate_view, coordinates};
use super::{Attribute, CellView, Row, view};
use crate::editor::draft::Draft;
use crate::editor::parse::{self, Domain};
use crate::editor::{Checked, item_cells};
use crate::plan::{Level, Plan, Point, cell_position};

pub(super) const POSITION: [Attribute; 2] = [Attribute::X, Attribute::Y];

/// The cell that the row's other columns name, and the view of the last of them.
fn named_cell(project: &Project, item: Item) -> Option<(Cell, CellView)> {
    let last = view(project, Row::Item(item), *coordinates(&project.flow).last()?);
    let cell = last.text.parse::<usize>().ok().and_then(|_| item_cells(project, item).first().copied())?;
    project.flow.contains(cell).then_some((cell, last))
}

pub(super) fn position_view(project: &Project, item: Item, attribute: Attribute) -> Option<CellView> {
    let (cell, like) = named_cell(project, item)?;
    let position = cell_position(&project.flow, cell)[usize::from(attribute == Attribute::Y)];
    Some(CellView::new(like.input, parse::number_text(position)))
}

impl Draft {
    /// Moves a row to the cell at its X and Y, of which `entries` give one or both. On a rotated grid neither
    /// names a row or a column alone, so they are taken together.
    pub(super) fn type_position(&mut self, row: Row, entries: &[&Entry], before: &Project) -> Checked {
        let named = row.item().and_then(|item| named_cell(&self.project, item));
        let Some((cell, _)) = named.filter(|(_, like)| like.is_editable()) else { return Ok(()) };
        let mut world = cell_position(&self.project.flow, cell);
        let mut is_changed = false;
        for (axis, attribute) in POSITION.into_iter().enumerate() {
            let entry = entries.iter().find(|entry| entry.attribute == attribute);
            let pending = self.pending.marks.get(&(row, attribute)).map(|mark| &mark.typed);
            let Some(text) = entry.map(|entry| &entry.text).or(pending) else { continue };
            if let Some(doubt) = entry.and_then(|entry| entry.doubt) {
                return Err(doubt.to_owned());
            }
            world[axis] = parse::number(text.trim(), Domain::Any)?;
            is_changed |= text.trim() != view(before, row, attribute).text;
        }
        // Pasted back unchanged, they do not undo a change of row or column that came with them.
        if is_changed {
            let target = self.cell_under(world, cell)?;
            for attribute in coordinates(&self.project.flow) {
                let text = coordinate_view(target, attribute).unwrap_or_default().text;
                self.type_cell(row, attribute, &text)?;
                if attribute != Attribute::Layer {
                    self.settle((row, attribute));
                }
            }
        }
        POSITION.into_iter().for_each(|attribute| self.settle((row, attribute)));
        Ok(())
    }

    /// At the depth of `like`.
    fn cell_under(&self, world: [f64; 2], like: Cell) -> Checked<Cell> {
        let flow = &self.project.flow;
        let [x, y] = flow.grid.frame().to_plan(world);
        let plan: Plan = self.plan.renewed(flow, Level::of(flow, like));
        plan.cell_at(Point::new(x, y)).ok_or_else(|| {
            let [x, y] = world.map(parse::number_text);
            format!("X {x}, Y {y} is outside the grid.")
        })
    }
}
