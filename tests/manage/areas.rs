//! Limits over areas, against the same problem with a plain limit in every cell.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use gwm::lp;
use gwm::manage::{ConstraintState, Event, Session, Solution, Status, unobserved};
use gwm::model::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::*;

pub fn block(rows: Range<usize>, columns: Range<usize>) -> impl Iterator<Item = Cell> {
    rows.flat_map(move |row| columns.clone().map(move |column| Cell::new(0, row, column)))
}

/// DEWATER without its binary variables, and with one limit on a block of 99 cells around its wells.
pub fn pit() -> Project {
    changed(&example("dewater"), |management| {
        let measure = Measure::area(AreaKind::Head, block(5..14, 10..21));
        management.limits = vec![limit("pit", measure, Relation::AtMost, 50.0)];
    })
}

pub fn written_out(project: &Project) -> Project {
    project.written_out().0.into_owned()
}

/// A square aquifer between two lines of constant head.
fn square(side: usize, has_water_table: bool) -> Project {
    let mut project = if has_water_table { water_table() } else { example("dewater") };
    let flow = Arc::make_mut(&mut project.flow);
    let widths = vec![2_000.0 / side as f64; side];
    flow.grid = Grid::rectangular(widths.clone(), widths, flow.grid.length_unit);
    let status = |place| match place % side {
        column if column == 0 || column == side - 1 => CellStatus::ConstantHead,
        _ => CellStatus::Active,
    };
    let layer = &mut flow.aquifer.layers[0];
    (layer.status, layer.starting_head) =
        (Field::from_cells((0..side * side).map(status).collect()), Field::Uniform(70.0));
    project.management = Management { method: project.management.method.clone(), ..Management::default() };
    project
}

/// Dewatering, a yield, or containment, in turn; every other one with a cost for each site, or a second area.
fn drawn(seed: u64, has_water_table: bool) -> Project {
    let (mut project, random) = (square(14, has_water_table), &mut Pcg64::seed_from_u64(seed));
    let layer = &mut Arc::make_mut(&mut project.flow).aquifer.layers[0];
    let typical = layer.horizontal.at(0);
    layer.horizontal = Field::from_cells((0..196).map(|_| typical * random.random_range(0.5..2.0)).collect());
    let management = &mut project.management;
    for number in 0..random.random_range(3..8) {
        let cell = Cell::new(0, random.random_range(3..11), random.random_range(3..11));
        let maximum = random.random_range(600.0..2_000.0);
        let cost = random.random_range(1.0..1.5);
        management.flow_variables.push(FlowVariable { cost, ..well(&format!("Q{number}"), cell, maximum) });
    }
    let mut cells = || {
        let [row, column] = [(); 2].map(|()| random.random_range(2..6));
        block(row..row + random.random_range(3..8), column..column + random.random_range(3..8))
    };
    let (first, second) = (cells(), cells());
    let (kind, relation, bound) = match seed % 3 {
        0 => (AreaKind::Head, Relation::AtMost, random.random_range(58.0..68.0)),
        1 => (AreaKind::Drawdown, Relation::AtMost, random.random_range(2.0..12.0)),
        _ => (AreaKind::InwardGradient, Relation::AtLeast, random.random_range(-0.002..0.001)),
    };
    management.limits.push(limit("area", Measure::area(kind, first), relation, bound));
    if kind == AreaKind::Drawdown {
        management.objective.goal = Goal::Maximize;
    }
    if seed % 4 >= 2 {
        let floor = random.random_range(45.0..62.0);
        management.limits.push(limit(
            "floor",
            Measure::area(AreaKind::Head, second),
            Relation::AtLeast,
            floor,
        ));
    }
    if seed % 2 == 1 {
        let cost = if kind == AreaKind::Drawdown { -100.0 } else { 300.0 } * project.flow.periods[0].length;
        let site = |well: &FlowVariable| BinaryVariable {
            name: format!("B{}", well.name),
            members: vec![well.name.clone()],
            cost,
        };
        management.binary_variables = management.flow_variables.iter().map(site).collect();
    }
    project
}

