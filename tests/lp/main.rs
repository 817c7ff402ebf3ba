//! The simplex, ranging, branch and bound and conflicts.

mod against_highs;
mod branch_and_cut;
mod chance;
mod conflicts;
mod plain_tree;
mod programs;
#[path = "../oracles/python.rs"]
mod python;
mod ranging;
mod scale;
mod simplex;
mod site_programs;

use std::ops::ControlFlow;

use gwm::lp::{self, Optimum, Options, Outcome, Program, Row, Search, Sense};

const SEARCHES: [Search; 2] = [Search::PlainTree, Search::BranchAndCut];

/// `LP_SEEDS=50` tries fifty times as many programs.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("LP_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

fn solve_with(program: &Program, options: Options) -> Outcome {
    lp::solve(program, options, &mut |_| ControlFlow::Continue(()))
}

fn solve(program: &Program) -> Outcome {
    solve_with(program, Options { max_pivots: 20_000, ..Options::default() })
}

fn optimum(program: &Program) -> Optimum {
    let outcome = solve(program);
    outcome.optimum.unwrap_or_else(|| panic!("{:?}", outcome.status))
}

fn is_close(found: f64, expected: f64, tolerance: f64) -> bool {
    (found - expected).abs() <= tolerance * expected.abs().max(1.0)
}

/// Checks the conditions that prove an optimum: feasibility, the signs of prices, and complementary slackness.
fn assert_proved(program: &Program, optimum: &Optimum, case: &str) {
    let sign = if program.maximize { -1.0 } else { 1.0 };
    let mut reduced: Vec<(f64, f64)> = program.columns.iter().map(|c| (c.cost, c.cost.abs())).collect();
    for (index, row) in program.rows.iter().enumerate() {
        let size: f64 = row.terms.iter().map(|&(column, value)| (value * optimum.values[column]).abs()).sum();
        let tolerance = 1e-7 * (size + row.rhs.abs()) + 1e-9;
        let (excess, dual) = (row.activity(&optimum.values) - row.rhs, optimum.duals[index]);
        let holds = match row.sense {
            Sense::AtMost => excess <= tolerance && sign * dual <= 0.0,
            Sense::AtLeast => excess >= -tolerance && sign * dual >= 0.0,
            Sense::Equal => excess.abs() <= tolerance,
        };
        assert!(holds, "{case}: row {index} is off by {excess} at price {dual}");
        assert!(dual == 0.0 || (optimum.binding[index] && excess.abs() <= tolerance), "{case}: row {index}");
        for &(column, value) in &row.terms {
            reduced[column] = (reduced[column].0 - dual * value, reduced[column].1 + (dual * value).abs());
        }
    }
    for (index, column) in program.columns.iter().enumerate() {
        let (value, cost) = (optimum.values[index], optimum.reduced_costs[index]);
        let (expected, size) = reduced[index];
        assert!(column.lower <= value && value <= column.upper, "{case}: column {index} is {value}");
        assert!(
            (cost - expected).abs() <= 1e-7 * size + 1e-9,
            "{case}: column {index}: {cost}, not {expected}"
        );
        let bound = if sign * cost > 0.0 { column.lower } else { column.upper };
        let is_switched_off = |row: &Row| match &row.terms[..] {
            [members @ .., (switch, _)] => {
                let is_member = members.iter().any(|term| term.0 == index);
                is_member
                    && row.rhs == 0.0
                    && program.columns[*switch].binary
                    && optimum.values[*switch] == 0.0
            }
            _ => false,
        };
        let bound = if value == 0.0 && program.rows.iter().any(is_switched_off) { 0.0 } else { bound };
        let holds = if column.binary { value == 0.0 || value == 1.0 } else { cost == 0.0 || value == bound };
        assert!(holds, "{case}: column {index} is {value} at reduced cost {cost}");
    }
}
