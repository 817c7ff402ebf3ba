//! Why a program is infeasible, and the least change that mends it.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::simplex::{Place, Simplex};
use super::switches::switch_of;
use super::{Column, Options, Program, Row, Sense, Status, families, solve};

/// How far a maximum is raised when it is lifted from a column that a binary column switches off.
const SWITCH_HEADROOM: f64 = 1e4;

/// Rows that cannot hold together within the columns' bounds, though they can without any one of them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Conflict {
    pub rows: Vec<usize>,
    /// Columns without whose upper bounds, taken together, those rows could hold.
    pub upper_bounds: Vec<usize>,
    /// The rows could hold if binary columns could take fractions.
    pub needs_binaries: bool,
}

/// Only `candidates` may be named or dropped; the other rows always hold. None if the program is feasible.
/// A row is kept if a limit in `options` stops the test of whether it is needed.
pub fn conflict(program: &Program, candidates: &[usize], options: Options) -> Option<Conflict> {
    if !program.families.is_empty() {
        return families::conflict(program, candidates, options);
    }
    let (first_row, program) = (program.columns.len(), &program.without_costs());
    let mut filter = Filter::new(program, options);
    if !filter.is_infeasible() {
        return None;
    }
    let needed = filter.irreducible(candidates.iter().map(|row| first_row + row).collect());
    let mut rows: Vec<usize> = needed.iter().map(|variable| variable - first_row).collect();
    rows.sort_unstable();
    let needs_binaries = filter.simplex.solve() == Status::Optimal;

    let candidates: HashSet<&usize> = candidates.iter().collect();
    let mut core = Program { columns: program.columns.clone(), ..Program::default() };
    for (index, row) in program.rows.iter().enumerate() {
        if !candidates.contains(&index) {
            core.rows.push(with_headroom(program, row));
        } else if rows.binary_search(&index).is_ok() {
            core.rows.push(row.clone());
        }
    }
    Some(Conflict { rows, upper_bounds: blocking_upper_bounds(&core, options), needs_binaries })
}

/// A row `x - max * y <= 0` repeats the upper bound of `x`. Widened, it still switches `x` off,
/// and leaves the maximum to the bound alone.
fn with_headroom(program: &Program, row: &Row) -> Row {
    let mut widened = row.clone();
    if let (Some(binary), [first, second]) = (switch_of(program, row), &mut widened.terms[..]) {
        let (switch, member) = if first.0 == binary { (first, second) } else { (second, first) };
        if -switch.1 >= member.1 * program.columns[member.0].upper {
            switch.1 *= SWITCH_HEADROOM;
        }
    }
    widened
}

/// Lifts the upper bounds that take part in the conflict until there is none. Empty if that never happens.
fn blocking_upper_bounds(program: &Program, options: Options) -> Vec<usize> {
    let mut filter = Filter::new(program, Options { start: None, ..options });
    let is_limited = |column: &Column| !column.binary && column.upper.is_finite();
    let mut held: Vec<usize> =
        (0..program.columns.len()).filter(|&c| is_limited(&program.columns[c])).collect();
    let mut lifted = Vec::new();
    while filter.is_infeasible() {
        let proof = &filter.simplex.proof;
        let blocking = if proof.is_empty() {
            filter.irreducible(held.clone())
        } else {
            let uppers = proof.iter().filter(|member| member.1 == Place::Upper).map(|member| member.0);
            let uppers: HashSet<usize> = uppers.collect();
            held.iter().copied().filter(|column| uppers.contains(column)).collect()
        };
        if blocking.is_empty() {
            return Vec::new();
        }
        let gone: HashSet<&usize> = blocking.iter().collect();
        held.retain(|column| !gone.contains(column));
        filter.impose(&held);
        filter.lift(&blocking);
        lifted.extend(blocking);
    }
    lifted.sort_unstable();
    lifted
}

/// Tests feasibility with some limits lifted: rows, or the upper bounds of columns. One simplex serves
/// all tests, so each takes only a few pivots.
struct Filter<'a> {
    simplex: Simplex<'a>,
    options: Options<'a>,
}

impl<'a> Filter<'a> {
    /// The program must have no costs.
    fn new(program: &'a Program, options: Options<'a>) -> Self {
        Self { simplex: Simplex::new(program, options), options: Options { start: None, ..options } }
    }