/// Reads the heads themselves, and not what the solution says of them.
#[track_caller]
fn assert_holds_everywhere(project: &Project, solution: &Solution) {
    let values: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
    let cells = Session::default().evaluate(&written_out(project), &values, &mut unobserved).unwrap();
    for (limit, cell) in written_out(project).management.limits.iter().zip(&cells.constraints) {
        let slack = limit.relation.slack(cell.simulated.unwrap(), limit.bound);
        assert!(slack >= -1e-5 * limit.bound.abs().max(0.01), "{:?} misses by {slack}", limit.measure);
    }
}

fn with_bound(project: &Project, limit: usize, bound: f64) -> Project {
    changed(project, |management| management.limits[limit].bound = bound)
}

#[test]
fn one_limit_holds_in_every_cell_where_points_do_not() {
    let (project, points) = (pit(), solve(&example("dewater")));
    let values: Vec<f64> = points.variables.iter().map(|variable| variable.value).collect();
    let between = Session::default().evaluate(&project, &values, &mut unobserved).unwrap();
    assert_eq!(between.constraints[0].state, ConstraintState::Broken);
    assert!(between.areas[0].tight.iter().any(|member| member.state == ConstraintState::Broken));

    let (solution, whole) = (solve(&project), solve(&written_out(&project)));
    assert_ends(&solution, Status::Optimal, &[]);
    assert_holds_everywhere(&project, &solution);
    assert_near(solution.objective.unwrap(), whole.objective.unwrap(), 1e-10);
    let ([result], [area]) = (&solution.constraints[..], &solution.areas[..]) else { panic!("one of each") };
    assert_near(result.simulated.unwrap(), 50.0, 1e-9);
    assert_near(result.shadow_price, whole.constraints.iter().map(|cell| cell.shadow_price).sum(), 1e-8);
    let priced = (0..99).filter(|&cell| whole.constraints[cell].shadow_price != 0.0);
    assert!(area.tight.iter().map(|member| member.index).eq(priced));
    assert_eq!(solution.base_values, [whole.base_values.iter().copied().fold(0.0, f64::max)]);
    assert_eq!((solution.iterations[0].predicted.len(), solution.iterations[0].simulated.len()), (1, 1));
    let responses = |solution: &Solution, row| solution.response.as_ref().unwrap().columns[0][row];
    assert_eq!(responses(&solution, 0), responses(&whole, area.worst.index));
}

/// Gives how many had an optimum, and how many none.
fn compare(seeds: Range<u64>, has_water_table: bool, tolerance: f64) -> [usize; 2] {
    let mut counts = [0; 2];
    for seed in seeds {
        let project = drawn(seed, has_water_table);
        let (solution, whole) = (solve(&project), solve(&written_out(&project)));
        assert_eq!(solution.status, whole.status, "seed {seed}: {:?}", solution.message);
        if solution.status == Status::Optimal {
            let [found, expected] = [&solution, &whole].map(|solution| solution.objective.unwrap());
            assert!(
                (found - expected).abs() <= tolerance * expected.abs(),
                "seed {seed}: {found}, {expected}"
            );
            assert_holds_everywhere(&project, &solution);
            counts[0] += 1;
        } else {
            let mut eased = project.clone();
            for change in &solution.conflict.expect("a conflict").relaxation {
                *eased.management.bound_mut(change.item).unwrap() = change.to;
            }
            assert_eq!(solve(&eased).status, Status::Optimal, "seed {seed}");
            counts[1] += 1;
        }
    }
    counts
}

#[test]
fn linear_problems_agree_with_all_their_rows_written_out() {
    let [optimal, infeasible] = compare(0..120, false, 1e-8);
    assert!(optimal >= 60 && infeasible >= 15, "{optimal}, {infeasible}");
}

#[test]
fn nonlinear_problems_agree_with_all_their_rows_written_out() {
    let [optimal, infeasible] = compare(0..12, true, 1e-4);
    assert!(optimal >= 6 && infeasible >= 1, "{optimal}, {infeasible}");
}

