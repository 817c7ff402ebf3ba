//! Elimination of the leading unknowns of a dense front, without pivoting.
//!
//! A front has `S` sides, each a lower triangle stored by columns: one if it is symmetric,
//! and otherwise a second for the transpose of its upper triangle.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, MatMut, MatRef, Par};

use super::panel::vectorized;
use super::parallel;

/// No more pivots than this are eliminated one by one.
const NARROW: usize = 8;
/// The columns of one matrix product, and so of one thread's task.
const TASK_COLUMNS: usize = 192;

pub struct DenseFront<'a, const S: usize> {
    pub sides: [&'a mut [f64]; S],
    pub size: usize,
    /// For each pivot, the magnitude that is only rounding error.
    pub floors: &'a [f64],
    pub scratch: &'a mut Vec<f64>,
}

impl<const S: usize> DenseFront<'_, S> {
    /// Leaves the pivots' columns not yet divided by them, and the Schur complement after those.
    /// The error is the pivot that vanished.
    pub fn eliminate(&mut self) -> Result<(), usize> {
        let pivots = self.floors.len();
        self.factor_columns(0..pivots)?;
        self.update(0..pivots, pivots..self.size);
        Ok(())
    }

    fn factor_columns(&mut self, columns: Range<usize>) -> Result<(), usize> {
        if columns.len() <= NARROW {
            return vectorized(
                #[inline(always)]
                || self.factor_narrow(columns),
            );
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(NARROW);
        self.factor_columns(columns.start..middle)?;
        self.update(columns.start..middle, middle..columns.end);
        self.factor_columns(middle..columns.end)
    }

    #[inline(always)]
    fn factor_narrow(&mut self, columns: Range<usize>) -> Result<(), usize> {
        let size = self.size;
        for column in columns.clone() {
            let pivot = self.sides[0][column * size + column];
            if !pivot.is_finite() || (if S == 1 { pivot } else { pivot.abs() }) <= self.floors[column] {
                return Err(column);
            }
            let inverse = 1.0 / pivot;
            for later in column + 1..columns.end {
                for side in 0..S {
                    let multiple = self.sides[S - 1 - side][column * size + later] * inverse;
                    let (before, after) = self.sides[side].split_at_mut(later * size);
                    for (value, term) in after[later..size].iter_mut().zip(&before[column * size + later..]) {
                        *value -= multiple * term;
                    }
                }
            }
        }
        Ok(())
    }

    /// Subtracts what the factored `pivots` contribute to `columns`, which follow them.
    fn update(&mut self, pivots: Range<usize>, columns: Range<usize>) {
        if pivots.is_empty() || columns.is_empty() {
            return;
        }
        let size = self.size;
        let threaded = columns.len() > TASK_COLUMNS
            && parallel::pays(pivots.len() as f64 * (size - columns.start) as f64 * 16.0);
        for side in 0..S {
            self.scratch.clear();
            for pivot in pivots.clone() {
                let inverse = 1.0 / self.sides[0][pivot * size + pivot];
                let across = &self.sides[S - 1 - side][pivot * size..][columns.clone()];
                self.scratch.extend(across.iter().map(|value| value * inverse));
            }
            let multiples = MatRef::from_column_major_slice(self.scratch, columns.len(), pivots.len());
            let (before, after) = self.sides[side].split_at_mut(columns.start * size);
            let factored = &before[pivots.start * size..pivots.end * size];
            let factored = MatRef::from_column_major_slice(factored, size, pivots.len());
            let tasks = after[..columns.len() * size].chunks_mut(TASK_COLUMNS * size).enumerate();
            parallel::map(threaded, tasks, |(task, target)| {
                let (offset, count) = (task * TASK_COLUMNS, target.len() / size);
                let first = columns.start + offset;
                subtract_product(
                    MatMut::from_column_major_slice_mut(target, size, count).subrows_mut(first, size - first),
                    factored.subrows(first, size - first),
                    multiples.subrows(offset, count).transpose(),
                );
            });
        }
    }
}

/// Only what is on or below the diagonal of `target` is sure to be computed.
fn subtract_product(target: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>) {
    use BlockStructure::{Rectangular, TriangularLower};
    let columns = target.ncols();
    if columns <= 32 {
        return matmul(target, Accum::Add, left, right, -1.0, Par::Seq);
    }
    let (square, below) = target.split_at_row_mut(columns);
    let (top, bottom) = left.split_at_row(columns);
    triangular::matmul(
        square,
        TriangularLower,
        Accum::Add,
        top,
        Rectangular,
        right,
        Rectangular,
        -1.0,
        Par::Seq,
    );
    matmul(below, Accum::Add, bottom, right, -1.0, Par::Seq);
}
