//! Seeded matrices on grids and graphs, and their products by the definition.

use std::collections::HashMap;
use std::sync::Arc;

use gwm::sparse::{Error, General, Pattern, Symmetric};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::graphs::Graph;

#[derive(Clone)]
pub struct System {
    pub positions: Vec<[u32; 3]>,
    pub links: Vec<[u32; 2]>,
    pub diagonal: Vec<f64>,
    pub upper: Vec<f64>,
    pub lower: Vec<f64>,
}

impl System {
    /// A full grid with links that differ tenfold, and a weak anchor at every unknown.
    pub fn full(shape: [u32; 3]) -> Self {
        Self::new(shape, |_| true, |_, _, random| 10f64.powf(random), |_| 0.01)
    }

    /// `weight` is given a link's first position, its axis and a random fraction.
    pub fn new(
        [layers, rows, columns]: [u32; 3],
        mut is_active: impl FnMut([u32; 3]) -> bool,
        weight: impl Fn([u32; 3], usize, f64) -> f64,
        anchor: impl Fn([u32; 3]) -> f64,
    ) -> Self {
        let all =
            (0..layers * rows * columns).map(|at| [at / columns / rows, at / columns % rows, at % columns]);
        let positions: Vec<_> = all.filter(|&position| is_active(position)).collect();
        let unknowns: HashMap<_, _> = positions.iter().copied().zip(0..).collect();
        let mut diagonal: Vec<_> = positions.iter().map(|&position| anchor(position)).collect();
        let (mut links, mut upper) = (Vec::new(), Vec::new());
        let mut random = Pcg64::seed_from_u64(1);
        for (&position, from) in positions.iter().zip(0..) {
            for axis in 0..3 {
                let mut next = position;
                next[axis] += 1;
                let Some(&to) = unknowns.get(&next) else { continue };
                let weight = weight(position, axis, random.random());
                links.push(if random.random() { [from, to] } else { [to, from] });
                upper.push(-weight);
                diagonal[from as usize] += weight;
                diagonal[to as usize] += weight;
            }
        }
        Self { positions, links, diagonal, lower: upper.clone(), upper }
    }

    /// The same kind of matrix as [`Self::full`], on any graph.
    pub fn on(graph: &Graph) -> Self {
        let mut random = Pcg64::seed_from_u64(1);
        let upper: Vec<_> = graph.links.iter().map(|_| -10f64.powf(random.random())).collect();
        let mut diagonal = vec![0.01; graph.unknowns];
        for (link, entry) in graph.links.iter().zip(&upper) {
            link.iter().for_each(|&end| diagonal[end as usize] -= entry);
        }
        Self {
            positions: graph.lattice.clone(),
            links: graph.links.clone(),
            diagonal,
            lower: upper.clone(),
            upper,
        }
    }

    /// Adds to each link a flow that depends on one end only, as a water table does.
    pub fn skewed(mut self, strength: f64) -> Self {
        for (at, link) in self.links.iter().enumerate() {
            let extra = -strength * self.upper[at];
            self.diagonal[link[0] as usize] += extra;
            self.lower[at] -= extra;
        }
        self
    }

    pub fn transposed(&self) -> Self {
        Self { upper: self.lower.clone(), lower: self.upper.clone(), ..self.clone() }
    }

    pub fn pattern_within(&self, memory_limit: Option<u64>) -> Result<Arc<Pattern>, Error> {
        Pattern::new(self.diagonal.len(), &self.links, &self.positions, memory_limit)
    }

    pub fn pattern(&self) -> Arc<Pattern> {
        self.pattern_within(None).unwrap()
    }

    /// The pattern under a memory limit that only multigrid meets.
    pub fn iterative_pattern(&self) -> Arc<Pattern> {
        let pattern = self.pattern_within(Some(700 * self.diagonal.len() as u64)).unwrap();
        assert!(!pattern.is_direct());
        pattern
    }

    pub fn symmetric(&self) -> Symmetric<'_> {
        Symmetric { diagonal: &self.diagonal, off_diagonal: &self.upper }
    }

    pub fn general(&self) -> General<'_> {
        General { diagonal: &self.diagonal, upper: &self.upper, lower: &self.lower, coupling: None }
    }

    pub fn random_block(&self, width: usize) -> Vec<f64> {
        let mut random = Pcg64::seed_from_u64(2);
        (0..self.diagonal.len() * width).map(|_| random.random_range(-1.0..1.0)).collect()
    }

    pub fn times(&self, x: &[f64], width: usize) -> Vec<f64> {
        let mut y: Vec<_> =
            x.iter().enumerate().map(|(at, value)| value * self.diagonal[at / width]).collect();
        for (at, link) in self.links.iter().enumerate() {
            for vector in 0..width {
                let [i, j] = link.map(|unknown| unknown as usize * width + vector);
                y[i] += self.upper[at] * x[j];
                y[j] += self.lower[at] * x[i];
            }
        }
        y
    }

    /// Checks that `solve` recovers a random block from its product with this matrix.
    #[track_caller]
    pub fn assert_solved_by<R>(
        &self,
        width: usize,
        tolerance: f64,
        solve: impl FnOnce(&mut [f64]) -> R,
    ) -> R {
        let expected = self.random_block(width);
        let mut block = self.times(&expected, width);
        let result = solve(&mut block);
        assert_close(&block, &expected, tolerance);
        result
    }
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (at, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).abs() <= tolerance, "entry {at} is {found}, not {expected}");
    }
}
