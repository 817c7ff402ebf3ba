//! Bounds on how far each rate may move in one SLP iteration. They start only once the iterates oscillate,
//! which they do where the optimum lies on a curve or a kink, and not at a vertex.

use crate::lp::Column;

/// What a rate's limit is multiplied by when it turns back, and when it keeps going.
const SHRINK: f64 = 0.35;
const GROW: f64 = 1.4;

pub(super) struct MoveLimits {
    /// Each well's maximum, by which its moves are measured.
    scales: Vec<f64>,
    /// The bases so far.
    path: Vec<Vec<f64>>,
    /// For each well, as a fraction of its scale; empty until the iterates oscillate.
    radii: Vec<f64>,
}

impl MoveLimits {
    pub fn new(maximums: impl Iterator<Item = f64>, start: &[f64]) -> Self {
        let scales = maximums.map(|maximum| maximum.max(f64::MIN_POSITIVE)).collect();
        Self { scales, path: vec![start.to_vec()], radii: Vec::new() }
    }

    /// The widest limit, as a fraction of a maximum.
    pub fn widest(&self) -> Option<f64> {
        self.radii.iter().copied().reduce(f64::max)
    }

    pub fn restrict(&self, columns: &mut [Column]) {
        let Some(base) = self.path.last() else { return };
        for (well, radius) in self.radii.iter().enumerate() {
            let (column, reach) = (&mut columns[well], radius * self.scales[well]);
            let centre = base[well].clamp(column.lower, column.upper);
            (column.lower, column.upper) =
                (column.lower.max(centre - reach), column.upper.min(centre + reach));
        }
    }

    /// For when the limits leave no feasible plan. False if they were not in the way.
    pub fn widen(&mut self) -> bool {
        let narrow = self.radii.iter().any(|&radius| radius < 1.0);
        self.radii.iter_mut().for_each(|radius| *radius = (*radius * 2.0).clamp(1e-9, 1.0));
        narrow
    }

    /// Notes the next base. `retreated`: the plan itself could not be simulated.
    pub fn advance(&mut self, rates: &[f64], retreated: bool) {
        self.path.push(rates.to_vec());
        let [earlier @ .., before, previous, next] = self.path.as_slice() else { return };
        let step = self.distance(previous, next);
        if self.radii.is_empty() {
            let returned = earlier.iter().chain([before]).any(|old| self.distance(old, next) < 0.5 * step);
            if retreated || returned {
                self.radii = vec![0.5 * step; self.scales.len()];
            }
            return;
        }
        for (well, radius) in self.radii.iter_mut().enumerate() {
            let (last, this) = (previous[well] - before[well], next[well] - previous[well]);
            let at_limit = this.abs() > 0.99 * *radius * self.scales[well];
            if retreated || last * this < 0.0 {
                *radius *= SHRINK;
            } else if at_limit && last * this > 0.0 {
                *radius = (*radius * GROW).min(1.0);
            }
        }
    }

    fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        from.iter().zip(to).zip(&self.scales).map(|((a, b), scale)| (a - b).abs() / scale).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(path: &[f64]) -> MoveLimits {
        let mut limits = MoveLimits::new([100.0].into_iter(), &[0.0]);
        path.iter().for_each(|&rate| limits.advance(&[rate], false));
        limits
    }

    #[test]
    fn converging_iterates_are_left_alone() {
        assert_eq!(after(&[80.0, 70.0, 71.0, 70.99]).widest(), None);
    }

    #[test]
    fn a_cycle_halves_the_step_and_each_turn_shrinks_it() {
        assert_eq!(after(&[80.0, 40.0, 80.0]).widest().map(|radius| radius < 0.21), Some(true));
        let (first, second) = (after(&[90.0, 50.0, 90.0]), after(&[90.0, 50.0, 90.0, 70.0]));
        assert_eq!(second.widest(), first.widest().map(|radius| radius * SHRINK));
    }
}
