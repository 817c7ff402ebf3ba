//! Lists of cells, in free format and in columns.

use gwm::model::{Drain, ReturnFlow, River, Schedule, Well, kind};

use crate::support::{Deck, cell};

fn wells() -> Schedule<Vec<Well>> {
    Schedule::always(vec![Well { cell: cell(1, 2), rate: -150.0 }, Well { cell: cell(2, 3), rate: 0.0 }])
}

#[test]
fn lists_take_every_form() {
    let binary = [1.0_f32, 1.0, 2.0, -150.0, 1.0, 2.0, 3.0, 0.0].map(f32::to_le_bytes).concat();
    for text in [
        "2 0\n2\n1 1 2 -150\n1 2 3\n-1\n",
        "PARAMETER 0 0\n2 0 NOPRINT\n2 0\n1 1 2 -150\n1 2 3 0\n-1 0\n",
        "2 0 AUX IFACE AUXILIARY CELLGRP\n2\n1 1 2 -150 6 1\n1 2 3 0 6 1\n-1\n",
        "2 0\n2\nSFAC -1.5\n2*1 2 100\n1 2 3 0\n-1\n",
        "2 0\n2\nEXTERNAL 30\n-1\n",
        "2 0\n2\nopen/close wells.dat\n2\nOPEN/CLOSE wells.dat\n",
        "2 0\n2\nOPEN/CLOSE wells.bin (BINARY)\n-1\n",
    ] {
        let deck = Deck::new().package("WEL", text).listing("DATA 30 wells.dat").file("wells.bin", &binary);
        assert_eq!(
            deck.file("wells.dat", "SFAC 2\n1 1 2 -75\n1 2 3 0\n")
                .model()
                .boundaries
                .get::<kind::Wells>()
                .unwrap()
                .clone(),
            wells(),
            "{text}"
        );
    }
}

#[test]
fn a_period_keeps_the_last_list_or_ends_it() {
    let ended = Deck::new()
        .package("WEL", "1 0\n1\n1 1 2 -150\n0\n")
        .model()
        .boundaries
        .get::<kind::Wells>()
        .unwrap()
        .clone();
    assert_eq!([ended.list(0).len(), ended.list(1).len()], [1, 0]);
    let late = Deck::new()
        .package("WEL", "1 0\n-1\n1\n1 1 2 -150\n")
        .model()
        .boundaries
        .get::<kind::Wells>()
        .unwrap()
        .clone();
    assert_eq!([late.list(0).len(), late.list(1).len()], [0, 1]);
    Deck::new()
        .package("WEL", "1 0\n0\n")
        .assert_refused("stress period 2 (ITMP), found the end of the file");
}

#[test]
fn without_free_fields_may_touch_or_be_blank() {
    let rivers = "         1         0AUX IFACE\n         1\n         1         2         31234567.89          -1.2345E+1 6\n\n";
    let schedule =
        Deck::fixed().package("RIV", rivers).model().boundaries.get::<kind::Rivers>().unwrap().clone();
    assert_eq!(
        schedule.list(0),
        [River { cell: cell(2, 3), stage: 1234567.89, conductance: 0.0, bottom: -12.345 }]
    );
    assert_eq!(schedule.list(1), []);
}

#[test]
fn without_free_a_line_that_is_not_in_columns_is_read_by_words() {
    let deck = Deck::fixed().package("WEL", "2 0\n2\n1 1 2 -150\n1\t2\t3\t0\n-1\n");
    assert_eq!(deck.model().boundaries.get::<kind::Wells>().unwrap().clone(), wells());
}

#[test]
fn drains_keep_their_tag_and_their_return_flow() {
    let boundaries = Deck::new()
        .package("DRN", "1 0 AUX IFACE aux gwm-dr\n1\n1 1 2 30 5 6 2\n-1\n")
        .package("DRT", "2 0 0 0 RETURNFLOW\n2\n1 1 2 30 5 1 2 3 0.4\n1 1 3 30 5 0\n-1\n")
        .model()
        .boundaries;
    assert_eq!(
        boundaries.get::<kind::Drains>().unwrap().list(1),
        [Drain { cell: cell(1, 2), elevation: 30.0, conductance: 5.0, tag: Some(2) }]
    );
    let returned: Vec<_> = boundaries
        .get::<kind::ReturnDrains>()
        .unwrap()
        .list(1)
        .iter()
        .map(|drain| drain.return_flow)
        .collect();
    assert_eq!(returned, [Some(ReturnFlow { cell: cell(2, 3), proportion: 0.4 }), None]);
}
