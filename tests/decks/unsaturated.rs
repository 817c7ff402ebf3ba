//! SFR's unsaturated zone. The expected heads are GWM-2005 1.5.2's, tightly closed.

use gwm::formats::{Bundle, export, read_project, write_project};
use gwm::manage::{Candidate, Session, SimulationError, Status, unobserved};
use gwm::model::*;

use crate::sample::{edit, errors, opened, with_file};
use crate::shell::assert_holds;

const BY_SEGMENT: &str = "\
-4 2 0 0 86400 1e-7 0 0 5 12 3 40 0
1 2 1 1 1 100
1 2 2 1 2 100
1 2 3 2 1 100
1 2 4 2 2 100
2 0 0
1 2 2 0 5000 0 0 0 0.03 0.05
0.12 1 50 0.3 0.22 3.5 0.8
0.1 1 49 0.35 0.2 3.2 0.6
0 2 4 6 8 10 12 14
2 1.5 1 0 0.2 1 1.5 2
2 1 0 0 0 0 0 0 0.03
0.08 1 49 4 0.3 0.15 4 0.7
0.05 1 47 6 0.3 0.2 3.5 0.4
1 0 0
1 2 2 0 60000 0 0 0 0.03 0.05
0.11
0.09
1 0 0
1 2 2 0 9000 0 0 0 0.03 0.05
0.11
0.09
";

const HEADS_BY_SEGMENT: [f64; 4] = [45.634_947, 45.553_149, 45.155_997, 43.190_708];

const BY_REACH: &str = "\
REACHINPUT
4 2 0 0 86400 1e-7 0 0 2 12 3 40
1 2 1 1 1 100 50 0.002 1 0.1 0.3 0.2 3.5
1 2 2 1 2 100 49.5 0.002 1 0.7 0.3 0.2 3.5
1 2 3 2 1 100 49 0.002 1 0.1 0.3 0.2 3.5
1 2 4 2 2 100 48.5 0.002 1 0.05 0.3 0.2 4
2 0 0
1 1 2 0 5000 0 0 0 0.03
1
2
2 2 0 0 0 0 0 0 0.03 0.05
0 2 4 6 8 10 12 14
2 1.5 1 0 0 1 1.5 2
1 0 0
1 1 2 0 60000 0 0 0 0.03
1 0 0
1 1 2 0 9000 0 0 0 0.03
";

const HEADS_BY_REACH: [f64; 4] = [46.040_198, 46.514_491, 46.000_176, 44.010_139];

const FILES: [(&str, &str); 5] = [
    ("m.nam", "LIST 7 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\nLPF 13 m.lpf\nSFR 14 m.sfr\nWEL 15 m.wel\n"),
    (
        "m.dis",
        "1 2 4 3 4 2\n0\nCONSTANT 100\nCONSTANT 100\nCONSTANT 60\nCONSTANT 0\n20 5 1.2 TR\n30 5 1.2 TR\n12 5 1.2 TR\n",
    ),
    ("m.bas", "FREE\nINTERNAL 1 (FREE) 0\n-1 -1 -1 -1\n1 1 1 1\n-999\nCONSTANT 45\n"),
    ("m.lpf", "0 -888 0\n1\n0\n1\n0\n0\nCONSTANT 1\nCONSTANT 0.5\nCONSTANT 1e-5\nCONSTANT 0.2\n"),
    ("m.wel", "1 0\n1 0\n1 2 4 400\n1 0\n1 2 4 -300\n-1 0\n"),
];

/// ISFROPT 5. The water table rises to the last reach's bed, and falls again.
pub fn by_segment() -> Bundle {
    with_file(Bundle::from_iter(FILES), "m.sfr", BY_SEGMENT)
}

/// ISFROPT 2, from a steady state. The soil limits what the second reach loses.
pub fn by_reach() -> Bundle {
    edit(with_file(by_segment(), "m.sfr", BY_REACH), &[("m.dis", "20 5 1.2 TR", "1 1 1 SS")])
}

fn last_heads(project: &Project, rates: &[f64]) -> Vec<f64> {
    let run = Session::default().simulate(project, rates, &mut unobserved).unwrap();
    run.state(2, 4).heads[4..].to_vec()
}

#[test]
fn heads_are_those_of_gwm_2005() {
    for (deck, expected) in [(by_segment(), HEADS_BY_SEGMENT), (by_reach(), HEADS_BY_REACH)] {
        let found = last_heads(&opened(&deck).project, &[]);
        assert!(found.iter().zip(expected).all(|(ours, theirs)| (ours - theirs).abs() < 5e-6), "{found:?}");
    }
}

#[test]
fn every_option_is_stored_as_version_2_and_exported() {
    let with_conductivity =
        BY_REACH.replace(" 2 12", " 3 12").replace("3.5\n", "3.5 0.6\n").replace(" 4\n", " 4 1\n");
    let decks = [
        by_reach(),
        with_file(by_reach(), "m.sfr", with_conductivity),
        edit(by_segment(), &[("m.sfr", "5 12 3", "4 12 3")]),
        by_segment(),
    ];
    for (option, deck) in (2..).zip(decks) {
        let project = opened(&deck).project;
        let (stored, exported) = (write_project(&project), export(&project).unwrap());
        assert_holds(&stored, &["\"version\": 2"]);
        assert_eq!(read_project(&stored).unwrap(), project);
        assert_holds(&crate::sample::text(&exported, "m.sfr"), &[&format!(" {option} 12 3 40 0\n")]);
        assert_eq!(opened(&exported).project.flow.boundaries, project.flow.boundaries);
    }
}

