//! What can be told of a program before any of it is solved: which rows are ties, which bounds the rows
//! imply, which rows can never bind, and whether costs come in whole steps.

use crate::lp::{Column, Program, Row, Sense};

const TIGHTENING_PASSES: usize = 3;

/// `minimum × binary ≤ column ≤ maximum × binary`.
#[derive(Clone, Copy)]
pub struct Tie {
    pub binary: usize,
    pub minimum: f64,
    pub maximum: f64,
}

/// The same columns and the same solutions below the cutoff, minimized.
pub struct Presolved {
    /// Without the rows that `ties` stand for.
    pub program: Program,
    /// By column.
    pub ties: Vec<Option<Tie>>,
}

impl Presolved {
    pub fn new(given: &Program, cutoff: f64) -> Self {
        let column = |column: &Column| {
            let (lower, upper) = column.bounds();
            Column {
                name: String::new(),
                cost: given.sign() * column.cost,
                lower,
                upper,
                binary: column.binary,
            }
        };
        let program = Program { columns: given.columns.iter().map(column).collect(), ..Program::default() };
        let mut presolved = Self { ties: vec![None; program.columns.len()], program };
        // A problem's own ties come last, and are the ones to adopt.
        given.rows.iter().rev().for_each(|row| presolved.adopt_maximums(row));
        for row in &given.rows {
            if !presolved.absorb(row) {
                presolved.program.rows.push(Row { name: String::new(), ..row.clone() });
            }
        }
        presolved.tighten(cutoff);
        let Program { columns, rows, .. } = &mut presolved.program;
        rows.retain(|row| sides(row).any(|sign| most(row, sign, columns) > sign * row.rhs));
        presolved
    }

    /// A row `Σ a x ≤ b y` ties each of its columns to `y`.
    fn adopt_maximums(&mut self, row: &Row) {
        let columns = &mut self.program.columns;
        let mut binaries = row.terms.iter().filter(|term| columns[term.0].binary);
        let (Some(&(binary, weight)), None) = (binaries.next(), binaries.next()) else { return };
        let members = || row.terms.iter().filter(move |term| term.0 != binary);
        let is_switch = row.rhs == 0.0
            && sides(row).any(|sign| sign * weight < 0.0)
            && members().all(|&(column, value)| value * weight < 0.0 && columns[column].lower >= 0.0);
        for &(column, value) in members().filter(|_| is_switch) {
            let Column { lower, upper, .. } = columns[column];
            let tie = self.ties[column].get_or_insert(Tie { binary, minimum: lower, maximum: upper });
            if tie.binary == binary {
                tie.maximum = tie.maximum.min(-weight / value);
            }
            if lower > 0.0 {
                columns[binary].lower = 1.0;
            }
        }
    }

    /// Whether a tie can stand for this row.
    fn absorb(&mut self, row: &Row) -> bool {
        let ([first, second], 0.0) = (row.terms.as_slice(), row.rhs) else {
            return false;
        };
        let (member, binary) =
            if self.program.columns[first.0].binary { (second, first) } else { (first, second) };
        let rate = -binary.1 / member.1;
        let Some(tie) = self.ties[member.0].as_mut().filter(|tie| tie.binary == binary.0 && rate.is_finite())
        else {
            return false;
        };
        for sign in sides(row) {
            if sign * member.1 > 0.0 {
                tie.maximum = tie.maximum.min(rate);
            } else {
                tie.minimum = tie.minimum.max(rate);
            }
        }
        true
    }

    fn tighten(&mut self, cutoff: f64) {
        let mut rows = std::mem::take(&mut self.program.rows);
        let costs = self.program.columns.iter().map(|column| column.cost).enumerate();
        let terms = costs.filter(|&(_, cost)| cost != 0.0).collect();
        rows.push(Row { name: String::new(), terms, sense: Sense::AtMost, rhs: cutoff, is_rounded: false });
        self.reconcile_ties();
        for _ in 0..TIGHTENING_PASSES {
            let mut changed = false;
            for row in &rows {
                sides(row).for_each(|sign| changed |= self.tighten_by(row, sign));
            }
            self.reconcile_ties();
            if !changed {
                break;
            }
        }
        rows.pop();
        self.program.rows = rows;
    }

