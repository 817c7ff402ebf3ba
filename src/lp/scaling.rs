//! Units in which coefficients, values and costs are all near 1, so that fixed tolerances mean something.
//!
//! The usual geometric mean is of no use here: responses fade to 1e-20 with distance, and would drag it
//! down. Lines are balanced by the mean of their significant entries instead.

use super::Program;
use super::matrix::largest_magnitude;

const BALANCING_PASSES: usize = 4;
/// Entries under this share of the largest in their line have no say in its unit.
const SIGNIFICANT: f64 = 1e-6;
/// A row whose terms and right-hand side are all below this holds only rounding errors, best left small.
const NOISE: f64 = 1e-10;

/// Powers of two, so that scaling rounds nothing. A true value is the scaled one times its unit.
pub struct Scaling {
    /// Columns, then rows.
    pub units: Vec<f64>,
    /// Negative when maximizing: the simplex always minimizes.
    pub objective: f64,
}

impl Scaling {
    pub fn new(program: &Program) -> Self {
        // Binary columns keep the unit 1, and their large coefficients stay out of the balance.
        let mut columns: Vec<f64> = (program.columns.iter().enumerate())
            .map(|(index, column)| if column.binary { 0.0 } else { power_of_two(reach(program, index)) })
            .collect();
        let mut rows = vec![0.0; program.rows.len()];
        for _ in 0..BALANCING_PASSES {
            balance_rows(program, &columns, &mut rows);
            balance_columns(program, &rows, &mut columns);
        }
        let typical = typical_value(program, &columns, &rows);
        for (index, unit) in columns.iter_mut().enumerate() {
            // A unit beyond a column's bounds would hide its whole range inside the tolerance.
            let reach = reach(program, index);
            *unit = power_of_two((*unit * typical).min(if reach > 0.0 { reach } else { f64::INFINITY }));
        }
        for (row, unit) in program.rows.iter().zip(&mut rows) {
            let sizes = row.terms.iter().map(|&(column, value)| (value * columns[column]).abs());
            let largest = sizes.fold(0.0, f64::max);
            *unit = if largest.max(row.rhs.abs()) > NOISE { power_of_two(largest) } else { 1.0 };
        }
        let objective = objective_unit(program, &columns);
        columns.append(&mut rows);
        Self { units: columns, objective: if program.maximize { -objective } else { objective } }
    }
}

fn balance_rows(program: &Program, columns: &[f64], rows: &mut [f64]) {
    let mut sizes = Vec::new();
    for (row, unit) in program.rows.iter().zip(rows) {
        sizes.clear();
        sizes.extend(row.terms.iter().map(|&(column, value)| (value * columns[column]).abs()));
        let least = SIGNIFICANT * largest_magnitude(&sizes);
        sizes.retain(|&size| size > least);
        if !sizes.is_empty() {
            *unit = sizes.iter().sum::<f64>() / sizes.len() as f64;
        }
    }
}

fn balance_columns(program: &Program, rows: &[f64], columns: &mut [f64]) {
    let sizes = || {
        program.rows.iter().zip(rows).flat_map(|(row, unit)| {
            let factor = unit.recip();
            row.terms.iter().map(move |&(column, value)| (column, value.abs() * factor))
        })
    };
    let mut largest = vec![0.0_f64; columns.len()];
    sizes().for_each(|(column, size)| largest[column] = largest[column].max(size));
    let mut totals = vec![(0.0, 0.0); columns.len()];
    sizes().filter(|&(column, size)| size > SIGNIFICANT * largest[column]).for_each(|(column, size)| {
        totals[column] = (totals[column].0 + size, totals[column].1 + 1.0);
    });
    for (unit, (sum, count)) in columns.iter_mut().zip(totals) {
        if sum > 0.0 && *unit > 0.0 {
            *unit = (count / sum).min(1e30);
        }
    }
}

fn reach(program: &Program, column: usize) -> f64 {
    let (lower, upper) = program.columns[column].bounds();
    lower.abs().max(upper.abs())
}

/// The size that scaled values are likely to have. Bounds often stand for "no limit", so this is a low
/// quantile, and the right-hand sides are asked apart from them.
fn typical_value(program: &Program, columns: &[f64], rows: &[f64]) -> f64 {
    let of_rows = program.rows.iter().zip(rows).map(|(row, unit)| row.rhs / unit);
    let of_columns = columns.iter().enumerate().map(|(column, unit)| reach(program, column) / unit);
    let estimates = [quantile(of_rows, 0.5), quantile(of_columns, 0.25)];
    estimates.into_iter().flatten().reduce(f64::min).unwrap_or(1.0)
}

/// The median cost, unless rounding errors in the largest would then pass the tolerance.
fn objective_unit(program: &Program, columns: &[f64]) -> f64 {
    let costs: Vec<f64> =
        program.columns.iter().zip(columns).map(|(column, unit)| column.cost * unit).collect();
    let median = quantile(costs.iter().copied(), 0.5).unwrap_or(1.0);
    power_of_two(median.max(1e-5 * largest_magnitude(&costs)))
}

/// Of the magnitudes that are neither zero nor infinite.
fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut sizes: Vec<f64> = values.map(f64::abs).filter(|size| size.is_normal()).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes.get((share * sizes.len() as f64) as usize).copied()
}

/// The largest that is not above `size`; 1 for a size of zero.
fn power_of_two(size: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    if size.is_normal() { f64::from_bits(size.clamp(1e-100, 1e100).to_bits() & EXPONENT_BITS) } else { 1.0 }
}
