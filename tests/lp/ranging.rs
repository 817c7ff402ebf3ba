use gwm::lp::{Member, Optimum, Options, Program, Range, RangeEnd, Sense, Status, ranges};

use crate::programs::{general, siting, well_field};
use crate::{is_close, optimum, solve, solve_with};

/// Each end with the way that it lies from the given value; an infinite end is tried far away.
fn ends(range: &Range, given: f64) -> [(f64, f64, Option<RangeEnd>); 2] {
    [(-1.0, range.lower), (1.0, range.upper)].map(|(sign, end)| {
        (sign, end.map_or(given + sign * 100.0 * (given.abs() + 1.0), |end| end.value), end)
    })
}

fn is_basic(program: &Program, optimum: &Optimum, member: Member) -> bool {
    match member {
        Member::Row(row) => !optimum.binding[row],
        Member::Column(column) => {
            let (value, column) = (optimum.values[column], &program.columns[column]);
            column.lower < value && value < column.upper
        }
    }
}

/// Up to each end the objective follows its price. With `check_members`, for a program without ties,
/// the named members change places just past the end.
fn assert_ranges_hold(program: &Program, check_members: bool) {
    let first = optimum(program);
    let ranges = ranges(program, &first);
    let check = |range: &Range, given: f64, price: f64, set: &dyn Fn(&mut Program, f64)| {
        for (sign, value, end) in ends(range, given) {
            assert!(sign * (value - given) >= 0.0);
            let mut moved = program.clone();
            set(&mut moved, value);
            let expected = first.objective + price * (value - given);
            assert!(is_close(optimum(&moved).objective, expected, 1e-7), "{given} to {value}");
            let Some(end) = end.filter(|_| check_members) else { continue };
            set(&mut moved, value + sign * 1e-6 * value.abs().max(1e-2));
            let past = solve_with(&moved, Options { start: Some(&first.basis), ..Options::default() });
            let (Some(entering), Some(leaving)) = (end.entering, end.leaving) else {
                assert_eq!(past.status, Status::Infeasible);
                continue;
            };
            let past = past.optimum.unwrap();
            assert!(!is_basic(&moved, &past, leaving), "{end:?}");
            assert!(entering == leaving || is_basic(&moved, &past, entering), "{end:?}");
        }
    };
    for (index, row) in program.rows.iter().enumerate() {
        check(&ranges.rhs[index], row.rhs, first.duals[index], &|program, rhs| program.rows[index].rhs = rhs);
    }
    for (index, column) in program.columns.iter().enumerate() {
        let set = |program: &mut Program, cost| program.columns[index].cost = cost;
        check(&ranges.costs[index], column.cost, first.values[index], &set);
        let value = first.values[index];
        if let (Some(range), true) = (&ranges.bounds[index], column.lower < column.upper) {
            let price = first.reduced_costs[index];
            if value == column.upper {
                check(range, value, price, &|program, upper| program.columns[index].upper = upper);
            } else if value == column.lower {
                check(range, value, price, &|program, lower| program.columns[index].lower = lower);
            }
        }
    }
}

#[test]
fn prices_hold_to_the_ends_of_their_ranges() {
    let programs = (0..120).map(|seed| general(seed, 8, seed % 2 == 0));
    let solvable: Vec<Program> =
        programs.filter(|program| solve(program).status == Status::Optimal).collect();
    assert!(solvable.len() > 40);
    solvable.iter().for_each(|program| assert_ranges_hold(program, false));
}

#[test]
fn the_named_members_change_places_past_each_end() {
    for seed in [0, 1, 3, 4, 6, 9] {
        let mut program = well_field(seed, 8, 10);
        assert_ranges_hold(&program, true);
        program.maximize = false;
        program.rows.iter_mut().for_each(|row| row.sense = Sense::AtLeast);
        assert_ranges_hold(&program, true);
    }
}

#[test]
fn binary_columns_are_held_at_their_values() {
    let program = siting(0, 8, 10);
    let best = optimum(&program);
    let ranges = ranges(&program, &best);
    assert!(ranges.costs[8..].iter().all(|range| *range == Range::default()));
    let unbuilt: Vec<usize> = (0..8).filter(|&well| best.values[8 + well] == 0.0).collect();
    assert!(!unbuilt.is_empty() && unbuilt.iter().all(|&well| ranges.costs[well] == Range::default()));
    let mut fixed = program.clone();
    for (column, &value) in fixed.columns.iter_mut().zip(&best.values).skip(8) {
        (column.lower, column.upper) = (value, value);
    }
    for row in 0..10 {
        for (_, value, _) in ends(&ranges.rhs[row], program.rows[row].rhs) {
            let mut moved = fixed.clone();
            moved.rows[row].rhs = value;
            let expected = best.objective + best.duals[row] * (value - program.rows[row].rhs);
            assert!(is_close(optimum(&moved).objective, expected, 1e-8));
        }
    }
}