    /// Lowers the maximums of tied columns, and fixes binary ones, by `sign × row ≤ sign × rhs`.
    fn tighten_by(&mut self, row: &Row, sign: f64) -> bool {
        let columns = &mut self.program.columns;
        let least = |&(column, value): &(usize, f64)| -extreme(-sign * value, &columns[column]);
        let (total, size) =
            (row.terms.iter().map(least)).fold((0.0, 0.0), |sums, term| (sums.0 + term, sums.1 + term.abs()));
        let margin = 1e-9 * (size + row.rhs.abs()) + if row.is_rounded { 1e-7 } else { 0.0 };
        let room = sign * row.rhs - total + margin;
        // A row that cannot hold is left for the simplex to find.
        if !(0.0..f64::INFINITY).contains(&room) {
            return false;
        }
        let mut changed = false;
        for &(index, value) in &row.terms {
            let (column, value) = (&mut columns[index], sign * value);
            if room >= 0.999 * value.abs() * (column.upper - column.lower) {
                continue;
            }
            match (column.binary, value > 0.0) {
                (true, true) => column.upper = column.lower,
                (true, false) => column.lower = column.upper,
                (false, true) if self.ties[index].is_some() => column.upper = column.lower + room / value,
                (false, _) => continue,
            }
            changed = true;
        }
        changed
    }

    /// Makes ties and bounds tell each other what they know.
    fn reconcile_ties(&mut self) {
        let columns = &mut self.program.columns;
        for (index, tie) in self.ties.iter_mut().enumerate() {
            let Some(tie) = tie else { continue };
            tie.maximum = tie.maximum.min(columns[index].upper);
            if tie.maximum < tie.minimum * (1.0 - 1e-9) {
                columns[tie.binary].upper = 0.0;
            }
            tie.maximum = tie.maximum.max(tie.minimum);
            let Column { lower, upper, .. } = columns[tie.binary];
            (columns[index].lower, columns[index].upper) = (lower * tie.minimum, upper * tie.maximum);
        }
    }
}

/// The signs for which `sign × row ≤ sign × rhs` must hold.
fn sides(row: &Row) -> impl Iterator<Item = f64> {
    let signs: &[f64] = match row.sense {
        Sense::AtMost => &[1.0],
        Sense::AtLeast => &[-1.0],
        Sense::Equal => &[1.0, -1.0],
    };
    signs.iter().copied()
}

/// The most that `weight × column` can be.
fn extreme(weight: f64, column: &Column) -> f64 {
    if weight == 0.0 { 0.0 } else { weight * if weight > 0.0 { column.upper } else { column.lower } }
}

fn most(row: &Row, sign: f64, columns: &[Column]) -> f64 {
    row.terms.iter().map(|&(column, value)| extreme(sign * value, &columns[column])).sum()
}

/// The greatest common divisor of the costs, if only binary columns have any; else 0.
pub fn cost_step(program: &Program) -> f64 {
    let costly =
        || program.columns.iter().filter(|column| column.cost != 0.0 && column.bounds() != (0.0, 0.0));
    let largest = costly().fold(0.0, |largest, column| column.cost.abs().max(largest));
    let mut step = 0.0;
    for column in costly() {
        let mut remainder = column.cost.abs();
        while remainder > 1e-9 * largest {
            (step, remainder) = (remainder, (step - remainder * f64::round(step / remainder)).abs());
        }
    }
    let error: f64 = costly().map(|column| (column.cost / step - (column.cost / step).round()).abs()).sum();
    if costly().all(|column| column.binary) && step > 1e-7 * largest && error < 1e-5 { step } else { 0.0 }
}
