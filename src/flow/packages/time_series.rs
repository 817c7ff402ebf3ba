//! FHB: flows and heads interpolated between the times given.

use std::sync::Arc;

use super::specified_heads::constant_node;
use super::{BoundaryFlow, Package, Setting, Snapshot};
use crate::flow::build::{Build, Builder};
use crate::flow::numbering::GridNodes;
use crate::model::{CellSeries, TimeSeriesBoundaries};

#[derive(Debug)]
struct TimeSeries {
    series: Arc<TimeSeriesBoundaries>,
    grid: Arc<GridNodes>,
    /// Otherwise the first values hold throughout.
    varies: bool,
}

impl Build for TimeSeriesBoundaries {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        self.heads.iter().for_each(|entry| builder.fix_head(entry.cell, 0));
        let varies =
            self.interpolate_when_steady || builder.model.periods.iter().any(|period| !period.steady);
        builder.add(TimeSeries { series: self.clone(), grid: builder.nodes.clone(), varies });
    }
}

impl Package for TimeSeries {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        let weights = weights(self, at.step.end_time - at.step.length, at.step.end_time);
        for entry in &self.series.flows {
            if let Some(node) = at.active_node(&self.grid, entry.cell) {
                add(BoundaryFlow::local(node, (weighted(&weights, entry), 0.0)));
            }
        }
    }

    fn start_step(&self, setting: Setting, heads: &mut [f64]) {
        let weights = weights(self, setting.step.end_time, setting.step.end_time);
        for entry in &self.series.heads {
            if let Some(node) = constant_node(setting, &self.grid, entry.cell) {
                heads[node] = weighted(&weights, entry);
            }
        }
    }

    fn has_budget(&self) -> bool {
        !self.series.flows.is_empty()
    }
}

fn weighted(weights: &[(usize, f64)], entry: &CellSeries) -> f64 {
    weights.iter().map(|&(index, weight)| weight * entry.values[index]).sum()
}

/// What each given value counts for in the mean from `start` to `end`. The last piece is extrapolated.
fn weights(TimeSeries { series, varies, .. }: &TimeSeries, start: f64, end: f64) -> Vec<(usize, f64)> {
    let times = &series.times;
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
