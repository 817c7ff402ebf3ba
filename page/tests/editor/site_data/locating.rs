//! Nothing about where data lies is guessed.

use gwm::formats::gis::{Reprojection, wgs_84};
use gwm::model::Cell;

use super::*;

const AS_LIMIT: [(&str, &str); 2] = [("Use as", "Limits on head"), ("Limit", "50")];
const CODED: &str = r#""crs": {"type": "name", "properties": {"name": "EPSG:32633"}},"#;

fn point(crs: &str, at: [f64; 2]) -> Vec<Dropped> {
    dropped("a.geojson", format!(r#"{{"type": "Point", {crs} "coordinates": {at:?}}}"#))
}

/// The project with a limit at the point, and the limit's cell.
#[track_caller]
fn limited(project: &Project, files: &[Dropped], answers: Answers) -> (Project, Cell) {
    let after = applied(project, files, &[answers, &AS_LIMIT].concat());
    let cell = after.management.limits[0].measure.cells()[0];
    (after, cell)
}

/// Of row 3, column 8.
fn centre() -> [f64; 2] {
    site().flow.grid.frame().to_world([750.0, 250.0])
}

fn in_degrees() -> [f64; 2] {
    Reprojection::new(site().flow.grid.crs().unwrap(), &wgs_84()).unwrap().apply(centre()).unwrap()
}

#[test]
fn another_system_is_reprojected_and_said_to_be() {
    let files = point("", in_degrees());
    assert_eq!(limited(&site(), &files, &[]).1, Cell::new(0, 2, 7));
    assert!(shown(&site(), &files, &[]).contains("reprojected from WGS 84"));
}

#[test]
fn data_with_no_system_gets_a_question() {
    let (question, files) = ("Its coordinates are in", point("", centre()));
    assert_refused(&site(), &files, &AS_LIMIT, question);
    let own = (question, "The grid's system, UTM zone 33N, WGS84 (EPSG:32633)");
    assert_eq!(limited(&site(), &files, &[own]).1, Cell::new(0, 2, 7));
    let named = |text| [(question, "A system that I name"), ("System of the data", text)];
    assert_eq!(limited(&site(), &files, &named("25833")).1, Cell::new(0, 2, 7));
    assert_refused(&site(), &files, &named("zone 33"), "an EPSG code");
    let local = (question, "The model's lengths, from the grid's lower-left corner");
    assert_eq!(limited(&site(), &point("", [750.0, 1750.0]), &[local]).1, Cell::new(0, 2, 7));
}

#[test]
fn a_grid_with_no_system_gets_a_question_and_keeps_the_answer() {
    let mut project = site();
    Arc::make_mut(&mut project.flow).grid.placement.as_mut().unwrap().crs = None;
    assert_refused(&project, &point(CODED, centre()), &AS_LIMIT, "The grid's coordinates are in");
    let (after, _) =
        limited(&project, &point(CODED, centre()), &[("The grid's coordinates are in", "The same system")]);
    assert_eq!(after.flow.grid, site().flow.grid);
    assert_refused(&project, &point("", in_degrees()), &[("System of the grid", "4326")], "projected");
    assert_eq!(
        limited(&project, &point("", in_degrees()), &[("System of the grid", "32633")]).1,
        Cell::new(0, 2, 7)
    );
}

#[test]
fn a_grid_with_no_place_is_placed_by_the_answers() {
    let (question, project) = ("The grid is not placed yet", new_project());
    assert_refused(&project, &point(CODED, centre()), &AS_LIMIT, question);
    let on_web =
        Reprojection::new(&wgs_84(), &parse_crs("3857").unwrap()).unwrap().apply(in_degrees()).unwrap();
    for files in [point("", in_degrees()), point(&CODED.replace("32633", "3857"), on_web)] {
        let (after, _) =
            limited(&project, &files, &[(question, "Centre the grid on this data"), ("Rotation", "20")]);
        let grid = &after.flow.grid;
        assert_eq!(grid.crs(), site().flow.grid.crs());
        assert_near(grid.placement.as_ref().unwrap().scale, 0.3048);
        let [x, y] = grid.frame().to_plan(centre());
        assert!((x - 1500.0).hypot(y - 1000.0) < 1e-3);
    }
    let corner = [
        (question, "Give the grid's corner"),
        ("Easting of the lower-left corner", "600000"),
        ("Northing of the lower-left corner", "5300000"),
    ];
    // 150 ft east and 250 ft north.
    assert_eq!(limited(&project, &point(CODED, [600_045.72, 5_300_076.2]), &corner).1, Cell::new(0, 17, 1));
}

#[test]
fn outlines_stay_over_a_grid_that_is_then_placed() {
    let local = ("Its coordinates are in", "The model's lengths, from the grid's lower-left corner");
    let drawn = applied(&new_project(), &point("", [750.0, 1750.0]), &[local]);
    assert_eq!(drawn.flow.grid.placement, None);
    let (after, _) = limited(
        &drawn,
        &point(CODED, centre()),
        &[("The grid is not placed yet", "Centre the grid on this data")],
    );
    let [x, y] = after.flow.grid.frame().to_plan(after.site.outlines[0].paths[0][0]);
    assert!((x - 750.0).hypot(y - 250.0) < 1e-6);
}

#[test]
fn data_off_the_grid_is_told_of_and_can_be_put_right() {
    let wrong = point(&CODED.replace("32633", "32634"), centre());
    assert_refused(&site(), &wrong, &AS_LIMIT, "No feature lies on the grid");
    assert!(shown(&site(), &wrong, &[]).contains("km from the grid"));
    let own = ("Its coordinates are in", "The grid's system, UTM zone 33N, WGS84 (EPSG:32633)");
    assert_eq!(limited(&site(), &wrong, &[("That is not its system", "true"), own]).1, Cell::new(0, 2, 7));
    let swapped = point("", [in_degrees()[1], in_degrees()[0]]);
    assert_refused(&site(), &swapped, &AS_LIMIT, "No feature");
    assert_eq!(
        limited(&site(), &swapped, &[("Swap x and y, which brings it onto the grid", "true")]).1,
        Cell::new(0, 2, 7)
    );
}

#[test]
fn data_that_is_partly_outside_gets_a_question() {
    let (inside, outside) = ([750.0, 250.0], [750.0, -250.0]);
    let points = geojson(&site().flow.grid, &[("Point", &[&[inside]], ""), ("Point", &[&[outside]], "")]);
    let line = geojson(&site().flow.grid, &[("LineString", &[&[inside, outside]], "")]);
    for (files, cells) in [(points, 1), (line, 3)] {
        assert_refused(&site(), &files, &AS_LIMIT, "What lies outside");
        let limits = limited(&site(), &files, &[("What lies outside", "Leave it out")]).0.management.limits;
        assert_eq!((limits.len(), limits[0].measure.cells().len()), (1, cells));
    }
}
