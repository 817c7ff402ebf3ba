//! Units in which coefficients, values and costs are all near 1, so that fixed tolerances mean something.
//!
//! The usual geometric mean is of no use here: responses fade to 1e-20 with distance, and would drag it
//! down. Lines are balanced by the mean of their significant entries instead.

use super::matrix::largest_magnitude;
use super::{Column, Program, Row};

const BALANCING_PASSES: usize = 4;
/// Entries under this share of the largest in their line have no say in its unit.
const SIGNIFICANT: f64 = 1e-6;
/// A rounded row whose terms and right-hand side are all below this holds only rounding errors, best left small.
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
        let mut columns = first_units(program);
        let mut rows = vec![0.0; program.rows.len()];
        for _ in 0..BALANCING_PASSES {
            balance_rows(program, &columns, &mut rows);
            balance_columns(program, &rows, &mut columns);
        }
        let typical = typical_value(program, &columns, &rows);
        for ((index, unit), least) in columns.iter_mut().enumerate().zip(least_units(program)) {
            // A unit beyond a column's bounds would hide its whole range inside the tolerance.
            let reach = reach(program, index);
            *unit = if program.columns[index].binary {
                1.0
            } else {
                power_of_two((*unit * typical).max(least).min(if reach > 0.0 {
                    reach
                } else {
                    f64::INFINITY
                }))
            };
        }
        for (row, unit) in program.rows.iter().zip(&mut rows) {
            let sizes = row.terms.iter().map(|&(column, value)| (value * columns[column]).abs());
            let largest = sizes.fold(0.0, f64::max);
            let is_noise = row.is_rounded && largest.max(row.rhs.abs()) <= NOISE && is_faint(row);
            *unit = if is_noise {
                1.0
            } else {
                power_of_two(if largest > 0.0 { largest } else { row.rhs.abs() })
            };
        }
        let objective = objective_unit(program, &columns);
        columns.append(&mut rows);
        Self { units: columns, objective: if program.maximize { -objective } else { objective } }
    }
}

/// Each column's reach, unless that dwarfs all else in each of its rows, as an import without a limit does.
/// Binary columns get 0: they keep the unit 1, and their large coefficients stay out of the balance.
fn first_units(program: &Program) -> Vec<f64> {
    let reaches: Vec<f64> = (0..program.columns.len()).map(|column| reach(program, column)).collect();
    let mut needs = vec![0.0_f64; reaches.len()];
    for row in &program.rows {
        let sizes = row.terms.iter().map(|&(column, value)| value * reaches[column]);
        let size = quantile(sizes, 0.49).map_or(f64::INFINITY, |size| size.max(row.rhs.abs()));
        row.terms.iter().for_each(|&(column, value)| needs[column] = needs[column].max(size / value.abs()));
    }
    let unit = |((column, reach), need): ((&Column, f64), f64)| match power_of_two(reach) {
        _ if column.binary => 0.0,
        unit if need > 0.0 && unit > 1e3 * need => power_of_two(need),
        unit => unit,
    };
    program.columns.iter().zip(reaches).zip(needs).map(unit).collect()
}

/// Units in which each column shows against some right-hand side. Neighbours whose maximums stand for no
/// limit would otherwise shrink it out of sight.
fn least_units(program: &Program) -> impl Iterator<Item = f64> {
    let mut units = vec![f64::INFINITY; program.columns.len()];
    for row in program.rows.iter().filter(|row| row.rhs != 0.0) {
        row.terms
            .iter()
            .for_each(|&(column, value)| units[column] = units[column].min((row.rhs / value).abs()));
    }
    let is_bounded = (0..units.len()).map(|column| reach(program, column).is_finite());
    units
        .into_iter()
        .zip(is_bounded)
        .map(|(unit, is_bounded)| if is_bounded && unit.is_finite() { 1e-3 * unit } else { 0.0 })
}

/// Tiny terms are no noise if they are tiny only for their columns' bounds.
fn is_faint(row: &Row) -> bool {
    row.terms.iter().all(|term| term.1.abs() <= NOISE)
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
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut sizes: Vec<f64> = values.map(f64::abs).filter(|size| size.is_normal()).collect();
    let place = (share * sizes.len() as f64) as usize;
    (place < sizes.len()).then(|| *sizes.select_nth_unstable_by(place, f64::total_cmp).1)
}

/// The largest that is not above `size`; 1 for a size of zero.
pub fn power_of_two(size: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    if size.is_normal() { f64::from_bits(size.clamp(1e-100, 1e100).to_bits() & EXPONENT_BITS) } else { 1.0 }
}
