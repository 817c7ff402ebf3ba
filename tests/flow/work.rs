use gwm::flow::{Failure, Observation, Options, Simulator, Source, Work};
use gwm::model::*;

use crate::catalogue::str_reach;
use crate::support::*;

/// The factorizations and solves of the derivatives, after one run.
fn derivative_work(model: &FlowModel, sources: &[Source], observations: &[Observation]) -> (usize, usize) {
    let mut simulator = simulator(model);
    let run = simulator.run(&[], &[], None, &mut go_on).unwrap();
    let before = simulator.work();
    simulator.derivatives(&run, sources, observations, &mut go_on).unwrap();
    (simulator.work().factorizations - before.factorizations, simulator.work().solves - before.solves)
}

fn monthly(mut model: FlowModel) -> FlowModel {
    model.periods = vec![transient(30.0, 1, 1.0); 12];
    model
}

#[test]
fn a_linear_model_is_factored_once_for_each_step_length() {
    let mut model = confined(5, 5);
    model.periods = vec![STEADY, transient(7.0, 3, 2.0), transient(4.0, 2, 1.0), STEADY];
    let mut simulator = simulator(&model);
    assert!(simulator.is_linear());
    for rate in [10.0, 20.0] {
        simulator.run(&[withdrawal(at(2, 2), 0..4)], &[rate], None, &mut go_on).unwrap();
    }
    assert_eq!(simulator.work(), Work { orderings: 1, factorizations: 4, solves: 14, simulations: 2 });
}

#[test]
fn the_shorter_of_sources_and_observations_is_solved_for() {
    let wells: Vec<Source> = (1..5).map(|column| withdrawal(at(2, column), [0])).collect();
    let heads: Vec<Observation> = (1..5).map(|column| head(at(1, column), 0)).collect();
    assert_eq!(derivative_work(&confined(5, 5), &wells[..2], &heads), (0, 2));
    assert_eq!(derivative_work(&confined(5, 5), &wells, &heads[..1]), (0, 1));
}

#[test]
fn one_response_serves_a_well_in_every_equal_period() {
    let wells: Vec<Source> = (0..12).map(|period| withdrawal(at(2, 2), [period])).collect();
    let heads: Vec<Observation> =
        (0..12).map(|period| head(at(period % 5, 1 + period % 4), period)).collect();
    assert_eq!(derivative_work(&monthly(confined(5, 5)), &wells, &heads), (0, 12));
}

#[test]
fn nothing_is_solved_before_a_source_or_after_the_last_observation() {
    let model = monthly(open(5, 5, vec![layer(LayerKind::Convertible, 0.0)]));
    assert_eq!(derivative_work(&model, &[withdrawal(at(2, 2), [4])], &[head(at(1, 1), 6)]).1, 3);
}

#[test]
fn a_run_takes_from_its_guess_the_steps_before_their_rates_differ() {
    let (wells, mut simulator) = ([withdrawal(at(2, 2), [9])], simulator(&monthly(confined(5, 5))));
    let base = simulator.run(&wells, &[10.0], None, &mut go_on).unwrap();
    simulator.run(&wells, &[20.0], Some(&base), &mut go_on).unwrap();
    assert_eq!(simulator.work().solves, 12 + 3);
}

#[test]
fn a_stream_on_a_confined_aquifer_needs_one_factorization() {
    let mut model = monthly(confined(6, 6));
    let reaches = (1..6).map(|column| str_reach(at(3, column), 40.0)).collect();
    let segments = Schedule::always(vec![StrSegment {
        inflow: 900.0,
        tributaries: Vec::new(),
        diverted_from: None,
        reaches,
    }]);
    model.boundaries.set(Streams::Str(StrNetwork { manning_constant: Some(86400.0), segments }));
    let (wells, mut simulator) = ([withdrawal(at(1, 4), 0..12)], simulator(&model));
    for rate in [100.0, 300.0] {
        let run = simulator.run(&wells, &[rate], None, &mut go_on).unwrap();
        simulator.derivatives(&run, &wells, &[head(at(1, 4), 11)], &mut go_on).unwrap();
    }
    assert_eq!(simulator.work().factorizations, 1);
}

#[test]
fn a_water_table_keeps_its_factor_through_many_steps() {
    let mut simulator = simulator(&monthly(open(8, 8, vec![layer(LayerKind::Convertible, 0.0)])));
    simulator.run(&[withdrawal(at(4, 6), 0..12)], &[400.0], None, &mut go_on).unwrap();
    let Work { factorizations, solves, .. } = simulator.work();
    assert!(factorizations <= 4 && solves <= 4 * 12, "{factorizations}, {solves}");
}

/// With the least memory that will do, a deep model is solved iteratively and its Jacobian is never factored.
#[test]
fn short_of_memory_the_answers_are_the_same() {
    let kind = |index| if index == 0 { LayerKind::Convertible } else { LayerKind::Confined };
    let layers = (0..14).map(|index| layer(kind(index), 20.0 - 10.0 * f64::from(index))).collect();
    let model = open(18, 18, layers);
    let within = |memory_limit| Simulator::new(&model, Options { memory_limit, ..Options::default() });
    let mut least = 0;
    while let Err(Failure::TooLarge { bytes }) = within(Some(least)) {
        least = bytes;
    }
    let (wells, heads) = ([withdrawal(at(9, 12), [0])], [head(at(9, 11), 0)]);
    let [roomy, tight] = [None, Some(least)].map(|limit| {
        let mut simulator = within(limit).unwrap();
        let run = simulator.run(&wells, &[2000.0], None, &mut go_on).unwrap();
        (
            run.observe(&heads[0]).unwrap(),
            simulator.derivatives(&run, &wells, &heads, &mut go_on).unwrap()[0][0],
        )
    });
    assert_near(tight.0, roomy.0, 1e-8);
    assert_near(tight.1, roomy.1, 1e-11);
}
