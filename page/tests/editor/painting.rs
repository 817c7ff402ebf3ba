use std::sync::Arc;

use gwm::model::{CellStatus, Field, kind};
use workbench::editor::{Editor, Paint, Pointer, Setting, Shape, Tool};

use super::{cell, drag, errors, fresh, remarks, take_up, transient};

fn take_paint(editor: &mut Editor, paint: Paint, shape: Shape, value: &str) {
    take_up(editor, Tool::Paint(paint), &[(Setting::Value(paint), value)]);
    editor.options.shape = shape;
}

fn count_of(editor: &Editor, paint: Paint, period: usize, value: f64) -> usize {
    paint
        .field(&editor.project().flow, 0, period)
        .map_or(0, |field| field.iter(600).filter(|&at| at == value).count())
}

#[test]
fn each_shape_covers_its_cells_in_one_step() {
    for (shape, size, expected) in
        [(Shape::Brush, 1, 9), (Shape::Line, 1, 5), (Shape::Line, 3, 29), (Shape::Rectangle, 1, 25)]
    {
        let mut editor = fresh();
        take_paint(&mut editor, Paint::Conductivity, shape, "7");
        editor.options.brush_size = size;
        drag(&mut editor, &[(5, 5), (5, 9), (9, 9)]);
        assert_eq!(count_of(&editor, Paint::Conductivity, 0, 7.0), expected, "{shape:?}");
        assert_eq!(editor.undo_label(), Some("Paint transmissivity"));
        editor.undo();
        assert_eq!((editor.undo_label(), &**editor.project()), (None, &**fresh().project()));
    }
}

#[test]
fn a_stroke_only_previews_until_it_is_released_and_escape_drops_it() {
    let mut editor = fresh();
    take_paint(&mut editor, Paint::Bottom, Shape::Rectangle, "-5");
    editor.pointer_down(Pointer::at(cell((4, 6))));
    editor.pointer_move(Pointer::at(cell((2, 900))));
    assert_eq!(editor.preview().areas, [workbench::plan::Rect::new(500.0, 100.0, 3000.0, 400.0)]);
    editor.pointer_cancel();
    editor.pointer_up(Pointer::at(cell((2, 9))));
    assert_eq!((editor.revision(), editor.is_dragging()), (0, false));
}

#[test]
fn everything_paints_a_valid_model_and_erases_back() {
    use Paint::*;
    for paint in [
        Conductivity,
        Vertical,
        Storage,
        SpecificYield,
        Top,
        Bottom,
        Recharge,
        River,
        Drain,
        GeneralHead,
        Evapotranspiration,
        FixedWell,
    ] {
        let mut editor = transient(3);
        let before = editor.project().flow.clone();
        take_paint(&mut editor, paint, Shape::Rectangle, "0.5");
        drag(&mut editor, &[(3, 3), (6, 8)]);
        assert_ne!(editor.project().flow, before, "{paint:?}");
        editor.add_well(cell((10, 10)));
        assert_eq!(errors(&editor), [], "{paint:?}");
        editor.options.erasing = true;
        drag(&mut editor, &[(3, 3), (6, 8)]);
        assert_eq!(editor.project().flow, before, "{paint:?}");
    }
}

#[test]
fn constant_heads_survive_the_brushes_for_active_cells_and_starting_heads() {
    let mut editor = fresh();
    take_paint(&mut editor, Paint::ConstantHead, Shape::Brush, "91");
    drag(&mut editor, &[(5, 5)]);
    take_paint(&mut editor, Paint::StartingHead, Shape::Brush, "40");
    editor.fill_layer();
    editor.set_tool(Tool::Paint(Paint::Active));
    editor.fill_layer();
    assert_eq!(editor.project().flow.status(cell((5, 5))), CellStatus::ConstantHead);
    assert_eq!([91.0, 40.0].map(|head| count_of(&editor, Paint::StartingHead, 0, head)), [1, 559]);

    let erasing = Pointer { erase: true, ..Pointer::at(cell((5, 5))) };
    editor.pointer_down(erasing);
    editor.pointer_up(erasing);
    assert_eq!(editor.project().flow.status(cell((5, 5))), CellStatus::Inactive);
}

#[test]
fn painting_one_period_leaves_the_others() {
    let mut editor = transient(4);
    take_paint(&mut editor, Paint::Recharge, Shape::Brush, "0.002");
    editor.fill_layer();
    editor.options.every_period = false;
    editor.set_period(1);
    take_paint(&mut editor, Paint::Recharge, Shape::Brush, "0.005");
    editor.fill_layer();
    let flux = |period| Paint::Recharge.field(&editor.project().flow, 0, period).cloned();
    assert_eq!([0, 1, 2, 3].map(flux), [0.002, 0.005, 0.002, 0.002].map(|value| Some(Field::Uniform(value))));
}

#[test]
fn a_boundary_painted_twice_is_there_once_and_avoids_constant_heads() {
    let mut editor = fresh();
    take_paint(&mut editor, Paint::Drain, Shape::Line, "55");
    drag(&mut editor, &[(3, 1), (3, 30)]);
    let (flow, revision) = (editor.project().flow.clone(), editor.revision());
    assert_eq!(flow.boundaries.get::<kind::Drains>().unwrap().list(0).len(), 28);
    assert!(remarks(&mut editor).contains("now sequential"));
    drag(&mut editor, &[(3, 1), (3, 30)]);
    assert!(Arc::ptr_eq(&flow, &editor.project().flow) && editor.revision() == revision);
    drag(&mut editor, &[(8, 1)]);
    assert!(remarks(&mut editor).contains("only in active cells"));
}

#[test]
fn paint_that_would_make_the_flow_model_invalid_is_refused() {
    let mut editor = fresh();
    take_paint(&mut editor, Paint::Top, Shape::Brush, "1e50");
    drag(&mut editor, &[(3, 3)]);
    assert!(remarks(&mut editor).contains("the top of the model"));
    assert_eq!(editor.revision(), 0);
}

#[test]
fn a_setting_refuses_what_the_model_cannot_use() {
    let mut editor = fresh();
    let setting = Setting::Value(Paint::Conductivity);
    for (text, reason) in
        [("-1", "more than 0"), ("1,5", "with a point"), ("nan", "not a number"), ("", "needed")]
    {
        assert!(editor.type_setting(setting, text).unwrap_err().contains(reason), "{text}");
    }
    editor.type_setting(setting, " 2.0d4 ").unwrap();
    assert_eq!(editor.setting(setting), 20_000.0);
}
