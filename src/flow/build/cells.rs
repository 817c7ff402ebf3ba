//! A model's cells as nodes, and their faces as links.

use std::collections::HashMap;
use std::sync::Arc;

use super::conductance::Conductances;
use crate::flow::ghost::GhostLink;
use crate::flow::link::Conductance;
use crate::flow::network::{NEVER, Network};
use crate::flow::numbering::{DROPPED, GridNodes, INACTIVE};
use crate::flow::packages::Capacity;
use crate::flow::wetting::Rewettable;
use crate::model::{Axis, Cell, CellStatus, FlowModel, LayerKind, Sides};

/// A cell that drains downward can near its bottom for ever, until rounding dries it in MODFLOW.
/// We call it dry within this fraction of the bottom's elevation.
const FILM: f64 = 1e-8;

/// Adds the model's nodes and its links of constant conductance. The others go to `variable_links`.
pub fn add_cells(network: &mut Network, model: &FlowModel, variable_links: &mut Vec<[u32; 2]>) -> GridNodes {
    let (conductances, sides) = (Conductances::new(model), Sides::of(&model.grid));
    let first_cell = network.numbering.cell_count();
    let is_transient = network.steps.iter().any(|step| !step.steady);
    let number = |(cell, index): (Cell, usize)| {
        if !may_be_wet(model, cell) || model.covering_child(cell).is_some() {
            return INACTIVE;
        }
        if !is_node(model, &conductances, cell) {
            return DROPPED;
        }
        network.capacities.extend(is_transient.then(|| Capacity::of(model, cell)));
        add_node(network, model, cell, index)
    };
    let mut nodes = Vec::with_capacity(model.cell_count());
    nodes.extend(model.cells().zip(first_cell..).map(number));
    let open_area = |cell| if model.covering_child(cell).is_some() { 0.0 } else { model.grid.area(cell) };
    let areas = model.cells().take(model.grid.cells_per_layer()).map(open_area).collect();
    let nodes = GridNodes {
        model: network.numbering.grids.len(),
        grid: model.grid.clone(),
        layers: model.layers(),
        first_cell,
        areas,
        refinements: model.children.iter().map(|child| child.refinement.clone()).collect(),
        nodes,
    };
    add_links(network, model, &nodes, &conductances, &sides, variable_links);
    nodes
}

fn add_node(network: &mut Network, model: &FlowModel, cell: Cell, index: usize) -> u32 {
    let node = network.node_count() as u32;
    let (layer, place) = (&model.aquifer.layers[cell.layer], model.grid.plan_index(cell));
    let (status, bottom) = (layer.status.at(place), layer.bottom.at(place));
    network.numbering.cells.push(index as u32);
    network.statuses.push(status);
    network.thicknesses.push(model.aquifer.layer_top(cell.layer).at(place) - bottom);
    network.constant_from.push(if status == CellStatus::ConstantHead { 0 } else { NEVER });
    network.starting_heads.push(if status == CellStatus::Inactive {
        f64::NAN
    } else {
        layer.starting_head.at(place)
    });
    if layer.kind.has_water_table() {
        network.water_table.push((node, bottom + FILM * bottom.abs().max(10.0)));
    }
    node
}

fn add_links(
    network: &mut Network,
    model: &FlowModel,
    nodes: &GridNodes,
    conductances: &Conductances,
    sides: &Sides,
    variable_links: &mut Vec<[u32; 2]>,
) {
    let mut add = |ends: [usize; 2], conductance| match conductance {
        Some(Conductance::Constant(value)) => {
            network.links.push(ends.map(|node| node as u32));
            network.constant_conductances.push(value);
        }
        Some(Conductance::Variable(law)) => {
            variable_links.push(ends.map(|node| node as u32));
            network.variable_conductances.push(law);
        }
        None => {}
    };
    for cell in model.cells() {
        let Some(node) = nodes.node(cell) else { continue };
        sides.for_each(cell.place, |side| {
            if side.beyond > cell.place
                && let Some(other) = nodes.node(Cell { place: side.beyond, ..cell })
            {
                add([node, other], conductances.across(cell, side));
            }
        });
        if let Some(other) = nodes.node(cell.below()) {
            add([node, other], conductances.down(cell));
        }
    }
}

/// For each model whose cells can rewet. Across a ghost link they do as across a face.
pub fn rewettable(network: &Network, flow: &FlowModel, ghost_links: &[(GhostLink, Axis)]) -> Vec<Rewettable> {
    let mut across: HashMap<usize, Vec<(usize, Axis)>> = HashMap::new();
    for &(GhostLink { ends: [coarse, fine], .. }, axis) in ghost_links {
        across.entry(fine).or_default().push((coarse, axis));
        across.entry(coarse).or_default().extend((axis != Axis::Downward).then_some((fine, axis)));
    }
    let of_model = |(model, nodes): (&FlowModel, &Arc<GridNodes>)| {
        let mut rewettable = Rewettable::new(model.aquifer.rewetting?);
        let (sides, mut wetters) = (Sides::of(&model.grid), Vec::new());
        for (place, &(node, _)) in network.water_table.iter().enumerate() {
            let cell =
                Some(network.cell(node as usize)).filter(|cell| cell.model == nodes.model).map(Cell::local);
            let Some((cell, threshold)) = cell.and_then(|cell| Some((cell, wetting_threshold(model, cell)?)))
            else {
                continue;
            };
            wetters.clear();
            wetters.extend(nodes.node(cell.below()));
            // A negative threshold lets only the cell below wet this one.
            if threshold > 0.0 {
                sides.for_each(cell.place, |side| {
                    wetters.extend(nodes.node(Cell { place: side.beyond, ..cell }))
                });
            }
            let others = across.get(&(node as usize)).into_iter().flatten();
            wetters.extend(
                others.filter(|other| threshold > 0.0 || other.1 == Axis::Downward).map(|other| other.0),
            );
            rewettable.add(place, threshold.abs(), &wetters);
        }
        Some(rewettable)
    };
    flow.models().zip(&network.numbering.grids).filter_map(of_model).collect()
}

fn may_be_wet(model: &FlowModel, cell: Cell) -> bool {
    model.status(cell) != CellStatus::Inactive || wetting_threshold(model, cell).is_some()
}

/// WETDRY, if the cell can rewet.
fn wetting_threshold(model: &FlowModel, cell: Cell) -> Option<f64> {
    let layer = &model.aquifer.layers[cell.layer];
    let thresholds = layer.wetting_threshold.as_ref()?;
    let is_on = model.aquifer.rewetting.is_some() && layer.kind.has_water_table();
    Some(thresholds.at(model.grid.plan_index(cell))).filter(|&threshold| is_on && threshold != 0.0)
}

/// MODFLOW drops the cells that have no thickness, and those that conduct in no direction.
fn is_node(model: &FlowModel, conductances: &Conductances, cell: Cell) -> bool {
    let layer = &model.aquifer.layers[cell.layer];
    let needs_thickness =
        layer.kind != LayerKind::Unconfined && !model.aquifer.takes_transmissivity(cell.layer);
    if needs_thickness && conductances.thickness(cell) <= 0.0 {
        return false;
    }
    let leaks_down = |upper: Cell| {
        let lower = upper.below();
        model.contains(lower)
            && may_be_wet(model, upper)
            && may_be_wet(model, lower)
            && conductances.down(upper).is_some()
    };
    layer.horizontal.at(model.grid.plan_index(cell)) != 0.0
        || leaks_down(cell)
        || (cell.layer > 0 && leaks_down(Cell { layer: cell.layer - 1, ..cell }))
}
