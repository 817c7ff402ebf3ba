//! STR's two dialects, and the forms of SFR.

use gwm::formats::modflow::write_model;
use gwm::model::{
    Channel, Diversion, DiversionRule, InflowTable, SfrBed, SfrNetwork, Soil, StrNetwork, Streams,
};

use crate::support::{Deck, cell};

const IN_COLUMNS: &str = "         3         3         2         1         1128390.000         0         0
         3         0         0
    1    1    1    1    1      1000.000041.50000002000.0000039.000000040.0000000
    1    1    2    2    1           250.      41.5     2000.       39.       40.
    1    1    3    3    1            -1.      41.5     2000.                 40.
       10.0.00100000     0.030
       10.     0.001     0.030
       10.     0.001     0.030

    0    0
    1    2
         0
         1

        -1
";
const FREE: &str = "3 3 2 1 1 1.283900E+05 0 0 AUX IFACE
3 0 0
         1         1         1         1         1   1.0000000E+03   4.1500000E+01   2.0000000E+03   3.9000000E+01   4.0000000E+01  6
1 1 2 2 1 250 41.5 2000 39 40 6
1 1 3 3 1 -1 41.5 2000 0 40 6
  1.000000E+01  1.000000E-03  3.000000E-02
10 0.001 0.03
10 0.001 0.03
0 0
0 0
         1         2
0
1
0
-1 0 0
";

fn str_network(deck: &Deck) -> StrNetwork {
    let Some(Streams::Str(network)) = deck.model().boundaries.streams().cloned() else { panic!("no STR") };
    network
}

#[test]
fn both_dialects_of_str_read_the_same() {
    let network = str_network(&Deck::new().package("STR", IN_COLUMNS));
    assert_eq!(network, str_network(&Deck::new().package("STR", FREE)));
    let [first, second, third] = network.segments.list(1) else { panic!("{network:?}") };
    assert_eq!((first.inflow, first.reaches[0].conductance, first.reaches[0].slope), (1000.0, 2000.0, 0.001));
    assert_eq!((second.diverted_from, &third.tributaries[..]), (Some(0), &[0, 1][..]));
    assert_eq!(network.manning_constant, Some(128390.0));
}

#[test]
fn written_str_reads_the_same_by_columns_and_by_words_and_keeps_every_digit() {
    let deck = Deck::new().package("STR", &FREE.replace("250 41.5", "250 41.123456789012"));
    let written = Deck(write_model(&deck.model(), "m", &[]).unwrap());
    let line = written.text("m.str").lines().nth(3).unwrap().to_owned();
    let fields =
        [0, 5, 10, 15, 20, 25, 40, 50, 60, 70, 80].windows(2).map(|ends| line[ends[0]..ends[1]].trim());
    assert!(fields.eq(line.split_whitespace().take(10)), "{line}");
    let stage = |deck: &Deck| str_network(deck).segments.list(0)[1].reaches[0].stage;
    assert_eq!(stage(&written), 41.123456789012);
    assert_eq!(
        stage(&written.replace("m.str", "41.123457", "42.000000")),
        42.0,
        "an edit outranks the comment"
    );
}

#[test]
fn a_str_parameter_scales_conductance() {
    let text = "PARAMETER 1 1\n1 1 0 0 0 0 0 0\nBed STR 4 1\n1 1 2 1 1 100 41 5 39 40\n1 0 0\nBed\n0 0 0\n";
    let segments = str_network(&Deck::new().package("STR", text)).segments;
    assert_eq!((segments.list(0)[0].reaches[0].conductance, segments.list(1).len()), (20.0, 0));
}

fn sfr_network(text: &str) -> SfrNetwork {
    let Some(Streams::Sfr(network)) = Deck::new().package("SFR", text).model().boundaries.streams().cloned()
    else {
        panic!("no SFR")
    };
    network
}

const SFR1: &str = "2 2 0 0 1.486 0.0001 0 0\n1 1 1 1 1 100\n1 1 2 2 1 120\n2 0 0\n\
                    1 1 0 0 25 0 0 0\n0.03\n0.1 1 41 8\n0.1 1 40 9\n\
                    2 4 0 1 -2 2 0.5 0 0 0\n0.2 1 40\n0.2 1 39\n1 10\n0.2 0.9\n3 5\n\
                    1 0 0\n1 0 0 0 30 0 0 0\n0.1 1 41 8 0.5\n0.1 1 40 9 0.6\n";

/// [`SFR1`] after `options`, with a table for its first segment.
fn with_table(options: &str, rows: &str) -> Deck {
    let text = format!("{options}{}", SFR1.replace("3 5\n", "3 5\n1 3 55\n"));
    Deck::new().package("SFR", &text).listing("DATA 55 flows.tab").file("flows.tab", rows)
}

