//! Answers that must not depend on the start, and runs that must not pass in silence.

use gwm::flow::Failure;
use gwm::model::*;

use crate::support::*;

fn recharged(kind: LayerKind) -> FlowModel {
    let mut model = open(1, 5, vec![layer(kind, 0.0)]);
    model.boundaries.set(Schedule::always(recharge(1e-3)));
    model
}

#[test]
fn a_steady_answer_does_not_depend_on_a_marker_among_the_starting_heads() {
    let mut drained = recharged(LayerKind::Confined);
    drained.boundaries.set(Schedule::always(vec![Drain {
        cell: at(0, 4),
        elevation: 40.1,
        conductance: 50.0,
        tag: None,
    }]));
    let confined = [-1e30, 1e30, f64::NAN, -9999.0, -9e8].as_slice();
    for (model, markers) in [
        (recharged(LayerKind::Confined), confined),
        (drained, confined),
        (recharged(LayerKind::Convertible), &[1e30]),
    ] {
        let expected = head_at(&run(&model), at(0, 4), 0);
        for &marker in markers {
            let mut marked = model.clone();
            marked.aquifer.layers[0].starting_head.cells_mut(5)[3..].fill(marker);
            assert_near(head_at(&run(&marked), at(0, 4), 0), expected, 1e-9);
        }
    }
}

#[test]
fn a_water_table_cell_that_starts_at_the_dry_marker_starts_dry() {
    let mut model = recharged(LayerKind::Convertible);
    model.aquifer.layers[0].starting_head.cells_mut(5)[4] = -1e30;
    assert!(run(&model).is_dry(at(0, 4), 0));
}

#[test]
fn a_closed_basin_finds_its_evapotranspiration_from_any_start() {
    for kind in [LayerKind::Confined, LayerKind::Convertible] {
        for (start, depth) in [(1.0, 3.0), (30.0, 3.0), (39.0, 3.0), (49.0, 3.0), (30.0, 0.03), (300.0, 0.3)]
        {
            let mut model =
                closed(1, 5, vec![Layer { starting_head: Field::Uniform(start), ..layer(kind, 0.0) }]);
            model.boundaries.set(Schedule::always(recharge(1e-3)));
            model.boundaries.set(Schedule::always(Evapotranspiration {
                surface: Field::Uniform(40.0),
                maximum_flux: Field::Uniform(3e-3),
                extinction_depth: Field::Uniform(depth),
                target: ArealTarget::TopLayer,
                curve: Vec::new(),
            }));
            assert_near(head_at(&run(&model), at(0, 2), 0), 40.0 - depth * 2.0 / 3.0, 1e-8);
        }
    }
}

#[test]
fn a_cell_with_no_neighbour_is_dropped_with_a_warning() {
    for has_drain in [false, true] {
        let mut model = recharged(LayerKind::Confined);
        set_status(&mut model, at(0, 3), CellStatus::Inactive);
        let drain = Drain { cell: at(0, 1), elevation: 90.0, conductance: 1.0, tag: None };
        model.boundaries.set(Schedule::always(has_drain.then_some(drain).into_iter().collect::<Vec<_>>()));
        let run = run(&model);
        assert_eq!(run.observe(&head(at(0, 4), 0)), None);
        assert_near(head_at(&run, at(0, 2), 0), 40.06, 1e-9);
        assert!(run.warnings()[0].contains("column 5 has no wet neighbour"), "{:?}", run.warnings());
    }
}

/// A hillside whose first iteration, from heads of 50, overshoots the bottoms of its two highest cells.
fn hillside() -> FlowModel {
    let (bottom, horizontal) = (Field::from_cells(vec![0.0, 5.0, 10.0, 15.0, 20.0]), Field::Uniform(1.0));
    let mut model = closed(
        1,
        5,
        vec![Layer {
            bottom,
            horizontal,
            starting_head: Field::Uniform(50.0),
            ..layer(LayerKind::Convertible, 0.0)
        }],
    );
    fix(&mut model, at(0, 0), 10.0);
    model.boundaries.set(Schedule::always(recharge(1e-3)));
    model
}

#[test]
fn recharge_that_is_lost_with_dry_cells_is_warned_of() {
    let warnings = run(&hillside()).warnings();
    assert!(
        warnings[0].contains("column 4 and 1 more are dry") && warnings[0].contains("50% of all"),
        "{warnings:?}"
    );
}

#[test]
fn the_decks_damping_keeps_wet_what_a_whole_step_would_dry() {
    let damped = |steady, transient| run(&FlowModel { damping: Damping { steady, transient }, ..hillside() });
    assert!(damped(1.0, 0.1).is_dry(at(0, 4), 0));
    for share in [0.1, Damping::LEAST] {
        let run = damped(share, 1.0);
        assert_eq!(run.warnings(), [""; 0]);
        // All 40 of the recharge crosses the harmonic mean of the first two thicknesses.
        let head = head_at(&run, at(0, 1), 0);
        assert_near((head - 10.0) * 20.0 * (head - 5.0) / (head + 5.0), 40.0, 1e-7);
    }
}

#[test]
fn a_budget_that_does_not_close_is_no_result() {
    // The flow to this boundary is lost in the rounding of its cell's head.
    let mut model = recharged(LayerKind::Confined);
    model.boundaries.set(Schedule::always(vec![GeneralHead {
        cell: at(0, 4),
        head: 35.0,
        conductance: 1e22,
    }]));
    let failure = try_run(&model, &[], &[]).unwrap_err();
    assert!(
        matches!(failure, Failure::Unbalanced { cell, discrepancy, .. } if cell == at(0, 4) && discrepancy > 100.0),
        "{failure}"
    );
}

#[test]
fn a_model_in_which_nothing_flows_has_a_budget_that_closes() {
    let mut model = confined(9, 9);
    model.aquifer.layers[0].starting_head.cells_mut(81)[40] = 47.3;
    assert_near(head_at(&run(&model), at(4, 4), 0), 40.0, 1e-11);
}
