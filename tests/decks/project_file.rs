//! The `.gwm.json` format.

use gwm::formats::{Bundle, export, read_project, write_project};
use gwm::model::{Cell, Damping, Diagnostic, Instance, OfKind, Project, Schedule, Well};

use crate::sample::{opened, project};

fn error(text: &str) -> String {
    read_project(text).unwrap_err()[0].to_string()
}

// These files stand for users' saved work, and must never be edited or written again. Between them they
// hold every field of version 1, and every kind that carries values.
const FARM: &str = include_str!("version-1/farm.gwm.json");
const PACKAGES: &str = include_str!("version-1/packages.gwm.json");
const LEAST: &str = include_str!("version-1/least.gwm.json");
const LEAST_IN_FULL: &str = include_str!("version-1/least-in-full.gwm.json");

#[test]
fn version_1_files_open_and_are_written_byte_for_byte() {
    for text in [FARM, PACKAGES, LEAST_IN_FULL] {
        let opened = read_project(text).unwrap();
        assert!(!opened.validate().iter().any(Diagnostic::is_error), "{:?}", opened.validate());
        assert_eq!(write_project(&opened), text);
    }
    assert_eq!(read_project(FARM).unwrap().management, project().management);
}

#[test]
fn what_version_1_leaves_out_keeps_its_meaning() {
    assert_eq!(write_project(&read_project(LEAST).unwrap()), LEAST_IN_FULL);
}

#[test]
fn every_word_of_version_1_keeps_its_meaning() {
    type Meaning = fn(&Project) -> String;
    let cases: [(&str, &str, Meaning); 7] = [
        ("undefined", "undefined feet meters centimeters", |read| {
            format!("{:?}", read.flow.grid.length_unit)
        }),
        ("days", "undefined seconds minutes hours days years", |read| format!("{:?}", read.flow.time_unit)),
        ("confined", "confined unconfined convertible_storage convertible", |read| {
            format!("{:?}", read.flow.aquifer.layers[0].kind)
        }),
        ("harmonic", "harmonic arithmetic logarithmic thickness_and_logarithmic", |read| {
            format!("{:?}", read.flow.aquifer.layers[0].mean)
        }),
        ("minimize", "minimize maximize", |read| format!("{:?}", read.management.objective.goal)),
        ("all", "all flow_variables none", |read| format!("{:?}", read.management.objective.weighting)),
        ("linear", "linear sequential forward_run response_only write_program", |read| {
            format!("{:?}", read.management.method.kind)
        }),
    ];
    for (written, words, meaning) in cases {
        for word in words.split(' ') {
            let text = LEAST_IN_FULL.replace(&format!("\"{written}\""), &format!("\"{word}\""));
            let read = read_project(&text).unwrap();
            assert_eq!(meaning(&read).to_lowercase(), word.replace('_', ""));
            assert!(write_project(&read).contains(&format!("\"{word}\"")));
        }
    }
}

#[test]
fn a_whole_number_may_have_a_point() {
    let text = LEAST.replace("\"steps\": 1", "\"steps\": 1.0").replace("[-1, 1]", "[-1.0, 1e0]");
    let text = text.replace("\"version\": 1", "\"version\": 1.0");
    assert_eq!(read_project(&text).unwrap(), read_project(LEAST).unwrap());
}

#[test]
fn a_fault_is_told_in_plain_words_with_its_place() {
    let steps = "\"steps\": 1";
    for (old, new, expected) in [
        (
            steps,
            "\"steps\": 1.5",
            "line 11: the project is damaged at flow.periods[0].steps: expected a whole number, found `1.5`",
        ),
        (steps, "\"steps\": -2", "expected a whole number of 0 or more, found -2"),
        ("\"steps\": 1,", "", "at flow.periods[0]: the field `steps` is missing"),
        (
            "[10, 20]",
            "[10, \"20\"]",
            "at flow.grid.column_widths[1]: expected a number, found the text \"20\"",
        ),
        ("[10, 20]", "[10, null]", "expected a number, found null"),
        ("[30]", "30", "at flow.grid.row_heights: expected a list in square brackets, found `30`"),
        ("[30]", "[30,]", "a comma follows the last entry"),
        ("true", "1", "steady: expected true or false, found `1`"),
        ("{\"uniform\": 50}", "50", "at flow.aquifer.top: expected a value of this field's kind"),
        ("\"method\": {}", "\"method\": 3", "at management.method: expected fields in braces, found `3`"),
        ("\"days\"", "\"weeks\"", "at flow.time_unit: expected one of `undefined`, `seconds`,"),
    ] {
        let found = error(&LEAST.replacen(old, new, 1));
        assert!(found.contains(expected), "{found}");
    }
}

