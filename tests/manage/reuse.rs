//! What an edit costs, in counts of work.

use gwm::manage::{Session, Solution};
use gwm::model::*;

use crate::support::*;

/// The solve after `change`, which must equal a solve from scratch.
fn after(id: &str, change: impl FnOnce(&mut Management)) -> Solution {
    let (project, mut session) = (example(id), Session::default());
    solve_in(&mut session, &project);
    let project = changed(&project, change);
    let solution = solve_in(&mut session, &project);
    assert_near(solution.objective.unwrap(), optimum(&project), 1e-6);
    solution
}

#[test]
fn a_linear_problem_is_factored_once() {
    let work = solve(&example("dewater")).work;
    assert_eq!(
        (work.flow.orderings, work.flow.factorizations, work.flow.simulations, work.response_columns),
        (1, 1, 2, 7)
    );
}

#[test]
fn a_new_bound_or_cost_needs_only_the_last_simulation() {
    let changes: [fn(&mut Management); 3] = [
        |m| m.limits[0].bound = 50.5,
        |m| m.flow_variables[0].maximum = 1000.0,
        |m| m.flow_variables[0].cost = 1.2,
    ];
    for change in changes {
        let work = after("dewater", change).work;
        assert_eq!((work.flow.factorizations, work.flow.simulations, work.response_columns), (0, 1, 0));
        assert!(work.pivots <= 4, "{} pivots", work.pivots);
    }
}

#[test]
fn moving_a_well_recomputes_one_column() {
    let work = after("dewater", |management| {
        let cell = &mut management.flow_variables[3].cells[0].cell;
        *cell = cell.moved_to(cell.row() + 1, cell.column());
    })
    .work;
    assert_eq!((work.flow.factorizations, work.flow.simulations, work.response_columns), (0, 1, 1));
}

#[test]
fn rows_and_columns_may_come_go_and_move_at_once() {
    let solution = after("dewater", |management| {
        management.limits.remove(1);
        management.limits.reverse();
        management.limits.insert(3, limit("new", Measure::Head { cell: CENTRE }, Relation::AtMost, 46.0));
        management.flow_variables.swap(0, 5);
        management.flow_variables.insert(2, well("extra", Cell::new(0, 7, 13), 500.0));
    });
    assert_eq!(solution.work.flow.factorizations, 0);
}

#[test]
fn slp_restarts_from_its_last_optimum() {
    let cold = solve(&example("seawater"));
    let warm = after("seawater", |management| management.flow_variables[0].maximum *= 0.99);
    assert!(warm.iterations[0].step < 0.1 * cold.iterations[0].step);
    assert!(warm.iterations.len() < cold.iterations.len());
    assert_eq!(warm.work.response_columns, 8 * (warm.iterations.len() - 1));
}

#[test]
fn solving_the_same_problem_again_shows_every_iteration() {
    assert_eq!(after("seawater", |_| {}).iterations.len(), solve(&example("seawater")).iterations.len());
}
