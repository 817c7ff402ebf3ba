//! Damaged files give an error or a usable project, and never a panic.

use gwm::formats::{Bundle, OpenError, export, open_bundle, write_project, zip};
use gwm::manage::{Session, unobserved};
use gwm::model::Diagnostic;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::bore_cases::{CASES, managed};
use crate::refined_sample;
use crate::round_trip::seeded;
use crate::sample::{deck, opened, project, with_file};
use crate::unsaturated;

const GWM_FILES: &[&str] =
    &["m.gwm", "m.decvar", "m.stavar", "m.objfnc", "m.varcon", "m.sumcon", "m.hedcon", "m.strmcon", "m.soln"];

const REFINED_FILES: &[&str] = &[
    "m.lgr",
    "p.nam",
    "p.dis",
    "p.sfr",
    "p.gwm",
    "west.dis",
    "west.bas",
    "west.sfr",
    "west.decvar",
    "east.stavar",
];

const WORDS: &[&str] = &[
    "",
    "0",
    "-1",
    "2",
    "99999",
    "18446744073709551615",
    "1e308",
    "1e-320",
    "NaN",
    "&",
    "1&",
    "1-",
    ":",
    "#",
    "'",
    "\n",
    "é",
    "3*",
    "9999999999*1",
    "Farm",
    "ZONE",
    "null",
    "[]",
];

#[derive(Clone, Debug)]
enum Damage {
    Truncate,
    Byte(u8),
    Word(&'static str),
    DropLine,
    RepeatLine,
}

fn damages() -> impl Strategy<Value = Vec<(Damage, Index)>> {
    let damage = prop_oneof![
        1 => Just(Damage::Truncate),
        2 => any::<u8>().prop_map(Damage::Byte),
        8 => select(WORDS).prop_map(Damage::Word),
        1 => Just(Damage::DropLine),
        1 => Just(Damage::RepeatLine),
    ];
    vec((damage, any::<Index>()), 1..3)
}

fn damaged(mut bytes: Vec<u8>, damages: &[(Damage, Index)]) -> Vec<u8> {
    for (damage, place) in damages {
        let place = place.index(bytes.len() + 1);
        let around = |ends: &[u8]| {
            let start = bytes[..place].iter().rposition(|byte| ends.contains(byte)).map_or(0, |end| end + 1);
            start
                ..bytes[place..]
                    .iter()
                    .position(|byte| ends.contains(byte))
                    .map_or(bytes.len(), |end| place + end)
        };
        let (range, new) = match damage {
            Damage::Truncate => (place..bytes.len(), Vec::new()),
            Damage::Byte(byte) => (place..bytes.len().min(place + 1), vec![*byte]),
            Damage::Word(word) => (around(b" \n,:[]{}"), word.as_bytes().to_vec()),
            Damage::DropLine => (around(b"\n"), Vec::new()),
            Damage::RepeatLine => (around(b"\n"), [&bytes[around(b"\n")]; 2].join(&b'\n')),
        };
        bytes.splice(range, new);
    }
    bytes
}

fn assert_survives(files: &Bundle) {
    let diagnostics = match open_bundle(files, None) {
        Ok(opened) => {
            // What opens and exports must open again.
            if let Ok(exported) = export(&opened.project) {
                open_bundle(&exported, None).unwrap();
            }
            opened.diagnostics
        }
        Err(OpenError::Ambiguous { entries }) => return assert!(entries.len() > 1),
        Err(OpenError::Unusable { diagnostics, .. }) => {
            assert!(diagnostics.iter().any(Diagnostic::is_error));
            diagnostics
        }
    };
    for source in diagnostics.iter().filter_map(|found| found.source.as_deref()) {
        assert!(source.span.clone().is_none_or(|span| source.text.get(span).is_some()), "{source:?}");
    }
}

fn assert_simulates_or_fails(files: &Bundle) {
    assert_survives(files);
    let Ok(opened) = open_bundle(files, None) else { return };
    if opened.project.flow.periods.iter().all(|period| period.steps < 100)
        && let Ok(run) = Session::default().simulate(&opened.project, &[], &mut unobserved)
    {
        let states = run.simulation().periods;
        assert!(
            states.iter().flat_map(|state| &state.bores).all(|bore| bore.rate.is_finite()),
            "{:?}",
            run.warnings()
        );
    }
}

proptest! {
    #![proptest_config(seeded(std::env::var("PROPTEST_CASES").map_or(600, |cases| cases.parse().unwrap())))]

    #[test]
    fn gwm_files(file in select(GWM_FILES), damages in damages()) {
        assert_survives(&with_file(deck(), file, damaged(deck().files[file].clone(), &damages)));
    }

    #[test]
    fn multi_node_wells(case in 0..CASES.len(), damages in damages()) {
        let deck = CASES[case].deck();
        let text = damaged(deck.files["m.mnw"].clone(), &damages);
        assert_simulates_or_fails(&with_file(deck, "m.mnw", text));
    }

    #[test]
    fn managed_bores(file in select(&["m.decvar", "m.hedcon", "m.stavar", "m.gwm.json"][..]), damages in damages()) {
        let mut deck = managed();
        if file == "m.gwm.json" {
            deck = Bundle::from_iter([(file, include_str!("version-2/bores.gwm.json"))]);
        }
        let text = damaged(deck.files[file].clone(), &damages);
        assert_simulates_or_fails(&with_file(deck, file, text));
    }

    #[test]
    fn unsaturated_zones(file in select(&["m.sfr", "m.lpf", "m.gwm.json"][..]), is_by_reach: bool, damages in damages()) {
        let mut deck = if is_by_reach { unsaturated::by_reach() } else { unsaturated::by_segment() };
        if file == "m.gwm.json" {
            deck = Bundle::from_iter([(file, write_project(&opened(&deck).project))]);
        }
        let text = damaged(deck.files[file].clone(), &damages);
        assert_simulates_or_fails(&with_file(deck, file, text));
    }

    #[test]
    fn project_files(damages in damages()) {
        assert_survives(&Bundle::from_iter([("m.gwm.json", damaged(write_project(&project()).into(), &damages))]));
    }

    #[test]
    fn refined_decks(file in select(REFINED_FILES), damages in damages()) {
        let deck = refined_sample::deck();
        let contents = damaged(deck.files[file].clone(), &damages);
        assert_survives(&with_file(deck, file, contents));
    }

    #[test]
    fn refined_project_files(damages in damages()) {
        let text = write_project(&opened(&refined_sample::deck()).project);
        assert_survives(&Bundle::from_iter([("m.gwm.json", damaged(text.into(), &damages))]));
    }

    #[test]
    fn zips(damages in damages()) {
        static ZIP: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(|| zip(&deck()).unwrap());
        assert_survives(&Bundle::from_iter([("m.zip", damaged(ZIP.clone(), &damages))]));
    }
}
