//! Rasters as properties.

use gwm::formats::gis::{Raster, Reprojection, apply_transform, wgs_84};
use gwm::model::{Cell, CellStatus, kind};
use workbench::plan::{Level, Plan};

use super::*;
use crate::support::{polygons, refined};

/// `value` is given each pixel's centre, as the raster has it.
fn raster(crs: &str, transform: [f64; 6], size: [usize; 2], value: impl Fn([f64; 2]) -> f64) -> Vec<Dropped> {
    let centre = |index: usize| [index % size[0], index / size[0]].map(|place| place as f64 + 0.5);
    let values =
        (0..size[0] * size[1]).map(|index| value(apply_transform(&transform, centre(index)))).collect();
    let (name, crs) = ("a.tif".into(), parse_crs(crs).ok());
    vec![Dropped::Raster(Raster { name, crs, size, transform, bands: vec![values], notes: Vec::new() })]
}

/// Along the rows and columns of [`site`], from its corner. `value` is given places on the plan.
fn aligned(side: f64, size: [usize; 2], value: impl Fn([f64; 2]) -> f64) -> Vec<Dropped> {
    let frame = site().flow.grid.frame();
    let ([x, y], (sine, cosine)) = (frame.to_world([0.0; 2]), 30f64.to_radians().sin_cos());
    let transform = [x, side * cosine, side * sine, y, side * sine, -side * cosine];
    raster("32633", transform, size, |point| value(frame.to_plan(point)))
}

#[test]
fn a_plane_is_found_again_on_every_grid_from_fine_or_coarse_pixels() {
    let plane = |[x, y]: [f64; 2]| 150.0 + 0.01 * (x - 600_000.0) - 0.005 * (y - 5_300_000.0);
    let to_utm = Reprojection::new(&wgs_84(), site().flow.grid.crs().unwrap()).unwrap();
    // A polygon's centre is not its centroid, where a mean belongs.
    for (files, tolerances) in [
        (raster("32633", [599_000.0, 400.0, 0.0, 5_303_000.0, 0.0, -400.0], [15, 15], plane), [1e-4; 3]),
        (
            raster("32633", [599_900.0, 8.0, 0.0, 5_301_600.0, 0.0, -8.0], [480, 440], plane),
            [0.02, 0.5, 0.03],
        ),
        (
            raster("4326", [16.3, 0.004, 0.0, 47.88, 0.0, -0.003], [30, 25], |point| {
                plane(to_utm.apply(point).unwrap())
            }),
            [1e-3; 3],
        ),
    ] {
        for (project, tolerance) in
            [new_project(), polygons(), refined()].map(placed).into_iter().zip(tolerances)
        {
            let flow = applied(&project, &files, &[("Use as", "Top")]).flow;
            let plan = Plan::new(&flow, Level::default());
            for cell in flow.cells().filter(|cell| cell.layer == 0) {
                let (model, centre) = (flow.model_of(cell), plan.centre(cell));
                let miss = model.aquifer.top.at(model.grid.plan_index(cell))
                    - plane(flow.grid.frame().to_world([centre.x, centre.y]));
                assert!(miss.abs() < tolerance, "{miss} at {cell}");
            }
        }
    }
}

#[test]
fn conductivity_takes_the_geometric_mean_and_others_the_plain_one() {
    let files = aligned(50.0, [60, 40], |[x, _]| if x % 100.0 < 50.0 { 1.0 } else { 100.0 });
    let layer = |answers: Answers| applied(&site(), &files, answers).flow.aquifer.layers[0].clone();
    assert_eq!(layer(&[("Use as", "Transmissivity"), ("Multiply by", "2")]).horizontal.stored(), [20.0]);
    assert_eq!(layer(&[("Use as", "Conductivity")]).horizontal.stored(), [1000.0]);
    assert_eq!(layer(&[("Use as", "Bottom")]).bottom.stored(), [50.5]);
    let flow = applied(&site(), &files, &[("Use as", "Recharge"), ("Multiply by", "1e-5")]).flow;
    assert_eq!(flow.boundaries.get::<kind::Recharge>().unwrap().at(0).unwrap().flux.stored(), [0.000505]);
}

#[test]
fn classes_are_not_blended() {
    let files = aligned(300.0, [10, 7], |[x, _]| if x < 1500.0 { 1.0 } else { 9.0 });
    let bottom = |answers: Answers| applied(&site(), &files, answers).flow.aquifer.layers[0].bottom.at(14);
    assert_near(bottom(&[("Use as", "Bottom")]), 1.0 + 8.0 / 3.0);
    assert_eq!(bottom(&[("Use as", "Bottom"), ("A cell's value", "Pixel at its centre")]), 1.0);
}

#[test]
fn cells_without_data_get_a_question() {
    // It ends two columns short, and has a hole in the second row.
    let files = aligned(100.0, [28, 20], |[x, y]| {
        if (x - 550.0).hypot(y - 150.0) < 1.0 { f64::NAN } else { (x / 100.0).ceil() }
    });
    assert_refused(&site(), &files, &[("Use as", "Bottom")], "Cells without data");
    assert!(shown(&site(), &files, &[("Use as", "Bottom")]).contains("no data for 41 active cells"));
    let flow = |way| {
        applied(
            &site(),
            &files,
            &[("Use as", "Bottom"), ("Cells without data", way), ("Number to fill with", "-5")],
        )
        .flow
    };
    let bottoms = |way| [27, 29, 36].map(|place| flow(way).aquifer.layers[0].bottom.at(place));
    assert_eq!(bottoms("Keep their present values"), [28.0, 0.0, 7.0]);
    assert_eq!(bottoms("Fill from the nearest cells"), [28.0, 28.0, 7.0]);
    assert_eq!(bottoms("Fill with a number"), [28.0, -5.0, 7.0]);
    let statuses = [5, 6].map(|column| flow("Make them inactive").status(Cell::new(0, 1, column)));
    assert_eq!(statuses, [CellStatus::Inactive, CellStatus::Active]);
}

#[test]
fn what_a_model_cannot_hold_is_explained() {
    let files = aligned(100.0, [30, 20], |[x, _]| if x < 2800.0 { 50.0 } else { 120.0 });
    let words = "bottom above the top in 40 active cells. At layer 1, row 1, column 29, the bottom would be 120 and the top 100.";
    assert_refused(&site(), &files, &[("Use as", "Bottom")], words);
    assert_refused(&site(), &files, &[("Use as", "Specific yield")], "from 0 to 1");
    let unmarked = aligned(50.0, [60, 40], |[x, y]| if x + y < 60.0 { -999.0 } else { 5.0 });
    assert_refused(&site(), &unmarked, &[("Use as", "Transmissivity")], "it would be -999");
    let far = raster("32633", [0.0, 1.0, 0.0, 0.0, 0.0, -1.0], [2, 2], |_| 1.0);
    assert_refused(&site(), &far, &[("Use as", "Top")], "no data on the grid");
}

#[test]
fn a_mask_gives_the_active_cells() {
    let files = aligned(100.0, [30, 20], |[_, y]| f64::from(y > 300.0));
    let flow = applied(&site(), &files, &[("Use as", "Active cells, where it is not 0")]).flow;
    assert_eq!(flow.cells().filter(|&cell| flow.status(cell) == CellStatus::Inactive).count(), 90);
}

#[test]
fn an_ascii_grid_in_a_text_file_is_no_table() {
    let files = dropped("top.txt", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5000\n120".into());
    assert!(matches!(files[..], [Dropped::Raster(_)]));
}
