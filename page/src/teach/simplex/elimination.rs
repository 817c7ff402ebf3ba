//! Solves the program's rows for the variables of a basis.
//!
//! Each tableau is computed afresh from the program, so that a student's pivot on a tiny number does not spoil
//! those after it.

use gwm::lp::{Program, Sense};

use super::Place;

/// What is left of a sum, as a share of its largest term, when it is 0 but for rounding.
pub(super) const ROUNDING: f64 = 1e-12;

/// A sum that knows when its terms have cancelled, whatever their units.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    pub value: f64,
    largest: f64,
}

impl Sum {
    pub fn of(terms: impl IntoIterator<Item = f64>) -> Self {
        terms.into_iter().fold(Self::default(), Self::plus)
    }

    fn plus(self, term: f64) -> Self {
        let (value, largest) = (self.value + term, self.largest.max(term.abs()));
        Self { value: if value.abs() <= ROUNDING * largest { 0.0 } else { value }, largest }
    }

    fn over(self, divisor: f64) -> Self {
        Self { value: self.value / divisor, largest: self.largest / divisor.abs() }
    }
}

/// The basic variables and then the objective, in terms of the other variables.
pub(super) struct Dictionary {
    /// Each has a rate for every nonbasic variable, and then its value.
    lines: Vec<Vec<Sum>>,
    /// By variable: its line if it is basic, and else its place in each line.
    positions: Vec<usize>,
}

impl Dictionary {
    /// None if the basis is singular.
    pub fn of(program: &Program, places: &[Place]) -> Option<Self> {
        let (width, height) = (program.columns.len(), program.rows.len());
        let line = |terms: &[(usize, f64)], constant: f64, sign: f64| {
            let mut line = vec![Sum::default(); width];
            let mut value = Sum::of([sign * constant]);
            for &(column, coefficient) in terms {
                line[column] = Sum::of([sign * coefficient]);
                let rest = match places[column] {
                    Place::Basic => 0.0,
                    Place::Lower => program.columns[column].lower,
                    Place::Upper => program.columns[column].upper,
                };
                value = value.plus(sign * coefficient * rest);
            }
            line.push(value);
            line
        };
        let slacks = (program.rows.iter())
            .map(|row| line(&row.terms, -row.rhs, if row.sense == Sense::AtLeast { 1.0 } else { -1.0 }));
        let costs: Vec<_> = program.columns.iter().map(|column| column.cost).enumerate().collect();
        let mut dictionary = Self {
            lines: slacks.chain([line(&costs, program.constant, 1.0)]).collect(),
            positions: (0..width).chain(0..height).collect(),
        };

        let columns: Vec<usize> = (0..width).filter(|&column| places[column] == Place::Basic).collect();
        let tight = (0..height).filter(|&row| places[width + row] != Place::Basic);
        let mut rows = dictionary.scaled(tight.collect(), &columns);
        for column in columns {
            let size = |&(row, scale): &(usize, f64)| dictionary.lines[row][column].value.abs() / scale;
            let largest = (0..rows.len()).max_by(|&a, &b| size(&rows[a]).total_cmp(&size(&rows[b])));
            let (row, _) = rows.swap_remove(largest.filter(|&index| size(&rows[index]) > 0.0)?);
            dictionary.exchange(row, column);
            dictionary.positions.swap(column, width + row);
        }
        Some(dictionary)
    }

    /// Each of `rows` with its size, in which no column counts for more because of its unit.
    fn scaled(&self, rows: Vec<usize>, columns: &[usize]) -> Vec<(usize, f64)> {
        let size = |row: usize, column: usize| self.lines[row][column].value.abs();
        let largest = |&column| rows.iter().map(|&row| size(row, column)).fold(f64::MIN_POSITIVE, f64::max);
        let units: Vec<f64> = columns.iter().map(largest).collect();
        let scale = |row| {
            let sizes = columns.iter().zip(&units).map(|(&column, unit)| size(row, column) / unit);
            sizes.fold(f64::MIN_POSITIVE, f64::max)
        };
        rows.iter().map(|&row| (row, scale(row))).collect()
    }

    fn exchange(&mut self, row: usize, column: usize) {
        let mut solved = std::mem::take(&mut self.lines[row]);
        let pivot = std::mem::replace(&mut solved[column], Sum::of([-1.0])).value;
        solved.iter_mut().for_each(|entry| *entry = entry.over(-pivot));
        for line in self.lines.iter_mut().filter(|line| !line.is_empty()) {
            let factor = std::mem::take(&mut line[column]).value;
            if factor != 0.0 {
                line.iter_mut().zip(&solved).for_each(|(entry, by)| *entry = entry.plus(factor * by.value));
            }
        }
        self.lines[row] = solved;
    }

    /// The value of a basic variable, or without one of the objective, and its rates by `nonbasic`.
    pub fn line(&self, basic: Option<usize>, nonbasic: &[usize]) -> (f64, Vec<f64>) {
        let line = &self.lines[basic.map_or(self.lines.len() - 1, |variable| self.positions[variable])];
        let rates = nonbasic.iter().map(|&variable| line[self.positions[variable]].value);
        (line[nonbasic.len()].value, rates.collect())
    }
}
