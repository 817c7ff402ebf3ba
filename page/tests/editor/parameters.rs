//! The deck's parameters, and the places of ranges, through edits.

use std::sync::Arc;

use gwm::formats::{Bundle, open_bundle};
use gwm::model::*;
use workbench::editor::guide::Topic;
use workbench::editor::{Editor, Paint, Setting, Structure, Tool};

use crate::guides::change;
use crate::{cell, drag, remarks, take_up};

/// It has a parameter of every type but STR.
fn project() -> Project {
    let folder =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/decks/parameters")).unwrap();
    let mut bundle = Bundle::default();
    for file in folder.map(Result::unwrap) {
        bundle.files.insert(file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap());
    }
    open_bundle(&bundle, None).unwrap().project
}

/// By a power of two, which rounds nothing.
fn doubled(project: &Project) -> Project {
    let mut flow = FlowModel::clone(&project.flow);
    for parameter in &project.flow.parameters {
        flow.set_parameter(&parameter.name, 2.0 * parameter.value).unwrap();
    }
    Project { flow: Arc::new(flow), ..project.clone() }
}

fn restructured(project: &Project, structure: &Structure) -> Project {
    let mut editor = Editor::new(project.clone());
    editor.restructure(structure.clone()).unwrap();
    assert!(!remarks(&mut editor).contains("parameters"));
    Project::clone(editor.project())
}

fn refined(project: &Project) -> Project {
    Arc::unwrap_or_clone(change(project, Topic::Refining, &[], &[("Largest cell at a well", "20")]).project)
}

#[track_caller]
fn assert_alike(found: &Project, expected: &Project) {
    fn numbers(project: &Project) -> Vec<f64> {
        let text = format!("{:?}", (&project.flow.aquifer, &project.flow.boundaries));
        text.split([' ', ',', '(', ')', '[', ']']).filter_map(|word| word.parse().ok()).collect()
    }
    let [found, expected] = [found, expected].map(numbers);
    assert_eq!(found.len(), expected.len());
    assert_eq!(found.iter().zip(&expected).find(|(a, b)| (*a - *b).abs() > 1e-9 * b.abs()), None);
}

fn grid(rows: usize, columns: usize) -> Structure {
    Structure::Grid(Grid::rectangular(vec![100.0; columns], vec![100.0; rows], LengthUnit::Meters))
}

#[test]
fn parameters_act_alike_before_and_after_a_change_of_structure() {
    let project = project();
    let periods =
        |count| Structure::Periods([&project.flow.periods[..]; 2].concat()[..count].into(), TimeUnit::Days);
    let layers = |count| {
        Structure::Layers([LayerKind::Convertible, LayerKind::Confined, LayerKind::Confined][..count].into())
    };
    for structure in [grid(6, 7), grid(4, 4), layers(1), layers(3), periods(2), periods(6)] {
        assert_alike(
            &doubled(&restructured(&project, &structure)),
            &restructured(&doubled(&project), &structure),
        );
    }
    assert_alike(&doubled(&refined(&project)), &refined(&doubled(&project)));
}

#[test]
fn a_painted_cell_leaves_its_parameter_and_the_user_is_told() {
    let mut editor = Editor::new(project());
    take_up(&mut editor, Tool::Paint(Paint::Conductivity), &[(Setting::Value(Paint::Conductivity), "99")]);
    editor.options.brush_size = 1;
    drag(&mut editor, &[(1, 1)]);
    assert!(remarks(&mut editor).contains("do not follow the deck's parameters (HK_WEST)"));
    let conductivity = &doubled(editor.project()).flow.aquifer.layers[0].horizontal.clone();
    assert_eq!([conductivity.at(0), conductivity.at(1)], [99.0, 24.0]);
}

#[test]
fn ranges_keep_their_ground_or_are_removed_with_a_word() {
    let mut project = project();
    let range = |name: &str, coverage| UncertainRange {
        name: name.into(),
        property: UncertainProperty::Conductivity,
        coverage,
        low: 0.5,
        high: 2.0,
    };
    Arc::make_mut(&mut project.uncertainty).ranges = vec![
        range("Zone", Coverage::Cells(vec![cell((2, 2)), cell((2, 5))])),
        range("Deep", Coverage::Layer(1)),
    ];
    let area = |project: &Project| match &project.uncertainty.ranges[0].coverage {
        Coverage::Cells(cells) => cells.iter().map(|&cell| project.flow.grid.area(cell)).sum(),
        _ => 0.0,
    };
    assert_eq!(area(&restructured(&project, &grid(4, 4))), 1e4);
    let heads = Arc::make_mut(&mut project.flow).aquifer.layers[0].starting_head.cells_mut(20);
    (heads[6], heads[9]) = (41.0, 41.0);
    let Project { flow, uncertainty, .. } = refined(&project);
    let is_marked =
        |&cell: &Cell| flow.aquifer.layers[cell.layer].starting_head.at(flow.grid.plan_index(cell)) == 41.0;
    assert_eq!(uncertainty.ranges[0].coverage, Coverage::Cells(flow.cells().filter(is_marked).collect()));
    let mut editor = Editor::new(project);
    editor.restructure(Structure::Layers(vec![LayerKind::Convertible])).unwrap();
    assert!(remarks(&mut editor).contains("the uncertainty of Deep"));
    assert_eq!(editor.project().uncertainty.ranges.len(), 1);
    editor.undo();
    assert_eq!(editor.project().uncertainty.ranges.len(), 2);
}
