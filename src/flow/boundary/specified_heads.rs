//! CHD, and FHB's heads: cells whose head is given for each step.

use super::time_series;
use crate::flow::step::Setting;
use crate::model::{Boundaries, Cell};

/// Each cell that is listed, with the period from which it is.
pub fn specified_cells(all: &Boundaries) -> impl Iterator<Item = (usize, Cell)> {
    let by_period = (all.specified_heads.changes.iter())
        .flat_map(|change| change.value.iter().map(|entry| (change.from_period, entry.cell)));
    by_period.chain(all.time_series.iter().flat_map(|series| &series.heads).map(|entry| (0, entry.cell)))
}

pub fn set_specified_heads(Setting { mesh, step, .. }: Setting, heads: &mut [f64]) {
    let all = &mesh.model.boundaries;
    let node = |cell| mesh.node(cell).filter(|&node| mesh.is_constant(node, step.period));
    let listed =
        all.specified_heads.list(step.period).iter().filter_map(|entry| Some((node(entry.cell)?, entry)));
    // The heads of a cell that is listed twice add up, as in MODFLOW.
    listed.clone().for_each(|(node, _)| heads[node] = 0.0);
    for (node, entry) in listed {
        heads[node] += entry.start_head + (entry.end_head - entry.start_head) * step.period_fraction;
    }
    let Some(series) = &all.time_series else { return };
    let weights = time_series::weights(series, &mesh.model, step.end_time, step.end_time);
    for entry in &series.heads {
        if let Some(node) = node(entry.cell) {
            heads[node] = time_series::weighted(&weights, entry);
        }
    }
}
