//! Values that do not count: NaN and no-data markers, in cells that take no part in the flow.

use std::collections::{HashMap, HashSet};

use super::{
    Aquifer, ArealTarget, Cell, CellStatus, Field, FlowModel, Formulation, LARGEST_VALUE, Layer, LayerKind,
    Visitor,
};

/// What GIS programs write for no data, and the usual HNOFLO and HDRY.
const MARKERS: [f64; 6] = [-99999.0, -9999.0, -999.99, -999.0, -888.88, -888.0];

/// Whether a head or an elevation is NaN or a marker, and not a measure of anything.
pub fn is_no_data(value: f64) -> bool {
    is_absurd(value) || MARKERS.iter().any(|marker| (value - marker).abs() < 1e-3)
}

/// NaN, or a marker such as 1e30 that no real value could be.
pub(super) fn is_absurd(value: f64) -> bool {
    value.is_nan() || value.abs() >= 1e20
}

fn is_gap(value: f64) -> bool {
    value.is_nan() || value.abs() >= LARGEST_VALUE
}

impl Aquifer {
    /// Whether a cell is, or may become, part of the flow. There is no such cell below the lowest layer.
    pub fn may_hold_water(&self, layer: usize, plan_index: usize) -> bool {
        let rewets = |threshold: &Field| self.rewetting.is_some() && threshold.at(plan_index) != 0.0;
        self.layers.get(layer).is_some_and(|layer| {
            layer.status.at(plan_index) != CellStatus::Inactive
                || layer.wetting_threshold.as_ref().is_some_and(rewets)
        })
    }

    /// Whether the cell's top, and its bottom, enter the flow equations.
    fn uses_elevations(&self, layer: usize, plan_index: usize) -> [bool; 2] {
        if !self.may_hold_water(layer, plan_index) {
            return [false; 2];
        }
        match self.layers[layer].kind {
            _ if self.formulation != Formulation::BlockCentered || !self.barriers.is_empty() => [true; 2],
            LayerKind::Confined => [false; 2],
            LayerKind::Unconfined => [false, true],
            _ => [true; 2],
        }
    }

    /// Puts 0 in place of each value that is no number and does not count. Arrays must have `cells` values.
    pub fn fill_gaps(&mut self, cells: usize) {
        self.layers.iter_mut().for_each(|layer| keep_void_cells_dry(layer, cells));
        let given = self.clone();
        let used = |layer, place| given.may_hold_water(layer, place);
        fill(&mut self.top, cells, &|place| given.uses_elevations(0, place)[0]);
        for (index, layer) in self.layers.iter_mut().enumerate() {
            let status = &given.layers[index].status;
            let is_top_below = |place| given.uses_elevations(index + 1, place)[0];
            let leaks_down = |place| used(index, place) && used(index + 1, place);
            let has_bed = layer.confining_bed.is_some();
            fill(&mut layer.bottom, cells, &|place| {
                given.uses_elevations(index, place)[1] || !has_bed && is_top_below(place)
            });
            fill(&mut layer.starting_head, cells, &|place| status.at(place) != CellStatus::Inactive);
            for field in [&mut layer.horizontal, &mut layer.anisotropy] {
                fill(field, cells, &|place| used(index, place));
            }
            for field in [&mut layer.storage, &mut layer.specific_yield] {
                fill(field, cells, &|place| {
                    used(index, place) && status.at(place) != CellStatus::ConstantHead
                });
            }
            let is_layered = given.formulation != Formulation::BlockCentered && given.layers.len() > 1;
            fill(&mut layer.vertical, cells, &|place| leaks_down(place) || is_layered && used(index, place));
            if let Some(bed) = &mut layer.confining_bed {
                fill(&mut bed.bottom, cells, &is_top_below);
                fill(&mut bed.vertical_conductivity, cells, &leaks_down);
            }
        }
    }
}

/// An inactive cell that has no data cannot rewet, whatever WETDRY says.
fn keep_void_cells_dry(layer: &mut Layer, cells: usize) {
    let Some(thresholds) = &mut layer.wetting_threshold else { return };
    for place in (0..cells).filter(|&place| layer.status.at(place) == CellStatus::Inactive) {
        let (threshold, conductivity) = (thresholds.at(place), layer.horizontal.at(place));
        let is_void = is_gap(conductivity) || conductivity < 0.0 || is_gap(layer.bottom.at(place));
        if threshold != 0.0 && (is_void || is_no_data(threshold)) {
            thresholds.cells_mut(cells)[place] = 0.0;
        }
    }
}

fn has_gap(field: &Field) -> bool {
    field.stored().iter().any(|&value| is_gap(value))
}

fn fill(field: &mut Field, cells: usize, counts: &dyn Fn(usize) -> bool) {
    if has_gap(field) {
        let filled = |(place, value)| if is_gap(value) && !counts(place) { 0.0 } else { value };
        *field = Field::from_cells(field.iter(cells).enumerate().map(filled).collect());
    }
}

