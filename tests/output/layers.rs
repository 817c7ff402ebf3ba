//! GeoJSON and GeoTIFF, as GDAL reads them.

use std::io::{Cursor, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use gwm::formats::gis::{self, Layer};
use gwm::manage::Solution;
use gwm::model::{AreaKind, Cell, Measure, Project, RateUnit, Tiling};
use gwm::reports::layers::{geo_json, zipped};
use serde_json::Value;
use tempfile::TempDir;

use crate::sites::{self, ORIGIN, ROTATION, placed, studied};
use crate::{example, solve};

const UTM: &str = "EPSG:32633";

/// The unpacked zip of a project's layers.
struct Folder {
    folder: TempDir,
    solution: Solution,
    warnings: Vec<String>,
}

fn gdal(program: &str, arguments: &[&str], input: &str) -> String {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("GDAL's programs are on the PATH");
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{program} {arguments:?}");
    String::from_utf8(output.stdout).unwrap()
}

impl Folder {
    fn of(project: &Project) -> Self {
        let (solution, folder) = (solve(project), TempDir::new().unwrap());
        let layers = studied(project, &solution, |study| zipped(study).unwrap());
        zip::ZipArchive::new(Cursor::new(layers.bytes)).unwrap().extract(&folder).unwrap();
        Self { folder, solution, warnings: layers.warnings }
    }

    fn path(&self, name: &str) -> String {
        PathBuf::from(self.folder.path()).join(name).display().to_string()
    }

    /// The features of a layer, in UTM.
    fn features(&self, layer: &str) -> Vec<Value> {
        let path = self.path(&format!("{layer}.geojson"));
        let text = gdal("ogr2ogr", &["-f", "GeoJSON", "-t_srs", UTM, "/vsistdout/", &path], "");
        serde_json::from_str::<Value>(&text).unwrap()["features"].as_array().unwrap().clone()
    }

    /// A raster's values at places in UTM.
    fn values(&self, raster: &str, places: &[[f64; 2]]) -> Vec<f64> {
        let input: String = places.iter().map(|[east, north]| format!("{east} {north}\n")).collect();
        let text = gdal("gdallocationinfo", &["-valonly", "-l_srs", UTM, &self.path(raster)], &input);
        let values: Vec<f64> = text.lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(values.len(), places.len());
        values
    }
}

/// From lengths right of the grid's origin and above it.
fn in_utm(project: &Project, [x, y]: [f64; 2]) -> [f64; 2] {
    let (scale, (sine, cosine)) =
        (project.flow.grid.placement.as_ref().unwrap().scale, ROTATION.to_radians().sin_cos());
    [ORIGIN[0] + scale * (x * cosine - y * sine), ORIGIN[1] + scale * (x * sine + y * cosine)]
}

/// Right of the origin and above it, by a reckoning of its own.
fn centre(project: &Project, cell: Cell) -> [f64; 2] {
    let lattice = match &project.flow.grid.tiling {
        Tiling::Vertices(polygons) => return polygons.cells[cell.column()].centre,
        Tiling::Rectangular(lattice) => lattice,
    };
    let block = cell.model.checked_sub(1).map(|child| &project.flow.children[child].refinement);
    let (parts, first) =
        block.map_or((1, [0, 0]), |block| (block.cells_across, [block.columns.start, block.rows.start]));
    let along = |widths: &[f64], first: usize, place: usize| {
        let whole = first + place / parts;
        widths[..whole].iter().sum::<f64>() + widths[whole] * ((place % parts) as f64 + 0.5) / parts as f64
    };
    let down = along(&lattice.row_heights, first[1], cell.row());
    [along(&lattice.column_widths, first[0], cell.column()), lattice.row_heights.iter().sum::<f64>() - down]
}

fn point(position: &Value) -> [f64; 2] {
    [0, 1].map(|axis| position[axis].as_f64().unwrap())
}

#[track_caller]
fn assert_at(position: &Value, expected: [f64; 2]) {
    let found = point(position);
    assert!((found[0] - expected[0]).hypot(found[1] - expected[1]) < 0.005, "{found:?} is not {expected:?}");
}

#[test]
fn wells_and_limits_of_a_rotated_grid_in_feet_land_within_millimetres() {
    let mut project = placed(example("dewater"), UTM);
    project.management.rate_unit = RateUnit::LitresPerSecond;
    let layers = Folder::of(&project);
    assert_eq!(layers.warnings, [""; 0]);
    let wells = layers.features("wells");
    assert_eq!(wells.len(), 7);
    // Q1 is in row 7 of 20 and column 14, of cells of 100 ft.
    assert_at(&wells[0]["geometry"]["coordinates"], in_utm(&project, [1350.0, 1350.0]));
    for ((feature, well), result) in
        wells.iter().zip(&project.management.flow_variables).zip(&layers.solution.variables)
    {
        assert_at(
            &feature["geometry"]["coordinates"],
            in_utm(&project, centre(&project, well.cells[0].cell)),
        );
        let litres = result.value * 28.316_846_592 / 86_400.0;
        assert!((feature["properties"]["rate"].as_f64().unwrap() - litres).abs() < 1e-9);
        assert_eq!(feature["properties"]["unit"], "L/s");
    }
    let limits = layers.features("limits");
    assert_at(
        &limits[0]["geometry"]["coordinates"],
        in_utm(&project, centre(&project, project.management.limits[0].measure.cells()[0])),
    );
    assert_eq!(limits[0]["properties"]["state"], "binding");
    assert_eq!(limits[0]["properties"]["price"].as_f64().unwrap().round(), -27_273.0);
}

#[test]
fn every_point_of_a_contour_has_its_head() {
    let project = placed(example("dewater"), UTM);
    let layers = Folder::of(&project);
    let heads = &layers.solution.run.as_ref().unwrap().simulation().periods[0].heads;
    let (sine, cosine) = ROTATION.to_radians().sin_cos();
    let mut checked = 0;
    for feature in
        layers.features("contours").iter().filter(|feature| feature["properties"]["kind"] == "head")
    {
        let lines = feature["geometry"]["coordinates"].as_array().unwrap();
        for [east, north] in lines.iter().flat_map(|line| line.as_array().unwrap()).map(point) {
            let (east, north) = ((east - ORIGIN[0]) / 30.48, (north - ORIGIN[1]) / 30.48);
            let column = (east * cosine + north * sine - 0.5).clamp(0.0, 28.999_999);
            let row = (19.5 - (north * cosine - east * sine)).clamp(0.0, 18.999_999);
            let along = |row: usize| {
                let [west, east] = [0, 1].map(|step| heads[row * 30 + column as usize + step]);
                west + (east - west) * column.fract()
            };
            let head = along(row as usize) + (along(row as usize + 1) - along(row as usize)) * row.fract();
            assert!(
                (head - feature["properties"]["value"].as_f64().unwrap()).abs() < 1e-3,
                "{head} on {}",
                feature["properties"]
            );
            checked += 1;
        }
    }
    assert!(checked > 200, "{checked}");
}

#[test]
fn each_cell_of_any_grid_has_its_head_and_drawdown_in_the_rasters() {
    let mut blanks = 0;
    for project in [example("dewater"), sites::uneven(), sites::triangles(), sites::refined()] {
        let project = placed(project, UTM);
        let (flow, layers) = (&project.flow, Folder::of(&project));
        let [heads, before] = [&layers.solution.run, &layers.solution.reference_run]
            .map(|run| run.as_ref().unwrap().simulation().periods.pop().unwrap().heads);
        let top = (0..heads.len()).map(|index| flow.cell(index));
        let cells: Vec<Cell> =
            top.filter(|&cell| cell.layer == 0 && flow.covering_child(cell).is_none()).collect();
        let places: Vec<_> = cells.iter().map(|&cell| in_utm(&project, centre(&project, cell))).collect();
        let ending = if flow.children.is_empty() { "layer-1.tif" } else { "layer-1.1-period-2.tif" };
        let [found, fallen] =
            ["head", "drawdown"].map(|topic| layers.values(&format!("{topic}-{ending}"), &places));
        for ((&cell, head), drawdown) in cells.iter().zip(found).zip(fallen) {
            let index = flow.index(cell);
            if heads[index].is_nan() {
                assert!(head < -9e29 && drawdown < -9e29, "{cell}");
                blanks += 1;
            } else {
                assert!((head - heads[index]).abs() < 1e-4, "{cell}: {head} is not {}", heads[index]);
                assert!((drawdown - (before[index] - heads[index])).abs() < 1e-4, "{cell}");
            }
        }
    }
    assert!(blanks >= 3);
}

#[test]
fn a_raster_names_its_system_and_leaves_inactive_cells_out_of_its_statistics() {
    let layers = Folder::of(&placed(sites::uneven(), UTM));
    let path = layers.path("head-layer-1.tif");
    let info: Value = serde_json::from_str(&gdal("gdalinfo", &["-json", "-mm", &path], "")).unwrap();
    assert!(info["coordinateSystem"]["wkt"].as_str().unwrap().ends_with("ID[\"EPSG\",32633]]"), "{info}");
    let heads = layers.solution.run.as_ref().unwrap().simulation().periods.remove(0).heads;
    let lowest = heads.into_iter().fold(f64::INFINITY, f64::min);
    assert!((info["bands"][0]["computedMin"].as_f64().unwrap() - lowest).abs() < 1e-3, "{info}");
    assert_eq!(info["bands"][0]["computedMax"], 80.0);

    let bundle = [("head.tif", std::fs::read(path).unwrap())].into_iter().collect();
    let Ok(Layer::Raster(raster)) = gis::read_layers(&bundle).remove(0) else { panic!("no raster") };
    assert_eq!(raster.crs.unwrap().definition, UTM);
    assert!(raster.bands[0].iter().any(|value| value.is_nan()));
}

#[test]
fn a_system_without_a_code_and_a_grid_that_is_not_turned_land_too() {
    // UTM zone 33, under another name.
    let own = "+proj=tmerc +lon_0=15 +k=0.9996 +x_0=400000 +datum=WGS84 +units=m";
    let mut project = placed(sites::pit(20, 4, 4), own);
    let placement = std::sync::Arc::make_mut(&mut project.flow).grid.placement.as_mut().unwrap();
    (placement.rotation, placement.origin) = (0.0, [ORIGIN[0] - 100_000.0, ORIGIN[1]]);
    let layers = Folder::of(&project);
    let [x, y] = centre(&project, project.management.flow_variables[0].cells[0].cell);
    assert_at(&layers.features("wells")[0]["geometry"]["coordinates"], [ORIGIN[0] + x, ORIGIN[1] + y]);
    let edges = [0.1, 199.9].map(|x| [ORIGIN[0] + x, ORIGIN[1] + 0.1]);
    assert_eq!(layers.values("head-layer-1.tif", &edges), [60.0, 80.0]);
}

#[test]
fn an_area_is_one_valid_outline_with_its_hole_and_turns_as_the_standard_asks() {
    let mut project = placed(sites::pit(30, 6, 8), UTM);
    let cells =
        project.management.limits[0].measure.cells().into_iter().filter(|&cell| cell != Cell::new(0, 14, 14));
    project.management.limits[0].measure = Measure::area(AreaKind::Head, cells);
    for (project, rings, area) in [(project, 2, 3500.0), (placed(sites::triangles(), UTM), 1, 4800.0)] {
        let layers = Folder::of(&project);
        let (path, query) =
            (layers.path("limits.geojson"), "SELECT ST_IsValid(geometry) AS valid FROM limits");
        assert!(
            gdal("ogrinfo", &["-q", "-dialect", "sqlite", "-sql", query, &path], "")
                .contains("valid (Integer) = 1")
        );
        let polygons = &layers.features("limits")[0]["geometry"]["coordinates"];
        assert_eq!([polygons, &polygons[0]].map(|list| list.as_array().unwrap().len()), [1, rings]);
        let sides =
            polygons[0].as_array().unwrap().iter().flat_map(|ring| ring.as_array().unwrap().windows(2));
        let swept = sides.map(|side| [0, 1].map(|end| point(&side[end]))).map(|[from, to]| {
            (from[0] - ORIGIN[0]) * (to[1] - ORIGIN[1]) - (to[0] - ORIGIN[0]) * (from[1] - ORIGIN[1])
        });
        let found = swept.sum::<f64>() / 2.0;
        assert!((found - area).abs() < 0.5, "{found}");
    }
}

#[test]
fn without_a_system_the_coordinates_are_the_grids_own_and_a_warning_says_so() {
    let mut project = example("supply");
    let name = "=A1 \"x\" </b>\\";
    project.management.limits[0].name = name.into();
    let layers = studied(&project, &solve(&project), geo_json);
    assert!(layers.warnings[0].contains("grid's own coordinates"));
    let collection: Value = serde_json::from_slice(&layers.bytes).unwrap();
    assert_eq!(collection["description"], layers.warnings[0]);
    let of_kind = |kind: &str| -> Vec<&Value> {
        collection["features"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|feature| feature["properties"]["feature"] == kind)
            .collect()
    };
    let wells = of_kind("well");
    assert_eq!(wells.len(), 4, "a well with a schedule is one well");
    assert_at(
        &wells[0]["geometry"]["coordinates"],
        centre(&project, project.management.flow_variables[0].cells[0].cell),
    );
    assert!(wells[0]["properties"]["rate_12"].is_number());
    assert_eq!(of_kind("limit")[0]["properties"]["name"], name);
    assert!(!of_kind("contour").is_empty());
}

#[test]
fn without_a_plan_no_layer_passes_for_one() {
    let mut project = placed(example("dewater"), UTM);
    project.management.flow_variables.iter_mut().for_each(|well| well.maximum = 10.0);
    let layers = Folder::of(&project);
    let well = &layers.features("wells")[0]["properties"];
    assert!(well["rate"].is_null() && well["verdict"] == "Infeasible", "{well}");
    assert!(layers.features("limits").iter().any(|limit| limit["properties"]["state"] == "in conflict"));
    let exists = |name| std::fs::exists(layers.path(name)).unwrap();
    assert_eq!(
        ["reference-head-layer-1.tif", "head-layer-1.tif", "drawdown-layer-1.tif"].map(exists),
        [true, false, false]
    );
}
