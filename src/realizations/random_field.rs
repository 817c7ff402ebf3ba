//! Gaussian fields with an exponential covariance, by the randomized spectral method (Kraichnan, 1970).
//!
//! A field is a sum of plane waves drawn from the covariance's spectrum. It has a value at any point, so every
//! kind of grid takes it, a child agrees with its parent, and the work is proportional to the number of cells.

use std::f64::consts::TAU;

use super::adjustment::Adjustment;
use super::draws::{Draws, NINETEEN_IN_TWENTY};
use super::extent::Extent;
use crate::model::{Cell, FlowModel, RandomField, UncertainProperty};
use crate::plan::{Level, Plan, Point};

const WAVES: usize = 256;
/// The cells from which a field's mean is estimated.
const SAMPLES: usize = 512;
/// Its multiples spread evenly, and fall in step with no row.
const GOLDEN_SECTION: f64 = 0.618_033_988_749_894_9;

pub(super) struct FieldSource {
    name: String,
    /// Of the factor's logarithm.
    deviation: f64,
    correlation_length: f64,
    extent: Extent,
    plan: Plan,
    /// Each with its layer in the first grid, in order of those.
    samples: Vec<(usize, Point)>,
}

/// In turns, and turns per length.
struct Wave {
    phase: f64,
    along_x: f64,
    along_y: f64,
}

impl FieldSource {
    pub fn new(flow: &FlowModel, field: &RandomField) -> Self {
        let extent = Extent::new(flow, &field.coverage, UncertainProperty::Conductivity);
        let plan = Plan::new(flow, Level::default());
        let mut cells = Vec::new();
        for patch in &extent.0 {
            let own = flow.model(patch.model).expect("the extent is of this model");
            let all = || (0..own.grid.cells_per_layer()).collect();
            let places = patch.places.clone().unwrap_or_else(all).into_iter();
            cells.extend(
                places.filter(|&at| own.aquifer.may_hold_water(patch.layer, at)).map(|at| (patch, at)),
            );
        }
        let sample = |number: usize| {
            let spread = ((number as f64 * GOLDEN_SECTION).fract() * cells.len() as f64) as usize;
            let (patch, place) = cells[if cells.len() <= SAMPLES { number } else { spread }];
            let cell = flow.model(patch.model)?.grid.cell(place);
            Some((patch.parent_layer, plan.centre(Cell { model: patch.model, ..cell })))
        };
        let mut samples: Vec<_> = (0..cells.len().min(SAMPLES)).filter_map(sample).collect();
        samples.sort_by_key(|sample| sample.0);
        Self {
            name: field.name.clone(),
            deviation: libm::log(field.factor) / NINETEEN_IN_TWENTY,
            correlation_length: field.correlation_length,
            extent,
            plan,
            samples,
        }
    }

    /// Each layer of the first grid has its own. One comes from each equal share of the spectrum.
    fn waves(&self, seed: u32, realization: usize, layer: usize) -> Vec<Wave> {
        let mut draws = Draws::new(seed, &self.name, realization, layer);
        let wave = |share: usize| {
            // In a plane, a share of (1 + (kL)²)^(-1/2) of the variance lies above the wavenumber k.
            let above = (share as f64 + draws.uniform()) / WAVES as f64;
            let turns = (1.0 / (above * above) - 1.0).sqrt() / (TAU * self.correlation_length);
            let (sine, cosine) = libm::sincos(TAU * draws.uniform());
            Wave { phase: draws.uniform(), along_x: turns * cosine, along_y: turns * sine }
        };
        (0..WAVES).map(wave).collect()
    }

    fn amplitude(&self) -> f64 {
        self.deviation * (2.0 / WAVES as f64).sqrt()
    }

    pub fn add_to(&self, adjustment: &mut Adjustment, flow: &FlowModel, seed: u32, realization: usize) {
        let amplitude = self.amplitude();
        for patch in &self.extent.0 {
            let waves = self.waves(seed, realization, patch.parent_layer);
            let grid = &flow.model(patch.model).expect("the extent is of this model").grid;
            let centre =
                |row, column| self.plan.centre(Cell { model: patch.model, ..Cell::new(0, row, column) });
            let sums = match self.plan.mesh() {
                Some(mesh) => sum_at_points(&waves, &mesh.centres),
                None => {
                    let columns: Vec<f64> = (0..grid.columns()).map(|column| centre(0, column).x).collect();
                    sum_on_lattice(&waves, &columns, (0..grid.rows()).map(|row| centre(row, 0).y))
                }
            };
            adjustment.add_by_place(patch, |place| amplitude * f64::from(sums[place]));
        }
    }

    /// Of the factor's logarithm, over the cells that may hold water.
    pub fn mean(&self, seed: u32, realization: usize) -> f64 {
        let layer_sum = |samples: &[(usize, Point)]| {
            let points: Vec<Point> = samples.iter().map(|sample| sample.1).collect();
            let sums = sum_at_points(&self.waves(seed, realization, samples[0].0), &points);
            sums.into_iter().map(f64::from).sum::<f64>()
        };
        let sum: f64 = self.samples.chunk_by(|a, b| a.0 == b.0).map(layer_sum).sum();
        self.amplitude() * sum / self.samples.len().max(1) as f64
    }
}

fn sum_at_points(waves: &[Wave], points: &[Point]) -> Vec<f32> {
    const IN_CACHE: usize = 512;
    let mut sums = vec![0.0; points.len()];
    for (sums, points) in sums.chunks_mut(IN_CACHE).zip(points.chunks(IN_CACHE)) {
        for wave in waves {
            for (sum, point) in sums.iter_mut().zip(points) {
                *sum += cosine(wave.phase + wave.along_x * point.x + wave.along_y * point.y);
            }
        }
    }
    sums
}

/// The cosine of a sum is made of those of its parts, so each row and each column needs its own only once.
fn sum_on_lattice(waves: &[Wave], columns: &[f64], rows: impl Iterator<Item = f64> + Clone) -> Vec<f32> {
    const IN_CACHE: usize = 4;
    let mut sums = vec![0.0; columns.len() * rows.clone().count()];
    for waves in waves.as_chunks::<IN_CACHE>().0 {
        let across = |wave: &Wave, lag: f64| -> Vec<f32> {
            columns.iter().map(|x| cosine(wave.phase + wave.along_x * x - lag)).collect()
        };
        let parts = waves.each_ref().map(|wave| (across(wave, 0.0), across(wave, 0.25)));
        for (sums, y) in sums.chunks_mut(columns.len()).zip(rows.clone()) {
            for (wave, (cosines, sines)) in waves.iter().zip(&parts) {
                let (down_cosine, down_sine) = (cosine(wave.along_y * y), cosine(wave.along_y * y - 0.25));
                for (sum, (cosine, sine)) in sums.iter_mut().zip(cosines.iter().zip(sines)) {
                    *sum += down_cosine * cosine - down_sine * sine;
                }
            }
        }
    }
    sums
}

/// Of an angle in turns, to five decimals. Plain arithmetic is alike on all platforms, and takes several at once.
#[inline(always)]
fn cosine(turns: f64) -> f32 {
    /// To add this rounds away the fraction.
    const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
    let from_whole = ((turns - ((turns + ROUNDER) - ROUNDER)) as f32).abs().min(0.5);
    let angle = TAU as f32 * (0.25 - from_whole);
    let square = angle * angle;
    let series = 1.0 / 120.0 + square * (-1.0 / 5040.0 + square * (1.0 / 362_880.0));
    angle * (1.0 + square * (-1.0 / 6.0 + square * series))
}
