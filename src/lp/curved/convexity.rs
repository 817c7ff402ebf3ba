//! Factors a Hessian, with as little added to its diagonal as makes it positive definite.

use super::dot;

/// Of a column's own measure of curvature. The second only covers rounding, and columns that are alike.
const SHIFTS: [f64; 13] = [0.0, 1e-6, 1e-4, 1e-3, 1e-2, 0.04, 0.16, 0.64, 2.5, 10.0, 1e2, 1e4, 1e8];

pub(super) struct Factor {
    /// The rows of the Cholesky factor.
    pub lower: Vec<Vec<f64>>,
    /// The largest share that was added.
    shift: f64,
}

impl Factor {
    /// `hessian` holds the rows of a lower triangle. The first `curved` are shifted only if they need it themselves,
    /// so that columns without curvature do not slow them down.
    pub fn new(hessian: &[Vec<f64>], measures: &[f64], curved: usize) -> Option<Self> {
        let mut factor = Self { lower: Vec::new(), shift: 0.0 };
        for (first, end) in [(0, curved), (curved, hessian.len())] {
            let shift = SHIFTS.into_iter().find(|shift| {
                factor.lower.truncate(first);
                (first..end).all(|row| factor.push(&hessian[row], shift * measures[row]))
            })?;
            factor.shift = factor.shift.max(shift);
        }
        Some(factor)
    }

    pub fn is_exact(&self) -> bool {
        self.shift == 0.0
    }

    pub fn is_convex(&self) -> bool {
        self.shift <= SHIFTS[1]
    }

    /// Whether the row leaves it positive definite.
    fn push(&mut self, entries: &[f64], shift: f64) -> bool {
        let mut row = Vec::with_capacity(entries.len());
        for (index, above) in self.lower.iter().enumerate() {
            row.push((entries[index] - dot(&row, above)) / above[index]);
        }
        let diagonal = entries[row.len()] + shift;
        let pivot = diagonal - dot(&row, &row);
        row.push(pivot.sqrt());
        self.lower.push(row);
        pivot > 1e-7 * diagonal
    }
}
