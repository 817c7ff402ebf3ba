use std::sync::Arc;

use gwm::manage::{ConstraintState, Session, Status, unobserved};
use gwm::model::*;

use crate::support::*;

#[test]
fn one_matrix_of_a_nonlinear_model_is_not_called_optimal_if_it_misses() {
    let solution = solve(&changed(&water_table(), |management| management.method.kind = MethodKind::Linear));
    assert_ends(&solution, Status::Unconfirmed, &["floor", "SLP"]);
    assert!(!solution.message.as_ref().unwrap().contains("e0"), "{:?}", solution.message);
    assert_eq!(solution.constraints[0].state, ConstraintState::Broken);
    assert_eq!(solution.iterations[0].perturbations, [1_000.0]);
}

#[test]
fn a_well_that_nothing_keeps_wet_is_named() {
    let unlimited = changed(&small_water_table(), |management| {
        management.limits.clear();
        management.method.max_iterations = 8;
    });
    assert_ends(&solve(&unlimited), Status::NotConverged, &["well A", "row 3, column 3", "period 1"]);
    let linear = changed(&unlimited, |management| management.method.kind = MethodKind::Linear);
    assert_ends(&solve(&linear), Status::Unconfirmed, &["well A", "row 3, column 3"]);
}

#[test]
fn slp_retreats_from_a_plan_that_dries_a_cell_and_still_converges() {
    let low = changed(&small_water_table(), |management| management.limits[0].bound = 25.0);
    let solution = solve(&low);
    assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
    assert_near(solution.constraints[0].simulated.unwrap(), 25.0, 1e-6);
}

#[test]
fn base_rates_that_dry_a_cell_are_named_and_slp_starts_elsewhere() {
    let project =
        changed(&water_table(), |management| management.flow_variables[0].base_rate = Some(20_000.0));
    let solution = solve(&project);
    assert_near(solution.objective.unwrap(), optimum(&water_table()), 1e-9);
    assert!(solution.warnings[0].contains("base rates") && solution.warnings[0].contains("well A"));
    let linear = changed(&project, |management| management.method.kind = MethodKind::Linear);
    assert_ends(&solve(&linear), Status::NotConverged, &["base rates", "well A"]);
}

#[test]
fn move_limits_settle_an_optimum_that_is_not_at_a_vertex() {
    // Pumping is worth 1 a unit and head 60 a foot. Head falls ever faster, so the best rate is where the two
    // balance, and each linear program alone jumps to a bound.
    let project = changed(&water_table(), |management| {
        let quantity = Quantity::Head { cell: CENTRE, period: 0 };
        management.state_variables.push(StateVariable { name: "h".into(), quantity, cost: 60.0 });
        management.limits[0].bound = 35.0;
    });
    let solution = solve(&project);
    assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
    assert!(solution.iterations.last().unwrap().move_limit.is_some());
    let best = solution.variables[0].value;
    for rate in [0.99 * best, 1.01 * best] {
        let nearby = Session::default().evaluate(&project, &[rate], &mut unobserved).unwrap();
        assert!(nearby.objective < solution.objective);
    }
}

#[test]
fn a_well_in_a_constant_head_cell_is_warned_of() {
    let solution = solve(&changed(&example("dewater"), |management| {
        let cell = &mut management.flow_variables[2].cells[0].cell;
        *cell = cell.moved_to(cell.row(), 0)
    }));
    assert_near(solution.objective.unwrap(), 2_865_655.0, 2e-6);
    assert!(
        solution.warnings.iter().any(|warning| warning.contains("Q3") && warning.contains("constant-head"))
    );
}

#[test]
fn a_model_with_no_boundary_is_unusable() {
    let mut project = example("dewater");
    Arc::make_mut(&mut project.flow).aquifer.layers[0].status = Field::Uniform(CellStatus::Active);
    let errors = Session::default().solve(&project, &mut unobserved).unwrap_err();
    assert!(errors.iter().any(|error| error.is_error() && error.message.contains("layer 1")), "{errors:?}");
}
