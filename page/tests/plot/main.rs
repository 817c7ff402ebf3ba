//! What the maps and charts show, without a browser.

mod charts;
mod colours;
mod contours;
mod geometry;
#[path = "../support/grids.rs"]
mod grids;
mod over_time;
mod polygons;
mod refined;
mod symbols;

use gwm::model::{FlowModel, Grid, LengthUnit};
use workbench::editor::new_project;
use workbench::plot::{Chart, ColourScale, Level, Plan, Point, Raster, Rect, Rgb, Sheet, Viewport};

fn plan(column_widths: &[f64], row_heights: &[f64]) -> Plan {
    let (column_widths, row_heights) = (column_widths.to_vec(), row_heights.to_vec());
    let grid = Grid::rectangular(column_widths, row_heights, LengthUnit::Feet);
    Plan::new(&FlowModel { grid, ..FlowModel::clone(&new_project().flow) }, Level::default())
}

/// 100 wide and 60 high, with no two neighbouring cells alike.
fn uneven() -> Plan {
    plan(&[40.0, 20.0, 5.0, 10.0, 25.0], &[5.0, 30.0, 10.0, 15.0])
}

/// `field` at the centre of each cell.
fn sampled(plan: &Plan, field: impl Fn(Point) -> f64) -> Vec<f64> {
    let mut values = vec![f64::NAN; plan.cells()];
    plan.visit_within(plan.bounds(), &mut |cell| values[plan.index(cell)] = field(plan.centre(cell)));
    values
}

/// A thousand points, spread evenly over `area` and in step with no grid.
fn scattered(area: Rect) -> Vec<Point> {
    let fractions =
        (1..=1000).map(|step| [0.754_877_666, 0.569_840_291].map(|turn| (f64::from(step) * turn).fract()));
    fractions.map(|[x, y]| area.min + Point::new(area.size().x * x, area.size().y * y)).collect()
}

/// The place and colour of each pixel of a picture that has the south-west of the plan, and a margin.
fn painted(plan: &Plan, values: &[f64], scale: ColourScale, smooth: bool) -> Vec<(Point, Option<Rgb>)> {
    let view = Viewport { origin: Point::new(3.3, -90.1), scale: 0.22, size: Point::new(140.0, 90.0) };
    let (mut pixels, background) = (vec![[0; 4]; 140 * 90], Rgb(255, 0, 255));
    let sheet = Sheet { pixels: &mut pixels, width: 140, density: 1.0, ramp: scale.ramp, background };
    Raster::new(plan, values, &scale, smooth).paint(plan, view, sheet);
    let pixel = |(index, [red, green, blue, _]): (u16, [u8; 4])| {
        let centre = Point::new(f64::from(index % 140) + 0.5, f64::from(index / 140) + 0.5);
        (view.to_plan(centre), Some(Rgb(red, green, blue)).filter(|&colour| colour != background))
    };
    (0..).zip(pixels).map(pixel).collect()
}

fn example(id: &str) -> gwm::model::Project {
    gwm::examples::Example::find(id).unwrap().project()
}

#[track_caller]
fn assert_near(actual: Point, expected: Point) {
    assert!((actual - expected).length() < 1e-9, "{actual:?} is not {expected:?}");
}

fn points<'a>(chart: &'a Chart, name: &str) -> &'a [(f64, f64)] {
    &chart.series.iter().find(|series| series.name == name).unwrap().points
}
