//! Which file a name means.

use gwm::formats::modflow::is_name_file;

use crate::support::{BAS, BCF, DIS, Deck};

/// The usual deck, with its BCF6 file `written` in the name file and lying at `path`.
fn moved(written: &str, path: &str) -> Deck {
    let mut deck = Deck::new().replace("m.nam", "m.bcf6", written);
    deck.0.files.remove("m.bcf6");
    deck.file(path, BCF)
}

#[test]
fn paths_of_every_kind_find_their_file() {
    for (written, path) in [
        (r"data\flow.bc6", "data/flow.bc6"),
        (r".\DATA\Flow.BC6", "Data/flow.bc6"),
        (r"C:\Users\ana\model\flow.bc6", "flow.bc6"),
        ("/home/ana/model/flow.bc6", "inputs/flow.bc6"),
        (r"..\data\flow.bc6", "flow.bc6"),
        ("'my flow.bc6'", "my flow.bc6"),
        (r#""my data\my flow.bc6" OLD"#, "my data/my flow.bc6"),
        ("my flow.bc6 OLD", "my flow.bc6"),
        ("flow.bc6 replace  a remark", "flow.bc6"),
    ] {
        assert_eq!(moved(written, path).model(), Deck::new().model(), "{written}");
    }
}

#[test]
fn a_file_is_sought_beside_the_name_file_and_then_in_the_working_folder() {
    let deck = Deck::empty()
        .file("run/m.mfn", "LIST 2 m.lst\nDIS 11 ..\\data\\m.dis\nBAS6 12 m.ba6\nBCF6 13 m.bc6\n")
        .file("Data/m.dis", DIS)
        .file("old/m.dis", "not this one")
        .file("run/m.ba6", BAS)
        .file("m.ba6", "nor this one")
        .file("m.bc6", BCF)
        .file("old/m.bc6", "nor this one");
    let (model, findings) = deck.read_from("run/m.mfn");
    assert_eq!(model, Some(Deck::new().model()));
    assert_eq!(Vec::from_iter(findings.files_read), ["Data/m.dis", "m.bc6", "run/m.ba6", "run/m.mfn"]);
}

#[test]
fn two_candidates_are_an_error_that_names_both() {
    moved("flow.bc6", "a/flow.bc6").file("b/flow.bc6", BCF).assert_refused("`a/flow.bc6` or `b/flow.bc6`");
    moved("flow.bc6", "Flow.bc6").file("FLOW.bc6", BCF).assert_refused("`FLOW.bc6` or `Flow.bc6`");
}

#[test]
fn every_missing_input_is_listed_and_no_output_is() {
    let deck = Deck::new()
        .listing("WEL 20 data\\gone.wel")
        .listing("DATA 30 heads.dat")
        .listing("DATA(BINARY) 31 out.hds")
        .replace("m.dis", "CONSTANT 50", "OPEN/CLOSE top.ref 1 (FREE) 0")
        .replace("m.dis", "CONSTANT 0", "OPEN/CLOSE bottom.ref 1 (FREE) 0")
        .replace("m.bas6", "CONSTANT 40", "EXTERNAL 30 1 (FREE) 0");
    assert_eq!(deck.read_from("m.nam").1.missing, ["data\\gone.wel", "top.ref", "bottom.ref", "heads.dat"]);
}

#[test]
fn name_files_are_told_from_other_files() {
    assert!(is_name_file("# a model\n\nglobal 1 m.glo\nlist 2 m.lst\n"));
    assert!(is_name_file("BEGIN models\n  gwf6 m.nam m\nEND models\n"));
    for other in [DIS, BAS, BCF, "", "DECVAR m.decvar\nOBJFNC m.objfnc\n", "List of wells\n"] {
        assert!(!is_name_file(other), "{other}");
    }
}
