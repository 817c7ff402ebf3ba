use std::ops::ControlFlow;

use gwm::flow::{Failure, Options, Simulator};
use gwm::model::*;

use crate::support::*;

fn water_table() -> FlowModel {
    open(3, 4, vec![layer(LayerKind::Convertible, 20.0)])
}

#[test]
fn an_overpumped_cell_goes_dry_and_a_guess_does_not_keep_it_so() {
    let (wells, mut simulator) = ([withdrawal(at(1, 3), [0])], simulator(&water_table()));
    let dried = simulator.run(&wells, &[5000.0], None, &mut go_on).unwrap();
    assert!(dried.is_dry(at(1, 3), 0) && !dried.is_dry(at(1, 1), 0));
    assert_eq!(dried.observe(&head(at(1, 3), 0)), None);
    let eased = simulator.run(&wells, &[500.0], Some(&dried), &mut go_on).unwrap();
    assert!(!eased.is_dry(at(1, 3), 0));
}

#[test]
fn a_well_just_short_of_drying_stays_wet() {
    // Between two cells the harmonic mean passes at most 20² K (6 - 4 √2), or 1372.58.
    let model = open(1, 2, vec![layer(LayerKind::Convertible, 20.0)]);
    for (rate, is_dry) in [(1372.0, false), (1380.0, true)] {
        let run = try_run(&model, &[withdrawal(at(0, 1), [0])], &[rate]).unwrap();
        assert_eq!((run.is_dry(at(0, 1), 0), run.warnings()), (is_dry, vec![]));
    }
}

#[test]
fn a_cell_that_modflows_first_iteration_dries_is_dry_with_any_guess() {
    let mut model = water_table();
    model.aquifer.layers[0].starting_head.cells_mut(12)[7] = 20.2;
    let (wells, mut simulator) = ([withdrawal(at(1, 3), [0])], simulator(&model));
    let wet = simulator.run(&wells, &[10.0], None, &mut go_on).unwrap();
    assert!(!wet.is_dry(at(1, 3), 0));
    for guess in [None, Some(&wet)] {
        assert!(simulator.run(&wells, &[500.0], guess, &mut go_on).unwrap().is_dry(at(1, 3), 0));
    }
}

#[test]
fn a_dry_fixed_well_is_warned_of() {
    let mut model = water_table();
    model.boundaries.set(Schedule::always(vec![Well { cell: at(1, 3), rate: -5000.0 }]));
    assert!(run(&model).warnings()[0].contains("layer 1, row 2, column 4"));
}

fn rewettable() -> FlowModel {
    let upper =
        Layer { wetting_threshold: Some(Field::Uniform(-1.0)), ..layer(LayerKind::Convertible, 42.0) };
    let mut model = closed(1, 3, vec![upper, layer(LayerKind::Confined, 0.0)]);
    model.aquifer.rewetting =
        Some(Rewetting { factor: 0.5, iteration_interval: 2, head_from_threshold: false });
    fix(&mut model, Cell::new(1, 0, 0), 40.0);
    model
}

#[test]
fn cells_rewet_as_the_water_rises() {
    let mut model = rewettable();
    model.periods.push(STEADY);
    model.boundaries.get_or_add(kind::Recharge::default).set_from(1, recharge(0.05));
    let run = run(&model);
    assert!(run.is_dry(at(0, 2), 0) && !run.is_dry(at(0, 2), 1) && run.is_dry(at(0, 0), 1));
    assert!(head_at(&run, at(0, 2), 1) > head_at(&run, Cell::new(1, 0, 2), 1));
}

#[test]
fn a_cell_that_keeps_converting_is_left_dry_with_a_warning() {
    let mut model = rewettable();
    fix(&mut model, Cell::new(1, 0, 0), 45.0);
    model.boundaries.set(Schedule::always(vec![Well { cell: at(0, 2), rate: -3000.0 }]));
    let run = run(&model);
    assert!(run.is_dry(at(0, 2), 0));
    assert!(run.warnings()[0].contains("row 1, column 3 kept drying"), "{:?}", run.warnings());
}

#[test]
fn a_cell_whose_conductance_jumps_at_its_top_settles_there() {
    // The leakage is 500 while the lower cell is full and 2,000 once it is not; 1,000 leave at its top.
    let mut model = open(1, 1, vec![layer(LayerKind::Convertible, 30.0), layer(LayerKind::Convertible, 0.0)]);
    let cell = Cell::new(1, 0, 0);
    model.boundaries.set(Schedule::always(vec![GeneralHead { cell, head: 25.0, conductance: 200.0 }]));
    let run = run(&model);
    assert_eq!(run.warnings(), [""; 0]);
    assert_near(head_at(&run, cell, 0), 30.0, 1e-4);
}