#[test]
fn the_stored_form_stays_as_it_is() {
    let (stored, project) = (include_str!("version-2/unsaturated.gwm.json"), opened(&by_segment()).project);
    assert_eq!((read_project(stored).unwrap(), stored), (project.clone(), &*write_project(&project)));
}

#[test]
fn a_fault_is_named_with_its_place() {
    let cases = [
        (by_segment(), "m.sfr", "5 12 3 40 0", "6 12 3 40 0", ["m.sfr, line 1", "(ISFROPT) from 0 to 5"]),
        (by_segment(), "m.sfr", "5 12 3 40 0", "5 12", ["m.sfr, line 1", "(ISUZN)"]),
        (by_segment(), "m.sfr", "5 12 3", "5 1 3", ["unsaturated zone", "(NSTRAIL)"]),
        (by_segment(), "m.sfr", "5 12 3", "5 12 0", ["unsaturated zone", "(ISUZN)"]),
        (by_segment(), "m.sfr", "0.3 0.22", "0.3 0.32", ["segment 1, at its upstream end", "(THTI)"]),
        (by_segment(), "m.sfr", "3.5 0.4", "3.5 0", ["segment 2, at its downstream end", "(UHC)"]),
        (by_segment(), "m.sfr", "1 2 2 0 9000", "1 1 2 0 9000", ["m.sfr, line 20", "ICALC"]),
        (by_segment(), "m.lpf", "CONSTANT 0.2", "CONSTANT 0", ["segment 1, reach 1", "specific yield"]),
        (by_reach(), "m.sfr", "0.05 0.3 0.2 4", "0.05 1.3 0.2 4", ["segment 2, reach 2", "(THTS)"]),
        (by_reach(), "m.sfr", "0.2 4", "0.2 0.5", ["segment 2, reach 2", "(EPS)"]),
        (by_reach(), "m.lpf", "CONSTANT 0.5", "CONSTANT 0", ["segment 1, reach 1", "vertical conductivity"]),
    ];
    for (deck, file, old, new, parts) in cases {
        assert_holds(&errors(&edit(deck, &[(file, old, new)]))[0], &parts);
    }
}

#[test]
fn what_modflow_takes_otherwise_gets_a_warning() {
    let cases = [
        (by_segment(), ("m.dis", "20 5 1.2 TR", "1 1 1 SS"), "MODFLOW takes it as 0"),
        (by_reach(), ("m.lpf", "1\n0\n0\nCONSTANT", "1\n1\n0\nCONSTANT"), "MODFLOW multiplies"),
    ];
    for (deck, change, words) in cases {
        let warns =
            |deck: &Bundle| opened(deck).diagnostics.iter().any(|found| found.message.contains(words));
        assert!(!warns(&deck) && warns(&edit(deck, &[change])), "{words}");
    }
}

/// The most that a well beneath the stream can pump while its head stays at or above `floor`.
fn pumping(floor: f64) -> Project {
    let (mut project, cell) = (opened(&by_segment()).project, Cell::new(0, 1, 1));
    let well = FlowVariable {
        name: "Q".into(),
        direction: Direction::Withdrawal,
        cells: vec![WellCell { cell, share: 1.0 }],
        bores: Vec::new(),
        periods: vec![1, 2],
        available: true,
        minimum: 0.0,
        maximum: 9000.0,
        reference_rate: 0.0,
        base_rate: None,
        cost: 1.0,
        lift: None,
    };
    let measure = Measure::Head { cell };
    project.management = Management {
        flow_variables: vec![well],
        objective: Objective { goal: Goal::Maximize, ..Objective::default() },
        limits: vec![Limit {
            name: "Floor".into(),
            measure,
            relation: Relation::AtLeast,
            bound: floor,
            period: 2,
            is_locked: false,
        }],
        method: Method { kind: MethodKind::Sequential, ..Method::default() },
        ..Management::default()
    };
    project
}

#[test]
fn it_is_optimized_by_perturbation_and_has_no_maps() {
    for floor in [40.0, 3.0] {
        let (project, mut session) = (pumping(floor), Session::default());
        let solution = session.solve(&project, &mut unobserved).unwrap();
        assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
        assert!(!solution.iterations[0].perturbations.is_empty());
        let head = last_heads(&project, &[solution.variables[0].value])[1];
        assert!((head - floor).abs() < 1e-3, "{head}");
        let map =
            session.response_map(&project, &solution, 0, &Candidate::typical(&project), &mut unobserved);
        let Err(SimulationError::Failed(failure)) = map else { panic!("{map:?}") };
        assert_holds(&failure.to_string(), &["unsaturated zone"]);
    }
}
