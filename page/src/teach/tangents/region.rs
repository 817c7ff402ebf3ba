//! The trust region: how far each well may move in one step.

use gwm::model::{FlowVariable, Project};
use serde::{Deserialize, Serialize};

/// A maximum this large stands for none.
const NO_MAXIMUM: f64 = 1e20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    /// For each well, its maximum; 0 if it is not available.
    pub scales: Vec<f64>,
    /// The share of its scale by which each well may move.
    pub radius: f64,
}

impl Region {
    /// A well without a maximum takes the largest of the others', or else the largest rate of `optimum`.
    pub fn new(project: &Project, optimum: &[f64], radius: f64) -> Self {
        let wells = &project.management.flow_variables;
        let maximum = |well: &FlowVariable| Some(well.maximum).filter(|&maximum| maximum < NO_MAXIMUM);
        let largest_rate = optimum.iter().take(wells.len()).copied().fold(0.0, f64::max);
        let known = [wells.iter().filter_map(maximum).fold(0.0, f64::max), largest_rate];
        let fallback = known.into_iter().find(|&rate| rate > 0.0).unwrap_or(1.0);
        let scale =
            |well: &FlowVariable| if well.available { maximum(well).unwrap_or(fallback) } else { 0.0 };
        Self { scales: wells.iter().map(scale).collect(), radius }
    }

    /// How each well moves between two plans, as a share of its scale.
    pub(super) fn moves(&self, from: &[f64], to: &[f64]) -> Vec<f64> {
        let share =
            |((scale, from), to): ((&f64, &f64), &f64)| if *scale > 0.0 { (to - from) / scale } else { 0.0 };
        self.scales.iter().zip(from).zip(to).map(share).collect()
    }

    /// The well that moves most between two plans, and by what share of its scale.
    pub(super) fn largest_move(&self, from: &[f64], to: &[f64]) -> (usize, f64) {
        let sizes = self.moves(from, to).into_iter().map(f64::abs).enumerate();
        sizes.fold((0, 0.0), |most, other| if other.1 > most.1 { other } else { most })
    }
}
