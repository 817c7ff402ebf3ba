//! Linear and mixed-binary programming. Knows nothing of water.
#![allow(unused_variables)]

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Program {
    pub maximize: bool,
    /// Added to the objective.
    pub constant: f64,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub binary: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    /// Column and coefficient; each column at most once.
    pub terms: Vec<(usize, f64)>,
    pub sense: Sense,
    pub rhs: f64,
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
pub struct Basis {}

#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// For each linear program.
    pub max_pivots: usize,
    pub max_subproblems: usize,
    pub start: Option<&'a Basis>,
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
    /// Branch and bound's subproblems, in the order solved; empty without binary columns.
    pub nodes: Vec<Node>,
    pub pivots: usize,
}

/// With binary columns, prices and basis are those of the program with them fixed at their values.
#[derive(Clone, Debug)]
pub struct Optimum {
    pub objective: f64,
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

pub fn solve(
    program: &Program,
    options: Options,
    watch: &mut dyn FnMut(&Node) -> ControlFlow<()>,
) -> Outcome {
    todo!()
}

/// The interval of a right-hand side or cost over which the basis holds; an absent end is infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    pub lower: Option<RangeEnd>,
    pub upper: Option<RangeEnd>,
}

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
}

pub fn ranges(program: &Program, optimum: &Optimum) -> Ranges {
    todo!()
}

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
pub fn conflict(program: &Program, candidates: &[usize], options: Options) -> Option<Conflict> {
    todo!()
}

/// New right-hand sides that make the program feasible, with the least sum of weight times change.
/// `weights` lists the rows that may move.
pub fn least_relaxation(
    program: &Program,
    weights: &[(usize, f64)],
    options: Options,
) -> Option<Vec<(usize, f64)>> {
    todo!()
}

/// The vertices that the primal simplex visits from the columns' lower bounds, binary columns relaxed.
pub fn simplex_path(program: &Program) -> Vec<Vec<f64>> {
    todo!()
}
