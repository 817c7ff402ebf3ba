//! Dragging wells and limits to other cells.

use std::collections::BTreeSet;

use gwm::model::{Cell, FlowModel, FlowVariable, Item, Limit, ManagedBore, Management, Measure, Quantity};

use super::Checked;
use super::bores::check_bore;
use super::draft::Draft;
use super::items::{reach_cell, reaches};
use super::placing::{centre_distance, check_arrow, check_site};

/// `items`, and the limits that repeat one of them in another period: on the map they are one marker.
pub(super) fn with_other_periods(problem: &Management, items: &[Item]) -> Vec<Item> {
    let mut all: BTreeSet<Item> = items.iter().copied().collect();
    for &item in items {
        let Item::Limit(index) = item else { continue };
        let limit = &problem.limits[index];
        let repeats = |other: &Limit| {
            (&other.measure, other.relation) == (&limit.measure, limit.relation)
                && other.period != limit.period
        };
        all.extend(
            (0..problem.limits.len()).filter(|&other| repeats(&problem.limits[other])).map(Item::Limit),
        );
    }
    all.into_iter().collect()
}

/// Lets a gradient's `distance` follow that between its cells, unless one was typed that they do not explain.
pub(super) fn follow_distance(distance: &mut f64, old: f64, new: f64) {
    if new > 0.0 && (old == 0.0 || (old - *distance).abs() <= 1e-3 * old) {
        *distance = new;
    }
}

/// Gives an arrow new ends.
pub(super) fn aim(flow: &FlowModel, measure: &mut Measure, ends: [Cell; 2]) {
    if let Measure::Gradient { higher, lower, distance } = measure {
        follow_distance(
            distance,
            centre_distance(flow, *higher, *lower),
            centre_distance(flow, ends[0], ends[1]),
        );
    }
    if let Measure::HeadDifference { higher, lower } | Measure::Gradient { higher, lower, .. } = measure {
        [*higher, *lower] = ends;
    }
}

/// The same move in plan as that of the pointer.
struct Shift {
    from: Cell,
    to: Cell,
}

impl Shift {
    fn of(&self, cell: Cell) -> Checked<Cell> {
        let row = (cell.row() + self.to.row()).checked_sub(self.from.row());
        let column = (cell.column() + self.to.column()).checked_sub(self.from.column());
        let moved = row.zip(column).map(|(row, column)| cell.moved_to(row, column));
        moved.ok_or_else(|| "That is outside the grid.".to_owned())
    }

    fn site(&self, flow: &FlowModel, cell: &mut Cell) -> Checked {
        *cell = self.of(*cell)?;
        check_site(flow, *cell)
    }

    fn well(&self, flow: &FlowModel, well: &mut FlowVariable) -> Checked {
        for ManagedBore { bore, .. } in &mut well.bores {
            for site in bore.sites_mut() {
                *site = self.of(*site)?;
            }
            check_bore(flow, bore)?;
        }
        well.cells.iter_mut().try_for_each(|part| self.site(flow, &mut part.cell))
    }

    /// A lone arrow that is held by its tip turns about its tail.
    fn limit(&self, flow: &FlowModel, limit: &mut Limit, alone: bool) -> Checked {
        match &mut limit.measure {
            Measure::Head { cell } | Measure::Drawdown { cell } => self.site(flow, cell),
            Measure::WellHead { .. } => Ok(()),
            &mut (Measure::HeadDifference { higher, lower } | Measure::Gradient { higher, lower, .. }) => {
                let tail = if alone && lower == self.from && higher.layer == lower.layer {
                    higher
                } else {
                    self.of(higher)?
                };
                let tip = self.of(lower)?;
                check_arrow(flow, tail, tip)?;
                aim(flow, &mut limit.measure, [tail, tip]);
                Ok(())
            }
            Measure::Streamflow { reach } | Measure::Depletion { reach } | Measure::Leakage { reach } => {
                let Some(cell) = reach_cell(flow, *reach, limit.period) else { return Ok(()) };
                let target = self.of(cell)?;
                let remoteness = |cell: Cell| {
                    cell.row().abs_diff(target.row()).pow(2) + cell.column().abs_diff(target.column()).pow(2)
                };
                let nearest = reaches(flow, limit.period)
                    .into_iter()
                    .min_by_key(|&(id, cell)| (remoteness(cell), id != *reach));
                *reach = nearest.map_or(*reach, |(id, _)| id);
                Ok(())
            }
        }
    }
}

impl Draft {
    pub(super) fn move_items(&mut self, items: &[Item], from: Cell, to: Cell) -> Checked {
        if from == to {
            return Ok(());
        }
        let (flow, problem, shift) = (&self.project.flow, &mut self.project.management, Shift { from, to });
        with_other_periods(problem, items).into_iter().try_for_each(|item| match item {
            Item::FlowVariable(index) => shift.well(flow, &mut problem.flow_variables[index]),
            Item::Limit(index) => shift.limit(flow, &mut problem.limits[index], items.len() == 1),
            Item::StateVariable(index) => match &mut problem.state_variables[index].quantity {
                Quantity::Head { cell, .. } => shift.site(flow, cell),
                _ => Ok(()),
            },
            _ => Ok(()),
        })
    }
}
