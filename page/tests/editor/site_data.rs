//! Features and rasters, dropped on a model, and the questions about where they lie.

mod features;
mod locating;
mod rasters;

use std::sync::Arc;

use gwm::formats::gis::parse_crs;
use gwm::model::{Grid, LengthUnit, Placement, Project};
use workbench::editor::guide::{Dropped, Topic};
use workbench::editor::new_project;

use crate::guides;

type Answers<'a> = &'a [(&'a str, &'a str)];

/// In UTM zone 33, turned by 30 degrees, and in metres.
fn placed(mut project: Project) -> Project {
    let grid = &mut Arc::make_mut(&mut project.flow).grid;
    grid.length_unit = LengthUnit::Meters;
    let crs = parse_crs("32633").ok();
    grid.place_upper_left(
        [600_000.0, 5_300_000.0],
        Placement { rotation: 30.0, crs, ..Placement::default() },
    );
    project
}

/// 20 rows and 30 columns of 100 m, with constant heads in the first column and the last.
fn site() -> Project {
    placed(new_project())
}

/// A feature from its kind, its paths on the plan, and its properties.
type Drawn<'a> = (&'a str, &'a [&'a [[f64; 2]]], &'a str);

fn geojson(grid: &Grid, features: &[Drawn]) -> Vec<Dropped> {
    let feature = |&(kind, paths, properties): &Drawn| {
        let in_world = |path: &&[[f64; 2]]| path.iter().map(|&point| grid.frame().to_world(point)).collect();
        let paths: Vec<Vec<[f64; 2]>> = paths.iter().map(in_world).collect();
        let coordinates = match kind {
            "Point" => format!("{:?}", paths[0][0]),
            "LineString" => format!("{:?}", paths[0]),
            _ => format!("{paths:?}"),
        };
        format!(
            r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
        )
    };
    let features: Vec<String> = features.iter().map(feature).collect();
    let crs = r#""crs": {"type": "name", "properties": {"name": "EPSG:32633"}}"#;
    dropped(
        "site.geojson",
        format!(r#"{{"type": "FeatureCollection", {crs}, "features": [{}]}}"#, features.join(",")),
    )
}

fn dropped(name: &str, text: String) -> Vec<Dropped> {
    Dropped::read(vec![(name.to_owned(), text.into_bytes())])
}

fn rectangle([left, top]: [f64; 2], [right, bottom]: [f64; 2]) -> [[f64; 2]; 5] {
    [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
}

#[track_caller]
fn applied(project: &Project, files: &[Dropped], answers: Answers) -> Project {
    Project::clone(&guides::change(project, Topic::Dropped(0), files, answers).project)
}

fn shown(project: &Project, files: &[Dropped], answers: Answers) -> String {
    guides::answer(project, Topic::Dropped(0), files, answers).html()
}

#[track_caller]
fn assert_refused(project: &Project, files: &[Dropped], answers: Answers, words: &str) {
    let reason = guides::answer(project, Topic::Dropped(0), files, answers).outcome.map(drop).unwrap_err();
    assert!(reason.contains(words), "{reason}");
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs().max(1.0), "{found} for {expected}");
}
