use gwm::manage::{Candidate, ConstraintState, Session, Status, Sweep, Tradeoff, unobserved};
use gwm::model::*;

use crate::support::*;

fn trace(project: &Project, sweep: &Sweep) -> Tradeoff {
    let curve = Session::default().tradeoff(project, sweep, &mut unobserved).unwrap();
    assert!(curve.complete);
    curve
}

fn on_chord(curve: &Tradeoff, bound: f64) -> f64 {
    let [a, b] = &curve.points[curve.points.partition_point(|point| point.bound < bound) - 1..][..2] else {
        unreachable!()
    };
    let [left, right] = [a, b].map(|point| point.objective.unwrap());
    left + (right - left) * (bound - a.bound) / (b.bound - a.bound)
}

#[test]
fn a_linear_curve_equals_separate_solves_everywhere_and_breaks_where_the_range_ends() {
    let (project, sweep) =
        (example("dewater"), Sweep { constraints: vec![Item::Limit(0)], from: 40.0, to: 60.0 });
    let curve = trace(&project, &sweep);
    for bound in (0..20).map(|step| 40.3 + f64::from(step)) {
        assert_near(on_chord(&curve, bound), optimum(&sweep.project_at(&project, bound)), 1e-8);
    }
    let breaks: Vec<f64> =
        curve.points.iter().filter(|point| point.is_break).map(|point| point.bound).collect();
    for published in [49.477, 53.228] {
        assert!(breaks.iter().any(|found| (found - published).abs() < 1e-3), "{breaks:?}");
    }
    assert!(!breaks.contains(&50.0));
}

#[test]
fn the_curve_finds_where_the_problem_turns_infeasible() {
    let project =
        changed(&example("dewater"), |m| m.flow_variables.iter_mut().for_each(|well| well.maximum = 1_000.0));
    let sweep = Sweep { constraints: (0..10).map(Item::Limit).collect(), from: 0.0, to: 60.0 };
    let curve = trace(&project, &sweep);
    let edge = curve.infeasible_below.unwrap();
    assert_eq!(curve.infeasible_above, None);
    assert_eq!(
        [edge, edge - 1e-4].map(|bound| solve(&sweep.project_at(&project, bound)).status),
        [Status::Optimal, Status::Infeasible]
    );
}

#[test]
fn a_mixed_binary_curve_follows_separate_solves() {
    let (project, sweep) =
        (example("dewatermb"), Sweep { constraints: vec![Item::Limit(0)], from: 44.0, to: 56.0 });
    let curve = trace(&project, &sweep);
    for bound in [44.7, 47.1, 49.3, 51.9, 55.2] {
        assert_near(on_chord(&curve, bound), optimum(&sweep.project_at(&project, bound)), 5e-4);
    }
}

#[test]
fn seawaters_gradients_give_the_published_yields() {
    let project = example("seawater");
    let limits = project.management.limits.iter().enumerate();
    let gradients = limits.filter(|(_, limit)| matches!(limit.measure, Measure::Gradient { .. }));
    let curve = trace(
        &project,
        &Sweep {
            constraints: gradients.map(|(index, _)| Item::Limit(index)).collect(),
            from: 0.00375,
            to: 0.00425,
        },
    );
    let ends =
        [curve.points.first(), curve.points.last()].map(|point| point.unwrap().objective.unwrap().round());
    assert_eq!(ends, [14_088.0, 10_666.0]);
}

#[test]
fn the_next_well_map_equals_the_reduced_cost_of_a_well_put_there() {
    for (id, cell) in
        [("dewater", Cell::new(0, 3, 22)), ("seawater", Cell::new(1, 4, 6)), ("supply", Cell::new(0, 8, 9))]
    {
        let (project, mut session) = (example(id), Session::default());
        let solution = solve_in(&mut session, &project);
        let candidate = Candidate::typical(&project);
        let map = session.next_well_map(&project, &solution, &candidate, &mut unobserved).unwrap();

        let Candidate { direction, periods, cost } = candidate;
        let held = FlowVariable { direction, periods, cost, available: false, ..well("next", cell, 1.0) };
        let with_well = solve(&changed(&project, |management| management.flow_variables.push(held)));
        let reduced_cost =
            with_well.variables.iter().find(|variable| variable.name == "next").unwrap().reduced_cost;
        assert_near(map[project.flow.index(cell)], reduced_cost, 1e-4);
    }
}