struct ArealFiller<'a> {
    aquifer: &'a Aquifer,
    cells: usize,
    /// Periods share arrays, and go on sharing them. The old ones are held so that no address is reused.
    filled: HashMap<*const f64, (Field, ArealTarget, Field)>,
}

impl Visitor for ArealFiller<'_> {
    fn areal(&mut self, fields: Vec<&mut Field>, target: &mut ArealTarget) {
        let (aquifer, target) = (self.aquifer, &*target);
        let is_variable = |layer: usize, place| {
            aquifer.may_hold_water(layer, place)
                && aquifer.layers[layer].status.at(place) != CellStatus::ConstantHead
        };
        for field in fields {
            let address = field.stored().as_ptr();
            if let Some((_, _, done)) = self.filled.get(&address).filter(|earlier| earlier.1 == *target) {
                *field = done.clone();
            } else if has_gap(field) {
                let old = field.clone();
                fill(field, self.cells, &|place| match target {
                    ArealTarget::TopLayer => is_variable(0, place),
                    ArealTarget::Layers(layers) => is_variable(layers.at(place) as usize, place),
                    ArealTarget::HighestActive => {
                        (0..aquifer.layers.len()).any(|layer| is_variable(layer, place))
                    }
                });
                self.filled.insert(address, (old, target.clone(), field.clone()));
            }
        }
    }
}

impl FlowModel {
    /// As [`Aquifer::fill_gaps`], for recharge, evapotranspiration and the starting heads that do not count.
    pub fn fill_gaps(&mut self) {
        self.fill_starting_heads();
        self.drop_points();
        let mut filler = ArealFiller {
            aquifer: &self.aquifer,
            cells: self.grid.cells_per_layer(),
            filled: HashMap::new(),
        };
        self.boundaries.visit(&mut filler);
    }

    /// Where a row of no width crosses a column of none, a cell touches no other. MODFLOW drops it.
    fn drop_points(&mut self) {
        let void = |sizes: &[f64]| (0..sizes.len()).filter(|&index| sizes[index] == 0.0).collect::<Vec<_>>();
        let Some(lattice) = self.grid.lattice() else { return };
        let (grid, columns) = (&self.grid, void(&lattice.column_widths));
        for row in void(&lattice.row_heights) {
            for place in columns.iter().map(|column| row * grid.columns() + column) {
                for layer in self
                    .aquifer
                    .layers
                    .iter_mut()
                    .filter(|layer| layer.status.at(place) == CellStatus::Active)
                {
                    layer.status.cells_mut(grid.cells_per_layer())[place] = CellStatus::Inactive;
                }
            }
        }
    }

    /// Whether the answer depends on a cell's starting head, which is otherwise only a first guess.
    pub(super) fn starting_head_counts(&self) -> impl Fn(Cell) -> bool + use<'_> {
        let specified: HashSet<Cell> = self.boundaries.specified_cells(0).collect();
        let starts_steady = self.periods.first().is_some_and(|period| period.steady);
        move |cell| match self.status(cell) {
            CellStatus::Inactive => false,
            _ if self.aquifer.layers[cell.layer].kind == LayerKind::ConfinedAtStartingHead => true,
            _ if specified.contains(&cell) => false,
            CellStatus::ConstantHead => true,
            CellStatus::Active => !starts_steady,
        }
    }

    /// A first guess that is missing becomes the highest one given, or else a head that leaves the cell wet.
    fn fill_starting_heads(&mut self) {
        if !self.aquifer.layers.iter().any(|layer| has_gap(&layer.starting_head)) {
            return;
        }
        let given = self.clone();
        let (counts, cells) = (given.starting_head_counts(), given.grid.cells_per_layer());
        let all_cells = || (0..given.cell_count()).map(|index| (given.grid.cell(index), index % cells));
        let start = |cell: Cell, place| given.aquifer.layers[cell.layer].starting_head.at(place);
        let in_use = all_cells().filter(|&(cell, _)| given.status(cell) != CellStatus::Inactive);
        let highest =
            in_use.map(|(cell, place)| start(cell, place)).filter(|&head| !is_no_data(head)).reduce(f64::max);
        for (cell, place) in all_cells().filter(|&(cell, place)| is_gap(start(cell, place)) && !counts(cell))
        {
            let layer = &mut self.aquifer.layers[cell.layer];
            let (top, bottom) = (given.aquifer.layer_top(cell.layer).at(place), layer.bottom.at(place));
            let wet = if top > bottom { top } else { bottom + 1.0 };
            layer.starting_head.cells_mut(cells)[place] =
                highest.filter(|&head| head > bottom).unwrap_or(wet);
        }
    }
}
