//! Tables of wells and limits, as people have them.

use std::sync::Arc;

use gwm::formats::gis::parse_crs;
use gwm::model::{
    Cell, Direction, Field, Formulation, LengthUnit, Measure, Placement, Project, RateUnit, Relation,
};
use workbench::editor::guide::{Change, Consultation, Dropped, Topic};
use workbench::editor::{Editor, new_project};

use crate::guides::{answer, change};

const IN_GRID: (&str, &str) =
    ("Its coordinates are in", "The grid's system, UTM zone 33N, WGS84 (EPSG:32633)");
const WELLS: &str = "Well ID,Easting,Northing,Screen top (m bgl),Screen bottom (m bgl),Capacity (L/s)\n\
                     North,499550,5000250,10,30,12.5\n\
                     South,498450,5001150,45,80,1250\n";

/// 20 rows by 30 columns of 100 m, turned so that its rows run north. Its layers lie from 100 to 50 m and from
/// 50 to 0 m, and the lower is three times as conductive.
fn site() -> Project {
    let mut project = new_project();
    let flow = Arc::make_mut(&mut project.flow);
    flow.grid.length_unit = LengthUnit::Meters;
    let crs = Some(parse_crs("32633").unwrap());
    flow.grid.placement =
        Some(Placement { origin: [500_000.0, 5_000_000.0], rotation: 90.0, crs, scale: 1.0 });
    flow.aquifer.formulation = Formulation::LayerProperty(Default::default());
    let mut lower = flow.aquifer.layers[0].clone();
    lower.horizontal = Field::Uniform(1500.0);
    flow.aquifer.layers[0].bottom = Field::Uniform(50.0);
    flow.aquifer.layers.push(lower);
    project
}

fn file(bytes: impl Into<Vec<u8>>) -> Vec<Dropped> {
    Dropped::read(vec![("wells.csv".to_owned(), bytes.into())])
}

#[track_caller]
fn added(project: &Project, bytes: impl Into<Vec<u8>>, answers: &[(&str, &str)]) -> Change {
    change(project, Topic::Dropped(0), &file(bytes), &[&[IN_GRID], answers].concat())
}

#[track_caller]
fn refused(text: &str, answers: &[(&str, &str)]) -> String {
    let consultation: Consultation = answer(&site(), Topic::Dropped(0), &file(text), answers);
    assert!(consultation.outcome.is_err(), "{text}");
    consultation.html()
}

#[test]
fn a_list_in_utm_and_litres_becomes_wells_in_the_layers_of_their_screens() {
    let problem = &added(&site(), WELLS, &[]).project.management;
    let [north, south] = &problem.flow_variables[..] else { panic!("{problem:?}") };
    let cells = |well: &gwm::model::FlowVariable| {
        well.cells.iter().map(|part| (part.cell, part.share)).collect::<Vec<_>>()
    };
    assert_eq!(
        (north.name.as_str(), north.maximum, cells(north)),
        ("North", 1080.0, vec![(Cell::new(0, 15, 2), 1.0)])
    );
    // 5 m of the upper layer, and 30 m of the lower.
    assert_eq!(cells(south), [(Cell::new(0, 4, 11), 5.0 / 95.0), (Cell::new(1, 4, 11), 90.0 / 95.0)]);
    assert_eq!((south.maximum, problem.rate_unit), (108_000.0, RateUnit::LitresPerSecond));
}