#[test]
fn only_a_project_that_needs_it_is_written_as_version_2() {
    let text = include_str!("version-2/damped.gwm.json");
    let mut project = read_project(text).unwrap();
    assert_eq!(project.flow.damping, Damping { steady: 0.1, transient: 0.5 });
    assert_eq!(write_project(&project), text);
    std::sync::Arc::make_mut(&mut project.flow).damping = Damping::NONE;
    assert_eq!(write_project(&project), LEAST_IN_FULL);
}

#[test]
fn parameters_and_uncertainty_are_stored_as_version_2() {
    let text = include_str!("version-2/parameters.gwm.json");
    let project = read_project(text).unwrap();
    assert_eq!(write_project(&project), text);
    let second = gwm::realizations::Realizations::new(&project).unwrap().model(1);
    assert_eq!(second.aquifer.layers[0].horizontal.at(0), 8.0);
    assert_eq!(second.boundaries.entries::<gwm::model::Well>(1).last().unwrap().rate, -90.0);
    assert!(project.validate().iter().all(|found| !found.is_error()));
    let too_sure = read_project(&text.replace("\"reliability\": 0.5", "\"reliability\": 50")).unwrap();
    assert!(
        too_sure.validate().iter().any(|found| found.message.contains("a reliability above 0 and up to 1"))
    );
}

#[test]
fn polygons_and_named_packages_are_stored_solved_and_not_exported() {
    let text = include_str!("version-2/polygons.gwm.json");
    let project = gwm::Project::from_json(text).unwrap();
    assert_eq!(project.to_json(), text);
    // Two metres of drawdown, through conductances of 5 × 30 / 15 and 5.
    let rate = gwm::Solver::new().solve(&project).unwrap().objective().unwrap();
    assert!((rate - 30.0).abs() < 1e-9, "{rate}");
    assert!(project.to_files().unwrap_err().to_string().contains("only rectangular grids"));
    assert!(error(&text.replacen("\"number\"", "\"column\"", 1)).contains("`row`"));
}

#[test]
fn two_packages_of_a_kind_are_stored_as_version_2_and_not_exported() {
    let mut project = read_project(LEAST).unwrap();
    let wells = Schedule::always(vec![Well { cell: Cell::new(0, 0, 1), rate: -1.0 }]);
    for version in [1, 2] {
        let instance = Instance { name: String::new(), package: wells.clone().into_package() };
        std::sync::Arc::make_mut(&mut project.flow).boundaries.add(instance);
        let text = write_project(&project);
        assert!(text.contains(&format!("\"version\": {version}")), "{text}");
        assert_eq!(read_project(&text).unwrap(), project);
    }
    assert!(export(&project).unwrap_err()[0].message.contains("takes one WEL file"));
}

#[test]
fn a_newer_version_asks_for_an_update() {
    let found = error(r#"{"format": "gwm-project", "version": 3, "project": {"all": "different"}}"#);
    assert!(found.contains("newer release (format version 3"), "{found}");
}

#[test]
fn damage_is_named_with_its_line() {
    let text = write_project(&project());
    assert!(error(&text[..text.len() / 2]).contains("it ends too soon"));
    assert!(error(r#"{"type": "FeatureCollection"}"#).contains("not a GWM project"));
    assert!(error("").contains("damaged"));
    let line = 1 + text.lines().position(|line| line.contains("withdrawal")).unwrap();
    let found = error(&text.replace("withdrawal", "sideways"));
    assert!(
        found.contains(&format!(
            "line {line}: the project is damaged at management.flow_variables[0].direction"
        )) && found.ends_with("expected `withdrawal` or `injection`, found `sideways`"),
        "{found}"
    );
}

#[test]
fn a_flow_model_that_is_not_safe_to_index_is_refused() {
    let mut broken = project();
    std::sync::Arc::make_mut(&mut broken.flow).grid.lattice_mut().unwrap().column_widths.push(100.0);
    assert!(read_project(&write_project(&broken)).is_err());
}

#[test]
fn unfinished_work_opens_with_its_errors() {
    let mut unfinished = project();
    unfinished.management.sums[0].terms[0].variable = "Nobody".into();
    let text = write_project(&unfinished);
    assert_eq!(read_project(&text).unwrap(), unfinished);
    let found = opened(&Bundle::from_iter([("draft.gwm.json", format!("\u{feff}{text}"))]));
    assert_eq!(found.project, unfinished);
    assert!(found.diagnostics.iter().any(Diagnostic::is_error));
}
