//! The factor of a basis.
//!
//! Most limits are slack, so most of a basis is an identity matrix. What is left is its kernel: the
//! basic columns in the binding rows. That is small and dense, so its inverse is kept outright and
//! updated at each pivot, and solves that must be accurate are refined against the matrix itself.
//!
//! Vectors here span all variables: the columns, and then each row's left-hand side.

use super::matrix::{Matrix, add_multiple, dot, largest_magnitude};

/// A column whose best pivot is smaller than this depends on the others.
const SINGULAR: f64 = 1e-12;

#[derive(Clone, Default)]
pub struct Kernel {
    pub columns: Vec<usize>,
    pub rows: Vec<usize>,
    /// d(basic column)/d(binding row), indexed as `columns` and then as `rows`.
    pub inverse: Vec<Vec<f64>>,
    /// Pivots since the inverse was computed afresh.
    pub updates: usize,
}

impl Kernel {
    /// Gauss-Jordan elimination with partial pivoting. Columns and rows that find no pivot are left out.
    pub fn new(matrix: &Matrix, columns: &[usize], rows: &[usize]) -> Self {
        let mut table = submatrix(matrix, columns, rows);
        let mut unused: Vec<usize> = (0..rows.len()).collect();
        let mut pivots = Vec::new();
        for column in 0..columns.len() {
            let size = |position: usize| table[unused[position]][column].abs();
            let best = (0..unused.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
            if let Some(position) = best.filter(|&position| size(position) > SINGULAR) {
                let row = unused.swap_remove(position);
                eliminate(&mut table, row, column);
                pivots.push((row, column));
            }
        }
        let gather = |line: &[f64]| pivots.iter().map(|&(_, column)| line[column]).collect();
        Self {
            columns: pivots.iter().map(|&(_, column)| columns[column]).collect(),
            rows: pivots.iter().map(|&(row, _)| rows[row]).collect(),
            inverse: pivots.iter().map(|&(row, _)| gather(&table[row])).collect(),
            updates: 0,
        }
    }

    /// Sets the basic variables to what the nonbasic ones imply. Passes after the first refine the
    /// answer. Returns the largest error left in a binding row.
    pub fn complete(&self, matrix: &Matrix, values: &mut [f64], passes: usize) -> f64 {
        let (columns, rows) = values.split_at_mut(matrix.columns.len());
        let targets: Vec<f64> = self.rows.iter().map(|&row| rows[row]).collect();
        let shortfall = |rows: &[f64]| -> Vec<f64> {
            self.rows.iter().zip(&targets).map(|(&row, target)| target - rows[row]).collect()
        };
        rows.fill(0.0);
        self.columns.iter().for_each(|&column| columns[column] = 0.0);
        matrix.columns.iter().zip(&*columns).for_each(|(line, &value)| line.add_to(rows, value));
        let mut residual = shortfall(rows);
        for _ in 0..passes {
            for (&column, line) in self.columns.iter().zip(&self.inverse) {
                let change = dot(line, &residual);
                columns[column] += change;
                matrix.columns[column].add_to(rows, change);
            }
            residual = shortfall(rows);
        }
        self.rows.iter().zip(targets).for_each(|(&row, target)| rows[row] = target);
        largest_magnitude(&residual)
    }

    /// Rewrites a linear function of all variables as one of the nonbasic variables alone.
    /// Returns the largest weight that had to be dropped from a basic column.
    pub fn reduce(&self, matrix: &Matrix, weights: &mut [f64], passes: usize) -> f64 {
        let (columns, rows) = weights.split_at_mut(matrix.columns.len());
        for (line, weight) in matrix.rows.iter().zip(rows.iter_mut()) {
            line.add_to(columns, std::mem::take(weight));
        }
        for _ in 0..passes {
            let mut changes = vec![0.0; self.rows.len()];
            for (&column, line) in self.columns.iter().zip(&self.inverse) {
                if columns[column] != 0.0 {
                    add_multiple(&mut changes, columns[column], line);
                }
            }
            for (&row, change) in self.rows.iter().zip(changes) {
                rows[row] += change;
                matrix.rows[row].add_to(columns, -change);
            }
        }
        self.columns.iter().map(|&column| std::mem::take(&mut columns[column]).abs()).fold(0.0, f64::max)
    }

    /// For each variable, the sum of the magnitudes of the terms that make up its reduced cost.
    pub fn sizes_of_reduced_costs(&self, matrix: &Matrix, costs: &[f64]) -> Vec<f64> {
        let mut sizes: Vec<f64> = costs.iter().map(|cost| cost.abs()).collect();
        for (position, &row) in self.rows.iter().enumerate() {
            let terms = self.columns.iter().zip(&self.inverse);
            let price: f64 = terms.map(|(&column, line)| (costs[column] * line[position]).abs()).sum();
            sizes[matrix.columns.len() + row] = price;
            matrix.rows[row].entries().for_each(|(column, value)| sizes[column] += price * value.abs());
        }
        sizes
    }

    /// Updates the inverse, which grows, shrinks or keeps its size by the kinds of the two variables.
    pub fn exchange(&mut self, matrix: &Matrix, pivot: &Pivot) {
        let first_row = matrix.columns.len();
        if let Some(position) = self.columns.iter().position(|&column| column == pivot.leaving) {
            self.columns.swap_remove(position);
            self.inverse.swap_remove(position);
        }
        if let Some(position) = self.rows.iter().position(|&row| first_row + row == pivot.entering) {
            self.rows.swap_remove(position);
            for line in &mut self.inverse {
                line.swap_remove(position);
            }
        }
        if pivot.entering < first_row {
            self.columns.push(pivot.entering);
            self.inverse.push(vec![0.0; self.rows.len()]);
        }
        let slopes: Vec<f64> = self.rows.iter().map(|&row| pivot.row[first_row + row]).collect();
        let binding = pivot.leaving.checked_sub(first_row);
        for (&column, line) in self.columns.iter().zip(&mut self.inverse) {
            let ratio = pivot.column[column] / pivot.element();
            if ratio != 0.0 {
                add_multiple(line, -ratio, &slopes);
            }
            line.extend(binding.map(|_| ratio));
        }
        self.rows.extend(binding);
        self.updates += 1;
    }
}

/// A change of basis, with the tableau's row and column that cross at it.
pub struct Pivot {
    pub entering: usize,
    pub leaving: usize,
    /// d(leaving)/d(each nonbasic variable).
    pub row: Vec<f64>,
    /// d(each variable)/d(entering).
    pub column: Vec<f64>,
}

impl Pivot {
    pub fn element(&self) -> f64 {
        self.column[self.leaving]
    }

