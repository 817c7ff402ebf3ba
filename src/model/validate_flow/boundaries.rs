//! Checks of the stresses and boundaries.

use super::{Checks, Spot};
use crate::model::{ArealTarget, Cell, CellStatus, Field, Streams};

impl Checks<'_> {
    pub(super) fn boundaries(&mut self) {
        let all = &self.model.boundaries;
        all.packages().for_each(|package| package.check(self));
        self.require(all.all::<Streams>().count() <= 1, Spot::whole("the streams"), "must be in one package");
    }

    /// Whether the cell is in the model's own grid.
    pub fn owns(&self, cell: Cell) -> bool {
        cell.model == 0 && self.model.contains(cell)
    }

    /// Gives whether the cell is in the grid.
    pub fn located(&mut self, cell: Cell, values: &[f64], place: Spot) -> bool {
        self.numbers(values, place.at(cell));
        self.require(self.owns(cell), place.at(cell), "is outside the grid")
    }

    /// As [`Self::located`], for what does nothing in an inactive cell.
    pub fn entry(&mut self, cell: Cell, values: &[f64], place: Spot) -> bool {
        let is_inside = self.located(cell, values, place);
        if is_inside {
            self.advise(self.in_use(cell), place.at(cell), "is in an inactive cell, and has no effect");
        }
        is_inside
    }

    pub fn leaky_entry(&mut self, cell: Cell, conductance: f64, levels: &[f64], place: Spot) {
        self.entry(cell, levels, place);
        self.not_negative(conductance, self.is_variable(cell), place.at(cell), "has a negative conductance");
    }

    /// Whether the cell is in the grid, and may hold water.
    pub fn in_use(&self, cell: Cell) -> bool {
        self.owns(cell) && self.model.aquifer.may_hold_water(cell.layer, self.model.grid.plan_index(cell))
    }

    /// Whether a boundary in the cell could move any water.
    pub fn is_variable(&self, cell: Cell) -> bool {
        self.in_use(cell) && self.model.status(cell) != CellStatus::ConstantHead
    }

    /// A value that never `counts` may be a no-data marker.
    pub fn not_negative(&mut self, value: f64, counts: bool, place: Spot, fault: &'static str) {
        if self.numbers(&[value], place) {
            self.require(value >= 0.0 || !counts, place, fault);
        }
    }

    pub fn areal<'f>(
        &mut self,
        fields: impl IntoIterator<Item = &'f Field>,
        target: &ArealTarget,
        place: Spot,
    ) {
        fields.into_iter().for_each(|field| self.field(field, place));
        if let ArealTarget::Layers(layers) = target {
            self.field_size(layers, place);
            let exist = layers.stored().iter().all(|&layer| (layer as usize) < self.model.layers());
            self.require(exist, place, "goes to a layer that the model does not have");
        }
    }
}
