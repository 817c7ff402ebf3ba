//! SLP where streams, drains and cells go dry.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::manage::{ConstraintState, Event, Session, Solution, Status, unobserved};
use gwm::model::*;

use crate::rough_problems::{Posed, pose};
use crate::support::*;

/// Whether a simulation of the plan alone, with the finer rounding of a forward run, breaks nothing by much.
fn holds_when_simulated(project: &Project, solution: &Solution) -> bool {
    let rates: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
    let plan = Session::default().evaluate(project, &rates, &mut unobserved).unwrap();
    let is_met = |result: &gwm::manage::ConstraintResult| {
        result.state != ConstraintState::Broken
            || result.simulated.is_some_and(|value| (value - result.bound).abs() <= 1e-3 * result.bound.abs())
    };
    plan.constraints.iter().all(is_met)
}

#[test]
fn a_problem_with_a_feasible_plan_is_solved_at_least_as_well() {
    let count = std::env::var("GWM_ROUGH_PROBLEMS").map_or(32, |count| count.parse().unwrap());
    // After the first: an optimum far from the first one, a ridge, feasible islands, a film of water that
    // never settles, no flow solution at the base rates, a stream that is cut off, and a demand that one well
    // must meet alone.
    for seed in (0..count).chain([168, 266, 820, 1456, 1616, 147, 2968, 4521, 4638]) {
        let Posed { kind, project, rates, objective } = pose(seed);
        let solution = solve(&project);
        let context = format!("seed {seed}, {kind:?}, known plan {rates:?}: {:?}", solution.message);
        assert_eq!(solution.status, Status::Optimal, "{context}");
        let sign = if project.management.objective.goal == Goal::Maximize { 1.0 } else { -1.0 };
        let found = solution.objective.unwrap();
        assert!(sign * (objective - found) <= 0.01 * objective.abs(), "{found} for {objective}; {context}");
        assert!(holds_when_simulated(&project, &solution), "{context}");
    }
}

/// Three cells: a constant head of 50, a drain at 51 and an injection well. The drain carries (Q - 1000) / 2.
fn dry_spring(maximum: f64) -> Project {
    let mut project = example("dewater");
    let flow = Arc::make_mut(&mut project.flow);
    flow.grid = Grid::rectangular(vec![100.0; 3], vec![100.0], flow.grid.length_unit);
    flow.periods[0].length = 1.0;
    let layer = &mut flow.aquifer.layers[0];
    layer.status = Field::from_cells(vec![CellStatus::ConstantHead, CellStatus::Active, CellStatus::Active]);
    (layer.starting_head, layer.horizontal) = (Field::Uniform(50.0), Field::Uniform(1000.0));
    let cell = Cell::new(0, 0, 1);
    flow.boundaries.set(Schedule::always(vec![Drain {
        cell,
        elevation: 51.0,
        conductance: 1000.0,
        tag: None,
    }]));
    let quantity = Quantity::DrainFlow { drains: vec![DrainId { cell, tag: None }], period: 0 };
    project.management = Management {
        flow_variables: vec![FlowVariable {
            direction: Direction::Injection,
            ..well("Q", Cell::new(0, 0, 2), maximum)
        }],
        state_variables: vec![StateVariable { name: "spring".into(), quantity, cost: 0.0 }],
        method: Method { kind: MethodKind::Sequential, ..Method::default() },
        ..Management::default()
    };
    project
}

fn with_flow(project: &Project, goal: Goal, relation: Relation, bound: f64) -> Project {
    changed(project, |management| {
        management.objective.goal = goal;
        management.sums = vec![sum("flow", &[("spring", 1.0)], relation, bound)];
    })
}

#[test]
fn a_dry_spring_is_made_to_flow_whatever_the_maximum() {
    for maximum in [1e4, 1e9, 1e20] {
        for (goal, relation) in [
            (Goal::Minimize, Relation::AtLeast),
            (Goal::Maximize, Relation::AtMost),
            (Goal::Minimize, Relation::Equal),
        ] {
            assert_near(optimum(&with_flow(&dry_spring(maximum), goal, relation, 500.0)), 2000.0, 1e-6);
        }
    }
}

