use gwm::model::*;

use crate::support::*;

/// The central difference of the optimum as `change` moves something by `step`.
fn slope(project: &Project, step: f64, change: impl Fn(&mut Management, f64)) -> f64 {
    let [below, above] =
        [-step, step].map(|by| optimum(&changed(project, |management| change(management, by))));
    (above - below) / (2.0 * step)
}

#[test]
fn a_shadow_price_is_the_slope_against_the_bound_as_typed() {
    let other = Cell::new(0, 9, 10);
    for (measure, relation, bound) in [
        (Measure::Head { cell: CENTRE }, Relation::AtLeast, 55.0),
        (Measure::Drawdown { cell: CENTRE }, Relation::AtMost, 12.0),
        (Measure::HeadDifference { higher: CENTRE, lower: other }, Relation::AtLeast, -10.0),
        (Measure::Gradient { higher: CENTRE, lower: other, distance: 400.0 }, Relation::AtLeast, -0.02),
    ] {
        let project = changed(&water_table(), |management| {
            management.limits = vec![limit("x", measure, relation, bound)]
        });
        let expected = slope(&project, 1e-3 * bound.abs(), |management, by| management.limits[0].bound += by);
        assert_near(solve(&project).constraints[0].shadow_price, expected, 1e-4);
    }
}

#[test]
fn a_well_at_its_maximum_has_a_price() {
    for id in ["dewater", "dewatermb"] {
        let project = changed(&example(id), |management| management.flow_variables[6].maximum = 920.0);
        let result = &solve(&project).variables[6];
        assert_eq!((result.value, result.minimum_price), (920.0, 0.0));
        assert_near(
            result.maximum_price,
            slope(&project, 0.01, |m, by| m.flow_variables[6].maximum += by),
            1e-5,
        );
    }
}

#[test]
fn the_price_of_a_maximum_holds_until_the_well_no_longer_wants_it() {
    let project = changed(&example("dewater"), |management| management.flow_variables[6].maximum = 920.0);
    let range = solve(&project).variables[6].bound_range.clone().unwrap();
    assert_near(range.upper.unwrap().value, 941.0751, 1e-6);
}

#[test]
fn a_built_well_at_its_minimum_has_a_price() {
    let project = changed(&example("dewatermb"), |management| management.flow_variables[3].minimum = 710.0);
    let result = &solve(&project).variables[3];
    assert_near(result.value, 710.0, 1e-12);
    assert_near(result.minimum_price, slope(&project, 0.01, |m, by| m.flow_variables[3].minimum += by), 1e-5);
}

#[test]
fn a_price_holds_to_the_ends_of_its_range_and_no_further() {
    let project = example("dewater");
    let solution = solve(&project);
    for (index, result) in solution.constraints.iter().enumerate() {
        let range = result.range.as_ref().unwrap();
        for end in [&range.lower, &range.upper].into_iter().flatten() {
            let gain = |share: f64| {
                let change = share * (end.value - result.bound);
                let moved =
                    optimum(&changed(&project, |management| management.limits[index].bound += change));
                moved - solution.objective.unwrap() - result.shadow_price * change
            };
            assert!(gain(1.0).abs() < 1e-3 && gain(1.05) > 1e-2, "{} at {}", result.name, end.value);
        }
    }
}

#[test]
fn a_minimum_without_a_binary_variable_is_ignored_with_a_warning() {
    let solution =
        solve(&changed(&example("dewater"), |management| management.flow_variables[2].minimum = 500.0));
    assert_eq!(solution.variables[2].value, 0.0);
    assert!(solution.warnings.iter().any(|warning| warning.contains("Q3") && warning.contains("Add a sum")));
}
