//! What the writers of all packages share.

use crate::formats::text::format_number;
use crate::model::{Cell, FlowModel};

pub(super) const FIRST_OUTPUT_UNIT: i64 = 51;

/// The units of heads, drawdown and cell-by-cell flows: 0 for none, and one unit for those in one file.
pub(super) fn output_units(model: &FlowModel) -> [i64; 3] {
    let names = [&model.files.heads, &model.files.drawdown, &model.files.cell_budget];
    let unit = |name| (FIRST_OUTPUT_UNIT..).zip(names).find(|&(_, other)| other == name && other.is_some());
    names.map(|name| unit(name).map_or(0, |(unit, _)| unit))
}

/// The unit on which a package saves its cell-by-cell flows, or 0.
pub(super) fn budget_unit(model: &FlowModel) -> i64 {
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