#[test]
fn an_objective_that_is_flat_at_the_start_is_still_improved() {
    let project = changed(&dry_spring(10_000.0), |management| {
        management.objective.goal = Goal::Maximize;
        (management.flow_variables[0].cost, management.state_variables[0].cost) = (-0.1, 1.0);
    });
    assert_near(optimum(&project), 3500.0, 1e-9);
}

#[test]
fn infeasible_says_that_it_is_local_and_offers_what_was_simulated() {
    let mut project = with_flow(&dry_spring(3000.0), Goal::Minimize, Relation::AtLeast, 1500.0);
    let solution = solve(&project);
    assert_ends(&solution, Status::Infeasible, &["flow", "maximum of Q", "local"]);
    let change = &solution.conflict.unwrap().relaxation[0];
    assert_near(change.to, 1000.0, 1e-3);
    project.management.sums[0].bound = change.to;
    assert_near(optimum(&project), 3000.0, 1e-3);
}

#[test]
fn sums_that_contradict_each_other_are_proved_to() {
    let solution = solve(&changed(&water_table(), |management| {
        management.sums = vec![
            sum("much", &[("A", 1.0)], Relation::AtLeast, 900.0),
            sum("little", &[("A", 1.0)], Relation::AtMost, 800.0),
        ];
    }));
    assert_ends(&solution, Status::Infeasible, &["much, little"]);
    assert!(!solution.conflict.unwrap().is_local && !solution.message.unwrap().contains("local"));
}

#[test]
fn unbounded_and_one_matrix_say_that_they_are_local() {
    let endless = with_flow(&dry_spring(1e20), Goal::Maximize, Relation::AtLeast, 0.0);
    assert_ends(&solve(&endless), Status::Unbounded, &["local"]);
    let mut once = with_flow(&dry_spring(1e4), Goal::Minimize, Relation::AtLeast, 500.0);
    once.management.method = Method { perturbation: 0.01, ..Method::default() };
    assert_ends(&solve(&once), Status::Infeasible, &["local"]);
}

fn two_unlimited_wells() -> Project {
    changed(&small_water_table(), |management| {
        management.limits.clear();
        management.flow_variables.push(well("B", Cell::new(0, 0, 4), 20_000.0));
    })
}

#[test]
fn wells_that_draw_their_cells_dry_keep_their_best_plan_and_are_offered_limits() {
    let mut project = two_unlimited_wells();
    let blocked = solve(&project);
    assert_ends(
        &blocked,
        Status::NotConverged,
        &["cell of well", "goes dry", "A head of at least", "best plan"],
    );
    assert!(holds_when_simulated(&project, &blocked));
    // The first program's plan dried the wells, and only a retreat from it was simulated.
    assert!(!blocked.iterations[0].holds && blocked.iterations.last().unwrap().holds);
    let mut names: Vec<_> = blocked.offered_limits.iter().map(|limit| limit.name.as_str()).collect();
    names.sort_unstable();
    assert_eq!(names, ["Awet", "Bwet"]);

    project.management.limits = blocked.offered_limits.clone();
    assert_near(optimum(&project), blocked.objective.unwrap(), 0.03);
}

#[test]
fn a_limit_below_where_the_cell_gives_out_is_an_optimum_with_a_warning() {
    let low = solve(&changed(&small_water_table(), |management| management.limits[0].bound = 1.0));
    assert_eq!(low.status, Status::Optimal, "{:?}", low.message);
    assert!(low.warnings.iter().any(|warning| warning.contains("well A") && warning.contains("goes dry")));
    let higher = optimum(&changed(&small_water_table(), |management| management.limits[0].bound = 25.0));
    assert!(low.objective.unwrap() > higher);
}

#[test]
fn a_cancelled_solve_keeps_the_best_plan_that_met_every_limit() {
    let project = two_unlimited_wells();
    let mut stop = |event: Event| match event {
        Event::Iteration(iteration, _) if iteration.number == 2 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let solution = Session::default().solve(&project, &mut stop).unwrap();
    assert_ends(&solution, Status::Cancelled, &["best plan"]);
    assert!(solution.objective.unwrap() > 0.0 && holds_when_simulated(&project, &solution));
}

#[test]
fn smooth_problems_take_no_simulation_more_than_their_iterations_need() {
    for id in ["seawater", "supply"] {
        let solution = solve(&example(id));
        assert_eq!((solution.iterations.len(), solution.work.flow.simulations), (3, 4), "{id}");
    }
}