#[test]
fn a_cell_that_drains_ever_nearer_to_its_bottom_goes_dry() {
    let mut model =
        closed(1, 2, vec![layer(LayerKind::Convertible, 30.0), layer(LayerKind::Convertible, 0.0)]);
    fix(&mut model, Cell::new(1, 0, 0), 20.0);
    model.boundaries.set(Schedule::always(recharge(0.02)));
    let run = run(&model);
    assert!(run.is_dry(at(0, 0), 0) && run.is_dry(at(0, 1), 0) && run.warnings().is_empty());
}

/// Columns 3 and 4 are cut off from the constant head.
fn with_island(kind: LayerKind) -> FlowModel {
    let mut model = open(1, 5, vec![layer(kind, 0.0)]);
    set_status(&mut model, at(0, 2), CellStatus::Inactive);
    model
}

#[test]
fn a_part_with_no_boundary_is_named() {
    for kind in [LayerKind::Confined, LayerKind::Convertible] {
        let mut model = with_island(kind);
        model.periods.push(STEADY);
        model.boundaries.get_or_add(kind::Recharge::default).set_from(1, recharge(1e-3));
        let failure = try_run(&model, &[], &[]).unwrap_err();
        assert_eq!(failure, Failure::NoBoundary { period: 1, cell: at(0, 3) });
        assert!(failure.to_string().contains("period 2") && failure.to_string().contains("column 4"));
        assert!(matches!(
            try_run(&closed(2, 2, vec![layer(kind, 0.0)]), &[], &[]),
            Err(Failure::NoBoundary { .. })
        ));
    }
}

#[test]
fn an_unstressed_island_is_only_warned_of_until_a_well_is_put_there() {
    for kind in [LayerKind::Confined, LayerKind::Convertible] {
        let mut simulator = simulator(&with_island(kind));
        let run = simulator.run(&[], &[], None, &mut go_on).unwrap();
        assert!(run.warnings()[0].contains("column 4"));
        assert_near(head_at(&run, at(0, 4), 0), 40.0, 1e-9);
        let mut respond =
            |cell| simulator.derivatives(&run, &[withdrawal(cell, [0])], &[head(cell, 0)], &mut go_on);
        assert!(respond(at(0, 1)).is_ok());
        assert_eq!(respond(at(0, 4)), Err(Failure::NoBoundary { period: 0, cell: at(0, 4) }));
    }
}

#[test]
fn heads_rise_to_drains_that_start_above_them() {
    let mut model = closed(2, 3, vec![layer(LayerKind::Convertible, 0.0)]);
    model.boundaries.set(Schedule::always(recharge(1e-3)));
    model.boundaries.set(Schedule::always(vec![Drain {
        cell: at(0, 0),
        elevation: 140.0,
        conductance: 30.0,
        tag: None,
    }]));
    assert_near(head_at(&run(&model), at(0, 0), 0), 142.0, 1e-8);
}

#[test]
fn a_constant_head_below_its_bottom_is_named() {
    let mut model = water_table();
    fix(&mut model, at(2, 0), 19.0);
    assert_eq!(
        try_run(&model, &[], &[]).unwrap_err(),
        Failure::DryConstantHead { period: 0, cell: at(2, 0) }
    );
}

/// A diversion that is met only while it is off: its leakage would otherwise be needed to feed it.
fn without_a_solution() -> FlowModel {
    let reach = |column, bed_top| crate::catalogue::str_reach(at(0, column), bed_top);
    let segment = |inflow, diverted_from, reach| StrSegment {
        inflow,
        tributaries: Vec::new(),
        diverted_from,
        reaches: vec![reach],
    };
    let mut model = confined(1, 2);
    // While the diversion flows, its stage is below the bed, so it drains the cell that feeds its source.
    let segments = vec![
        segment(100.0, None, reach(1, 39.8)),
        segment(90.0, Some(0), StrReach { stage: 30.0, ..reach(1, 40.0) }),
    ];
    model
        .boundaries
        .set(Streams::Str(StrNetwork { manning_constant: None, segments: Schedule::always(segments) }));
    model
}

#[test]
fn a_step_that_cannot_converge_is_named_or_accepted_by_its_discrepancy() {
    let model = without_a_solution();
    let run = |accepted_discrepancy| {
        let options = Options { accepted_discrepancy, ..Options::default() };
        Simulator::new(&model, options).unwrap().run(&[], &[], None, &mut go_on)
    };
    assert_eq!(run(0.0).unwrap_err(), Failure::NotConverged { period: 0, step: 0, cell: at(0, 1) });
    // A negative limit accepts any step, but not with a budget that is far out.
    assert_eq!(run(-1.0).unwrap_err(), run(0.0).unwrap_err());
    assert!(run(201.0).unwrap().warnings()[0].contains("column 2 still changes"));
}

#[test]
fn a_run_can_be_cancelled() {
    let cancelled = simulator(&water_table()).run(&[], &[], None, &mut |_| ControlFlow::Break(()));
    assert_eq!(cancelled.unwrap_err(), Failure::Cancelled);
}
