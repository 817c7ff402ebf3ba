//! Wells, limits and the other named parts of a problem: where they are, and deleting them.

use std::collections::HashSet;
use std::sync::Arc;

use gwm::model::{Cell, FlowModel, Item, LostMembers, Management, Project, Quantity, ReachId, Streams};

use super::Knob;
use super::draft::Draft;

/// None if there is no such item.
pub fn item_name(project: &Project, item: Item) -> Option<&str> {
    let problem = &project.management;
    let name = match item {
        Item::FlowVariable(index) => &problem.flow_variables.get(index)?.name,
        Item::ExternalVariable(index) => &problem.external_variables.get(index)?.name,
        Item::BinaryVariable(index) => &problem.binary_variables.get(index)?.name,
        Item::StateVariable(index) => &problem.state_variables.get(index)?.name,
        Item::Limit(index) => &problem.limits.get(index)?.name,
        Item::Sum(index) => &problem.sums.get(index)?.name,
    };
    Some(name)
}

/// Where an item lies on the map; nowhere for a sum, or an external or binary variable.
pub fn item_cells(project: &Project, item: Item) -> Vec<Cell> {
    let problem = &project.management;
    if let Some((_, bore)) = problem.measured_bore(item).and_then(|bore| problem.find_bore(bore)) {
        return bore.sites();
    }
    let on_stream = |reach, period| Vec::from_iter(reach_cell(&project.flow, reach, period));
    let cells = match item {
        Item::FlowVariable(index) => problem.flow_variables.get(index).map(|well| well.sites()),
        Item::Limit(index) => problem.limits.get(index).map(|limit| match limit.measure.reach() {
            Some(reach) => on_stream(reach, limit.period),
            None => limit.measure.cells(),
        }),
        Item::StateVariable(index) => problem.state_variables.get(index).map(|state| match &state.quantity {
            Quantity::Head { cell, .. } => vec![*cell],
            Quantity::Streamflow { reach, period } | Quantity::Leakage { reach, period } => {
                on_stream(*reach, *period)
            }
            Quantity::Discharge { cells, .. } => cells.to_vec(),
            Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                drains.iter().map(|drain| drain.cell).collect()
            }
            Quantity::WellHead { .. } | Quantity::StorageChange { .. } => Vec::new(),
        }),
        _ => None,
    };
    cells.unwrap_or_default()
}

pub(super) fn reach_cell(flow: &FlowModel, id: ReachId, period: usize) -> Option<Cell> {
    let cell = match flow.model(id.model)?.boundaries.streams()? {
        Streams::Str(network) => network.segments.list(period).get(id.segment)?.reaches.get(id.reach)?.cell,
        Streams::Sfr(network) => network.reaches.get(id.segment)?.get(id.reach)?.cell,
    };
    Some(Cell { model: id.model, ..cell })
}

/// Without those of its children.
pub(super) fn own_reaches(flow: &FlowModel, period: usize) -> Vec<(ReachId, Cell)> {
    flow.boundaries.streams().map(|streams| streams.reach_cells(period)).unwrap_or_default()
}

/// The wells, and the limits of `period`.
pub(super) fn mapped_items(problem: &Management, period: usize) -> impl Iterator<Item = Item> {
    let limits = (0..problem.limits.len()).filter(move |&index| problem.limits[index].period == period);
    (0..problem.flow_variables.len()).map(Item::FlowVariable).chain(limits.map(Item::Limit))
}

/// A quantity of one moment takes `last`.
pub(super) fn set_quantity_periods(quantity: &mut Quantity, first: usize, last: usize) {
    match quantity {
        Quantity::Head { period, .. }
        | Quantity::WellHead { period, .. }
        | Quantity::Streamflow { period, .. }
        | Quantity::Leakage { period, .. }
        | Quantity::Discharge { period, .. }
        | Quantity::DrainFlow { period, .. } => *period = last,
        Quantity::StorageChange { first_period, last_period, .. }
        | Quantity::DrainVolume { first_period, last_period, .. } => {
            (*first_period, *last_period) = (first, last)
        }
    }
}

impl Draft {
    /// Deletes `items` and every mention of them. Binary variables and sums that this empties go too.
    pub(super) fn delete(&mut self, items: &[Item]) {
        let doomed: HashSet<Item> = items.iter().copied().collect();
        if items.iter().any(|item| matches!(item, Item::BinaryVariable(_))) {
            self.note_unswitched(&doomed);
        }
        self.pending = Arc::new(self.pending.without(&doomed));
        let mut emptied = Vec::new();
        for LostMembers { item, names, is_emptied } in self.problem().remove(&doomed) {
            match (item, is_emptied) {
                (_, true) => emptied.push(item),
                (Item::Sum(_), _) => self.note_with("Terms are removed from", item, &names.join(", ")),
                _ => self.note_with("Members are removed from", item, &names.join(", ")),
            }
        }
        self.delete_because(&emptied, "with nothing left to refer to");
        if items.iter().any(|item| matches!(item, Item::FlowVariable(_))) {
            self.delete_levels_without_bores();
        }
    }

    /// Says which minimums stop holding once the binary variables among `doomed` are gone.
    fn note_unswitched(&mut self, doomed: &HashSet<Item>) {
        let problem = &self.project.management;
        let members = |is_doomed: bool| -> HashSet<&str> {
            let binaries = problem.binary_variables.iter().enumerate();
            let chosen =
                binaries.filter(|&(index, _)| doomed.contains(&Item::BinaryVariable(index)) == is_doomed);
            chosen.flat_map(|(_, binary)| &binary.members).map(String::as_str).collect()
        };
        let (freed, still_switched) = (members(true), members(false));
        let unswitched: Vec<Item> = (problem.variables())
            .filter(|(item, name)| {
                freed.contains(name) && !still_switched.contains(name) && !doomed.contains(item)
            })
            .filter_map(|(item, _)| (Knob::Minimum.value(problem, item)? > 0.0).then_some(item))
            .collect();
        self.note("Without a binary variable, the minimum no longer holds for", unswitched);
    }

    /// Deletes what the person did not ask to delete, and says so.
    pub(super) fn delete_because(&mut self, items: &[Item], reason: &str) {
        if !items.is_empty() {
            self.note(&format!("Removed, {reason}"), items.iter().copied());
            self.delete(items);
        }
    }

    /// Every variable and constraint for which `test` holds.
    pub(super) fn items_where(&self, test: impl Fn(Item) -> bool) -> Vec<Item> {
        let problem = &self.project.management;
        problem
            .variables()
            .chain(problem.constraints())
            .map(|(item, _)| item)
            .filter(|&item| test(item))
            .collect()
    }
}
