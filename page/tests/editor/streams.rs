use std::collections::HashSet;

use gwm::examples::Example;
use gwm::manage::Status;
use gwm::model::{Cell, Goal, InflowTable, Item, Objective, Project, StrSegment, Streams};
use workbench::editor::{
    Editor, LimitKind, Setting, Structure, TableKind, Tool, item_cells, kept_without_editor, new_project,
};

use super::{
    Spot, cell, drag, errors, fresh, problem, remarks, solve, take_up, transient, type_in, with_wells,
};

fn segments(editor: &Editor) -> &[StrSegment] {
    match editor.project().flow.boundaries.streams() {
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
    assert_eq!((editor.project().flow.boundaries.streams(), problem(&editor).limits.len()), (None, 0));
}

/// SFR segments of one reach each along row 3, every one with a table whose flow is its column.
fn with_tables(columns: &[usize]) -> Editor {
    use gwm::model::{Channel, Schedule, SfrEnd, SfrNetwork, SfrReach, SfrSegment};
    let end = SfrEnd {
        bed_conductivity: 1.0,
        bed_thickness: 1.0,
        bed_top: 99.0,
        width: 2.0,
        depth: 1.0,
        soil: Default::default(),
    };
    let segment = SfrSegment {
        channel: Channel::SpecifiedDepth,
        flows_into: None,
        diversion: None,
        inflow: 0.0,
        runoff: 0.0,
        evaporation: 0.0,
        precipitation: 0.0,
        upstream: end,
        downstream: end,
    };
    let reach = |&column: &usize| vec![SfrReach { cell: cell((3, column)), length: 50.0, bed: None }];
    let table =
        |(segment, &column)| InflowTable { segment, times: vec![0.0, 1e6], flows: vec![column as f64; 2] };
    let mut project = new_project();
    std::sync::Arc::make_mut(&mut project.flow).boundaries.set(Streams::Sfr(SfrNetwork {
        manning_constant: 1.0,
        depth_tolerance: 1e-4,
        reaches: columns.iter().map(reach).collect(),
        segments: Schedule::always(vec![segment; columns.len()]),
        inflow_tables: columns.iter().enumerate().map(table).collect(),
        unsaturated_zone: None,
    }));
    Editor::new(project)
}

#[test]
fn tables_of_inflows_follow_their_segments_or_go_with_a_word() {
    let mut editor = with_tables(&[25, 5]);
    assert!(kept_without_editor(editor.project()).iter().any(|line| line.contains("TABFILES): 2 segments")));
    let mut grid = editor.project().flow.grid.clone();
    grid.lattice_mut().unwrap().column_widths.truncate(20);
    editor.restructure(Structure::Grid(grid)).unwrap();
    assert!(remarks(&mut editor).contains("stream segment 1, with its inflow"));
    let tables = &editor.project().flow.boundaries.streams().unwrap().sfr().unwrap().inflow_tables;
    assert_eq!(tables.iter().map(|table| (table.segment, table.flows[0])).collect::<Vec<_>>(), [(0, 5.0)]);
    assert_eq!(errors(&editor), []);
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
    editor.type_stream_inflow(0, 0, "80000").unwrap();
    assert_eq!(editor.stream_inflow(cell((10, 3))), Some((0, 80_000.0)));
    let solution = solve(&editor);
    assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
    assert!((solution.constraints[2].value - 3000.0).abs() < 0.1, "{:?}", solution.constraints);
}

fn erase(editor: &mut Editor, spots: &[Spot]) {
    editor.set_tool(Tool::Stream);
    editor.options.erasing = true;
    drag(editor, spots);
}

/// Each segment's inflow, cells and tributaries.
fn network(editor: &Editor) -> Vec<(f64, Vec<Cell>, Vec<usize>)> {
    let cells = |segment: &StrSegment| segment.reaches.iter().map(|reach| reach.cell).collect();
    segments(editor)
        .iter()
        .map(|segment| (segment.inflow, cells(segment), segment.tributaries.clone()))
        .collect()
}

#[test]
fn erased_reaches_that_are_drawn_again_restore_the_stream() {
    let (middle, head, mouth) = ([(10, 14), (10, 17)], [(10, 2), (10, 5)], [(10, 27), (10, 29)]);
    let cases: [([Spot; 2], &[[Spot; 2]]); 10] = [
        (middle, &[middle]),
        (middle, &[[(10, 13), (10, 18)]]),
        (middle, &[[(10, 10), (10, 20)]]),
        (middle, &[[(10, 17), (10, 14)]]),
        (middle, &[[(10, 16), (10, 17)], [(10, 14), (10, 15)]]),
        (head, &[head]),
        (head, &[[(10, 2), (10, 6)]]),
        (head, &[[(10, 6), (10, 2)]]),
        (mouth, &[mouth]),
        (mouth, &[[(10, 26), (10, 29)]]),
    ];
    for (erased, strokes) in cases {
        let mut editor = with_limited_stream(fresh());
        let whole = network(&editor);
        erase(&mut editor, &erased);
        assert_eq!(remarks(&mut editor).contains("crosses the gap"), erased == middle);
        strokes.iter().for_each(|stroke| draw(&mut editor, stroke));
        assert_eq!(network(&editor), whole, "{strokes:?}");
        assert!(segments(&editor)[0].reaches.is_sorted_by(|above, below| above.stage >= below.stage));
        assert_eq!(item_cells(editor.project(), Item::Limit(0)), [cell((10, 25))]);
    }
}

#[test]
fn a_segment_erased_between_junctions_cuts_nothing_off_and_can_be_drawn_again() {
    let mut editor = with_limited_stream(fresh());
    draw(&mut editor, &[(3, 10), (10, 10)]);
    draw(&mut editor, &[(17, 20), (10, 20)]);
    erase(&mut editor, &[(10, 10), (10, 19)]);
    assert!(remarks(&mut editor).contains("crosses the gap"));
    let mut feeders = segments(&editor)[3].tributaries.clone();
    feeders.sort_unstable();
    assert_eq!(feeders, [0, 1, 2]);
    draw(&mut editor, &[(10, 10), (10, 19)]);
    let inflows: Vec<f64> =
        segments(&editor).iter().map(|segment| segment.inflow).filter(|&flow| flow >= 0.0).collect();
    assert_eq!((inflows, errors(&editor)), (vec![100_000.0; 3], vec![]));
    let mouths = |head: Spot| {
        let receiver =
            segments(&editor).iter().find(|segment| segment.reaches[0].cell == cell(head)).unwrap();
        let feeders = receiver.tributaries.iter().map(|&feeder| &segments(&editor)[feeder]);
        feeders.map(|feeder| feeder.reaches.last().unwrap().cell).collect::<HashSet<_>>()
    };
    assert_eq!(mouths((10, 10)), [cell((10, 9)), cell((9, 10))].into());
    assert_eq!(mouths((10, 20)), [cell((10, 19)), cell((11, 20))].into());
}

#[test]
fn an_inflow_holds_until_it_changes_whatever_other_segments_do() {
    let mut editor = with_limited_stream(transient(4));
    draw(&mut editor, &[(3, 15), (10, 15)]);
    for (period, segment, inflow) in [(3, 0, "7"), (2, 1, "500"), (1, 0, "80,000")] {
        editor.set_period(period);
        editor.type_stream_inflow(0, segment, inflow).unwrap();
    }
    assert!(remarks(&mut editor).ends_with("holds in periods 2-3."));
    let inflows = [0, 1, 2, 3].map(|period| {
        editor.set_period(period);
        [(10, 3), (3, 15)].map(|spot| editor.stream_inflow(cell(spot)).unwrap().1)
    });
    assert_eq!(inflows, [[1e5, 1e5], [8e4, 1e5], [8e4, 500.0], [7.0, 500.0]]);
}

#[test]
fn any_four_reaches_of_a_deck_are_erased_and_drawn_again_without_new_water() {
    let supply = Editor::new(Example::find("supply").unwrap().project());
    let water = |editor: &Editor| segments(editor).iter().map(|segment| segment.inflow.max(0.0)).sum::<f64>();
    let outlets = |editor: &Editor| {
        segments(editor).len()
            - segments(editor).iter().map(|segment| segment.tributaries.len()).sum::<usize>()
    };
    let long = segments(&supply).iter().filter(|segment| segment.reaches.len() > 4);
    let runs: Vec<_> = long.flat_map(|segment| segment.reaches.windows(4)).collect();
    assert!(runs.len() > 10);
    for run in runs {
        let spots: Vec<Spot> =
            run.iter().map(|reach| (reach.cell.row() + 1, reach.cell.column() + 1)).collect();
        let mut editor = Editor::new(Project::clone(supply.project()));
        erase(&mut editor, &spots);
        draw(&mut editor, &spots);
        assert_eq!((water(&editor), outlets(&editor)), (water(&supply), outlets(&supply)), "{spots:?}");
        assert!(remarks(&mut editor).contains("no inflow of their own"), "{spots:?}");
    }
}
