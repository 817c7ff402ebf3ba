//! Editing on polygons and on refined grids.

use gwm::model::*;
use workbench::editor::TableKind::{HeadLimits, StreamLimits, Wells};
use workbench::editor::{Editor, LimitKind, Paint, Pointer, Setting, Shape, Structure, TableKind, Tool};
use workbench::plan::{Level, Point};

use crate::support::{in_grid, polygons, refined};
use crate::{corner, errors, problem, reloaded, remarks, shown, take_up, type_in};

fn at(editor: &Editor, (x, y): (f64, f64)) -> Cell {
    editor.plan().cell_at(Point::new(x, y)).unwrap()
}

/// Presses at the first point of the plan, and releases at the last.
fn drag(editor: &mut Editor, points: &[(f64, f64)]) {
    let pointers: Vec<Pointer> = points.iter().map(|&point| Pointer::at(at(editor, point))).collect();
    editor.pointer_down(pointers[0]);
    pointers.iter().for_each(|&pointer| editor.pointer_move(pointer));
    editor.pointer_up(pointers[pointers.len() - 1]);
}

fn well_cells(editor: &Editor, well: usize) -> Vec<Cell> {
    problem(editor).flow_variables[well].cells.iter().map(|part| part.cell).collect()
}

fn headings(editor: &Editor, kind: TableKind) -> String {
    let columns = editor.layout(kind, &[]).within(&(0..usize::MAX));
    columns.iter().map(|column| column.heading).collect::<Vec<_>>().join(",")
}

#[test]
fn tables_name_a_place_as_the_grid_does() {
    let [plain, polygons, refined] = [crate::fresh(), Editor::new(polygons()), Editor::new(refined())];
    for (editor, place) in
        [(&plain, "Layer,Row,Column"), (&polygons, "Layer,Cell"), (&refined, "Grid,Layer,Row,Column")]
    {
        assert!(headings(editor, Wells).starts_with(&format!("Name,Direction,{place},Periods")));
        assert!(editor.table_csv(HeadLimits).contains(&format!("Measure,{place},Relation")));
        assert_eq!(editor.layout(Wells, &[]).addable().len(), plain.layout(Wells, &[]).addable().len());
    }
    assert!(headings(&refined, StreamLimits).contains("Grid,Segment,Reach"));
}

#[test]
fn wells_are_placed_dragged_typed_and_pasted_on_polygons() {
    let mut editor = Editor::new(polygons());
    editor.set_tool(Tool::Well);
    drag(&mut editor, &[(400.0, 400.0)]);
    drag(&mut editor, &[(400.0, 400.0), (900.0, 150.0)]);
    let moved = at(&editor, (900.0, 150.0));
    assert_eq!(well_cells(&editor, 0), [moved]);
    assert_eq!(shown(&editor, Wells, 0, "Cell").text, (moved.column() + 1).to_string());
    assert!(!type_in(&mut editor, Wells, 0, "Cell", "97"));
    assert_eq!(reloaded(&editor).pending(), editor.pending());
    assert!(
        type_in(&mut editor, Wells, 0, "Cell", "30")
            && type_in(&mut editor, Wells, 0, "Several cells", "1 30 1; 2 31 3")
    );
    editor.paste_block(Wells, &corner(Wells, 1, "Name"), "B\twithdrawal\t2\t50\t1\t0\t900");
    let numbered = |layer, number| Cell { model: 0, layer, place: Place::Numbered(number) };
    assert_eq!(well_cells(&editor, 0), [numbered(0, 29), numbered(1, 30)]);
    assert_eq!(
        (well_cells(&editor, 1), problem(&editor).flow_variables[1].maximum),
        (vec![numbered(1, 49)], 900.0)
    );
    assert!(editor.pending().is_empty() && errors(&editor).is_empty());
}

#[test]
fn a_gradient_is_as_long_as_its_centres_are_apart() {
    for project in [polygons(), refined()] {
        let (mut editor, ends) = (Editor::new(project), [(150.0, 150.0), (420.0, 380.0)]);
        editor.set_tool(Tool::Limit(LimitKind::Gradient));
        drag(&mut editor, &ends);
        let [from, to] = ends.map(|end| editor.plan().centre(at(&editor, end)));
        let Measure::Gradient { distance, .. } = problem(&editor).limits[0].measure else {
            panic!("a gradient")
        };
        assert!((distance - (to - from).length()).abs() < 1e-6);
    }
}

