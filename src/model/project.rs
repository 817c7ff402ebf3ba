//! The one value that readers make, the editor changes, the solver takes and writers save.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Aquifer, Boundaries, Cell, CellStatus, Child, Diagnostic, Field, FlowFiles, Grid, Layer, Management,
    Package, Parameter, Site, StressPeriod, TimeUnit, Uncertainty,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Project {
    /// Short: it also names exported files.
    pub name: String,
    pub description: String,
    /// Shared, so that undo steps are cheap and a solver sees at once that the flow model is the one it has factored.
    pub flow: Arc<FlowModel>,
    /// Without variables in a deck that only simulates.
    pub management: Management,
    pub site: Arc<Site>,
    pub uncertainty: Arc<Uncertainty>,
}

impl Project {
    /// Everything wrong or doubtful. A project without errors is safe to index, simulate and solve.
    pub fn validate(&self) -> Vec<Diagnostic> {
        let mut found = self.flow.validate();
        if !found.iter().any(Diagnostic::is_error) {
            found.extend(self.management.validate(&self.flow));
        }
        found
    }

    /// As [`FlowModel::is_linear`], with the managed wells in place.
    pub fn is_linear(&self) -> bool {
        self.flow.is_linear_with(self.management.flow_variables.iter().map(|well| well.bores.len()).sum())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlowModel {
    pub grid: Grid,
    pub aquifer: Aquifer,
    pub time_unit: TimeUnit,
    pub periods: Vec<StressPeriod>,
    pub boundaries: Boundaries,
    /// The deck's HCLOSE, by which the perturbation method counts significant digits. It does not stop our solver.
    pub head_closure: f64,
    pub damping: Damping,
    pub files: FlowFiles,
    pub children: Vec<Child>,
    /// Of this grid alone.
    pub parameters: Vec<Parameter>,
    /// The multiplier and zone arrays that the parameters share.
    pub parameter_arrays: Vec<Field>,
}

/// The share of each iteration's change of head that the deck's solver takes (DAMP, ACCL). It decides which cells
/// go dry on the way to a solution.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Damping {
    pub steady: f64,
    pub transient: f64,
}

impl Damping {
    pub const NONE: Self = Self { steady: 1.0, transient: 1.0 };
    /// Less would take too many iterations to get anywhere.
    pub const LEAST: f64 = 1e-3;
}

impl FlowModel {
    pub fn layers(&self) -> usize {
        self.aquifer.layers.len()
    }

    /// Whether its arrays are read and saved as one vertical section. An edit may have added rows since.
    pub fn is_cross_section(&self) -> bool {
        self.files.cross_section && self.grid.lattice().is_some() && self.grid.rows() == 1
    }

    /// Itself for 0, and then each of its children.
    pub fn model(&self, number: usize) -> Option<&Self> {
        number.checked_sub(1).map_or(Some(self), |child| Some(&self.children.get(child)?.flow))
    }

    pub fn model_mut(&mut self, number: usize) -> Option<&mut Self> {
        match number.checked_sub(1) {
            None => Some(self),
            Some(child) => Some(&mut self.children.get_mut(child)?.flow),
        }
    }

    pub fn models(&self) -> impl Iterator<Item = &Self> + Clone {
        [self].into_iter().chain(self.children.iter().map(|child| &child.flow))
    }

    /// The model of a cell that it [contains](Self::contains).
    pub fn model_of(&self, cell: Cell) -> &Self {
        self.model(cell.model).expect("the cell is in a model")
    }

    /// Without its children's.
    pub fn cell_count(&self) -> usize {
        self.layers() * self.grid.cells_per_layer()
    }

    /// Its own cells, by layer and place.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        (0..self.layers())
            .flat_map(|layer| self.grid.places().map(move |place| Cell { model: 0, layer, place }))
    }

    pub fn contains(&self, cell: Cell) -> bool {
        self.model(cell.model)
            .is_some_and(|model| cell.layer < model.layers() && model.grid.contains(cell.place))
    }

    /// How many cells the models before that one have.
    pub fn first_cell(&self, model: usize) -> usize {
        self.models().take(model).map(Self::cell_count).sum()
    }

    /// The cell's place among those of all models, as heads are listed: by model, layer and place.
    pub fn index(&self, cell: Cell) -> usize {
        let grid = &self.model_of(cell).grid;
        self.first_cell(cell.model) + cell.layer * grid.cells_per_layer() + grid.plan_index(cell)
    }

    /// The inverse of [`Self::index`].
    pub fn cell(&self, index: usize) -> Cell {
        let model = (1..=self.children.len()).take_while(|&model| self.first_cell(model) <= index).count();
        let grid = &self.model(model).unwrap_or(self).grid;
        Cell { model, ..grid.cell(index - self.first_cell(model)) }
    }

    /// The status that `cell` starts with.
    pub fn status(&self, cell: Cell) -> CellStatus {
        let model = self.model_of(cell);
        model.aquifer.layers[cell.layer].status.at(model.grid.plan_index(cell))
    }

    /// Whether every head and flow is exactly linear in the rates of wells, whatever those are.
    pub fn is_linear(&self) -> bool {
        let is_steady = self.periods.iter().all(|period| period.steady);
        // A layer that converts changes its storage, and limits the leakage from the one above.
        let is_linear = |(index, layer): (usize, &Layer)| {
            let keeps_storage = is_steady || layer.storage == layer.specific_yield;
            !layer.kind.has_water_table() && (!layer.kind.converts() || index == 0 && keeps_storage)
        };
        self.children.iter().all(|child| child.flow.is_linear())
            && self.aquifer.layers.iter().enumerate().all(is_linear)
            && self.boundaries.packages().all(Package::is_linear)
    }

    /// As [`Self::is_linear`], with so many managed bores in it.
    pub(crate) fn is_linear_with(&self, bores: usize) -> bool {
        bores == 0 && self.is_linear()
    }

    /// The total length of `periods`.
    pub fn duration(&self, periods: &[usize]) -> f64 {
        periods.iter().map(|&period| self.periods[period].length).sum()
    }
}
