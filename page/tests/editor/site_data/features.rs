//! Each use of points, lines and polygons.

use gwm::model::{Cell, CellStatus, Drain, GeneralHead, Relation, River, StrSegment, Streams};
use workbench::editor::Editor;

use super::*;
use crate::support::{polygons, refined};

fn uneven() -> Project {
    let mut project = new_project();
    let lattice = Arc::make_mut(&mut project.flow).grid.lattice_mut().unwrap();
    lattice.column_widths = (0..30).map(|column| 20.0 + 7.0 * f64::from(column)).collect();
    lattice.row_heights = (0..20).map(|row| 150.0 - 6.0 * f64::from(row)).collect();
    project
}

#[test]
fn one_file_gives_the_active_area_and_an_excavation_in_one_step() {
    let (boundary, pit) =
        (rectangle([0.0, 200.0], [3000.0, 1800.0]), rectangle([1000.0, 600.0], [1500.0, 1000.0]));
    let hole = rectangle([1200.0, 700.0], [1300.0, 800.0]);
    let files = geojson(
        &site().flow.grid,
        &[
            ("Polygon", &[&boundary], r#""Name": "<b>Site""#),
            ("Polygon", &[&pit, &hole], r#""Name": "Pit", "floor": 52"#),
        ],
    );
    let answers = [
        ("Features", "<b>Site"),
        ("Use as", "The active area"),
        ("Add another use of this file", "true"),
        ("Features (2)", "Pit"),
        ("Use as (2)", "Limits on head"),
        ("Limit from (2)", "floor"),
    ];
    assert!(!shown(&site(), &files, &answers).contains("<b>"));
    let mut editor = Editor::new(site());
    editor.apply(guides::change(&site(), Topic::Dropped(0), &files, &answers)).unwrap();
    let after = editor.project().clone();
    assert_eq!(
        after.flow.cells().filter(|&cell| after.flow.status(cell) == CellStatus::Inactive).count(),
        4 * 30
    );
    assert_eq!(after.flow.status(Cell::new(0, 5, 0)), CellStatus::ConstantHead);
    let [limit] = &after.management.limits[..] else { panic!("one limit") };
    assert_eq!((&*limit.name, limit.relation, limit.bound), ("Pit", Relation::AtMost, 52.0));
    let cells = limit.measure.cells();
    assert!(cells.len() == 19 && cells[0] == Cell::new(0, 6, 10) && !cells.contains(&Cell::new(0, 7, 12)));
    assert_eq!(after.site.outlines.iter().map(|outline| outline.paths.len()).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(applied(&after, &files, &[]).site, after.site);
    editor.undo();
    assert_eq!(**editor.project(), site());
}

#[test]
fn points_become_wells_with_their_attributes() {
    let files = geojson(
        &site().flow.grid,
        &[
            ("Point", &[&[[750.0, 250.0]]], r#""well": "PW 1", "rate": 10"#),
            ("Point", &[&[[950.0, 250.0]]], r#""well": "PW 1", "rate": "20""#),
            ("Point", &[&[[50.0, 250.0]]], r#""well": "edge", "rate": 5"#),
        ],
    );
    let answers = [("Use as", "Wells"), ("Maximum rate from", "rate"), ("Maximum rate: times", "86.4")];
    assert_refused(&site(), &files, &answers, "What cannot be used");
    let after =
        applied(&site(), &files, &[&answers[..], &[("What cannot be used", "Leave it out")]].concat());
    let wells =
        after.management.flow_variables.iter().map(|well| (&*well.name, well.cells[0].cell, well.maximum));
    assert_eq!(
        wells.collect::<Vec<_>>(),
        [("PW_1", Cell::new(0, 2, 7), 864.0), ("PW_1_2", Cell::new(0, 2, 9), 1728.0)]
    );
    assert_refused(
        &site(),
        &files,
        &[answers[0], answers[1], ("Maximum rate: times", "-1")],
        "rate of “PW 1”",
    );
}

#[test]
fn points_can_be_read_as_a_table() {
    let properties = r#""Well": "PW1", "Easting": 0, "Max rate (L/s)": 10"#;
    let files = geojson(&site().flow.grid, &[("Point", &[&[[750.0, 250.0]]], properties)]);
    let after = applied(
        &site(),
        &files,
        &[("Read it as a table of wells or limits, with screens and units", "true")],
    );
    let well = &after.management.flow_variables[0];
    assert_eq!((&*well.name, well.cells[0].cell), ("PW1", Cell::new(0, 2, 7)));
    assert_near(well.maximum, 864.0);
}

#[test]
fn conductance_adds_up_to_the_length_or_the_area_on_every_grid() {
    let line = [[230.0, 110.0], [630.0, 410.0], [630.0, 700.0], [1100.0, 700.0]];
    let (triangle, hole) =
        ([[210.0, 90.0], [1110.0, 90.0], [510.0, 740.0]], rectangle([455.0, 255.0], [575.0, 345.0]));
    for project in [new_project(), uneven(), polygons(), refined()].map(placed) {
        let files = geojson(
            &project.flow.grid,
            &[("LineString", &[&line], ""), ("Polygon", &[&triangle, &hole], "")],
        );
        let as_river = [
            ("Features", "All lines"),
            ("Use as", "Rivers"),
            ("Stage", "70"),
            ("Depth to bed bottom", "2"),
            ("Conductance", "3"),
        ];
        let after = applied(&project, &files, &as_river);
        let rivers: Vec<&River> = after.flow.models().flat_map(|model| model.boundaries.entries(0)).collect();
        assert_near(rivers.iter().map(|river| river.conductance).sum(), 3.0 * (500.0 + 290.0 + 470.0));
        assert!(rivers.iter().all(|river| (river.stage, river.bottom) == (70.0, 68.0)));

        let as_drain =
            [("Features", "All polygons"), ("Use as", "Drains"), ("Elevation", "60"), ("Conductance", "0.5")];
        let after = applied(&project, &files, &as_drain);
        let drains = after.flow.models().flat_map(|model| model.boundaries.entries::<Drain>(0));
        assert_near(drains.map(|drain| drain.conductance).sum(), 0.5 * (900.0 * 650.0 / 2.0 - 120.0 * 90.0));
    }
}

#[test]
fn a_head_slopes_along_a_line_and_lines_share_a_cell() {
    let (east, south) = ([[500.0, 250.0], [900.0, 250.0]], [[550.0, 200.0], [550.0, 225.0]]);
    let files = geojson(
        &site().flow.grid,
        &[("LineString", &[&east], r#""h": 70"#), ("LineString", &[&south], r#""h": 60"#)],
    );
    let sloping = [
        ("Features", "Feature 1"),
        ("Use as", "Constant heads"),
        ("Along each line it", "slopes"),
        ("Head at the start", "80"),
        ("Head at the end", "72"),
    ];
    let flow = applied(&site(), &files, &sloping).flow;
    for (column, head) in [(5, 79.0), (6, 77.0), (8, 73.0)] {
        assert_eq!(flow.status(Cell::new(0, 2, column)), CellStatus::ConstantHead);
        assert_near(flow.aquifer.layers[0].starting_head.at(60 + column), head);
    }
    assert_eq!([4, 9].map(|column| flow.status(Cell::new(0, 2, column))), [CellStatus::Active; 2]);
    let flow =
        applied(&site(), &files, &[("Use as", "General heads"), ("Head from", "h"), ("Conductance", "1")])
            .flow;
    let shared = flow.boundaries.entries::<GeneralHead>(0).next().unwrap();
    assert_near(shared.conductance, 125.0);
    assert_near(shared.head, 68.0);
}

fn segments(project: &Project) -> Vec<StrSegment> {
    let Some(Streams::Str(network)) = project.flow.boundaries.streams() else { panic!("no streams") };
    network.segments.list(0).to_vec()
}

const AS_STREAMS: [(&str, &str); 6] = [
    ("Use as", "Streams"),
    ("Inflow", "5000"),
    ("Upstream stage", "70"),
    ("Downstream stage", "60"),
    ("Depth to bed bottom", "2"),
    ("Conductance", "2"),
];

#[test]
fn lines_make_one_network_of_streams_in_any_order() {
    let (upper, lower) = ([[200.0, 550.0], [1050.0, 550.0]], [[1050.0, 550.0], [2000.0, 550.0]]);
    let tributary = [[1550.0, 100.0], [1550.0, 550.0]];
    let lines: [Drawn; 3] =
        [("LineString", &[&upper], ""), ("LineString", &[&lower], ""), ("LineString", &[&tributary], "")];
    for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
        let found = segments(&applied(
            &site(),
            &geojson(&site().flow.grid, &order.map(|line| lines[line])),
            &AS_STREAMS,
        ));
        let [trunk, side, below] = &found[..] else { panic!("{found:?}") };
        assert_eq!([trunk, side, below].map(|segment| segment.reaches.len()), [13, 4, 5]);
        assert_eq!((trunk.inflow, side.inflow, &below.tributaries), (5000.0, 5000.0, &vec![0, 1]));
        let stages: Vec<f64> = trunk.reaches.iter().chain(&below.reaches).map(|reach| reach.stage).collect();
        assert!(stages.is_sorted_by(|a, b| a > b) && (stages[0], stages[17]) == (70.0, 60.0), "{stages:?}");
        assert_near(
            found.iter().flat_map(|segment| &segment.reaches).map(|reach| reach.conductance).sum(),
            2.0 * 2250.0,
        );
    }
    let files = geojson(&site().flow.grid, &lines[..1]);
    let reversed = applied(&site(), &files, &[&AS_STREAMS[..], &[("Water flows", "against them")]].concat());
    assert_eq!(segments(&reversed)[0].reaches[0].cell, Cell::new(0, 5, 10));
    assert_refused(
        &site(),
        &files,
        &[&AS_STREAMS[..], &[("Downstream stage", "75")]].concat(),
        "rise downstream",
    );
}

#[test]
fn streams_cross_polygons_and_not_the_frame_of_a_child() {
    let line = [[230.0, 110.0], [630.0, 410.0]];
    let files = |project: &Project| geojson(&project.flow.grid, &[("LineString", &[&line], "")]);
    let [polygons, refined] = [polygons(), refined()].map(placed);
    let found = segments(&applied(&polygons, &files(&polygons), &AS_STREAMS));
    assert_near(found[0].reaches.iter().map(|reach| reach.conductance).sum(), 1000.0);
    assert_refused(&refined, &files(&refined), &AS_STREAMS, "within one grid");
}

#[test]
fn zones_reach_every_layer_of_a_child() {
    let (project, zone) = (placed(refined()), rectangle([200.0, 100.0], [500.0, 400.0]));
    let files = geojson(&project.flow.grid, &[("Polygon", &[&zone], r#""k": 4"#)]);
    let answers = |property, value| {
        [
            ("Use as", "Zones of a property"),
            ("Property", property),
            ("Value from", "k"),
            ("Value: times", value),
        ]
    };
    for answers in [answers("Conductivity", "1"), answers("Transmissivity", "30")] {
        let flow = applied(&project, &files, &answers).flow;
        let parent = &flow.aquifer.layers[0].horizontal;
        assert_eq!([14, 27, 13, 29].map(|place| parent.at(place)), [120.0, 120.0, 500.0, 500.0]);
        for layer in &flow.children[0].flow.aquifer.layers {
            assert_eq!([5, 6].map(|place| layer.horizontal.at(place)), [60.0, 500.0]);
        }
    }
    let flow = applied(&project, &files, &answers("Bottom", "15")).flow;
    let child = &flow.children[0].flow.aquifer.layers;
    assert_eq!(
        [0, 6].map(|place| [0, 1].map(|layer| child[layer].bottom.at(place))),
        [[80.0, 60.0], [85.0, 70.0]]
    );
    assert_refused(&project, &files, &answers("Bottom", "5"), "bottom above the top");
}

#[test]
fn a_boundary_holds_in_the_periods_named() {
    let project = placed(Project::clone(crate::transient(4).project()));
    let files = geojson(&project.flow.grid, &[("LineString", &[&[[500.0, 250.0], [900.0, 250.0]]], "")]);
    let flow = applied(
        &project,
        &files,
        &[("Use as", "Drains"), ("Elevation", "60"), ("Conductance", "1"), ("Periods", "1, 3")],
    )
    .flow;
    assert_eq!([0, 1, 2, 3].map(|period| flow.boundaries.entries::<Drain>(period).count()), [4, 0, 4, 0]);
    let limits =
        applied(&project, &files, &[("Use as", "Limits on drawdown"), ("Limit", "2"), ("Periods", "2-3")])
            .management
            .limits;
    assert_eq!(
        limits.iter().map(|limit| (&*limit.name, limit.period)).collect::<Vec<_>>(),
        [("dd1.2", 1), ("dd1.3", 2)]
    );
}
