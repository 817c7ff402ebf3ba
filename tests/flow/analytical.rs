use std::f64::consts::PI;

use gwm::model::*;

use crate::support::*;

/// The exponential integral, by its series.
fn well_function(u: f64) -> f64 {
    let terms = (1..40).scan(-1.0, |term, n| {
        *term *= -u / f64::from(n);
        Some(*term / f64::from(n))
    });
    -0.577_215_664_901_532_9 - u.ln() + terms.sum::<f64>()
}

#[test]
fn drawdown_follows_theis() {
    // A quarter of the aquifer: the well's row and column are half as wide, and cells widen far away.
    let widths: Vec<f64> =
        [5.0].into_iter().chain((1..45).map(|index| 10.0 * 1.3_f64.powi((index - 25).max(0)))).collect();
    let mut model = closed(45, 45, vec![layer(LayerKind::Confined, 0.0)]);
    model.grid = Grid::rectangular(widths.clone(), widths, model.grid.length_unit);
    model.periods = vec![transient(1.0, 60, 1.0)];
    let run = try_run(&model, &[withdrawal(at(0, 0), [0])], &[1000.0 / 4.0]).unwrap();
    let (transmissivity, storativity) = (500.0, 5e-3);
    for column in [6, 10, 20] {
        let distance = 10.0 * column as f64;
        let expected = 1000.0 / (4.0 * PI * transmissivity)
            * well_function(distance * distance * storativity / (4.0 * transmissivity));
        assert_near(40.0 - head_at(&run, at(0, column), 0), expected, 0.01 * expected);
    }
}

#[test]
fn a_water_table_with_recharge_follows_dupuit() {
    for (mean, tolerance) in
        [(InterblockMean::ThicknessAndLogarithmic, 1e-9), (InterblockMean::Harmonic, 2e-2)]
    {
        let mut model = open(1, 21, vec![Layer { mean, ..layer(LayerKind::Convertible, 0.0) }]);
        fix(&mut model, at(0, 20), 20.0);
        model.boundaries.set(Schedule::always(recharge(2e-3)));
        let run = run(&model);
        for column in 0..21 {
            let (x, length) = (SIDE * column as f64, 20.0 * SIDE);
            let squared = 1600.0 - 1200.0 * x / length + 2e-3 / 10.0 * x * (length - x);
            assert_near(head_at(&run, at(0, column), 0), squared.sqrt(), tolerance);
        }
    }
}

/// The conductance between a constant head and one pumped cell.
fn conductance(model: &FlowModel, pumped: Cell) -> f64 {
    let run = try_run(model, &[withdrawal(pumped, [0])], &[1.0]).unwrap();
    1.0 / (40.0 - head_at(&run, pumped, 0))
}

#[test]
fn interblock_means_and_anisotropy() {
    let means = [
        (InterblockMean::Harmonic, 160.0),
        (InterblockMean::Arithmetic, 250.0),
        (InterblockMean::Logarithmic, 300.0 / 4.0_f64.ln()),
    ];
    for (mean, expected) in means {
        for (rows, columns, factor) in [(1, 2, 1.0), (2, 1, 0.5)] {
            let (horizontal, anisotropy) = (Field::from_cells(vec![100.0, 400.0]), Field::Uniform(0.5));
            let mut model = closed(
                rows,
                columns,
                vec![Layer { mean, horizontal, anisotropy, ..layer(LayerKind::Confined, 0.0) }],
            );
            model.aquifer.formulation = Formulation::BlockCentered;
            fix(&mut model, at(0, 0), 40.0);
            assert_near(conductance(&model, at(rows - 1, columns - 1)), factor * expected, 1e-6);
        }
    }
}

#[test]
fn a_barrier_is_in_series_with_the_aquifer() {
    let mut model = confined(1, 2);
    model.aquifer.barriers = vec![Barrier { between: [at(0, 1), at(0, 0)], hydraulic_characteristic: 0.025 }];
    assert_near(conductance(&model, at(0, 1)), 1.0 / (1.0 / 500.0 + 1.0 / (0.025 * 50.0 * SIDE)), 1e-6);
}

