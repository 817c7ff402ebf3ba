//! The linear program that a response matrix makes of the problem (equations 42 to 61).

use super::problem::{Constraint, Problem};
use crate::lp::{Column, Product, Program, Row, Sense};
use crate::model::{Goal, Relation, ResponseMatrix};

/// A maximum this large stands for none.
pub(super) const NO_MAXIMUM: f64 = 1e20;

/// The columns are the decisions. The rows are the constraints, and then the ties to binary variables.
pub(super) struct Assembly {
    pub program: Program,
    /// Each constraint's value less its row's left-hand side.
    pub offsets: Vec<f64>,
    /// The cost of energy, which the program's own objective leaves out.
    pub products: Vec<Product>,
}

/// `idle` tells which wells are held at 0.
pub(super) fn assemble(
    problem: &Problem,
    response: &ResponseMatrix,
    idle: &[bool],
    products: Vec<Product>,
) -> Assembly {
    let at_rest = states_at(response, &vec![0.0; response.columns.len()]);
    let mut columns = columns(problem, idle);
    let mut constant = 0.0;
    for (state, &cost) in (problem.management.limits.len()..).zip(&problem.state_costs) {
        constant += cost * at_rest[state];
        for (column, responses) in columns.iter_mut().zip(&response.columns) {
            column.cost += cost * responses[state];
        }
    }

    let (mut rows, offsets): (Vec<Row>, Vec<f64>) = (problem.constraints.iter())
        .map(|constraint| {
            let offset: f64 =
                constraint.state_terms.iter().map(|&(state, weight)| weight * at_rest[state]).sum();
            let row = Row {
                name: constraint.name.to_owned(),
                terms: terms(constraint, response),
                sense: sense(constraint.relation),
                rhs: constraint.bound - offset,
                is_rounded: !constraint.state_terms.is_empty(),
            };
            (row, offset + 0.0)
        })
        .unzip();
    rows.extend(ties(problem, &columns));
    let maximize = problem.management.objective.goal == Goal::Maximize;
    Assembly {
        program: Program { maximize, constant, columns, rows, families: problem.families.clone() },
        offsets,
        products,
    }
}

/// In the order of the columns, each at most once.
fn terms(constraint: &Constraint, response: &ResponseMatrix) -> Vec<(usize, f64)> {
    let mut terms = constraint.decision_terms.clone();
    if !constraint.state_terms.is_empty() {
        let effect = |responses: &Vec<f64>| {
            constraint.state_terms.iter().map(|&(state, weight)| weight * responses[state]).sum::<f64>()
        };
        terms.extend(response.columns.iter().map(effect).enumerate());
    }
    terms.sort_by_key(|&(column, _)| column);
    terms.dedup_by(|later, first| {
        first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
        later.0 == first.0
    });
    terms.retain(|&(_, coefficient)| coefficient != 0.0);
    terms
}

/// The states that the response matrix predicts at `rates` (equation 61).
pub(super) fn states_at(response: &ResponseMatrix, rates: &[f64]) -> Vec<f64> {
    moved(&response.base_values, &response.columns, &response.base_rates, rates)
}

/// The same, from the parts of a matrix.
pub(super) fn moved(
    base_values: &[f64],
    columns: &[Vec<f64>],
    base_rates: &[f64],
    rates: &[f64],
) -> Vec<f64> {
    let mut states = base_values.to_vec();
    for ((column, base_rate), rate) in columns.iter().zip(base_rates).zip(rates) {
        for (state, coefficient) in states.iter_mut().zip(column) {
            *state += coefficient * (rate - base_rate);
        }
    }
    states
}

fn sense(relation: Relation) -> Sense {
    match relation {
        Relation::AtMost => Sense::AtMost,
        Relation::AtLeast => Sense::AtLeast,
        Relation::Equal => Sense::Equal,
    }
}

fn columns(problem: &Problem, idle: &[bool]) -> Vec<Column> {
    let continuous = problem.continuous_count();
    let is_idle = |decision: usize| idle.get(decision) == Some(&true);
    let upper = |decision: usize| match decision.checked_sub(continuous) {
        // As in GWM, a site with nothing available is not built.
        Some(binary) => f64::from(problem.switched[binary].iter().any(|&member| !is_idle(member))),
        None if is_idle(decision) => 0.0,
        None if problem.bounds(decision).1 >= NO_MAXIMUM => f64::INFINITY,
        None => problem.bounds(decision).1,
    };
    (problem.decisions().zip(&problem.decision_costs).enumerate())
        .map(|(decision, ((_, name), &cost))| Column {
            name: name.to_owned(),
            cost,
            lower: 0.0,
            upper: upper(decision),
            binary: decision >= continuous,
        })
        .collect()
}

/// Minimum × binary ≤ member ≤ maximum × binary. One row for each member gives branch and bound
/// tighter bounds than GWM's one row for their sum, and the same optimum.
fn ties(problem: &Problem, columns: &[Column]) -> Vec<Row> {
    let mut rows = Vec::new();
    for (binary, members) in (problem.continuous_count()..).zip(&problem.switched) {
        for &member in members.iter().filter(|&&member| columns[member].upper > 0.0) {
            let (minimum, maximum) = problem.bounds(member);
            let tie = |label: &str, bound: f64, sense| Row {
                name: format!("{}.{label}.{}", columns[member].name, columns[binary].name),
                terms: vec![(member, 1.0), (binary, -bound)],
                sense,
                rhs: 0.0,
                is_rounded: false,
            };
            rows.push(tie("max", maximum, Sense::AtMost));
            if minimum > 0.0 {
                rows.push(tie("min", minimum, Sense::AtLeast));
            }
        }
    }
    rows
}
