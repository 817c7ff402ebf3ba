//! Programs whose numbers span many powers of ten.

use gwm::lp::Sense::{AtLeast, AtMost};
use gwm::lp::{Optimum, Options, Program, Search, Status, conflict};

use crate::programs::{column, row};
use crate::site_programs::{Site, sites, sparse_row, well_sites};
use crate::{SEARCHES, optimum, seeds, solve, solve_with};

fn assert_relative(found: f64, expected: f64, case: &str) {
    assert!((found - expected).abs() <= 1e-8 * expected.abs(), "{case}: {found}, not {expected}");
}

fn optimum_by(program: &Program, search: Search) -> Optimum {
    let outcome = solve_with(program, Options { search, max_subproblems: 5000, ..Options::default() });
    assert_eq!(outcome.status, Status::Optimal, "{search:?}");
    outcome.optimum.unwrap()
}

#[test]
fn a_huge_penalty_does_not_hide_small_costs() {
    for penalty in [1e6, 1e12, 1e20, 1e30] {
        let mut program = Program {
            families: Vec::new(),
            maximize: true,
            constant: 0.0,
            columns: [1e-3, 1.2e-3, -penalty].map(|cost| column(cost, 0.0, 1e4)).to_vec(),
            rows: vec![row(&[1.0, 1.0, 1.0], AtLeast, 1e3), row(&[1.0, 2.0], AtMost, 5e3)],
        };
        let best = optimum(&program);
        assert_eq!(best.values, [5e3, 0.0, 0.0]);
        assert_relative(best.duals[1], 1e-3, "the price");

        // A shortfall elsewhere that must be paid for leaves these wells their optimum.
        program.columns.push(column(-penalty, 0.0, 1e4));
        program.rows.push(row(&[0.0, 0.0, 0.0, 1.0], AtLeast, 10.0));
        assert_eq!(optimum(&program).values, [5e3, 0.0, 0.0, 10.0]);

        program.columns[0].upper = f64::INFINITY;
        program.rows.remove(1);
        program.rows.pop();
        assert_eq!(solve(&program).status, Status::Unbounded);
    }
}

/// With their optima.
fn solvable_sites() -> Vec<(Program, f64)> {
    let solved = |program: Program| solve(&program).optimum.map(|best| (program, best.objective));
    let programs: Vec<_> =
        seeds(40).chain([439, 442]).map(|seed| well_sites(seed, 12)).filter_map(solved).collect();
    assert!(programs.len() > 20);
    programs
}

#[test]
fn a_huge_penalty_that_need_not_be_paid_changes_no_choice_of_sites() {
    for (seed, (mut program, expected)) in solvable_sites().into_iter().enumerate() {
        let penalty = [1e12, 1e16, 1e20][seed % 3] * if program.maximize { -1.0 } else { 1.0 };
        for row in &mut program.rows[24..] {
            row.terms.push((program.columns.len(), if row.sense == AtMost { -1.0 } else { 1.0 }));
            program.columns.push(column(penalty, 0.0, 1e4));
        }
        for search in SEARCHES {
            assert_relative(optimum_by(&program, search).objective, expected, &format!("{seed} {search:?}"));
        }
    }
}

#[test]
fn the_units_of_rates_and_costs_change_no_choice_of_sites() {
    for (seed, (mut program, expected)) in solvable_sites().into_iter().enumerate() {
        let (rate, money) = [(1e-14, 1.0), (1e9, 1e-15), (1e-14, 1e12), (1.0, 1e-20)][seed % 4];
        let units: Vec<f64> =
            program.columns.iter().map(|column| if column.binary { 1.0 } else { rate }).collect();
        for (column, unit) in program.columns.iter_mut().zip(&units) {
            (column.cost, column.lower, column.upper) =
                (column.cost * money / unit, column.lower * unit, column.upper * unit);
        }
        for row in &mut program.rows {
            row.terms.iter_mut().for_each(|(column, value)| *value *= rate / units[*column]);
            row.rhs *= rate;
        }
        for search in SEARCHES {
            assert_relative(
                optimum_by(&program, search).objective,
                money * expected,
                &format!("{seed} {search:?}"),
            );
        }
    }
}

