//! One basis: its tableau, the ratio test, and what it proves.

use std::sync::Arc;

use gwm::lp::Sense;
use gwm::ordered::Ordered;

use super::elimination::{Dictionary, ROUNDING, Sum};
use crate::teach::Formulation;

/// Ratios this near are tied. It is below [`ROUNDING`], so that the row that stays is not found broken.
const TIE: f64 = ROUNDING / 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Basic,
    Lower,
    Upper,
}

/// What ends the move of an entering variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The variable of this row reaches a bound, and leaves.
    Row(usize),
    /// It reaches its own other bound, and the basis stays.
    OwnBound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Optimal,
    Infeasible,
    /// Nothing stops this column.
    Unbounded(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    /// The variable of each row, and of each column.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// By variable.
    pub places: Vec<Place>,
}

/// A value, and how much it changes as each column's variable rises by 1.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub value: f64,
    pub rates: Vec<f64>,
}

#[derive(Clone, Debug)]
pub struct Tableau {
    pub formulation: Arc<Formulation>,
    pub basis: Basis,
    pub rows: Vec<Line>,
    pub objective: Line,
    /// How far the rows are beyond their bounds, in all. Present in phase 1 only.
    pub shortfall: Option<Line>,
}

impl Tableau {
    /// Every column at its lower bound.
    pub fn first(formulation: Arc<Formulation>) -> Self {
        let (width, height) = (formulation.program.columns.len(), formulation.program.rows.len());
        let basis = Basis {
            rows: (width..width + height).collect(),
            columns: (0..width).collect(),
            places: [vec![Place::Lower; width], vec![Place::Basic; height]].concat(),
        };
        Self::at(formulation, basis).expect("a basis of slacks needs no elimination")
    }

    pub(super) fn at(formulation: Arc<Formulation>, basis: Basis) -> Option<Self> {
        let dictionary = Dictionary::of(&formulation.program, &basis.places)?;
        let line = |variable| {
            let (value, rates) = dictionary.line(variable, &basis.columns);
            Line { value, rates }
        };
        let (rows, objective) = (basis.rows.iter().map(|&row| line(Some(row))).collect(), line(None));
        let mut tableau = Self { formulation, basis, rows, objective, shortfall: None };
        for row in 0..tableau.rows.len() {
            let (bounds, value) = (tableau.bounds(tableau.basis.rows[row]), tableau.rows[row].value);
            let is_at = |bound: &f64| bound.is_finite() && (value - bound).abs() <= ROUNDING * bound.abs();
            tableau.rows[row].value = bounds.into_iter().find(is_at).unwrap_or(value);
        }
        tableau.shortfall = tableau.total_shortfall();
        Some(tableau)
    }

    fn total_shortfall(&self) -> Option<Line> {
        let broken: Vec<(f64, &Line)> =
            self.broken_rows().map(|row| (self.excess(row), &self.rows[row])).collect();
        let rate = |column| Sum::of(broken.iter().map(|(excess, line)| excess.signum() * line.rates[column]));
        (!broken.is_empty()).then(|| Line {
            value: broken.iter().map(|(excess, _)| excess.abs()).sum(),
            rates: (0..self.basis.columns.len()).map(|column| rate(column).value).collect(),
        })
    }

    /// The row of the program whose slack this variable is.
    pub fn slack_of(&self, variable: usize) -> Option<usize> {
        variable.checked_sub(self.formulation.program.columns.len())
    }

    /// Of the column, or of the row whose slack it is.
    pub fn name(&self, variable: usize) -> &str {
        let program = &self.formulation.program;
        self.slack_of(variable).map_or_else(|| &program.columns[variable].name, |row| &program.rows[row].name)
    }

    pub fn bounds(&self, variable: usize) -> [f64; 2] {
        let program = &self.formulation.program;
        match self.slack_of(variable) {
            Some(row) if program.rows[row].sense == Sense::Equal => [0.0, 0.0],
            Some(_) => [0.0, f64::INFINITY],
            None => [program.columns[variable].lower, program.columns[variable].upper],
        }
    }

    /// Where a column's variable rests.
    pub fn rest(&self, column: usize) -> f64 {
        self.bounds(self.basis.columns[column])[usize::from(self.direction(column) < 0.0)]
    }

