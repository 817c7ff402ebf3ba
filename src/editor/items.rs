//! Wells, limits and the other named parts of a problem: where they are, and deleting them.

use std::collections::HashSet;

use super::draft::Draft;
use crate::model::{Cell, FlowModel, Item, Management, Project, Quantity, ReachId, Streams};
use crate::wording;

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
    let on_stream = |reach, period| Vec::from_iter(reach_cell(&project.flow, reach, period));
    let cells = match item {
        Item::FlowVariable(index) => {
            problem.flow_variables.get(index).map(|well| well.cells.iter().map(|part| part.cell).collect())
        }
        Item::Limit(index) => problem.limits.get(index).map(|limit| match limit.measure.reach() {
            Some(reach) => on_stream(reach, limit.period),
            None => limit.measure.cells(),
        }),
        Item::StateVariable(index) => problem.state_variables.get(index).map(|state| match &state.quantity {
            Quantity::Head { cell, .. } => vec![*cell],
            Quantity::Streamflow { reach, period } | Quantity::Leakage { reach, period } => {
                on_stream(*reach, *period)
            }
            Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                drains.iter().map(|drain| drain.cell).collect()
            }
            Quantity::StorageChange { .. } => Vec::new(),
        }),
        _ => None,
    };
    cells.unwrap_or_default()
}

pub(super) fn reach_cell(flow: &FlowModel, id: ReachId, period: usize) -> Option<Cell> {
    Some(match flow.boundaries.streams.as_ref()? {
        Streams::Str(network) => network.segments.list(period).get(id.segment)?.reaches.get(id.reach)?.cell,
        Streams::Sfr(network) => network.reaches.get(id.segment)?.get(id.reach)?.cell,
    })
}

pub(super) fn reaches(flow: &FlowModel, period: usize) -> Vec<(ReachId, Cell)> {
    flow.boundaries.streams.as_ref().map(|streams| streams.reach_cells(period)).unwrap_or_default()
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
        | Quantity::Streamflow { period, .. }
        | Quantity::Leakage { period, .. }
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
        let problem = self.problem();
        let names: HashSet<String> = problem
            .variables()
            .filter(|(item, _)| doomed.contains(item))
            .map(|(_, name)| name.to_owned())
            .collect();
        remove(&mut problem.flow_variables, Item::FlowVariable, &doomed);
        remove(&mut problem.external_variables, Item::ExternalVariable, &doomed);
        remove(&mut problem.binary_variables, Item::BinaryVariable, &doomed);
        remove(&mut problem.state_variables, Item::StateVariable, &doomed);
        remove(&mut problem.limits, Item::Limit, &doomed);
        remove(&mut problem.sums, Item::Sum, &doomed);

        let mut emptied = Vec::new();
        for (index, binary) in problem.binary_variables.iter_mut().enumerate() {
            if empties(&mut binary.members, |member| names.contains(member)) {
                emptied.push(Item::BinaryVariable(index));
            }
        }
        for (index, sum) in problem.sums.iter_mut().enumerate() {
            if empties(&mut sum.terms, |term| names.contains(&term.variable)) {
                emptied.push(Item::Sum(index));
            }
        }
        self.delete_because(&emptied, "with nothing left to refer to");
    }

    /// Deletes what the person did not ask to delete, and says so.
    pub(super) fn delete_because(&mut self, items: &[Item], reason: &str) {
        const SHOWN: usize = 6;
        if items.is_empty() {
            return;
        }
        let names: Vec<&str> = items.iter().filter_map(|&item| item_name(&self.project, item)).collect();
        let sentence = format!("Removed, {reason}: {}.", wording::list(&names, SHOWN));
        self.remark(sentence);
        self.delete(items);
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

fn remove<T>(list: &mut Vec<T>, item: fn(usize) -> Item, doomed: &HashSet<Item>) {
    let mut indices = 0..;
    list.retain(|_| indices.next().is_some_and(|index| !doomed.contains(&item(index))));
}

/// Removes the entries that `is_gone` picks, and tells whether they were the last.
fn empties<T>(list: &mut Vec<T>, is_gone: impl Fn(&T) -> bool) -> bool {
    let had_entries = !list.is_empty();
    list.retain(|entry| !is_gone(entry));
    had_entries && list.is_empty()
}