#[test]
fn a_price_holds_to_the_ends_of_its_range_and_no_further() {
    let mut ends = 0;
    for project in (0..60).step_by(2).map(|seed| drawn(seed, false)) {
        let solution = solve(&project);
        for (index, result) in solution.constraints.iter().enumerate() {
            let range = result.range.as_ref().unwrap();
            for end in [&range.lower, &range.upper].into_iter().flatten() {
                let miss = |share: f64| {
                    let change = share * (end.value - result.bound);
                    let found = solve(&with_bound(&project, index, result.bound + change)).objective?;
                    let expected = solution.objective.unwrap() + result.shadow_price * change;
                    Some((found - expected).abs() / expected.abs().max(1.0))
                };
                assert!(miss(0.999).unwrap() < 1e-7, "{}: {range:?}", result.name);
                assert!(miss(1.2).is_none_or(|miss| miss > 1e-11), "{}: {range:?}", result.name);
                ends += 1;
            }
        }
    }
    assert!(ends >= 30, "{ends}");
}

#[test]
fn a_conflict_needs_each_of_its_areas() {
    let mut sizes = [0; 3];
    for project in (0..120).map(|seed| drawn(seed, false)) {
        let Some(conflict) = solve(&project).conflict else { continue };
        let only = |kept: &dyn Fn(&String) -> bool| {
            let named = |limit: &Limit| conflict.constraints.iter().any(|member| member.name == limit.name);
            let rest = changed(&project, |management| {
                management.limits.retain(|limit| named(limit) && kept(&limit.name))
            });
            solve(&written_out(&rest)).status
        };
        assert_eq!(only(&|_| true), Status::Infeasible);
        for member in &conflict.constraints {
            assert_eq!(only(&|name| *name != member.name), Status::Optimal);
        }
        sizes[conflict.constraints.len()] += 1;
    }
    assert!(sizes[1] > 0 && sizes[2] > 0, "{sizes:?}");
}

#[test]
fn an_area_is_eased_only_as_far_as_its_worst_cell_needs() {
    let project = changed(&pit(), |management| {
        management.flow_variables.iter_mut().for_each(|well| well.maximum = 200.0)
    });
    let conflict = solve(&project).conflict.unwrap();
    let flat_out = Session::default().evaluate(&project, &[200.0; 7], &mut unobserved).unwrap();
    let [change] = &conflict.relaxation[..] else { panic!("{conflict:?}") };
    assert_eq!((change.item, conflict.constraints.len()), (Item::Limit(0), 1));
    assert_near(change.to, flat_out.constraints[0].simulated.unwrap(), 1e-3);
}

#[test]
fn it_is_unbounded_only_if_no_cell_holds_it() {
    let endless = changed(&pit(), |management| {
        management.objective.goal = Goal::Maximize;
        management.flow_variables.iter_mut().for_each(|well| well.maximum = 1e20);
    });
    assert_eq!(solve(&endless).status, Status::Unbounded);
    let held = changed(&endless, |management| management.limits[0].relation = Relation::AtLeast);
    assert_near(optimum(&held), optimum(&written_out(&held)), 1e-10);
}

#[test]
fn a_dry_cell_breaks_it_as_it_does_a_point() {
    let measure = Measure::area(AreaKind::Head, block(0..3, 1..4));
    let mut project = changed(&small_water_table(), |management| management.limits[0].measure = measure);
    let bottom = |place| if place == 1 { 75.0 } else { 0.0 };
    Arc::make_mut(&mut project.flow).aquifer.layers[0].bottom =
        Field::from_cells((0..18).map(bottom).collect());
    let solution = solve(&project);
    assert_ends(&solution, Status::NotConverged, &["limit floor (layer 1, row 1, column 2) is dry"]);
    assert_eq!(solution.message, solve(&written_out(&project)).message);
    let by_hand = Session::default().evaluate(&project, &[10.0], &mut unobserved).unwrap();
    assert_eq!(
        (by_hand.constraints[0].simulated, by_hand.constraints[0].state),
        (None, ConstraintState::Broken)
    );
    assert_eq!(by_hand.areas[0].worst.measure, Measure::Head { cell: Cell::new(0, 0, 1) });
}

