//! Version 1 of the project file. Saved work, links and lessons hold it, so its names, order and defaults
//! never change. A field may be added only if it is left out when unused, and changes no answer.

mod aquifer;
mod boundaries;
mod containers;
mod files;
mod management;
mod method;
mod streams;

use aquifer::Aquifer;
use boundaries::Boundaries;
use files::FlowFiles;
use management::Management;

use super::frozen::{Frozen, Shared, Whole, frozen};

frozen! {
    struct Project {
        name: String,
        #[serde(default)]
        description: String,
        flow: Shared<FlowModel>,
        management: Management,
    }

    struct FlowModel {
        grid: Grid,
        aquifer: Aquifer,
        time_unit: TimeUnit,
        periods: Vec<StressPeriod>,
        boundaries: Boundaries,
        head_closure: f64,
        #[serde(default)]
        files: FlowFiles,
    }

    struct Grid { column_widths: Vec<f64>, row_heights: Vec<f64>, length_unit: LengthUnit }

    struct Cell { layer: Whole, row: Whole, column: Whole }

    enum LengthUnit { Undefined, Feet, Meters, Centimeters }

    enum TimeUnit { Undefined, Seconds, Minutes, Hours, Days, Years }

    struct StressPeriod { length: f64, steps: Whole, step_multiplier: f64, steady: bool }
}
