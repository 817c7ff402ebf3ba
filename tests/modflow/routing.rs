//! Stream networks that MODFLOW mends, routes otherwise, or stops on.

use gwm::flow::ReachFlow;
use gwm::formats::open_bundle;
use gwm::manage::{Session, unobserved};

use crate::support::{Deck, assert_mentions};

/// The reaches' flows, and the warnings.
fn routed(deck: &Deck) -> (Vec<ReachFlow>, Vec<String>) {
    let opened = open_bundle(&deck.0, None).unwrap();
    let run = Session::default().simulate(&opened.project, &[], &mut unobserved).unwrap();
    (run.state(0, 0).reaches, opened.diagnostics.iter().map(ToString::to_string).collect())
}

/// One reach of each length, each a segment. A segment is its first line, and what follows its ends.
fn sfr(lengths: &[f64], segments: &[(&str, &str)]) -> Deck {
    let count = segments.len();
    let mut text = format!("{count} {count} 0 0 86400 1e-5 0 0\n");
    text.extend((1..).zip(lengths).map(|(number, length)| format!("1 2 {number} {number} 1 {length}\n")));
    text += &format!("{count} 0 0\n");
    text.extend(
        segments.iter().map(|(first, shape)| format!("{first}\n0.1 1 42 5 1\n0.1 1 41 5 1\n{shape}")),
    );
    Deck::new().package("SFR", &(text + "-1\n"))
}

#[test]
fn str_segments_are_routed_in_any_order() {
    let deck = |inflows: [i32; 3], tributaries: &str| {
        let reaches: String = (1..)
            .zip(inflows)
            .map(|(number, inflow)| format!("1 2 {number} {number} 1 {inflow} 41 0 39 40\n"))
            .collect();
        Deck::new().package("STR", &format!("3 3 1 0 0 0 0 0\n3 0 0\n{reaches}{tributaries}-1 0 0\n"))
    };
    let (flows, warnings) = routed(&deck([-1, 70, -1], "2\n0\n1\n"));
    assert_eq!((flows[0].inflow, flows[2].outflow, warnings), (70.0, 70.0, vec![]));
    let (flows, warnings) = routed(&deck([-1, -1, 70], "2\n3\n0\n"));
    assert_eq!(flows[0].outflow, 70.0);
    assert_mentions(&warnings, "segment 2 in stress period 1 takes water from the last segment");

    let source = "1 2 2 2 1 70 41 0 39 40\n";
    let listed_last = deck([-1, 70, -1], "2\n0\n1\n").replace("m.str", source, "").replace(
        "m.str",
        "\n2\n0\n",
        &format!("\n{source}2\n0\n"),
    );
    let (flows, warnings) = routed(&listed_last);
    assert_eq!(flows[2].outflow, 70.0);
    assert_mentions(&warnings, "line 5: this segment feeds another");
}

#[test]
fn a_reach_of_no_length_passes_its_flow_on() {
    let (flows, _) = routed(&sfr(&[0.0, 9.0], &[("1 1 2 0 500 20 0 0 0.03", ""), ("2 0 0 0 0 0 0 0", "")]));
    assert_eq!((flows[0].leakage, flows[1].inflow), (0.0, 520.0));
    assert!(flows[0].stage.is_finite() && flows[1].leakage > 0.0);
}

#[test]
fn what_modflow_replaces_is_replaced_with_a_warning() {
    let table = |rows| routed(&sfr(&[9.0], &[("1 4 0 0 2 500 0 0 0", rows)]));
    let (flows, warnings) = table("0 1000\n0 0.2\n0 4\n");
    assert_eq!(flows, table("0.1 1000\n0.01 0.2\n1 4\n").0);
    assert_mentions(&warnings, "the table's first flow is not above 0, and is taken as 0.1");

    let segments = [("1 0 3 0 500 0 0 0", ""), ("2 0 0 1 -2 25 0 0 0", ""), ("3 0 0 0 0 0 0 0", "")];
    let (flows, warnings) = routed(&sfr(&[9.0; 3], &segments));
    assert_eq!((flows[1].inflow, flows[2].inflow), (0.0, flows[0].outflow));
    assert_mentions(&warnings, "segment 2: the fraction to divert (FLOW) is not from 0 to 1");
}

#[test]
fn where_modflow_loses_water_we_keep_it_and_warn() {
    let (flows, warnings) = routed(&sfr(&[9.0; 2], &[("1 0 2 0 500 0 0 0", ""), ("2 0 0 1 0 50 0 0 0", "")]));
    assert!((flows[1].inflow - flows[0].outflow).abs() < 1e-9);
    assert_mentions(&warnings, "segment 1 in stress period 1 flows into a diversion");

    let (flows, warnings) = routed(&sfr(&[9.0; 2], &[("1 0 0 2 0 50 0 0 0", ""), ("2 0 0 0 500 0 0 0", "")]));
    assert_eq!(flows[0].inflow, 50.0);
    assert_mentions(&warnings, "is a diversion that MODFLOW does not make");
}

#[test]
fn what_modflow_stops_on_is_a_warning() {
    let section = |shape| routed(&sfr(&[9.0], &[("1 2 0 0 500 0 0 0 0.03 0.06", shape)])).1;
    assert_eq!(section("0 2 4 5 7 8 10 14\n4 3 1 0 0 1 3 4\n"), [""; 0]);
    assert_mentions(&section("0 2 4 5 7 8 10 14\n7 6 4 3 3 4 6 7\n"), "lowest point (ZCPT) is not 0");
    assert_mentions(&section("1 2 4 5 7 8 10 14\n4 3 1 0 0 1 3 4\n"), "does not start at 0 (XCPT)");

    let deep = sfr(&[9.0], &[("1 0 0 0 500 0 0 0", "")]).replace("m.sfr", "0.1 1 42", "0.1 99 42");
    assert_eq!(routed(&deep).1, [""; 0]);
    assert_mentions(
        &routed(&deep.replace("m.bcf6", "\n0\n", "\n1\n")).1,
        "bottom of its bed below that of its cell",
    );
}
