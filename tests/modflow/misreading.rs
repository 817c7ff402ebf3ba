//! Where MODFLOW misreads a file in silence, we name the cause.

use crate::support::{Deck, assert_mentions, values};
use gwm::model::kind;

fn with_transmissivity(rows: &str) -> Deck {
    Deck::new().replace("m.bcf6", "CONSTANT 500\n", &format!("INTERNAL 1 (FREE) 0\n{rows}\n"))
}

fn transmissivity(deck: &Deck) -> Vec<f64> {
    values(&deck.model().aquifer.layers[0].horizontal)
}

fn with_well(row: &str) -> Deck {
    Deck::new().package("WEL", &format!("1 0\n1\n{row}\n-1\n"))
}

#[test]
fn thousands_marks_are_refused_and_lists_with_commas_are_not() {
    for rate in ["-1,000,000", "-1,250,500", "-1,250.5", "1.250.000,5", "-5,000"] {
        let deck = with_well(&format!("1\t2\t2\t{rate}"));
        assert!(deck.read_from("m.nam").0.is_none(), "{rate}");
    }
    with_well("1 2 2 -1,250,500")
        .assert_refused("found `-1,250,500`, which looks like one number with marks");
    with_transmissivity("1,000,000\n4 5 6").assert_refused("comma");
    assert_mentions(&with_well("1 2 2 -1 000 000").messages(), "`-1 000` is read as two values");

    assert_eq!(
        transmissivity(&with_transmissivity("100,200,300\n400,500,600  remark")),
        [100.0, 200.0, 300.0, 400.0, 500.0, 600.0]
    );
    assert_eq!(
        with_well("1,2,2,-100,200").model().boundaries.get::<kind::Wells>().unwrap().list(0)[0].rate,
        -100.0
    );
}

#[test]
fn a_number_cut_at_its_column_is_read_as_modflow_does_with_a_warning() {
    let well = |rate: &str| {
        let row = format!("         1         2         2{rate}");
        Deck::fixed().package("WEL", &format!("         1         0\n         1\n{row}\n        -1\n"))
    };
    let cut = well("      -1250.75");
    assert_eq!(cut.model().boundaries.get::<kind::Wells>().unwrap().list(0)[0].rate, -125.0);
    assert_mentions(&cut.messages(), "line 3: `-1250.75` runs past the end of its field at column 40");
    assert_eq!(well("-1250.750000001").messages(), [""; 0]);

    let array = |row: &str| {
        Deck::new().replace("m.bcf6", "CONSTANT 500\n", &format!("INTERNAL 1 (3F5.0) 0\n{row}\n{row}\n"))
    };
    assert_mentions(&array("  500  600  7000").messages(), "runs past the end of its field");
    assert_eq!(array("  50060000  700").messages(), [""; 0]);
}

#[test]
fn a_list_of_another_length_than_its_count_is_named() {
    let ends = "1 1 41 8 1\n1 1 40 8 1\n";
    for (package, text) in [
        ("WEL", "2 0\n2\n1 2 2 -5\n-1\n".to_owned()),
        ("GHB", "2 0\n2 0\n1 2 2 40 5\n1 0  period 2\n1 2 2 40 5\n".to_owned()),
        ("RIV", "2 0\n0\n2\n1 2 2 40 5 30\n".to_owned()),
        ("HFB6", "0 0 2\n1 2 2 2 3 1\n0\n".to_owned()),
        ("STR", "2 1 0 0 0 0 0 0\n2 0 0\n1 1 2 1 1 5 41 5 39 40\n-1 0 0\n".to_owned()),
        ("SFR", format!("2 1 0 0 1 1 0 0\n1 1 2 1 1 9\n1 0 0\n1 0 0 0 5 0 0 0\n{ends}-1\n")),
    ] {
        Deck::new().package(package, &text).assert_refused("fewer");
    }
    let short_array = Deck::new().replace("m.dis", "CONSTANT 10", "INTERNAL 1 (FREE) 0\n10 10");
    short_array.assert_refused("fewer values");
    let long = Deck::new().package("WEL", "2 0\n1\n1 2 2 -5\n1 2 3 -5\n1 1 3 -5\n");
    assert_mentions(&long.messages(), "may have more rows than its count");
}

#[test]
fn a_binary_file_read_as_text_is_named_and_so_is_the_reverse() {
    let header = [1_i32, 1, 0, 0].map(i32::to_le_bytes).concat();
    let starting = |format: &str| {
        Deck::new().replace("m.bas6", "CONSTANT 40", &format!("OPEN/CLOSE start 1 {format} 0"))
    };
    for format in ["(FREE)", "(3E15.6)"] {
        starting(format).file("start", &header).assert_refused("start: this file is binary");
    }
    with_well("OPEN/CLOSE rows")
        .file("rows", [1_f32, 2.0, 2.0, -5.0].map(f32::to_le_bytes).concat())
        .assert_refused("binary");
    starting("(BINARY)").file("start", "40 40 40\n40 40 40\n").assert_refused("found text");
}

#[test]
fn a_block_of_options_names_its_dialect() {
    Deck::new().replace("m.bas6", "FREE\n", "BEGIN OPTIONS\n NOCBC\nEND OPTIONS\n").assert_refused("OWHM");
    Deck::new().package("WEL", "OPTIONS\nSPECIFY 0.1\nEND\n1 0\n0\n0\n").assert_refused("MODFLOW-NWT");
}

#[test]
fn values_left_out_of_a_free_array_are_0() {
    for (rows, expected) in [
        ("1,,3\n,5,6", [1, 0, 3, 0, 5, 6]),
        ("1 /\n4 5/ remark", [1, 0, 0, 4, 5, 0]),
        ("2* 3\n,,,", [0, 0, 3, 0, 0, 0]),
    ] {
        assert_eq!(transmissivity(&with_transmissivity(rows)), expected.map(f64::from), "{rows}");
        assert_mentions(&with_transmissivity(rows).messages(), "taken to be 0");
    }
    let whole = with_transmissivity("1, 2,\n3 /\n4\n,5 ,6/");
    assert_eq!((transmissivity(&whole), whole.messages()), (vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0], vec![]));
}
