//! What the writers of all packages share.

use std::cell::RefCell;
use std::ops::Deref;

use super::definitions::Register;
use super::lgr;
use crate::formats::text::format_number;
use crate::model::{Cell, Field, FlowModel, Streams};

/// MODFLOW has one set of unit numbers for all grids. Each grid gets this many.
const UNITS_PER_GRID: i64 = 100;
const FIRST_OUTPUT_UNIT: i64 = 51;
/// The tables of inflows, of which there may be any number, start here or after the last grid's units.
const FIRST_TABLE_UNIT: i64 = 1001;

/// One model, among the grids that are written with it.
pub struct Writing<'a> {
    /// The parent of all.
    pub whole: &'a FlowModel,
    /// As in [`Cell::model`].
    pub number: usize,
    pub(super) register: RefCell<Register>,
}

impl Deref for Writing<'_> {
    type Target = FlowModel;

    fn deref(&self) -> &FlowModel {
        self.whole.model(self.number).expect("it is one of the models")
    }
}

/// The unit of model `number` that the first model calls `unit`.
pub(super) fn unit_of(number: usize, unit: i64) -> i64 {
    UNITS_PER_GRID * number as i64 + unit
}

impl<'a> Writing<'a> {
    pub fn new(whole: &'a FlowModel, number: usize) -> Self {
        Self { whole, number, register: RefCell::default() }
    }

    pub fn first_output_unit(&self) -> i64 {
        unit_of(self.number, FIRST_OUTPUT_UNIT)
    }

    pub fn first_table_unit(&self) -> i64 {
        let earlier = self.whole.models().take(self.number).filter_map(|model| model.boundaries.streams());
        let tables: usize = earlier.filter_map(Streams::sfr).map(|network| network.inflow_tables.len()).sum();
        FIRST_TABLE_UNIT.max(unit_of(self.whole.children.len() + 1, 1)) + tables as i64
    }

    /// IBOUND.
    pub fn status_codes(&self, layer: usize) -> Field<i32> {
        match self.number {
            0 => self.aquifer.layers[layer].status.map(i32::from),
            number => lgr::status_codes(self.whole, number, layer),
        }
    }
}

/// The units of heads, drawdown and cell-by-cell flows: 0 for none, and one unit for those in one file.
pub(super) fn output_units(model: &Writing) -> [i64; 3] {
    let names = [&model.files.heads, &model.files.drawdown, &model.files.cell_budget];
    let unit =
        |name| (model.first_output_unit()..).zip(names).find(|&(_, other)| other == name && other.is_some());
    names.map(|name| unit(name).map_or(0, |(unit, _)| unit))
}

/// The unit on which a package saves its cell-by-cell flows, or 0.
pub(super) fn budget_unit(model: &Writing) -> i64 {
    output_units(model)[2]
}

pub(super) fn joined(words: impl IntoIterator<Item = impl ToString>) -> String {
    words.into_iter().map(|word| word.to_string()).collect::<Vec<_>>().join(" ")
}

pub(super) fn numbers(values: &[f64]) -> String {
    joined(values.iter().copied().map(format_number))
}

/// Layer, row and column, then `values`.
pub(super) fn cell_row(cell: Cell, values: &[f64]) -> String {
    format!("{} {} {} {}", cell.layer + 1, cell.row() + 1, cell.column() + 1, numbers(values))
}
