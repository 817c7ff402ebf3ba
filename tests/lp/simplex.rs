use gwm::lp::Sense::{AtLeast, AtMost};
use gwm::lp::{Options, Program, Row, Status, simplex_path};

use crate::programs::{INFINITY, column, general, row, well_field};
use crate::{assert_proved, is_close, optimum, solve, solve_with};

fn two_wells() -> Program {
    Program {
        maximize: true,
        constant: 0.0,
        columns: vec![column(3.0, 0.0, 4.0), column(5.0, 0.0, INFINITY)],
        rows: vec![row(&[0.0, 2.0], AtMost, 12.0), row(&[3.0, 2.0], AtMost, 18.0)],
        families: Vec::new(),
    }
}

#[test]
fn a_program_without_rows_or_columns_is_solved() {
    assert_eq!(optimum(&Program { constant: 2.0, ..Program::default() }).objective, 2.0);
    assert_eq!(
        optimum(&Program { columns: vec![column(-1.0, 0.0, 3.0)], ..Program::default() }).values,
        [3.0]
    );
    let impossible = Program { rows: vec![row(&[], AtLeast, 1.0)], ..Program::default() };
    assert_eq!(solve(&impossible).status, Status::Infeasible);
}

#[test]
fn crossed_bounds_are_infeasible() {
    let program = Program { columns: vec![column(1.0, 2.0, 1.0)], ..Program::default() };
    assert_eq!(solve(&program).status, Status::Infeasible);
}

#[test]
fn beales_cycling_example_ends() {
    let program = Program {
        columns: [-0.75, 150.0, -0.02, 6.0].map(|cost| column(cost, 0.0, INFINITY)).to_vec(),
        rows: vec![
            row(&[0.25, -60.0, -0.04, 9.0], AtMost, 0.0),
            row(&[0.5, -90.0, -0.02, 3.0], AtMost, 0.0),
            row(&[0.0, 0.0, 1.0, 0.0], AtMost, 1.0),
        ],
        ..Program::default()
    };
    assert!(is_close(optimum(&program).objective, -0.05, 1e-12));
}

#[test]
fn a_row_of_rounding_errors_holds_nothing_back() {
    let mut program = two_wells();
    program.rows.push(Row { is_rounded: true, ..row(&[1e-20, 3e-19], AtMost, -1e-14) });
    assert!(is_close(optimum(&program).objective, 36.0, 1e-12));
}

#[test]
fn maximums_that_stand_for_no_limit_cost_no_accuracy() {
    for seed in 0..6 {
        let mut program = well_field(seed, 20, 30);
        program.rows.push(row(&[1.0; 20], AtMost, 1e6));
        let mut objective = |upper: f64| {
            program.columns.iter_mut().skip(seed as usize).for_each(|column| column.upper = upper);
            let optimum = optimum(&program);
            assert_proved(&program, &optimum, &format!("seed {seed}, maximum {upper}"));
            optimum.objective
        };
        let expected = objective(INFINITY);
        assert!([1e7, 1e12, 1e30].into_iter().all(|upper| is_close(objective(upper), expected, 1e-9)));
    }
}

#[test]
fn numbers_that_are_not_finite_end_the_solve() {
    for bad in [f64::NAN, INFINITY, -INFINITY, 1e308, 1e-320] {
        let damages: [fn(&mut Program, f64); 4] = [
            |program, bad| program.columns[1].cost = bad,
            |program, bad| program.columns[0].upper = bad,
            |program, bad| program.rows[1].rhs = bad,
            |program, bad| program.rows[1].terms[0].1 = bad,
        ];
        for damage in damages {
            let mut program = two_wells();
            damage(&mut program, bad);
            assert!(solve(&program).pivots < 10);
        }
    }
}

#[test]
fn the_pivot_limit_is_kept() {
    let outcome = solve_with(&well_field(1, 30, 50), Options { max_pivots: 5, ..Options::default() });
    assert_eq!((outcome.status, outcome.pivots), (Status::PivotLimit, 5));
    assert!(outcome.optimum.is_none());
}

#[test]
fn warm_starts_take_few_pivots() {
    let program = well_field(1, 60, 120);
    let cold = solve(&program);
    assert!((30..150).contains(&cold.pivots), "{}", cold.pivots);
    let first = cold.optimum.unwrap();
    let binding = first.binding.iter().position(|&binding| binding).unwrap();
    let basic = first.values.iter().position(|&value| 0.0 < value && value < 2e4).unwrap();
    let assert_warm = |case: &str, most: usize, change: &dyn Fn(&mut Program)| {
        let mut changed = program.clone();
        change(&mut changed);
        let warm = solve_with(&changed, Options { start: Some(&first.basis), ..Options::default() });
        assert!(warm.pivots <= most, "{case}: {} pivots", warm.pivots);
        assert_proved(&changed, &warm.optimum.unwrap(), case);
    };
    assert_warm("nothing", 0, &|_| {});
    assert_warm("limit", 12, &|program| program.rows[binding].rhs *= 0.98);
    assert_warm("cost", 12, &|program| program.columns[basic].cost *= 1.05);
    assert_warm("bound", 12, &|program| program.columns[basic].upper = first.values[basic] / 2.0);
    assert_warm("coefficients", 12, &|program| {
        let terms = program.rows.iter_mut().flat_map(|row| &mut row.terms);
        terms.enumerate().for_each(|(index, term)| term.1 *= 1.0 + 1e-3 * (index % 7) as f64);
    });
}

#[test]
fn any_start_gives_the_same_answer() {
    // Bases of other programs are singular, unbalanced or of another size altogether.
    let programs: Vec<Program> = (0..80).map(|seed| general(seed, 6, true)).collect();
    let starts: Vec<_> = programs.iter().filter_map(|program| solve(program).optimum).collect();
    for (seed, program) in programs.iter().enumerate() {
        let cold = solve(program);
        for start in &starts {
            let warm = solve_with(program, Options { start: Some(&start.basis), ..Options::default() });
            assert_eq!(warm.status, cold.status, "seed {seed}");
            warm.optimum.inspect(|optimum| assert_proved(program, optimum, &format!("seed {seed}")));
        }
    }
}

#[test]
fn the_path_climbs_from_vertex_to_vertex() {
    assert_eq!(simplex_path(&two_wells()), [[0.0, 0.0], [0.0, 6.0], [2.0, 6.0]]);
}

#[test]
fn the_path_from_an_infeasible_start_ends_at_the_optimum() {
    let mut program = two_wells();
    program.rows.push(row(&[2.0, 1.0], AtLeast, 3.0));
    let path = simplex_path(&program);
    assert_eq!(path[0], [0.0, 0.0]);
    assert!(path[1..].iter().all(|vertex| program.rows[2].activity(vertex) >= 3.0), "{path:?}");
    let last = path.last().unwrap();
    assert!(is_close(last[0], 2.0, 1e-12) && is_close(last[1], 6.0, 1e-12), "{path:?}");
}
