//! Dragging wells and limits to other cells.

use std::collections::BTreeSet;

use gwm::model::{
    Cell, CellStatus, FlowModel, FlowVariable, Item, Limit, ManagedBore, Management, Measure, Openings,
    Quantity, cell_set,
};

use super::Checked;
use super::bores::check_bore;
use super::draft::Draft;
use super::items::reach_cell;
use super::placing::{centre_distance, check_arrow, check_site};
use crate::plan::{self, Level, Plan, Rect, reaches};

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
    aim_across([flow, flow], measure, ends);
}

/// The same, where the new ends are on another grid.
pub(super) fn aim_across([before, flow]: [&FlowModel; 2], measure: &mut Measure, ends: [Cell; 2]) {
    if let Measure::Gradient { higher, lower, distance } = measure {
        follow_distance(
            distance,
            centre_distance(before, *higher, *lower),
            centre_distance(flow, ends[0], ends[1]),
        );
    }
    if let Measure::HeadDifference { higher, lower } | Measure::Gradient { higher, lower, .. } = measure {
        [*higher, *lower] = ends;
    }
}

/// The same move in plan as that of the pointer.
struct Shift<'a> {
    flow: &'a FlowModel,
    plan: &'a Plan,
    from: Cell,
    to: Cell,
}

impl Shift<'_> {
    /// By rows and columns within one rectangular grid, and otherwise by distance, to the finest cell there.
    fn of(&self, cell: Cell) -> Checked<Cell> {
        let Self { flow, plan, from, to } = *self;
        let row = (cell.row() + to.row()).checked_sub(from.row());
        let column = (cell.column() + to.column()).checked_sub(from.column());
        let by_steps = plan.mesh().is_none() && [from.model, to.model] == [cell.model; 2];
        let stepped = row.zip(column).map(|(row, column)| cell.moved_to(row, column));
        let found =
            match stepped.filter(|&moved| flow.contains(moved) && flow.covering_child(moved).is_none()) {
                Some(moved) if by_steps => Some(moved),
                None if by_steps && flow.children.is_empty() => None,
                _ => {
                    let level = if plan.level.shows(flow, cell) { plan.level } else { Level::of(flow, cell) };
                    plan.renewed(flow, level).cell_at(plan.centre(cell) + plan.centre(to) - plan.centre(from))
                }
            };
        found.ok_or_else(|| "That is outside the grid.".to_owned())
    }

    /// Cells that come to be one, in a coarser grid, add their shares.
    fn well(&self, FlowVariable { cells, bores, .. }: &mut FlowVariable) -> Checked {
        for ManagedBore { bore, .. } in bores {
            let is_screened = matches!(bore.openings, Openings::Screens { .. });
            for site in bore.sites_mut() {
                let moved = self.of(*site)?;
                *site = if is_screened { plan::site(moved) } else { moved };
            }
            check_bore(self.flow, bore)?;
        }
        for mut part in std::mem::take(cells) {
            self.site(&mut part.cell)?;
            match cells.iter_mut().find(|earlier| earlier.cell == part.cell) {
                Some(earlier) => earlier.share += part.share,
                None => cells.push(part),
            }
        }
        Ok(())
    }

    fn site(&self, cell: &mut Cell) -> Checked {
        *cell = self.of(*cell)?;
        check_site(self.flow, *cell)
    }

    /// Where cells differ in size, it also takes every cell whose centre comes to lie in it, so that it has no holes.
    fn area(&self, cells: &[Cell]) -> Checked<Vec<Cell>> {
        let Self { flow, plan, from, to } = *self;
        let mut moved = cells.iter().map(|&cell| self.of(cell)).collect::<Checked<Vec<Cell>>>()?;
        if plan.mesh().is_some() || !flow.children.is_empty() {
            let shift = plan.centre(to) - plan.centre(from);
            for level in cells.chunk_by(|a, b| (a.model, a.layer) == (b.model, b.layer)) {
                let plan = plan.renewed(flow, Level::of(flow, level[0]));
                let corners = level
                    .iter()
                    .map(|&cell| plan.rect(cell))
                    .flat_map(|rect| [rect.min + shift, rect.max + shift]);
                plan.visit_within(Rect::holding(corners), &mut |cell| {
                    let source = plan.cell_at(plan.centre(cell) - shift);
                    moved.extend(source.filter(|source| level.binary_search(source).is_ok()).map(|_| cell));
                });
            }
        }
        let is_off = |&&cell: &&Cell| flow.status(cell) == CellStatus::Inactive;
        moved.iter().find(is_off).map_or(Ok(()), |&cell| check_site(flow, cell))?;
        Ok(moved)
    }

    /// A lone arrow that is held by its tip turns about its tail.
    fn limit(&self, limit: &mut Limit, alone: bool) -> Checked {
        let flow = self.flow;
        match &mut limit.measure {
            Measure::Head { cell } | Measure::Drawdown { cell } => self.site(cell),
            Measure::WellHead { .. } => Ok(()),
            Measure::Area { cells, .. } => self.area(cells).map(|moved| *cells = cell_set(moved)),
            Measure::BoundaryDepletion { cells } => {
                let (known, mut moved) = (flow.river_and_drain_cells(limit.period), Vec::new());
                for &cell in cells.iter() {
                    let target = self.plan.centre(self.of(cell)?);
                    let remoteness = |cell: &&Cell| (self.plan.centre(**cell) - target).length();
                    moved.push(
                        *known.iter().min_by(|a, b| remoteness(a).total_cmp(&remoteness(b))).unwrap_or(&cell),
                    );
                }
                *cells = cell_set(moved);
                Ok(())
            }
            &mut (Measure::HeadDifference { higher, lower } | Measure::Gradient { higher, lower, .. }) => {
                let tail = if alone && lower == self.from && self.plan.level.shows(flow, higher) {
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
                let remoteness = |cell: Cell| (self.plan.centre(cell) - self.plan.centre(target)).length();
                let nearest = reaches(flow, limit.period).into_iter().min_by(|a, b| {
                    remoteness(a.1).total_cmp(&remoteness(b.1)).then((a.0 != *reach).cmp(&(b.0 != *reach)))
                });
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
        let shift = Shift { flow: &self.project.flow, plan: &self.plan, from, to };
        let problem = &mut self.project.management;
        let mut moved = items.to_vec();
        for well in problem.wells() {
            let variables = well.variables.iter().map(|&index| Item::FlowVariable(index));
            if variables.clone().any(|variable| items.contains(&variable)) {
                moved.extend(variables);
            }
        }
        with_other_periods(problem, &moved).into_iter().try_for_each(|item| match item {
            Item::FlowVariable(index) => shift.well(&mut problem.flow_variables[index]),
            Item::Limit(index) => shift.limit(&mut problem.limits[index], items.len() == 1),
            Item::StateVariable(index) => match &mut problem.state_variables[index].quantity {
                Quantity::Head { cell, .. } => shift.site(cell),
                _ => Ok(()),
            },
            _ => Ok(()),
        })
    }
}
