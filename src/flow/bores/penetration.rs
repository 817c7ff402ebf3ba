//! The head that water loses in converging on a screen that spans only part of its cell.
//!
//! It is the late-time limit of Dougherty and Babu's (1984) solution for a confined aquifer, less Theis's.

use std::f64::consts::PI;

use crate::flow::dual::Dual;

/// MNW2 ends its series at the first term within these that adds less than `NEGLIGIBLE` of the sum. That
/// leaves out a few percent, so we end where it does.
const TERMS: [usize; 2] = [25, 199];
const NEGLIGIBLE: f64 = 1e-7;
/// Without vertical flow there is no limit. This is a term's radial part at the last time that MNW2 tries.
const LARGEST_RADIAL_PART: f64 = 16.5226;

/// A screen in a layer, with lengths as shares of the saturated thickness.
#[derive(Clone, Copy)]
pub struct PartialScreen {
    /// Above the cell's bottom.
    pub top: Dual,
    pub bottom: Dual,
    /// Times the root of vertical over horizontal conductivity.
    pub radius: Dual,
}

impl PartialScreen {
    pub fn term_count(self) -> usize {
        let mut sum = 0.0;
        let is_last = |&number: &usize| {
            let term = self.term(number).value;
            sum += term;
            number >= TERMS[0] && term < NEGLIGIBLE * sum
        };
        (1..TERMS[1]).find(is_last).unwrap_or(TERMS[1])
    }

    /// The loss for a unit of flow, times 2π times the transmissivity.
    pub fn skin_factor(self, term_count: usize) -> Dual {
        (1..=term_count).fold(Dual::default(), |sum, number| sum + self.term(number))
    }

    fn term(self, number: usize) -> Dual {
        let angle = number as f64 * PI;
        let sine = |height: Dual| {
            let (sine, cosine) = (angle * height.value).sin_cos();
            height.through(sine, angle * cosine)
        };
        let mean_cosine = (sine(self.top) - sine(self.bottom)) / ((self.top - self.bottom) * angle);
        mean_cosine * mean_cosine * radial_part(self.radius * angle) * 2.0
    }
}

/// K₀(x) / (x K₁(x)).
fn radial_part(x: Dual) -> Dual {
    if x.value < 1e-9 {
        return LARGEST_RADIAL_PART.into();
    }
    let ratio = bessel_ratio(x.value);
    (x.through(ratio, ratio * ratio + ratio / x.value - 1.0) / x).min(LARGEST_RADIAL_PART)
}

/// K₀(x) / K₁(x), from Kₙ(x) = ∫ exp(−x cosh t) cosh(n t) dt, on which the trapezoid rule is all but exact.
fn bessel_ratio(x: f64) -> f64 {
    let step = (0.5 / x.sqrt()).min(0.25);
    let (mut order_0, mut order_1) = (0.5, 0.5);
    for count in 1..200 {
        let excess = 2.0 * (f64::from(count) * step / 2.0).sinh().powi(2);
        if x * excess > 40.0 {
            break;
        }
        let weight = (-x * excess).exp();
        (order_0, order_1) = (order_0 + weight, order_1 + weight * (1.0 + excess));
    }
    order_0 / order_1
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Abramowitz and Stegun, table 9.8, gives both functions times exp(x).
    #[test]
    fn the_ratio_of_bessel_functions_matches_their_table() {
        for (x, k0, k1) in [
            (0.1, 2.682_326_102, 10.890_182_68),
            (1.0, 1.144_463_08, 1.636_153_486),
            (10.0, 0.391_631_934, 0.410_766_571),
        ] {
            assert!((bessel_ratio(x) - k0 / k1).abs() < 1e-8, "{x}");
        }
    }
}
