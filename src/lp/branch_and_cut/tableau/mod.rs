//! A subproblem's linear program, as a dense tableau of only the part that matters.
//!
//! Few limits bind, and deep in the tree few columns are free. So a row enters only once it is broken,
//! and a fixed column leaves. What remains is small enough to copy for every subproblem.
//!
//! Ties have no rows. A tied column stands for its distance from one side of its tie, which is 0 when it
//! is nonbasic, and a *mirror* changes that side.

mod making;

use super::model::Model;
use crate::sparse::{add_scaled, vectorized};

const LANES: usize = 8;
type Block = [f64; LANES];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Row(u32),
    Column(u32),
    /// A row that is not in the tableau, or a fixed column that has left it.
    Absent,
}

#[derive(Clone)]
pub struct Tableau {
    /// d(basic)/d(nonbasic), row by row.
    entries: Vec<Block>,
    blocks_per_row: usize,
    pub basic: Vec<usize>,
    pub nonbasic: Vec<usize>,
    /// By tableau column: its reduced cost, and the way that it can move (0 if it is fixed).
    reduced_costs: Vec<Block>,
    pub directions: Vec<f64>,
    pub cost: f64,
    /// By variable. An absent row's value is that at `point`.
    pub slots: Vec<Slot>,
    pub values: Vec<f64>,
    /// By column.
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub from_maximum: Vec<bool>,
    /// The columns' own values, as of the last `locate`, and the rows' left-hand sides there.
    pub point: Vec<f64>,
    pub activities: Vec<f64>,
}

impl Tableau {
    /// The binary columns that are fixed, with their values.
    pub fn choices(&self, model: &Model) -> impl Iterator<Item = (usize, bool)> {
        model.binaries.iter().filter_map(|&binary| Some((binary, self.choice(binary)?)))
    }

    /// A binary column's value, if it is fixed.
    pub fn choice(&self, binary: usize) -> Option<bool> {
        (!self.is_free(binary)).then(|| self.lower[binary] > 0.5)
    }

    /// Makes room for rows that the model has gained.
    pub fn admit_new_rows(&mut self, model: &Model) {
        for line in &model.rows[self.activities.len()..] {
            self.activities.push(line.entries().map(|(column, value)| value * self.point[column]).sum());
            self.slots.push(Slot::Absent);
            self.values.push(0.0);
        }
    }

    pub fn row(&self, row: usize) -> &[f64] {
        self.entries[row * self.blocks_per_row..][..self.blocks_per_row].as_flattened()
    }

    pub fn reduced_costs(&self) -> &[f64] {
        self.reduced_costs.as_flattened()
    }

    pub fn reduced_costs_mut(&mut self) -> &mut [f64] {
        self.reduced_costs.as_flattened_mut()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + 6 * size_of_val(&self.values[..])
    }

    pub fn bounds(&self, model: &Model, variable: usize) -> (f64, f64) {
        if variable < self.lower.len() {
            (self.lower[variable], self.upper[variable])
        } else {
            (model.lower[variable], model.upper[variable])
        }
    }

    pub fn is_free(&self, column: usize) -> bool {
        self.lower[column] < self.upper[column]
    }

    pub fn squared_length(&self, row: usize) -> f64 {
        let mut sums = [0.0; LANES];
        for block in &self.entries[row * self.blocks_per_row..][..self.blocks_per_row] {
            (0..LANES).for_each(|lane| sums[lane] += block[lane] * block[lane]);
        }
        sums.iter().sum()
    }

    /// A linear function of the columns' own values, as one of what stands for them here.
    fn in_own_terms(&self, model: &Model, terms: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut weights = vec![0.0; model.first_row()];
        terms.for_each(|(column, value)| match model.ties[column] {
            None => weights[column] += value,
            Some(tie) if self.from_maximum[column] => {
                weights[tie.binary] += value * tie.maximum;
                weights[column] = -value;
            }
            Some(tie) => {
                weights[tie.binary] += value * tie.minimum;
                weights[column] = value;
            }
        });
        weights
    }

    /// Brings `point` and `activities` up to date.
    pub fn locate(&mut self, model: &Model) {
        vectorized(
            #[inline(always)]
            || {
                for (column, tie) in model.ties.iter().enumerate() {
                    let own = self.values[column];
                    let value = match tie {
                        None => own,
                        Some(tie) if self.from_maximum[column] => tie.maximum * self.values[tie.binary] - own,
                        Some(tie) => tie.minimum * self.values[tie.binary] + own,
                    };
                    let change = value - std::mem::replace(&mut self.point[column], value);
                    model.columns[column].add_to(&mut self.activities, change);
                }
            },
        );
    }

