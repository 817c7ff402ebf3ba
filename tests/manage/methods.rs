use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::manage::{ConstraintState, Event, Session, Status};
use gwm::model::*;

use crate::support::*;

#[test]
fn the_examples_reach_their_published_optima() {
    let published =
        [("dewater", 2_865_655.0), ("dewatermb", 63_598.11), ("seawater", 14_087.82), ("supply", 53_021.68)];
    for (id, objective) in published {
        assert_near(optimum(&example(id)), objective, 2e-6);
    }
}

/// The figures are those that GWM-2005 prints for the same files.
#[test]
fn the_teaching_examples_reach_the_optima_of_gwm_2005() {
    let printed =
        [("plume", 100_866.1), ("wetland", 4_795.056), ("drought", 165_155.4), ("commons", 731_079.6)];
    for (id, objective) in printed {
        assert_near(optimum(&example(id)), objective, 2e-6);
    }
}

#[test]
fn perturbations_and_derivatives_give_one_matrix_on_a_linear_model() {
    let project = example("dewater");
    let (exact, perturbed) = (solve(&project), perturb(&project));
    let [exact, perturbed] =
        [&exact, &perturbed].map(|solution| solution.response.as_ref().unwrap().columns.concat());
    assert_eq!(exact.len(), 70);
    exact.iter().zip(perturbed).for_each(|(&exact, perturbed)| assert_near(perturbed, exact, 1e-9));
}

#[test]
fn slp_by_perturbation_follows_the_published_iterations() {
    let solution = perturb(&example("seawater"));
    let objectives: Vec<f64> =
        solution.iterations.iter().map(|iteration| iteration.objective.unwrap()).collect();
    assert_eq!(objectives.len(), 3);
    for (found, published) in objectives.into_iter().zip([14_124.43, 14_087.82, 14_087.82]) {
        assert_near(found, published, 2e-6);
    }
}

#[test]
fn limits_on_iterations_stop_each_method_and_name_their_parameter() {
    let stopped = |id, change: fn(&mut Method)| {
        solve(&changed(&example(id), |management| change(&mut management.method)))
    };
    assert_ends(&stopped("dewater", |method| method.max_pivots = 1), Status::NotConverged, &["LPITMAX"]);
    assert_ends(
        &stopped("dewatermb", |method| method.max_subproblems = 1),
        Status::NotConverged,
        &["BBITMAX"],
    );
    let sequence = stopped("seawater", |method| method.max_iterations = 1);
    assert_ends(&sequence, Status::NotConverged, &["SLPITMAX"]);
    assert!(sequence.objective.is_some());
}

#[test]
fn a_faint_response_is_retried_with_a_larger_step() {
    let mut project = example("dewater");
    Arc::make_mut(&mut project.flow).head_closure = 0.01;
    let method = &mut project.management.method;
    (method.perturbation, method.significant_digits, method.perturbation_retry_factor) = (1e-5, 3, 0.1);
    let solution = perturb(&project);
    assert_near(solution.objective.unwrap(), 2_865_655.0, 2e-6);
    // 200 ft³/d is the first step that moves a head by 1 ft, which is 100 closures.
    assert_near(solution.iterations[0].perturbations[0], 200.0, 1e-12);

    project.management.method.max_retries = 1;
    assert_ends(&perturb(&project), Status::NotConverged, &["Q1", "NSIGDIG"]);
}

#[test]
fn a_perturbation_that_dries_a_cell_is_retried_the_other_way() {
    let project = changed(&water_table(), |management| management.method.perturbation = 1.0);
    let solution = perturb(&project);
    assert_eq!(solution.iterations[0].perturbations, [-10_000.0]);
    assert_near(solution.objective.unwrap(), optimum(&project), 1e-6);
}

#[test]
fn a_saved_response_matrix_stands_in_for_the_responses() {
    let mut project =
        changed(&example("dewater"), |management| management.method.kind = MethodKind::ResponseOnly);
    let formulated = solve(&project);
    assert_eq!((formulated.status, formulated.objective), (Status::Formulated, None));

    let matrix = ResponseMatrix::clone(&formulated.response.unwrap());
    project.management.method.kind = MethodKind::Linear;
    project.management.method.saved_response =
        Some(Arc::new(SavedResponse { file: "old.resp".into(), matrix }));
    let solution = solve(&project);
    assert_eq!(solution.work.response_columns, 0);
    assert_near(solution.objective.unwrap(), 2_865_655.0, 2e-6);

    Arc::make_mut(&mut project.flow).aquifer.layers[0].horizontal = Field::Uniform(60.0);
    assert_ends(&solve(&project), Status::Unconfirmed, &["old.resp"]);
}