    /// The row and the column each hold the pivot element; they part as the inverse loses accuracy.
    pub fn is_accurate(&self) -> bool {
        (self.row[self.entering] - self.element()).abs() <= 1e-7 * self.element().abs()
    }
}

fn submatrix(matrix: &Matrix, columns: &[usize], rows: &[usize]) -> Vec<Vec<f64>> {
    let mut positions = vec![None; matrix.rows.len()];
    rows.iter().enumerate().for_each(|(position, &row)| positions[row] = Some(position));
    let mut table = vec![vec![0.0; columns.len()]; rows.len()];
    for (index, &column) in columns.iter().enumerate() {
        for (row, value) in matrix.columns[column].entries() {
            if let Some(position) = positions[row] {
                table[position][index] = value;
            }
        }
    }
    table
}

/// Solves one row for one column's variable and substitutes that in all others.
fn eliminate(table: &mut [Vec<f64>], row: usize, column: usize) {
    let mut solved = std::mem::take(&mut table[row]);
    let reciprocal = solved[column].recip();
    solved.iter_mut().for_each(|value| *value *= -reciprocal);
    solved[column] = reciprocal;
    for line in table.iter_mut().filter(|line| !line.is_empty()) {
        let factor = std::mem::take(&mut line[column]);
        if factor != 0.0 {
            add_multiple(line, factor, &solved);
        }
    }
    table[row] = solved;
}