    /// It leaves a proof only if the relaxation is infeasible.
    fn is_infeasible(&mut self) -> bool {
        match self.simplex.solve() {
            Status::Optimal if self.simplex.program.columns.iter().any(|column| column.binary) => {
                let outcome = solve(&self.imposed(), self.options, &mut |_| ControlFlow::Continue(()));
                outcome.status == Status::Infeasible
            }
            status => status == Status::Infeasible,
        }
    }

    /// The program without the limits that are lifted.
    fn imposed(&self) -> Program {
        let Simplex { program, lower, upper, .. } = &self.simplex;
        let first_row = program.columns.len();
        let column = |(column, upper): (&Column, &f64)| Column {
            upper: if upper.is_finite() { column.upper } else { f64::INFINITY },
            ..column.clone()
        };
        let rows = (first_row..)
            .zip(&program.rows)
            .filter(|&(at, _)| lower[at].is_finite() || upper[at].is_finite());
        Program {
            columns: program.columns.iter().zip(upper).map(column).collect(),
            rows: rows.map(|(_, row)| row.clone()).collect(),
            ..Program::default()
        }
    }

    fn lift(&mut self, variables: &[usize]) {
        for &variable in variables {
            let column = self.simplex.program.columns.get(variable);
            let lower = column.map_or(f64::NEG_INFINITY, |column| column.lower);
            self.simplex.set_bounds(variable, (lower, f64::INFINITY));
        }
    }

    fn impose(&mut self, variables: &[usize]) {
        for &variable in variables {
            self.simplex.set_bounds(variable, self.simplex.given_bounds(variable));
        }
    }

    /// Lifts these limits, unless that ends the conflict.
    fn try_lift(&mut self, variables: &[usize]) -> bool {
        self.lift(variables);
        let is_infeasible = self.is_infeasible();
        if !is_infeasible {
            self.impose(variables);
        }
        is_infeasible
    }

    /// A deletion filter, just after a test that found the program infeasible. It leaves lifted all
    /// that it does not return. Limits outside the proof go at once; the others in blocks that grow
    /// while they can be spared.
    fn irreducible(&mut self, mut untested: Vec<usize>) -> Vec<usize> {
        let proof: HashSet<usize> = self.simplex.proof.iter().map(|member| member.0).collect();
        let (involved, others): (Vec<usize>, Vec<usize>) =
            untested.iter().partition(|variable| proof.contains(variable));
        if !proof.is_empty() && self.try_lift(&others) {
            untested = involved;
        }
        let mut needed = Vec::new();
        let mut block = 1;
        while !untested.is_empty() {
            let rest = untested.len().saturating_sub(block);
            if self.try_lift(&untested[rest..]) {
                untested.truncate(rest);
                block *= 2;
            } else if block == 1 {
                needed.extend(untested.pop());
            } else {
                block = (untested.len() - rest).div_ceil(2);
            }
        }
        needed
    }
}

/// New right-hand sides that make the program feasible, with the least sum of weight times change.
/// `weights` lists the rows that may move; only those that do are returned. A family moves as one, at the
/// weight of its first row.
pub fn least_relaxation(
    program: &Program,
    weights: &[(usize, f64)],
    options: Options,
) -> Option<Vec<(usize, f64)>> {
    let mut elastic = program.without_costs();
    let mut stretches = Vec::new();
    for &(row, cost) in weights {
        let family = program.family_of(row);
        if family.start != row {
            continue;
        }
        let directions: &[f64] = match program.rows[row].sense {
            Sense::AtMost => &[1.0],
            Sense::AtLeast => &[-1.0],
            Sense::Equal => &[1.0, -1.0],
        };
        for &direction in directions {
            stretches.push((family.clone(), direction));
            for member in &mut elastic.rows[family.clone()] {
                member.terms.push((elastic.columns.len(), -direction));
            }
            elastic.columns.push(Column {
                name: String::new(),
                cost,
                lower: 0.0,
                upper: f64::INFINITY,
                binary: false,
            });
        }
    }
    let optimum =
        solve(&elastic, Options { start: None, ..options }, &mut |_| ControlFlow::Continue(())).optimum?;
    let mut moved = Vec::new();
    for ((rows, direction), &change) in stretches.into_iter().zip(&optimum.values[program.columns.len()..]) {
        if change > 0.0 {
            moved.extend(rows.map(|row| (row, program.rows[row].rhs + direction * change)));
        }
    }
    Some(moved)
}
