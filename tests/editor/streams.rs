use gwm::editor::{Editor, LimitKind, Setting, TableKind, Tool, item_cells};
use gwm::manage::Status;
use gwm::model::{Goal, Item, Objective, StrSegment, Streams};

use super::{
    Spot, cell, drag, errors, fresh, problem, remarks, solve, take_up, transient, type_in, with_wells,
};

fn segments(editor: &Editor) -> &[StrSegment] {
    match &editor.project().flow.boundaries.streams {
        Some(Streams::Str(network)) => network.segments.list(0),
        _ => &[],
    }
}

/// Each segment's number of reaches and tributaries.
fn layout(editor: &Editor) -> Vec<(usize, Vec<usize>)> {
    segments(editor).iter().map(|segment| (segment.reaches.len(), segment.tributaries.clone())).collect()
}

fn draw(editor: &mut Editor, spots: &[Spot]) {
    editor.set_tool(Tool::Stream);
    drag(editor, spots);
}

/// A stream along row 10 with a depletion limit near its mouth.
fn with_limited_stream(mut editor: Editor) -> Editor {
    draw(&mut editor, &[(10, 2), (10, 29)]);
    take_up(
        &mut editor,
        Tool::Limit(LimitKind::Depletion),
        &[(Setting::Bound(LimitKind::Depletion), "3000")],
    );
    drag(&mut editor, &[(10, 25)]);
    editor
}

#[test]
fn a_tributary_splits_the_stream_and_limits_stay_on_their_cells() {
    for tributary in [[(3, 15), (12, 15)], [(10, 15), (3, 15)]] {
        let mut editor = with_wells(with_limited_stream(fresh()), &[(12, 12)]);
        draw(&mut editor, &tributary);
        assert_eq!(layout(&editor), [(13, vec![]), (7, vec![]), (15, vec![0, 1])]);
        assert_eq!(segments(&editor)[1].reaches[0].cell, cell((3, 15)));
        assert!(segments(&editor)[1].reaches[6].stage > segments(&editor)[2].reaches[0].stage);
        assert_eq!(item_cells(editor.project(), Item::Limit(0)), [cell((10, 25))]);
        assert_eq!(errors(&editor), []);
    }
}

#[test]
fn a_stroke_from_the_mouth_continues_the_stream_and_backing_up_shortens_it() {
    let mut editor = fresh();
    draw(&mut editor, &[(5, 2), (5, 12), (5, 10)]);
    draw(&mut editor, &[(5, 10), (9, 10)]);
    assert_eq!(layout(&editor), [(13, vec![])]);
    draw(&mut editor, &[(9, 10), (5, 6)]);
    assert!(remarks(&mut editor).contains("cannot join here"));
    assert_eq!(layout(&editor), [(13, vec![])]);
}

#[test]
fn erasing_reaches_renumbers_the_rest_and_says_which_limits_go() {
    let mut editor = with_limited_stream(fresh());
    draw(&mut editor, &[(3, 15), (10, 15)]);
    editor.options.erasing = true;
    drag(&mut editor, &[(10, 2), (10, 17)]);
    assert_eq!(layout(&editor), [(7, vec![]), (12, vec![0])]);
    assert_eq!(item_cells(editor.project(), Item::Limit(0)), [cell((10, 25))]);
    drag(&mut editor, &[(3, 15), (10, 15), (10, 30)]);
    assert!(remarks(&mut editor).contains("with their stream reaches: limit sd1."));
    assert_eq!((&editor.project().flow.boundaries.streams, problem(&editor).limits.len()), (&None, 0));
}

#[test]
fn a_dragged_stream_limit_stays_on_the_stream() {
    let mut editor = with_limited_stream(fresh());
    drag(&mut editor, &[(10, 25), (14, 8)]);
    assert_eq!(item_cells(editor.project(), Item::Limit(0)), [cell((10, 8))]);
    assert!(!type_in(&mut editor, TableKind::StreamLimits, 0, "Reach", "29"));
}

#[test]
fn a_drawn_transient_model_solves_with_its_depletion_limit_binding() {
    let mut editor = with_wells(with_limited_stream(transient(3)), &[(8, 12)]);
    draw(&mut editor, &[(17, 8), (10, 15)]);
    editor.set_objective(Objective { goal: Goal::Maximize, ..Objective::default() });
    editor.set_period(1);
    editor.type_stream_inflow(0, "80000").unwrap();
    assert_eq!(editor.stream_inflow(cell((10, 3))), Some((0, 80_000.0)));
    let solution = solve(&editor);
    assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
    assert!((solution.constraints[2].value - 3000.0).abs() < 0.1, "{:?}", solution.constraints);
}
