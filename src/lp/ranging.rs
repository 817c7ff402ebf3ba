//! Range analysis, as in Appendix 2 of the report (equations 2-17 to 2-21).
//!
//! Every end of every range comes from one of two ratio tests, so each is done once per variable and
//! direction: the primal test on a nonbasic variable's column, and the dual test on a basic one's row.

use super::simplex::Simplex;
use super::sparse_basis::SparseBasis;
use super::switches::Switches;
use super::{Member, Optimum, Options, Program};

/// The interval of a right-hand side or cost over which the basis holds; an absent end is infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    pub lower: Option<RangeEnd>,
    pub upper: Option<RangeEnd>,
}

/// Past an end with nothing entering the program is infeasible; with nothing leaving, unbounded.
/// A column that both enters and leaves goes to its other bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RangeEnd {
    pub value: f64,
    pub entering: Option<Member>,
    pub leaving: Option<Member>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ranges {
    /// For a row of a family: as all of the family move with it.
    pub rhs: Vec<Range>,
    pub costs: Vec<Range>,
    /// For a column outside the basis, the range of the bound that it rests on.
    pub bounds: Vec<Option<Range>>,
}

/// The ranges of the optimum's basis, with binary columns fixed at their values.
pub fn ranges(program: &Program, optimum: &Optimum) -> Ranges {
    let mut simplex = Simplex::new(program, Options::default());
    let switches = Switches::new(&simplex);
    switches
        .fix(&mut simplex, switches.binaries.iter().map(|&column| (column, optimum.values[column] > 0.5)));
    if optimum.basis.places.len() == simplex.places.len() {
        simplex.places.clone_from(&optimum.basis.places);
    }
    let matrix = std::mem::take(&mut simplex.matrix);
    let mut basis = SparseBasis::new(&matrix, &simplex.places);
    restore(&mut simplex, &mut basis);
    let shifts: Vec<_> =
        program.families.iter().map(|rows| shift_tests(&simplex, &mut basis, rows)).collect();
    let limits = all_ratio_tests(&simplex, &mut basis, &shifts);
    let analysis = Analysis { simplex, limits };
    let range = |end: &dyn Fn(f64) -> Option<RangeEnd>| Range { lower: end(-1.0), upper: end(1.0) };
    let mut rhs: Vec<_> =
        (0..program.rows.len()).map(|row| range(&|sign| analysis.rhs_end(row, sign))).collect();
    for (rows, shifts) in program.families.iter().zip(&shifts) {
        for row in rows.clone() {
            rhs[row] = range(&|sign| {
                let leaving = shifts[usize::from(sign > 0.0)]?;
                Some(analysis.end_at(program.rows[row].rhs + sign * leaving.ratio, leaving))
            });
        }
    }
    Ranges {
        rhs,
        costs: (0..program.columns.len())
            .map(|column| range(&|sign| analysis.cost_end(column, sign)))
            .collect(),
        bounds: (0..program.columns.len())
            .map(|column| {
                (!analysis.simplex.is_basic(column)).then(|| range(&|sign| analysis.bound_end(column, sign)))
            })
            .collect(),
    }
}

/// Gives the simplex the values and reduced costs of its basis.
fn restore(simplex: &mut Simplex, basis: &mut SparseBasis) {
    let resting: Vec<usize> = simplex.variables().filter(|&variable| !simplex.is_basic(variable)).collect();
    resting.iter().for_each(|&variable| simplex.rest_at(variable, simplex.places[variable]));
    let values: Vec<_> = resting.iter().map(|&variable| (variable, simplex.values[variable])).collect();
    for (variable, value) in basis.complete(&values, 2) {
        if simplex.is_basic(variable) {
            simplex.values[variable] = value;
        }
    }
    let costs: Vec<_> = simplex.costs.iter().copied().enumerate().collect();
    for (variable, cost) in basis.reduce(&costs, 2) {
        if !simplex.is_basic(variable) {
            simplex.reduced_costs[variable] = cost;
        }
    }
}