#[test]
fn a_rectangle_paints_the_polygons_whose_centres_it_holds_and_a_stream_runs_through_neighbours() {
    let mut editor = Editor::new(polygons());
    let (plan, ends) = (editor.plan().clone(), [(250.0, 150.0), (850.0, 550.0)]);
    take_up(&mut editor, Tool::Paint(Paint::Conductivity), &[(Setting::Value(Paint::Conductivity), "7")]);
    editor.options.shape = Shape::Rectangle;
    drag(&mut editor, &ends);
    let [min, max] = ends.map(|end| plan.centre(at(&editor, end)));
    for number in 0..96 {
        let is_inside = workbench::plan::Rect { min, max }.contains(plan.centre(plan.numbered(number)));
        assert_eq!(editor.project().flow.aquifer.layers[0].horizontal.at(number) == 7.0, is_inside);
    }
    editor.set_tool(Tool::Stream);
    drag(&mut editor, &ends);
    let flow = editor.project().flow.clone();
    let (reaches, sides) = (flow.boundaries.streams().unwrap().reach_cells(0), Sides::of(&flow.grid));
    assert!(
        reaches.len() > 6
            && reaches.windows(2).all(|pair| sides.are_neighbours(pair[0].1.place, pair[1].1.place))
    );
}

#[test]
fn a_well_is_dragged_from_grid_to_grid_at_the_level_on_show() {
    let mut editor = Editor::new(refined());
    editor.set_level(Level { layer: 0, sublayer: 1 });
    editor.set_tool(Tool::Well);
    let mut last = (150.0, 150.0);
    drag(&mut editor, &[last]);
    let stops = [
        ((340.0, 270.0), in_grid(1, 1, 2, 1)),
        ((690.0, 490.0), in_grid(1, 1, 8, 11)),
        ((910.0, 690.0), in_grid(2, 0, 3, 0)),
        ((850.0, 50.0), Cell::new(0, 0, 8)),
    ];
    for (point, cell) in stops {
        drag(&mut editor, &[std::mem::replace(&mut last, point), point]);
        assert_eq!(well_cells(&editor, 0), [cell]);
    }
    editor.undo();
    editor.undo();
    editor.set_layer(1);
    editor.select(vec![Item::FlowVariable(0)]);
    assert_eq!(editor.plan().level, Level { layer: 0, sublayer: 1 });
}

#[test]
fn a_well_in_two_sublayers_has_one_cell_in_the_parent() {
    let mut editor = Editor::new(refined());
    editor.add_well(in_grid(1, 0, 2, 1));
    assert!(type_in(&mut editor, Wells, 0, "Several cells", "2 1 3 2 0.25; 2 2 3 2 0.75"));
    drag(&mut editor, &[(340.0, 270.0), (150.0, 150.0)]);
    assert_eq!(problem(&editor).flow_variables[0].cells, [WellCell { cell: Cell::new(0, 1, 1), share: 1.0 }]);
}

#[test]
fn a_bore_goes_into_a_child_and_keeps_its_screen() {
    let mut editor = Editor::new(refined());
    editor.add_well(Cell::new(0, 1, 1));
    assert!(type_in(&mut editor, Wells, 0, "Radius", "0.5"));
    editor.set_level(Level { layer: 0, sublayer: 1 });
    drag(&mut editor, &[(150.0, 150.0), (340.0, 270.0)]);
    let place =
        ["Grid", "Layer", "Row", "Column", "Screen"].map(|heading| shown(&editor, Wells, 0, heading).text);
    assert_eq!(place, ["2", "1-2", "3", "2", "100 to 70"]);
    assert!(errors(&editor).is_empty());
}

