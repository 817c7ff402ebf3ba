//! A grid's place on the earth: its guides, and X and Y in the tables.

use std::sync::Arc;

use gwm::formats::gis::{Image, Reprojection, parse_crs};
use gwm::manage::Status;
use gwm::model::{Cell, CellStatus, Grid, LengthUnit, Outline, Project};
use workbench::editor::TableKind::{HeadLimits, Wells};
use workbench::editor::guide::{Dropped, Topic};
use workbench::editor::{Block, Editor, Structure, new_project};
use workbench::plan::cell_position;
use workbench::protocol::Sender;

use crate::guides::{answer, change};
use crate::*;

const DROPPED: Topic = Topic::Dropped(0);

/// The 3,000 by 2,000 ft of a new project, with its rows running north and its columns east.
fn placed(project: &Project) -> Editor {
    let answers = [("X of the origin", "10000"), ("Y of the origin", "50000"), ("Rotation", "90")];
    let mut editor = Editor::new(project.clone());
    editor.apply(change(project, Topic::Placing, &[], &answers)).unwrap();
    editor
}

/// 400 by 300 pixels.
fn image(crs: Option<&str>, transform: Option<[f64; 6]>) -> [Dropped; 1] {
    [Dropped::Image(Image {
        name: "Site plan.png".into(),
        crs: crs.map(|code| parse_crs(code).unwrap()),
        media_type: "image/png".into(),
        bytes: vec![7; 50_000],
        size: [400, 300],
        transform,
        notes: Vec::new(),
    })]
}

/// Pixels of 2.5 m, turned by the angle whose sine is 0.6.
fn survey() -> [Dropped; 1] {
    image(Some("32633"), Some([500_000.0, 2.0, 1.5, 5_600_000.0, 1.5, -2.0]))
}

#[track_caller]
fn assert_at(found: [f64; 2], wanted: [f64; 2], tolerance: f64) {
    assert!(
        (0..2).all(|axis| (found[axis] - wanted[axis]).abs() <= tolerance),
        "{found:?} is not {wanted:?}"
    );
}

fn first_well(editor: &Editor) -> Cell {
    problem(editor).flow_variables[0].sites()[0]
}

#[test]
fn x_and_y_show_once_the_grid_is_placed_and_move_a_well() {
    let unplaced = with_wells(fresh(), &[(1, 2)]);
    assert!(!unplaced.layout(Wells, &[]).shown().contains(&column(Wells, "X")));
    let mut editor = placed(unplaced.project());
    assert!(editor.layout(Wells, &[]).shown().contains(&column(Wells, "X")));
    assert_eq!(["X", "Y"].map(|axis| shown(&editor, Wells, 0, axis).text), ["8050", "50150"]);
    assert!(type_in(&mut editor, Wells, 0, "Y", "51,234"));
    assert_eq!((first_well(&editor), shown(&editor, Wells, 0, "Y").text), (cell((1, 13)), "51250".into()));
    assert!(!type_in(&mut editor, Wells, 0, "X", "7000"));
    assert!(shown(&reloaded(&editor), Wells, 0, "X").rejection.unwrap().contains("outside the grid"));
    assert!(type_in(&mut editor, Wells, 0, "X", "9999"));
    assert_eq!(first_well(&editor), cell((20, 13)));
    assert!(editor.pending().is_empty());
}

#[test]
fn pasted_rows_go_by_x_and_y_together() {
    let mut editor = placed(&new_project());
    editor.paste_block(
        Wells,
        &corner(Wells, 0, "Name"),
        "Well\tEasting\tNorthing\tMax\nA\t8450\t50950\t10\nB\t0\t0\t10",
    );
    editor.paste_block(
        HeadLimits,
        &corner(HeadLimits, 0, "Name"),
        "Name\tX\tY\tRelation\tLimit\nH\t9010\t52010\t<\t60",
    );
    assert_eq!(first_well(&editor), cell((5, 10)));
    assert_eq!(problem(&editor).limits[0].measure.cells(), [cell((11, 21))]);
    assert_eq!(editor.pending_cells(Wells), ["X", "Y"].map(|axis| (1, column(Wells, axis))));
    assert_eq!(editor.pending_cells(HeadLimits), []);
    // A row that was changed in a spreadsheet comes back beside its old coordinates.
    let line = editor.copy_block(Wells, &Block { rows: 0..1, columns: 0..Wells.columns().len() });
    editor.paste_block(Wells, &corner(Wells, 0, "Name"), &line.replace("\t5\t10\t", "\t6\t10\t"));
    assert_eq!(first_well(&editor), cell((6, 10)));
}

