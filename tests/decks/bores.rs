//! MNW1 and MNW2, from their files to their heads and derivatives.

use std::f64::consts::TAU;
use std::ops::ControlFlow;

use gwm::flow::{BoreFlow, Observation, Options, Run, Simulator, Source, SourceBore};
use gwm::formats::{Bundle, export, read_project, write_project};
use gwm::model::*;

use crate::bore_cases::Aquifer::*;
use crate::bore_cases::{CASES, deck};
use crate::sample::{assert_one_error, edit, opened};

fn go_on(_fraction: f64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn run(deck: &Bundle) -> Run {
    let mut simulator = Simulator::new(&opened(deck).project.flow, Options::default()).unwrap();
    simulator.run(&[], &[], None, &mut go_on).unwrap()
}

/// The first well at the end of each period.
fn first_well(deck: &Bundle) -> Vec<BoreFlow> {
    run(deck).simulation().periods.into_iter().map(|state| state.bores[0].clone()).collect()
}

fn head(cell: Cell, period: usize) -> Observation {
    Observation { terms: vec![(Quantity::Head { cell, period }, 1.0)] }
}

/// An MNW2 file with the one well `W`, which withdraws 1000 and then 1500.
fn one_well(description: &str) -> String {
    format!("1 0 0\nW {description}\n1\nW -1000 1\n1\nW -1500 1\n")
}

const PUMP: &str = "1\nTHIEM 0 0 0 2\n0.2\n2 2 3\n113 40 12 0.01\n30 400\n20 800";

#[test]
fn heads_are_gwm_2005s_and_budgets_close() {
    for case in CASES {
        let run = run(&case.deck());
        for (layer, expected) in case.heads.into_iter().enumerate() {
            let found = run.observe(&head(Cell::new(layer, 1, 2), 1)).unwrap();
            assert!((found - expected).abs() < 1e-6, "{}: {found}, expected {expected}", case.name);
        }
        for state in run.simulation().periods {
            let net = |kinds: &dyn Fn(&str) -> bool| -> f64 {
                let terms = state.budget.iter().filter(|term| kinds(term.kind.names().listing));
                terms.map(|term| term.inflow - term.outflow).sum()
            };
            let pumped: f64 = state.bores.iter().map(|bore| bore.rate).sum();
            assert!(net(&|_| true).abs() < 1e-5, "{}", case.name);
            assert!((net(&|name| name.starts_with("MNW")) - pumped).abs() < 1e-6, "{}", case.name);
        }
    }
}

#[test]
fn they_are_exported_and_stored_as_they_are() {
    for deck in CASES.iter().map(|case| case.deck()).chain([deck(Confined, "MNW2", &one_well(PUMP))]) {
        let project = opened(&deck).project;
        assert_eq!(opened(&export(&project).unwrap()).project.flow.boundaries, project.flow.boundaries);
        let text = write_project(&project);
        assert!(text.contains("\"version\": 2"));
        assert_eq!(read_project(&text).unwrap(), project);
    }
}

#[test]
fn the_head_in_a_bore_is_thiems() {
    let run = run(&deck(Confined, "MNW2", &one_well("1\nTHIEM 0 0 0 0\n0.25\n3 2 3")));
    let loss = 1000.0 * (0.14 * 100_f64.hypot(80.0) / 0.25).ln() / (TAU * 400.0);
    let cell = run.observe(&head(Cell::new(2, 1, 2), 0)).unwrap();
    assert!((run.state(0, 1).bores[0].head - (cell - loss)).abs() < 1e-9);
}

#[test]
fn a_pump_works_on_its_curve() {
    let text = one_well(PUMP).replace("-1000 1", "-1000 0.9").replace("-1500 1", "-1500 0.8");
    for (well, factor) in first_well(&deck(Confined, "MNW2", &text)).iter().zip([0.9, 0.8]) {
        let lift = 113.0 - well.head;
        assert!((20.0..30.0).contains(&lift), "{lift}");
        assert!((well.rate + factor * (800.0 - 40.0 * (lift - 20.0))).abs() < 1e-6, "{well:?}");
    }
}

#[test]
fn a_pump_that_was_cut_off_starts_only_above_its_second_rate() {
    // At rest the well would yield some thousands at its limit, and in a steady state 1000.
    let rates = |cutoffs: [&str; 2]| -> Vec<f64> {
        let [first, second] = cutoffs.map(|cutoff| format!("1\nW -9000\n96 1 {cutoff}\n"));
        let text = format!("1 0 0\nW 2\nTHIEM 0 -1 0 0\n0.2\n1 2 3\n3 2 3\n{first}{second}");
        first_well(&deck(Confined, "MNW2", &text)).iter().map(|well| well.rate.round()).collect()
    };
    let running = rates(["500 6000"; 2]);
    assert!(running.iter().all(|rate| (-1100.0..-900.0).contains(rate)), "{running:?}");
    assert_eq!(rates(["1200 6000", "500 6000"]), [0.0; 2]);
    assert!(matches!(rates(["1200 6000", "500 1200"])[..], [0.0, -1100.0..-900.0]));
    // It stays stopped where its own start would stop it.
    assert_eq!(rates(["1200 1300"; 2]), [0.0; 2]);
}

#[test]
fn a_well_without_the_water_for_its_rate_is_named() {
    let emptied = run(&deck(Confined, "MNW2", &one_well("1\nSPECIFYcwc 0 0 0 0\n20\n1 2 3")));
    assert!(
        emptied.warnings()[0]
            .contains("W at layer 1, row 2, column 3 is drawn down to its bottom, and yields 75%")
    );
    let above_water = run(&deck(WaterTable, "MNW2", &one_well("-1\nTHIEM 0 0 0 0\n0.2\n108 102 2 3")));
    assert!(above_water.warnings()[0].contains("has no water at its openings"));
    assert!(above_water.state(0, 1).bores[0].head.is_nan());
}

#[test]
fn a_dry_bore_is_no_boundary_of_a_closed_basin() {
    let wells = "2 0 0\nW 1\nTHIEM 0 1 0 0\n0.2\n3 2 3\n70 0\nDry -1\nTHIEM 0 0 0 0\n0.2\n108 102 1 2\n2\nW -300\nDry -50\n-1\n";
    let mut deck = edit(
        deck(WaterTable, "MNW2", wells),
        &[
            ("m.bas", "-1 1 1 1\n-1 1 1 1\n-1 1 1 1", "1 1 1 1\n1 1 1 1\n1 1 1 1"),
            ("m.nam", "MNW2", "RCH 15 m.rch\nMNW2"),
        ],
    );
    deck.files.insert("m.rch".into(), "3 0\n1\nCONSTANT 0.002\n-1\n".into());
    let BoreFlow { rate, head, .. } = first_well(&deck)[0];
    // All the recharge, at its limit.
    assert!((rate + 0.002 * 400.0 * 240.0).abs() < 1e-6 && head == 70.0, "{rate} {head}");
}

#[test]
fn a_bore_goes_on_below_a_cell_that_dries() {
    let deck =
        deck(WaterTable, "MNW2", &one_well("-1\nTHIEM 0 0 0 0\n0.2\n100 20 2 4").replace("-1000", "-4000"));
    let perched = "CONSTANT 110\nINTERNAL 1 (FREE) -1\n60 60 60 60\n60 60 60 97\n60 60 60 60";
    let run = run(&edit(deck, &[("m.dis", "CONSTANT 110\nCONSTANT 60", perched)]));
    assert!(run.is_dry(Cell::new(0, 1, 3), 0));
    assert!((run.state(0, 1).bores[0].rate + 4000.0).abs() < 1e-6);
}

#[test]
fn derivatives_agree_with_finite_differences_forward_and_adjoint() {
    const RATES: [f64; 3] = [100.0, 60.0, 250.0];
    const NUDGE: f64 = 0.05;
    let others = [
        ("a pump's curve", deck(WaterTable, "MNW2", &one_well(PUMP))),
        (
            "a slanting bore under a water table",
            deck(WaterTable, "MNW2", &one_well("3\nGENERAL 0 0 0 0\n0.2 0.001 1e-6 2\n1 1 2\n1 2 3\n2 2 4")),
        ),
        (
            "given conductances under a water table",
            deck(WaterTable, "MNW2", &one_well("-2\nSPECIFYcwc 0 0 0 0\n150\n105 90 2 3\n80 70 2 3")),
        ),
    ];
    let mut bore = Bore::screened("Managed", Cell::new(0, 2, 2), [104.0, 75.0], 0.2);
    bore.partial_penetration = true;
    let in_cell =
        |cell, period| Source { inflows: vec![(cell, -1.0)], bores: Vec::new(), periods: vec![period] };
    let in_bore = Source { inflows: Vec::new(), bores: vec![("Managed".into(), -1.0)], periods: vec![0, 1] };
    let sources = [in_cell(Cell::new(0, 0, 3), 0), in_cell(Cell::new(2, 2, 3), 1), in_bore];
    let in_well =
        |period| Observation { terms: vec![(Quantity::WellHead { bore: "Managed".into(), period }, 1.0)] };
    let in_column = (0..6).map(|number| head(Cell::new(number % 3, 1, 2), number / 3));
    let observations: Vec<_> = in_column.chain([in_well(0), in_well(1)]).collect();
    let bores = [SourceBore { bore, periods: vec![0, 1] }];

    for (name, deck) in CASES.iter().map(|case| (case.name, case.deck())).chain(others) {
        let mut simulator =
            Simulator::with_bores(&opened(&deck).project.flow, &bores, Options::default()).unwrap();
        let run = simulator.run(&sources, &RATES, None, &mut go_on).unwrap();
        for (which, source) in sources.iter().enumerate() {
            let [above, below] = [NUDGE, -NUDGE].map(|nudge| {
                let mut rates = RATES;
                rates[which] += nudge;
                simulator.run(&sources, &rates, Some(&run), &mut go_on).unwrap()
            });
            let forward =
                simulator.derivatives(&run, &sources[which..=which], &observations, &mut go_on).unwrap();
            // So many unlike sources for one observation are cheaper backward.
            let scaled = |factor: f64| Source {
                inflows: source.inflows.iter().map(|&(cell, share)| (cell, factor * share)).collect(),
                bores: source.bores.iter().map(|(name, share)| (name.clone(), factor * share)).collect(),
                periods: source.periods.clone(),
            };
            let many = [1.0, 2.0, 3.0, 4.0, 5.0].map(scaled);
            for (observed, forward) in observations.iter().zip(&forward[0]) {
                let expected =
                    (above.observe(observed).unwrap() - below.observe(observed).unwrap()) / (2.0 * NUDGE);
                let adjoint =
                    simulator.derivatives(&run, &many, std::slice::from_ref(observed), &mut go_on).unwrap();
                for found in [*forward, adjoint[0][0]] {
                    let is_near = (found - expected).abs() <= 1e-5 * expected.abs() + 1e-8;
                    assert!(is_near, "{name}, source {which}, {observed:?}: {found}, expected {expected}");
                }
            }
        }
    }
}

#[test]
fn a_drawdown_follows_its_reference_through_steady_periods() {
    let case = CASES.iter().find(|case| case.name == "MNW1 from a later reference").unwrap();
    let mut flow = (*opened(&case.deck()).project.flow).clone();
    flow.periods[1].steady = true;
    let source = [Source { inflows: vec![(Cell::new(0, 0, 3), -1.0)], bores: Vec::new(), periods: vec![0] }];
    let (mut simulator, later) =
        (Simulator::new(&flow, Options::default()).unwrap(), head(Cell::new(0, 1, 2), 1));
    let [base, pumped] = [0.0, 10.0].map(|rate| simulator.run(&source, &[rate], None, &mut go_on).unwrap());
    let expected = (pumped.observe(&later).unwrap() - base.observe(&later).unwrap()) / 10.0;
    let forward =
        simulator.derivatives(&base, &source, std::slice::from_ref(&later), &mut go_on).unwrap()[0][0];
    let adjoint = -simulator.sensitivity(&base, &later, &[0], &mut go_on).unwrap()[3];
    assert!(expected < -1e-4 && (forward - expected).abs() < 1e-9 && (adjoint - expected).abs() < 1e-9);
}

#[test]
fn faults_are_named_with_their_place() {
    let mnw2 = [
        ("1\nTHEIM 0 0 0 0\n0.2\n1 2 3", "line 3: expected a loss type"),
        ("0\nTHIEM 0 0 0 0", "line 2: expected the number of cells"),
        ("1\nTHIEM 0 0 0 0\n-1\n1 2 3", "line 5: expected Rw"),
        ("1\nTHIEM 0 0 0 0\n0.2\n4 2 3", "line 5: expected a layer from 1 to 3"),
        ("-2\nTHIEM 0 0 0 0\n0.2\n70 60 2 3\n50 40 2 4", "line 6: a well's screens must all have one row"),
        ("-2\nTHIEM 0 0 0 0\n0.2\n70 60 2 3\n65 40 2 3", "well W must have its screens in order"),
        ("-1\nTHIEM 0 0 0 0\n0.2\n15 10 2 3", "has no screen within the model's layers"),
        ("1\nTHIEM 0 0 0 0\n0\n1 2 3", "well W must have a radius (Rw) above 0"),
        ("2\nNONE 0 0 0 0\n1 2 3\n2 2 3", "well W needs a loss"),
        ("1\nGENERAL 0 0 0 0\n0.2 0 1e-6 4\n1 2 3", "power (P) from 1 to 3.5"),
        ("1\nNONE 0 0 0 1\n1 2 3\n113 40 12 0.01\n50 400", "curve whose lifts fall"),
    ];
    for (description, words) in mnw2 {
        assert_one_error(&deck(Confined, "MNW2", &one_well(description)), &[words]);
    }
    let unknown = one_well("1\nNONE 0 0 0 0\n1 2 3").replace("W -1500", "X -1500");
    assert_one_error(&deck(Confined, "MNW2", &unknown), &["line 8", "a well that this file defines"]);
    for (line, words) in [
        ("1 2 9 -100", "expected a column from 1 to 4"),
        ("1 2 3 -100 MN -1 0.2", "no first line"),
        ("1 2 3 -100 -1 0.2x 1", "found `0.2x`"),
        ("1 2 3 -100 -1 0.2 1 90 1e16 1 Qcut:", "the rate that stops the pump"),
        ("REDIRECT: more.txt", "REDIRECT is not supported"),
    ] {
        assert_one_error(
            &deck(Confined, "MNW1", &format!("9 0 0\nSKIN\n1\n{line}\n-1\n")),
            &["m.mnw, line 4", words],
        );
    }
}

#[test]
fn what_modflow_misreads_or_does_otherwise_is_warned_of() {
    let mnw1 = |lines: &str| ("MNW1", format!("9 0 0\nSKIN\n{}\n{lines}\n-1\n", lines.lines().count()));
    let mnw2 = |description| ("MNW2", one_well(description));
    for ((file_type, text), words) in [
        (mnw1("1 2 3 -100 -1 0.2 1 Q-%cut: 40 60"), "40 is also read as Hlim"),
        (mnw1("1 2 3 0 -1 0.2 1 DD 5\n2 2 3 -100 MN -1 0.2 1"), "first line has no rate"),
        (mnw1("1 2 3 -100 -1 0.2 1\n3 2 3 0 MULTI -1 0.2 1"), "MULTI makes one well"),
        (mnw2("1\nTHIEM 0 0 0 0\n30\n1 2 3"), "is closed there"),
        (mnw2(PUMP), "within about 1%"),
        (mnw2("1\nNONE 0 1 0 0\n1 2 3\n90 -1 0.1 0.2"), "as MNW2's manual says"),
        (mnw2("2\nGENERAL 0 0 0 0\n0.2 0 0 0\n1 2 3\n1 2 4"), "no meaningful conductance"),
        (mnw2("-1\nGENERAL 0 0 0 0\n0.2 0 1e-6 2\n70 30 2 3"), "a time step behind"),
    ] {
        let found = opened(&deck(Confined, file_type, &text)).diagnostics;
        assert!(
            found.iter().any(|found| found.severity == Severity::Warning && found.message.contains(words)),
            "{words}: {found:#?}"
        );
    }
}

#[test]
fn mnw1_is_read_in_fixed_columns_and_through_whole_lines_of_cells() {
    let text = "9 0 0\nSKIN\nFILE:w.out QSUM:31\n2 ! the first period\n         1         2         3-1.000E+03 -1 0.2 1 SITE:Old-dd\n\
                3 2 3 0 MULTI -1 0.3 2\n-1\n";
    let flow = opened(&deck(Confined, "MNW1", text)).project.flow;
    let [well] = flow.boundaries.get::<LimitedWells>().unwrap().wells.list(1) else { panic!() };
    assert_eq!((well.name.as_str(), well.rate, well.limit), ("Old-dd", -1000.0, None));
    let nodes: Vec<_> = well.nodes.iter().map(|node| (node.cell.layer, node.radius)).collect();
    assert_eq!(nodes, [(0, 0.2), (1, 0.3), (2, 0.3)]);
}
