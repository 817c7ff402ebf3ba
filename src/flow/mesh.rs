//! The nodes, links and time steps of a model: all that its runs have in common.

use std::ops::Range;
use std::sync::Arc;

use super::boundary::{self, Capacity};
use super::conductance::{Conductances, Face, has_water_table};
use super::link::{Conductance, Variable};
use super::start;
use super::step::TimeStep;
use crate::model::{Cell, CellStatus, FlowModel, LayerKind};

const NO_NODE: u32 = u32::MAX;
const NEVER: u32 = u32::MAX;
/// A cell that drains downward can near its bottom for ever, until rounding dries it in MODFLOW.
/// We call it dry within this fraction of the bottom's elevation.
const FILM: f64 = 1e-8;

#[derive(Debug)]
pub struct Mesh {
    pub model: Arc<FlowModel>,
    pub steps: Vec<TimeStep>,
    /// Those of constant conductance come first.
    pub links: Vec<[u32; 2]>,
    pub constant_conductances: Vec<f64>,
    pub variable_conductances: Vec<Variable>,
    /// Empty if every period is steady.
    pub capacities: Vec<Capacity>,
    /// The nodes that can go dry, with the heads at which they do.
    pub water_table: Vec<(u32, f64)>,
    pub starting_heads: Vec<f64>,
    /// Each node's place in the grid.
    pub cells: Vec<u32>,
    /// The node of each cell.
    nodes: Vec<u32>,
    /// The period from which each node's head is constant.
    constant_from: Vec<u32>,
}

impl Mesh {
    pub fn new(model: Arc<FlowModel>, steps: Vec<TimeStep>) -> Self {
        let mut mesh = Self {
            steps,
            nodes: vec![NO_NODE; model.cell_count()],
            model: model.clone(),
            links: Vec::new(),
            constant_conductances: Vec::new(),
            variable_conductances: Vec::new(),
            capacities: Vec::new(),
            water_table: Vec::new(),
            starting_heads: Vec::new(),
            cells: Vec::new(),
            constant_from: Vec::new(),
        };
        let conductances = Conductances::new(&model);
        let is_transient = model.periods.iter().any(|period| !period.steady);
        for cell in all_cells(&model).filter(|&cell| is_node(&model, &conductances, cell)) {
            mesh.add_node(cell);
            mesh.capacities.extend(is_transient.then(|| Capacity::of(&model, cell)));
        }
        mesh.add_links(&conductances);
        for (period, cell) in boundary::specified_cells(&model.boundaries) {
            if let Some(node) = mesh.node(cell).filter(|_| model.status(cell) != CellStatus::Inactive) {
                mesh.constant_from[node] = mesh.constant_from[node].min(period as u32);
            }
        }
        if mesh.steps[0].steady {
            let mut heads = std::mem::take(&mut mesh.starting_heads);
            start::replace_markers(&mesh, &mut heads);
            mesh.starting_heads = heads;
        }
        mesh
    }

    fn add_node(&mut self, cell: Cell) {
        let (node, grid) = (self.cells.len() as u32, &self.model.grid);
        let (layer, place) = (&self.model.aquifer.layers[cell.layer], grid.plan_index(cell));
        let status = layer.status.at(place);
        self.nodes[grid.index(cell)] = node;
        self.cells.push(grid.index(cell) as u32);
        self.constant_from.push(if status == CellStatus::ConstantHead { 0 } else { NEVER });
        self.starting_heads.push(if status == CellStatus::Inactive {
            f64::NAN
        } else {
            layer.starting_head.at(place)
        });
        if has_water_table(layer.kind) {
            let bottom = layer.bottom.at(place);
            self.water_table.push((node, bottom + FILM * bottom.abs().max(10.0)));
        }
    }

    fn add_links(&mut self, conductances: &Conductances) {
        let (model, mut variable_links) = (self.model.clone(), Vec::new());
        for cell in all_cells(&model) {
            let Some(node) = self.node(cell) else { continue };
            for face in Face::ALL {
                let Some(other) = self.node(face.beyond(cell)) else { continue };
                let link = [node as u32, other as u32];
                match conductances.through(cell, face) {
                    Some(Conductance::Constant(value)) => {
                        self.links.push(link);
                        self.constant_conductances.push(value);
                    }
                    Some(Conductance::Variable(law)) => {
                        variable_links.push(link);
                        self.variable_conductances.push(law);
                    }
                    None => {}
                }
            }
        }
        self.links.append(&mut variable_links);
    }

