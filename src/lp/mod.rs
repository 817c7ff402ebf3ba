//! Linear and mixed-binary programming, also with a curved objective. Knows nothing of water.

mod branch_and_cut;
mod chance;
mod curved;
mod dual;
mod families;
mod fine_points;
mod infeasibility;
mod kernel;
mod ledger;
mod matrix;
mod plain_tree;
mod primal;
mod pseudocosts;
mod queue;
mod ranging;
mod scaling;
mod settling;
mod simplex;
mod sparse_basis;
mod switches;

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

pub use chance::{ChanceProgram, Choice, choose_blocks};
pub use curved::{CurvedOutcome, Product, solve_curved};
pub use infeasibility::{Conflict, conflict, least_relaxation};
use ledger::Ledger;
pub use ranging::{Range, RangeEnd, Ranges, ranges};
use simplex::{Place, Simplex};

/// Up to so many binary columns the plain tree is quick, and shows the method as it is taught.
pub const PLAIN_TREE_BINARIES: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Program {
    pub maximize: bool,
    /// Added to the objective.
    pub constant: f64,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// Runs of inequalities whose right-hand sides move only together, in order. They are taken in as they are
    /// needed, and each counts as one row in a range, a conflict and a relaxation.
    #[serde(default)]
    pub families: Vec<std::ops::Range<usize>>,
}

impl Program {
    fn binary_columns(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|&column| self.columns[column].binary).collect()
    }

    /// Turns the objective into one to be minimized.
    fn sign(&self) -> f64 {
        if self.maximize { -1.0 } else { 1.0 }
    }

    fn without_costs(&self) -> Self {
        let mut program = Self { maximize: false, constant: 0.0, ..self.clone() };
        program.columns.iter_mut().for_each(|column| column.cost = 0.0);
        program
    }

    /// The simplex numbers its variables as columns, then rows.
    fn member(&self, variable: usize) -> Member {
        variable.checked_sub(self.columns.len()).map_or(Member::Column(variable), Member::Row)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub binary: bool,
}

