//! Which cell each node is.

use std::sync::Arc;

use crate::model::{Cell, Grid, Refinement};

/// In place of a node: for a cell that is inactive, and for one that is not but can hold no water.
pub(super) const INACTIVE: u32 = u32::MAX;
pub(super) const DROPPED: u32 = u32::MAX - 1;

/// The nodes of one model's cells.
#[derive(Debug)]
pub struct GridNodes {
    pub model: usize,
    pub grid: Grid,
    pub layers: usize,
    /// How many cells the models before it have.
    pub first_cell: usize,
    /// By place in plan: what recharge and evapotranspiration act on, which is nothing under a child.
    pub areas: Vec<f64>,
    /// Of its children.
    pub refinements: Vec<Refinement>,
    /// By cell.
    pub(super) nodes: Vec<u32>,
}

impl GridNodes {
    fn entry(&self, cell: Cell) -> Option<u32> {
        let is_inside = cell.layer < self.layers && self.grid.contains(cell.place);
        is_inside.then(|| self.nodes[cell.layer * self.areas.len() + self.grid.plan_index(cell)])
    }

    /// One of its cells, as the whole project names it.
    pub fn among_all(&self, cell: Cell) -> Cell {
        Cell { model: self.model, ..cell }
    }

    /// None if the cell is outside the grid or can never hold water.
    pub fn node(&self, cell: Cell) -> Option<usize> {
        self.entry(cell).filter(|&node| node < DROPPED).map(|node| node as usize)
    }

    #[inline]
    pub fn node_in_plan(&self, layer: usize, plan_index: usize) -> Option<usize> {
        let index = layer.checked_mul(self.areas.len())?.checked_add(plan_index)?;
        self.nodes.get(index).filter(|&&node| node < DROPPED).map(|&node| node as usize)
    }
}

/// The nodes of all models, each model's after those of the one before. Packages' own unknowns come last.
#[derive(Debug, Default)]
pub struct Numbering {
    pub grids: Vec<Arc<GridNodes>>,
    /// Each node's place among the cells of all models. A package's unknown has that of a cell beside it.
    pub cells: Vec<u32>,
    /// How many nodes are cells.
    pub cell_nodes: usize,
}

impl Numbering {
    pub fn node(&self, cell: Cell) -> Option<usize> {
        self.grids.get(cell.model)?.node(cell)
    }

    pub fn is_dropped(&self, cell: Cell) -> bool {
        self.grids.get(cell.model).and_then(|grid| grid.entry(cell)) == Some(DROPPED)
    }

    pub fn model(&self, node: usize) -> usize {
        self.grids.partition_point(|nodes| nodes.first_cell <= self.cells[node] as usize) - 1
    }

    pub fn cell(&self, node: usize) -> Cell {
        let (index, model) = (self.cells[node] as usize, self.model(node));
        Cell { model, ..self.grids[model].grid.cell(index - self.grids[model].first_cell) }
    }

    pub fn cell_count(&self) -> usize {
        self.grids.iter().map(|grid| grid.nodes.len()).sum()
    }

    /// Values by node as values by cell.
    pub fn spread(&self, values: &[f64], elsewhere: f64) -> Vec<f64> {
        let mut spread = Vec::with_capacity(self.cell_count());
        for grid in &self.grids {
            spread.extend(
                grid.nodes.iter().map(|&node| values.get(node as usize).copied().unwrap_or(elsewhere)),
            );
        }
        spread
    }

    /// The layer, row and column of each node of the first model, which help to order them. None for polygons.
    pub fn lattice(&self) -> Vec<[u32; 3]> {
        let GridNodes { grid, layers, nodes, .. } = &*self.grids[0];
        if grid.lattice().is_none() {
            return Vec::new();
        }
        let (rows, columns) = (grid.rows() as u32, grid.columns() as u32);
        let in_layer =
            |layer| (0..rows).flat_map(move |row| (0..columns).map(move |column| [layer, row, column]));
        let positions = (0..*layers as u32).flat_map(in_layer).zip(nodes);
        positions.filter(|&(_, &node)| node < DROPPED).map(|(position, _)| position).collect()
    }
}