#[test]
fn x_and_y_find_polygons_and_the_cells_of_a_child() {
    let child = support::in_grid(1, 0, 1, 2);
    for (project, target) in
        [(support::polygons(), support::polygons().flow.cell(17)), (support::refined(), child)]
    {
        let mut editor = placed(&project);
        let [x, y] = cell_position(&editor.project().flow, target);
        editor.paste_block(Wells, &corner(Wells, 0, "Name"), &format!("Name\tX\tY\nA\t{x}\t{y}"));
        assert_eq!(first_well(&editor), target);
    }
}

#[test]
fn rows_and_columns_come_and_go_without_moving_the_rest() {
    let mut editor = placed(with_wells(fresh(), &[(3, 4)]).project());
    let before = cell_position(&editor.project().flow, cell((3, 4)));
    for (rows, columns) in [(35, 30), (8, 12)] {
        let grid = Grid::rectangular(vec![100.0; columns], vec![100.0; rows], LengthUnit::Feet);
        editor.restructure(Structure::Grid(grid)).unwrap();
        assert_eq!(cell_position(&editor.project().flow, cell((3, 4))), before);
    }
}

#[test]
fn an_image_alone_gives_a_model_that_simulates() {
    let answers =
        [("Layers", "2"), ("It has a water table, and thins as that falls", "true"), ("Starting head", "60")];
    let made = change(&new_project(), DROPPED, &survey(), &answers);
    let (flow, backdrop) = (&made.project.flow, made.project.site.backdrop.as_ref().unwrap());
    assert!(made.is_new_project && made.project.name == "Site plan");
    assert_eq!((flow.grid.rows(), flow.grid.columns(), flow.grid.length_unit), (38, 50, LengthUnit::Meters));
    assert_at(flow.grid.frame().to_world([0.0, 0.0]), backdrop.corners()[0], 1e-4);
    assert_at(flow.grid.frame().to_world([1000.0, 750.0]), backdrop.corners()[2], 1e-4);
    let edge = [0, 1].map(|layer| flow.status(Cell::new(layer, 37, 5)));
    assert_eq!(edge, [CellStatus::Active, CellStatus::ConstantHead]);

    assert_eq!(change(&made.project, Topic::Placing, &[], &[]).project, made.project);

    let mut editor = Editor::new(Project::clone(&change(&new_project(), DROPPED, &survey(), &[]).project));
    editor.add_well(cell((19, 25)));
    assert_eq!(solve(&editor).status, Status::Optimal);
}

#[test]
fn a_grid_in_feet_covers_the_same_ground() {
    let made =
        change(&new_project(), DROPPED, &survey(), &[("Unit of length", "feet"), ("Cell size", "100")])
            .project;
    assert_eq!((made.flow.grid.rows(), made.flow.grid.columns()), (25, 33));
    assert_at(made.flow.grid.frame().to_plan([500_800.0, 5_600_600.0]), [1000.0 / 0.3048, 0.0], 1e-3);
}

#[test]
fn two_points_place_an_image_and_no_system_is_guessed() {
    let (dropped, project) = (image(None, None), new_project());
    let mut answers =
        vec![("Column of A", "0"), ("Row of A", "300"), ("Column of B", "400"), ("Row of B", "0")];
    answers.extend([
        ("X of A", "500450"),
        ("Y of A", "5599400"),
        ("X of B", "500800"),
        ("Y of B", "5600600"),
    ]);
    assert!(answer(&project, DROPPED, &dropped, &[]).outcome.unwrap_err().contains("Click two points"));
    assert!(answer(&project, DROPPED, &dropped, &answers).outcome.unwrap_err().contains("Which coordinates"));
    answers.push(("Which coordinates is it in?", "The site's own, with no projection"));
    let made = change(&project, DROPPED, &dropped, &answers).project;
    assert_at(made.site.backdrop.as_ref().unwrap().corners()[0], [500_000.0, 5_600_000.0], 1e-6);
    assert_eq!(made.flow.grid.crs(), None);
}

