//! A small deck with one of everything that GWM's files can hold, and ways to vary it.

use gwm::formats::{Bundle, OpenError, Opened, open_bundle};
use gwm::model::{Diagnostic, Project};

const FILES: &[(&str, &str)] = &[
    (
        "m.nam",
        "LIST 10 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\nBCF6 13 m.bcf\nDRN 14 m.drn\nSTR 15 m.str\nPCG 16 m.pcg\n\
         GWM 17 m.gwm\nDATA 18 best.wel\n",
    ),
    (
        "m.dis",
        "2 3 4 12 4 2\n0 0\nCONSTANT 100\nCONSTANT 100\nCONSTANT 30\nCONSTANT 0\nCONSTANT -30\n1 1 1 SS\n\
         10 1 1 TR\n10 1 1 TR\n10 1 1 TR\n10 1 1 TR\n10 1 1 TR\n10 1 1 TR\n10 1 1 TR\n10 1 1 TR\n10 1 1 TR\n\
         10 1 1 TR\n10 1 1 TR\n",
    ),
    (
        "m.bas",
        "FREE\nINTERNAL 1 (FREE) -1\n-1 1 1 1\n-1 1 1 1\n-1 1 1 1\nCONSTANT 1\n-999\nCONSTANT 20\nCONSTANT 20\n",
    ),
    (
        "m.bcf",
        "0 -888 0 1 1 0\n0 0\nCONSTANT 1\nCONSTANT 0.1\nCONSTANT 200\nCONSTANT 0.01\nCONSTANT 0.001\nCONSTANT 300\n",
    ),
    (
        "m.drn",
        "2 0 AUX GWM-DR\n2\n1 3 3 15 20 1\n1 3 3 16 30 2\n-1\n-1\n-1\n-1\n-1\n-1\n-1\n-1\n-1\n-1\n-1\n",
    ),
    (
        "m.str",
        "2 1 0 0 0 0 0 0\n2 0 0\n1 1 2 1 1 5000 19 50 10 11\n1 1 3 1 2 0 18 50 9 10\n\
         -1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n-1 0 0\n",
    ),
    ("m.pcg", "50 30 1\n1e-7 1e-3 1 0 0 3 1\n"),
    (
        "m.gwm",
        "# A farm by a creek.\nOUT m.out\nDECVAR m.decvar\nSTAVAR m.stavar\nOBJFNC m.objfnc\nVARCON m.varcon\n\
         SUMCON m.sumcon\nHEDCON m.hedcon\nSTRMCON m.strmcon\nSOLN m.soln\n",
    ),
    (
        "m.decvar",
        "1 18\n2 1 1\nFarm 1 1 2 3 W Y 2:5-7:12\nPond 2 0 0 0 I N 1-12\n0.25 1 2 4\n0.75 2 2 4\nTruck IM 3\n\
         Build 2 Farm Truck\n",
    ),
    (
        "m.stavar",
        "1\n1 2 2 2\nLevel 2 3 4 12\nFlow 1 2 5\nSeep 1 1 5 1\nAll 2 12 ALL\nEast 2 3 ZONE\n1\n2\n\
         INTERNAL 1 (4I2) -1\n 0 0 1 1\n 0 0 1 1\n 0 0 0 7\nRate 1 1 4 0 0\n1 3 3 1\nVolume 1 2 0 2 6\n1 3 3 2\n",
    ),
    ("m.objfnc", "1\nMAX WSDV\n2 1 1 1\nFarm 1.5\nPond -0.5\nTruck -2\nBuild -100\nLevel 0.125\n"),
    ("m.varcon", "1\nFarm 10 500 20\nPond 0 300 0\nTruck 0 50\n"),
    ("m.sumcon", "1\n2\nNeed 2 GE 40\nFarm 1\nTruck 1\nKeep 1 LE 9000\nFlow 1\n"),
    (
        "m.hedcon",
        "0\n1 1 1 1\nFloor 1 2 3 GE 17 12\nFall 2 2 3 LE 2.5 7\nStep 1 2 1 1 2 2 0.01 6\n\
         Slope 1 2 1 1 2 3 200 0.0001 5\n",
    ),
    ("m.strmcon", "1\n1 1 1\nFish 1 2 GE 4000 7\nTake 1 2 LE 300 7\nLoss 1 1 LE 500 7\n"),
    ("m.soln", "SLP\n20 1000 200\n1e-5 1e-6 0.05 0.001 5\n2 7 0.4 0.6 3 0.25\n2 1 1\n1\nFarm 30\nPond 0\n"),
];

pub fn deck() -> Bundle {
    FILES.iter().copied().collect()
}

pub fn project() -> Project {
    opened(&deck()).project
}

pub fn text(deck: &Bundle, file: &str) -> String {
    String::from_utf8(deck.files[file].clone()).unwrap()
}

/// The sample after each edit: a file, some text in it, and what to put in its place.
pub fn edited(edits: &[(&str, &str, &str)]) -> Bundle {
    edit(deck(), edits)
}

pub fn edit(mut deck: Bundle, edits: &[(&str, &str, &str)]) -> Bundle {
    for (file, old, new) in edits {
        let before = text(&deck, file);
        assert!(before.contains(old), "{file} has no {old:?}");
        deck.files.insert(file.to_string(), before.replacen(old, new, 1).into());
    }
    deck
}

pub fn with_file(mut deck: Bundle, file: &str, contents: impl Into<Vec<u8>>) -> Bundle {
    deck.files.insert(file.to_owned(), contents.into());
    deck
}

#[track_caller]
pub fn opened(deck: &Bundle) -> Opened {
    open_bundle(deck, None).unwrap()
}

/// The errors that keep `deck` from opening, as they are shown.
#[track_caller]
pub fn errors(deck: &Bundle) -> Vec<String> {
    match open_bundle(deck, None) {
        Err(OpenError::Unusable { diagnostics, .. }) => {
            diagnostics.iter().filter(|found| found.is_error()).map(Diagnostic::to_string).collect()
        }
        other => panic!("expected errors, got {:?}", other.map(|opened| opened.diagnostics)),
    }
}

#[track_caller]
pub fn assert_one_error(deck: &Bundle, parts: &[&str]) {
    let found = errors(deck);
    assert!(found.len() == 1 && parts.iter().all(|part| found[0].contains(part)), "{found:#?}");
}
