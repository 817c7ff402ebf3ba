//! The unsaturated zone beneath a stream, against the kinematic wave's closed forms.

use gwm::flow::{BudgetKind, Failure, Run};
use gwm::model::*;

use crate::catalogue::{channels, sfr, sfr_segment};
use crate::support::*;

/// With a specific yield of 0.1 it starts dry, and a flux of 0.05 half saturates it.
const SOIL: Soil = Soil { saturated_content: 0.3, initial_content: 0.2, exponent: 4.0, conductivity: 0.8 };
/// Of the rectangular reach, and from the bottom of its bed to a head of 40.
const AREA: f64 = 200.0;
const DEPTH: f64 = 4.85;

/// One reach, with an inflow for each period.
fn perched(channel: &Channel, soil: Soil, periods: &[(StressPeriod, f64)]) -> FlowModel {
    let segment = |inflow| {
        let mut segment = sfr_segment(channel.clone(), inflow, 48.0);
        (segment.upstream.soil, segment.downstream.soil) = (soil, soil);
        vec![segment]
    };
    let Streams::Sfr(mut network) = sfr(&[&[(0, 1)]], Vec::new()) else { unreachable!() };
    network.segments.changes = (0..)
        .zip(periods)
        .map(|(from_period, period)| Change { from_period, value: segment(period.1) })
        .collect();
    network.unsaturated_zone = Some(UnsaturatedZone {
        trailing_waves: 100,
        compartments: 4,
        wave_sets: 30,
        conductivity_from_layer: false,
    });
    let mut model = open(1, 2, vec![layer(LayerKind::Convertible, 0.0)]);
    model.periods = periods.iter().map(|period| period.0).collect();
    model.boundaries.set(Streams::Sfr(network));
    model
}

/// A rectangular reach that loses all of its inflow, over a water table that stays at 40.
fn soaking(periods: &[(StressPeriod, f64)]) -> Run {
    let mut model = perched(&channels()[1], SOIL, periods);
    model.aquifer.layers[0].horizontal = Field::Uniform(1e6);
    run(&model)
}

/// The time at a step's end, and the volume that has reached the aquifer by then.
fn recharged(run: &Run, period: usize, step: usize) -> (f64, f64) {
    let state = run.state(period, step);
    let term =
        state.budget.iter().find(|term| term.kind == BudgetKind::Package(PackageKind::Streams)).unwrap();
    (state.time, term.volume_in - term.volume_out)
}

#[test]
fn a_wetting_front_arrives_once_it_has_filled_the_soil_behind_it() {
    let run = soaking(&[(transient(8.0, 16, 1.0), 10.0)]);
    let arrival = DEPTH * 0.1 * 0.5 / 0.05;
    for step in 0..16 {
        let (time, volume) = recharged(&run, 0, step);
        assert_near(volume, 10.0 * (time - arrival).max(0.0), 1e-5);
        assert_eq!(run.state(0, step).reaches[0].leakage, 10.0);
    }
}

#[test]
fn the_soil_drains_as_a_spreading_fan_once_the_stream_is_dry() {
    let run = soaking(&[(STEADY, 10.0), (transient(200.0, 20, 1.4), 0.0)]);
    let held_at_first = AREA * DEPTH * 0.1 * 0.5;
    for step in 0..20 {
        let (time, volume) = recharged(&run, 1, step);
        let (time, volume) = (time - STEADY.length, volume - 10.0);
        // That which has just sunk to the water table, at 4 × 0.8 × saturation³ / 0.1.
        let saturation = (DEPTH / (32.0 * time)).cbrt();
        let expected = if saturation > 0.5 {
            10.0 * time
        } else {
            held_at_first - AREA * DEPTH * 0.1 * saturation * 0.75
        };
        // The fan's steps, of at most 0.01, put chords in place of the curve of flux.
        let curvature = 12.0 * 0.8 * (saturation.min(0.5) + 0.01).powi(2);
        assert_near(volume, expected, AREA * time * curvature * 0.01_f64.powi(2) / 8.0);
    }
}

#[test]
fn all_that_leaks_has_arrived_once_the_water_table_reaches_the_bed() {
    let inflows = [300.0, 2000.0, 0.0, 40.0, 900.0, 900.0];
    for channel in &channels()[1..3] {
        let mut model = perched(channel, SOIL, &inflows.map(|inflow| (transient(0.9, 3, 1.0), inflow)));
        model.periods[5].length = 300.0;
        let sources = [withdrawal(at(0, 1), [1, 3]), withdrawal(at(0, 1), [2, 5])];
        let run = try_run(&model, &sources, &[1500.0, -2500.0]).unwrap();
        assert!(head_at(&run, at(0, 1), 4) < 43.0 && head_at(&run, at(0, 1), 5) > 45.0);
        let (mut leaked, mut before, mut most_held) = (0.0, 0.0, 0.0_f64);
        for (period, step) in (0..6).flat_map(|period| (0..3).map(move |step| (period, step))) {
            let (time, volume) = recharged(&run, period, step);
            (leaked, before) = (leaked + run.state(period, step).reaches[0].leakage * (time - before), time);
            most_held = most_held.max(leaked - volume);
        }
        assert!(most_held > 10.0, "{most_held}");
        assert_near(recharged(&run, 5, 2).1, leaked, 1e-10 * leaked);
    }
}

#[test]
fn a_perched_reach_loses_no_more_than_the_soil_conducts_and_in_steady_flow_has_derivatives() {
    let model = perched(&channels()[1], Soil { conductivity: 0.25, ..SOIL }, &[(STEADY, 900.0)]);
    let (mut simulator, sources) = (simulator(&model), [withdrawal(at(0, 1), [0])]);
    let [run, pumped] = [0.0, 0.01].map(|rate| simulator.run(&sources, &[rate], None, &mut go_on).unwrap());
    assert_eq!(run.state(0, 0).reaches[0].leakage, 0.25 * AREA);
    assert_near(recharged(&run, 0, 0).1, 0.25 * AREA, 1e-12);
    let slope = simulator.derivatives(&run, &sources, &[head(at(0, 1), 0)], &mut go_on).unwrap()[0][0];
    assert_near(slope, (head_at(&pumped, at(0, 1), 0) - head_at(&run, at(0, 1), 0)) / 0.01, 1e-8);
}

#[test]
fn a_run_that_shares_its_first_steps_goes_on_from_their_soil_and_has_no_derivatives() {
    let model = perched(&channels()[2], SOIL, &[900.0, 30.0].map(|inflow| (transient(1.5, 4, 1.0), inflow)));
    let (mut simulator, sources) = (simulator(&model), [withdrawal(at(0, 1), [1])]);
    let base = simulator.run(&sources, &[0.0], None, &mut go_on).unwrap();
    let [afresh, resumed] =
        [None, Some(&base)].map(|guess| simulator.run(&sources, &[200.0], guess, &mut go_on).unwrap());
    assert_near(recharged(&resumed, 1, 3).1, recharged(&afresh, 1, 3).1, 1e-7);
    let refused = simulator.derivatives(&base, &sources, &[head(at(0, 1), 1)], &mut go_on);
    assert_eq!(refused, Err(Failure::NoDerivatives));
}
