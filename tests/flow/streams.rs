use gwm::flow::ReachFlow;
use gwm::model::*;

use crate::catalogue::{channels, sfr, sfr_segment, str_reach};
use crate::support::*;

fn routed(streams: Streams) -> Vec<ReachFlow> {
    let mut model = confined(3, 3);
    model.boundaries.set(streams);
    run(&model).state(0, 0).reaches
}

fn str_network(manning_constant: Option<f64>, segments: &[(f64, Option<usize>, StrReach)]) -> Streams {
    let segment = |&(inflow, diverted_from, reach)| StrSegment {
        inflow,
        tributaries: Vec::new(),
        diverted_from,
        reaches: vec![reach],
    };
    Streams::Str(StrNetwork {
        manning_constant,
        segments: Schedule::always(segments.iter().map(segment).collect()),
    })
}

#[test]
fn manning_stage_carries_the_mean_of_inflow_and_outflow() {
    let reach = str_reach(at(1, 2), 41.0);
    let flow = routed(str_network(Some(86400.0), &[(900.0, None, reach)]))[0];
    let carried =
        86400.0 / reach.roughness * reach.width * reach.slope.sqrt() * (flow.stage - 41.0).powf(5.0 / 3.0);
    assert!(flow.leakage > 50.0);
    assert_near(carried, (flow.inflow + flow.outflow) / 2.0, 1e-7);
}

#[test]
fn a_reach_leaks_no_more_than_it_has() {
    let flow = routed(str_network(None, &[(20.0, None, str_reach(at(1, 2), 48.0))]))[0];
    assert_eq!((flow.leakage, flow.outflow), (20.0, 0.0));
}

#[test]
fn runoff_soaks_into_a_dry_channel_with_a_flat_bed() {
    for channel in &channels()[..3] {
        let segment = SfrSegment { runoff: 15.0, ..sfr_segment(channel.clone(), 0.0, 48.0) };
        let flow = routed(sfr(&[&[(1, 2)]], vec![segment]))[0];
        assert_eq!((flow.leakage, flow.outflow), (15.0, 0.0), "{channel:?}");
    }
}

#[test]
fn an_str_diversion_is_met_in_full_or_not_at_all() {
    // Reaches over constant heads do not leak.
    let reach = str_reach(at(0, 0), 41.0);
    for (request, left, taken) in [(30.0, 70.0, 30.0), (130.0, 100.0, 0.0)] {
        let flows = routed(str_network(None, &[(100.0, None, reach), (request, Some(0), reach)]));
        assert_eq!((flows[0].outflow, flows[1].inflow), (left, taken));
    }
}

#[test]
fn sfr_diversions_follow_their_rules() {
    use DiversionRule::*;
    let cases = [
        (UpToAvailable, 130.0, 100.0),
        (AllOrNothing, 130.0, 0.0),
        (AllOrNothing, 30.0, 30.0),
        (Fraction, 0.25, 25.0),
        (Excess, 60.0, 40.0),
    ];
    for (rule, request, taken) in cases {
        let segment = |inflow| sfr_segment(Channel::SpecifiedDepth, inflow, 41.0);
        let segments = vec![
            segment(5.0),
            SfrSegment { flows_into: Some(0), ..segment(100.0) },
            SfrSegment { diversion: Some(Diversion { from_segment: 1, rule }), ..segment(request) },
        ];
        let flows = routed(sfr(&[&[(0, 0)], &[(1, 0)], &[(2, 0)]], segments));
        assert_eq!([flows[0].inflow, flows[1].outflow, flows[2].inflow], [105.0 - taken, 100.0, taken]);
    }
}

#[test]
fn each_sfr_channel_has_its_depth() {
    let drive = 86400.0 * (0.3 / SIDE).sqrt() / 0.5;
    // At a depth of 0.1 the eight-point channel is a trapezium with a bottom of 0.4 and a top of 0.8.
    let trapezium = drive * 0.06 * (0.06 / (0.4 + 2.0 * 0.05_f64.sqrt())).powf(2.0 / 3.0);
    let flows_and_depths = [
        (300.0, 0.2),
        (drive * 2.0 * 0.3_f64.powf(5.0 / 3.0), 0.3),
        (trapezium, 0.1),
        (1024.0, 0.32),
        ((500.0_f64 * 900.0).sqrt(), 0.15_f64.sqrt()),
    ];
    for (channel, (flow, depth)) in channels().into_iter().zip(flows_and_depths) {
        let found = routed(sfr(&[&[(0, 0)]], vec![sfr_segment(channel, flow, 41.0)]))[0];
        assert_near(found.stage, 40.85 + depth, 1e-9);
    }
}