#[test]
fn a_forward_run_reports_the_base_rates_and_what_they_break() {
    let solution = solve(&changed(&example("dewater"), |management| {
        management.method.kind = MethodKind::ForwardRun;
        management.flow_variables[0].base_rate = Some(100.0);
    }));
    assert_eq!((solution.status, solution.objective), (Status::Evaluated, Some(100_000.0)));
    assert!(solution.constraints.iter().all(|constraint| constraint.state == ConstraintState::Broken));
}

#[test]
fn base_rates_do_not_move_a_linear_optimum_and_reference_rates_move_the_datum() {
    let drawdown = changed(&example("dewater"), |management| {
        management.objective.goal = Goal::Maximize;
        management.flow_variables = vec![well("A", CENTRE, 20_000.0)];
        management.limits = vec![limit("d", Measure::Drawdown { cell: CENTRE }, Relation::AtMost, 10.0)];
    });
    let plain = optimum(&drawdown);
    assert_near(optimum(&changed(&drawdown, |m| m.flow_variables[0].base_rate = Some(700.0))), plain, 1e-10);
    // 300 ft³/d for 1,000 days.
    assert_near(
        optimum(&changed(&drawdown, |m| m.flow_variables[0].reference_rate = 300.0)),
        plain + 300_000.0,
        1e-10,
    );
}

#[test]
fn an_unavailable_well_is_as_good_as_none() {
    let project = example("dewater");
    let off = solve(&changed(&project, |management| management.flow_variables[0].available = false));
    assert_eq!(off.variables[0].value, 0.0);
    assert_near(
        off.objective.unwrap(),
        optimum(&changed(&project, |management| drop(management.flow_variables.remove(0)))),
        1e-10,
    );
}

#[test]
fn state_variables_in_sums_equal_limits() {
    let project = changed(&example("dewater"), |management| {
        for limit in std::mem::take(&mut management.limits) {
            let (name, quantity) =
                (format!("h{}", limit.name), Quantity::Head { cell: limit.measure.cells()[0], period: 0 });
            management.sums.push(sum(&limit.name, &[(&name, 1.0)], limit.relation, limit.bound));
            management.state_variables.push(StateVariable { name, quantity, cost: 0.0 });
        }
    });
    let solution = solve(&project);
    assert_near(solution.objective.unwrap(), 2_865_655.0, 2e-6);
    assert_near(solution.constraints[0].shadow_price, -27_273.0, 1e-4);
    assert_near(solution.state_variables[0].simulated.unwrap(), 50.0, 1e-9);
}

#[test]
fn weighting_multiplies_the_right_costs_by_time() {
    let with = |weighting| {
        optimum(&changed(&example("dewater"), |management| {
            management.objective.weighting = weighting;
            let (name, kind) = ("E".into(), ExternalKind::Export);
            management.external_variables.push(ExternalVariable {
                name,
                kind,
                periods: vec![0],
                minimum: 0.0,
                maximum: 5.0,
                cost: -1.0,
            });
        }))
    };
    assert_near(with(Weighting::All), 2_860_655.0, 2e-7);
    assert_near(with(Weighting::FlowVariables), 2_865_650.0, 2e-7);
    assert_near(with(Weighting::None), 2_860.655, 2e-7);
}

#[test]
fn cancelling_stops_at_once_and_leaves_the_session_usable() {
    let (project, mut session) = (example("seawater"), Session::default());
    let mut stop = |event: Event| {
        if matches!(event, Event::Iteration(..)) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let cancelled = session.solve(&project, &mut stop).unwrap();
    assert_eq!((cancelled.status, cancelled.iterations.len()), (Status::Cancelled, 1));
    assert_near(solve_in(&mut session, &project).objective.unwrap(), 14_087.82, 2e-6);
}
