//! Values that do not count: what MODFLOW runs, we run, to the heads of a clean deck.

use std::sync::Arc;

use gwm::formats::{Bundle, export, open_bundle, read_project, write_project};
use gwm::manage::{Session, unobserved};
use gwm::model::{Diagnostic, Field, Project};

use crate::support::{Deck, assert_mentions};

/// The last cell is inactive.
fn cornered() -> Deck {
    Deck::new().replace("m.bas6", "1 1 1\n-999", "1 1 0\n-999")
}

fn array(last: &str, others: &str) -> String {
    format!("INTERNAL 1 (FREE) 0\n{others} {others} {others}\n{others} {others} {last}\n")
}

fn opened(files: &Bundle) -> Project {
    open_bundle(files, None).unwrap().project
}

fn heads_of(project: &Project) -> Vec<f64> {
    let run = Session::default().simulate(project, &[], &mut unobserved).unwrap();
    run.state(1, 0).heads.into_iter().filter(|head| !head.is_nan()).collect()
}

/// Also after saving as a project file, and after export.
#[track_caller]
fn assert_heads(deck: &Deck, expected: &[f64]) {
    let project = opened(&deck.0);
    let saved = read_project(&write_project(&project)).unwrap();
    assert_eq!(saved, project);
    for project in [&project, &opened(&export(&saved).unwrap())] {
        let heads = heads_of(project);
        let is_near = heads.iter().zip(expected).all(|(head, expected)| (head - expected).abs() < 1e-7);
        assert!(is_near && heads.len() == expected.len(), "{heads:?}, expected {expected:?}");
    }
}

fn recharged(deck: Deck) -> Deck {
    deck.package("RCH", "1 0\n1\nCONSTANT 0.5\n-1\n")
}

fn findings(deck: &Deck, wanted: fn(&Diagnostic) -> bool) -> Vec<String> {
    deck.model().validate().iter().filter(|found| wanted(found)).map(ToString::to_string).collect()
}

#[test]
fn arrays_may_hold_anything_in_inactive_cells() {
    let deck = |gap: &str| {
        cornered()
            .replace("m.dis", "CONSTANT 0\n", &array(gap, "0"))
            .replace("m.bas6", "CONSTANT 40\n", &array(gap, "40"))
            .replace("m.bcf6", "CONSTANT 500\n", &array(gap, "500"))
            .package("RCH", &format!("3 0\n1\n{}-1\n", array(gap, "0.5")))
            .package(
                "EVT",
                &format!(
                    "1 0\n1 1 1\n{}{}{}-1 -1 -1\n",
                    array(gap, "45"),
                    array(gap, "0.1"),
                    array(gap, "9")
                ),
            )
    };
    let clean = heads_of(&opened(&deck("1").0));
    for gap in ["NaN", "nan", "-Inf", "Infinity", "-1.7976931348623157e308", "-1e30", "-9999"] {
        assert_heads(&deck(gap), &clean);
    }
}

#[test]
fn lists_may_hold_anything_in_inactive_cells() {
    let clean = heads_of(&opened(&recharged(cornered()).0));
    for gap in ["NaN", "-9999", "-1e30"] {
        for (package, values) in [("WEL", 1), ("DRN", 2), ("GHB", 2), ("CHD", 2), ("RIV", 3), ("DRT", 2)] {
            let row = format!("1 2 3 {}", [gap].repeat(values).join(" "));
            assert_heads(
                &recharged(cornered()).package(package, &format!("1 0 0 0\n1\n{row}\n-1\n")),
                &clean,
            );
        }
        let stream = format!("1 1 0 0 0 0 0 0\n1 0 0\n1 2 3 1 1 5 {gap} {gap} {gap} {gap}\n-1 0 0\n");
        assert_heads(&recharged(cornered()).package("STR", &stream), &clean);
        assert_heads(&recharged(cornered()).package("HFB6", &format!("0 0 1\n1 2 2 2 3 {gap}\n0\n")), &clean);
    }
}

#[test]
fn the_same_values_in_active_cells_are_errors_with_their_place() {
    let deck = Deck::new().replace("m.bcf6", "CONSTANT 500\n", &array("NaN", "500"));
    assert_mentions(
        &findings(&deck, Diagnostic::is_error),
        "of layer 1 at row 2, column 3 has a value that is not a number",
    );
    Deck::new().package("DRN", "1 0\n1\n1 2 3 NaN 5\n-1\n").assert_refused("line 3: expected the elevation");
    let deck = Deck::new().package("DRN", "1 0\n1\n1 2 3 -9999 -9999\n-1\n");
    assert_mentions(&findings(&deck, Diagnostic::is_error), "row 2, column 3 has a negative conductance");
}

