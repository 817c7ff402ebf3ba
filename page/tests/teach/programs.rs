//! Seeded random programs, and the examples' own, for the tests of the stepped algorithms.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::lp::{self, Column, Outcome, Program, Row, Sense};
use gwm::model::Project;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use workbench::teach::Formulation;

use crate::{example, solve};

/// DEWATER with only these wells.
pub fn with_wells(names: &[&str]) -> Project {
    let mut project = example("dewater");
    project.management.flow_variables.retain(|well| names.contains(&well.name.as_str()));
    project
}

pub fn formulate(project: &Project) -> Arc<Formulation> {
    Arc::new(Formulation::of(project, &solve(project)).unwrap())
}

pub fn by_engine(program: &Program) -> Outcome {
    lp::solve(program, lp::Options::default(), &mut |_| ControlFlow::Continue(()))
}

pub fn plain(program: Program) -> Arc<Formulation> {
    Arc::new(Formulation { constraint_count: program.rows.len(), program, ..Formulation::default() })
}

pub fn column(name: &str, cost: f64, upper: f64) -> Column {
    Column { name: name.into(), cost, lower: 0.0, upper, binary: false }
}

pub fn row(name: &str, coefficients: &[f64], sense: Sense, rhs: f64) -> Row {
    let terms = coefficients.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
    Row { name: name.into(), terms, sense, rhs, is_rounded: false }
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, what: &str) {
    assert!(
        (actual - expected).abs() <= 1e-7 * expected.abs().max(1.0),
        "{what}: {actual} is not {expected}"
    );
}

/// Small whole numbers, with many rows through one point, so that ties and degenerate corners are common.
pub fn random_program(seed: u64) -> Program {
    let random = &mut Pcg64::seed_from_u64(seed);
    let (width, height) = (random.random_range(1..=9), random.random_range(0..=12));
    let mut whole = |least: i32, most: i32| f64::from(random.random_range(least..=most));
    let mut program = Program { maximize: whole(0, 1) == 0.0, constant: whole(-9, 9), ..Program::default() };
    let mut point = Vec::new();
    for index in 0..width {
        let lower = whole(-6, 2).max(0.0);
        point.push(lower + whole(-2, 4).max(0.0));
        let upper = if whole(0, 1) == 0.0 { f64::INFINITY } else { point[index] + whole(-1, 5).max(0.0) };
        program.columns.push(Column { lower, ..column(&format!("x{index}"), whole(-5, 5), upper) });
    }
    for index in 0..height {
        let coefficients: Vec<f64> = (0..width).map(|_| whole(-4, 6) * whole(0, 2).min(1.0)).collect();
        let (sense, side) = match whole(0, 6) {
            0.0 => (Sense::Equal, 0.0),
            1.0 | 2.0 => (Sense::AtLeast, -1.0),
            _ => (Sense::AtMost, 1.0),
        };
        let room = if whole(0, 14) == 0.0 { -whole(1, 9) } else { whole(-4, 6).max(0.0) };
        let mut own = row(&format!("r{index}"), &coefficients, sense, 0.0);
        own.rhs = own.activity(&point) + side * room;
        program.rows.push(own);
    }
    program
}

/// The same problem with each row and column in a unit of its own, from 1e-5 to 1e5.
pub fn in_odd_units(mut program: Program, seed: u64) -> Program {
    let random = &mut Pcg64::seed_from_u64(seed);
    let mut unit = || 10f64.powf(random.random_range(-5.0..5.0));
    let units: Vec<f64> = program.columns.iter().map(|_| unit()).collect();
    for (column, unit) in program.columns.iter_mut().zip(&units) {
        (column.cost, column.lower, column.upper) =
            (column.cost * unit, column.lower / unit, column.upper / unit);
    }
    for row in &mut program.rows {
        let own = unit();
        row.rhs *= own;
        row.terms.iter_mut().for_each(|(column, coefficient)| *coefficient *= own * units[*column]);
    }
    program
}

/// Wells with fixed costs, minimums and maximums, which must meet demands and keep under limits.
pub fn random_sites(seed: u64) -> Arc<Formulation> {
    let random = &mut Pcg64::seed_from_u64(seed);
    let (wells, limits) = (random.random_range(1..=7), random.random_range(1..=6));
    let mut program = Program { maximize: random.random_bool(0.3), ..Program::default() };
    for index in 0..wells {
        let maximum = if random.random_bool(0.15) { 1e12 } else { random.random_range(5.0..40.0) };
        program.columns.push(column(&format!("Q{index}"), random.random_range(1.0..5.0), maximum));
    }
    for index in 0..limits {
        let effects: Vec<f64> = (0..wells).map(|_| random.random_range(0.1..2.0)).collect();
        program.rows.push(match index % 2 {
            0 => row("limit", &effects, Sense::AtMost, random.random_range(20.0..90.0)),
            _ => row("demand", &effects, Sense::AtLeast, random.random_range(5.0..40.0)),
        });
    }
    let sites = [vec![0.0; wells], vec![1.0; wells]].concat();
    program.rows.push(row("count", &sites, Sense::AtLeast, random.random_range(-2..=2).into()));
    let constraint_count = program.rows.len();
    for well in 0..wells {
        let cost = random.random_range(0.0..30.0) * if program.maximize { -1.0 } else { 1.0 };
        program.columns.push(Column { binary: true, ..column(&format!("B{well}"), cost, 1.0) });
        let maximum = program.columns[well].upper;
        let minimum = random.random_range(0.1..1.0) * maximum.min(40.0);
        for (sense, bound) in [(Sense::AtMost, maximum), (Sense::AtLeast, minimum)] {
            program.rows.push(Row {
                terms: vec![(well, 1.0), (wells + well, -bound)],
                ..row("tie", &[], sense, 0.0)
            });
        }
    }
    Arc::new(Formulation { program, constraint_count, ..Formulation::default() })
}