impl Column {
    fn bounds(&self) -> (f64, f64) {
        if self.binary {
            (self.lower.max(0.0).ceil(), self.upper.min(1.0).floor())
        } else {
            (self.lower, self.upper)
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    /// Column and coefficient; each column at most once.
    pub terms: Vec<(usize, f64)>,
    pub sense: Sense,
    pub rhs: f64,
    /// Its numbers were computed, and hold rounding errors: however small they are, a tiny miss is none.
    #[serde(default)]
    pub is_rounded: bool,
}

impl Row {
    /// The left-hand side at the given values of the columns.
    pub fn activity(&self, values: &[f64]) -> f64 {
        self.terms.iter().fold(0.0, |sum, &(column, coefficient)| sum + coefficient * values[column])
    }

    fn bounds(&self) -> (f64, f64) {
        match self.sense {
            Sense::AtMost => (f64::NEG_INFINITY, self.rhs),
            Sense::AtLeast => (self.rhs, f64::INFINITY),
            Sense::Equal => (self.rhs, self.rhs),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Sense {
    AtMost,
    AtLeast,
    Equal,
}

/// A column, or the slack of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Member {
    Column(usize),
    Row(usize),
}

/// Where an earlier solve ended. A basis that does not fit the program is ignored.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Basis {
    /// Columns, then rows.
    places: Vec<Place>,
    /// The binary columns' values, which branch and cut tries first.
    choices: Vec<bool>,
    /// Of a program with families: the rows that it was solved on.
    working_rows: Vec<usize>,
}

impl Basis {
    fn of_slacks(program: &Program) -> Self {
        let mut places = vec![Place::Lower; program.columns.len()];
        places.resize(places.len() + program.rows.len(), Place::Basic);
        Self { places, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// For each linear program.
    pub max_pivots: usize,
    pub max_subproblems: usize,
    /// Branch and bound ends once its best solution is shown to be within this share of the optimum.
    pub gap: f64,
    pub search: Search,
    pub start: Option<&'a Basis>,
}

/// How binary columns are decided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Search {
    /// The plain tree for a few binary columns, and branch and cut for more.
    #[default]
    Automatic,
    /// The textbook's branch and bound.
    PlainTree,
    BranchAndCut,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            max_pivots: 1_000_000,
            max_subproblems: 1_000_000,
            gap: 0.0,
            search: Search::Automatic,
            start: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Optimal,
    Infeasible,
    Unbounded,
    PivotLimit,
    SubproblemLimit,
    Cancelled,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    /// Present if optimal; at a limit, the best binary solution so far.
    pub optimum: Option<Optimum>,
    /// With binary columns: no solution has a better objective.
    pub bound: Option<f64>,
    /// Branch and bound's subproblems, in the order solved; empty without binary columns. Of a long search,
    /// the first 2,048 and then a sample.
    pub nodes: Vec<Node>,
    pub subproblems: usize,
    pub pivots: usize,
}

/// With binary columns, prices and basis are those of the program with them fixed at their values,
/// and with the columns that they switch off fixed at 0.
#[derive(Clone, Debug)]
pub struct Optimum {
    pub objective: f64,
    /// As [`Outcome::bound`].
    pub bound: Option<f64>,
    /// Within their bounds exactly.
    pub values: Vec<f64>,
    /// Each row's left-hand side.
    pub activities: Vec<f64>,
    /// d(objective)/d(rhs).
    pub duals: Vec<f64>,
    /// d(objective)/d(value) of a column moved off its bound; 0 for a basic one.
    pub reduced_costs: Vec<f64>,
    /// Whether each row's slack is outside the basis.
    pub binding: Vec<bool>,
    pub basis: Basis,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// Its place in the order solved, from 0.
    pub number: usize,
    pub parent: Option<usize>,
    /// The column fixed on the way from the parent, and its value.
    pub fixed: Option<(usize, bool)>,
    pub objective: Option<f64>,
    pub verdict: Verdict,
    /// The best binary solution, and the best that could still exist, after this node.
    pub best: Option<f64>,
    pub bound: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Branched,
    Infeasible,
    /// No better than the best binary solution.
    Bounded,
    NewBest,
}

/// How far an objective may be from the optimum, as a share of itself.
pub fn gap(objective: f64, bound: f64) -> f64 {
    if objective == bound { 0.0 } else { ((objective - bound) / objective).abs() }
}

/// The best binary solution so far, and the best that could still exist.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    pub best: Option<f64>,
    pub bound: Option<f64>,
}

impl Standing {
    pub fn gap(self) -> Option<f64> {
        Some(gap(self.best?, self.bound?))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A subproblem was closed.
    Node(&'a Node),
    /// Sent during long work between subproblems.
    Working(Standing),
    /// The columns' values in a new best solution.
    Best(&'a [f64], Standing),
}

impl Event<'_> {
    pub fn standing(self) -> Standing {
        match self {
            Self::Node(node) => Standing { best: node.best, bound: node.bound },
            Self::Working(standing) | Self::Best(_, standing) => standing,
        }
    }
}

/// Told of each event; `Break` cancels.
pub type Watch<'a> = &'a mut dyn FnMut(Event) -> ControlFlow<()>;

/// Solves by the simplex method, within branch and bound if there are binary columns.
pub fn solve(program: &Program, options: Options, watch: Watch) -> Outcome {
    if !program.families.is_empty() {
        return families::solve(program, options, watch);
    } else if program.columns.iter().any(|column| column.binary) {
        return solve_mixed(program, options, watch);
    }
    let mut simplex = Simplex::new(program, options);
    let status = simplex.solve();
    let optimum = (status == Status::Optimal).then(|| simplex.optimum());
    Outcome { status, optimum, bound: None, nodes: Vec::new(), subproblems: 0, pivots: simplex.pivots }
}

fn solve_mixed(program: &Program, options: Options, watch: Watch) -> Outcome {
    let is_plain = match options.search {
        Search::Automatic => program.binary_columns().len() <= PLAIN_TREE_BINARIES,
        search => search == Search::PlainTree,
    };
    let mut simplex = Simplex::new(program, Options { start: options.start.filter(|_| is_plain), ..options });
    let mut ledger = Ledger::new(program, options, watch);
    if is_plain || branch_and_cut::search(&mut simplex, &mut ledger, options).is_err() {
        plain_tree::search(&mut simplex, &mut ledger);
    }
    let mut outcome = ledger.into_outcome(simplex.pivots);
    // An unbounded relaxation leaves open whether there is any solution.
    if outcome.status == Status::Unbounded {
        let mut silenced = |_: Event| watch(Event::Working(Standing::default()));
        let found = solve_mixed(&program.without_costs(), options, &mut silenced).status;
        outcome.status = if found == Status::Optimal { Status::Unbounded } else { found };
    }
    outcome
}

/// The vertices that the primal simplex visits from the columns' lower bounds, binary columns relaxed.
/// If that start breaks a row, the path begins with the steps that reach the feasible region.
pub fn simplex_path(program: &Program) -> Vec<Vec<f64>> {
    let mut simplex = Simplex::new(program, Options::default());
    simplex.path = Some(Vec::new());
    simplex.solve_by_primal();
    simplex.path.unwrap_or_default()
}
