//! A chance program as dense rows `a·x ≤ b` of length 1, in scaled columns, with a cost to be minimized.

use std::cell::Cell;
use std::ops::Range;

use super::ChanceProgram;
use crate::lp::matrix::dot;
use crate::lp::scaling::Scaling;
use crate::lp::{Program, Row};

/// A miss this small is none.
pub const TOLERANCE: f64 = 1e-9;
/// Stands for no bound, in scaled units.
const FAR: f64 = 1e7;
/// A scaled row that is shorter holds only rounding errors.
const SHORTEST: f64 = 1e-9;
/// The columns are scaled by so many blocks.
const SAMPLE: usize = 3;
/// What looking at a row costs besides its coefficients.
const ROW_EFFORT: usize = 6;

pub struct Inequalities {
    pub costs: Vec<f64>,
    pub bounds: Vec<[f64; 2]>,
    pub binaries: Vec<usize>,
    coefficients: Vec<f64>,
    pub limits: Vec<f64>,
    /// The rows that always hold come first.
    pub common: Range<usize>,
    pub blocks: Vec<Range<usize>>,
    cost_unit: f64,
    constant: f64,
    /// The multiplications so far: a measure of time that needs no clock.
    pub effort: Cell<u64>,
    /// Whether a solve was given up, so that nothing counts as proved.
    pub is_in_doubt: Cell<bool>,
}

impl Inequalities {
    pub fn new(ChanceProgram { frame, blocks, .. }: &ChanceProgram) -> Self {
        let rows = frame.rows.iter().chain(blocks.iter().take(SAMPLE).flatten()).cloned().collect();
        let scaling = Scaling::new(&Program { rows, ..frame.clone() });
        let columns = frame.columns.iter().zip(&scaling.units);
        let mut system = Self {
            costs: columns.clone().map(|(column, unit)| column.cost * unit / scaling.objective).collect(),
            bounds: columns
                .map(|(column, unit)| {
                    <[f64; 2]>::from(column.bounds()).map(|end| (end / unit).clamp(-FAR, FAR))
                })
                .collect(),
            binaries: frame.binary_columns(),
            coefficients: Vec::new(),
            limits: Vec::new(),
            common: 0..0,
            blocks: Vec::new(),
            cost_unit: scaling.objective,
            constant: frame.constant,
            effort: Cell::new(0),
            is_in_doubt: Cell::new(false),
        };
        system.common = system.add(&frame.rows, &scaling.units);
        system.blocks = blocks.iter().map(|rows| system.add(rows, &scaling.units)).collect();
        system
    }

    /// Leaves out what no values within the bounds could break.
    fn add(&mut self, rows: &[Row], units: &[f64]) -> Range<usize> {
        let first = self.limits.len();
        for row in rows {
            let scaled = row.terms.iter().map(|&(column, value)| (column, value * units[column]));
            let length = scaled.clone().map(|(_, value)| value * value).sum::<f64>().sqrt();
            let length = if length > SHORTEST || !row.is_rounded && length > 0.0 { length } else { 1.0 };
            let (lower, upper) = row.bounds();
            for (factor, limit) in [(-1.0 / length, -lower / length), (1.0 / length, upper / length)] {
                let most = |(column, value): (usize, f64)| {
                    factor * value * self.bounds[column][usize::from(factor * value > 0.0)]
                };
                if limit.is_finite() && scaled.clone().map(most).sum::<f64>() > limit {
                    let start = self.coefficients.len();
                    self.coefficients.resize(start + self.width(), 0.0);
                    scaled
                        .clone()
                        .for_each(|(column, value)| self.coefficients[start + column] = factor * value);
                    self.limits.push(limit);
                }
            }
        }
        first..self.limits.len()
    }

    pub fn width(&self) -> usize {
        self.costs.len()
    }

    pub fn size(&self) -> u64 {
        self.coefficients.len() as u64
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.coefficients[row * self.costs.len()..][..self.costs.len()]
    }

    /// None for a row that always holds.
    pub fn block_of(&self, row: usize) -> Option<usize> {
        (row >= self.common.end).then(|| self.blocks.partition_point(|rows| rows.end <= row))
    }

    /// Counts the work of so many passes over the columns.
    #[inline(always)]
    pub fn spend(&self, passes: usize) {
        self.effort.set(self.effort.get() + (passes * (self.costs.len() + ROW_EFFORT)) as u64);
    }

    /// How far `values` lie outside a row; negative if they lie inside.
    #[inline(always)]
    pub fn miss(&self, row: usize, values: &[f64]) -> f64 {
        dot(self.row(row), values) - self.limits[row]
    }

    /// The one of `rows` that is missed by most, and by how much.
    pub fn worst(&self, rows: &Range<usize>, values: &[f64]) -> (usize, f64) {
        self.spend(rows.len() + 1);
        let (mut worst, mut row) = ((rows.start, f64::NEG_INFINITY), rows.start);
        while row < rows.end {
            let miss = self.miss(row, values);
            if miss > worst.1 {
                worst = (row, miss);
            }
            row += 1;
        }
        worst
    }

    pub fn block_miss(&self, block: usize, values: &[f64]) -> f64 {
        self.worst(&self.blocks[block], values).1
    }

    /// How far `values` can move against `edge` before they break `block`.
    pub fn reach(&self, block: usize, values: &[f64], edge: &[f64]) -> f64 {
        let rising = self.slopes(block, values, edge).filter(|&(_, slope)| slope < -TOLERANCE);
        rising.map(|(miss, slope)| miss / slope).fold(f64::INFINITY, f64::min)
    }

    /// How far `values` must move along `edge` to meet the rows of `block` that they break.
    pub fn way_in(&self, block: usize, values: &[f64], edge: &[f64]) -> f64 {
        let broken = self.slopes(block, values, edge).filter(|&(miss, _)| miss > TOLERANCE);
        broken.map(|(miss, slope)| miss / (-slope).max(0.0)).fold(0.0, f64::max)
    }

    /// Each row's miss, and its change along `edge`.
    fn slopes(&self, block: usize, values: &[f64], edge: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        self.spend(2 * self.blocks[block].len());
        self.blocks[block].clone().map(|row| (self.miss(row, values), dot(self.row(row), edge)))
    }

    /// In the program's own terms.
    pub fn objective(&self, cost: f64) -> f64 {
        self.constant + cost * self.cost_unit
    }

    /// The cost whose objective is better than that of `cost` by this share.
    pub fn better_by(&self, cost: f64, share: f64) -> f64 {
        cost - (share * (self.objective(cost) / self.cost_unit).abs()).max(TOLERANCE)
    }
}
