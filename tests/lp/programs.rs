//! Seeded families of programs.

use gwm::lp::{Column, Program, Row, Sense};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub const INFINITY: f64 = f64::INFINITY;

pub fn column(cost: f64, lower: f64, upper: f64) -> Column {
    Column { name: String::new(), cost, lower, upper, binary: false }
}

pub fn binary(cost: f64) -> Column {
    Column { binary: true, ..column(cost, 0.0, 1.0) }
}

pub fn row(coefficients: &[f64], sense: Sense, rhs: f64) -> Row {
    let terms = coefficients.iter().copied().enumerate().filter(|&(_, value)| value != 0.0).collect();
    Row { name: String::new(), terms, sense, rhs, is_rounded: false }
}

/// Small whole numbers and every kind of bound, so that ties are common. Rows pass through or near one
/// point; with `degenerate`, nearly all pass through it. Some are infeasible and some unbounded.
pub fn general(seed: u64, size: usize, degenerate: bool) -> Program {
    let mut random = Pcg64::seed_from_u64(seed);
    let (columns, rows) = (random.random_range(1..=size), random.random_range(1..=size));
    let density = random.random_range(0.2..1.0);
    let mut program = Program { maximize: random.random(), constant: 7.0, ..Program::default() };
    let point: Vec<f64> = (0..columns).map(|_| random.random_range(0..3).into()).collect();
    for &value in &point {
        let (lower, upper) = match random.random_range(0..12) {
            0 => (-INFINITY, INFINITY),
            1 => (-INFINITY, 2.0),
            2 => (value, value),
            3 => (-3.0, 4.0),
            4..8 => (0.0, INFINITY),
            _ => (0.0, 2.0),
        };
        program.columns.push(column(random.random_range(-4..=4).into(), lower, upper));
    }
    for _ in 0..rows {
        let mut entry = || if random.random_bool(density) { random.random_range(-5..=5).into() } else { 0.0 };
        let mut row = row(&point.iter().map(|_| entry()).collect::<Vec<f64>>(), Sense::Equal, 0.0);
        let slack: f64 =
            if degenerate && random.random_bool(0.95) { 0 } else { random.random_range(-2..8) }.into();
        let activity = row.activity(&point);
        (row.sense, row.rhs) = match random.random_range(0..7) {
            0 => (Sense::Equal, activity),
            1..4 => (Sense::AtMost, activity + slack),
            _ => (Sense::AtLeast, activity - slack),
        };
        program.rows.push(row);
    }
    program
}

/// Turns about half of the columns binary.
pub fn with_binaries(mut program: Program) -> Program {
    program.columns.iter_mut().step_by(2).for_each(|column| *column = binary(column.cost));
    program
}

/// The same program in units that differ by up to `decades` powers of ten each way.
pub fn rescaled(mut program: Program, seed: u64, decades: f64) -> Program {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut factor = || 10_f64.powf(random.random_range(-decades..decades));
    let units: Vec<f64> = program.columns.iter().map(|c| if c.binary { 1.0 } else { factor() }).collect();
    for (column, unit) in program.columns.iter_mut().zip(&units) {
        (column.cost, column.lower, column.upper) =
            (column.cost * unit, column.lower / unit, column.upper / unit);
    }
    for row in &mut program.rows {
        let factor = factor();
        row.terms.iter_mut().for_each(|(column, value)| *value *= factor * units[*column]);
        row.rhs *= factor;
    }
    program
}

/// Adds copies of rows, and sums of two, that differ from them by rounding alone.
pub fn with_redundant_rows(mut program: Program) -> Program {
    for (index, first) in program.rows.clone().iter().enumerate() {
        let second = program.rows[index + 1..].iter().find(|row| row.sense == first.sense).unwrap_or(first);
        let mut sum = vec![0.0; program.columns.len()];
        first.terms.iter().for_each(|&(column, value)| sum[column] += value / 3.0);
        second.terms.iter().for_each(|&(column, value)| sum[column] += value / 7.0);
        program
            .rows
            .push(Row { is_rounded: true, ..row(&sum, first.sense, first.rhs / 3.0 + second.rhs / 7.0) });
    }
    program
}

/// The greatest worth of pumping under drawdown limits, with responses that fade from 1e-3 to 1e-20.
pub fn well_field(seed: u64, wells: usize, limits: usize) -> Program {
    let mut random = Pcg64::seed_from_u64(seed);
    let fading = [2.0, 8.0, 30.0][seed as usize % 3];
    let sites: Vec<(f64, f64)> = (0..wells).map(|_| random.random()).collect();
    let columns = sites.iter().map(|_| column(random.random_range(1.0..1.2), 0.0, 2e4)).collect();
    let mut limit = |_| {
        let (x, y): (f64, f64) = random.random();
        let responses: Vec<f64> =
            sites.iter().map(|s| 1e-3 * (-fading * (s.0 - x).hypot(s.1 - y)).exp()).collect();
        row(&responses, Sense::AtMost, responses.iter().sum::<f64>() * random.random_range(5e3..5.5e3) + 0.01)
    };
    Program {
        maximize: true,
        constant: 0.0,
        columns,
        rows: (0..limits).map(&mut limit).collect(),
        families: Vec::new(),
    }
}

/// The cheapest dewatering, where each well has a cost to build and a least rate once built.
/// The binary columns follow the rates, and the rows that tie them follow the limits.
pub fn siting(seed: u64, wells: usize, limits: usize) -> Program {
    let mut program = Program { maximize: false, ..well_field(seed, wells, limits) };
    program.rows.iter_mut().for_each(|row| (row.sense, row.rhs) = (Sense::AtLeast, row.rhs * 0.6 - 0.01));
    for well in 0..wells {
        program.columns.push(binary(8e3 + 500.0 * (well % 7) as f64));
        for (sense, rate) in [(Sense::AtMost, 2e4), (Sense::AtLeast, 3e3)] {
            program
                .rows
                .push(Row { terms: vec![(well, 1.0), (wells + well, -rate)], ..row(&[], sense, 0.0) });
        }
    }
    program
}