#[test]
fn a_starting_head_may_be_missing_only_where_it_is_a_first_guess() {
    let starting = |gap| recharged(Deck::new()).replace("m.bas6", "CONSTANT 40\n", &array(gap, "40"));
    assert_heads(&starting("NaN"), &heads_of(&opened(&starting("40").0)));
    assert_eq!(findings(&starting("-1e30"), |_| true), [""; 0]);

    let transient = |gap| {
        starting(gap).replace("m.dis", "SS", "TR").replace(
            "m.bcf6",
            "CONSTANT 1\n",
            "CONSTANT 1\nCONSTANT 0.1\n",
        )
    };
    for gap in ["NaN", "-1e30", "1e30"] {
        assert_mentions(
            &findings(&transient(gap), Diagnostic::is_error),
            "starting head at layer 1, row 2, column 3",
        );
    }
    assert_mentions(
        &findings(&transient("-999.99"), |found| !found.is_error()),
        "looks like a no-data marker",
    );
    let held = Deck::new().replace("m.bas6", "CONSTANT 40\n", "CONSTANT NaN\n");
    assert_mentions(&findings(&held, Diagnostic::is_error), "starting head at layer 1, row 1, column 1");
}

#[test]
fn a_project_file_holds_a_marker_for_nan() {
    let mut project = opened(&Deck::new().0);
    Arc::make_mut(&mut project.flow).aquifer.layers[0].starting_head.cells_mut(6)[5] = f64::NAN;
    let saved = read_project(&write_project(&project)).unwrap();
    assert_eq!(
        saved.flow.aquifer.layers[0].starting_head,
        Field::from_cells(vec![40.0, 40.0, 40.0, 40.0, 40.0, 1e30])
    );
}

#[test]
fn ets_takes_a_layer_of_0_as_no_loss() {
    let deck = |flux: &str, layers: &str| {
        let first = format!("1 1 1 1\nCONSTANT 45\n{flux}CONSTANT 9\n{layers}");
        Deck::new().package("ETS", &format!("2 0 0 1\n{first}-1 -1 -1 -1\n"))
    };
    let expected = heads_of(&opened(&deck(&array("0", "0.1"), "CONSTANT 1\n").0));
    assert_heads(&deck("CONSTANT 0.1\n", &array("0", "1")), &expected);

    let returns =
        deck("CONSTANT 0.1\n", &array("0", "1")).replace("m.ets", "-1 -1 -1 -1", "-1 -1 -1 1\nCONSTANT 1");
    assert_heads(&returns, &heads_of(&opened(&deck("CONSTANT 0.1\n", "CONSTANT 1\n").0)));
}

#[test]
fn a_row_or_column_of_no_width_passes_water_on() {
    let line = |widths: &str, heights: &str, shape: &str| {
        let deck = Deck::new().replace("m.dis", "1 2 3", shape).replace(
            "m.dis",
            "CONSTANT 10\nCONSTANT 20",
            &format!("{widths}\n{heights}"),
        );
        let statuses = if shape == "1 1 4" { "-1 1 1 1\n" } else { "-1\n1\n1\n1\n" };
        recharged(deck.replace("m.bas6", "-1 1 1\n1 1 1\n", statuses))
    };
    // Each cell of 10 by 20 gets 100, and a half cell's conductance is 2000.
    let (sizes, expected) = ("INTERNAL 1 (FREE) 0\n10 10 0 10", [40.0, 40.2, 40.25, 40.3]);
    assert_heads(&line(sizes, "CONSTANT 20", "1 1 4"), &expected);
    assert_heads(&line("CONSTANT 20", sizes, "1 4 1"), &expected);
    assert_mentions(
        &findings(&line("CONSTANT 0", "CONSTANT 20", "1 1 4"), Diagnostic::is_error),
        "must be a positive number",
    );
}

#[test]
fn a_cell_of_no_width_and_no_height_is_inactive() {
    let sizes = "INTERNAL 1 (FREE) 0\n10 10 0\nINTERNAL 1 (FREE) 0\n20 0";
    let deck = recharged(Deck::new().replace("m.dis", "CONSTANT 10\nCONSTANT 20", sizes));
    assert_heads(&deck, &[40.0, 40.1, 40.1, 40.0, 40.1]);
}

#[test]
fn visual_modflows_files_are_accepted() {
    let deck = recharged(Deck::new());
    let expected = heads_of(&opened(&deck.0));
    assert_heads(
        &deck.package("WHS", "0\n100 50\n").listing("CLB 56 m.clb").listing("NDC 57 m.ndc"),
        &expected,
    );
}
