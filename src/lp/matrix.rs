//! The scaled coefficients, by row and by column.

use std::ops::Range;

use super::Program;
use super::scaling::Scaling;

/// A sparse vector kept as runs of adjacent entries, so that a dense one is as quick as a plain slice.
#[derive(Clone, Default)]
pub struct Line {
    runs: Vec<Range<usize>>,
    values: Vec<f64>,
}

impl Line {
    pub fn push(&mut self, index: usize, value: f64) {
        match self.runs.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => self.runs.push(index..index + 1),
        }
        self.values.push(value);
    }

    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.runs.iter().cloned().flatten().zip(self.values.iter().copied())
    }

    #[inline(always)]
    pub fn add_to(&self, target: &mut [f64], factor: f64) {
        if factor == 0.0 {
            return;
        }
        let mut rest = &self.values[..];
        for run in &self.runs {
            let (values, later) = rest.split_at(run.end - run.start);
            add_multiple(&mut target[run.clone()], factor, values);
            rest = later;
        }
    }
}

#[derive(Default)]
pub struct Matrix {
    pub rows: Vec<Line>,
    pub columns: Vec<Line>,
}

impl Matrix {
    pub fn new(program: &Program, scaling: &Scaling) -> Self {
        let (column_units, row_units) = scaling.units.split_at(program.columns.len());
        let mut rows = vec![Line::default(); row_units.len()];
        let mut columns = vec![Line::default(); column_units.len()];
        for (index, row) in program.rows.iter().enumerate() {
            for &(column, coefficient) in &row.terms {
                let value = coefficient * column_units[column] / row_units[index];
                // Products of such entries would be subnormal numbers, which are very slow.
                if value.abs() > 1e-40 {
                    rows[index].push(column, value);
                    columns[column].push(index, value);
                }
            }
        }
        Self { rows, columns }
    }
}

#[inline(always)]
pub fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (sum, value) in target.iter_mut().zip(source) {
        *sum += factor * value;
    }
}

/// Summed in four lanes, which lets the compiler use vector instructions.
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in left.iter().zip(right) {
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1], sums[2] + a[2] * b[2], sums[3] + a[3] * b[3]];
    }
    sums.iter().sum::<f64>() + left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// Of those that are not zero; infinite if all are.
pub fn smallest_magnitude(values: &[f64]) -> f64 {
    values.iter().filter(|&&value| value != 0.0).fold(f64::INFINITY, |least, value| least.min(value.abs()))
}

pub fn largest_magnitude(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
}