#[test]
fn the_same_list_reads_alike_however_it_was_saved() {
    let expected = added(&site(), WELLS, &[]).project;
    let (headings, rows) = WELLS.split_once('\n').unwrap();
    let quoted = |line: &str| format!("\"{}\"\n", line.replace(',', "\",\""));
    let texts = [
        format!("\u{feff}{}", WELLS.replace('\n', "\r\n")),
        WELLS.replace('\n', "\r"),
        WELLS.replace(',', "\t"),
        WELLS.replace(',', " | "),
        format!("sep=;\n{}", WELLS.replace(',', ";").replace("12.5", "12,5").replace("1250", "1.250")),
        WELLS.replace("1250", "\"1,250\"").replace("499550", "499 550"),
        format!(
            "Wells at the quarry, 2026\nSurveyed in May,,\n\n{headings}\n\n# new\n{rows},,,\n{headings}\n"
        ),
        WELLS.lines().map(quoted).collect(),
        format!("```csv\n{WELLS}```\n"),
        WELLS.replace("(L/s)", "（L/s）").replace("12.5", "１２．５"),
        WELLS.replace('\n', ",,\n"),
        WELLS.replace("North,", "=\"North\",").replace(",10,", ",10 m,"),
        format!("NAME,X_UTM,Y_UTM,SCREEN_FROM_DEPTH,ScreenToDepth,Q\n,m,m,m,m,l/s\n{rows}"),
    ];
    for text in texts {
        assert_eq!(added(&site(), text.clone(), &[]).project, expected, "{text}");
    }
    let utf_16: Vec<u8> = format!("\u{feff}{WELLS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(added(&site(), utf_16, &[]).project, expected);
}

#[test]
fn what_the_table_leaves_open_is_asked() {
    assert!(refused(WELLS, &[]).contains("Its coordinates are in"));
    for (text, question, reply, maximum) in [
        ("X,Y,Rate\n499550,5000250,10", "Rates are in", "m³/h", 240.0),
        ("X;Y;Rate (m3/d)\n499550;5000250;1.250", "Decimal mark, as for 1.250", "Comma: 1.234,5", 1250.0),
        ("X,Y,Q (m3/d)\n499550,5000250,-40", "A negative rate", "Pumps out", 40.0),
        ("X,Y\n499550,5000250", "Maximum, where none is given", "2 L/s", 172.8),
        ("X,Y,Top,Bottom,m3/d\n499550,5000250,40,30,7", "Screens are given as", "Elevations", 7.0),
        ("X,Y,m3/d\n499550,5000250,7\n400000,5000250,8", "What lies outside", "Leave it out", 7.0),
    ] {
        assert!(refused(text, &[IN_GRID]).contains(question), "{text}");
        let wells = &added(&site(), text, &[(question, reply)]).project.management.flow_variables;
        let found: Vec<_> = wells.iter().map(|well| (well.maximum, well.direction)).collect();
        assert_eq!(found, [(maximum, Direction::Withdrawal)], "{text}");
    }
}

#[test]
fn a_bad_row_is_named_by_its_line_and_left_out_only_on_request() {
    let text = format!(
        "{WELLS}\nDeep,499550,5000350,120,130,1\nTypo,499550,5000450,10,30,l5\nSplit, B,499550,5000550,10,30,1\n"
    );
    let html = refused(&text, &[IN_GRID]);
    for fault in [
        "<td>5</td><td>Deep</td><td>Its screen, from -20 m",
        "<td>6</td><td>Typo</td><td>Capacity (L/s): “l5”",
        "<td>7</td><td>Split</td><td>It has more cells",
    ] {
        assert!(html.replace('−', "-").contains(fault), "{fault} in {html}");
    }
    assert_eq!(
        added(&site(), text, &[("Leave those rows out", "true")]).project,
        added(&site(), WELLS, &[]).project
    );
}

#[test]
fn degrees_are_reprojected_and_feet_converted() {
    let text = "Lat,Lon,Ground (ft),Screen top depth (ft),Screen bottom depth (ft),Yield (gpm),Type\n45.1557,14.9943,300,200,250,100,recharge";
    let answers = [("Its coordinates are in", "Longitude and latitude (WGS 84)")];
    let well = &added(&site(), text, &answers).project.management.flow_variables[0];
    assert_eq!(
        (well.cells.len(), well.cells[0].cell, well.direction),
        (1, Cell::new(1, 15, 2), Direction::Injection)
    );
    assert!((well.maximum - 545.099).abs() < 1e-3, "{}", well.maximum);
}

#[test]
fn names_are_made_legal_and_a_second_drop_updates_the_wells() {
    let text = "Name,X,Y,m3/d\nPumping well 11,499550,5000250,1\nPumping well 12,499550,5000350,2\n,499550,5000450,3\n<b>,499550,5000550,4";
    let mut editor = Editor::new(site());
    editor.apply(added(editor.project(), text, &[])).unwrap();
    let names = |project: &Project| {
        project.management.flow_variables.iter().map(|well| well.name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(names(editor.project()), ["Pumping_11", "Pumping_12", "Q1", "<b>"]);
    assert!(!answer(&site(), Topic::Dropped(0), &file(text), &[IN_GRID]).html().contains("<b>"));
    let again = added(editor.project(), "Name,X,Y,m3/d\nPumping well 12,499550,5000650,9", &[]).project;
    let well = &again.management.flow_variables[1];
    assert_eq!((names(&again), well.maximum, well.cells[0].cell.column()), (names(editor.project()), 9.0, 6));
    editor.undo();
    assert_eq!(**editor.project(), site());
}

#[test]
fn a_second_drop_turns_a_well_round_only_where_a_sign_or_a_word_says_so() {
    use Direction::{Injection, Withdrawal};
    let drop = |project: &Project, [a, b]: [&str; 2]| {
        let text = format!("Name,X,Y,m3/d,Type\nA,499550,5000250,{a}\nB,499550,5000350,{b}");
        added(project, text, &[("A negative rate", "Pumps out")]).project
    };
    let directions = |project: &Project| [0, 1].map(|well| project.management.flow_variables[well].direction);
    let first = drop(&site(), ["-1", "2"]);
    assert_eq!(directions(&first), [Withdrawal, Injection]);
    assert_eq!(directions(&drop(&first, ["3", "4"])), [Withdrawal, Injection]);
    assert_eq!(directions(&drop(&first, ["3,injection", "4"])), [Injection, Injection]);
    let text = "Name,X,Y,m3/d\nA,499550,5000250,3\nB,499550,5000350,-4";
    assert_eq!(
        directions(&added(&first, text, &[("A negative rate", "Pumps out")]).project),
        [Injection, Withdrawal]
    );
}

#[test]
fn rows_become_limits_of_the_kind_that_their_headings_tell() {
    let cell = Cell::new(0, 15, 2);
    for (heading, value, expected) in [
        ("Max drawdown (cm)", "150", (Measure::Drawdown { cell }, Relation::AtMost, 1.5)),
        ("Minimum head (m)", "61", (Measure::Head { cell }, Relation::AtLeast, 61.0)),
        ("Min depth to water (m)", "38", (Measure::Head { cell }, Relation::AtMost, 62.0)),
        ("Kind,Relation,Limit", "head,<=,60", (Measure::Head { cell }, Relation::AtMost, 60.0)),
    ] {
        let problem = &added(&site(), format!("Point,X,Y,{heading}\nP1,499550,5000250,{value}"), &[])
            .project
            .management;
        let limit = problem.limits[0].clone();
        assert_eq!(
            (limit.name.as_str(), (limit.measure, limit.relation, limit.bound)),
            ("P1", expected),
            "{heading}"
        );
    }
}

#[test]
fn no_text_makes_it_panic() {
    let project = site();
    for cut in (0..WELLS.len()).step_by(3) {
        for insert in ["", "\"", ",", "\n", "é", "1e999", "-", "\0"] {
            let text = format!("{}{insert}{}", &WELLS[..cut], &WELLS[cut + 1..]);
            let outcome = answer(&project, Topic::Dropped(0), &file(text.clone()), &[IN_GRID]).outcome;
            let errors = outcome
                .into_iter()
                .flatten()
                .flat_map(|change| change.project.validate())
                .filter(|found| found.is_error());
            assert_eq!(errors.count(), 0, "{text}");
        }
    }
}