#[test]
fn a_pasted_grid_is_read_before_its_rows_and_columns_and_is_not_guessed() {
    let mut editor = Editor::new(refined());
    editor.paste_block(
        Wells,
        &corner(Wells, 0, "Name"),
        "Name,Row,Column,Layer,Max,Grid\nA,9,12,2,5,field\nB,4,1,1,5,3",
    );
    assert_eq!([0, 1].map(|well| well_cells(&editor, well)[0]), [in_grid(1, 1, 8, 11), in_grid(2, 0, 3, 0)]);
    assert!(editor.pending().is_empty());
    editor.paste_block(Wells, &corner(Wells, 2, "Name"), "Name,Row,Column,Layer,Max\nC,2,2,1,5");
    assert!(shown(&editor, Wells, 2, "Grid").is_stand_in);
    remarks(&mut editor);
    assert!(type_in(&mut editor, Wells, 0, "Grid", "3"));
    assert_eq!(remarks(&mut editor), "Changed with it: well A (row 4, column 4).");
    editor.add_well(Cell::new(0, 3, 4));
    assert!(remarks(&mut editor).starts_with("A refined grid covers layer 1, row 4, column 5"));
}

#[test]
fn a_stroke_paints_each_grid_under_it_and_not_the_covered_cells() {
    let mut editor = Editor::new(refined());
    editor.set_level(Level { layer: 0, sublayer: 1 });
    take_up(&mut editor, Tool::Paint(Paint::Conductivity), &[(Setting::Value(Paint::Conductivity), "7")]);
    editor.options.shape = Shape::Rectangle;
    drag(&mut editor, &[(150.0, 150.0), (450.0, 350.0)]);
    let flow = editor.project().flow.clone();
    let count = |model: &FlowModel, layer: usize| {
        model.aquifer.layers[layer]
            .horizontal
            .iter(model.grid.cells_per_layer())
            .filter(|&value| value == 7.0)
            .count()
    };
    let counts: Vec<_> = flow.models().map(|model| [0, 1].map(|layer| count(model, layer))).collect();
    assert_eq!(counts, [[12 - 4, 0], [0, 4 * 9], [0, 0]]);
    editor.undo();
    assert_eq!(**editor.project(), refined());
}

#[test]
fn a_childs_stream_is_drawn_and_erased_without_touching_the_parents() {
    let mut editor = Editor::new(refined());
    editor.set_tool(Tool::Stream);
    drag(&mut editor, &[(150.0, 50.0), (850.0, 50.0)]);
    drag(&mut editor, &[(310.0, 350.0), (690.0, 350.0)]);
    drag(&mut editor, &[(150.0, 250.0), (450.0, 250.0)]);
    assert!(remarks(&mut editor).contains("within one grid"));
    editor.set_tool(Tool::Limit(LimitKind::Streamflow));
    [(850.0, 50.0), (690.0, 350.0)].into_iter().for_each(|point| drag(&mut editor, &[point]));
    editor.set_tool(Tool::Stream);
    editor.options.erasing = true;
    drag(&mut editor, &[(310.0, 350.0)]);
    let reaches: Vec<_> = problem(&editor).limits.iter().filter_map(|limit| limit.measure.reach()).collect();
    assert_eq!(
        reaches,
        [ReachId { model: 0, segment: 0, reach: 7 }, ReachId { model: 1, segment: 0, reach: 10 }]
    );
    editor.type_stream_inflow(1, 0, "55").unwrap();
    assert_eq!(editor.stream_inflow(in_grid(1, 0, 4, 5)), Some((0, 55.0)));
}

#[test]
fn periods_and_units_change_in_all_grids_and_the_frame_stays() {
    let mut editor = Editor::new(refined());
    let flow = editor.project().flow.clone();
    let other = || Structure::Grid(Grid::rectangular(vec![100.0; 13], vec![100.0; 8], LengthUnit::Feet));
    for change in [other(), Structure::Layers(vec![LayerKind::Confined; 3])] {
        assert!(editor.restructure(change).unwrap_err().starts_with("The refined grids would no longer fit"));
    }
    assert!(Editor::new(polygons()).restructure(other()).unwrap_err().contains("no rows and columns"));
    editor
        .restructure(Structure::Grid(Grid { length_unit: LengthUnit::Meters, ..flow.grid.clone() }))
        .unwrap();
    editor.restructure(Structure::Periods(vec![flow.periods[0]; 3], TimeUnit::Years)).unwrap();
    for model in editor.project().flow.models() {
        assert_eq!(
            (model.periods.len(), model.time_unit, model.grid.length_unit),
            (3, TimeUnit::Years, LengthUnit::Meters)
        );
    }
}
