//! Text that cannot be used, and values that nobody gave.

use gwm::model::{Field, Item, LayerKind};
use workbench::editor::parse::{self, Domain};
use workbench::editor::{Editor, Knob, Paint, Setting, Structure, TableKind::*, Tool};

use super::{
    column, corner, drag, fresh, problem, reloaded, remarks, shown, take_up, transient, type_in, with_wells,
};

/// Q1 is sound; Q2 has no usable row, and Q3 no usable maximum.
fn with_two_bad_cells() -> Editor {
    let mut editor = fresh();
    let wells = "Q1\tw\t1\t5\t5\t1\t0\t3,000\nQ2\tw\t1\tl5\t6\t1\t0\t4000\nQ3\tw\t1\t7\t7\t1\t0\tlots\n";
    editor.paste_block(Wells, &corner(Wells, 0, "Name"), wells);
    editor
}

fn bad_cells(rows: [usize; 2]) -> [(usize, usize); 2] {
    [(rows[0], column(Wells, "Row")), (rows[1], column(Wells, "Maximum"))]
}

#[test]
fn pending_cells_outlast_undo_redo_deletion_and_reload() {
    let mut editor = with_two_bad_cells();
    assert_eq!(problem(&editor).flow_variables[0].maximum, 3000.0);
    assert!(remarks(&mut editor).contains("2 cells to correct"));
    editor.delete(&[Item::FlowVariable(0)]);
    assert_eq!(editor.pending_cells(Wells), bad_cells([0, 1]));
    editor.undo();
    assert_eq!(editor.pending_cells(Wells), bad_cells([1, 2]));
    editor.undo();
    assert!(editor.pending().is_empty());
    editor.redo();
    let mut editor = reloaded(&editor);
    assert_eq!(editor.pending_cells(Wells), bad_cells([1, 2]));
    assert_eq!(shown(&editor, Wells, 1, "Row").text, "l5");
    assert!(type_in(&mut editor, Wells, 1, "Row", "15"));
    editor.set_number(Knob::Maximum, "Q3", 20_000.0);
    assert!(editor.pending().is_empty());
    editor.undo();
    assert_eq!(shown(&editor, Wells, 2, "Maximum").text, "lots");
}

#[test]
fn each_pending_cell_is_an_error_that_names_the_value_in_use() {
    let editor = with_two_bad_cells();
    let errors = editor.pending().diagnostics(editor.project());
    assert!(errors.len() == 2 && errors.iter().all(|error| error.is_error() && error.subject.is_some()));
    assert_eq!(
        errors[1].message,
        "Wells: Maximum of Q3 reads “lots”. “lots” is not a number. Until it is corrected, results use a stand-in: 20000."
    );
    assert!(editor.table_csv(Wells).contains("Q2,withdrawal,1,l5,6"));
}

#[test]
fn escape_goes_back_only_to_a_value_that_was_given() {
    let mut editor = with_two_bad_cells();
    type_in(&mut editor, Wells, 0, "Maximum", "x");
    type_in(&mut editor, Wells, 2, "Maximum", "more");
    for row in [0, 2] {
        editor.discard_pending(
            Wells.rows(editor.project())[row],
            Wells.columns()[column(Wells, "Maximum")].attribute,
        );
    }
    assert_eq!([0, 2].map(|row| shown(&editor, Wells, row, "Maximum").text), ["3000", "more"]);
    assert!(remarks(&mut editor).contains("no earlier value"));
}

#[test]
fn a_stand_in_is_never_copied() {
    let mut editor = transient(2);
    editor.paste_block(Wells, &corner(Wells, 0, "Name"), "a");
    editor.repeat_over_periods(&[Item::FlowVariable(0)]);
    assert!(remarks(&mut editor).contains("Correct the marked cells of a"));
    assert_eq!(Wells.row_count(editor.project()), 1);
}

#[test]
fn the_stored_form_is_fixed_and_may_be_absent() {
    let mut editor = with_wells(fresh(), &[(5, 5)]);
    editor.restore_pending("");
    assert!(editor.pending().is_empty() && remarks(&mut editor).is_empty());
    let stored =
        r#"[{"list":"wells","index":0,"column":"row","typed":"l5","reason":"No.","is_stand_in":true}]"#;
    editor.restore_pending(stored);
    assert_eq!(
        (shown(&editor, Wells, 0, "Row").text.as_str(), editor.pending().to_text().as_str()),
        ("l5", stored)
    );
    editor.restore_pending(&stored.replace(":0,", ":7,"));
    assert!(remarks(&mut editor).contains("cannot be read"));
}

#[test]
fn a_change_of_kind_asks_for_the_place_that_it_needs() {
    let mut editor = fresh();
    editor.add_row(HeadLimits);
    assert!(type_in(&mut editor, HeadLimits, 0, "Measure", "difference"));
    let lower = ["Lower row", "Lower column"].map(|heading| (0, column(HeadLimits, heading)));
    assert_eq!(editor.pending_cells(HeadLimits), lower);
    assert!(remarks(&mut editor).contains("limit h1 (relation ≥)"));
    type_in(&mut editor, HeadLimits, 0, "Measure", "head");
    assert!(editor.pending().is_empty());
}

#[test]
fn separators_are_taken_only_where_they_group_thousands() {
    for (text, value) in [
        ("25,000", 25e3),
        ("-1,234,567.5", -1_234_567.5),
        ("25 000", 25e3),
        ("25\u{202f}000", 25e3),
        ("2'500", 2500.0),
    ] {
        assert_eq!(parse::number(text, Domain::Any), Ok(value), "{text}");
    }
    for text in
        ["0,500", "1,5", "12,34,567", "1234,567", ",500", "25,", "1.000,5", "1,000 000", "1 5", "1,000e3"]
    {
        assert!(parse::number(text, Domain::Any).is_err(), "{text}");
    }
    assert!(parse::sizes("100,200", 2, "row").is_err());
}

#[test]
fn a_tool_draws_with_what_its_field_shows_or_not_at_all() {
    let mut editor = fresh();
    editor.set_tool(Tool::Well);
    // The field reports each keystroke.
    let mut type_and_click = |text: &str, spot| {
        (1..=text.len()).for_each(|typed| drop(editor.type_setting(Setting::MaximumRate, &text[..typed])));
        drag(&mut editor, &[spot]);
    };
    type_and_click("25,000", (5, 5));
    type_and_click("25,00", (6, 6));
    let maximums: Vec<f64> = problem(&editor).flow_variables.iter().map(|well| well.maximum).collect();
    assert_eq!(maximums, [25_000.0]);
    assert!(remarks(&mut editor).contains("correct the tool's “Maximum rate”"));
    assert_eq!(editor.setting_text(Setting::MaximumRate).0, "25,00");
}

#[test]
fn a_typed_transmissivity_is_never_painted_as_a_conductivity() {
    let (mut editor, setting) = (fresh(), Setting::Value(Paint::Conductivity));
    take_up(&mut editor, Tool::Paint(Paint::Conductivity), &[(setting, "800")]);
    editor.fill_layer();
    editor.restructure(Structure::Layers(vec![LayerKind::Unconfined])).unwrap();
    drag(&mut editor, &[(5, 5)]);
    assert_eq!(editor.project().flow.aquifer.layers[0].horizontal, Field::Uniform(8.0));
    editor.undo();
    assert_eq!(editor.setting(setting), 800.0);
}
