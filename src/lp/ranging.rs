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
    let limits = simplex.variables().map(|variable| ratio_tests(&simplex, &mut basis, variable)).collect();
    let analysis = Analysis { simplex, limits };
    let range = |end: &dyn Fn(f64) -> Option<RangeEnd>| Range { lower: end(-1.0), upper: end(1.0) };
    Ranges {
        rhs: (0..program.rows.len()).map(|row| range(&|sign| analysis.rhs_end(row, sign))).collect(),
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
    let least = simplex.least_pivot(&[line.iter().fold(0.0, |largest, entry| entry.1.abs().max(largest))]);
    [-1.0, 1.0].map(|direction: f64| {
        let limits = line.iter().filter(|(_, entry)| entry.abs() > least).filter_map(|&(other, entry)| {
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
        let Simplex { program, scaling, .. } = &self.simplex;
        RangeEnd {
            value: given + sign * leaving.ratio * scaling.units[variable],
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
