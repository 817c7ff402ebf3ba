//! What the maps and charts show, without a browser.

mod charts;
mod colours;
mod contours;
mod geometry;
mod symbols;

use gwm::model::{Grid, LengthUnit};
use workbench::plot::{Plan, Point};

fn plan(column_widths: &[f64], row_heights: &[f64]) -> Plan {
    let (column_widths, row_heights) = (column_widths.to_vec(), row_heights.to_vec());
    Plan::new(&Grid::rectangular(column_widths, row_heights, LengthUnit::Feet))
}

/// 100 wide and 60 high, with no two neighbouring cells alike.
fn uneven() -> Plan {
    plan(&[40.0, 20.0, 5.0, 10.0, 25.0], &[5.0, 30.0, 10.0, 15.0])
}

/// `field` at the centre of each cell.
fn sampled(plan: &Plan, field: impl Fn(Point) -> f64) -> Vec<f64> {
    let centres = |row| {
        (0..plan.columns.cells())
            .map(move |column| Point::new(plan.columns.centre(column), plan.rows.centre(row)))
    };
    (0..plan.rows.cells()).flat_map(centres).map(field).collect()
}

fn example(id: &str) -> gwm::model::Project {
    gwm::examples::Example::find(id).unwrap().project()
}

#[track_caller]
fn assert_near(actual: Point, expected: Point) {
    assert!((actual - expected).length() < 1e-9, "{actual:?} is not {expected:?}");
}
