//! The work that branch and cut takes, its bound, and how it stops.

use std::ops::ControlFlow;

use gwm::lp::Sense::{AtLeast, AtMost, Equal};
use gwm::lp::{self, Event, Options, Outcome, Program, Search, Status};

use crate::programs::{column, row};
use crate::site_programs::{Site, knapsacks, sites, sparse_row, well_sites};
use crate::{SEARCHES, assert_proved, is_close, optimum, solve, solve_with};

fn equal_wells(count: usize, price: f64, demand: f64) -> Program {
    let mut program =
        sites((0..count).map(|_| Site { price, fixed_cost: 1.0, minimum: 0.0, maximum: 2000.0 }));
    program.rows.push(row(&vec![1.0; count], AtLeast, demand));
    program
}

/// Each ten wells meet a demand of their own, so a plain tree is the product of the districts' trees.
fn districts(count: usize) -> Program {
    let spread = |well: usize, stride: usize| (well * stride % 101) as f64 / 100.0;
    let mut program = sites((0..10 * count).map(|well| Site {
        price: 2.0 + 4.0 * spread(well, 37),
        fixed_cost: 5e3 + 1e4 * spread(well, 59),
        minimum: 100.0,
        maximum: 600.0 + 900.0 * spread(well, 17),
    }));
    let demand = |district| sparse_row((0..10).map(|well| (10 * district + well, 1.0)), AtLeast, 3100.0);
    program.rows.extend((0..count).map(demand));
    program
}

fn assert_work(outcome: &Outcome, subproblems: usize, pivots: usize) {
    assert_eq!(outcome.status, Status::Optimal);
    let work = (outcome.subproblems, outcome.pivots);
    assert!(work.0 <= subproblems && work.1 <= pivots, "{work:?}");
}

#[test]
fn the_fewest_of_many_equal_wells_need_no_tree() {
    for price in [0.0, 1e-3] {
        let outcome = solve(&equal_wells(30, price, 15_000.0));
        assert_work(&outcome, 1, 50);
        assert!(is_close(outcome.optimum.unwrap().objective, 8.0 + 15_000.0 * price, 1e-12));
    }
}

#[test]
fn a_demand_on_a_total_that_another_row_defines_is_rounded_too() {
    let site =
        |well| Site { price: 1e-3, fixed_cost: 1.0 + f64::from(well) / 1e3, minimum: 0.0, maximum: 2000.0 };
    let mut program = sites((0..30).map(site));
    program.columns.push(column(0.0, 0.0, 1e5));
    program.rows.push(sparse_row((0..30).map(|well| (well, 1.0)).chain([(60, -1.0)]), Equal, 0.0));
    program.rows.push(sparse_row([(60, 1.0)], AtLeast, 15_000.0));
    let outcome = solve(&program);
    assert_work(&outcome, 1, 50);
    assert!(is_close(outcome.optimum.unwrap().objective, 23.028, 1e-12));
}

#[test]
fn equal_wells_are_not_tried_in_every_order() {
    // Three sizes of pump, run at full rate, must give a total exactly.
    let site = |well: usize| {
        let rate = [1013.0, 1709.0, 2311.0][well % 3];
        Site { price: 0.0, fixed_cost: f64::sqrt(rate), minimum: rate, maximum: rate }
    };
    let mut program = sites((0..45).map(site));
    program.rows.push(row(&[1.0; 45], Equal, 9.0 * 1013.0 + 7.0 * 1709.0 + 4.0 * 2311.0));
    let outcome = solve(&program);
    assert_work(&outcome, 1500, 4000);
    assert_eq!(outcome.optimum.unwrap().values[45..].iter().sum::<f64>(), 20.0);
}

#[test]
fn districts_do_not_multiply_the_tree() {
    assert_work(&solve(&districts(15)), 150, 2500);
    let plain = Options { search: Search::PlainTree, max_subproblems: 2000, ..Options::default() };
    assert_eq!(solve_with(&districts(15), plain).status, Status::SubproblemLimit);
}

#[test]
fn fields_of_sixty_sites_take_little_work() {
    let outcomes: Vec<Outcome> = (2..12).map(|seed| solve(&well_sites(seed, 60))).collect();
    assert!(outcomes.iter().all(|outcome| matches!(outcome.status, Status::Optimal | Status::Infeasible)));
    let work =
        outcomes.iter().fold((0, 0), |sum, outcome| (sum.0 + outcome.subproblems, sum.1 + outcome.pivots));
    assert!(work.0 < 15_000 && work.1 < 200_000, "{work:?}");
}