#[test]
fn a_capture_map_equals_the_response_coefficients() {
    let (project, mut session) = (example("supply"), Session::default());
    let solution = solve_in(&mut session, &project);
    let Item::Limit(limit) = solution.constraints[10].item else { unreachable!() };
    let map = session
        .response_map(&project, &solution, limit, &Candidate::typical(&project), &mut unobserved)
        .unwrap();
    let capture = map[project.flow.index(project.management.flow_variables[0].cells[0].cell)];
    assert_near(capture, solution.response.unwrap().columns[0][limit], 1e-5);
    assert!(capture > 0.0 && capture < 1.0);
}

#[test]
fn a_plan_made_by_hand_is_costed_and_checked() {
    let (project, mut session) = (example("dewatermb"), Session::default());
    let guess = session.evaluate(&project, &[3_000.0, 50.0], &mut unobserved).unwrap();
    assert_near(guess.objective.unwrap(), 0.02 * 1_000.0 * 3_050.0 + 2.0 * 2_000.0, 1e-12);
    assert_eq!(
        [0, 9, 10].map(|index| guess.constraints[index].state),
        [ConstraintState::Slack, ConstraintState::Broken, ConstraintState::Broken]
    );
    assert_eq!(guess.broken_bounds, ["Q2 is below its minimum of 100."]);

    let best = solve_in(&mut session, &project);
    let rates: Vec<f64> = best.variables.iter().map(|variable| variable.value).collect();
    let copied = session.evaluate(&project, &rates, &mut unobserved).unwrap();
    assert_near(copied.objective.unwrap(), best.objective.unwrap(), 1e-12);
    assert_eq!(
        copied.constraints.iter().find(|result| result.name == dearest(&best).name).unwrap().state,
        ConstraintState::Binding
    );
}

#[test]
fn the_best_corner_of_a_slice_is_the_optimum() {
    let solution = solve(&example("dewater"));
    let slice = solution.slice([0, 6]).unwrap();
    let costs =
        slice.region([20_000.0; 2]).into_iter().map(|[x, y]| slice.objective[0] * x + slice.objective[1] * y);
    assert_near(costs.fold(f64::MAX, f64::min) + slice.objective_offset, solution.objective.unwrap(), 1e-8);
    assert!(slice.path.is_empty());
    assert_eq!(solution.slice([0, 0]), None);
}

#[test]
fn with_two_variables_the_simplex_path_leads_from_the_origin_to_the_optimum() {
    let project = changed(&example("dewater"), |m| {
        m.flow_variables.retain(|well| ["Q1", "Q7"].contains(&well.name.as_str()))
    });
    let slice = solve(&project).slice([1, 0]).unwrap();
    assert_eq!(slice.path[0], [0.0, 0.0]);
    slice
        .path
        .last()
        .unwrap()
        .iter()
        .zip(slice.optimum)
        .for_each(|(&found, expected)| assert_near(found, expected, 1e-9));
}

#[test]
fn a_nonlinear_curves_edge_has_no_plan_beyond_it() {
    let project = changed(&small_water_table(), |management| {
        management.sums = vec![sum("demand", &[("A", 1.0)], Relation::AtLeast, 0.0)];
    });
    let most = optimum(&project);
    let sweep = Sweep { constraints: vec![Item::Sum(0)], from: 0.3 * most, to: 2.1 * most };
    let edge = trace(&project, &sweep).infeasible_above.unwrap();
    assert!(most <= edge && edge < 1.002 * most, "{edge} for {most}");
}

#[test]
fn a_limit_that_the_base_all_but_meets_is_still_swept_widely() {
    let mut project = example("dewater");
    project.management.limits[0].bound = solve(&project).base_values[0] - 0.01;
    let mut solution = solve(&project);
    solution.constraints[0].range = None;
    let sweep = Sweep::around(&project, &solution, vec![Item::Limit(0)]).unwrap();
    assert!(sweep.to - sweep.from > 2.0, "{sweep:?}");
}
