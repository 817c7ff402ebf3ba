//! A factor for reading a whole tableau, in time that follows its nonzero entries.
//!
//! A binding row with one basic column *pins* that column, as a tie does a well at its minimum. Such
//! pairs are solved directly, and only the rest is a dense kernel. This factor cannot pivot.

use super::kernel::Kernel;
use super::matrix::{Line, Matrix, add_multiple, dot};
use super::simplex::Place;

/// A vector over all variables that remembers where it may not be zero.
struct Scatter {
    values: Vec<f64>,
    is_touched: Vec<bool>,
    touched: Vec<usize>,
}

impl Scatter {
    fn new(size: usize) -> Self {
        Self { values: vec![0.0; size], is_touched: vec![false; size], touched: Vec::new() }
    }

    fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        if !std::mem::replace(&mut self.is_touched[index], true) {
            self.touched.push(index);
        }
    }

    fn add_line(&mut self, line: &Line, offset: usize, factor: f64) {
        if factor != 0.0 {
            line.entries().for_each(|(index, value)| self.add(offset + index, factor * value));
        }
    }

    /// Its entries, in no order. It is left zero.
    fn take(&mut self) -> Vec<(usize, f64)> {
        let take = |index: usize| {
            self.is_touched[index] = false;
            (index, std::mem::take(&mut self.values[index]))
        };
        self.touched.drain(..).map(take).collect()
    }
}

pub struct SparseBasis<'a> {
    matrix: &'a Matrix,
    kernel: Kernel,
    /// By variable: the other of its pinned pair, and the coefficient between them.
    pins: Vec<Option<(usize, f64)>>,
    work: Scatter,
}

impl<'a> SparseBasis<'a> {
    pub fn new(matrix: &'a Matrix, places: &[Place]) -> Self {
        let first_row = matrix.columns.len();
        let mut pins = vec![None; places.len()];
        let mut rows = Vec::new();
        for row in (0..matrix.rows.len()).filter(|row| places[first_row + row] != Place::Basic) {
            let mut basic = matrix.rows[row].entries().filter(|&(column, _)| places[column] == Place::Basic);
            match (basic.next(), basic.next()) {
                (Some((column, value)), None) if pins[column].is_none() => {
                    (pins[column], pins[first_row + row]) =
                        (Some((first_row + row, value)), Some((column, value)));
                }
                _ => rows.push(row),
            }
        }
        let columns: Vec<usize> = (0..first_row)
            .filter(|&column| places[column] == Place::Basic && pins[column].is_none())
            .collect();
        Self { matrix, kernel: Kernel::new(matrix, &columns, &rows), pins, work: Scatter::new(places.len()) }
    }

    /// The basic variables that these values of nonbasic ones imply. Entries of nonbasic ones mean nothing.
    pub fn complete(&mut self, nonbasic: &[(usize, f64)], passes: usize) -> Vec<(usize, f64)> {
        let Self { matrix, kernel, pins, work } = self;
        let first_row = matrix.columns.len();
        // A binding row's entry holds its left-hand side less its target.
        for &(variable, value) in nonbasic {
            match matrix.columns.get(variable) {
                Some(line) => work.add_line(line, first_row, value),
                None => work.add(variable, -value),
            }
        }
        let change = |work: &mut Scatter, column: usize, amount: f64| {
            work.add(column, amount);
            work.add_line(&matrix.columns[column], first_row, amount);
        };
        for position in 0..work.touched.len() {
            let row = work.touched[position];
            if let Some((column, coefficient)) = pins[row] {
                change(work, column, -work.values[row] / coefficient);
            }
        }
        for _ in 0..passes {
            let excess: Vec<f64> = kernel.rows.iter().map(|row| work.values[first_row + row]).collect();
            if excess.iter().any(|&excess| excess != 0.0) {
                for (&column, line) in kernel.columns.iter().zip(&kernel.inverse) {
                    change(work, column, -dot(line, &excess));
                }
            }
        }
        work.take()
    }

    /// A linear function as one of the nonbasic variables alone. Entries of basic ones mean nothing.
    pub fn reduce(&mut self, weights: &[(usize, f64)], passes: usize) -> Vec<(usize, f64)> {
        let Self { matrix, kernel, pins, work } = self;
        let first_row = matrix.columns.len();
        for &(variable, weight) in weights {
            match variable.checked_sub(first_row) {
                Some(row) => work.add_line(&matrix.rows[row], 0, weight),
                None => work.add(variable, weight),
            }
        }
        let price = |work: &mut Scatter, row: usize, amount: f64| {
            work.add(first_row + row, amount);
            work.add_line(&matrix.rows[row], 0, -amount);
        };
        for _ in 0..passes {
            let mut prices = vec![0.0; kernel.rows.len()];
            for (&column, line) in kernel.columns.iter().zip(&kernel.inverse) {
                if work.values[column] != 0.0 {
                    add_multiple(&mut prices, work.values[column], line);
                }
            }
            for (&row, amount) in kernel.rows.iter().zip(prices).filter(|&(_, amount)| amount != 0.0) {
                price(work, row, amount);
            }
        }
        for position in 0..work.touched.len() {
            let column = work.touched[position];
            if let Some((row, coefficient)) = pins[column].filter(|_| column < first_row) {
                price(work, row - first_row, work.values[column] / coefficient);
            }
        }
        work.take()
    }
}
