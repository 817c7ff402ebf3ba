use std::sync::Arc;

use gwm::examples::Example;
use gwm::manage::{ConstraintResult, Options, ResponseMethod, Session, Solution, Status, unobserved};
use gwm::model::*;

pub fn example(id: &str) -> Project {
    Example::find(id).unwrap().project()
}

pub fn solve(project: &Project) -> Solution {
    solve_in(&mut Session::default(), project)
}

pub fn solve_in(session: &mut Session, project: &Project) -> Solution {
    session.solve(project, &mut unobserved).unwrap()
}

pub fn perturb(project: &Project) -> Solution {
    solve_in(
        &mut Session::new(Options { response: ResponseMethod::Perturbation, ..Options::default() }),
        project,
    )
}

#[track_caller]
pub fn optimum(project: &Project) -> f64 {
    let solution = solve(project);
    assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
    solution.objective.unwrap()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected}");
}

#[track_caller]
pub fn assert_ends(solution: &Solution, status: Status, words: &[&str]) {
    let message = solution.message.as_deref().unwrap_or_default();
    assert_eq!(solution.status, status, "{message}");
    for word in words {
        assert!(message.contains(word), "no {word:?} in: {message}");
    }
}

pub fn dearest(solution: &Solution) -> &ConstraintResult {
    solution.constraints.iter().max_by(|a, b| a.shadow_price.abs().total_cmp(&b.shadow_price.abs())).unwrap()
}

pub fn changed(project: &Project, change: impl FnOnce(&mut Management)) -> Project {
    let mut project = project.clone();
    change(&mut project.management);
    project
}

pub fn well(name: &str, cell: Cell, maximum: f64) -> FlowVariable {
    FlowVariable {
        bores: Vec::new(),
        name: name.into(),
        direction: Direction::Withdrawal,
        cells: vec![WellCell { cell, share: 1.0 }],
        periods: vec![0],
        available: true,
        minimum: 0.0,
        maximum,
        reference_rate: 0.0,
        base_rate: None,
        cost: 1.0,
        lift: None,
    }
}

pub fn limit(name: &str, measure: Measure, relation: Relation, bound: f64) -> Limit {
    Limit::new(name, measure, relation, bound, 0)
}

pub fn sum(name: &str, terms: &[(&str, f64)], relation: Relation, bound: f64) -> Sum {
    let terms = terms.iter().map(|&(variable, coefficient)| Term { variable: variable.into(), coefficient });
    Sum::new(name, terms.collect(), relation, bound)
}

/// DEWATER's grid as a water-table aquifer on a base at 0 ft, with one well whose rate is maximized by SLP.
pub fn water_table() -> Project {
    let mut project = example("dewater");
    let flow = Arc::make_mut(&mut project.flow);
    flow.periods[0].length = 1.0;
    flow.aquifer.top = Field::Uniform(200.0);
    let layer = &mut flow.aquifer.layers[0];
    (layer.kind, layer.bottom, layer.horizontal) =
        (LayerKind::Unconfined, Field::Uniform(0.0), Field::Uniform(1.0));
    project.management = Management {
        flow_variables: vec![well("A", CENTRE, 20_000.0)],
        objective: Objective { goal: Goal::Maximize, ..Objective::default() },
        limits: vec![limit("floor", Measure::Head { cell: CENTRE }, Relation::AtLeast, 45.0)],
        method: Method { kind: MethodKind::Sequential, ..Method::default() },
        ..Management::default()
    };
    project
}

/// The same on three rows of six cells, for problems that take many simulations.
pub fn small_water_table() -> Project {
    let (mut project, cell) = (water_table(), Cell::new(0, 2, 2));
    let flow = Arc::make_mut(&mut project.flow);
    flow.grid = Grid::rectangular(vec![100.0; 6], vec![100.0; 3], flow.grid.length_unit);
    let status =
        |place: usize| if place.is_multiple_of(6) { CellStatus::ConstantHead } else { CellStatus::Active };
    let layer = &mut flow.aquifer.layers[0];
    (layer.status, layer.starting_head) =
        (Field::from_cells((0..18).map(status).collect()), Field::Uniform(70.0));
    project.management.flow_variables[0].cells[0].cell = cell;
    project.management.limits[0].measure = Measure::Head { cell };
    project
}

pub const CENTRE: Cell = Cell::new(0, 9, 14);