#[test]
fn maximums_that_stand_for_no_limit_change_no_choice_of_sites() {
    let with_maximum = |mut program: Program, maximum: f64| {
        for well in 0..12 {
            (program.columns[well].upper, program.rows[2 * well].terms[1].1) = (maximum, -maximum);
        }
        program.columns[24..].iter_mut().for_each(|import| import.upper = maximum);
        program
    };
    for (seed, (program, _)) in solvable_sites().into_iter().enumerate() {
        let expected = optimum(&with_maximum(program.clone(), 1e6)).objective;
        let program = with_maximum(program, [1e9, 1e14, 1e20][seed % 3]);
        for search in SEARCHES {
            assert_relative(optimum_by(&program, search).objective, expected, &format!("{seed} {search:?}"));
        }
    }
}

#[test]
fn one_maximum_that_dwarfs_the_others_changes_nothing() {
    for (seed, (mut program, expected)) in solvable_sites().into_iter().enumerate() {
        program.columns[24..].iter_mut().for_each(|import| import.upper = [1e10, 1e15, 1e19][seed % 3]);
        for search in SEARCHES {
            assert_relative(optimum_by(&program, search).objective, expected, &format!("{seed} {search:?}"));
        }
    }
}

#[test]
fn a_tiny_demand_is_met_beside_a_large_one() {
    for demand in [1e-6, 1e-9, 2e-11, 1e-20] {
        let program = Program {
            columns: [1.0 / demand, 2.0 / demand, 0.01].map(|cost| column(cost, 0.0, 1e3)).to_vec(),
            rows: vec![row(&[1.0, 1.0], AtLeast, demand), row(&[0.0, 0.0, 1.0], AtLeast, 500.0)],
            ..Program::default()
        };
        assert_eq!(optimum(&program).values, [demand, 0.0, 500.0]);

        let site = |fixed_cost| Site { price: 0.0, fixed_cost, minimum: 0.0, maximum: 1e3 };
        let mut program = sites([3.0, 2.0, 1.0].map(site));
        program.rows.extend([row(&[1.0, 1.0], AtLeast, demand), row(&[0.0, 0.0, 1.0], AtLeast, 500.0)]);
        for search in SEARCHES {
            assert_eq!(optimum_by(&program, search).objective, 3.0, "{demand} {search:?}");
        }
    }
}

#[test]
fn a_tiny_minimum_holds() {
    for minimum in [1e-3, 1e-8, 1e-13, 1e-25] {
        let site = |(price, fixed_cost)| Site { price, fixed_cost, minimum, maximum: 1e3 };
        let mut program = sites([(1.0, -5.0), (2.0, 1.0), (1.0, 1.0)].map(site));
        program.rows.push(row(&[0.0, 1.0], AtLeast, 10.0));
        for search in SEARCHES {
            assert_eq!(optimum_by(&program, search).values[0], minimum);
        }
        // The first well cannot pump its minimum, so its subsidy cannot be had.
        for shut in [row(&[1.0], AtMost, 0.0), row(&[1.0, 0.0, 1.0], AtMost, 0.5 * minimum)] {
            let mut program = program.clone();
            program.rows.push(shut);
            for search in SEARCHES {
                assert_relative(
                    optimum_by(&program, search).objective,
                    21.0,
                    &format!("{minimum} {search:?}"),
                );
            }
            program.rows.push(sparse_row([(3, 1.0)], AtLeast, 1.0));
            assert_eq!(solve(&program).status, Status::Infeasible);
            assert_eq!(conflict(&program, &[6, 7, 8], Options::default()).unwrap().rows, [7, 8]);
        }
    }
}