    pub fn node_count(&self) -> usize {
        self.cells.len()
    }

    /// None if the cell is outside the grid or can never hold water.
    #[inline]
    pub fn node(&self, cell: Cell) -> Option<usize> {
        let place = self.model.contains(cell).then(|| self.model.grid.plan_index(cell))?;
        self.node_in_plan(cell.layer, place)
    }

    #[inline]
    pub fn node_in_plan(&self, layer: usize, plan_index: usize) -> Option<usize> {
        let index = layer.checked_mul(self.model.grid.cells_per_layer())?.checked_add(plan_index)?;
        self.nodes.get(index).filter(|&&node| node != NO_NODE).map(|&node| node as usize)
    }

    pub fn cell(&self, node: usize) -> Cell {
        self.model.grid.cell(self.cells[node] as usize)
    }

    /// The layer, row and column of each node.
    pub fn positions(&self) -> Vec<[u32; 3]> {
        let cells = all_cells(&self.model).zip(&self.nodes).filter(|&(_, &node)| node != NO_NODE);
        cells.map(|(cell, _)| [cell.layer, cell.row, cell.column].map(|index| index as u32)).collect()
    }

    #[inline]
    pub fn is_constant(&self, node: usize, period: usize) -> bool {
        self.constant_from[node] as usize <= period
    }

    /// The head at which a node goes dry, if it can.
    pub fn drying_head(&self, node: usize) -> Option<f64> {
        let place = self.water_table.binary_search_by_key(&(node as u32), |entry| entry.0).ok()?;
        Some(self.water_table[place].1)
    }

    /// The steps of the periods from `first` to `last`.
    pub fn steps_of(&self, first: usize, last: usize) -> Range<usize> {
        self.steps.partition_point(|step| step.period < first)
            ..self.steps.partition_point(|step| step.period <= last)
    }

    pub fn last_step(&self, period: usize) -> usize {
        self.steps_of(period, period).end - 1
    }

    /// Values by node as values by cell.
    pub fn spread(&self, values: &[f64], elsewhere: f64) -> Vec<f64> {
        self.nodes.iter().map(|&node| values.get(node as usize).copied().unwrap_or(elsewhere)).collect()
    }

    pub fn is_linear(&self) -> bool {
        self.variable_conductances.is_empty()
            && self.water_table.is_empty()
            && self.capacities.iter().all(Capacity::is_constant)
            && boundary::are_linear(&self.model.boundaries)
    }
}

fn all_cells(model: &FlowModel) -> impl Iterator<Item = Cell> + use<> {
    let (rows, columns) = (model.grid.rows(), model.grid.columns());
    (0..model.layers()).flat_map(move |layer| {
        (0..rows).flat_map(move |row| (0..columns).map(move |column| Cell { layer, row, column }))
    })
}

/// WETDRY, if the cell can rewet.
pub fn wetting_threshold(model: &FlowModel, cell: Cell) -> Option<f64> {
    let layer = &model.aquifer.layers[cell.layer];
    let thresholds = layer.wetting_threshold.as_ref()?;
    let is_on = model.aquifer.rewetting.is_some() && has_water_table(layer.kind);
    Some(thresholds.at(model.grid.plan_index(cell))).filter(|&threshold| is_on && threshold != 0.0)
}

/// MODFLOW drops the cells that have no thickness, and those that conduct in no direction.
fn is_node(model: &FlowModel, conductances: &Conductances, cell: Cell) -> bool {
    let may_be_wet =
        |cell| model.status(cell) != CellStatus::Inactive || wetting_threshold(model, cell).is_some();
    let layer = &model.aquifer.layers[cell.layer];
    let needs_thickness =
        layer.kind != LayerKind::Unconfined && !model.aquifer.takes_transmissivity(cell.layer);
    if !may_be_wet(cell) || (needs_thickness && conductances.thickness(cell) <= 0.0) {
        return false;
    }
    let leaks_down = |upper: Cell| {
        let lower = Face::Down.beyond(upper);
        model.contains(lower)
            && may_be_wet(upper)
            && may_be_wet(lower)
            && conductances.through(upper, Face::Down).is_some()
    };
    layer.horizontal.at(model.grid.plan_index(cell)) != 0.0
        || leaks_down(cell)
        || (cell.layer > 0 && leaks_down(Cell { layer: cell.layer - 1, ..cell }))
}
