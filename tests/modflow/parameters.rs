//! Parameters, instances, zones, multipliers and values from PVAL and SEN.

use crate::support::{BAS, DIS, Deck, assert_mentions, values};
use gwm::model::kind;

const ZONE: &str = "1\nAreas\nINTERNAL 1 (FREE) 0\n1 1 2\n2 3 3\n";
const MULT: &str =
    "3\nslope\nINTERNAL 1 (FREE) 0\n1 2 3\n4 5 6\ntwo\nCONSTANT 2\nboth FUNCTION\nslope + two * two 0\n";
const LPF: &str = "0 -888 3\n0\n0\n1\n1\n0\n\
                   West HK 10 1\n1 NONE areas 1 2 0 3\nEast HK 0.5 1\n1 BOTH areas 2 3\nRatio VANI 4 1\n1 none all\n0\n0\n";

fn layered() -> Deck {
    Deck::empty()
        .package("DIS", DIS)
        .package("BAS6", BAS)
        .package("LPF", LPF)
        .package("ZONE", ZONE)
        .package("MULT", MULT)
}

#[test]
fn clusters_add_up_over_zones_and_multipliers() {
    let layer = &layered().model().aquifer.layers[0];
    assert_eq!(values(&layer.horizontal), [10.0, 10.0, 15.0, 16.0, 7.0, 8.0]);
    assert_eq!((values(&layer.vertical), layer.vertical_is_ratio), (vec![4.0; 6], true));
}

#[test]
fn pval_and_sen_replace_a_parameter_s_value() {
    for (file_type, text) in
        [("PVAL", "2\nwest 20\nspare 1\n"), ("SEN", "2 0 0 2\n0 0 0 0\nWEST 1 1 20 1 99 1\nspare 0 0 1\n")]
    {
        let deck = layered().package(file_type, text);
        assert_eq!(deck.model().aquifer.layers[0].horizontal.at(0), 20.0);
        assert_mentions(&deck.messages(), "no package defines the parameter SPARE");
    }
}

#[test]
fn instances_of_an_array_change_with_the_period() {
    let text = "PARAMETER 2\n3 0\nBase RCH 1 1\nNONE ALL\nRain RCH 0.5 1 INSTANCES 2\nWet\nslope ALL\nDry\nNONE areas 3\n\
                2\nbase\nrain wet\n1\nRAIN DRY\n";
    let recharge = layered().package("RCH", text).model().boundaries.get::<kind::Recharge>().unwrap().clone();
    assert_eq!(values(&recharge.at(0).unwrap().flux), [1.5, 2.0, 2.5, 3.0, 3.5, 4.0]);
    assert_eq!(values(&recharge.at(1).unwrap().flux), [0.0, 0.0, 0.0, 0.0, 0.5, 0.5]);
}

#[test]
fn list_parameters_join_the_other_rows_while_they_are_in_use() {
    let text = "PARAMETER 1 2\n2 0\nEdge GHB 10 1 INSTANCES 2\nLow\n1 1 3 35 2\nHigh\n1 1 3 45 3\n\
                1 1\n1 2 3 40 7\nEdge Low\n-1 1\nEdge High\n";
    let schedule =
        Deck::new().package("GHB", text).model().boundaries.get::<kind::GeneralHeads>().unwrap().clone();
    let rows =
        |period| schedule.list(period).iter().map(|row| (row.head, row.conductance)).collect::<Vec<_>>();
    assert_eq!([rows(0), rows(1)], [[(40.0, 7.0), (35.0, 20.0)], [(40.0, 7.0), (45.0, 30.0)]]);
}

#[test]
fn only_the_barrier_parameters_in_use_count() {
    let text = "2 2 1\nA HFB 2 1\n1 1 1 1 2 3\nB HFB 2 1\n1 2 1 2 2 4\n1 1 2 1 3 0.5\n1\nB\n";
    let barriers = Deck::new().package("HFB6", text).model().aquifer.barriers;
    assert_eq!(
        barriers.iter().map(|barrier| barrier.hydraulic_characteristic).collect::<Vec<_>>(),
        [0.5, 8.0]
    );
}

#[test]
fn a_name_that_is_not_defined_is_an_error() {
    layered().replace("m.lpf", "BOTH", "BOTTH").assert_refused("an array in the MULT file, found `BOTTH`");
    layered()
        .replace("m.lpf", "Ratio VANI", "Ratio VK")
        .assert_refused("no VANI parameter has a cluster in layer 1");
    let unknown = "PARAMETER 1 1\n1 0\nPump Q 1 1\n1 1 2 -5\n0 1\nPmup\n";
    Deck::new().package("WEL", unknown).assert_refused("a parameter that this file defines, found `Pmup`");
}
