use std::sync::Arc;

use gwm::model::{Item, Measure};
use workbench::editor::{Editor, LimitKind, Pointer, Setting, Tool, item_cells};

use super::{cell, drag, fresh, problem, remarks, take_up, transient, with_wells};

fn limit_names(editor: &Editor) -> Vec<&str> {
    problem(editor).limits.iter().map(|limit| limit.name.as_str()).collect()
}

#[test]
fn a_dragged_well_follows_live_and_undoes_in_one_step() {
    let mut editor = with_wells(fresh(), &[(5, 5)]);
    let flow = editor.project().flow.clone();
    let site = |editor: &Editor| item_cells(editor.project(), Item::FlowVariable(0));
    assert!(editor.pointer_down(Pointer::at(cell((5, 5)))));
    for spot in [(6, 6), (7, 2), (7, 1)] {
        editor.pointer_move(Pointer::at(cell(spot)));
    }
    assert_eq!(site(&editor), [cell((7, 2))], "it stops short of the constant heads");
    editor.pointer_up(Pointer::at(cell((8, 8))));
    assert_eq!((site(&editor), editor.undo_label()), (vec![cell((8, 8))], Some("Move Q1")));
    assert!(Arc::ptr_eq(&flow, &editor.project().flow));
    editor.undo();
    assert_eq!((site(&editor), editor.undo_label()), (vec![cell((5, 5))], Some("Add well")));
}

#[test]
fn a_drag_that_is_cancelled_or_comes_home_leaves_no_step() {
    let mut editor = with_wells(fresh(), &[(5, 5)]);
    let before = editor.project().clone();
    drag(&mut editor, &[(5, 5), (9, 9), (5, 5)]);
    editor.pointer_down(Pointer::at(cell((5, 5))));
    editor.pointer_move(Pointer::at(cell((9, 9))));
    editor.pointer_cancel();
    assert!(Arc::ptr_eq(&before, editor.project()));
    assert_eq!(editor.undo_label(), Some("Add well"));
}

#[test]
fn the_select_tool_leaves_empty_cells_to_the_map_and_encloses_with_shift() {
    let mut editor = with_wells(fresh(), &[(5, 5), (6, 6), (15, 15)]);
    assert!(!editor.pointer_down(Pointer::at(cell((2, 2)))));
    editor.select_cell(None);
    editor.pointer_down(Pointer { extend: true, ..Pointer::at(cell((2, 2))) });
    editor.pointer_up(Pointer::at(cell((9, 9))));
    assert_eq!(editor.selection(), [Item::FlowVariable(0), Item::FlowVariable(1)]);
    editor.delete_selection();
    assert_eq!((problem(&editor).flow_variables[0].name.as_str(), editor.selection()), ("Q3", &[][..]));
    editor.undo();
    assert_eq!(editor.selection().len(), 2);
}

#[test]
fn a_drag_places_a_spaced_row_of_limits_without_doubles() {
    let mut editor = fresh();
    take_up(&mut editor, Tool::Limit(LimitKind::Head), &[(Setting::Spacing, "2")]);
    drag(&mut editor, &[(6, 13), (6, 17)]);
    drag(&mut editor, &[(6, 19), (6, 15)]);
    let columns: Vec<usize> =
        problem(&editor).limits.iter().map(|limit| limit.measure.cells()[0].column() + 1).collect();
    assert_eq!((columns, limit_names(&editor)), (vec![13, 15, 17, 19], vec!["h1", "h2", "h3", "h4"]));
}

#[test]
fn limits_of_all_periods_are_placed_moved_and_erased_together() {
    let mut editor = transient(3);
    editor.set_tool(Tool::Limit(LimitKind::Drawdown));
    drag(&mut editor, &[(6, 6)]);
    assert_eq!(limit_names(&editor), ["dd1.1", "dd1.2", "dd1.3"]);
    drag(&mut editor, &[(6, 6), (8, 9)]);
    assert!(problem(&editor).limits.iter().all(|limit| limit.measure.cells() == [cell((8, 9))]));
    editor.options.erasing = true;
    drag(&mut editor, &[(8, 5), (8, 12)]);
    assert_eq!(problem(&editor).limits, []);
}

#[test]
fn an_arrow_moves_by_its_tail_and_turns_by_its_tip() {
    let mut editor = fresh();
    editor.set_tool(Tool::Limit(LimitKind::Gradient));
    drag(&mut editor, &[(5, 5)]);
    assert!(remarks(&mut editor).contains("Drag from"));
    drag(&mut editor, &[(5, 5), (5, 7)]);
    editor.set_tool(Tool::Select);
    drag(&mut editor, &[(5, 5), (6, 5)]);
    drag(&mut editor, &[(6, 7), (9, 9)]);
    let expected = Measure::Gradient { higher: cell((6, 5)), lower: cell((9, 9)), distance: 500.0 };
    assert_eq!(problem(&editor).limits[0].measure, expected);
}

#[test]
fn what_has_no_effect_is_refused_with_the_place() {
    let mut editor = fresh();
    editor.set_tool(Tool::Well);
    drag(&mut editor, &[(3, 1)]);
    assert!(remarks(&mut editor).contains("constant at layer 1, row 3, column 1"));
    editor.set_tool(Tool::Limit(LimitKind::Depletion));
    drag(&mut editor, &[(3, 3)]);
    assert!(remarks(&mut editor).contains("goes on a stream"));
    assert_eq!(editor.revision(), 0);
}
