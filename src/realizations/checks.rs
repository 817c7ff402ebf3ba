//! What is wrong with a project's uncertainty.

use std::collections::HashSet;

use super::adjustment::has_effect;
use crate::model::{
    Coverage, Diagnostic, FlowModel, MAX_RANGES, MAX_REALIZATIONS, RandomField, Tally, UncertainProperty,
    UncertainRange, Uncertainty,
};

/// Of a factor, its inverse and a length. Draws lie beyond their range, and must still be numbers to compute with.
const LARGEST_END: f64 = 1e6;

pub(super) fn errors(uncertainty: &Uncertainty, flow: &FlowModel) -> Vec<Diagnostic> {
    let Uncertainty { table, ranges, fields, count, .. } = uncertainty;
    if let Some(table) = table {
        let mut found = Tally::default();
        for fault in table.faults(flow) {
            let message = format!("the table {}, {}", table.name, table.describe(&fault));
            found.add(fault.row.is_some(), Diagnostic::error(message));
        }
        return found.finish();
    }
    if !(1..=MAX_REALIZATIONS).contains(count) {
        return vec![Diagnostic::error(format!(
            "expected from 1 to {MAX_REALIZATIONS} realizations, found {count}"
        ))];
    }
    let sources = ranges.len() + fields.len();
    if sources > MAX_RANGES {
        return vec![Diagnostic::error(format!(
            "expected at most {MAX_RANGES} ranges and fields, found {sources}"
        ))];
    }
    let ranges = ranges.iter().map(|range| ("range", &range.name, range_fault(range, flow)));
    let fields = fields.iter().map(|field| ("field", &field.name, field_fault(field, flow)));
    let (mut names, mut found) = (HashSet::new(), Tally::default());
    for (noun, name, fault) in ranges.chain(fields) {
        let repeat = (!names.insert(name)).then_some("has the name of another: rename one");
        for fault in fault.into_iter().chain(repeat) {
            found.add(fault, Diagnostic::error(format!("the {noun} `{name}` {fault}")));
        }
    }
    found.finish()
}

fn range_fault(range: &UncertainRange, flow: &FlowModel) -> Option<&'static str> {
    let is_length = range.property == UncertainProperty::BoundaryHead;
    let allowed = if is_length { -LARGEST_END } else { 1.0 / LARGEST_END }..=LARGEST_END;
    if !(allowed.contains(&range.low) && allowed.contains(&range.high)) {
        Some(if is_length { "must have ends from -1e6 to 1e6" } else { "must have factors from 1e-6 to 1e6" })
    } else if range.low > range.high {
        Some("has its low end above its high end")
    } else {
        coverage_fault(&range.coverage, range.property, flow)
    }
}

fn field_fault(field: &RandomField, flow: &FlowModel) -> Option<&'static str> {
    if !(1.0..=LARGEST_END).contains(&field.factor) {
        Some("must have a factor from 1 to 1e6")
    } else if !(field.correlation_length > 0.0 && field.correlation_length.is_finite()) {
        Some("must have a correlation length above 0")
    } else {
        coverage_fault(&field.coverage, UncertainProperty::Conductivity, flow)
    }
}

/// One that changes nothing would make a plan look surer than was meant.
fn coverage_fault(
    coverage: &Coverage,
    property: UncertainProperty,
    flow: &FlowModel,
) -> Option<&'static str> {
    match coverage {
        Coverage::Layer(layer) if *layer >= flow.layers() => {
            Some("is in a layer that the model does not have")
        }
        Coverage::Cells(cells) if !cells.iter().all(|&cell| flow.contains(cell)) => {
            Some("has cells outside the grid")
        }
        _ if has_effect(flow, property, coverage) => None,
        _ => Some(match property {
            UncertainProperty::Conductivity => "covers no cell that has a conductivity: move or remove it",
            UncertainProperty::VerticalConductivity => {
                "covers nothing that joins two layers: move or remove it"
            }
            UncertainProperty::Storage => {
                "covers no storage, which only a transient model has: move or remove it"
            }
            UncertainProperty::Recharge => "covers no recharge: move or remove it",
            UncertainProperty::Conductance => {
                "covers no river, drain, general head or stream: move or remove it"
            }
            UncertainProperty::BoundaryHead => "covers no boundary that has a given head: move or remove it",
        }),
    }
}
