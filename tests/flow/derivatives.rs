use gwm::flow::{Observation, Simulator, Source};
use gwm::model::*;

use crate::catalogue::{self, RATES};
use crate::support::*;

fn central_difference(
    simulator: &mut Simulator,
    sources: &[Source],
    observations: &[Observation],
    which: usize,
) -> Vec<f64> {
    const NUDGE: f64 = 0.05;
    let [above, below] = [NUDGE, -NUDGE].map(|nudge| {
        let mut rates = RATES;
        rates[which] += nudge;
        simulator.run(sources, &rates, None, &mut go_on).unwrap()
    });
    let slope =
        |observed| (above.observe(observed).unwrap() - below.observe(observed).unwrap()) / (2.0 * NUDGE);
    observations.iter().map(slope).collect()
}

#[test]
fn derivatives_agree_with_finite_differences_for_every_package_and_layer_type() {
    for (name, model) in catalogue::models() {
        let (sources, observations) = (catalogue::sources(), catalogue::observations(&model));
        let mut simulator = simulator(&model);
        let run = simulator.run(&sources, &RATES, None, &mut go_on).unwrap();
        assert_eq!(run.warnings(), [""; 0], "{name}");
        let derivatives = simulator.derivatives(&run, &sources, &observations, &mut go_on).unwrap();
        for (which, column) in derivatives.iter().enumerate() {
            let differences = central_difference(&mut simulator, &sources, &observations, which);
            for ((found, expected), observed) in column.iter().zip(differences).zip(&observations) {
                let is_near = (found - expected).abs() <= 1e-5 * expected.abs() + 1e-7;
                assert!(is_near, "{name}, source {which}, {observed:?}: {found}, expected {expected}");
            }
        }
    }
}

#[test]
fn forward_and_adjoint_agree() {
    for (name, model) in catalogue::models() {
        let (sources, observations) = (catalogue::sources(), catalogue::observations(&model));
        let mut simulator = simulator(&model);
        let run = simulator.run(&sources, &RATES, None, &mut go_on).unwrap();
        let forward = simulator.derivatives(&run, &sources[..1], &observations, &mut go_on).unwrap();
        for (observed, expected) in observations.iter().zip(&forward[0]).step_by(2) {
            let map = simulator.sensitivity(&run, observed, &sources[0].periods, &mut go_on).unwrap();
            let many = vec![sources[0].clone(); 4];
            let adjoint =
                simulator.derivatives(&run, &many, std::slice::from_ref(observed), &mut go_on).unwrap();
            for found in [-map[model.index(sources[0].inflows[0].0)], adjoint[3][0]] {
                assert!((found - expected).abs() <= 1e-9 * expected.abs() + 1e-12, "{name}, {observed:?}");
            }
        }
    }
}

/// Periods of two lengths in turn, and a steady one among them, so that only some responses are shifts of others.
#[test]
fn responses_shifted_in_time_equal_separate_runs() {
    let mut model = confined(4, 5);
    let (long, short) = (transient(31.0, 2, 1.4), transient(28.0, 1, 1.0));
    model.periods = vec![long, short, long, STEADY, long, short, long, short, long, short, long];
    let periods = 0..model.periods.len();
    let wells = |cells: &[Cell]| -> Vec<Source> {
        cells.iter().flat_map(|&cell| periods.clone().map(move |period| withdrawal(cell, [period]))).collect()
    };
    let heads = |cells: &[Cell]| -> Vec<Observation> {
        cells.iter().flat_map(|&cell| periods.clone().map(move |period| head(cell, period))).collect()
    };
    let (few, many) = ([at(1, 3)], [at(2, 2), at(3, 4), at(0, 1)]);
    for (mut sources, observations) in [(wells(&few), heads(&many)), (wells(&many), heads(&few))] {
        sources.push(withdrawal(at(1, 3), [1, 4, 5, 9]));
        let mut simulator = simulator(&model);
        let base = simulator.run(&[], &[], None, &mut go_on).unwrap();
        let derivatives = simulator.derivatives(&base, &sources, &observations, &mut go_on).unwrap();
        for (source, column) in sources.into_iter().zip(derivatives) {
            let pumped = simulator.run(&[source], &[1.0], None, &mut go_on).unwrap();
            for (observed, found) in observations.iter().zip(column) {
                assert_near(
                    found,
                    pumped.observe(observed).unwrap() - base.observe(observed).unwrap(),
                    1e-12,
                );
            }
        }
    }
}

#[test]
fn sensitivity_is_zero_at_constant_heads_and_absent_where_inactive() {
    let mut model = confined(2, 3);
    set_status(&mut model, at(1, 2), CellStatus::Inactive);
    let mut simulator = simulator(&model);
    let run = simulator.run(&[], &[], None, &mut go_on).unwrap();
    let map = simulator.sensitivity(&run, &head(at(0, 2), 0), &[0], &mut go_on).unwrap();
    assert!(map[0] == 0.0 && map[2] > map[1] && map[1] > 0.0 && map[5].is_nan(), "{map:?}");
}

#[test]
fn a_guess_does_not_change_the_heads() {
    for (name, model) in catalogue::models() {
        let (sources, mut simulator) = (catalogue::sources(), simulator(&model));
        let guess = simulator.run(&sources, &[40.0, 420.0, 0.0], None, &mut go_on).unwrap();
        let guessed = simulator.run(&sources, &RATES, Some(&guess), &mut go_on).unwrap().state(2, 0).heads;
        let fresh = try_run(&model, &sources, &RATES).unwrap().state(2, 0).heads;
        assert!(guessed.iter().zip(fresh).all(|(guessed, fresh)| (guessed - fresh).abs() < 1e-8), "{name}");
    }
}