#[test]
fn an_image_in_degrees_or_web_mercator_gets_a_grid_in_utm() {
    let utm = parse_crs("32633").unwrap();
    for (code, transform) in [
        ("4326", [15.1, 3e-5, 0.0, 50.5, 0.0, -2e-5]),
        ("3857", [1_680_000.0, 3.0, 0.0, 6_530_000.0, 0.0, -3.0]),
    ] {
        let made = change(&new_project(), DROPPED, &image(Some(code), Some(transform)), &[]).project;
        assert_eq!(made.flow.grid.crs(), Some(&utm));
        let far = [transform[0] + 400.0 * transform[1], transform[3] + 300.0 * transform[5]];
        let wanted = Reprojection::new(&parse_crs(code).unwrap(), &utm).unwrap().apply(far).unwrap();
        assert_at(made.site.backdrop.as_ref().unwrap().corners()[2], wanted, 0.1);
    }
}

#[test]
fn a_backdrop_is_one_undo_step_and_reaches_a_worker_once() {
    let mut editor = with_wells(fresh(), &[(5, 5)]);
    let before = editor.project().clone();
    editor
        .apply(change(&before, DROPPED, &survey(), &[("What to do with it", "Put it under this model")]))
        .unwrap();
    let placed = editor.project().clone();
    assert_at(placed.flow.grid.frame().to_world([1500.0, 1000.0]), [500_625.0, 5_600_000.0], 0.01);
    let mut sender = Sender::default();
    assert!(sender.request(Some(&placed), "", &[]).len() > 50_000);
    editor.add_well(cell((6, 6)));
    assert!(sender.request(Some(editor.project()), "", &[]).len() < 1_000);
    assert_eq!(reloaded(&editor).project().site, placed.site);
    editor.undo();
    editor.undo();
    assert_eq!(editor.project(), &before);

    let elsewhere = image(Some("32633"), Some([600_000.0, 1.0, 0.0, 5_600_000.0, 0.0, -1.0]));
    assert!(answer(&placed, DROPPED, &elsewhere, &[]).html().contains("outside the grid"));
    assert!(answer(&placed, DROPPED, &elsewhere, &[]).outcome.is_err());
    assert!(
        change(&placed, Topic::Placing, &[], &[("Backdrop: Site plan.png", "false")]).project.site.is_empty()
    );
}

#[test]
fn another_system_keeps_the_grid_on_its_site() {
    let mut project = Project::clone(&change(&new_project(), DROPPED, &survey(), &[]).project);
    let corner = project.flow.grid.frame().to_world([900.0, 100.0]);
    let outline = Outline { name: "Gate".into(), paths: vec![vec![corner]], is_closed: false };
    Arc::make_mut(&mut project.site).outlines.push(Arc::new(outline));
    let moved = change(&project, Topic::Placing, &[], &[("Coordinate system", "25832")]).project;
    let point = moved.site.outlines[0].paths[0][0];
    assert!((point[0] - corner[0]).abs() > 100_000.0);
    // Six degrees from its meridian, the other zone stretches lengths by a few thousandths.
    assert_at(moved.flow.grid.frame().to_plan(point), [900.0, 100.0], 3.0);
    let in_degrees = answer(&project, Topic::Placing, &[], &[("Coordinate system", "4326")]);
    assert!(in_degrees.outcome.unwrap_err().contains("degrees"));

    let answers = [("Cover", "The outlines"), ("Margin", "200"), ("Cell size", "10")];
    let refitted = change(&project, Topic::Fitting, &[], &answers).project;
    assert_at(refitted.flow.grid.frame().to_plan(corner), [200.0, 200.0], 1e-6);
    assert_eq!((refitted.flow.grid.rows(), &refitted.site), (40, &project.site));
}