    /// The value of each of the program's columns.
    pub fn plan(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.basis.places.len()];
        (self.basis.rows.iter().zip(&self.rows)).for_each(|(&variable, line)| values[variable] = line.value);
        (self.basis.columns.iter().enumerate())
            .for_each(|(column, &variable)| values[variable] = self.rest(column));
        values.truncate(self.basis.columns.len());
        values
    }

    /// How far a row is above its upper bound, or if negative below its lower one.
    pub fn excess(&self, row: usize) -> f64 {
        let ([lower, upper], value) = (self.bounds(self.basis.rows[row]), self.rows[row].value);
        value - value.max(lower).min(upper)
    }

    pub fn broken_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&row| self.excess(row) != 0.0)
    }

    /// Whether a row's variable is on a bound although it is basic.
    pub fn is_degenerate(&self, row: usize) -> bool {
        self.bounds(self.basis.rows[row]).contains(&self.rows[row].value)
    }

    /// 1 if the column's variable can only rise, and -1 if it can only fall.
    pub fn direction(&self, column: usize) -> f64 {
        if self.basis.places[self.basis.columns[column]] == Place::Upper { -1.0 } else { 1.0 }
    }

    pub fn is_fixed(&self, column: usize) -> bool {
        self.ratio(column, Stop::OwnBound) == Some(0.0)
    }

    /// How much a move of 1 in this column improves what the phase is after.
    pub fn gain(&self, column: usize) -> f64 {
        let rate = match &self.shortfall {
            Some(shortfall) => shortfall.rates[column],
            None => self.formulation.sign() * self.objective.rates[column],
        };
        if self.is_fixed(column) { 0.0 } else { -rate * self.direction(column) }
    }

    /// The columns that may enter, in the order of their variables.
    pub fn improving(&self) -> Vec<usize> {
        let mut columns: Vec<_> = (0..self.basis.columns.len()).filter(|&own| self.gain(own) > 0.0).collect();
        columns.order_by_key(|&column| self.basis.columns[column]);
        columns
    }

    /// The first bound that a row meets as the column moves. A broken row meets the bound that it breaks.
    pub(super) fn bound_ahead(&self, column: usize, row: usize) -> Option<f64> {
        let (rate, excess) = (self.rows[row].rates[column] * self.direction(column), self.excess(row));
        let is_upper = if excess == 0.0 { rate > 0.0 } else { excess > 0.0 };
        let bound = self.bounds(self.basis.rows[row])[usize::from(is_upper)];
        (rate != 0.0 && (excess == 0.0 || (rate > 0.0) != is_upper) && bound.is_finite()).then_some(bound)
    }

    /// How far the column moves before `stop`; None if it never gets there.
    pub fn ratio(&self, column: usize, stop: Stop) -> Option<f64> {
        let [lower, upper] = self.bounds(self.basis.columns[column]);
        let Stop::Row(row) = stop else { return upper.is_finite().then_some(upper - lower) };
        let line = &self.rows[row];
        Some(((self.bound_ahead(column, row)? - line.value) / line.rates[column]).abs())
    }

    /// The least ratio, and all that have it, in the order of their variables. None if nothing stops the column.
    pub fn ratio_test(&self, column: usize) -> Option<(f64, Vec<Stop>)> {
        let all = (0..self.rows.len()).map(Stop::Row).chain([Stop::OwnBound]);
        let least = all.clone().filter_map(|stop| self.ratio(column, stop)).reduce(f64::min)?;
        let is_first = |&stop: &Stop| self.ratio(column, stop).is_some_and(|own| own <= least * (1.0 + TIE));
        let mut stops: Vec<Stop> = all.filter(is_first).collect();
        stops.order_by_key(|&stop| self.stopped_variable(column, stop));
        Some((least, stops))
    }

    pub(super) fn stopped_variable(&self, column: usize, stop: Stop) -> usize {
        if let Stop::Row(row) = stop { self.basis.rows[row] } else { self.basis.columns[column] }
    }

    /// None if the pivot is too near 0 to divide by.
    pub(super) fn after(&self, column: usize, stop: Stop) -> Option<Self> {
        let (mut basis, leaving) = (self.basis.clone(), self.stopped_variable(column, stop));
        let is_upper = match stop {
            Stop::OwnBound => self.direction(column) > 0.0,
            Stop::Row(row) => {
                basis.places[basis.columns[column]] = Place::Basic;
                std::mem::swap(&mut basis.rows[row], &mut basis.columns[column]);
                self.bound_ahead(column, row)? > self.bounds(leaving)[0]
            }
        };
        basis.places[leaving] = if is_upper { Place::Upper } else { Place::Lower };
        Self::at(self.formulation.clone(), basis)
    }

    /// What this tableau proves, if anything.
    pub fn ending(&self) -> Option<Ending> {
        match self.improving() {
            columns if !columns.is_empty() => {
                columns.into_iter().find(|&column| self.ratio_test(column).is_none()).map(Ending::Unbounded)
            }
            _ if self.shortfall.is_some() => Some(Ending::Infeasible),
            _ => Some(Ending::Optimal),
        }
    }
}
