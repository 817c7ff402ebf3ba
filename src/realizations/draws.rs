//! Random numbers that are the same on every platform and in every release, since a project stores only its seed.
//!
//! PCG's stream is fixed, and libm rounds alike everywhere. rand_distr promises neither of its distributions.

use std::f64::consts::TAU;

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

/// So many standard deviations to each side of its mean hold 95% of a normal distribution.
pub(super) const NINETEEN_IN_TWENTY: f64 = 1.959_963_984_540_054;

pub(super) struct Draws(Pcg64);

impl Draws {
    /// Each name has a stream of its own in each realization and layer, whatever else is drawn.
    pub fn new(seed: u32, name: &str, realization: usize, layer: usize) -> Self {
        let numbers = [seed.into(), realization as u64, layer as u64];
        let words = name.bytes().map(u64::from).chain(numbers);
        let key = words.fold(0, |key, word| Pcg64::seed_from_u64(key ^ word).next_u64());
        Self(Pcg64::seed_from_u64(key))
    }

    /// Between 0 and 1, and neither.
    pub fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
    }

    /// By Box and Muller's transform.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * libm::log(self.uniform())).sqrt() * libm::cos(TAU * self.uniform())
    }
}