/// The winner of a ratio test.
#[derive(Clone, Copy)]
struct Limit {
    variable: usize,
    ratio: f64,
    /// The way that it moves.
    sign: f64,
}

/// For a move down and a move up: the basic variable that stops a nonbasic one, or the nonbasic
/// variable that moves a basic one most cheaply.
fn ratio_tests(simplex: &Simplex, basis: &mut SparseBasis, variable: usize) -> [Option<Limit>; 2] {
    let is_basic = simplex.is_basic(variable);
    let unit = [(variable, 1.0)];
    let mut line = if is_basic { basis.reduce(&unit, 1) } else { basis.complete(&unit, 1) };
    line.retain(|&(other, _)| simplex.is_basic(other) != is_basic);
    drop_rounding(simplex, &mut line);
    winners(simplex, &line, is_basic)
}

/// By variable. A family's slack rows are many, so they get theirs only if they win another test.
fn all_ratio_tests(
    simplex: &Simplex,
    basis: &mut SparseBasis,
    shifts: &[[Option<Limit>; 2]],
) -> Vec<[Option<Limit>; 2]> {
    let mut is_deferred = vec![false; simplex.places.len()];
    for row in simplex.program.families.iter().cloned().flatten() {
        let variable = simplex.program.columns.len() + row;
        is_deferred[variable] = simplex.is_basic(variable);
    }
    let test =
        |variable| if is_deferred[variable] { [None; 2] } else { ratio_tests(simplex, basis, variable) };
    let mut limits: Vec<_> = simplex.variables().map(test).collect();
    let won: Vec<usize> =
        limits.iter().chain(shifts).flatten().flatten().map(|limit| limit.variable).collect();
    for variable in won {
        if std::mem::take(&mut is_deferred[variable]) {
            limits[variable] = ratio_tests(simplex, basis, variable);
        }
    }
    limits
}

/// The basic variables that stop a family whose right-hand sides all move down, and up. The ratios are those moves,
/// in the program's units.
fn shift_tests(
    simplex: &Simplex,
    basis: &mut SparseBasis,
    rows: &std::ops::Range<usize>,
) -> [Option<Limit>; 2] {
    let (first_row, units) = (simplex.program.columns.len(), &simplex.scaling.units);
    let variables = first_row + rows.start..first_row + rows.end;
    let binding = variables.clone().filter(|&variable| !simplex.is_basic(variable));
    let unit = binding.clone().map(|variable| units[variable]).fold(0.0, f64::max);
    let mut line =
        basis.complete(&binding.map(|variable| (variable, unit / units[variable])).collect::<Vec<_>>(), 2);
    line.retain(|&(other, _)| simplex.is_basic(other));
    drop_rounding(simplex, &mut line);
    let mut rates = vec![0.0; units.len()];
    line.iter().for_each(|&(variable, entry)| rates[variable] = entry / unit);
    // The bound of a slack row moves too, and may keep pace with it.
    for variable in variables.filter(|&variable| simplex.is_basic(variable)) {
        let gain = rates[variable] * units[variable] - 1.0;
        rates[variable] = if gain.abs() > 1e-9 { gain / units[variable] } else { 0.0 };
    }
    let line: Vec<_> = rates.into_iter().enumerate().filter(|&(_, rate)| rate != 0.0).collect();
    winners(simplex, &line, false)
}

fn drop_rounding(simplex: &Simplex, line: &mut Vec<(usize, f64)>) {
    let least = simplex.least_pivot(&[line.iter().fold(0.0, |largest, entry| entry.1.abs().max(largest))]);
    line.retain(|(_, entry)| entry.abs() > least);
}

