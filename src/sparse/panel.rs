//! A panel is `W` vectors stored unknown by unknown, so that one SIMD instruction serves several.

use std::array;
use std::sync::{PoisonError, RwLock};

use super::{Error, LANES, Pattern, SparseVector, parallel};

pub type Panel<const W: usize> = [[f64; W]];

/// Runs `kernel` with the widest instructions that this processor has. Only inlined code gains.
#[inline(always)]
pub fn vectorized<R>(kernel: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(kernel)
}

#[inline(always)]
pub fn add_scaled<const W: usize>(sum: &mut [f64; W], scale: f64, term: [f64; W]) {
    // The page is compiled for size, at which loops are neither unrolled nor vectorized.
    #[cfg(target_arch = "wasm32")]
    if let (([a, b, c, d], []), ([e, f, g, h], [])) = (sum.as_chunks_mut(), term.as_chunks()) {
        add_scaled_pair(a, scale, e);
        add_scaled_pair(b, scale, f);
        add_scaled_pair(c, scale, g);
        return add_scaled_pair(d, scale, h);
    }
    for lane in 0..W {
        sum[lane] += scale * term[lane];
    }
}

#[cfg(target_arch = "wasm32")]
#[inline(always)]
fn add_scaled_pair(sum: &mut [f64; 2], scale: f64, term: &[f64; 2]) {
    use bytemuck::must_cast;
    use std::arch::wasm32::{f64x2_add, f64x2_mul, f64x2_splat};
    *sum = must_cast(f64x2_add(must_cast(*sum), f64x2_mul(f64x2_splat(scale), must_cast(*term))));
}

#[inline(always)]
pub fn scaled<const W: usize>(scale: f64, mut values: [f64; W]) -> [f64; W] {
    for value in &mut values {
        *value *= scale;
    }
    values
}

/// Lane by lane, and zero where a lane has nothing left to divide by.
pub fn ratios<const W: usize>(above: [f64; W], below: [f64; W]) -> [f64; W] {
    array::from_fn(|lane| if below[lane].abs() < f64::MIN_POSITIVE { 0.0 } else { above[lane] / below[lane] })
}

pub fn dots<const W: usize>(first: &Panel<W>, second: &Panel<W>) -> [f64; W] {
    vectorized(
        #[inline(always)]
        || {
            let mut sums = [0.0; W];
            for (a, b) in first.iter().zip(second) {
                for lane in 0..W {
                    sums[lane] += a[lane] * b[lane];
                }
            }
            sums
        },
    )
}

pub fn norms<const W: usize>(panel: &Panel<W>) -> [f64; W] {
    dots(panel, panel).map(f64::sqrt)
}

/// Adds to each vector of `sums` its own multiple of the same vector of `terms`.
pub fn add_multiples<const W: usize>(sums: &mut Panel<W>, multiples: [f64; W], terms: &Panel<W>) {
    vectorized(
        #[inline(always)]
        || {
            for (sum, term) in sums.iter_mut().zip(terms) {
                for lane in 0..W {
                    sum[lane] += multiples[lane] * term[lane];
                }
            }
        },
    )
}

pub fn multiply<const W: usize>(panel: &mut Panel<W>, multiples: [f64; W]) {
    for values in panel {
        for lane in 0..W {
            values[lane] *= multiples[lane];
        }
    }
}

pub fn stalled<const W: usize>(residual: &Panel<W>) -> Error {
    let sizes = residual.as_flattened().iter().map(|value| value.abs()).enumerate();
    Error::NotConverged { unknown: sizes.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at / W) }
}

/// Makes `panel` hold `vectors`, each unknown in its `row`.
pub fn load_sparse(panel: &mut Panel<LANES>, vectors: &[SparseVector], row: impl Fn(usize) -> usize) {
    panel.fill([0.0; LANES]);
    for (lane, vector) in vectors.iter().enumerate() {
        vector.iter().for_each(|&(unknown, value)| panel[row(unknown)][lane] += value);
    }
}

/// For each of the first `count` vectors of `panel`, its product with each of `left`.
pub fn sparse_products(
    left: &[SparseVector],
    panel: &Panel<LANES>,
    count: usize,
    row: impl Fn(usize) -> usize,
) -> Vec<Vec<f64>> {
    let mut sums = vec![[0.0; LANES]; left.len()];
    for (sum, weights) in sums.iter_mut().zip(left) {
        weights.iter().for_each(|&(unknown, weight)| add_scaled(sum, weight, panel[row(unknown)]));
    }
    (0..count).map(|lane| sums.iter().map(|sum| sum[lane]).collect()).collect()
}

/// Solves a panel of any width in place, and returns the iterations that it took.
pub trait PanelSolver: Sync {
    fn solve_panel<const W: usize>(&self, panel: &mut Panel<W>) -> Result<usize, Error>;

    /// The row of its panels in which it wants each unknown, if not the unknown's own.
    fn rows(&self) -> Option<&[u32]> {
        None
    }
}

/// Solves a block panel by panel, and returns the most iterations.
pub fn solve_block(
    solver: &impl PanelSolver,
    block: &mut [f64],
    width: usize,
    pattern: &Pattern,
) -> Result<usize, Error> {
    let block = Block { values: RwLock::new(block), width, rows: solver.rows() };
    if width == 1 {
        return pattern.scratch.lend(pattern.unknowns, |panel| block.solve::<1>(0, solver, panel));
    }
    let threaded = width > LANES && parallel::pays(pattern.solve_cost() * LANES as f64);
    let solved = parallel::map(threaded, (0..width).step_by(LANES), |first| {
        pattern.scratch.lend(pattern.unknowns, |panel| block.solve::<LANES>(first, solver, panel))
    });
    solved.into_iter().try_fold(0, |most, iterations| iterations.map(|count| count.max(most)))
}

/// A block whose panels threads copy out and back.
struct Block<'a> {
    values: RwLock<&'a mut [f64]>,
    width: usize,
    rows: Option<&'a [u32]>,
}

impl Block<'_> {
    /// Solves the vectors from `first` on, as many as `panel` holds.
    fn solve<const W: usize>(
        &self,
        first: usize,
        solver: &impl PanelSolver,
        panel: &mut Panel<W>,
    ) -> Result<usize, Error> {
        let row = |unknown: usize| self.rows.map_or(unknown, |rows| rows[unknown] as usize);
        let values = self.values.read().unwrap_or_else(PoisonError::into_inner);
        for (unknown, vectors) in values.chunks_exact(self.width).enumerate() {
            panel[row(unknown)] = match vectors[first..].first_chunk() {
                Some(whole) => *whole,
                None => array::from_fn(|lane| vectors.get(first + lane).copied().unwrap_or(0.0)),
            };
        }
        drop(values);
        let iterations = solver.solve_panel(panel)?;
        let mut values = self.values.write().unwrap_or_else(PoisonError::into_inner);
        for (unknown, vectors) in values.chunks_exact_mut(self.width).enumerate() {
            let lanes = &panel[row(unknown)];
            match vectors[first..].first_chunk_mut() {
                Some(whole) => *whole = *lanes,
                None => vectors[first..].copy_from_slice(&lanes[..self.width - first]),
            }
        }
        Ok(iterations)
    }
}
