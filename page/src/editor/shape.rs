//! Strokes as sets of cells.

use gwm::model::{Cell, FlowModel, Grid};

use crate::plan::{Plan, Rect};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Shape {
    #[default]
    Brush,
    Line,
    Rectangle,
}

/// Some cells of one layer of one grid, as that grid names them.
pub(super) struct Region<'a> {
    pub model: usize,
    pub layer: usize,
    grid: &'a Grid,
    covered: Vec<bool>,
}

impl<'a> Region<'a> {
    /// The cells on show whose centres are in `areas`, for each grid that has any.
    pub fn all_within(flow: &'a FlowModel, plan: &Plan, areas: &[Rect]) -> Vec<Self> {
        let blank = |(model, own, layer): (usize, &'a FlowModel, usize)| Self {
            model,
            layer,
            grid: &own.grid,
            covered: vec![false; own.grid.cells_per_layer()],
        };
        let mut regions: Vec<Self> = plan.level.grids(flow).map(blank).collect();
        for &area in areas {
            plan.visit_within(area, &mut |cell| {
                if let Some(region) = regions.iter_mut().find(|region| region.model == cell.model) {
                    region.covered[region.grid.plan_index(cell)] = true;
                }
            });
        }
        regions.retain(|region| region.covered.contains(&true));
        regions
    }

    /// `cells` are of one layer of one grid, and there is at least one.
    pub fn of_cells(flow: &'a FlowModel, cells: &[Cell]) -> Self {
        let grid = &flow.model_of(cells[0]).grid;
        let mut covered = vec![false; grid.cells_per_layer()];
        cells.iter().for_each(|&cell| covered[grid.plan_index(cell)] = true);
        Self { model: cells[0].model, layer: cells[0].layer, grid, covered }
    }

    pub fn place(&self, cell: Cell) -> usize {
        self.grid.plan_index(cell)
    }

    pub fn contains(&self, cell: Cell) -> bool {
        cell.layer == self.layer && self.covered[self.grid.plan_index(cell)]
    }

    pub fn plan_size(&self) -> usize {
        self.covered.len()
    }

    pub fn plan_indices(&self) -> impl Iterator<Item = usize> {
        self.covered.iter().enumerate().filter_map(|(index, &covered)| covered.then_some(index))
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.plan_indices().map(|index| Cell { layer: self.layer, ..self.grid.cell(index) })
    }
}