/// Of the dual test on the row of a variable that `is_basic`, or else of the primal test on a column.
fn winners(simplex: &Simplex, line: &[(usize, f64)], is_basic: bool) -> [Option<Limit>; 2] {
    [-1.0, 1.0].map(|direction: f64| {
        let limits = line.iter().filter_map(|&(other, entry)| {
            let sign = direction * entry.signum();
            let distance = if is_basic {
                simplex.can_move(other, sign).then(|| sign * simplex.reduced_costs[other])?
            } else {
                Some(simplex.room(other, sign)).filter(|room| room.is_finite())?
            };
            Some(Limit { variable: other, ratio: distance.max(0.0) / entry.abs(), sign })
        });
        limits.min_by(|a, b| a.ratio.total_cmp(&b.ratio).then(a.variable.cmp(&b.variable)))
    })
}

struct Analysis<'a> {
    simplex: Simplex<'a>,
    limits: Vec<[Option<Limit>; 2]>,
}

impl Analysis<'_> {
    fn limit(&self, variable: usize, sign: f64) -> Option<Limit> {
        self.limits[variable][usize::from(sign > 0.0)]
    }

    fn rhs_end(&self, row: usize, sign: f64) -> Option<RangeEnd> {
        let Self { simplex, .. } = self;
        let variable = simplex.program.columns.len() + row;
        let leaving = if simplex.is_basic(variable) {
            // The bound comes to meet the left-hand side.
            let room = Some(simplex.room(variable, -sign)).filter(|room| room.is_finite())?;
            Limit { variable, ratio: room.max(0.0), sign: -sign }
        } else {
            self.limit(variable, sign)?
        };
        Some(self.primal_end(variable, simplex.program.rows[row].rhs, sign, leaving))
    }

    fn bound_end(&self, column: usize, sign: f64) -> Option<RangeEnd> {
        let Self { simplex, .. } = self;
        let (bound, unit) = (simplex.value(column), simplex.scaling.units[column]);
        // Inward, a bound can go as far as the other one.
        let width = simplex.room(column, sign);
        match self.limit(column, sign).filter(|limit| width == 0.0 || limit.ratio <= width) {
            Some(leaving) => Some(self.primal_end(column, bound, sign, leaving)),
            None => (0.0 < width && width.is_finite()).then_some(RangeEnd {
                value: bound + sign * width * unit,
                entering: None,
                leaving: Some(Member::Column(column)),
            }),
        }
    }

    /// Where a bound of `variable`, moved from `given`, brings `leaving` to one of its own.
    fn primal_end(&self, variable: usize, given: f64, sign: f64, leaving: Limit) -> RangeEnd {
        self.end_at(given + sign * leaving.ratio * self.simplex.scaling.units[variable], leaving)
    }

    fn end_at(&self, value: f64, leaving: Limit) -> RangeEnd {
        let program = self.simplex.program;
        RangeEnd {
            value,
            entering: self.limit(leaving.variable, -leaving.sign).map(|limit| program.member(limit.variable)),
            leaving: Some(program.member(leaving.variable)),
        }
    }

    fn cost_end(&self, column: usize, sign: f64) -> Option<RangeEnd> {
        let Self { simplex, .. } = self;
        // The way that the column would like to move after such a change.
        let pull = -sign * simplex.scaling.objective.signum();
        let entering = if simplex.is_basic(column) {
            self.limit(column, pull)?
        } else {
            let ratio = (pull * simplex.reduced_costs[column]).max(0.0);
            simplex.can_move(column, pull).then_some(Limit { variable: column, ratio, sign: pull })?
        };
        let own_room = simplex.room(entering.variable, entering.sign);
        let blocking = self.limit(entering.variable, entering.sign).filter(|limit| limit.ratio <= own_room);
        let leaving =
            blocking.map(|limit| limit.variable).or(own_room.is_finite().then_some(entering.variable));
        let unit = simplex.scaling.objective.abs() / simplex.scaling.units[column];
        Some(RangeEnd {
            value: simplex.program.columns[column].cost + sign * entering.ratio * unit,
            entering: Some(simplex.program.member(entering.variable)),
            leaving: leaving.map(|variable| simplex.program.member(variable)),
        })
    }
}