#[test]
fn tables_of_inflows_are_read_under_either_spelling_and_written() {
    let expected = [InflowTable { segment: 0, times: vec![0.0, 0.5, 99.0], flows: vec![12.0, 0.0, 7.5] }];
    for options in ["TABFILES 1 50\n", "OPTIONS\ntabfiles 1 3\nEND\n"] {
        let deck = with_table(options, "# day, flow\n0 12\n0.5, -1\n99 7.5 last\n100 1\n");
        let model = deck.model();
        assert_eq!(model.boundaries.streams().unwrap().sfr().unwrap().inflow_tables, expected);
        assert!(
            deck.messages().iter().any(|message| message.contains("flows.tab, line 3: a negative inflow"))
        );
        assert_eq!(Deck(write_model(&model, "m", &[]).unwrap()).model().boundaries, model.boundaries);
    }
}

#[test]
fn a_faulty_table_of_inflows_is_an_error_at_its_line() {
    let deck = |rows| with_table("TABFILES 1 3\n", rows);
    deck("0 1\n5 2\n4 3\n").assert_refused("flows.tab, line 3: expected a time that is no earlier");
    deck("0 1\n5 2\n").assert_refused("time and inflow 3 of 3");
    deck("").replace("m.sfr", "1 3 55", "3 3 55").assert_refused("(SEGNUM) from 1 to 2");
    deck("").replace("m.sfr", "1 3 55", "1 3 56").assert_refused("unit 56 is not in the name file");
}

#[test]
fn sfr_keeps_the_segments_that_a_period_does_not_give() {
    let network = sfr_network(SFR1);
    let (before, after) = (network.segments.list(0), network.segments.list(1));
    assert_eq!(
        (&before[0].channel, before[0].downstream.width),
        (&Channel::Rectangular { roughness: 0.03 }, 9.0)
    );
    assert_eq!((&after[0].channel, after[0].downstream.depth), (&Channel::SpecifiedDepth, 0.6));
    assert_eq!(after[1].diversion, Some(Diversion { from_segment: 0, rule: DiversionRule::Fraction }));
    assert_eq!(
        after[1].channel,
        Channel::Table { flows: vec![1.0, 10.0], depths: vec![0.2, 0.9], widths: vec![3.0, 5.0] }
    );
}

#[test]
fn sfr2_gives_the_bed_by_reach_under_any_of_its_headings() {
    for heading in [
        "-1 1 0 0 1 1e-4 0 0 1",
        "REACHINPUT\n1 1 0 0 1 1e-4 0 0 1 10",
        "OPTIONS\nREACHINPUT\nEND\n1 1 0 0 1 1e-4 0 0 1",
    ] {
        let network = sfr_network(&format!(
            "{heading}\n1 2 3 1 1 100 40 0.002 1.5 0.1\n1 0 0\n1 1 0 0 25 0 0 0 0.03\n8\n9\n-1 0 0\n"
        ));
        let reach = network.reaches[0][0];
        assert_eq!(
            (reach.cell, reach.bed),
            (
                cell(2, 3),
                Some(SfrBed {
                    top: 40.0,
                    slope: 0.002,
                    thickness: 1.5,
                    conductivity: 0.1,
                    soil: Soil::default()
                })
            )
        );
        assert_eq!(network.segments.list(1)[0].downstream.width, 9.0);
    }
}

#[test]
fn an_sfr_parameter_scales_the_bed_s_conductivity() {
    let text = "1 1 1 1 1 1e-4 0 0\n1 1 1 1 1 100\nBed SFR 4 1\n1 1 0 0 25 0 0 0 0.03\n2 1 41 8\n3 1 40 9\n0 0 0 1\nBed\n0 0 0 1\nBed\n";
    let segments = sfr_network(text).segments;
    assert_eq!(
        [segments.list(1)[0].upstream.bed_conductivity, segments.list(1)[0].downstream.bed_conductivity],
        [8.0, 12.0]
    );
}

#[test]
fn sfr_options_that_would_change_the_answer_are_refused_by_name() {
    let transient = || {
        Deck::new().replace("m.dis", "SS", "TR").replace(
            "m.bcf6",
            "CONSTANT 500",
            "CONSTANT 0.1\nCONSTANT 500",
        )
    };
    transient().package("SFR", "-2 2 0 0 1 1e-4 0 0 1 1 2 0.75 0.001\n").assert_refused("transient routing");
    transient().package("SFR", &SFR1.replace("1 1 0 0 25", "1 1 -1 0 25")).assert_refused("names a lake");
}
