//! Sequential linear programming by hand, against the engine's own and against simulations.

use gwm::manage::{ConstraintState, Session, Status, unobserved};
use gwm::model::{MethodKind, Project};
use workbench::teach::tangents::{
    Curve, Descent, Ending, Region, Stage, Tangent, descend, optima, usual_starts,
};

use super::{example, solve};

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found}, not {expected}");
}

fn descents(project: &Project) -> Vec<(String, Descent)> {
    let (region, mut session) = (Region::new(project, &[], 1.0), Session::default());
    let from = |(name, start): (String, Vec<f64>)| {
        (name, descend(&mut session, project, &start, &region, &|| true).unwrap())
    };
    usual_starts(project, &region.scales).into_iter().map(from).collect()
}

#[test]
fn one_linear_program_is_far_off_in_the_wetland() {
    let (mut project, mut session) = (example("wetland"), Session::default());
    let tangent = Tangent::at(&mut session, &project, &[]).unwrap();
    let step = tangent.step(&Region::new(&project, &[], 1.0)).unwrap();
    let found = Tangent::at(&mut session, &project, &step.values).unwrap().plan;
    let worst = step.worst_predicted(&project, &found);
    assert_eq!(found.constraints[worst].name, "Sedges");
    assert_near(step.predicted[worst], 0.5, 1e-9);
    assert!(found.constraints[worst].simulated.unwrap() > 1.3);
    assert!(
        step.story(&project, &tangent.plan, Ok(&found), Stage::Simulated).contains("It breaks Orchids by")
    );

    project.management.method.kind = MethodKind::Linear;
    let once = solve(&project);
    assert_eq!(once.status, Status::Unconfirmed);
    assert_near(once.constraints[worst].simulated.unwrap(), 1.39, 0.004);
}

#[test]
fn a_tangent_touches_its_curve_and_a_small_region_keeps_them_together() {
    let (project, mut session) = (example("wetland"), Session::default());
    let from = [600.0, 400.0, 300.0, 900.0];
    let tangent = Tangent::at(&mut session, &project, &from).unwrap();
    let mut errors = Vec::new();
    for radius in [0.25, 0.002] {
        let region = Region::new(&project, &[], radius);
        let step = tangent.step(&region).unwrap();
        assert!(step.values.iter().zip(from).all(|(to, from)| (to - from).abs() <= 3000.0 * radius + 1e-9));
        assert_near(step.length, radius, 1e-9);
        let found = session.evaluate(&project, &step.values, &mut unobserved).unwrap().constraints[1]
            .simulated
            .unwrap();
        errors.push((found - step.predicted[1]).abs() / radius);

        let mut curve = Curve::through(&tangent, &step, None, &region);
        curve.trace(&mut session, &project, &tangent, &|| true);
        let chart = curve.chart(&project, 1, &tangent.plan, Stage::Simulated);
        let point = |name: &str| chart.series.iter().find(|series| series.name == name).unwrap().points[0];
        assert_near(point("found").1, found, 1e-6);
        assert_near(point("predicted").1, step.predicted[1], 1e-9);
        assert_near(point("this plan").1, tangent.predict(&from)[1], 1e-6);
        assert!(curve.trusted.iter().any(|edge| (edge - point("found").0).abs() < 1e-6));
        let early = curve.chart(&project, 1, &tangent.plan, Stage::Linearized);
        assert!(early.series.iter().all(|series| series.name != "found" && series.name != "predicted"));
    }
    assert!(errors[1] < 0.02 * errors[0], "{errors:?}");
}

#[test]
fn a_curve_along_one_well_holds_the_others_and_stays_coarse_without_time() {
    let (project, mut session) = (example("wetland"), Session::default());
    let region = Region::new(&project, &[], 1.0);
    let tangent = Tangent::at(&mut session, &project, &[500.0]).unwrap();
    let mut curve = Curve::through(&tangent, &tangent.step(&region).unwrap(), Some(3), &region);
    curve.trace(&mut session, &project, &tangent, &|| false);
    assert_eq!(
        curve.samples.iter().map(|sample| sample.rate).collect::<Vec<_>>(),
        [0.0, 0.0, 1500.0, 3000.0]
    );
    let end = session.evaluate(&project, &[500.0, 0.0, 0.0, 3000.0], &mut unobserved).unwrap();
    assert_near(curve.samples[3].simulated[4], end.constraints[4].simulated.unwrap(), 1e-6);
}

