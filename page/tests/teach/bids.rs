//! Bids as they are pasted.

use workbench::teach::commons::{Game, Market, read_bids};

use super::commons::market;
use super::example;

/// Ann has Alder, and Team 2 has Hazel and Willow.
fn farms() -> Market {
    let owners = [("Alder", "Ann Lee"), ("Hazel", "Team 2"), ("Willow", "Team 2"), ("Elm", "Team 3")];
    let owners = owners.map(|(well, owner)| (well.to_owned(), owner.to_owned())).into();
    market(&example("commons"), &Game { owners, ..Game::default() })
}

#[test]
fn named_bids_are_read_in_every_usual_form() {
    let market = farms();
    for text in [
        "Alder\t1200\nElm\t900.5",
        "\u{feff}Name,Bid\r\nalder,1200\r\n\r\nELM,900.5\r\n",
        "Alder: 1,200\nElm = 900.5 m3/d",
        "Ann Lee 1 200 m³/d\nTeam 3 900.5",
        "Ann Lee, 1,200\nTeam 3, 900.5",
        "\"Alder\",\"1,200\"\n\"Elm\",900.5",
        "Alder;1200\nElm;900.5;;",
        "Timestamp\tFarm\tYour bid\n3/1/2027 9:01\tAlder\t1,200\n3/1/2027 9:02\tElm\t900.5",
        "Round,Well,Owner,Bid (m³/d),Lift (m)\n1,Alder,Ann Lee,1200,20\n1,Elm,Team 3,900.5,21",
        "Round\tAlder\tBirch\tElm\n4\t1200\t\t900.5",
        "Alder,Elm\n1200,900.5",
    ] {
        let bids = read_bids(text, &market, "m³/d");
        assert_eq!((bids.rates, bids.faults), (vec![(0, 1200.0), (3, 900.5)], vec![]), "{text}");
    }
}

#[test]
fn bare_numbers_go_to_the_wells_in_order() {
    let market = farms();
    for text in [
        "100 200 300 400 500 600",
        "100,200,300,400,500,600",
        "100, 200, 300, 400, 500, 600",
        "100\t200\t300\t400\t500\t600\n",
        "100\n200\n300\n400\n500\n600",
    ] {
        let rates: Vec<f64> = read_bids(text, &market, "m³/d").rates.iter().map(|bid| bid.1).collect();
        assert_eq!(rates, [100.0, 200.0, 300.0, 400.0, 500.0, 600.0], "{text}");
    }
    assert_eq!(read_bids("1,000\n2\n3\n4\n5\n6", &market, "m³/d").rates[0], (0, 1000.0));
    let short = read_bids("100\n200", &market, "m³/d");
    assert_eq!(
        (short.rates.len(), &short.faults[..]),
        (0, &["2 bids for 6 wells. Give one for each, or name the wells.".to_owned()][..])
    );
}

#[test]
fn each_fault_names_its_line_and_the_rest_is_read() {
    let text = "Aldr 100\nBirch\tlots\n\nCedar 500\ncedar 600\nElm 3001\nTeam 2\t5\nHazel -1\nWillow\t1\t2\n7\nAlder\nAlder 1,5";
    let bids = read_bids(text, &farms(), "m³/d");
    assert_eq!(bids.rates, [(2, 500.0)]);
    assert_eq!(
        bids.faults,
        [
            "Line 1: there is no well or owner “Aldr”.",
            "Line 2: Birch's bid. “lots” is not a number.",
            "Line 5: Cedar has bid already, on line 4.",
            "Line 6: Elm can pump 3,000 m³/d at most.",
            "Line 7: Team 2 has 2 wells. Name the well.",
            "Line 8: Hazel's bid. Expected 0 or more.",
            "Line 9: several cells follow the name. Give the bids' column the heading “Bid”.",
            "Line 10: it names no well or owner.",
            "Line 11: Alder's bid. A number is needed.",
            "Line 12: Alder's bid. Write decimals with a point: 0.5. Commas only group thousands: 20,000.",
        ]
    );
    let fault = |text| read_bids(text, &farms(), "m³/d").faults.join(" ");
    assert!(fault("Alder;1,200").contains("could be thousands or a decimal"));
    assert_eq!(fault("Alder\tBirch\tCeder\n1\t2\t3"), "Line 2: there is no well or owner “Ceder”.");
    assert_eq!(fault("Alder\tBirch"), "Line 1: these names need a row of bids below them.");
}

#[test]
fn no_text_panics_or_gives_a_bid_out_of_bounds() {
    let market = farms();
    let pieces = [
        "Alder", "Team 2", "Bid", "\t", ",", ";", "\n", " ", "\"", "1", "000", "e9", "−", "é", ":", "NaN",
        "inf",
    ];
    let mut state = 1u64;
    for _ in 0..3000 {
        let mut draw = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            pieces[(state >> 33) as usize % pieces.len()]
        };
        let text: String = (0..8).map(|_| draw()).collect();
        assert!(
            read_bids(&text, &market, "m³/d").rates.iter().all(|bid| (0.0..=3000.0).contains(&bid.1)),
            "{text}"
        );
    }
}