#[test]
fn thousands_of_sites_at_their_minimum_take_a_few_pivots() {
    let count = 5000;
    let site = |well| Site {
        price: 1.0 + f64::from(well) / 1e4,
        fixed_cost: -500.0,
        minimum: 100.0,
        maximum: 900.0,
    };
    let mut program = sites((0..5000).map(site));
    program.rows.push(row(&vec![1.0; count], AtLeast, 101.0 * count as f64));
    let outcome = solve(&program);
    assert_work(&outcome, 1, 20);
    let best = outcome.optimum.unwrap();
    // The seventh cheapest well is the one at the margin, with 200 of its 800 in use.
    let range = lp::ranges(&program, &best).rhs[2 * count];
    assert_eq!((range.lower.unwrap().value, range.upper.unwrap().value), (504_800.0, 505_600.0));
    assert!(is_close(best.duals[2 * count], 1.0006, 1e-12));
}

#[test]
fn a_gap_saves_work_and_its_bound_is_true() {
    let programs = (0..30).map(|seed| well_sites(seed, 16)).chain((0..10).map(|seed| knapsacks(seed, 18)));
    let mut saved = [0; 2];
    for program in programs.filter(|program| solve(program).status == Status::Optimal) {
        let sign = if program.maximize { -1.0 } else { 1.0 };
        for (search, saved) in SEARCHES.into_iter().zip(&mut saved) {
            let [exact, rough] =
                [0.0, 0.05].map(|gap| solve_with(&program, Options { gap, search, ..Options::default() }));
            let (best, found) = (exact.optimum.unwrap(), rough.optimum.unwrap());
            assert_eq!((exact.bound, rough.status), (Some(best.objective), Status::Optimal));
            assert_proved(&program, &found, "within the gap");
            assert!(lp::gap(found.objective, found.bound.unwrap()) <= 0.05);
            assert!(sign * (found.bound.unwrap() - best.objective) <= 1e-8 * best.objective.abs());
            *saved += exact.pivots as i64 - rough.pivots as i64;
        }
    }
    assert!(saved.iter().all(|&pivots| pivots > 500), "{saved:?}");
}

#[test]
fn a_search_that_is_cancelled_at_any_moment_keeps_its_best_solution_and_a_true_bound() {
    let program = districts(6);
    let expected = optimum(&program).objective;
    let mut cancelled = 0;
    for patience in (0..30).map(|step| step * step) {
        let (mut events, mut announced) = (0, None);
        let outcome = lp::solve(&program, Options::default(), &mut |event| {
            if let Event::Best(values, standing) = event {
                announced = Some((values.to_vec(), standing.best.unwrap()));
            }
            assert!(event.standing().bound.is_none_or(|bound| bound <= expected * (1.0 + 1e-9)));
            events += 1;
            if events > patience { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert!(events <= patience + 3, "{events} events, after a cancel at {patience}");
        assert!(outcome.bound.unwrap() <= expected * (1.0 + 1e-9));
        assert_eq!(outcome.optimum.clone().map(|best| (best.values, best.objective)), announced);
        if outcome.status == Status::Cancelled {
            cancelled += 1;
        } else {
            assert!(is_close(outcome.optimum.unwrap().objective, expected, 1e-9));
        }
    }
    assert!(cancelled > 5);
}

#[test]
fn the_last_choice_of_sites_is_the_first_solution_of_the_next_solve() {
    let program = districts(6);
    let best = optimum(&program);
    let again = lp::solve(&program, Options { start: Some(&best.basis), ..Options::default() }, &mut |_| {
        ControlFlow::Break(())
    });
    assert_eq!(again.optimum.unwrap().values, best.values);
}

#[test]
fn a_long_search_records_a_sample_of_its_subproblems() {
    let plain = Options { search: Search::PlainTree, max_subproblems: 20_000, ..Options::default() };
    let outcome = solve_with(&equal_wells(30, 0.0, 15_000.0), plain);
    assert_eq!((outcome.subproblems, outcome.nodes.last().unwrap().number), (20_000, 19_999));
    assert!(outcome.nodes.len() < 5000 && (0..2048).all(|index| outcome.nodes[index].number == index));
}

#[test]
fn a_conflict_among_many_sites_is_found() {
    // Seven wells would do if two could be built in part, but each that is built pumps its maximum.
    let site = |_| Site { price: 1.0, fixed_cost: 1.0, minimum: 2000.0, maximum: 2000.0 };
    let mut program = sites((0..40).map(site));
    program.rows.extend(
        [(AtLeast, 14_500.0), (AtMost, 15_500.0), (AtMost, 9e4)]
            .map(|(sense, rhs)| row(&[1.0; 40], sense, rhs)),
    );
    let options = Options { max_subproblems: 100, ..Options::default() };
    let conflict = lp::conflict(&program, &[80, 81, 82], options).unwrap();
    assert_eq!((conflict.rows, conflict.needs_binaries), (vec![80, 81], true));
}
