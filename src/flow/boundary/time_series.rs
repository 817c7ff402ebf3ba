//! FHB: flows and heads interpolated between the times given.

use super::{Boundary, BoundaryFlow, Snapshot};
use crate::model::{CellSeries, FlowModel, TimeSeriesBoundaries};

impl Boundary for TimeSeriesBoundaries {
    fn flows_into_cells(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        let weights = weights(self, &at.mesh.model, at.step.end_time - at.step.length, at.step.end_time);
        for entry in &self.flows {
            if let Some(node) = at.active_node(entry.cell) {
                add(BoundaryFlow::local(node, (weighted(&weights, entry), 0.0)));
            }
        }
    }

    fn is_linear(&self) -> bool {
        true
    }
}

pub fn weighted(weights: &[(usize, f64)], entry: &CellSeries) -> f64 {
    weights.iter().map(|&(index, weight)| weight * entry.values[index]).sum()
}

/// What each given value counts for in the mean from `start` to `end`. The last piece is extrapolated.
pub fn weights(series: &TimeSeriesBoundaries, model: &FlowModel, start: f64, end: f64) -> Vec<(usize, f64)> {
    let times = &series.times;
    let varies = series.interpolate_when_steady || model.periods.iter().any(|period| !period.steady);
    if times.len() < 2 || !varies {
        return vec![(0, 1.0)];
    }
    let piece_at = |time: f64| times[1..times.len() - 1].partition_point(|&knot| knot < time);
    let (first, last) = (piece_at(start), piece_at(end));
    let piece_weights = |piece: usize| {
        let from = if piece == first { start } else { times[piece] };
        let to = if piece == last { end } else { times[piece + 1] };
        let share = if end > start { (to - from) / (end - start) } else { 1.0 };
        let span = times[piece + 1] - times[piece];
        let along = if span > 0.0 { ((from + to) / 2.0 - times[piece]) / span } else { 1.0 };
        [(piece, share * (1.0 - along)), (piece + 1, share * along)]
    };
    (first..=last).flat_map(piece_weights).collect()
}
