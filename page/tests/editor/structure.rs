use gwm::examples::Example;
use gwm::model::{Barrier, Cell, CellStatus, Field, Grid, LayerKind, LengthUnit, Measure, TimeUnit};
use workbench::editor::{Editor, LimitKind, Paint, Structure, Tool, kept_without_editor, parse};

use super::{cell, drag, errors, fresh, problem, remarks, transient, with_wells};

fn grid(rows: usize, columns: usize) -> Structure {
    Structure::Grid(Grid::rectangular(vec![100.0; columns], vec![100.0; rows], LengthUnit::Feet))
}

fn constant_columns(editor: &Editor, row: usize) -> Vec<usize> {
    let flow = &editor.project().flow;
    (1..=flow.grid.columns())
        .filter(|&column| flow.status(cell((row, column))) == CellStatus::ConstantHead)
        .collect()
}

#[test]
fn a_larger_grid_keeps_its_contents_and_its_edges() {
    let mut editor = with_wells(fresh(), &[(5, 5)]);
    editor.set_tool(Tool::Paint(Paint::ConstantHead));
    drag(&mut editor, &[(20, 9)]);
    editor.restructure(grid(25, 50)).unwrap();
    assert_eq!((constant_columns(&editor, 20), constant_columns(&editor, 25)), (vec![1, 9, 50], vec![1, 50]));
    assert_eq!(editor.project().flow.aquifer.layers[0].starting_head.at(49), 60.0);
    assert_eq!(
        (remarks(&mut editor).as_str(), errors(&editor)),
        ("The constant heads along the east edge move with it.", vec![])
    );
}

#[test]
fn a_smaller_grid_says_beforehand_what_does_not_fit() {
    let mut editor = with_wells(fresh(), &[(5, 5), (15, 5)]);
    editor.set_tool(Tool::Paint(Paint::River));
    drag(&mut editor, &[(8, 3), (13, 3)]);
    editor.set_tool(Tool::Stream);
    drag(&mut editor, &[(5, 20), (18, 20)]);
    editor.set_tool(Tool::Limit(LimitKind::Streamflow));
    drag(&mut editor, &[(10, 20), (11, 20)]);
    editor.take_remarks();
    let foretold = editor.consequences(grid(10, 30)).unwrap().join("\n");
    for loss in [
        "20 constant-head cells",
        "3 river cells",
        "8 of the stream reaches",
        "reaches: limit sf2.",
        "grid: well Q2.",
    ] {
        assert!(foretold.contains(loss), "{loss} in {foretold}");
    }
    editor.restructure(grid(10, 30)).unwrap();
    assert_eq!((remarks(&mut editor), errors(&editor)), (foretold, vec![]));
    assert!(editor.restructure(grid(5000, 5000)).unwrap_err().contains("4 million"));
}

#[test]
fn layers_convert_copy_and_take_their_wells_with_them() {
    let mut editor = with_wells(fresh(), &[(5, 5)]);
    editor.restructure(Structure::Layers(vec![LayerKind::Unconfined, LayerKind::Confined])).unwrap();
    let layers = &editor.project().flow.aquifer.layers;
    assert_eq!(
        [&layers[0].horizontal, &layers[1].horizontal, &layers[1].bottom],
        [5.0, 500.0, -100.0].map(Field::Uniform).each_ref()
    );
    editor.add_well(Cell::new(1, 4, 4));
    assert_eq!((editor.layer(), errors(&editor)), (1, vec![]));
    editor.restructure(Structure::Layers(vec![LayerKind::Unconfined])).unwrap();
    assert_eq!((editor.layer(), problem(&editor).flow_variables.len()), (0, 1));
    assert!(editor.restructure(Structure::Layers(vec![LayerKind::Unconfined; 2])).is_err());
}

#[test]
fn periods_carry_variables_along_and_drop_later_limits() {
    let mut editor = with_wells(transient(3), &[(5, 5)]);
    editor.set_tool(Tool::Limit(LimitKind::Head));
    drag(&mut editor, &[(6, 6)]);
    let period = editor.project().flow.periods[0];
    editor.restructure(Structure::Periods(vec![period; 2], TimeUnit::Days)).unwrap();
    assert!(remarks(&mut editor).contains("after period 2: limit h1.3."));
    editor.restructure(Structure::Periods(vec![period; 4], TimeUnit::Days)).unwrap();
    assert_eq!((&problem(&editor).flow_variables[0].periods, errors(&editor)), (&vec![0, 1, 2, 3], vec![]));
}

#[test]
fn a_gradient_follows_the_cell_size() {
    let mut editor = fresh();
    editor.set_tool(Tool::Limit(LimitKind::Gradient));
    drag(&mut editor, &[(5, 5), (5, 7)]);
    let mut grid = editor.project().flow.grid.clone();
    grid.lattice_mut().unwrap().column_widths = vec![30.0; 30];
    editor.restructure(Structure::Grid(grid)).unwrap();
    assert!(matches!(problem(&editor).limits[0].measure, Measure::Gradient { distance: 60.0, .. }));
}

#[test]
fn uneven_sizes_read_and_write_as_runs() {
    let sizes = parse::sizes("2*50, 75 3×100", 6, "row").unwrap();
    assert_eq!(parse::sizes_text(&sizes), "2*50 75 3*100");
    assert_eq!(parse::sizes("12.5", 2, "row"), Ok(vec![12.5; 2]));
    assert!(parse::sizes("2000000000*1 5", 6, "row").unwrap_err().contains("for 6 rows"));
    assert!(parse::sizes("12,5", 2, "row").unwrap_err().contains("commas"));
}

#[test]
fn what_has_no_editor_is_listed_and_kept() {
    let mut project = Example::find("supply").unwrap().project();
    let barrier = Barrier { between: [cell((12, 10)), cell((12, 11))], hydraulic_characteristic: 0.1 };
    std::sync::Arc::make_mut(&mut project.flow).aquifer.barriers.push(barrier);
    let mut editor = Editor::new(project);
    let kept = kept_without_editor(editor.project());
    assert!(kept.contains(&"Flow barriers (HFB6): 1 face".to_owned()), "{kept:?}");
    editor.restructure(grid(30, 35)).unwrap();
    assert_eq!((kept_without_editor(editor.project()), errors(&editor)), (kept, vec![]));
}
