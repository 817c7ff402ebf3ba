//! A model that passes validation is safe to index and holds only numbers.

use std::sync::Arc;

use gwm::model::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use crate::random;
use crate::support::{Deck, assert_mentions, cell, seeded};

type Edit = fn(&mut FlowModel);

fn found_after(edit: Edit, severity: Severity) -> Vec<String> {
    let mut model = Deck::new().model();
    edit(&mut model);
    model
        .validate()
        .into_iter()
        .filter(|found| found.severity == severity)
        .map(|found| found.message)
        .collect()
}

fn wells_at(cells: &[Cell]) -> Schedule<Vec<Well>> {
    Schedule::always(cells.iter().map(|&cell| Well { cell, rate: -1.0 }).collect())
}

#[test]
fn what_cannot_be_simulated_is_an_error_that_names_its_place() {
    let cases: [(Edit, &str); 12] = [
        (|model| model.aquifer.layers.clear(), "from 1 to 1000 layers, found 0"),
        (
            |model| model.grid.lattice_mut().unwrap().row_heights = vec![1.0; 7_000_000],
            "to 20000000 cells, found 21000000",
        ),
        (
            |model| model.grid.lattice_mut().unwrap().column_widths[1] = -1.0,
            "the width of column 2 must be a positive number",
        ),
        (
            |model| model.aquifer.top = Field::Cells(Arc::new(vec![1.0])),
            "does not have one value for each cell",
        ),
        (
            |model| model.aquifer.layers[0].bottom = Field::Uniform(f64::NAN),
            "the bottom of layer 1 has a value that is not a number",
        ),
        (
            |model| model.aquifer.layers[0].horizontal.cells_mut(6)[4] = -1.0,
            "at layer 1, row 2, column 2 is negative",
        ),
        (|model| model.aquifer.layers[0].kind = LayerKind::ConfinedAtStartingHead, "use LPF"),
        (|model| model.periods[1].steps = 0, "stress period 2 must have a time step"),
        (
            |model| {
                model.periods[1] =
                    StressPeriod { length: 1.0, steps: 2000, step_multiplier: 2.0, steady: false }
            },
            "too short",
        ),
        (
            |model| model.boundaries.set(wells_at(&[cell(3, 1), cell(1, 4)])),
            "row 3, column 1 is outside the grid (and 1 more like it)",
        ),
        (
            |model| model.boundaries.get_or_add(kind::Wells::default).set_from(2, Vec::new()),
            "after the last stress period",
        ),
        (
            |model| {
                model
                    .aquifer
                    .barriers
                    .push(Barrier { between: [cell(1, 1), cell(2, 2)], hydraulic_characteristic: 1.0 })
            },
            "neighbouring",
        ),
    ];
    for (edit, words) in cases {
        assert_mentions(&found_after(edit, Severity::Error), words);
    }
    assert_eq!(Deck::new().model().validate(), []);
}

#[test]
fn what_is_doubtful_is_a_warning() {
    let cases: [(Edit, &str); 3] = [
        (|model| model.boundaries.set(wells_at(&[cell(1, 1)])), "is in a constant-head cell"),
        (
            |model| {
                model.aquifer.layers[0].status.cells_mut(6)[5] = CellStatus::Inactive;
                model.aquifer.layers[0].horizontal.cells_mut(6)[5] = -9999.0;
                model.boundaries.set(wells_at(&[cell(2, 3)]));
            },
            "is in an inactive cell",
        ),
        (
            |model| {
                model.aquifer.layers[0].kind = LayerKind::Unconfined;
                model.aquifer.layers[0].starting_head.cells_mut(6)[2] = -1.0;
            },
            "row 1, column 3 starts dry",
        ),
    ];
    for (edit, words) in cases {
        assert_mentions(&found_after(edit, Severity::Warning), words);
        assert_eq!(found_after(edit, Severity::Error), [""; 0]);
    }
}

#[test]
fn streams_that_feed_themselves_are_errors() {
    let errors = |file_type, text: &str| -> Vec<String> {
        Deck::new().package(file_type, text).model().validate().iter().map(ToString::to_string).collect()
    };
    let ends = "1 1 41 8 1\n1 1 40 8 1\n";
    let sfr = format!(
        "2 2 0 0 1 1 0 0\n1 1 1 1 1 9\n1 1 2 2 1 9\n2 0 0\n1 0 2 0 5 0 0 0\n{ends}2 0 1 0 5 0 0 0\n{ends}-1\n"
    );
    assert_mentions(&errors("SFR", &sfr), "segment 1 in stress period 1 is fed by a loop");
    let str = "1 1 1 0 0 0 0 0\n1 0 0\n1 1 2 1 1 -1 41 5 39 40\n1\n-1 0 0\n";
    assert_mentions(&errors("STR", str), "segment 1 in stress period 1 is fed by a loop");
}

/// The JSON pointers of the numbers and lists in `value`; of a long list, only the first members'.
fn pointers(value: &Value, pointer: String, found: &mut Vec<String>) {
    match value {
        Value::Object(members) => {
            members.iter().for_each(|(key, member)| pointers(member, format!("{pointer}/{key}"), found))
        }
        Value::Array(members) => {
            (0..3)
                .zip(members)
                .for_each(|(index, member)| pointers(member, format!("{pointer}/{index}"), found));
            found.push(pointer);
        }
        Value::Number(_) => found.push(pointer),
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_project_is_refused_or_can_be_exported(seed: u64, place: Index, number in select(vec![json!(0), json!(-1), json!(40), json!(u64::MAX), json!(1e300)])) {
        let (mut document, mut found) = (json!(random::model(seed)), Vec::new());
        pointers(&document, String::new(), &mut found);
        match document.pointer_mut(place.get::<String>(&found)).unwrap() {
            Value::Array(members) => _ = members.pop(),
            other => *other = number,
        }
        if let Ok(model) = serde_json::from_value::<FlowModel>(document)
            && !model.validate().iter().any(Diagnostic::is_error)
            && let Ok(files) = gwm::formats::modflow::write_model(&model, "m", &[])
        {
            prop_assert_eq!(Deck(files).model().validate().into_iter().find(Diagnostic::is_error), None);
        }
    }
}
