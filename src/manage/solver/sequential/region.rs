//! The trust region: how far each rate may move in one iteration.

use crate::lp::Column;
use crate::manage::problem::Problem;
use crate::manage::solver::largest_change;

/// What a radius is multiplied by after a step that was refused, when its rate turns back, and when its rate
/// keeps going as predicted.
const REFUSED: f64 = 0.35;
const TURNED: f64 = 0.5;
const CONFIRMED: f64 = 2.5;
/// No radius falls below this share of the widest, or its rate could never get going again.
const NARROWEST: f64 = 0.02;

pub(super) struct Region {
    scales: Vec<f64>,
    radii: Vec<f64>,
    last_move: Vec<f64>,
    /// Whether the last step found its edge. Until then, a small gain only means that the region is small.
    pub is_tested: bool,
}

impl Region {
    pub fn new(scales: &[f64], radius: f64) -> Self {
        let wells = scales.len();
        Self {
            scales: scales.to_vec(),
            radii: vec![radius; wells],
            last_move: vec![0.0; wells],
            is_tested: false,
        }
    }

    /// The widest radius, as a fraction of its well's scale.
    pub fn widest(&self) -> Option<f64> {
        let shares = self.radii.iter().zip(&self.scales).filter(|(_, scale)| **scale > 0.0);
        shares.map(|(radius, scale)| (radius / scale).min(1.0)).reduce(f64::max)
    }

    pub fn restrict(&self, columns: &mut [Column], centre: &[f64], problem: &Problem) {
        for (well, (column, radius)) in columns.iter_mut().zip(&self.radii).enumerate() {
            let centre = centre[well].clamp(column.lower, column.upper);
            // A well that is below its minimum must be able to stop, or the program would have no solution.
            let must_stop = problem.is_switched(well) && centre < problem.bounds(well).0;
            column.lower = if must_stop { column.lower } else { column.lower.max(centre - radius) };
            column.upper = column.upper.min(centre + radius);
        }
    }

    /// Whether the region stopped some rate on its way from `from` to `to`.
    pub fn holds(&self, from: &[f64], to: &[f64]) -> bool {
        self.radii.iter().zip(from.iter().zip(to)).any(|(&radius, (from, to))| is_at_edge(to - from, radius))
    }

    /// After the step from `from` to `to` was refused.
    pub fn shrink(&mut self, from: &[f64], to: &[f64]) {
        let step = largest_change(from, to);
        self.radii.iter_mut().for_each(|radius| *radius = REFUSED * radius.min(step));
        self.is_tested = true;
    }

    /// After that step was taken, and gave `ratio` of what was predicted. `was_refused`: a longer one was tried.
    pub fn advance(&mut self, from: &[f64], to: &[f64], ratio: f64, was_refused: bool) {
        let may_grow = ratio > 0.5 && !was_refused;
        self.is_tested = !may_grow;
        for (well, (radius, last)) in self.radii.iter_mut().zip(&mut self.last_move).enumerate() {
            let this = to[well] - from[well];
            if *last * this < 0.0 || ratio < 0.25 {
                *radius *= TURNED;
            } else if may_grow && this.abs() > 0.5 * *radius {
                *radius *= CONFIRMED;
            }
            *last = this;
        }
        let least = NARROWEST * self.radii.iter().copied().fold(0.0, f64::max);
        self.radii.iter_mut().for_each(|radius| *radius = radius.max(least));
    }
}

fn is_at_edge(change: f64, radius: f64) -> bool {
    change.abs() > 0.999 * radius
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_that_turns_back_is_held_closer_and_one_that_goes_on_is_let_go() {
        let mut region = Region::new(&[100.0, 100.0], 4.0);
        region.advance(&[0.0, 0.0], &[4.0, 4.0], 1.0, false);
        region.advance(&[4.0, 4.0], &[14.0, -6.0], 1.0, false);
        assert_eq!((region.radii.as_slice(), region.widest()), ([25.0, 5.0].as_slice(), Some(0.25)));
    }

    #[test]
    fn a_refusal_shrinks_below_the_step_however_wide_the_region_was() {
        let mut region = Region::new(&[1e20], 1e20);
        region.shrink(&[0.0], &[100.0]);
        assert!(region.is_tested && region.holds(&[0.0], &[35.0]) && !region.holds(&[0.0], &[34.0]));
    }
}