    /// Takes in a row of the model, just after `locate`.
    pub fn add_row(&mut self, model: &Model, row: usize) {
        let weights = self.in_own_terms(model, model.rows[row].entries());
        let first_new = self.entries.len();
        self.entries.resize(first_new + self.blocks_per_row, [0.0; LANES]);
        let (old, new) = self.entries.split_at_mut(first_new);
        for (entry, &variable) in new.as_flattened_mut().iter_mut().zip(&self.nonbasic) {
            *entry = weights.get(variable).copied().unwrap_or(0.0);
        }
        vectorized(
            #[inline(always)]
            || {
                for (line, &variable) in old.chunks_exact(self.blocks_per_row.max(1)).zip(&self.basic) {
                    add_multiple(new, weights.get(variable).copied().unwrap_or(0.0), line);
                }
            },
        );
        let variable = model.first_row() + row;
        (self.slots[variable], self.values[variable]) =
            (Slot::Row(self.basic.len() as u32), self.activities[row]);
        self.basic.push(variable);
    }

    /// Moves a nonbasic variable, and the basic ones with it.
    pub fn shift(&mut self, column: usize, change: f64) {
        self.values[self.nonbasic[column]] += change;
        self.cost += change * self.reduced_costs()[column];
        let entries = self.entries.as_flattened().iter().skip(column).step_by(LANES * self.blocks_per_row);
        entries.zip(&self.basic).for_each(|(entry, &variable)| self.values[variable] += change * entry);
    }

    /// Fixes a binary column, and with it those that it switches off.
    pub fn fix(&mut self, model: &Model, binary: usize, value: bool) {
        self.hold(binary, value.into());
        if !value {
            model.members[binary].iter().for_each(|&member| self.hold(member, 0.0));
        }
    }

    fn hold(&mut self, variable: usize, value: f64) {
        (self.lower[variable], self.upper[variable]) = (value, value);
        if let Slot::Column(column) = self.slots[variable] {
            self.directions[column as usize] = 0.0;
            if value != self.values[variable] {
                self.shift(column as usize, value - self.values[variable]);
                self.values[variable] = value;
            }
        }
    }

    /// A basic tied column comes to stand for its distance from the other side.
    pub fn mirror_row(&mut self, model: &Model, row: usize) {
        let variable = self.basic[row];
        let Some(tie) = model.tie(variable) else { return };
        let (width, stride) = (tie.maximum - tie.minimum, LANES * self.blocks_per_row);
        let entries = self.entries.as_flattened_mut();
        entries[row * stride..][..stride].iter_mut().for_each(|entry| *entry = -*entry);
        match self.slots[tie.binary] {
            Slot::Column(column) => entries[row * stride + column as usize] += width,
            Slot::Row(other) => {
                (0..stride).for_each(|at| {
                    entries[row * stride + at] += width * entries[other as usize * stride + at]
                });
            }
            Slot::Absent => {}
        }
        self.values[variable] = width * self.values[tie.binary] - self.values[variable];
        self.from_maximum[variable] ^= true;
    }

    /// A nonbasic tied column, whose binary one is not basic, goes to the other side of its tie.
    pub fn mirror_column(&mut self, model: &Model, column: usize) {
        let variable = self.nonbasic[column];
        let Some(tie) = model.tie(variable) else { return };
        let width = tie.maximum - tie.minimum;
        if self.values[tie.binary] != 0.0 {
            self.shift(column, width * self.values[tie.binary]);
            self.values[variable] = 0.0;
        }
        let lines = self.entries.chunks_exact_mut(self.blocks_per_row).chain([&mut self.reduced_costs[..]]);
        for line in lines.map(<[Block]>::as_flattened_mut) {
            if let Slot::Column(binary) = self.slots[tie.binary] {
                line[binary as usize] += width * line[column];
            }
            line[column] = -line[column];
        }
        self.from_maximum[variable] ^= true;
    }

    /// Changes the basis. The leaving variable comes to rest at `bound`, from which it can move in `direction`.
    pub fn exchange(&mut self, row: usize, column: usize, bound: f64, direction: f64) {
        let (leaving, entering, element) = (self.basic[row], self.nonbasic[column], self.row(row)[column]);
        self.shift(column, (bound - self.values[leaving]) / element);
        self.values[leaving] = bound;
        let (before, rest) = self.entries.split_at_mut(row * self.blocks_per_row);
        let (solved, after) = rest.split_at_mut(self.blocks_per_row);
        vectorized(
            #[inline(always)]
            || {
                let reciprocal = element.recip();
                solved.as_flattened_mut().iter_mut().for_each(|entry| *entry *= -reciprocal);
                solved.as_flattened_mut()[column] = reciprocal;
                for part in [before, after, &mut self.reduced_costs[..]] {
                    for line in part.chunks_exact_mut(solved.len()) {
                        let factor = std::mem::take(&mut line.as_flattened_mut()[column]);
                        add_multiple(line, factor, solved);
                    }
                }
            },
        );
        (self.basic[row], self.nonbasic[column], self.directions[column]) = (entering, leaving, direction);
        (self.slots[entering], self.slots[leaving]) = (Slot::Row(row as u32), Slot::Column(column as u32));
    }
}

/// Smaller factors are rounding errors, and would only fill a sparse tableau.
#[inline(always)]
fn add_multiple(target: &mut [Block], factor: f64, source: &[Block]) {
    if factor.abs() > 1e-14 {
        for (sum, &term) in target.iter_mut().zip(source) {
            add_scaled(sum, factor, term);
        }
    }
}
