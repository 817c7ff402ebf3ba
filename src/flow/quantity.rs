//! The quantities that limits and state variables refer to, and their derivatives by the heads.

use std::ops::Range;

use super::Run;
use super::network::Network;
use super::packages::{CellBoundary, Listed};
use super::streams::Response;
use crate::model::{Cell, Drain, DrainId, Quantity, ReachId, River, ZoneLayer};

/// None if the quantity is a head that is dry or inactive, or is of a reach that its period lacks.
pub fn value(run: &Run, quantity: &Quantity) -> Option<f64> {
    let network = &run.network;
    match quantity {
        &Quantity::Head { cell, period } => {
            Some(run.heads(network.last_step(period))[network.node(cell)?]).filter(|head| !head.is_nan())
        }
        Quantity::WellHead { bore, period } => run.bore_head(bore, *period).map(|(head, _)| head),
        &Quantity::Streamflow { reach, period } | &Quantity::Leakage { reach, period } => {
            stream_response(run, quantity, reach, network.last_step(period))
                .map(|(_, response)| response.value)
        }
        Quantity::StorageChange { zone, first_period, last_period } => {
            let nodes = zone_nodes(network, zone.as_deref());
            let steps = network.steps_of(*first_period, *last_period).map(|index| run.snapshot(index));
            let released = steps.filter(|at| !at.step.steady).flat_map(|at| {
                let active = nodes.iter().filter(move |&&node| at.is_active(node));
                active.map(move |&node| network.capacities[node].released(at.previous[node], at.heads[node]))
            });
            Some(released.fold(0.0, |sum, volume| sum + volume))
        }
        Quantity::DrainFlow { .. } | Quantity::DrainVolume { .. } | Quantity::Discharge { .. } => {
            let mut sum = 0.0;
            for_each_discharge(run, quantity, |_, _, (discharge, _)| sum += discharge);
            Some(sum)
        }
    }
}

/// Calls `add` with a step, a node that is active in it, and the derivative by that node's head.
pub fn gradient(run: &Run, quantity: &Quantity, mut add: impl FnMut(usize, usize, f64)) {
    let network = &run.network;
    match quantity {
        &Quantity::Head { cell, period } => {
            let index = network.last_step(period);
            if let Some(node) = network.node(cell).filter(|&node| run.snapshot(index).is_active(node)) {
                add(index, node, 1.0);
            }
        }
        Quantity::WellHead { bore, period } => {
            if let Some((_, node)) = run.bore_head(bore, *period) {
                add(network.last_step(*period), node, 1.0);
            }
        }
        &Quantity::Streamflow { reach, period } | &Quantity::Leakage { reach, period } => {
            let index = network.last_step(period);
            if let Some((place, response)) = stream_response(run, quantity, reach, index) {
                run.routing(index).gradient(place, response, |node, slope| add(index, node, slope));
            }
        }
        Quantity::StorageChange { zone, first_period, last_period } => {
            let steps = network.steps_of(*first_period, *last_period);
            storage_gradient(run, &zone_nodes(network, zone.as_deref()), steps, add);
        }
        Quantity::DrainFlow { .. } | Quantity::DrainVolume { .. } | Quantity::Discharge { .. } => {
            for_each_discharge(run, quantity, |index, node, (_, slope)| add(index, node, slope));
        }
    }
}

fn stream_response(
    run: &Run,
    quantity: &Quantity,
    reach: ReachId,
    index: usize,
) -> Option<(usize, Response)> {
    let place = run.routing(index).find(reach)?;
    let routed = &run.routing(index).reaches[place];
    Some((place, if matches!(quantity, Quantity::Leakage { .. }) { routed.leakage } else { routed.outflow }))
}

fn zone_nodes(network: &Network, zone: Option<&[ZoneLayer]>) -> Vec<usize> {
    let Some(zone) = zone else { return (0..network.numbering.cell_nodes).collect() };
    let mut nodes = Vec::new();
    for ZoneLayer { model, layer, included } in zone {
        let grid = &network.numbering.grids[*model];
        let inside = (0..grid.areas.len()).filter(|&place| included.at(place));
        nodes.extend(inside.filter_map(|place| grid.node_in_plan(*layer, place)));
    }
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// A head ends one step and starts the next, so it counts only where just one of those does.
fn storage_gradient(run: &Run, nodes: &[usize], steps: Range<usize>, mut add: impl FnMut(usize, usize, f64)) {
    let counted = |index: usize| {
        (steps.contains(&index) && !run.network.steps[index].steady).then(|| run.snapshot(index))
    };
    for index in steps.start.saturating_sub(1)..steps.end {
        let (at, ending, starting) = (run.snapshot(index), counted(index), counted(index + 1));
        for &node in nodes.iter().filter(|&&node| at.is_active(node)) {
            let sign =
                f64::from(starting.is_some_and(|next| next.is_active(node))) - f64::from(ending.is_some());
            if sign != 0.0 {
                add(index, node, sign * run.network.capacities[node].at(at.heads[node]));
            }
        }
    }
}

/// Calls `visit` with each step and node of a drain quantity, its part in the quantity and that part's slope.
fn for_each_discharge(run: &Run, quantity: &Quantity, mut visit: impl FnMut(usize, usize, (f64, f64))) {
    let network = &run.network;
    let (wanted, periods, is_volume) = match quantity {
        Quantity::DrainFlow { drains, period } => (drains, *period..=*period, false),
        Quantity::DrainVolume { drains, first_period, last_period } => {
            (drains, *first_period..=*last_period, true)
        }
        Quantity::Discharge { cells, period } => {
            let index = network.last_step(*period);
            for_each_outflow::<River>(run, cells, index, &mut visit);
            return for_each_outflow::<Drain>(run, cells, index, &mut visit);
        }
        _ => return,
    };
    for period in periods {
        let find = |id: &DrainId| {
            network.packages_of::<Listed<Drain>>().find_map(|drains| {
                drains.entries(period).find(|(_, drain)| {
                    drains.grid.among_all(drain.cell) == id.cell && (id.tag.is_none() || id.tag == drain.tag)
                })
            })
        };
        let steps = network.steps_of(period, period);
        let steps = if is_volume { steps } else { steps.end - 1..steps.end };
        for (node, drain) in wanted.iter().filter_map(find) {
            for index in steps.clone() {
                let at = run.snapshot(index);
                let Some(node) = node.filter(|&node| at.is_active(node)) else { continue };
                let (inflow, slope) = drain.inflow(at.heads[node]);
                let weight = if is_volume { -at.step.length } else { -1.0 };
                visit(index, node, (weight * inflow, weight * slope));
            }
        }
    }
}

/// The same for every boundary of one kind in `cells`, at the step `index`.
fn for_each_outflow<T: CellBoundary>(
    run: &Run,
    cells: &[Cell],
    index: usize,
    visit: &mut dyn FnMut(usize, usize, (f64, f64)),
) {
    let at = run.snapshot(index);
    for package in run.network.packages_of::<Listed<T>>() {
        for (node, entry) in package.entries(at.step.period) {
            let is_wanted = cells.binary_search(&package.grid.among_all(entry.cell())).is_ok();
            if let Some(node) = node.filter(|&node| is_wanted && at.is_active(node)) {
                let (inflow, slope) = entry.inflow(at.heads[node]);
                visit(index, node, (-inflow, -slope));
            }
        }
    }
}
