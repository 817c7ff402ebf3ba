//! `gwm convert`.

use crate::sample;
use crate::shell::{Shell, assert_holds, assert_near, dewater};

#[test]
fn a_deck_keeps_its_answer_through_a_project_a_zip_and_a_folder() {
    let shell = Shell::with(&sample::deck());
    let original = shell.json(0, &["solve", "deck"]);
    assert_eq!(original["state_variables"].as_array().unwrap().len(), 7);
    for (from, to) in [("deck", "p.gwm.json"), ("p.gwm.json", "files/p.ZIP"), ("files/p.ZIP", "again")] {
        shell.expect(0, &["convert", from, to]);
        let converted = shell.json(0, &["solve", to]);
        for field in ["objective", "variables", "state_variables", "constraints"] {
            assert_eq!(converted[field], original[field], "{field} of {to}");
        }
    }
    assert!(shell.path("again/m.nam").is_file());
}

#[test]
fn the_target_may_not_be_an_input() {
    let shell = Shell::with(&dewater(&[]));
    shell.expect(0, &["convert", "deck", "a.zip"]);
    for (from, to) in [("deck", "deck"), ("a.zip", "./a.zip")] {
        assert_holds(&shell.expect(1, &["convert", from, to]).stderr, &["one of the inputs"]);
    }
    assert_eq!(shell.read("deck/dewater.dis"), dewater(&[]).files["dewater.dis"]);
}

#[test]
fn a_name_that_gwm_cannot_hold_is_saved_but_not_exported() {
    let shell = Shell::with(&dewater(&[("hedcon", "b-01", "north-west-corner")]));
    shell.expect(0, &["convert", "deck", "p.gwm.json"]);
    assert_holds(
        &shell.expect(1, &["convert", "p.gwm.json", "out"]).stderr,
        &["`north-west-corner` is too long"],
    );
    assert_eq!(shell.names_in(""), ["deck", "p.gwm.json"]);
}

#[test]
fn a_saved_response_matrix_is_used_and_carried_along() {
    let with_handling = |handling: &str, names: &str| {
        dewater(&[
            ("soln", "LP\n2", &format!("LP\n{handling}")),
            ("soln", "ranges\n", &format!("ranges\n{names}\n")),
        ])
    };
    let saving = Shell::with(&with_handling("1", "r.bin"));
    let computed = saving.json(0, &["solve", "deck"])["objective"].as_f64().unwrap();

    let reusing = with_handling("5", "r.bin r.txt");
    assert_holds(&Shell::with(&reusing).expect(1, &["check", "deck"]).stderr, &["`r.bin` was not found"]);
    let damaged = Shell::with(&sample::with_file(reusing.clone(), "r.bin", &saving.read("r.bin")[..90]));
    assert_holds(&damaged.expect(1, &["check", "deck"]).stderr, &["dewater.soln:8"]);

    let shell = Shell::with(&sample::with_file(reusing, "r.bin", saving.read("r.bin")));
    shell.expect(0, &["convert", "deck", "p.gwm.json"]);
    shell.expect(0, &["convert", "p.gwm.json", "p.zip"]);
    for path in ["deck", "p.zip"] {
        let found = shell.json(0, &["solve", path]);
        assert_near(&found["objective"], computed, 1e-9);
        assert_eq!(found["work"]["response_columns"], 0);
    }
    assert!(shell.path("r.txt").is_file());
}
