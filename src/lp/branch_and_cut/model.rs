//! The presolved program in scaled units, with the cuts that have been found for it.

use super::presolve::{Presolved, Tie};
use crate::lp::matrix::Line;
use crate::lp::scaling::{Scaling, power_of_two, quantile};

/// A tie whose scaled maximum is larger would cost the tableau its digits, and is kept as rows.
const WIDEST_TIE: f64 = 1e4;

/// Variables are numbered as the columns, and then each row's left-hand side.
pub struct Model {
    pub costs: Vec<f64>,
    /// A cost in the program's units is the scaled one times this.
    pub cost_unit: f64,
    /// By variable.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub rows: Vec<Line>,
    pub columns: Vec<Line>,
    /// The rows from here on are cuts.
    pub first_cut: usize,
    /// By row: the reciprocal of its length.
    pub weights: Vec<f64>,
    pub binaries: Vec<usize>,
    /// By column.
    pub is_binary: Vec<bool>,
    pub ties: Vec<Option<Tie>>,
    /// By column: those that are 0 if it is. One that is not in `ties` is *loose*: its tie is a row.
    pub members: Vec<Vec<usize>>,
    pub has_loose_ties: bool,
}

impl Model {
    pub fn new(Presolved { program, mut ties }: Presolved) -> Self {
        let units = Scaling::new(&program).units;
        let count = program.columns.len();
        let costs = || program.columns.iter().zip(&units).map(|(column, unit)| column.cost * unit);
        let cost_unit = power_of_two(quantile(costs(), 0.25).unwrap_or(1.0));
        let mut model = Self {
            costs: costs().map(|cost| cost / cost_unit).collect(),
            cost_unit,
            lower: program.columns.iter().zip(&units).map(|(column, unit)| column.lower / unit).collect(),
            upper: program.columns.iter().zip(&units).map(|(column, unit)| column.upper / unit).collect(),
            rows: Vec::new(),
            columns: vec![Line::default(); count],
            first_cut: 0,
            weights: Vec::new(),
            binaries: program.binary_columns(),
            is_binary: program.columns.iter().map(|column| column.binary).collect(),
            ties: Vec::new(),
            members: vec![Vec::new(); count],
            has_loose_ties: false,
        };
        for (row, unit) in program.rows.iter().zip(&units[count..]) {
            let terms = row.terms.iter().map(|&(column, value)| (column, value * units[column] / unit));
            model.add_row(terms, row.bounds().0 / unit, row.bounds().1 / unit);
        }
        for (column, slot) in ties.iter_mut().enumerate() {
            let Some(tie) = slot else { continue };
            (tie.minimum, tie.maximum) = (tie.minimum / units[column], tie.maximum / units[column]);
            model.members[tie.binary].push(column);
            if tie.maximum > WIDEST_TIE {
                model.add_as_rows(column, *tie);
                *slot = None;
            }
        }
        Self { ties, first_cut: model.rows.len(), ..model }
    }

    fn add_as_rows(&mut self, column: usize, Tie { binary, minimum, maximum }: Tie) {
        self.add_row([(column, 1.0 / maximum), (binary, -1.0)], f64::NEG_INFINITY, 0.0);
        let unit = minimum.max(1.0);
        self.add_row([(column, 1.0 / unit), (binary, -minimum / unit)], 0.0, f64::INFINITY);
        self.has_loose_ties = true;
    }

    pub fn add_row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, lower: f64, upper: f64) {
        let (mut line, mut square) = (Line::default(), 0.0);
        // Products of smaller entries would be subnormal numbers, which are very slow.
        for (column, value) in terms.into_iter().filter(|term| term.1.abs() > 1e-40) {
            line.push(column, value);
            self.columns[column].push(self.rows.len(), value);
            square += value * value;
        }
        self.rows.push(line);
        self.weights.push(square.sqrt().max(1e-6).recip());
        self.lower.push(lower);
        self.upper.push(upper);
    }

    /// Keeps the cuts for which `is_kept` holds, given their variables. Rows are numbered anew.
    pub fn retain_cuts(&mut self, is_kept: impl Fn(usize) -> bool) {
        let first_row = self.first_row();
        let rows = std::mem::take(&mut self.rows);
        let (lower, upper) = (self.lower.split_off(first_row), self.upper.split_off(first_row));
        self.columns.fill(Line::default());
        self.weights.clear();
        for (row, line) in rows.iter().enumerate() {
            if row < self.first_cut || is_kept(first_row + row) {
                self.add_row(line.entries(), lower[row], upper[row]);
            }
        }
    }

    pub fn first_row(&self) -> usize {
        self.columns.len()
    }

    pub fn tie(&self, variable: usize) -> Option<Tie> {
        self.ties.get(variable).copied().flatten()
    }
}
