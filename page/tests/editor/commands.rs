use std::sync::Arc;

use gwm::manage::Relaxation;
use gwm::model::{Item, ResponseMatrix, SavedResponse};
use workbench::editor::{Editor, Knob, LimitKind, Paint, Scale, Setting, Shape, TableKind, Tool};

use super::{drag, fresh, problem, remarks, solve, take_up, type_in, with_wells};

/// The report's first problem, drawn on a new model.
fn dewater() -> Editor {
    let mut editor = with_wells(fresh(), &[(7, 14), (7, 16), (8, 15), (9, 14), (9, 16), (11, 17), (13, 16)]);
    take_up(&mut editor, Tool::Paint(Paint::Conductivity), &[(Setting::Value(Paint::Conductivity), "50")]);
    editor.fill_layer();
    take_up(&mut editor, Tool::Paint(Paint::ConstantHead), &[(Setting::Value(Paint::ConstantHead), "80")]);
    editor.options.shape = Shape::Line;
    drag(&mut editor, &[(1, 1), (20, 1)]);
    editor.set_tool(Tool::Limit(LimitKind::Head));
    for spot in
        [(6, 13), (6, 15), (6, 17), (8, 13), (8, 17), (10, 13), (10, 15), (11, 16), (14, 16), (14, 17)]
    {
        drag(&mut editor, &[spot]);
    }
    editor
}

#[test]
fn dewater_drawn_and_then_costed_has_the_published_optima() {
    let mut editor = dewater();
    assert!((solve(&editor).objective.unwrap() - 2_865_655.0).abs() < 30.0);
    for row in 0..7 {
        for (heading, text) in [("Minimum", "100"), ("Unit cost", "0.02"), ("Build cost", "2000")] {
            assert!(type_in(&mut editor, TableKind::Wells, row, heading, text));
        }
    }
    editor.add_row(TableKind::Sums);
    assert!(
        type_in(&mut editor, TableKind::Sums, 0, "Sum of", "bv*")
            && type_in(&mut editor, TableKind::Sums, 0, "Limit", "3")
    );
    assert!((solve(&editor).objective.unwrap() - 63_598.11).abs() < 0.6);
}

#[test]
fn a_slide_is_one_step_and_leaves_the_flow_model_alone() {
    let mut editor = dewater();
    let before = editor.project().clone();
    for value in [49.0, 48.0, f64::NAN] {
        editor.slide(Knob::Bound, "h3", value);
    }
    editor.end_slide();
    assert_eq!(problem(&editor).limits[2].bound, 48.0);
    assert!(Arc::ptr_eq(&before.flow, &editor.project().flow));
    editor.undo();
    assert!(Arc::ptr_eq(&before, editor.project()));
    editor.redo();
    assert_eq!((problem(&editor).limits[2].bound, editor.redo_label()), (48.0, None));
}

#[test]
fn a_relaxation_goes_by_name_and_applies_whole_or_not_at_all() {
    let mut editor = dewater();
    let change = |item, name: &str, to| Relaxation { item, name: name.to_owned(), from: 0.0, to };
    let relaxation = [change(Item::Limit(2), "h3", 55.0), change(Item::FlowVariable(1), "Q2", 3e4)];
    editor.delete(&[Item::Limit(0), Item::FlowVariable(0)]);
    editor.apply_relaxation(&relaxation);
    assert_eq!((problem(&editor).limits[1].bound, problem(&editor).flow_variables[0].maximum), (55.0, 3e4));
    editor.undo();
    editor.delete(&[Item::FlowVariable(0)]);
    editor.apply_relaxation(&relaxation);
    assert_eq!(
        (problem(&editor).limits[1].bound, remarks(&mut editor).as_str()),
        (50.0, "Q2 is no longer part of the problem.")
    );
}

#[test]
fn of_two_limits_with_one_name_the_selected_one_slides() {
    let mut project = (**dewater().project()).clone();
    project.management.limits[4].name = "h1".to_owned();
    let mut editor = Editor::new(project);
    editor.select(vec![Item::Limit(4)]);
    editor.slide(Knob::Bound, "h1", 44.0);
    assert_eq!([0, 4].map(|index| problem(&editor).limits[index].bound), [50.0, 44.0]);
}

#[test]
fn a_saved_response_outlasts_only_edits_that_leave_it_true() {
    let mut project = (**dewater().project()).clone();
    project.management.method.saved_response =
        Some(Arc::new(SavedResponse { file: "a".into(), matrix: ResponseMatrix::default() }));
    let mut editor = Editor::new(project);
    editor.set_number(Knob::Bound, "h1", 45.0);
    editor.set_number(Knob::Cost, "Q1", 2.0);
    type_in(&mut editor, TableKind::Wells, 0, "Name", "north");
    assert!(problem(&editor).method.saved_response.is_some());
    let outdating: [fn(&mut Editor); 3] = [
        |editor| drag(editor, &[(7, 14), (5, 5)]),
        |editor| editor.delete(&[Item::Limit(3)]),
        |editor| {
            take_up(editor, Tool::Paint(Paint::Conductivity), &[(Setting::Value(Paint::Conductivity), "9")]);
            drag(editor, &[(3, 3)]);
        },
    ];
    for edit in outdating {
        edit(&mut editor);
        assert!(
            problem(&editor).method.saved_response.is_none()
                && remarks(&mut editor).contains("saved response")
        );
        editor.undo();
    }
}

#[test]
fn a_slider_spans_round_numbers_about_the_value() {
    let editor = dewater();
    let scale = |item, knob| {
        Scale::around(editor.project(), item, knob)
            .map(|scale| [scale.lowest, scale.highest, scale.step].map(|value| scale.text(value)))
    };
    assert_eq!(scale(Item::Limit(0), Knob::Bound).unwrap(), ["42.0", "58.0", "0.1"]);
    assert_eq!(scale(Item::FlowVariable(0), Knob::Maximum).unwrap(), ["0", "40000", "200"]);
    assert_eq!(scale(Item::FlowVariable(0), Knob::Bound), None);
}