#[test]
fn a_search_tells_only_of_plans_that_hold_and_keeps_one_when_cancelled() {
    let mut heard = 0;
    for project in (1..60).step_by(2).map(|seed| drawn(seed, false)) {
        let mut best = None;
        let mut stop_at_first = |event: Event| match event {
            Event::Search(lp::Event::Best(_, standing)) => {
                best = standing.best;
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        };
        let solution = Session::default().solve(&project, &mut stop_at_first).unwrap();
        if let Some(best) = best {
            assert_near(solution.objective.unwrap(), best, 1e-8);
            assert_holds_everywhere(&project, &solution);
            heard += 1;
        }
    }
    assert!(heard >= 15, "{heard}");
}

/// 10,000 cells to dewater, with 20 wells around them.
pub fn large_pit() -> Project {
    let mut project = square(140, false);
    let ring = (0..5).flat_map(|step| {
        let along = 21 + 23 * step;
        [(17, along), (122, along + 3), (along + 1, 17), (along + 4, 122)]
    });
    let wells = ring
        .enumerate()
        .map(|(number, (row, column))| well(&format!("Q{number}"), Cell::new(0, row, column), 1e4));
    project.management.flow_variables = wells.collect();
    let measure = Measure::area(AreaKind::Head, block(20..120, 20..120));
    project.management.limits = vec![limit("pit", measure, Relation::AtMost, 60.0)];
    project
}

#[test]
fn a_moved_bound_on_ten_thousand_cells_costs_one_simulation_and_a_few_pivots() {
    let (project, session) = (large_pit(), &mut Session::default());
    let first = solve_in(session, &project);
    assert_ends(&first, Status::Optimal, &[]);
    assert_holds_everywhere(&project, &first);
    let flow = first.work.flow;
    assert_eq!((flow.factorizations, flow.simulations, first.work.response_columns), (1, 2, 20));
    assert!(flow.solves <= 26 && first.work.pivots <= 150, "{:?}", first.work);

    let moved = solve_in(session, &with_bound(&project, 0, 59.0));
    let flow = moved.work.flow;
    assert_eq!((flow.factorizations, flow.simulations, moved.work.response_columns), (0, 1, 0));
    assert!(moved.work.pivots <= 2, "{:?}", moved.work);
    assert_near(moved.objective.unwrap(), 1.1 * first.objective.unwrap(), 1e-8);
}

#[test]
fn faults_of_an_area_are_named() {
    let fault = |kind, cells: Vec<Cell>, relation| {
        let project = changed(&pit(), |management| {
            management.limits[0] = limit("a", Measure::area(kind, cells), relation, 0.0)
        });
        let errors: Vec<_> = project.validate().into_iter().filter(Diagnostic::is_error).collect();
        assert_eq!(errors.len(), 1, "{errors:?}");
        errors[0].message.clone()
    };
    assert!(fault(AreaKind::Head, Vec::new(), Relation::AtMost).contains("no cells"));
    assert!(
        fault(AreaKind::Head, block(18..25, 3..9).collect(), Relation::AtMost)
            .contains("row 21, column 4 is outside")
    );
    assert!(
        fault(AreaKind::InwardGradient, block(3..5, 3..5).collect(), Relation::AtMost)
            .contains("only a lower bound")
    );
    assert!(
        fault(AreaKind::InwardGradient, block(0..20, 0..30).collect(), Relation::AtLeast).contains("no edge")
    );
}

#[test]
fn an_edge_has_a_member_for_each_face() {
    let flow = example("dewater").flow;
    let faces = Measure::area(AreaKind::InwardGradient, block(0..2, 4..7)).members(&flow);
    // None lies along the grid's north side.
    assert_eq!(faces.len(), 7);
    let (higher, lower) = (Cell::new(0, 0, 3), Cell::new(0, 0, 4));
    assert_eq!(faces[0], Measure::Gradient { higher, lower, distance: 100.0 });
}
