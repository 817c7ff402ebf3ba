//! Binary columns that switch others off, by rows such as `x - max * y <= 0`.
//!
//! Where `max` is huge, a `y` within rounding of 0 still lets `x` flow. So the search holds switched
//! columns at 0 by their bounds, and judges a switch by its columns.

use super::simplex::Simplex;
use super::{Program, Row, Sense};

pub struct Switches {
    pub binaries: Vec<usize>,
    /// By column: the columns that must be 0 if it is.
    members: Vec<Vec<usize>>,
    /// The bounds, in the simplex's units, that binary and switched columns had before any was fixed.
    free_bounds: Vec<(usize, f64, f64)>,
}

impl Switches {
    pub fn new(simplex: &Simplex) -> Self {
        let program = simplex.program;
        let mut members = vec![Vec::new(); program.columns.len()];
        for row in &program.rows {
            if let Some(binary) = switch_of(program, row) {
                members[binary]
                    .extend(row.terms.iter().map(|term| term.0).filter(|&column| column != binary));
            }
        }
        let binaries = program.binary_columns();
        let affected = binaries.iter().chain(members.iter().flatten());
        let free_bounds =
            affected.map(|&column| (column, simplex.lower[column], simplex.upper[column])).collect();
        Self { binaries, members, free_bounds }
    }

    /// Fixes these binary columns and frees all others.
    pub fn fix(&self, simplex: &mut Simplex, choices: impl Iterator<Item = (usize, bool)>) {
        for &(column, lower, upper) in &self.free_bounds {
            (simplex.lower[column], simplex.upper[column]) = (lower, upper);
        }
        for (binary, value) in choices {
            simplex.set_bounds(binary, (value.into(), value.into()));
            if !value {
                self.members[binary].iter().for_each(|&member| simplex.upper[member] = 0.0);
            }
        }
    }

    /// A binary column's value, which is above 0 whenever one of its members is.
    pub fn value(&self, simplex: &Simplex, binary: usize) -> f64 {
        let value = simplex.value(binary);
        let leaks = value == 0.0 && self.members[binary].iter().any(|&member| simplex.value(member) > 0.0);
        if leaks { f64::EPSILON } else { value }
    }
}

/// The binary column without which the row's other columns, all continuous and never negative, are 0.
pub fn switch_of(program: &Program, row: &Row) -> Option<usize> {
    if row.sense != Sense::AtMost || row.rhs != 0.0 {
        return None;
    }
    let is_member = |&&(column, coefficient): &&(usize, f64)| {
        coefficient > 0.0 && program.columns[column].lower == 0.0 && !program.columns[column].binary
    };
    let mut others = row.terms.iter().filter(|term| !is_member(term));
    let &(column, coefficient) = others.next()?;
    (program.columns[column].binary && coefficient < 0.0 && others.next().is_none()).then_some(column)
}