#[test]
fn a_confining_bed_is_in_series_with_both_layers() {
    let confining_bed =
        Some(ConfiningBed { bottom: Field::Uniform(26.0), vertical_conductivity: Field::Uniform(0.01) });
    let lower =
        Layer { vertical: Field::Uniform(20.0), vertical_is_ratio: true, ..layer(LayerKind::Confined, 6.0) };
    let model = open(1, 1, vec![Layer { confining_bed, ..layer(LayerKind::Confined, 30.0) }, lower]);
    assert_near(
        conductance(&model, Cell::new(1, 0, 0)),
        SIDE * SIDE / (10.0 / 0.1 + 4.0 / 0.01 + 10.0 / 0.5),
        1e-6,
    );
}

#[test]
fn leakage_to_a_dewatered_cell_does_not_depend_on_its_head() {
    let mut model = open(1, 1, vec![layer(LayerKind::Convertible, 30.0), layer(LayerKind::Convertible, 0.0)]);
    let below = Cell::new(1, 0, 0);
    model.boundaries.set(Schedule::always(vec![GeneralHead { cell: below, head: 5.0, conductance: 200.0 }]));
    let leakage = SIDE * SIDE / (5.0 / 0.1) * (40.0 - 30.0);
    assert_near(head_at(&run(&model), below, 0), 5.0 + leakage / 200.0, 1e-9);
}

#[test]
fn storage_converts_at_the_top() {
    let mut model = closed(
        1,
        1,
        vec![Layer { starting_head: Field::Uniform(52.0), ..layer(LayerKind::Convertible, 0.0) }],
    );
    model.periods = vec![transient(1.0, 1, 1.0)];
    let run = try_run(&model, &[withdrawal(at(0, 0), [0])], &[2.0 * 50.0 + 1.5 * 1000.0]).unwrap();
    assert_near(head_at(&run, at(0, 0), 0), 48.5, 1e-9);
}

#[test]
fn segmented_evapotranspiration_balances_recharge_on_its_curve() {
    let mut model = closed(1, 1, vec![layer(LayerKind::Confined, 0.0)]);
    model.boundaries.set(Schedule::always(recharge(1e-4)));
    model.boundaries.set(gwm::model::SegmentedEvapotranspiration(Schedule::always(Evapotranspiration {
        surface: Field::Uniform(60.0),
        maximum_flux: Field::Uniform(1e-3),
        extinction_depth: Field::Uniform(10.0),
        target: ArealTarget::TopLayer,
        curve: vec![CurvePoint { depth_fraction: Field::Uniform(0.4), flux_fraction: Field::Uniform(0.2) }],
    })));
    assert_near(head_at(&run(&model), at(0, 0), 0), 53.0, 1e-9);
}

#[test]
fn specified_heads_and_flows_are_interpolated_in_time() {
    let mut model =
        closed(1, 3, vec![Layer { horizontal: Field::Uniform(1e-30), ..layer(LayerKind::Confined, 0.0) }]);
    model.periods = vec![transient(4.0, 2, 3.0), transient(2.0, 1, 1.0)];
    model.boundaries.set(Schedule::always(vec![SpecifiedHead {
        cell: at(0, 0),
        start_head: 10.0,
        end_head: 30.0,
    }]));
    model.boundaries.get_or_add(kind::SpecifiedHeads::default).set_from(1, Vec::new());
    let series = |column| vec![CellSeries { cell: at(0, column), values: vec![0.0, 100.0, 50.0] }];
    let (times, flows, heads) = (vec![0.0, 2.0, 4.0], series(1), series(2));
    model.boundaries.set(TimeSeriesBoundaries { times, interpolate_when_steady: false, flows, heads });
    let run = run(&model);
    for (column, expected) in
        [[15.0, 30.0, 30.0], [40.5, 45.0, 46.0], [50.0, 50.0, 0.0]].into_iter().enumerate()
    {
        let found = run.hydrograph(at(0, column));
        found.iter().zip(expected).for_each(|(found, expected)| assert_near(found.1, expected, 1e-9));
        assert_eq!(found.iter().map(|point| point.0).collect::<Vec<_>>(), [1.0, 4.0, 6.0]);
    }
}
