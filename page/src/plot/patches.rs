//! The ground that limits on sets of cells cover.

use gwm::manage::ConstraintState;
use gwm::model::{Cell, Limit, Project};

use super::Outcome;
use crate::plan::{Plan, Point, site};

/// Closed lines to fill, and a border to stroke.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Patches {
    pub cover: Vec<Vec<Point>>,
    pub border: Vec<Vec<Point>>,
    pub binding: Vec<Vec<Point>>,
    pub broken: Vec<Vec<Point>>,
}

/// Those of one period, as far as they are in the layer on show.
pub fn patches(project: &Project, outcome: &dyn Outcome, plan: &Plan, period: usize) -> Patches {
    let (flow, mut patches) = (&project.flow, Patches::default());
    for limit in project.management.limits.iter().filter(|limit| limit.period == period) {
        let Some(cells) = limit.measure.cell_set() else { continue };
        // Rivers and drains show through the layers.
        let is_shown =
            |&cell: &Cell| flow.contains(cell) && (limit.measure.is_flow() || plan.level.shows(flow, cell));
        let mut is_inside = vec![false; plan.cells()];
        for cell in cells.iter().copied().filter(is_shown) {
            is_inside.get_mut(plan.index(site(cell))).into_iter().for_each(|inside| *inside = true);
        }
        patches.cover.extend(plan.cover(|index| is_inside[index]));
        patches.border.extend(plan.outline(|index| is_inside[index]));
        for member in outcome.area(limit).iter().flat_map(|area| &area.tight) {
            let lit = if member.state == ConstraintState::Broken {
                &mut patches.broken
            } else {
                &mut patches.binding
            };
            let own = member.measure.cells().pop().filter(|cell| cells.binary_search(cell).is_ok());
            lit.extend(own.filter(is_shown).map(|cell| plan.ring(cell)));
        }
    }
    patches
}

/// Where the limit's symbol stands: on the cell whose value is the limit's, or else on one in the middle.
pub(super) fn anchor(limit: &Limit, outcome: &dyn Outcome, is_shown: &dyn Fn(Cell) -> bool) -> Option<Cell> {
    let cells = limit.measure.cell_set()?;
    let worst = outcome.area(limit).and_then(|area| area.worst.measure.cells().pop());
    let shown: Vec<Cell> = cells.iter().copied().filter(|&cell| is_shown(cell)).collect();
    let cells = if shown.is_empty() { cells } else { &shown[..] };
    let middle = cells.get(cells.len() / 2)?;
    let row: Vec<Cell> = cells.iter().copied().filter(|cell| cell.row() == middle.row()).collect();
    Some(worst.filter(|cell| cells.binary_search(cell).is_ok()).unwrap_or(row[row.len() / 2]))
}