/// With brooks of a fixed depth, which comes and goes with their flow, the first three had no solution.
#[test]
fn the_wetland_can_be_simulated_wherever_a_brook_is_just_drying() {
    let (project, mut session) = (example("wetland"), Session::default());
    let known =
        [[388.0, 375.0, 1125.0, 466.5], [687.0, 517.0, 1800.0, 1931.0], [1907.0, 710.0, 1023.0, 1981.0]];
    let along_north = (0..20).map(|step| [400.0, 400.0, 1000.0 + 50.0 * f64::from(step), 500.0]);
    for rates in known.into_iter().chain(along_north) {
        assert_eq!(
            session.evaluate(&project, &rates, &mut unobserved).unwrap().status,
            Status::Evaluated,
            "{rates:?}"
        );
    }
}

/// GWM-2005 reaches the same two, from no pumping and from North at 2,400 m³/d.
#[test]
fn the_wetland_s_starts_reach_two_optima() {
    let project = example("wetland");
    let descents = descents(&project);
    let reached: Vec<_> = descents.iter().map(|(_, descent)| Some(descent)).collect();
    let ranks = optima(project.management.objective.goal, &Region::new(&project, &[], 1.0), &reached);
    for ((name, descent), rank) in descents.iter().zip(ranks) {
        if name == "All at half" {
            // Both brooks are dry there, so no slope leads back to the mill's limit.
            assert_eq!(
                (descent.ending, rank, descent.plan.constraints[4].simulated),
                (Ending::Stuck, None, Some(0.0))
            );
            continue;
        }
        let (expected_rank, objective) = if name == "North alone" { (1, 4249.9) } else { (0, 4795.1) };
        assert_eq!(rank, Some(expected_rank), "{name}");
        assert_near(descent.plan.objective.unwrap(), objective, 1e-4);
    }
}

#[test]
fn descents_end_at_the_engine_s_optimum_on_the_other_examples() {
    for id in ["dewater", "dewatermb", "seawater", "plume", "drought", "commons"] {
        let project = example(id);
        let best = solve(&project).objective.unwrap();
        for (name, descent) in descents(&project) {
            assert_eq!(descent.ending, Ending::Optimum, "{id}, {name}");
            assert!(descent.plan.constraints.iter().all(|result| result.state != ConstraintState::Broken));
            assert_near(descent.plan.objective.unwrap(), best, 1e-4);
        }
    }
}

#[test]
fn a_region_without_a_plan_leads_towards_the_limits_and_says_so() {
    let (mut project, mut session) = (example("plume"), Session::default());
    let tangent = Tangent::at(&mut session, &project, &[]).unwrap();
    let step = tangent.step(&Region::new(&project, &[], 0.05)).unwrap();
    assert!(step.is_eased && !step.is_still());
    assert!(step.story(&project, &tangent.plan, Err(""), Stage::Solved).contains("comes nearest"));
    project.management.sums[0].bound = 100.0;
    assert!(descents(&project).iter().all(|(_, descent)| descent.ending == Ending::Stuck));
}

#[test]
fn a_plan_that_dries_a_well_has_no_tangent_and_a_start_that_does_is_halved() {
    let (mut project, mut session) = (example("wetland"), Session::default());
    project.management.flow_variables.iter_mut().for_each(|well| well.maximum = 40_000.0);
    let why = Tangent::at(&mut session, &project, &[40_000.0]).err().unwrap();
    assert!(why.starts_with("At these rates"), "{why}");
    let descent =
        descend(&mut session, &project, &[40_000.0], &Region::new(&project, &[], 1.0), &|| true).unwrap();
    assert!(descent.start[0] <= 20_000.0 && descent.ending == Ending::Optimum);
}
